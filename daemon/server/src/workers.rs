//! Threads for work that would keep the main loop from other catalogs' edits.

use std::panic::{self, AssertUnwindSafe};
use std::{io, process, thread};

use crossbeam::channel::{Sender, unbounded};

/// Work on this many bytes takes a second or more.
const HUGE: usize = 16 << 20;

type Work = Box<dyn FnOnce() + Send>;

/// Two queues, so that huge work delays only other huge work. Each does one thing at a time, which
/// bounds the memory that they take.
pub(crate) struct Workers {
    large: Sender<Work>,
    huge: Sender<Work>,
}

impl Workers {
    pub fn start() -> io::Result<Self> {
        Ok(Self { large: queue("large")?, huge: queue("huge")? })
    }

    /// Queues `work` on about `size` bytes. Its result goes to `results`.
    pub fn run<T: Send + 'static>(
        &self,
        size: usize,
        results: &Sender<T>,
        work: impl FnOnce() -> T + Send + 'static,
    ) {
        let (queue, results) =
            (if size < HUGE { &self.large } else { &self.huge }, results.clone());
        let _ = queue.send(Box::new(move || _ = results.send(work())));
    }
}

fn queue(name: &str) -> io::Result<Sender<Work>> {
    let (sender, receiver) = unbounded::<Work>();
    thread::Builder::new().name(name.to_owned()).spawn(move || {
        // As a panic on the main loop would. Otherwise the daemon would wait for the result for ever.
        if panic::catch_unwind(AssertUnwindSafe(|| receiver.iter().for_each(|it| it()))).is_err() {
            process::exit(101);
        }
    })?;
    Ok(sender)
}
