//! A catalog's gettext files. The program's own msgid is their base, so no change is held. Each is
//! served as it compiled, with its own plural rule, and a lookup tries them in the order given here.

use std::path::PathBuf;

use msgd_compiler::gettext::{has_own_type, label};
use msgd_compiler::{Diagnostic, has_type};
use msgd_format::catalog::Format;
use msgd_format::catalog::msgid::{Entry, Key, Section};

use super::Finding;
use super::candidate::Part;
use super::edition::Edition;
use crate::status::State;

/// How many of the files before it each is compared with. Every Django application has the same domain.
const COMPARED: usize = 16;

/// Highest priority first.
pub(super) struct Domain(Vec<Part>);

impl Part {
    fn section(&self) -> Option<Section<'_>> {
        self.unit.as_ref()?.block.catalog().msgids()
    }

    fn is_gettext(&self) -> bool {
        let by_name = || has_own_type(&self.location.key);
        self.format().map_or_else(by_name, |format| format == Format::Gettext)
    }

    /// Whether the two answer the same calls.
    fn is_rival_of(&self, other: &Self) -> bool {
        let both = self.section().zip(other.section()).filter(|_| self.language == other.language);
        both.is_some_and(|(ours, theirs)| {
            ours.is_for(theirs.domain().as_bytes(), theirs.category())
        })
    }
}

impl Domain {
    /// Takes the gettext files out of `parts`, and their last versions out of `served`. Files in
    /// other formats may have the same name, and are decided about without them.
    pub fn take(parts: &mut Vec<Part>, served: &mut Edition) -> Self {
        served.layers.retain(|it| it.catalog().msgids().is_none());
        served.blocks.retain(|(_, it)| it.catalog().msgids().is_none());
        let mut own: Vec<Part> = parts.extract_if(.., |part| part.is_gettext()).collect();
        own.retain(|part| part.unit.is_some());
        // What a source has lost must not come back from the file that was made of it.
        let sources = own.iter().map(|it| &it.location.key).filter(|it| has_type(it, "po"));
        let made: Vec<PathBuf> = sources.map(|it| it.with_extension("mo")).collect();
        own.retain(|part| !made.contains(&part.location.key));
        own.sort_by_cached_key(|Part { location, rank, language, .. }| {
            let key = location.key.clone();
            (*language, *rank, !has_type(&key, "po"), key.components().count(), key)
        });
        Self(own)
    }

    /// Clients of msgd 0.1.0 read only the first block of a language, so these come last.
    pub fn add_to(&self, edition: &mut Edition) {
        for piece in self.0.iter().filter_map(Part::piece) {
            edition.blocks.push((piece.language(), piece.unit.block.clone()));
            edition.layers.push(piece);
        }
    }

    /// Lowest priority first.
    pub fn keys(&self) -> impl Iterator<Item = PathBuf> {
        let languages = self.0.chunk_by(|a, b| a.language == b.language);
        languages.flat_map(|it| it.iter().rev()).map(|it| it.location.key.clone())
    }

    /// Each file with the rivals that come before it, nearest first.
    fn with_rivals(&self) -> impl Iterator<Item = (&Part, impl Iterator<Item = &Part>)> {
        self.0.iter().enumerate().map(|(at, part)| {
            (part, self.0[..at].iter().rev().take(COMPARED).filter(|it| it.is_rival_of(part)))
        })
    }

    pub fn roles(&self) -> impl Iterator<Item = String> {
        let overrides = self.with_rivals().filter_map(|(part, mut rivals)| {
            let over = rivals.next().filter(|it| it.rank < part.rank)?;
            Some(format!("{} overrides {}", over.file(), part.file()))
        });
        self.0.iter().filter_map(Part::directory_note).chain(overrides)
    }

    /// One for each file that another in the same catalog directory contradicts.
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        self.with_rivals().filter_map(|(part, rivals)| {
            let (rival, entry) = rivals.filter(|it| it.rank == part.rank).find_map(|rival| {
                let theirs = rival.section()?;
                let differs = |ours: &Entry<'_>| {
                    theirs.get(Key::whole(ours.key())).is_some_and(|it| it.forms().ne(ours.forms()))
                };
                Some((rival, part.section()?.entries().find(differs)?))
            })?;
            let name = label(&String::from_utf8_lossy(entry.key()));
            let cause = format!("{} has another text for {name}, and comes first", rival.file());
            let remedy = "remove one of the two, or move the one that is to win to a catalog directory of higher priority";
            Some(Finding::new(State::Served, Diagnostic::warning(part.file(), cause, remedy)))
        })
    }
}
