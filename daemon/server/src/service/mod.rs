//! What is served, given what the sources say. These decisions do no I/O of their own: a `Blob`
//! reads itself back if it has left memory.
//!
//! The daemon tells a [`Service`] what each source compiled to. The service has a question for each
//! catalog that has changed: publish it, or hold it? With the decisions it works out what to
//! serve, and who answers for a code that two catalogs have.

mod additions;
mod aliases;
mod candidate;
mod clashes;
mod comparison;
mod decision;
mod demotion;
mod digest;
mod domain;
mod edition;
mod holdings;
mod layer;
mod memory;
mod offers;
mod record;
mod report;
mod roles;
mod settle;
mod shelf;
mod source;
mod stagger;
mod stand_in;
mod standing;
mod twins;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use msgd_compiler::layers;
use msgd_format::{Name, checksum};
use serde::Deserialize;

use crate::blob::{Blob, Ledger};
use clashes::Clashes;
pub(crate) use decision::{Decision, Question};
use digest::Digest;
pub use offers::Offer;
use offers::Revision;
pub use report::Finding;
pub use settle::Settled;
use source::Source;
pub use source::{Location, Outcome};
use standing::Standing;

/// What to do with a change that would mislead a running program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Policy {
    /// Keep the old version until the change is accepted.
    #[default]
    Hold,
    /// Publish it at once, for sites that restart everything on deployment.
    Publish,
}

/// For each directory that sources were read from, what tells it from another at the same path.
pub(crate) type Identities = BTreeMap<PathBuf, (u64, u64)>;

#[derive(Default)]
struct Catalog {
    /// The keys of its sources, in order.
    members: Vec<PathBuf>,
    standing: Standing,
    /// Its place among the served catalogs: the lower, the longer served.
    seniority: Option<u64>,
    /// When what it serves last changed, in Unix seconds.
    changed: u64,
    accepted: Option<u64>,
    record: Option<Blob>,
}

/// Every source and every catalog.
#[derive(Default)]
pub struct Service {
    /// Highest priority first.
    roots: Vec<PathBuf>,
    policy: Policy,
    sources: HashMap<PathBuf, Box<Source>>,
    identities: Identities,
    /// The sources whose directory has gone or is not mounted, each with that directory.
    absent: BTreeMap<PathBuf, PathBuf>,
    /// Boxed, since a map that is filled in order leaves half of its room unused.
    catalogs: BTreeMap<Name, Box<Catalog>>,
    /// By seniority.
    served: BTreeMap<u64, Name>,
    clashes: Clashes,
    digest: Digest,
    revision: Revision,
    ledger: Ledger,
    claims_record: Option<Blob>,
    identities_record: Option<Blob>,
    /// The catalogs that need a new decision.
    unsettled: BTreeSet<Name>,
    /// Those that have a source being compiled, and so must not change without it.
    awaited: BTreeSet<Name>,
    /// Those whose question has been handed out.
    undecided: BTreeSet<Name>,
    /// Whether there is something to remember or report that no decision will bring.
    has_news: bool,
}

impl Service {
    /// Sets the catalog directories, highest priority first, and forgets the sources of any other.
    pub fn configure(&mut self, roots: &[PathBuf], policy: Policy) {
        let is_new = self.roots != roots || self.policy != policy;
        (self.roots, self.policy) = (roots.to_vec(), policy);
        let affected = self.catalogs.iter().filter(|(_, it)| is_new || it.standing.is_put_off);
        self.unsettled.extend(affected.map(|(name, _)| name.clone()));
        let outside = self.sources().filter(|location| !roots.contains(&location.root));
        for key in outside.map(|location| location.key.clone()).collect::<Vec<_>>() {
            self.withdraw(&key);
        }
    }

    /// Every source that is known, in no order.
    pub fn sources(&self) -> impl Iterator<Item = &Location> {
        self.sources.values().map(|source| &source.location)
    }

    /// Whether the source is known.
    pub fn has(&self, key: &Path) -> bool {
        self.sources.contains_key(key)
    }

    /// Whether the source is a translation by what is no longer on the disk: a base, if only one that
    /// is remembered; or another language that `is_missing` and may come back.
    pub(crate) fn is_translation(&self, key: &Path, is_missing: &dyn Fn(&Path) -> bool) -> bool {
        let Some(source) = self.source(key) else { return false };
        source.contributions().any(|(name, own, _)| {
            let Some(catalog) = self.catalogs.get(name).filter(|_| !own.is_base()) else {
                return false;
            };
            let mut bases = catalog.standing.record.bases.iter();
            let missing = catalog.members.iter().filter(|key| is_missing(key));
            let mut others =
                missing.filter_map(|key| self.source(key)).flat_map(Source::contributions);
            bases.any(|base| base.language == "C" && base.piece.path != source.location.path)
                || others.any(|(_, language, _)| language != own)
        })
    }

    fn source(&self, key: &Path) -> Option<&Source> {
        self.sources.get(key).map(|source| &**source)
    }

    /// Every directory that has a known source in it or below it.
    pub(crate) fn directories(&self) -> HashSet<&Path> {
        let mut directories = HashSet::default();
        for key in self.sources.keys() {
            let _ = key.ancestors().skip(1).find(|above| !directories.insert(*above));
        }
        directories
    }

    /// The digest of the bytes that the source is known to compile from.
    pub fn digest_of(&self, location: &Location) -> Option<u64> {
        let source = self.sources.get(&location.key)?;
        let is_current = source.location == *location && source.broken.is_none();
        source.good.as_ref().filter(|_| is_current).map(|good| good.digest)
    }

    /// Records what a source compiled to. If it has errors, its last good version stays.
    pub fn update(&mut self, location: Location, digest: u64, outcome: Outcome) {
        let last = self.source(&location.key);
        self.insert(Source::compiled(location, digest, outcome, last));
    }

    /// Forgets a source that has gone.
    pub(crate) fn withdraw(&mut self, key: &Path) {
        let Some(mut source) = self.sources.remove(key) else { return };
        self.absent.remove(key);
        for (name, ..) in source.contributions() {
            self.catalogs.entry(name.clone()).or_default().members.retain(|it| it != key);
            self.unsettled.insert(name.clone());
        }
        source.blobs().for_each(|blob| self.ledger.release(blob));
    }

    /// It takes the place of any source with its key.
    fn insert(&mut self, mut source: Source) {
        let key = source.location.key.clone();
        source.blobs().for_each(|blob| self.ledger.keep(blob));
        self.withdraw(&key);
        for (name, ..) in source.contributions() {
            let members = &mut self.catalogs.entry(name.clone()).or_default().members;
            if let Err(at) = members.binary_search(&key) {
                members.reserve_exact(1);
                members.insert(at, key.clone());
            }
            self.unsettled.insert(name.clone());
        }
        self.sources.insert(key, source.into());
    }

    /// Leaves alone the catalogs of these sources, which are being compiled, and of no others. Each
    /// comes with the name that its path gives.
    pub(crate) fn await_sources<'a>(&mut self, all: impl Iterator<Item = (&'a Path, &'a Name)>) {
        self.awaited.clear();
        for (key, name) in all {
            let known = self.sources.get(key).into_iter().flat_map(|it| it.contributions());
            self.awaited.extend(known.map(|(name, ..)| name).chain([name]).cloned());
        }
    }

    pub(crate) fn identities(&self) -> &Identities {
        &self.identities
    }

    pub(crate) fn set_identities(&mut self, identities: Identities) {
        if self.identities != identities {
            (self.identities, self.has_news) = (identities, true);
            self.record_identities();
        }
    }

    /// The sources that stay in service though their directory is away, each with that directory.
    pub(crate) fn absent(&self) -> &BTreeMap<PathBuf, PathBuf> {
        &self.absent
    }

    pub(crate) fn set_absent(&mut self, absent: BTreeMap<PathBuf, PathBuf>) {
        self.has_news |= self.absent != absent;
        self.absent = absent;
    }

    fn absent_members<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = &'a PathBuf> {
        catalog.members.iter().filter(|key| self.absent.contains_key(*key))
    }

    /// The digest of what accepting would do: withdraw the absent sources, or else publish the files.
    fn held_digest(&self, catalog: &Catalog) -> Option<u64> {
        let keys = self.absent_members(catalog).map(|key| key.as_os_str().as_encoded_bytes());
        let keys = keys.collect::<Vec<_>>().join(&0);
        if keys.is_empty() { catalog.standing.held } else { Some(checksum(&keys)) }
    }

    /// Lets every held change through, apart from the files that have lost their base.
    pub(crate) fn accept_all(&mut self) {
        let catalogs = self.catalogs.iter().filter(|(_, catalog)| !self.is_orphaned(catalog));
        let held = catalogs.filter_map(|(name, it)| Some((name.clone(), self.held_digest(it)?)));
        held.collect::<Vec<_>>().iter().for_each(|(name, digest)| self.accept(name, *digest));
    }

    fn is_orphaned(&self, catalog: &Catalog) -> bool {
        catalog.standing.is_orphaned && self.absent_members(catalog).next().is_none()
    }

    /// Whether only layers are held while their base is broken. They may be written for that base.
    fn awaits_its_base(&self, catalog: &Catalog) -> bool {
        let is_stuck = |source: &Source| {
            let is_base = |id| catalog.standing.bases().any(|base| base.block == id);
            source.broken.is_some() && source.units().iter().any(|unit| is_base(unit.block.id()))
        };
        catalog.standing.held.is_some()
            && self.absent_members(catalog).next().is_none()
            && catalog.members.iter().filter_map(|key| self.source(key)).any(is_stuck)
    }

    /// Lets a held change through at the next settling, if what is held then has this digest.
    pub(crate) fn accept(&mut self, name: &str, digest: u64) {
        let known = self.catalogs.get_key_value(name);
        if let Some((name, _)) = known.filter(|(_, it)| !self.awaits_its_base(it)) {
            let name = name.clone();
            self.catalogs.entry(name.clone()).or_default().accepted = Some(digest);
            self.unsettled.insert(name);
        }
    }

    /// The messages of a catalog's overrides and translations that do not fit its base.
    pub fn notes(&self, name: &str) -> &[layers::Note] {
        self.catalogs.get(name).map_or(&[], |catalog| &catalog.standing.notes)
    }
}
