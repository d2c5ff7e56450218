//! Sources that a walk did not find: were they deleted, or is their directory away?

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use foldhash::HashSet;

use super::Tree;
use crate::service::{Location, Service};

/// How long a source may be missing before anything is made of it.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(super) struct Missing {
    /// Their keys, and when their grace ends.
    due: BTreeMap<PathBuf, Instant>,
    has_walked: bool,
}

impl Missing {
    pub fn deadline(&self) -> Option<Instant> {
        self.due.values().copied().min()
    }

    /// Notes that a file has gone. No walk is needed until its grace ends, and none if it comes back.
    pub fn note_gone(&mut self, key: &Path) {
        self.due.entry(key.to_owned()).or_insert(Instant::now() + GRACE);
    }

    pub fn note_back(&mut self, key: &Path) {
        self.due.remove(key);
    }

    /// Withdraws the sources that were deleted, and tells the service which are only absent.
    pub fn after_walk(&mut self, tree: &Tree, service: &mut Service, now: Instant) {
        let is_at_start = !std::mem::replace(&mut self.has_walked, true);
        let found: HashSet<&Path> = tree.files.keys().map(|key| &**key).collect();
        let is_gone = |key: &Path| {
            !found.contains(key) && !key.ancestors().any(|it| tree.unlisted.contains(it))
        };
        let mut directories = Directories { tree, service, verdicts: HashMap::new() };
        let (mut due, mut absent, mut deleted) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
        for location @ Location { key, .. } in service.sources().filter(|it| is_gone(&it.key)) {
            let end = self.due.get(key).copied().unwrap_or(now + GRACE);
            match directories.away_from(location) {
                Some(directory)
                    if end <= now || is_at_start || service.absent().contains_key(key) =>
                {
                    absent.insert(key.clone(), directory.to_owned());
                }
                None if end <= now => deleted.push(key.clone()),
                _ => _ = due.insert(key.clone(), end),
            }
        }
        let read = tree.volumes.iter().filter(|path| directories.has_sources(path));
        let read = read.filter_map(|path| Some((path, tree.identities.get(path)?)));
        let in_service = LazyCell::new(|| service.directories());
        let earlier = (service.identities().iter()).filter(|(path, _)| {
            !directories.has_sources(path) && in_service.contains(path.as_path())
        });
        let identities = earlier.chain(read).map(|(path, it)| (path.clone(), *it)).collect();
        drop(in_service);

        self.due = due;
        service.set_identities(identities);
        service.set_absent(absent);
        deleted.iter().for_each(|key| service.withdraw(key));
    }
}

struct Directories<'a> {
    tree: &'a Tree,
    service: &'a Service,
    verdicts: HashMap<&'a Path, bool>,
}

impl<'a> Directories<'a> {
    /// The source's catalog directory, or a mount within that, if it is away.
    fn away_from(&mut self, source: &'a Location) -> Option<&'a Path> {
        let above = source.key.ancestors().take_while(|path| path.starts_with(&source.root));
        let volumes =
            above.filter(|it| *it == source.root || self.service.identities().contains_key(*it));
        let volumes: Vec<&Path> = volumes.collect();
        volumes.into_iter().rev().find(|&path| {
            let known = self.verdicts.get(path).copied();
            let verdict = known.unwrap_or_else(|| self.is_away(path, path == source.root));
            self.verdicts.insert(path, verdict);
            verdict
        })
    }

    /// Whether it is missing, or has no sources and is not the directory that was last read.
    fn is_away(&self, path: &Path, is_root: bool) -> bool {
        match self.tree.identities.get(path) {
            Some(now) => {
                !self.has_sources(path) && self.service.identities().get(path) != Some(now)
            }
            // Removing a mount point or a link within a catalog directory is a deletion like any other.
            None => is_root || path.is_symlink(),
        }
    }

    fn has_sources(&self, path: &Path) -> bool {
        let from = self.tree.files.range(path.to_owned()..);
        let mut within = from.take_while(|(key, _)| key.starts_with(path));
        within.any(|(key, found)| self.service.has(key) || found.is_source())
    }
}
