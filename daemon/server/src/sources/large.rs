//! The sources that are too large to read and compile on the main loop.

use std::collections::BTreeMap;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crossbeam::channel::{Receiver, Sender, unbounded};
use msgd_compiler::Diagnostic;

use super::Found;
use super::batch::compiler_failed;
use super::child::{Reply, Request};
use super::walk::Stamp;
use crate::capacity::{Capacity, Shortage};
use crate::service::Outcome;
use crate::workers::Workers;

/// A smaller source compiles in a few hundredths of a second.
pub(super) const LARGE: usize = 1 << 20;

/// A source that is being compiled, or is in the queue.
pub(super) struct Job {
    pub found: Found,
    pub stamp: Option<Stamp>,
    /// Whether the file may have changed since it was read.
    pub is_overtaken: bool,
    control: Arc<Control>,
}

/// Shared with the worker, so that the main loop can end the child.
#[derive(Default)]
struct Control(Mutex<State>);

#[derive(Default)]
struct State {
    is_cancelled: bool,
    child: Option<Child>,
}

impl Control {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        let mut state = self.control.state();
        state.is_cancelled = true;
        let _ = state.child.as_mut().map(Child::kill);
    }
}

/// A worker's result.
pub(crate) struct Finished {
    control: Arc<Control>,
    reply: Reply,
}

pub(super) struct Large {
    /// By key.
    jobs: BTreeMap<PathBuf, Job>,
    sender: Sender<Finished>,
    pub finished: Receiver<Finished>,
}

impl Default for Large {
    fn default() -> Self {
        let (sender, finished) = unbounded();
        Self { jobs: BTreeMap::new(), sender, finished }
    }
}

impl Large {
    pub fn jobs(&self) -> impl Iterator<Item = &Job> {
        self.jobs.values()
    }

    /// Queues a source of `size` bytes. One that is under way is finished first, so that a file that
    /// is replaced again and again is served all the same.
    pub fn start(
        &mut self,
        (found, stamp, size): (&Found, Option<Stamp>, usize),
        request: Request,
        (workers, capacity): (&Workers, &Capacity),
    ) {
        if let Some(job) = self.jobs.get_mut(&found.location.key) {
            job.is_overtaken |= stamp.is_none() || job.stamp != stamp;
            return;
        }
        let control = Arc::<Control>::default();
        let job =
            Job { found: found.clone(), stamp, is_overtaken: false, control: control.clone() };
        self.jobs.insert(found.location.key.clone(), job);
        let (found, capacity) = (found.clone(), capacity.clone());
        workers.run(size, &self.sender, move || {
            let reply = compile(&request, &found, &capacity, &control);
            Finished { control, reply }
        });
    }

    /// Ends the jobs that are of no more use.
    pub fn cancel(&mut self, is_useless: impl Fn(&Path, &Found) -> bool) {
        self.jobs.retain(|key, job| !is_useless(key, &job.found));
    }

    /// `None` if the job was cancelled.
    pub fn take(&mut self, Finished { control, reply }: Finished) -> Option<(Job, Reply)> {
        let (_, job) =
            self.jobs.extract_if(.., |_, job| Arc::ptr_eq(&job.control, &control)).next()?;
        Some((job, reply))
    }
}

fn compile(request: &Request, found: &Found, capacity: &Capacity, control: &Control) -> Reply {
    let mut state = control.state();
    if state.is_cancelled {
        return Reply::Torn;
    }
    state.child = request.spawn().ok();
    let output = state.child.as_mut().and_then(|child| child.stdout.take());
    drop(state);
    // Where no process can be started, this thread is the next best place.
    let Some(output) = output else { return request.carry_out() };

    let reply = request.receive(output, &found.origin, capacity);
    let child = control.state().child.take();
    let signal = child.and_then(|mut child| child.wait().ok()?.signal());
    reply.unwrap_or_else(|_| {
        let file = request.path.to_string_lossy();
        let error: Diagnostic = match signal {
            Some(libc::SIGABRT | libc::SIGKILL) => Shortage::Memory.diagnostic(&file),
            _ => compiler_failed(&file),
        };
        Reply::Failed(Outcome::failed(&found.origin, error))
    })
}
