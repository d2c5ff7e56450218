//! What a catalog's files would serve if nothing were held: which is the base, and which lie over it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use msgd_compiler::{Diagnostic, Unit};
use msgd_format::Language;
use msgd_format::catalog::Format;

use super::edition::{Base, Bases, Edition, Piece};
use super::{Finding, Location, stand_in};
use crate::status::State;

/// What one source has for a catalog in one language.
pub(super) struct Part<U = Unit> {
    pub location: Location,
    /// Its directory's place in the list: 0 has the highest priority.
    pub rank: usize,
    pub language: Language,
    /// Of the source's bytes.
    pub digest: u64,
    /// `None` if the source has never compiled.
    pub unit: Option<U>,
}

impl<U> Part<U> {
    pub fn file(&self) -> &str {
        self.location.path.to_str().unwrap_or_default()
    }
}

impl Part {
    pub fn format(&self) -> Option<Format> {
        self.unit.as_ref()?.block.catalog().format()
    }

    pub fn piece(&self) -> Option<Piece> {
        let Location { root, path, .. } = &self.location;
        Some(Piece { unit: self.unit.clone()?, root: root.clone(), path: path.clone() })
    }
}

/// A catalog directory's place in the list, if it is still in it.
pub(super) fn rank(roots: &[PathBuf], root: &Path) -> Option<usize> {
    roots.iter().position(|it| it == root)
}

pub(super) struct Candidate {
    pub edition: Edition,
    /// The keys of the bases that have gone and left an override or a translation behind.
    pub orphaned: Vec<Language>,
    /// Why some files are not in it.
    pub findings: Vec<Finding>,
}

impl Candidate {
    /// `parts` have been through `twins::choose`, and `known` are the bases that were last let through.
    pub fn of(parts: &[Part], known: &Bases, roots: &[PathBuf]) -> Self {
        let withdrawn = |base: &Base| Base { is_withdrawn: true, ..base.clone() };
        let mut bases: Bases = known.iter().map(|(key, base)| (*key, withdrawn(base))).collect();
        let (mut layers, mut orphaned, mut findings) = (Vec::new(), Vec::new(), Vec::new());
        for family in families(parts, known) {
            let mut pieces: Vec<Piece> = family.parts.iter().filter_map(|it| it.piece()).collect();
            match (family.footing(known.get(&family.key), roots), pieces.first()) {
                (Footing::File(at), _) => {
                    bases.retain(|key, _| key.is_base() == family.key.is_base());
                    bases
                        .insert(family.key, Base { piece: pieces.remove(at), is_withdrawn: false });
                }
                (Footing::Broken(base), _) => bases.extend(base.map(|it| (family.key, it.clone()))),
                (Footing::Gone(base), Some(orphan)) => {
                    let cause = format!(
                        "the file is not served, because its base {} has gone",
                        base.piece.file()
                    );
                    let remedy = "restore the base, or remove this file too";
                    findings.push(Finding::held(Diagnostic::error(orphan.file(), cause, remedy)));
                    orphaned.push(family.key);
                }
                (Footing::Missing, Some(_)) => findings.extend(baseless(parts, State::Broken)),
                (Footing::Gone(_) | Footing::Missing, None) => {}
            }
            layers.extend(pieces);
        }
        if !bases.contains_key(&Language::BASE) && bases.values().any(|base| !base.is_withdrawn) {
            findings.extend(baseless(parts, State::Served));
        }
        Self { edition: Edition::new(bases, layers), orphaned, findings }
    }
}

/// Says that a catalog has only translations, which are served or not according to `state`.
fn baseless(parts: &[Part], state: State) -> Option<Finding> {
    let first = parts.iter().find(|part| part.unit.is_some())?;
    let outcome = match state {
        State::Served => {
            "other languages get none of its messages, and nothing checks its translations"
        }
        _ => "the file is not served",
    };
    let cause = format!(
        "{}, and the catalog has no base, nor whole English to stand in for one, so {outcome}",
        first.why_translation()
    );
    let remedy = "put a file of the same name outside the language directories; or, if the \
                  directory only groups files, rename it";
    Some(Finding::new(state, Diagnostic::warning(first.file(), cause, remedy)))
}

/// The files that share one base.
struct Family<'a> {
    /// What its base is filed under.
    key: Language,
    /// The language of the base's texts.
    language: Language,
    /// Lowest priority first.
    parts: Vec<&'a Part>,
}

/// What a family has for a base.
enum Footing<'a> {
    /// This one among its files that have compiled.
    File(usize),
    /// A file that has never compiled, so the known base stays as it is. An override must not stand in.
    Broken(Option<&'a Base>),
    /// Nothing any more.
    Gone(&'a Base),
    /// Nothing yet.
    Missing,
}

impl Family<'_> {
    fn footing<'a>(&self, known: Option<&'a Base>, roots: &[PathBuf]) -> Footing<'a> {
        let is_own = |part: &Part| part.language == self.language;
        let lowest = self.parts.iter().find(|part| is_own(part));
        let compiled = self.parts.iter().filter(|part| part.unit.is_some());
        let base = compiled.enumerate().find(|(_, part)| is_own(part));
        let Some(known) = known else {
            return match (lowest, base) {
                (Some(lowest), Some((at, _))) if lowest.unit.is_some() => Footing::File(at),
                (Some(_), _) => Footing::Broken(None),
                (None, _) => Footing::Missing,
            };
        };
        // A file in a directory of higher priority than the known base's is an override of that base.
        let known_rank = rank(roots, &known.piece.root);
        // A real base takes over from English that stands in, wherever it is.
        let is_real = self.language.is_base() && known.piece.catalog().uuid().is_none();
        let is_still_there = self.parts.iter().any(|part| part.language == known.piece.language());
        let takes_over = is_real && is_still_there && !known.piece.language().is_base();
        let is_in_place =
            |part: &Part| takes_over || known_rank.is_none_or(|rank| part.rank >= rank);
        let has_language = is_real || is_still_there;
        match (lowest, base) {
            (_, Some((at, base))) if is_in_place(base) && has_language => Footing::File(at),
            (Some(lowest), _) if lowest.unit.is_none() && is_in_place(lowest) => {
                Footing::Broken(Some(known))
            }
            _ => Footing::Gone(known),
        }
    }
}

fn families<'a>(parts: &'a [Part], known: &Bases) -> Vec<Family<'a>> {
    let stand_in = stand_in::language(parts, known);
    let needs_base = |part: &Part| match part.format() {
        // An OpenVMS translation may be partial and in any order, so its own codes mean nothing.
        Some(format) => part.language.is_base() || format == Format::OpenVms,
        // Translations that are served with no base stay so until one compiles.
        None => part.language.is_base() && known.is_empty(),
    };
    if stand_in.is_some() || parts.iter().any(needs_base) || known.contains_key(&Language::BASE) {
        let language = stand_in.unwrap_or_default();
        return vec![Family { key: Language::BASE, language, parts: parts.iter().collect() }];
    }
    let languages: BTreeSet<Language> =
        parts.iter().map(|part| part.language).chain(known.keys().copied()).collect();
    let family = |language| Family {
        key: language,
        language,
        parts: parts.iter().filter(|part| part.language == language).collect(),
    };
    languages.into_iter().map(family).collect()
}
