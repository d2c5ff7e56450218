//! File-system events, from `notify`.

use std::collections::HashSet;
use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crossbeam::channel::{Receiver, never, unbounded};
use notify::event::{AccessKind, AccessMode, ModifyKind, RenameMode};
use notify::{
    Config, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, WatchPathConfig, Watcher,
};

use super::mounts::is_mount;

/// How many sources are watched in case they get another name. Old kernels allow 8,192 watches in all.
const SPARE_WATCHES: usize = 4096;
/// Marks the events of a watch on a source itself.
const OF_SOURCE: u64 = 1;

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
    /// What has been asked for since the walk began.
    wanted: HashSet<PathBuf>,
    /// The sources that are watched themselves.
    sources: HashSet<PathBuf>,
    /// Those that have another name, and that there was no watch for.
    missed: HashSet<PathBuf>,
    is_enabled: bool,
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
            sources: HashSet::new(),
            missed: HashSet::new(),
            is_enabled,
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

    /// Whether events are wanted, and the kernel would give none.
    pub fn has_failed(&self) -> bool {
        self.is_enabled && self.watcher.is_none()
    }

    /// Watches whatever is at `path` now, which may not be what was there before.
    pub fn watch(&mut self, path: &Path) {
        if path.as_os_str().is_empty() || !self.wanted.insert(path.to_owned()) {
            return;
        }
        self.sources.remove(path);
        let config = || WatchPathConfig::new(RecursiveMode::NonRecursive);
        let mut outcome = self.add(path, config());
        if outcome.is_err() {
            self.retain_sources(has_another_name);
            outcome = self.add(path, config());
        }
        match outcome {
            Ok(is_watched) => self.watched.extend(is_watched.then(|| path.to_owned())),
            Err(problem) => self.problem = Some(problem),
        }
    }

    /// Watches the source that is at `path` now. Its directory does not hear of a write through a hard
    /// link, or to the file that is mounted there.
    pub fn watch_source(&mut self, path: &Path) {
        let has_room = self.sources.len() < SPARE_WATCHES || self.sources.contains(path);
        if has_room || has_another_name(path) {
            let config =
                WatchPathConfig::new(RecursiveMode::NonRecursive).with_user_data(OF_SOURCE);
            match self.add(path, config) {
                Ok(is_watched) => self.sources.extend(is_watched.then(|| path.to_owned())),
                Err(problem) if has_another_name(path) => {
                    self.missed.insert(path.to_owned());
                    self.problem = Some(problem);
                }
                Err(_) => {}
            }
        }
    }

    /// Whether `path` is watched now. It fails only if the kernel has no more watches.
    fn add(&mut self, path: &Path, config: WatchPathConfig) -> Result<bool, String> {
        match self.watcher.as_mut().map(|watcher| watcher.watch_with(path, config)) {
            Some(Err(error)) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                Err(unwatchable(&path.to_string_lossy(), &error))
            }
            // Otherwise it has gone, or cannot be read; the walk reports what matters of that.
            outcome => Ok(outcome.is_some_and(|outcome| outcome.is_ok())),
        }
    }

    fn retain_sources(&mut self, keeps: impl Fn(&Path) -> bool) {
        for path in self.sources.extract_if(|path| !keeps(path)) {
            let _ = self.watcher.as_mut().map(|watcher| watcher.unwatch(&path));
        }
    }

    /// Starts a walk, which will ask again for each watch that it wants.
    pub fn begin_walk(&mut self) {
        self.wanted.clear();
        self.problem.take_if(|_| self.watcher.is_some());
    }

    /// Ends a walk, which found these sources.
    pub fn end_walk(&mut self, is_source: impl Fn(&Path) -> bool) {
        let unwanted: Vec<PathBuf> = self.watched.difference(&self.wanted).cloned().collect();
        unwanted.iter().for_each(|path| self.unwatch(path));
        self.retain_sources(&is_source);
        let missed = std::mem::take(&mut self.missed);
        missed.iter().filter(|path| is_source(path)).for_each(|path| self.watch_source(path));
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

fn has_another_name(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| file.nlink() > 1) || is_mount(path)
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
    // A source's own watch also tells of a file that has been replaced, which is no news of the path.
    let is_news = event.attrs.user_data() != Some(OF_SOURCE)
        || matches!(change, Change::Written | Change::Closed);
    Some((change, event.paths.pop().filter(|_| is_news)?))
}
