//! The files that are being written, and so must not be read yet.

use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use msgd_compiler::Candidate;

use super::events::Change;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    /// It was seen to change and not yet to close.
    Open,
    /// It may be finished. A file that was linked into place is never closed, and a new one with no
    /// extension may be a draft that is about to be renamed.
    Doubt,
}

impl Reason {
    fn patience(self) -> Duration {
        match self {
            // `truncate(2)` is never followed by a close.
            Self::Open => Duration::from_secs(300),
            Self::Doubt => Duration::from_secs(1),
        }
    }
}

#[derive(Default)]
pub(super) struct Writing {
    /// By real path, with when to stop waiting.
    files: HashMap<PathBuf, (Reason, Instant)>,
    /// The cookie of the last rename, if its file was open.
    moving: Option<usize>,
}

impl Writing {
    pub fn has(&self, path: &Path) -> bool {
        self.files.contains_key(path)
    }

    /// `is_known` says whether the file has been read as a source before.
    pub fn note(&mut self, change: Change, path: &Path, is_known: bool) {
        let reason = match change {
            Change::Written => Some(Reason::Open),
            Change::Created => (fs::symlink_metadata(path).ok())
                .filter(|found| found.is_file() && found.nlink() == 1)
                .map(|found| if found.len() == 0 { Reason::Open } else { Reason::Doubt }),
            Change::Closed => (path.file_name().and_then(Candidate::of))
                .filter(|candidate| candidate.is_doubtful && !is_known)
                .map(|_| Reason::Doubt),
            Change::MovedFrom(cookie) => {
                let is_open = self.files.get(path).is_some_and(|wait| wait.0 == Reason::Open);
                self.moving = cookie.filter(|_| is_open);
                None
            }
            Change::MovedTo(cookie) => {
                self.moving.take().filter(|&moving| Some(moving) == cookie).map(|_| Reason::Open)
            }
            Change::Touched => return,
            Change::Removed | Change::Overflow => None,
        };
        match reason {
            Some(reason) => {
                self.files.insert(path.to_owned(), (reason, Instant::now() + reason.patience()));
            }
            None => _ = self.files.remove(path),
        }
    }

    /// Forgets the files of a directory that has gone. Their closes will come under another name.
    pub fn leave(&mut self, directory: &Path) {
        self.files.retain(|path, _| !path.starts_with(directory));
    }

    pub fn clear(&mut self) {
        self.files.clear();
    }

    pub fn end_doubts(&mut self) {
        self.files.retain(|_, (reason, _)| *reason == Reason::Open);
    }

    /// Returns whether any wait has ended.
    pub fn expire(&mut self, now: Instant) -> bool {
        self.files.extract_if(|_, (_, until)| *until <= now).count() > 0
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.files.values().map(|(_, until)| *until).min()
    }
}
