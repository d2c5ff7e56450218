//! What is served, given what the sources say. These decisions do no I/O.
//!
//! The daemon tells a [`Service`] what each source compiled to, and [`Service::settle`] works out
//! which versions to serve, which to hold, and who answers for a code that two catalogs have.

mod additions;
mod catalog;
mod clashes;
mod memory;
mod report;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use msgd_compiler::{Compiled, Diagnostic, Level, Unit, layers};
use msgd_format::catalog::Block;
use msgd_format::index::Claim;
use msgd_format::{Language, Name};
use serde::Deserialize;

use catalog::{Catalog, Part};
use clashes::Clashes;
pub use memory::Blob;
pub use report::Finding;

/// How many withdrawn catalogs' numbering is remembered.
const MAX_REMEMBERED: usize = 1000;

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

/// Where a source is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// Its path without any OpenVMS version, so that `X.MSG;3` succeeds `X.MSG;2`.
    pub key: PathBuf,
    /// Its path.
    pub path: PathBuf,
    /// The catalog directory that it is in.
    pub root: PathBuf,
}

/// A source's last version that compiled.
struct Good {
    /// Of the source's bytes.
    digest: u64,
    units: Vec<Unit>,
    warnings: usize,
}

struct Source {
    location: Location,
    good: Option<Good>,
    /// If it is broken now: the catalog and language that it is for, and the errors.
    broken: Option<(Name, Language, Vec<Diagnostic>)>,
    /// Its part of [`Service::blobs`].
    blobs: Vec<Blob>,
}

impl Source {
    /// What it has for each catalog. One that has never compiled still takes its place.
    fn contributions(&self) -> Vec<(Name, Language, Option<&Unit>)> {
        match (&self.good, &self.broken) {
            (Some(good), _) => (good.units.iter())
                .filter_map(|unit| {
                    Some((
                        unit.block.catalog().name().parse().ok()?,
                        unit.block.catalog().language(),
                        Some(unit),
                    ))
                })
                .collect(),
            (None, broken) => {
                broken.iter().map(|(name, language, _)| (name.clone(), *language, None)).collect()
            }
        }
    }
}

/// A catalog in service.
#[derive(Clone, Debug)]
pub struct Offer<'a> {
    /// Its name.
    pub name: &'a Name,
    /// Its blocks, each with the language that it answers for.
    pub blocks: &'a [(Language, Block)],
    /// What it had before a longer-served catalog did.
    pub claims: &'a [Claim],
}

/// What [`Service::settle`] did.
#[derive(Debug, Default)]
pub struct Settled {
    /// The catalogs that now serve something else.
    pub changed: Vec<Name>,
    /// The catalogs that have new findings.
    pub noteworthy: Vec<Name>,
}

/// Every source and every catalog.
#[derive(Default)]
pub struct Service {
    /// Highest priority first.
    roots: Vec<PathBuf>,
    policy: Policy,
    sources: BTreeMap<PathBuf, Source>,
    catalogs: BTreeMap<Name, Catalog>,
    clashes: Clashes,
    unsettled: BTreeSet<Name>,
}

impl Service {
    /// Sets the catalog directories, highest priority first, and forgets the sources of any other.
    pub fn configure(&mut self, roots: &[PathBuf], policy: Policy) {
        if self.roots != roots || self.policy != policy {
            (self.roots, self.policy) = (roots.to_vec(), policy);
            self.unsettled.extend(self.catalogs.keys().cloned());
        }
        let outside = self.sources().filter(|location| !roots.contains(&location.root));
        for key in outside.map(|location| location.key.clone()).collect::<Vec<_>>() {
            self.remove(&key);
        }
    }

    /// Every source that is known.
    pub fn sources(&self) -> impl Iterator<Item = &Location> {
        self.sources.values().map(|source| &source.location)
    }

    /// Whether the source is known.
    pub fn has(&self, key: &Path) -> bool {
        self.sources.contains_key(key)
    }

    /// Whether the source is known to compile from bytes with this digest.
    pub fn is_current(&self, location: &Location, digest: u64) -> bool {
        self.sources.get(&location.key).is_some_and(|source| {
            source.location == *location
                && source.broken.is_none()
                && source.good.as_ref().is_some_and(|good| good.digest == digest)
        })
    }

    /// Records what a source compiled to. If it has errors, its last good version stays.
    pub fn update(&mut self, location: Location, digest: u64, compiled: &Compiled) {
        let last_good = self.remove_source(&location.key).and_then(|source| source.good);
        let (good, broken) = if compiled.has_errors() {
            let errors = compiled.errors().cloned().collect();
            (last_good, Some((compiled.name.clone(), compiled.language, errors)))
        } else {
            let warnings =
                compiled.diagnostics.iter().filter(|found| found.level == Level::Warning).count();
            (Some(Good { digest, units: compiled.units.clone(), warnings }), None)
        };
        self.insert_source(Source { location, good, broken, blobs: Vec::new() });
    }

    /// Forgets a source that has gone.
    pub fn remove(&mut self, key: &Path) {
        self.remove_source(key);
    }

    fn insert_source(&mut self, mut source: Source) {
        for (name, ..) in source.contributions() {
            self.catalogs
                .entry(name.clone())
                .or_default()
                .members
                .insert(source.location.key.clone());
            self.unsettled.insert(name);
        }
        source.blobs = memory::of_source(&source);
        self.sources.insert(source.location.key.clone(), source);
    }

    fn remove_source(&mut self, key: &Path) -> Option<Source> {
        let source = self.sources.remove(key)?;
        for (name, ..) in source.contributions() {
            self.catalogs.entry(name.clone()).or_default().members.remove(key);
            self.unsettled.insert(name);
        }
        Some(source)
    }

    /// The held changes that accepting all of them would publish, each with the digest of what is held.
    pub fn held(&self) -> Vec<(Name, u64)> {
        self.catalogs
            .iter()
            .filter(|(_, catalog)| !catalog.is_orphaned)
            .filter_map(|(name, catalog)| Some((name.clone(), catalog.held?)))
            .collect()
    }

    /// Lets a held change through at the next settling, if what is held then has this digest.
    pub fn accept(&mut self, name: &str, digest: u64) {
        if let Some((name, _)) = self.catalogs.get_key_value(name) {
            let name = name.clone();
            self.catalogs.entry(name.clone()).or_default().accepted = Some(digest);
            self.unsettled.insert(name);
        }
    }

    /// Whether anything has changed since the last settling.
    pub fn is_unsettled(&self) -> bool {
        !self.unsettled.is_empty()
    }

    /// Works out what to serve. `now` is in Unix seconds. It costs what has changed.
    pub fn settle(&mut self, now: u64) -> Settled {
        let mut settled = Settled::default();
        let mut before = BTreeMap::new();
        let mut newcomers = Vec::new();
        let mut contributed = Contributed::new();
        for name in std::mem::take(&mut self.unsettled) {
            let catalog = self.catalogs.entry(name.clone()).or_default();
            let parts = parts(&name, catalog, &self.sources, &self.roots, &mut contributed);
            let (served, findings) = (catalog.served.clone(), catalog.findings.clone());
            catalog.settle(parts, &self.roots, self.policy);
            if catalog.served.is_empty() {
                catalog.seniority = None;
            } else if catalog.seniority.is_none() {
                newcomers.push((catalog.priority(&self.roots), name.clone()));
            }
            if catalog.findings != findings {
                settled.noteworthy.push(name.clone());
            }
            if catalog.served != served {
                catalog.changed = now;
                settled.changed.push(name.clone());
            }
            before.insert(name, served);
        }
        newcomers.sort();
        let next = self
            .catalogs
            .values()
            .filter_map(|catalog| catalog.seniority)
            .max()
            .map_or(0, |last| last + 1);
        for (seniority, (_, name)) in (next..).zip(newcomers) {
            self.catalogs.entry(name).or_default().seniority = Some(seniority);
        }

        let served = by_seniority(&self.catalogs)
            .into_iter()
            .map(|(name, catalog)| (name, &catalog.served[..]));
        settled.noteworthy.extend(self.clashes.settle(&served.collect::<Vec<_>>(), &before));
        settled.noteworthy.sort();
        settled.noteworthy.dedup();
        for name in before.keys() {
            let catalog = self.catalogs.entry(name.clone()).or_default();
            catalog.blobs = memory::of_catalog(name, catalog);
        }
        self.forget_the_oldest();
        settled
    }

    fn forget_the_oldest(&mut self) {
        self.catalogs
            .retain(|_, catalog| !catalog.members.is_empty() || !catalog.anchors.is_empty());
        let withdrawn = self.catalogs.iter().filter(|(_, catalog)| catalog.members.is_empty());
        let mut withdrawn: Vec<_> =
            withdrawn.map(|(name, catalog)| (catalog.changed, name.clone())).collect();
        withdrawn.sort();
        for (_, name) in withdrawn.iter().rev().skip(MAX_REMEMBERED) {
            self.catalogs.remove(name);
        }
    }

    /// What to publish, longest served first.
    pub fn offers(&self) -> Vec<Offer<'_>> {
        let served = by_seniority(&self.catalogs).into_iter();
        served
            .map(|(name, catalog)| Offer {
                name,
                blocks: &catalog.served,
                claims: self.clashes.claims_of(name),
            })
            .collect()
    }

    /// The messages of a catalog's overrides and translations that do not fit its base.
    pub fn notes(&self, name: &str) -> &[layers::Note] {
        self.catalogs.get(name).map_or(&[], |catalog| &catalog.notes)
    }
}

fn by_seniority(catalogs: &BTreeMap<Name, Catalog>) -> Vec<(&Name, &Catalog)> {
    let mut served: Vec<_> =
        catalogs.iter().filter(|(_, catalog)| catalog.seniority.is_some()).collect();
    served.sort_by_key(|(_, catalog)| catalog.seniority);
    served
}

/// What each source has for each catalog. One source may have thousands, so it is gone through once.
type Contributed<'a> = BTreeMap<&'a Path, BTreeMap<Name, Vec<Part<'a>>>>;

fn parts<'a>(
    name: &Name,
    catalog: &Catalog,
    sources: &'a BTreeMap<PathBuf, Source>,
    roots: &[PathBuf],
    contributed: &mut Contributed<'a>,
) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    for source in catalog.members.iter().filter_map(|key| sources.get(key)) {
        let location = &source.location;
        let rank = roots.iter().position(|root| *root == location.root).unwrap_or(roots.len());
        let by_name = contributed.entry(&location.key).or_insert_with(|| {
            let mut by_name: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for (name, language, unit) in source.contributions() {
                by_name.entry(name).or_default().push(Part { location, rank, language, unit });
            }
            by_name
        });
        parts.extend(by_name.remove(name).into_iter().flatten());
    }
    parts
}
