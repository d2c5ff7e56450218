//! One look's work: reads the files that are named, makes sure that they are whole, and has them compiled.

use std::collections::HashSet;
use std::path::PathBuf;
use std::thread;
use std::time::Instant;

use super::{Look, Reading, Surroundings, Tracker};
use crate::service::Outcome;
use crate::sources::batch::{Content, Fresh, Read, SECOND_READING, compile_all, size_and_stamp};
use crate::sources::child::{Reply, Request};
use crate::sources::large::LARGE;
use crate::sources::walk::Stamp;
use crate::sources::{Change, Found};

/// The most bytes of small sources that are in memory at once.
const BATCH: usize = 16 << 20;

pub(super) struct Intake<'a, 's> {
    pub tracker: &'a mut Tracker,
    pub surroundings: &'a mut Surroundings<'s>,
    /// The compiled bytes of the small sources that this look has taken in.
    taken: usize,
}

impl<'a, 's> Intake<'a, 's> {
    pub fn new(tracker: &'a mut Tracker, surroundings: &'a mut Surroundings<'s>) -> Self {
        Self { tracker, surroundings, taken: 0 }
    }

    /// Takes in the workers' results. Returns the keys of those whose files may have changed again.
    pub fn take_compiled(&mut self) -> Vec<PathBuf> {
        let (compiled, mut overtaken) = (std::mem::take(&mut self.tracker.compiled), Vec::new());
        // A write that began before the reading ended cancels the job.
        if !compiled.is_empty() {
            self.catch_up();
        }
        for finished in compiled {
            let Some((job, reply)) = self.tracker.large.take(finished) else { continue };
            let (found, stamp) = (job.found.clone(), job.stamp);
            overtaken.extend(job.is_overtaken.then(|| found.location.key.clone()));
            match reply {
                Reply::Torn => self.read_again(&found),
                Reply::Unchanged(digest) => self.record(&found, stamp, Some(digest)),
                Reply::Compiled(digest, outcome) => {
                    self.serve(Fresh { found, stamp, digest: Some(digest), outcome })
                }
                Reply::Failed(outcome) => self.serve(Fresh { found, stamp, digest: None, outcome }),
            }
        }
        overtaken
    }

    pub fn take_named(&mut self) {
        let mut keys = std::mem::take(&mut self.tracker.named).into_iter().peekable();
        let finished = std::mem::take(&mut self.tracker.finished);
        while keys.peek().is_some() {
            let batch = self.read_batch(&mut keys, &finished);
            for fresh in compile_all(self.whole(batch, &finished)) {
                let admitted = self.admit(fresh);
                self.serve(admitted);
            }
        }
    }

    /// Many small sources may be too much together.
    fn admit(&mut self, fresh: Fresh) -> Fresh {
        let (Fresh { found, .. }, size) = (&fresh, fresh.outcome.size());
        let Err(shortage) = self.surroundings.capacity.admits_more(self.taken, size) else {
            self.taken += size;
            return fresh;
        };
        let error = shortage.diagnostic(&found.location.path.to_string_lossy());
        Fresh { outcome: Outcome::failed(&found.origin, error), digest: None, ..fresh }
    }

    fn serve(&mut self, Fresh { found, stamp, digest, outcome }: Fresh) {
        self.record(&found, stamp, digest);
        (self.surroundings.report)(&outcome);
        self.surroundings.service.update(found.location, digest.unwrap_or(0), outcome);
    }

    fn record(&mut self, found: &Found, stamp: Option<Stamp>, digest: Option<u64>) {
        let reading = Reading { is_source: true, digest, ..Reading::of(found, stamp) };
        self.tracker.readings.insert(found.location.key.clone(), reading.into());
    }

    fn read_again(&mut self, found: &Found) {
        self.tracker.named.insert(found.location.key.clone());
        self.tracker.retry = Some(Instant::now() + SECOND_READING);
    }

    /// The digest of content that need not be compiled again.
    fn known_digest(&self, Found { location, .. }: &Found) -> Option<u64> {
        let reading =
            self.tracker.readings.get(&location.key).filter(|it| it.location == *location);
        reading.and_then(|it| it.digest).or_else(|| self.surroundings.service.digest_of(location))
    }

    /// Reads small files until the batch is full, and returns those that have changed. Large ones go
    /// to the workers.
    fn read_batch(
        &mut self,
        keys: &mut impl Iterator<Item = PathBuf>,
        finished: &HashSet<PathBuf>,
    ) -> Vec<Read> {
        let (mut batch, mut total) = (Vec::new(), 0);
        while let Some(key) = (total < BATCH).then(|| keys.next()).flatten() {
            let Tracker { tree, writing, .. } = &self.tracker;
            let found = tree.files.get(&key).filter(|it| !writing.has(&it.real));
            let Some(found) = found.map(|it| Found::clone(it)) else { continue };
            if !self.surroundings.service.has(&key) {
                let reading = Reading::of(&found, size_and_stamp(&found).1);
                if !found.is_source() {
                    self.tracker.readings.insert(key, reading.into());
                    continue;
                }
            }
            self.surroundings.events.watch_source(&found.real);
            let ((size, stamp), known) = (size_and_stamp(&found), self.known_digest(&found));
            if size >= LARGE {
                let request = Request {
                    path: found.location.path.clone(),
                    root: found.location.root.clone(),
                    is_translation: !found.origin.language.is_base(),
                    may_override: found.origin.may_override,
                    known,
                    is_vouched_for: finished.contains(&found.real) || stamp.is_some(),
                };
                let Surroundings { workers, capacity, .. } = self.surroundings;
                self.tracker.large.start((&found, stamp, size), request, (workers, capacity));
                continue;
            }
            self.tracker.large.cancel(|other, _| other == key);
            let read = Read::of(found, stamp);
            if read.content.is_missing() {
                self.tracker.ask_for(Look::Walk);
                self.read_again(&read.found);
            } else if known == Some(read.content.digest) {
                self.record(&read.found, read.stamp, known);
            } else {
                total += size;
                batch.push(read);
            }
        }
        batch
    }

    /// The files that no writer was still at. The others are named again.
    fn whole(&mut self, mut batch: Vec<Read>, finished: &HashSet<PathBuf>) -> Vec<Read> {
        // Where no event said that the writer had finished, a new file must read the same twice.
        let is_unvouched = |it: &Read| !finished.contains(&it.found.real) && it.stamp.is_none();
        if batch.iter().any(is_unvouched) {
            thread::sleep(SECOND_READING);
        }
        let differs = |Read { found, content, .. }: &Read| {
            Content::of(&found.location.path, &found.origin).digest != content.digest
        };
        let torn: Vec<Read> = batch.extract_if(.., |it| is_unvouched(it) && differs(it)).collect();
        torn.iter().for_each(|read| self.read_again(&read.found));
        if batch.is_empty() {
            return batch;
        }
        // Another writer may have begun since the event that prompted the reading.
        let written = self.catch_up();
        let is_whole = |Read { found, .. }: &Read| {
            written.as_ref().is_some_and(|written| !written.contains(&found.real))
                && !self.tracker.writing.has(&found.real)
        };
        let (whole, torn): (Vec<_>, Vec<_>) = batch.into_iter().partition(is_whole);
        self.tracker.named.extend(torn.into_iter().map(|read| read.found.location.key));
        whole
    }

    /// Notes every event up to now. Returns the paths that were written, unless events were lost.
    fn catch_up(&mut self) -> Option<HashSet<PathBuf>> {
        let mut written = Some(HashSet::new());
        for (change, path) in self.surroundings.events.catch_up(self.surroundings.marker) {
            match (change, &mut written) {
                (Change::Written | Change::Created, Some(written)) => {
                    _ = written.insert(path.clone())
                }
                (Change::Overflow, _) => written = None,
                _ => {}
            }
            self.tracker.note((change, path));
        }
        written
    }
}
