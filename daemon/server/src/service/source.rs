//! One source file, as the service knows it.

use std::path::PathBuf;

use msgd_compiler::{Compiled, Diagnostic, Level, Origin, Unit};
use msgd_format::{Language, Name};

use super::record::{Record, SourceRecord};
use super::shelf::{Shelf, blobs_of};
use crate::blob::Blob;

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

/// As much of a [`Compiled`] as the daemon keeps.
#[derive(Debug)]
pub struct Outcome {
    /// The catalog that the source is for.
    pub name: Name,
    /// Its language.
    pub language: Language,
    /// None if there was an error.
    pub units: Vec<Unit>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl From<Compiled> for Outcome {
    fn from(Compiled { name, language, units, diagnostics, .. }: Compiled) -> Self {
        Self { name, language, units, diagnostics }
    }
}

impl Outcome {
    pub(crate) fn failed(origin: &Origin, error: Diagnostic) -> Self {
        Compiled::failed(origin, error).into()
    }

    pub(crate) fn at_level(&self, level: Level) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(move |diagnostic| diagnostic.level == level)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.at_level(Level::Error).next().is_some()
    }

    /// The compiled bytes.
    pub(crate) fn size(&self) -> usize {
        self.units.iter().map(|unit| unit.block.as_bytes().len() + size_of_val(&*unit.lines)).sum()
    }
}

/// A [`Unit`] that need not be in memory.
#[derive(Clone)]
pub(super) struct StoredUnit {
    pub name: Name,
    pub language: Language,
    pub block: Blob,
    pub lines: Blob,
}

impl StoredUnit {
    fn of(unit: &Unit) -> Option<Self> {
        let (catalog, [block, lines]) = (unit.block.catalog(), blobs_of(unit));
        Some(Self {
            name: catalog.name().parse().ok()?,
            language: catalog.language(),
            block,
            lines,
        })
    }

    pub fn on(&self, shelf: &Shelf) -> Option<Unit> {
        shelf.unit(self.block.id(), self.lines.id())
    }
}

/// A source's last version that compiled.
#[derive(Clone)]
pub(super) struct Good {
    /// Of the source's bytes.
    pub digest: u64,
    pub units: Box<[StoredUnit]>,
    pub warnings: usize,
}

impl Good {
    pub fn new(digest: u64, units: &[Unit], warnings: usize) -> Self {
        Self { digest, units: units.iter().filter_map(StoredUnit::of).collect(), warnings }
    }
}

/// The catalog and language that a broken source is for, and its errors.
type Broken = Box<(Name, Language, Vec<Diagnostic>)>;

pub(super) struct Source {
    pub location: Location,
    pub good: Option<Good>,
    pub broken: Option<Broken>,
    record: Option<Blob>,
}

impl Source {
    pub fn new(location: Location, good: Option<Good>, broken: Option<Broken>) -> Self {
        let record = good.as_ref().map(|Good { digest, units, warnings }| {
            let Location { key, path, root } = location.clone();
            let units = units.iter().map(|unit| (unit.block.id(), unit.lines.id())).collect();
            let (digest, warnings) = (*digest, *warnings);
            Record::Source(SourceRecord { key, path, root, digest, warnings, units }).seal()
        });
        Self { location, good, broken, record }
    }

    /// If `outcome` has errors, the last good version stays.
    pub fn compiled(
        location: Location,
        digest: u64,
        outcome: Outcome,
        last: Option<&Self>,
    ) -> Self {
        if outcome.has_errors() {
            let errors = outcome.at_level(Level::Error).cloned().collect();
            let broken = Box::new((outcome.name, outcome.language, errors));
            Self::new(location, last.and_then(|last| last.good.clone()), Some(broken))
        } else {
            let warnings = outcome.at_level(Level::Warning).map(Diagnostic::count).sum();
            Self::new(location, Some(Good::new(digest, &outcome.units, warnings)), None)
        }
    }

    /// Of its last good version.
    pub fn units(&self) -> &[StoredUnit] {
        self.good.as_ref().map_or(&[], |good| &good.units)
    }

    pub fn blobs(&mut self) -> impl Iterator<Item = &mut Blob> {
        let units = self.good.iter_mut().flat_map(|good| &mut good.units);
        units.flat_map(|unit| [&mut unit.block, &mut unit.lines]).chain(&mut self.record)
    }

    /// What it has for each catalog. One that has never compiled still takes its place.
    pub fn contributions(&self) -> impl Iterator<Item = (&Name, Language, Option<&StoredUnit>)> {
        let units = self.units().iter().map(|unit| (&unit.name, unit.language, Some(unit)));
        let never_compiled = self.broken.iter().filter(|_| self.good.is_none());
        units.chain(never_compiled.map(|broken| (&broken.0, broken.1, None)))
    }
}
