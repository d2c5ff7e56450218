//! Messages that an override or a translation adds to its base, as X/Open and STDL ones may.
//! Programs rely on these as on the base's own, but comparing two bases does not show them.

use std::collections::BTreeMap;

use msgd_compiler::Diagnostic;
use msgd_compiler::hazard::{Harm, Hazard};
use msgd_format::Language;
use msgd_format::catalog::{Block, Entry};

use super::catalog::{Anchor, MAX_HAZARDS, Part};

type Blocks = [(Language, Block)];

/// One catalog before and after a change.
pub(super) struct Additions<'a> {
    pub old_anchors: &'a BTreeMap<Language, Anchor>,
    pub old: &'a Blocks,
    pub new: &'a Blocks,
    /// Lowest priority first.
    pub parts: &'a [Part<'a>],
    /// Deleting a file withdraws what it added.
    pub has_lost_a_file: bool,
}

impl Additions<'_> {
    /// What the change would do to the added messages.
    pub fn hazards(&self) -> Vec<Diagnostic> {
        // A first base takes over from translations that stood alone, so all they had is compared.
        let is_first_base = !self.old_anchors.contains_key(&Language::BASE)
            && self.new.iter().any(|(language, _)| language.is_base());
        // A message group's base is served under its own language too.
        let blocks = self.old.iter().filter(|(language, it)| *language == it.catalog().language());
        let hazards = blocks.flat_map(|(language, block)| {
            let anchor = self.old_anchors.get(language).or(self.old_anchors.get(&Language::BASE));
            let anchor = anchor.filter(|_| !is_first_base).map(|anchor| &anchor.block);
            let (served, base) = (block.catalog(), anchor.map(Block::catalog));
            let entries = (anchor != Some(block)).then(|| served.entries()).into_iter().flatten();
            let added =
                entries.filter(move |it| base.is_none_or(|base| base.get(it.id()).is_none()));
            let base = base.map_or(Language::BASE, |base| base.language());
            added.filter_map(move |entry| self.hazard(served.language(), base, entry))
        });
        hazards.take(MAX_HAZARDS).collect()
    }

    fn hazard(&self, language: Language, base: Language, entry: Entry<'_>) -> Option<Diagnostic> {
        let block = |wanted| self.new.iter().find(|(language, _)| *language == wanted);
        let find = |language| Some((language, block(language)?.1.catalog().get(entry.id())?));
        let (language, harm) = match find(language).or_else(|| find(base)) {
            Some((_, now)) if now.signature().fits(entry.signature()) => return None,
            Some((language, now)) => {
                let (from, to) = (entry.signature().to_string(), now.signature().to_string());
                (language, Harm::Arguments { from, to })
            }
            // No program can rely on a message that only one translation has.
            None if language != base || self.has_lost_a_file || block(base).is_none() => {
                return None;
            }
            None => (language, Harm::Removed),
        };
        let mut parts = self.parts.iter().rev().filter(|part| part.language == language);
        let with_line = parts.clone().find_map(|part| {
            let unit = part.unit?;
            let fits = |it: Entry<'_>| it.signature().fits(entry.signature());
            unit.block.catalog().get(entry.id()).filter(|it| !fits(*it))?;
            Some((part, unit.messages().find(|(it, _)| it.id() == entry.id())?.1))
        });
        let (part, line) = with_line.or_else(|| Some((parts.next()?, 0)))?;
        Some(Hazard::new(entry.label(), harm, line).diagnostic(part.file()))
    }
}
