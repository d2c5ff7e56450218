//! File-system events, from `notify`.

use std::collections::HashSet;
use std::fs::File;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crossbeam::channel::{Receiver, never, unbounded};
use notify::event::{AccessKind, AccessMode, ModifyKind, RenameMode};
use notify::{Config, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

/// What happened to a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Created,
    Written,
    /// A descriptor that could write it was closed.
    Closed,
    /// With the cookie that pairs the two ends of a rename.
    MovedFrom(Option<usize>),
    MovedTo(Option<usize>),
    Removed,
    /// Its mode, owner, times or number of links.
    Touched,
    /// Events were lost, so anything may have changed. It has no path.
    Overflow,
}

pub(crate) type Event = (Change, PathBuf);

/// Watches single directories. `notify`'s recursive mode would not see through links.
pub(crate) struct Events {
    watcher: Option<RecommendedWatcher>,
    watched: HashSet<PathBuf>,
    /// What has been asked for since `drop_unwanted`.
    wanted: HashSet<PathBuf>,
    pub receiver: Receiver<Event>,
    /// Why some changes will be found only by the safety rescan.
    pub problem: Option<String>,
}

impl Events {
    pub fn new(is_enabled: bool) -> Self {
        let mut events = Self {
            watcher: None,
            watched: HashSet::new(),
            wanted: HashSet::new(),
            receiver: never(),
            problem: None,
        };
        if is_enabled {
            let (sender, receiver) = unbounded();
            let forward = move |event| _ = translate(event).map(|event| sender.send(event));
            // Opens are left out, or reading a source would be a reason to read it again.
            let config = Config::default()
                .with_event_kinds(EventKindMask::CORE | EventKindMask::ACCESS_CLOSE);
            match RecommendedWatcher::new(forward, config) {
                Ok(watcher) => (events.watcher, events.receiver) = (Some(watcher), receiver),
                Err(error) => events.problem = Some(unwatchable("for changes", &error)),
            }
        }
        events
    }

    /// Watches whatever is at `path` now, which may not be what was there before.
    pub fn watch(&mut self, path: &Path) {
        let Some(watcher) = &mut self.watcher else { return };
        if path.as_os_str().is_empty() || !self.wanted.insert(path.to_owned()) {
            return;
        }
        match watcher.watch(path, RecursiveMode::NonRecursive) {
            Ok(()) => _ = self.watched.insert(path.to_owned()),
            Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                self.problem = Some(unwatchable(&path.to_string_lossy(), &error));
            }
            // It has gone, or cannot be listed; the walk reports what matters of that.
            Err(_) => {}
        }
    }

    /// Starts a walk, which will ask again for each watch that it wants.
    pub fn begin_walk(&mut self) {
        self.wanted.clear();
        self.problem.take_if(|_| self.watcher.is_some());
    }

    pub fn drop_unwanted(&mut self) {
        let unwanted: Vec<PathBuf> = self.watched.difference(&self.wanted).cloned().collect();
        unwanted.iter().for_each(|path| self.unwatch(path));
    }

    pub fn unwatch(&mut self, path: &Path) {
        self.wanted.remove(path);
        if let Some(watcher) = self.watcher.as_mut().filter(|_| self.watched.remove(path)) {
            let _ = watcher.unwatch(path);
        }
    }

    /// Returns every event up to this moment, including those still on their way from the kernel.
    /// It causes one of its own on `marker`, a private file in a watched directory, and waits for it.
    pub fn catch_up(&self, marker: &Path) -> Vec<Event> {
        let mut events = Vec::new();
        let is_watched = marker.parent().is_some_and(|directory| self.watched.contains(directory));
        if is_watched
            && File::options().write(true).custom_flags(libc::O_NONBLOCK).open(marker).is_ok()
        {
            let deadline = Instant::now() + Duration::from_secs(1);
            while let Ok(event) = self.receiver.recv_deadline(deadline) {
                if event.0 == Change::Closed && event.1 == marker {
                    break;
                }
                events.push(event);
            }
        }
        events
    }
}

fn unwatchable(what: &str, error: &notify::Error) -> String {
    format!(
        "cannot watch {what}: {error}; edits wait for the next rescan until the fs.inotify limits are raised"
    )
}

fn translate(event: notify::Result<notify::Event>) -> Option<Event> {
    let Some(mut event) = event.ok().filter(|event| !event.need_rescan()) else {
        return Some((Change::Overflow, PathBuf::new()));
    };
    let change = match event.kind {
        EventKind::Create(_) => Change::Created,
        EventKind::Modify(ModifyKind::Data(_)) => Change::Written,
        EventKind::Access(AccessKind::Close(AccessMode::Write)) => Change::Closed,
        EventKind::Modify(ModifyKind::Name(RenameMode::From)) => Change::MovedFrom(event.tracker()),
        EventKind::Modify(ModifyKind::Name(RenameMode::To)) => Change::MovedTo(event.tracker()),
        EventKind::Modify(ModifyKind::Metadata(_)) => Change::Touched,
        EventKind::Remove(_) => Change::Removed,
        _ => return None,
    };
    Some((change, event.paths.pop()?))
}
