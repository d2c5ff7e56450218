//! Files that have one name and one language, in one catalog directory. Only one can be served.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::PathBuf;

use msgd_compiler::Diagnostic;
use msgd_format::catalog::Entry;

use super::Finding;
use super::candidate::Part;
use crate::status::State;

/// Puts the lowest priority first. Where one directory tree has the name twice in one language, the
/// file that is `in_use` stays, and the other is reported unless it is the same translation
/// in another encoding.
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
        if is_twin && !is_recoded(loser, winner) {
            let (file, language) = (winner.file(), loser.language);
            let (cause, remedy) = match language.is_base() {
                true => (
                    format!("the file is not served, because {file} has the same name"),
                    "rename or remove one of them; a translation goes in a directory named for its \
                     language, such as `de`, `pt_BR` or `zh-Hant`",
                ),
                false => (
                    format!("the file is not served, because {file} has the same name and is in {language} too"),
                    "make their texts the same, or remove one of them",
                ),
            };
            let diagnostic = Diagnostic::warning(loser.file(), cause, remedy);
            findings.push(Finding::new(State::Clashing, diagnostic));
        }
        is_twin
    });
    findings
}

/// Whether the two are one translation in two encodings.
fn is_recoded(a: &Part, b: &Part) -> bool {
    // Windows and Unix take a few Japanese signs for different characters.
    let fold = |c| {
        "～－∥―￠￡￢".chars().zip("〜−‖—¢£¬".chars()).find(|it| it.0 == c).map_or(c, |it| it.1)
    };
    let is_same = |(a, b): (Entry<'_>, Entry<'_>)| {
        (a.id(), a.symbol()) == (b.id(), b.symbol())
            && a.text().chars().map(fold).eq(b.text().chars().map(fold))
    };
    let [ours, theirs] =
        [a, b].map(|it| (it.digest, it.language_directory().and_then(|it| it.0.encoding)));
    let catalogs =
        a.unit.as_ref().zip(b.unit.as_ref()).map(|(a, b)| (a.block.catalog(), b.block.catalog()));
    ours != theirs
        && !a.language.is_base()
        && catalogs.is_some_and(|(a, b)| {
            a.count() == b.count() && a.entries().zip(b.entries()).all(is_same)
        })
}
