//! One source file, as the service knows it.

use std::path::PathBuf;

use msgd_compiler::{Compiled, Diagnostic, Level, Origin, Unit};
use msgd_format::{Language, Name};

use super::Blob;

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

/// A source's last version that compiled.
pub(super) struct Good {
    /// Of the source's bytes.
    pub digest: u64,
    pub units: Vec<Unit>,
    pub warnings: usize,
}

pub(super) struct Source {
    pub location: Location,
    pub good: Option<Good>,
    /// If it is broken now: the catalog and language that it is for, and the errors.
    pub broken: Option<(Name, Language, Vec<Diagnostic>)>,
    /// Its part of `Service::blobs`.
    pub blobs: Vec<Blob>,
}

impl Source {
    /// If `outcome` has errors, the last good version stays.
    pub fn new(location: Location, digest: u64, outcome: Outcome, last: Option<Good>) -> Self {
        let (good, broken) = if outcome.has_errors() {
            let errors = outcome.at_level(Level::Error).cloned().collect();
            (last, Some((outcome.name, outcome.language, errors)))
        } else {
            let warnings = outcome.at_level(Level::Warning).count();
            (Some(Good { digest, units: outcome.units, warnings }), None)
        };
        Self { location, good, broken, blobs: Vec::new() }
    }

    /// What it has for each catalog. One that has never compiled still takes its place.
    pub fn contributions(&self) -> Vec<(Name, Language, Option<&Unit>)> {
        match (&self.good, &self.broken) {
            (Some(good), _) => (good.units.iter())
                .filter_map(|unit| {
                    let catalog = unit.block.catalog();
                    Some((catalog.name().parse().ok()?, catalog.language(), Some(unit)))
                })
                .collect(),
            (None, broken) => {
                broken.iter().map(|(name, language, _)| (name.clone(), *language, None)).collect()
            }
        }
    }
}
