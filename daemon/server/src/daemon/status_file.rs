//! Keeps `status.json` on a thread of its own, since the file grows with the site and an edit must
//! not wait for it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{io, mem};

use crossbeam::channel::{Receiver, RecvTimeoutError, Sender, bounded, unbounded};
use msgd_format::Name;
use sd_notify::NotifyState;

use super::chores::RETRY;
use crate::home::Home;
use crate::status::{CatalogStatus, Status};

/// After a write, the next waits this long for each catalog, up to a limit.
const PAUSE: Duration = Duration::from_micros(200);
const MAX_PAUSE: Duration = Duration::from_millis(200);

enum Order {
    /// A catalog's entry, or `None` if it has gone. It alone causes no write.
    Catalog(Name, Option<CatalogStatus>),
    /// All but the catalogs.
    Write(Status),
    /// The runtime directory has been claimed again.
    Home(Arc<Home>),
    /// Answers with the summary, once what has been ordered has been tried.
    Flush(Sender<String>),
}

pub(super) struct StatusFile {
    orders: Option<Sender<Vec<Order>>>,
    /// They go out together, so that no file has half of a step.
    unsent: Vec<Order>,
    thread: Option<JoinHandle<()>>,
}

impl StatusFile {
    pub fn start(runtime_dir: PathBuf, home: Arc<Home>) -> io::Result<Self> {
        let (orders, received) = unbounded();
        let work = move || keep_writing(&runtime_dir, home, &received);
        let thread = thread::Builder::new().name("status".to_owned()).spawn(work)?;
        Ok(Self { orders: Some(orders), unsent: Vec::new(), thread: Some(thread) })
    }

    pub fn set_catalog(&mut self, name: Name, catalog: Option<CatalogStatus>) {
        self.unsent.push(Order::Catalog(name, catalog));
    }

    pub fn set_home(&mut self, home: Arc<Home>) {
        self.send(Order::Home(home));
    }

    /// Has `status` written soon, with the catalogs that have been set.
    pub fn write(&mut self, status: Status) {
        self.send(Order::Write(status));
    }

    /// Waits until the file is up to date or cannot be, and returns its summary.
    pub fn flush(&mut self) -> String {
        let (reply, summary) = bounded(1);
        self.send(Order::Flush(reply));
        summary.recv().unwrap_or_default()
    }

    fn send(&mut self, order: Order) {
        self.unsent.push(order);
        let _ = self.orders.as_ref().map(|orders| orders.send(mem::take(&mut self.unsent)));
    }
}

/// Finishes the last write.
impl Drop for StatusFile {
    fn drop(&mut self) {
        self.orders = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn keep_writing(runtime_dir: &Path, mut home: Arc<Home>, orders: &Receiver<Vec<Order>>) {
    let (mut status, mut has_failed) = (Status::default(), false);
    // When the next write is due, if one is; and the end of the pause after the last.
    let (mut due, mut rested) = (None::<Instant>, Instant::now());
    loop {
        let first = match due {
            Some(due) => orders.recv_deadline(due),
            None => orders.recv().map_err(RecvTimeoutError::from),
        };
        let (is_last, mut replies) = (matches!(first, Err(RecvTimeoutError::Disconnected)), vec![]);
        for order in first.into_iter().chain(orders.try_iter().take(orders.len())).flatten() {
            match order {
                Order::Catalog(name, catalog) => {
                    // `msgctl accept` goes by the file, so a held change does not wait for the pause.
                    if !has_failed && catalog.as_ref().is_some_and(|it| it.held.is_some()) {
                        rested = Instant::now();
                    }
                    set(&mut status.catalogs, &name, catalog);
                }
                Order::Write(new) => {
                    (status, due) = (Status { catalogs: status.catalogs, ..new }, Some(rested))
                }
                Order::Home(new) => home = new,
                Order::Flush(reply) => replies.push(reply),
            }
        }
        if due.is_some_and(|due| due <= Instant::now() || is_last || !replies.is_empty()) {
            // The other daemon would not notice, and `msgctl` would wait for its status in vain.
            let failure = match home.is_taken() {
                true => Some(io::Error::other("another msgd has the runtime directory")),
                false => status.write(runtime_dir).err(),
            };
            if let Some(error) = failure.as_ref().filter(|_| !has_failed) {
                tracing::error!(
                    "error: cannot write the status: {error}; `msgctl status` is behind until it can"
                );
            }
            has_failed = failure.is_some();
            let _ = sd_notify::notify(&[NotifyState::Status(&status.summary())]);
            let usual = (PAUSE * status.catalogs.len() as u32).min(MAX_PAUSE);
            let pause = if has_failed { RETRY } else { usual };
            rested = Instant::now() + pause;
            due = has_failed.then_some(rested);
        }
        replies.into_iter().for_each(|reply| _ = reply.send(status.summary()));
        if is_last {
            return;
        }
    }
}

fn set(catalogs: &mut Vec<CatalogStatus>, name: &str, catalog: Option<CatalogStatus>) {
    match (catalogs.binary_search_by_key(&name, |catalog| &catalog.name), catalog) {
        (Ok(at), Some(catalog)) => catalogs[at] = catalog,
        (Ok(at), None) => _ = catalogs.remove(at),
        (Err(at), Some(catalog)) => catalogs.insert(at, catalog),
        (Err(_), None) => {}
    }
}
