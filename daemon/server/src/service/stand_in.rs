//! The language that serves as the base of a catalog which has none.

use std::cmp::Reverse;

use msgd_format::Language;
use msgd_format::catalog::Format;

use super::candidate::Part;
use super::edition::{Base, Bases, Edition, Piece};

/// `None` if the catalog has a base, or nothing to stand in for one.
pub(super) fn language(parts: &[Part], known: &Bases) -> Option<Language> {
    let mut bases = parts.iter().filter(|part| part.language.is_base());
    if bases.clone().any(|part| part.unit.is_some()) {
        return None;
    }
    // A message group names its language, so one of its languages must serve.
    let groups = parts.iter().filter(|part| part.format() == Some(Format::Stdl));
    let group = (groups.map(|part| part.language))
        .min_by_key(|language| (language.as_str() != "en_US", language.code() != "en", *language));
    // A base that has never compiled is waited for, unless English has stood in since before it came.
    let is_awaited = bases.next().is_some() && standing_in(known).is_none();
    group.or_else(|| english(parts, known).filter(|_| !is_awaited).map(|it| it.language))
}

/// The piece that was last let through in place of a base.
fn standing_in(known: &Bases) -> Option<&Piece> {
    known.get(&Language::BASE).map(|base| &base.piece).filter(|it| !it.language().is_base())
}

fn count(part: &Part) -> usize {
    part.unit.as_ref().map_or(0, |unit| unit.block.catalog().count())
}

/// It must be the package's, and not much smaller than another language. A few British spellings, or a
/// site's one line, would give the other languages wrong numbers.
fn english<'a>(parts: &'a [Part], known: &Bases) -> Option<&'a Part> {
    let translations =
        || parts.iter().filter(|part| !part.language.is_base() && part.unit.is_some());
    let (lowest, most) =
        (translations().map(|it| it.rank).max()?, translations().map(count).max()?);
    let is_fit = |part: &&Part| {
        // What it lacks of messages that go by name is lost in every language.
        let mut entries = part.unit.iter().flat_map(|unit| unit.block.catalog().entries());
        let is_enough =
            2 * count(part) >= most + usize::from(entries.any(|it| !it.symbol().is_empty()));
        part.rank == lowest && is_enough
            || standing_in(known).is_some_and(|it| it.path == part.location.path)
    };
    let english = translations().filter(|part| part.language.is_english()).filter(is_fit);
    english.min_by_key(|part| {
        let name = part.language.as_str();
        (!["en", "en_US"].contains(&name), Reverse(count(part)), name.contains('@'), part.language)
    })
}

/// What to compare with when English first stands in for translations that stood alone. They are
/// checked against it as at a fresh start, and not held for that, if it was served beside them or they
/// are `fresh` from the same deployment.
pub(super) fn refounded(served: &Edition, parts: &[Part], is_fresh: bool) -> Option<Edition> {
    let has_stood_alone = !served.bases.is_empty() && !served.bases.contains_key(&Language::BASE);
    let english = has_stood_alone.then(|| language(parts, &served.bases))??;
    let Some(base) = served.bases.get(&english).filter(|base| !base.is_withdrawn) else {
        return is_fresh.then(Edition::default);
    };
    let layers = served.pieces().filter(|it| it.path != base.piece.path).cloned().collect();
    Some(Edition::new([(Language::BASE, base.clone())].into(), layers))
}

/// A site's file outside the language directories overrides the English that stands in, if that was
/// served first or has more messages. This gives such files that language.
pub(super) fn adopt_overrides(parts: &mut [Part], known: &Bases) {
    let Some(english) = english(parts, known) else { return };
    let is_override = |part: &Part| {
        let says = part.unit.as_ref().map(|unit| unit.block.catalog().written_in());
        let is_known = |base: &Base| !base.is_withdrawn && base.piece.path == part.location.path;
        part.rank < english.rank
            && part.format() == english.format()
            && says.is_some_and(|it| it.is_base() || it.is_english())
            && (standing_in(known).is_some() || count(part) < count(english))
            && !known.values().any(is_known)
    };
    if parts.iter().filter(|part| part.language.is_base()).all(is_override) {
        let language = english.language;
        for part in parts.iter_mut().filter(|part| part.language.is_base()) {
            let name = part.unit.as_ref().and_then(|unit| unit.block.catalog().name().parse().ok());
            part.unit =
                part.unit.take().zip(name).map(|(unit, name)| unit.renamed(&name, language));
            part.language = language;
        }
    }
}
