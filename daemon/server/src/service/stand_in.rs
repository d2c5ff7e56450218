//! The language that serves as the base of a catalog which has none.

use msgd_format::Language;
use msgd_format::catalog::Format;

use super::candidate::Part;
use super::edition::{Base, Bases};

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
    let has_stood_in = known.get(&Language::BASE).is_some_and(|it| !it.piece.language().is_base());
    group.or_else(|| {
        english(parts).filter(|_| has_stood_in || bases.next().is_none()).map(|it| it.language)
    })
}

/// The package's English comes before a site's, which may be partial.
fn english(parts: &[Part]) -> Option<&Part> {
    let is_english =
        |part: &&Part| part.language.code() == "en" && part.language.script() == "Latn";
    let compiled = parts.iter().filter(is_english).filter(|part| part.unit.is_some());
    compiled.min_by_key(|part| (usize::MAX - part.rank, part.language.place_as_base()))
}

/// A site's file outside the language directories overrides the English that stands in, if it has
/// fewer messages than that. This gives such files that language.
pub(super) fn adopt_overrides(parts: &mut [Part], known: &Bases) {
    let Some((english, whole)) =
        english(parts).and_then(|it| Some((it, it.unit.as_ref()?.block.catalog())))
    else {
        return;
    };
    let is_override = |part: &Part| {
        let is_partial = part.unit.as_ref().map(|unit| unit.block.catalog()).is_some_and(|own| {
            own.format() == whole.format()
                && own.count() < whole.count()
                && ["C", "en"].contains(&own.written_in().code())
        });
        let is_known = |base: &Base| !base.is_withdrawn && base.piece.path == part.location.path;
        part.rank < english.rank && is_partial && !known.values().any(is_known)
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
