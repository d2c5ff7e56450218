//! What a catalog's files would serve if nothing were held: which is the base, and which lie over it.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use msgd_compiler::{Diagnostic, Unit};
use msgd_format::Language;
use msgd_format::catalog::Format;

use super::edition::{Base, Bases, Edition, Piece};
use super::{Finding, Location};
use crate::status::State;

/// What one source has for a catalog in one language.
pub(super) struct Part<U = Unit> {
    pub location: Location,
    /// Its directory's place in the list: 0 has the highest priority.
    pub rank: usize,
    pub language: Language,
    /// `None` if the source has never compiled.
    pub unit: Option<U>,
}

impl<U> Part<U> {
    pub fn file(&self) -> &str {
        self.location.path.to_str().unwrap_or_default()
    }
}

impl Part {
    fn format(&self) -> Option<Format> {
        self.unit.as_ref()?.block.catalog().format()
    }

    fn piece(&self) -> Option<Piece> {
        let Location { root, path, .. } = &self.location;
        Some(Piece { unit: self.unit.clone()?, root: root.clone(), path: path.clone() })
    }
}

/// A catalog directory's place in the list, if it is still in it.
pub(super) fn rank(roots: &[PathBuf], root: &Path) -> Option<usize> {
    roots.iter().position(|it| it == root)
}

/// Puts the lowest priority first. Where one directory tree has the name twice in one language, the
/// file that is `in_use` stays, and the other is reported.
pub(super) fn choose(parts: &mut Vec<Part>, in_use: &[PathBuf]) -> Vec<Finding> {
    let in_use: BTreeSet<&PathBuf> = in_use.iter().collect();
    parts.sort_by_cached_key(|part| {
        (
            Reverse(part.rank),
            part.language,
            part.unit.is_none(),
            !in_use.contains(&part.location.key),
            // A copy in `backup/` must not win over the file beside that directory.
            part.location.key.components().count(),
            part.location.key.clone(),
        )
    });
    let mut findings = Vec::new();
    parts.dedup_by(|loser, winner| {
        let is_twin = (loser.rank, loser.language) == (winner.rank, winner.language);
        if is_twin {
            let cause =
                format!("the file is not served, because {} has the same name", winner.file());
            let remedy = "rename or remove one of them; a translation goes in a directory \
                          named as its locale is, such as `de` or `pt_BR`";
            let diagnostic = Diagnostic::warning(loser.file(), cause, remedy);
            findings.push(Finding { state: State::Clashing, diagnostic });
        }
        is_twin
    });
    findings
}

pub(super) struct Candidate {
    pub edition: Edition,
    /// The keys of the bases that have gone and left an override or a translation behind.
    pub orphaned: Vec<Language>,
    /// Why some files are not in it.
    pub findings: Vec<Finding>,
}

impl Candidate {
    /// `parts` have been through [`choose`], and `known` are the bases that were last let through.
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
                (Footing::Missing, Some(translation)) => {
                    let cause = "the file is not served, because it is a translation with no base";
                    let remedy = "put a file of the same name outside the language directories";
                    let diagnostic = Diagnostic::warning(translation.file(), cause, remedy);
                    findings.push(Finding { state: State::Broken, diagnostic });
                }
                (Footing::Gone(_) | Footing::Missing, None) => {}
            }
            layers.extend(pieces);
        }
        Self { edition: Edition::new(bases, layers), orphaned, findings }
    }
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
        let is_in_place = |part: &Part| known_rank.is_none_or(|rank| part.rank >= rank);
        let has_language = known.piece.catalog().uuid().is_none()
            || self.parts.iter().any(|part| part.language == known.piece.language());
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
    let is_group = |part: &&Part| part.format() == Some(Format::Stdl);
    let has_base = parts.iter().any(|part| part.language.is_base() && part.unit.is_some());
    // A message group names its language, so one of its languages serves as the base.
    let group_base = (parts.iter().filter(is_group).map(|part| part.language))
        .min_by_key(|language| (language.as_str() != "en_US", language.code() != "en", *language))
        .filter(|_| !has_base);
    let needs_base = |part: &Part| match part.format() {
        // An OpenVMS translation may be partial and in any order, so its own codes mean nothing.
        Some(format) => part.language.is_base() || format == Format::OpenVms,
        // Translations that are served with no base stay so until one compiles.
        None => part.language.is_base() && known.is_empty(),
    };
    if group_base.is_some() || parts.iter().any(needs_base) || known.contains_key(&Language::BASE) {
        let language = group_base.unwrap_or_default();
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
