//! Saves on a thread of its own, so that a slow disk delays no edit.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam::channel::{Receiver, RecvTimeoutError, Sender, bounded, unbounded};

use super::{Memory, pack};
use crate::home::remove_drafts;

/// The least time between saves, so that a storm of edits is not a storm of disk flushes.
const PAUSE: Duration = Duration::from_millis(100);
const RETRY: Duration = Duration::from_secs(1);

/// A request's number, and what to save.
type Request = (u64, Arc<Memory>);

/// How a request went. It answers the earlier ones too.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Report {
    pub request: u64,
    pub problem: Option<String>,
}

pub(crate) struct Saver {
    queue: Option<Sender<Request>>,
    /// For taking back a request that a newer one has overtaken.
    overtaken: Receiver<Request>,
    /// The number of the last request.
    pub requests: u64,
    pub reports: Receiver<Report>,
    thread: Option<JoinHandle<()>>,
}

impl Saver {
    pub fn start(directory: PathBuf) -> Self {
        let (queue, waiting) = bounded(1);
        let (report, reports) = unbounded();
        let overtaken = waiting.clone();
        let thread = thread::spawn(move || keep_saving(&directory, &waiting, &report));
        Self { queue: Some(queue), overtaken, requests: 0, reports, thread: Some(thread) }
    }

    pub fn save(&mut self, memory: Arc<Memory>) {
        self.requests += 1;
        let _ = self.overtaken.try_recv();
        let _ = self.queue.as_ref().map(|queue| queue.send((self.requests, memory)));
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
    let mut next = queue.recv().ok();
    while let Some((request, memory)) = next {
        let problem = pack::save(directory, &memory, &mut current).err().map(|error| {
            format!("cannot save the state in {}: {error}; until it can, a reboot loses the last good versions", directory.display())
        });
        let report = Report { request, problem };
        if report != last {
            last = report.clone();
            let _ = reports.send(report);
        }
        next = match last.problem {
            None => {
                drop(memory);
                thread::sleep(PAUSE);
                queue.recv().ok()
            }
            Some(_) => match queue.recv_timeout(RETRY) {
                Err(RecvTimeoutError::Timeout) => Some((request, memory)),
                received => received.ok(),
            },
        };
    }
}
