//! Messages that an override or a translation adds to its base, as X/Open and STDL ones may.
//! Programs rely on these as on the base's own, but comparing two bases does not show them.

use msgd_compiler::Diagnostic;
use msgd_compiler::hazard::{Harm, Hazard};
use msgd_format::Language;
use msgd_format::catalog::{Block, Entry};

use super::comparison::MAX_HAZARDS;
use super::edition::Edition;

/// One catalog before and after a change.
pub(super) struct Additions<'a> {
    pub old: &'a Edition,
    pub new: &'a Edition,
    /// Deleting a file withdraws what it added.
    pub has_lost_a_file: bool,
}

impl Additions<'_> {
    /// What the change would do to the added messages.
    pub fn hazards(&self) -> Vec<Diagnostic> {
        let Edition { bases, blocks, .. } = self.old;
        // A first base takes over from translations that stood alone, so all they had is compared.
        let is_first_base =
            !bases.contains_key(&Language::BASE) && self.new.block(Language::BASE).is_some();
        // A message group's base is served under its own language too.
        let blocks = blocks.iter().filter(|(language, it)| *language == it.catalog().language());
        let hazards = blocks.flat_map(|(language, block)| {
            let base = bases.get(language).or(bases.get(&Language::BASE));
            let base = base.filter(|_| !is_first_base).map(|base| &base.piece.unit.block);
            let entries = (base != Some(block)).then(|| block.catalog().entries());
            let base = base.map(Block::catalog);
            let added = (entries.into_iter().flatten())
                .filter(move |it| base.is_none_or(|base| base.get(it.id()).is_none()));
            let base = base.map_or(Language::BASE, |base| base.language());
            added.filter_map(move |entry| self.hazard(*language, base, entry))
        });
        hazards.take(MAX_HAZARDS).collect()
    }

    fn hazard(&self, language: Language, base: Language, entry: Entry<'_>) -> Option<Diagnostic> {
        let find = |language| Some((language, self.new.block(language)?.get(entry.id())?));
        let (language, harm) = match find(language).or_else(|| find(base)) {
            Some((language, now)) => (language, harm(entry, now)?),
            // No program can rely on a message that only one translation has.
            None if language != base || self.has_lost_a_file || self.new.block(base).is_none() => {
                return None;
            }
            None => (language, Harm::Removed),
        };
        let mut pieces = self.new.pieces().rev().filter(|piece| piece.language() == language);
        let with_line = pieces.clone().find_map(|piece| {
            self::harm(entry, piece.catalog().get(entry.id())?)?;
            Some((piece, piece.unit.messages().find(|(it, _)| it.id() == entry.id())?.1))
        });
        let (piece, line) = with_line.or_else(|| Some((pieces.next()?, 0)))?;
        Some(Hazard::new(entry.label(), harm, line).diagnostic(piece.file()))
    }
}

/// What it would do to have `now` at the number of `was`.
fn harm(was: Entry<'_>, now: Entry<'_>) -> Option<Harm> {
    let symbols = [was, now].map(Entry::symbol);
    if !symbols.contains(&"") && symbols[0] != symbols[1] {
        return Some(Harm::Replaced { by: now.label() });
    }
    // A text that has come to lie over a base has that base's signature.
    Harm::to_arguments(was, now).filter(|_| was.text_bytes() != now.text_bytes())
}
