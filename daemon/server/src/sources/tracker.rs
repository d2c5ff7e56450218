//! Decides when to read each source, and tells the service what it found.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use msgd_compiler::{Candidate, Diagnostic};

use super::batch::{Fresh, Read, compile_all, settled_stamp};
use super::events::{Change, Event, Events};
use super::walk::{Stamp, Tree, walk};
use super::writing::Writing;
use crate::service::{Location, Service};

/// How long a source may be missing before it is withdrawn.
const GRACE: Duration = Duration::from_secs(2);
/// The time between the two readings of a file that no event vouches for.
const SECOND_READING: Duration = Duration::from_millis(25);
/// The most bytes of sources that are in memory at once.
const BATCH: usize = 64 << 20;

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
    /// `None` if it is not a source.
    digest: Option<u64>,
}

#[derive(Default)]
pub(crate) struct Tracker {
    tree: Tree,
    /// The keys of the files at each real path.
    by_real: HashMap<PathBuf, Vec<PathBuf>>,
    readings: HashMap<PathBuf, Reading>,
    writing: Writing,
    /// Real paths that were closed or renamed into place, so that one reading is enough.
    finished: HashSet<PathBuf>,
    /// Keys to read at the next look.
    named: BTreeSet<PathBuf>,
    /// Keys that have gone, and when to withdraw them.
    missing: BTreeMap<PathBuf, Instant>,
    look: Look,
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
        self.writing.end_doubts();
        self.retry = None;
        self.ask_for(Look::Content);
    }

    pub fn problems(&self) -> &[Diagnostic] {
        &self.tree.problems
    }

    /// When there will be something to do without another event.
    pub fn deadline(&self) -> Option<Instant> {
        let now = (self.look != Look::Named || !self.named.is_empty()).then(Instant::now);
        let waits = self.missing.values().copied().chain(self.writing.deadline());
        self.retry.or(now).into_iter().chain(waits).min()
    }

    pub fn note(&mut self, (change, path): Event) {
        let is_listed = path.parent().is_some_and(|parent| self.tree.directories.contains(parent));
        let is_structure =
            self.tree.hinges.contains(&path) || self.tree.directories.contains(&path);
        if change == Change::Overflow {
            // The closes may be among the events that were lost.
            self.writing.clear();
            self.finished.clear();
            self.ask_for(Look::Content);
        }
        if !is_listed && !is_structure {
            return self.others.push((change, path));
        }
        let is_served = |key| self.readings.get(key).is_some_and(|it| it.digest.is_some());
        let is_known = self.by_real.get(&path).is_some_and(|keys| keys.iter().any(is_served));
        self.writing.note(change, &path, is_known);
        if is_structure && matches!(change, Change::MovedFrom(_) | Change::Removed) {
            self.writing.leave(&path);
        }
        let name = path.file_name().unwrap_or_default();
        match (change, self.by_real.get(&path)) {
            _ if self.writing.has(&path) => {
                self.finished.remove(&path);
                return;
            }
            (Change::Closed | Change::MovedTo(_) | Change::Touched, Some(keys)) => {
                self.named.extend(keys.iter().cloned())
            }
            _ if is_structure || Candidate::of(name).is_some() => self.ask_for(Look::Walk),
            (Change::Created | Change::MovedTo(_) | Change::Touched, _)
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

    /// Compiles what has changed and withdraws what has gone. `report` sees each source compiled.
    pub fn look(
        &mut self,
        surroundings: &mut Surroundings<'_>,
        service: &mut Service,
        mut report: impl FnMut(&Fresh),
    ) {
        let now = Instant::now();
        if self.writing.expire(now) {
            self.ask_for(Look::Walk);
        }
        if self.retry.is_some_and(|retry| retry > now) {
            return;
        }
        self.retry = None;
        // A file may have become a link or a directory, and one that is due may have come back.
        let is_plain = |key: &PathBuf| {
            self.tree
                .files
                .get(key)
                .is_some_and(|found| fs::symlink_metadata(&found.real).is_ok_and(|m| m.is_file()))
        };
        if !self.named.iter().all(is_plain) || self.missing.values().any(|&due| due <= now) {
            self.ask_for(Look::Walk);
        }
        let look = std::mem::take(&mut self.look);
        if look != Look::Named {
            self.walk(look, surroundings, service);
        }

        let mut keys = std::mem::take(&mut self.named).into_iter().peekable();
        let finished = std::mem::take(&mut self.finished);
        while keys.peek().is_some() {
            let batch = self.read_batch(&mut keys, &finished, surroundings, service);
            for fresh in compile_all(batch) {
                report(&fresh);
                service.update(fresh.location, fresh.digest, &fresh.compiled);
            }
        }
        for (key, _) in self.missing.extract_if(.., |_, due| *due <= now) {
            self.readings.remove(&key);
            service.remove(&key);
        }
    }

    fn walk(&mut self, look: Look, surroundings: &mut Surroundings<'_>, service: &Service) {
        let Surroundings { roots, private, watched, events, .. } = surroundings;
        events.begin_walk();
        watched.iter().for_each(|path| events.watch(path));
        self.tree = walk(roots, private, &mut |directory| events.watch(directory));
        events.drop_unwanted();

        self.by_real.clear();
        for (key, found) in &self.tree.files {
            self.by_real.entry(found.real.clone()).or_default().push(key.clone());
            let is_unchanged = |reading: &Reading| {
                reading.stamp == Some(found.stamp) && reading.location == found.location
            };
            if look == Look::Content || !self.readings.get(key).is_some_and(is_unchanged) {
                self.named.insert(key.clone());
            }
        }
        let is_gone = |key: &PathBuf| {
            !self.tree.files.contains_key(key)
                && !key.ancestors().any(|above| self.tree.unlisted.contains(above))
        };
        let due = Instant::now() + GRACE;
        let gone = service.sources().map(|location| &location.key).filter(|key| is_gone(key));
        self.missing =
            gone.map(|key| (key.clone(), self.missing.get(key).copied().unwrap_or(due))).collect();
        self.readings.retain(|key, reading| {
            service.has(key) || reading.digest.is_none() && self.tree.files.contains_key(key)
        });
        self.named.extend(
            self.tree.files.keys().filter(|key| !self.readings.contains_key(*key)).cloned(),
        );
    }

    /// Reads files until the batch is full, and returns those that are whole and have changed.
    fn read_batch(
        &mut self,
        keys: &mut impl Iterator<Item = PathBuf>,
        finished: &HashSet<PathBuf>,
        surroundings: &Surroundings<'_>,
        service: &Service,
    ) -> Vec<Read> {
        let (mut batch, mut size) = (Vec::new(), 0);
        while let Some(key) = (size < BATCH).then(|| keys.next()).flatten() {
            let Some(found) =
                self.tree.files.get(&key).filter(|found| !self.writing.has(&found.real))
            else {
                continue;
            };
            let (stamp, location) = (settled_stamp(found), found.location.clone());
            if !service.has(&key) && !found.is_source() {
                self.readings.insert(key, Reading { stamp, location, digest: None });
                continue;
            }
            let read = Read::of(found.clone(), stamp);
            let is_known = |reading: &Reading| {
                reading.digest == Some(read.digest) && reading.location == location
            };
            if read.bytes.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound) {
                self.ask_for(Look::Walk);
                self.retry = Some(Instant::now() + SECOND_READING);
            } else if self.readings.get(&key).is_some_and(is_known)
                || service.is_current(&found.location, read.digest)
            {
                self.readings.insert(key, Reading { stamp, location, digest: Some(read.digest) });
            } else {
                size += read.bytes.as_ref().map_or(0, Vec::len);
                batch.push(read);
            }
        }

        // Where no event said that the writer had finished, a new file must read the same twice.
        let is_unvouched =
            |read: &Read| !finished.contains(&read.found.real) && read.stamp.is_none();
        if batch.iter().any(is_unvouched) {
            thread::sleep(SECOND_READING);
        }
        let mut torn: HashSet<PathBuf> = (batch.iter().filter(|read| is_unvouched(read)))
            .filter(|read| Read::of(read.found.clone(), None).digest != read.digest)
            .map(|read| read.found.real.clone())
            .collect();
        // Another writer may have begun since the event that prompted the reading.
        let events = if batch.is_empty() {
            Vec::new()
        } else {
            surroundings.events.catch_up(surroundings.marker)
        };
        if !torn.is_empty() {
            self.retry = Some(Instant::now() + SECOND_READING);
        }
        for event in events {
            match event.0 {
                Change::Written | Change::Created => _ = torn.insert(event.1.clone()),
                Change::Overflow => torn.extend(batch.iter().map(|read| read.found.real.clone())),
                _ => {}
            }
            self.note(event);
        }
        batch.retain(|Read { found, stamp, digest, .. }| {
            let (key, location) = (found.location.key.clone(), found.location.clone());
            let is_whole = !torn.contains(&found.real) && !self.writing.has(&found.real);
            match is_whole {
                true => {
                    _ = self
                        .readings
                        .insert(key, Reading { stamp: *stamp, location, digest: Some(*digest) })
                }
                false => _ = self.named.insert(key),
            }
            is_whole
        });
        batch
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
}
