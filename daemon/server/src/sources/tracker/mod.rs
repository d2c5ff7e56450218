//! Decides when to read each source, and tells the service what it found.

mod intake;

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Instant;

use crossbeam::channel::Receiver;
use foldhash::HashMap;
use msgd_compiler::{Candidate, Diagnostic};
use msgd_format::Language;

use super::batch::{Content, size_and_stamp};
use super::events::{Change, Event, Events};
use super::large::{Finished, LARGE, Large};
use super::missing::Missing;
use super::read::is_template;
use super::walk::{Found, Stamp, Tree, walk};
use super::writing::Writing;
use crate::capacity::Capacity;
use crate::service::{Location, Outcome, Service};
use crate::workers::Workers;
use intake::Intake;

/// How thorough the next look must be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Look {
    /// At the files that events have named.
    #[default]
    Named,
    /// At every directory, and the files whose stamps differ.
    Walk,
    /// At every file's content.
    Content,
}

/// A source's last reading.
struct Reading {
    /// `None` if the file was so new that it could change again within the same tick of its clock.
    stamp: Option<Stamp>,
    location: Location,
    language: Language,
    is_source: bool,
    /// Of content that need not be compiled again.
    digest: Option<u64>,
}

impl Reading {
    /// Of a file that is no source.
    fn of(Found { location, origin, .. }: &Found, stamp: Option<Stamp>) -> Self {
        let (location, language) = (location.clone(), origin.language);
        Self { stamp, location, language, is_source: false, digest: None }
    }
}

/// What the tracker needs of the daemon.
pub(crate) struct Surroundings<'a> {
    pub roots: &'a [PathBuf],
    /// The daemon's own directories, which hold no sources even if they are under a root.
    pub private: &'a [PathBuf],
    /// What the daemon wants watched for its own sake.
    pub watched: &'a [PathBuf],
    /// For [`Events::catch_up`].
    pub marker: &'a Path,
    pub events: &'a mut Events,
    pub workers: &'a Workers,
    pub capacity: &'a Capacity,
    pub service: &'a mut Service,
    /// It sees each source that is compiled.
    pub report: &'a mut dyn FnMut(&Outcome),
}

#[derive(Default)]
pub(crate) struct Tracker {
    tree: Tree,
    /// The keys of the files at each real path.
    by_real: HashMap<PathBuf, Vec<PathBuf>>,
    readings: HashMap<PathBuf, Box<Reading>>,
    writing: Writing,
    /// Real paths that were closed or renamed into place, so that one reading is enough.
    finished: HashSet<PathBuf>,
    /// Keys to read at the next look.
    named: BTreeSet<PathBuf>,
    large: Large,
    /// What the workers have compiled since the last look.
    pub compiled: Vec<Finished>,
    /// Whether a large source is among those named, because it changed while it was compiled.
    is_overtaken: bool,
    missing: Missing,
    look: Look,
    /// When the last look began.
    looked: Option<Instant>,
    /// When to try again for a file that would not read the same twice.
    retry: Option<Instant>,
    /// Events that concern something other than the sources, taken in while reading.
    pub others: Vec<Event>,
}

impl Tracker {
    pub fn ask_for(&mut self, look: Look) {
        self.look = self.look.max(look);
    }

    /// Makes the next look see everything that was saved before now.
    pub fn reload(&mut self, events: &Events, marker: &Path) {
        events.catch_up(marker).into_iter().for_each(|event| self.note(event));
        self.writing.hurry();
        self.retry = None;
        self.ask_for(Look::Content);
    }

    /// Looks again if a file is a translation only because it was one, and need be no longer.
    pub fn review(&mut self, service: &Service) {
        let is_missing = |key: &Path| !self.tree.files.contains_key(key);
        if !self.tree.lingering.iter().all(|key| service.is_translation(key, &is_missing)) {
            self.ask_for(Look::Walk);
        }
    }

    /// Where the workers' results arrive, to be put in [`Tracker::compiled`].
    pub fn results(&self) -> &Receiver<Finished> {
        &self.large.finished
    }

    /// Whether some source that has been saved is not compiled yet.
    pub fn is_busy(&self) -> bool {
        self.is_overtaken || self.large.jobs().next().is_some()
    }

    /// What the walk passed over, and the files that have been waited for too long.
    pub fn problems(&self) -> impl Iterator<Item = Diagnostic> {
        let overdue = self.writing.waited_for().filter(|(_, is_overdue)| *is_overdue);
        self.tree.problems.iter().cloned().chain(overdue.map(|(path, _)| still_open(path)))
    }

    /// The other files whose edits are on their way.
    pub fn waits(&self) -> impl Iterator<Item = Diagnostic> {
        let written = self.writing.waited_for().filter(|(_, is_overdue)| !is_overdue);
        let compiling = self.large.jobs().map(|job| {
            let (file, cause) = (job.found.location.path.to_string_lossy(), "it is being compiled");
            Diagnostic::warning(&file, cause, "its catalog stays as it is until then")
        });
        written.map(|(path, _)| still_open(path)).chain(compiling)
    }

    /// When there will be something to do without another event.
    pub fn deadline(&self) -> Option<Instant> {
        let now = (self.look != Look::Named || !self.named.is_empty()).then(Instant::now);
        let writing = self.looked.and_then(|looked| self.writing.deadline(looked));
        let missing = self.missing.deadline().filter(|_| self.retry.is_none());
        [self.retry.or(now), writing, missing].into_iter().flatten().min()
    }

    pub fn note(&mut self, (change, path): Event) {
        let is_listed = path.parent().is_some_and(|parent| self.tree.directories.contains(parent));
        let is_structure =
            self.tree.hinges.contains(&path) || self.tree.directories.contains(&path);
        if change == Change::Overflow {
            // The closes may be among the events that were lost.
            self.writing.clear();
            self.finished.clear();
            self.large.cancel(|_, _| true);
            self.ask_for(Look::Content);
        }
        if !is_listed && !is_structure {
            return self.others.push((change, path));
        } else if is_template(&path) && !is_structure {
            let beside = self.by_real.iter().filter(|(real, _)| real.parent() == path.parent());
            self.named.extend(beside.flat_map(|(_, keys)| keys).cloned());
        }
        let is_served = |key| self.readings.get(key).is_some_and(|it| it.is_source);
        let is_known = self.by_real.get(&path).is_some_and(|keys| keys.iter().any(is_served));
        self.writing.note(change, &path, is_known);
        if is_structure && matches!(change, Change::MovedFrom(_) | Change::Removed) {
            self.writing.leave(&path);
        }
        let name = path.file_name().unwrap_or_default();
        let has_gone = || {
            matches!(change, Change::MovedFrom(_) | Change::Removed)
                || fs::symlink_metadata(&path).is_err_and(|it| it.kind() == ErrorKind::NotFound)
        };
        match (change, self.by_real.get(&path)) {
            _ if self.writing.has(&path) => {
                self.finished.remove(&path);
                self.large.cancel(|_, found| found.real == path);
                return;
            }
            (Change::Closed | Change::MovedTo(_) | Change::Touched, Some(keys)) => {
                self.named.extend(keys.iter().cloned())
            }
            // Editors move a file aside and write a new one, and what else they make is soon gone.
            (_, keys) if !is_structure && self.tree.problems.is_empty() && has_gone() => {
                keys.into_iter().flatten().for_each(|key| self.missing.note_gone(key));
                return self.large.cancel(|_, found| found.real == path);
            }
            _ if is_structure || Candidate::of(name).is_some() => self.ask_for(Look::Walk),
            (Change::Created | Change::MovedTo(_) | Change::Touched | Change::Written, _)
                if !name.as_encoded_bytes().starts_with(b".")
                    && (path.is_dir() || path.is_symlink()) =>
            {
                self.ask_for(Look::Walk);
            }
            _ => return,
        }
        if matches!(change, Change::Closed | Change::MovedTo(_)) {
            self.finished.insert(path);
        }
        self.retry = None;
    }

    /// Compiles what has changed and withdraws what has gone.
    pub fn look(&mut self, surroundings: &mut Surroundings<'_>) {
        let now = *self.looked.insert(Instant::now());
        let mut writing = std::mem::take(&mut self.writing);
        if writing.expire(now, |real| self.is_as_read(real)) {
            self.ask_for(Look::Walk);
        }
        self.writing = writing;

        let mut intake = Intake::new(self, surroundings);
        let overtaken = intake.take_compiled();
        if intake.tracker.retry.is_none_or(|retry| retry <= now) {
            intake.tracker.retry = None;
            intake.tracker.walk_if_need_be(intake.surroundings, now);
            intake.take_named();
        }
        // They are read again at the next look, so that what was compiled is served in between.
        self.is_overtaken = !overtaken.is_empty() || self.is_overtaken && self.retry.is_some();
        self.named.extend(overtaken);
        let compiling = self.large.jobs().map(|job| &job.found);
        surroundings
            .service
            .await_sources(compiling.map(|it| (&*it.location.key, &it.origin.name)));
    }

    /// Whether a small file has the content that it had when it was last read.
    fn is_as_read(&self, real: &Path) -> bool {
        let found = self.by_real.get(real).and_then(|keys| self.tree.files.get(keys.first()?));
        let small = found.filter(|found| size_and_stamp(found).0 < LARGE);
        let digest = small.and_then(|found| self.readings.get(&found.location.key)?.digest);
        small.zip(digest).is_some_and(|(it, digest)| digest == Content::of(real, &it.origin).digest)
    }

    fn walk_if_need_be(&mut self, surroundings: &mut Surroundings<'_>, now: Instant) {
        // A file may have become a link or a directory, and one that is due may have come back.
        let is_plain = |key: &PathBuf| {
            let found = self.tree.files.get(key);
            found.is_some_and(|found| fs::symlink_metadata(&found.real).is_ok_and(|m| m.is_file()))
        };
        if !self.named.iter().all(is_plain) || self.missing.deadline().is_some_and(|it| it <= now) {
            self.ask_for(Look::Walk);
        }
        let look = std::mem::take(&mut self.look);
        if look == Look::Named {
            return self.named.iter().for_each(|key| self.missing.note_back(key));
        }
        let Surroundings { roots, private, watched, events, service, .. } = surroundings;
        events.begin_walk();
        watched.iter().for_each(|path| events.watch(path));
        self.tree = walk(roots, private, service, &mut |directory| events.watch(directory));
        self.missing.after_walk(&self.tree, service, now);

        let files = &self.tree.files;
        self.large.cancel(|key, it| {
            files.get(key).is_none_or(|now| {
                (&now.location, now.origin.language) != (&it.location, it.origin.language)
            })
        });
        self.readings
            .retain(|key, it| service.has(key) || !it.is_source && files.contains_key(key));
        self.by_real.clear();
        for (key, found) in files {
            let keys = self.by_real.entry(found.real.clone());
            keys.or_insert_with(|| Vec::with_capacity(1)).push(key.clone());
            let is_unchanged = |reading: &Reading| {
                reading.stamp == Some(found.stamp)
                    && reading.location == found.location
                    && reading.language == found.origin.language
            };
            if look == Look::Content || !self.readings.get(key).is_some_and(|it| is_unchanged(it)) {
                self.named.insert(key.clone());
            }
        }
        events.end_walk(|path| self.by_real.contains_key(path));
    }
}

fn still_open(path: &Path) -> Diagnostic {
    let cause = "it seems to be still being written, so it is not read yet";
    let remedy = "close it, or `touch` it if nothing has it open";
    Diagnostic::warning(&path.to_string_lossy(), cause, remedy)
}
