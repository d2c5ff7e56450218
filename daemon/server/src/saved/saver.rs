//! Saves on a thread of its own, so that a slow disk delays no edit.

use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam::channel::{Receiver, RecvTimeoutError, Sender, unbounded};
use foldhash::HashMap;

use super::pack;
use crate::blob::Changes;
use crate::home::remove_drafts;

/// The least time between saves, so that a storm of edits is not a storm of disk flushes.
const PAUSE: Duration = Duration::from_millis(100);
const RETRY: Duration = Duration::from_secs(1);

/// A request's number, the version to save, and how its blobs differ from the last request's.
type Request = (u64, u64, Changes);

/// How a request went. It answers the earlier ones too.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Report {
    pub request: u64,
    pub problem: Option<String>,
}

pub(crate) struct Saver {
    queue: Option<Sender<Request>>,
    /// The number of the last request.
    pub requests: u64,
    pub reports: Receiver<Report>,
    thread: Option<JoinHandle<()>>,
}

impl Saver {
    pub fn start(directory: PathBuf) -> Self {
        let (queue, waiting) = unbounded();
        let (report, reports) = unbounded();
        let thread = thread::spawn(move || keep_saving(&directory, &waiting, &report));
        Self { queue: Some(queue), requests: 0, reports, thread: Some(thread) }
    }

    pub fn save(&mut self, version: u64, changes: Changes) {
        self.requests += 1;
        let _ = self.queue.as_ref().map(|queue| queue.send((self.requests, version, changes)));
    }
}

/// Finishes the last save.
impl Drop for Saver {
    fn drop(&mut self) {
        self.queue = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn keep_saving(directory: &Path, queue: &Receiver<Request>, reports: &Sender<Report>) {
    remove_drafts(directory);
    let (mut current, mut last) = (None, Report::default());
    let (mut blobs, mut request, mut version) = (HashMap::default(), 0, 0);
    let mut next = queue.recv().map_err(RecvTimeoutError::from);
    while !matches!(next, Err(RecvTimeoutError::Disconnected)) {
        for newer in next.into_iter().chain(queue.try_iter().take(queue.len())) {
            (request, version) = (newer.0, newer.1);
            for (id, blob) in newer.2 {
                match blob {
                    Some(blob) => blobs.insert(id, blob),
                    None => blobs.remove(&id),
                };
            }
        }
        let saved = pack::save(directory, version, &Vec::from_iter(blobs.values()), &mut current);
        let problem = saved.err().map(|error| {
            format!("cannot save the state in {}: {error}; until it can, a reboot loses the last good versions", directory.display())
        });
        let report = Report { request, problem };
        if report != last {
            last = report.clone();
            let _ = reports.send(report);
        }
        next = match last.problem {
            None => {
                thread::sleep(PAUSE);
                queue.recv().map_err(RecvTimeoutError::from)
            }
            Some(_) => queue.recv_timeout(RETRY),
        };
    }
}
