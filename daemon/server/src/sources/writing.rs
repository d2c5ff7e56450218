//! The files that are being written, and so must not be read yet.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use msgd_compiler::Candidate;

use super::events::Change;
use super::writers::has_writer;

/// How long after a change with no close to ask whether there is a writer at all.
const QUIET: Duration = Duration::from_millis(200);
/// How long a wait lasts before it needs an operator's attention.
const OVERDUE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    /// It was seen to change and not yet to close.
    Open,
    /// It was so when it was renamed into place, which is how a writer says that it has finished.
    Renamed,
    /// It may be finished. A file that was linked into place is never closed, and a new one with no
    /// extension may be a draft that is about to be renamed.
    Doubt,
}

struct Wait {
    reason: Reason,
    /// Whether it may be a source under this name. The others matter only if they are renamed.
    is_source: bool,
    since: Instant,
    /// When to ask whether it has a writer.
    question: Option<Instant>,
    until: Instant,
}

#[derive(Default)]
pub(super) struct Writing {
    /// By real path.
    files: BTreeMap<PathBuf, Wait>,
    /// The cookie of the last rename, if its file was open.
    moving: Option<usize>,
}

impl Writing {
    pub fn has(&self, path: &Path) -> bool {
        self.files.contains_key(path)
    }

    /// `is_known` says whether the file has been read as a source before.
    pub fn note(&mut self, change: Change, path: &Path, is_known: bool) {
        let candidate = path.file_name().and_then(Candidate::of);
        // A directory or a link has no writer. What has gone may have been a file, under another name.
        let may_be_file = || !fs::symlink_metadata(path).is_ok_and(|found| !found.is_file());
        let reason = match change {
            Change::Written => (self.has(path) || may_be_file()).then_some(Reason::Open),
            Change::Created => (fs::symlink_metadata(path).ok())
                .filter(|found| found.is_file() && found.nlink() == 1)
                .map(|found| if found.len() == 0 { Reason::Open } else { Reason::Doubt }),
            Change::Closed => {
                candidate.filter(|it| it.is_doubtful && !is_known).map(|_| Reason::Doubt)
            }
            Change::MovedFrom(cookie) => {
                let is_open = self.files.get(path).is_some_and(|it| it.reason != Reason::Doubt);
                self.moving = cookie.filter(|_| is_open);
                None
            }
            Change::MovedTo(cookie) => (self.moving.take())
                .filter(|&moving| Some(moving) == cookie && may_be_file())
                .map(|_| Reason::Renamed),
            Change::Touched => return,
            Change::Removed | Change::Overflow => None,
        };
        let (now, earlier) = (Instant::now(), self.files.remove(path));
        if let Some(reason) = reason {
            let (is_source, is_open) = (is_known || candidate.is_some(), reason != Reason::Doubt);
            let wait = Wait {
                reason,
                is_source,
                since: earlier.map_or(now, |earlier| earlier.since),
                question: (is_source && is_open).then_some(now + QUIET),
                until: now + Duration::from_secs(if is_open { 300 } else { 1 }),
            };
            self.files.insert(path.to_owned(), wait);
        }
    }

    /// Forgets the files of a directory that has gone. Their closes will come under another name.
    pub fn leave(&mut self, directory: &Path) {
        self.files.retain(|path, _| !path.starts_with(directory));
    }

    pub fn clear(&mut self) {
        self.files.clear();
    }

    /// Ends the doubts, and has [`Writing::expire`] ask about every other file at once.
    pub fn hurry(&mut self) {
        self.files.retain(|_, wait| wait.reason != Reason::Doubt);
        let now = Instant::now();
        self.files.values_mut().for_each(|wait| wait.question = wait.is_source.then_some(now));
    }

    /// Returns whether any wait has ended. A file that `is_as_read` has no edit to wait for.
    pub fn expire(&mut self, now: Instant, is_as_read: impl Fn(&Path) -> bool) -> bool {
        let has_ended = |path: &PathBuf, wait: &mut Wait| {
            let is_finished = |reason| reason == Reason::Renamed || is_as_read(path);
            wait.until <= now
                || wait.question.take_if(|when| *when <= now).is_some()
                    && has_writer(path).map_or_else(|| is_finished(wait.reason), |has| !has)
        };
        self.files.extract_if(.., has_ended).count() > 0
    }

    /// The sources whose wait is long enough to tell of, each with whether it is overdue.
    pub fn waited_for(&self) -> impl Iterator<Item = (&Path, bool)> {
        let shown = self.files.iter().filter(|(_, it)| it.is_source && it.since.elapsed() >= QUIET);
        shown.map(|(path, wait)| (&**path, wait.since.elapsed() >= OVERDUE))
    }

    /// When there is next something to do, or something new to tell since `told`.
    pub fn deadline(&self, told: Instant) -> Option<Instant> {
        let times = |wait: &Wait| {
            let news = [wait.since + QUIET, wait.since + OVERDUE].into_iter();
            let news = news.filter(|when| wait.is_source && *when > told);
            news.chain(wait.question).chain([wait.until]).min()
        };
        self.files.values().filter_map(times).min()
    }
}
