//! Two versions of one override or translation.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use msgd_compiler::Diagnostic;
use msgd_compiler::hazard::{Harm, Hazard};
use msgd_compiler::layers::{Placed, fit, place};
use msgd_format::Id;
use msgd_format::catalog::{Catalog, Entry, Format};

use super::edition::Piece;

/// What tells a message from the others: its symbol, or else only its text.
pub(super) fn mark(entry: Entry<'_>) -> &[u8] {
    if entry.symbol_bytes().is_empty() { entry.text_bytes() } else { entry.symbol_bytes() }
}

/// A layer's messages by the numbers that they take in a base.
pub(super) struct Laid<'a> {
    messages: BTreeMap<Id, Placed<'a>>,
    /// Whether the layer is of the base's format, without which all of it is left out.
    is_of_format: bool,
    format: Option<Format>,
}

impl<'a> Laid<'a> {
    /// No layer has no messages.
    pub fn new(layer: Option<&'a Piece>, base: Option<Catalog<'a>>) -> Self {
        let Some((layer, base)) = layer.zip(base) else {
            return Self { messages: BTreeMap::new(), is_of_format: true, format: None };
        };
        // Of the symbols that the base lacks, only a message group's have numbers of their own.
        let is_own = |placed: &Placed<'_>, id| {
            placed.entry.symbol_bytes().is_empty()
                || base.format() == Some(Format::Stdl) && base.get(id).is_none()
        };
        let messages = place(&layer.unit, base).filter_map(|placed| {
            let own = placed.id.filter(|&id| is_own(&placed, id));
            Some((placed.counterpart.map(Entry::id).or(own)?, placed))
        });
        Self {
            messages: messages.collect(),
            is_of_format: layer.catalog().format() == base.format(),
            format: base.format(),
        }
    }

    /// The mark of the message at `id`, unless a symbol ties that message to the base's.
    fn mark_at(&self, id: Id) -> Option<&'a [u8]> {
        let Placed { entry, counterpart, .. } = *self.messages.get(&id)?;
        let is_named = |entry: Entry<'_>| !entry.symbol_bytes().is_empty();
        (!(is_named(entry) && counterpart.is_some_and(is_named))).then(|| mark(entry))
    }

    /// Whether its number alone says which message the text at `id` is for.
    pub fn goes_by_number(&self, id: Id) -> bool {
        self.mark_at(id).is_some()
    }

    /// The numbers that may stand for another message than they do in `old`.
    pub fn numbers_changed_since(&self, old: &Self) -> BTreeSet<Id> {
        let ids = self.ids().chain(old.ids());
        ids.filter(|&id| self.mark_at(id) != old.mark_at(id)).collect()
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.messages.keys().copied()
    }

    pub fn has(&self, id: Id) -> bool {
        self.messages.contains_key(&id)
    }

    pub fn has_all_of(&self, old: &Self) -> bool {
        old.ids().all(|id| self.has(id))
    }

    /// Whether it has a message at `id` that stands for one of the base's, and agrees with that.
    pub fn fits(&self, id: Id) -> bool {
        self.messages.get(&id).is_some_and(|it| it.counterpart.is_some())
            && self.disagreement(id).is_none()
    }

    /// Why the message at `id` is left out, and the remedy, if it disagrees with the base's.
    fn disagreement(&self, id: Id) -> Option<(String, &'static str)> {
        let Placed { entry, counterpart, .. } = *self.messages.get(&id)?;
        let (base, format) = (counterpart?, self.format);
        if !self.is_of_format {
            return Some(("it is not in its base's format".to_owned(), "give both one format"));
        }
        fit(entry, base, format).err()
    }

    /// The messages of `old` that would move to another number, or be left out. One that the layer
    /// only drops is no hazard, since the base has it.
    pub fn hazards_since(&self, old: &Self, file: &str) -> impl Iterator<Item = Diagnostic> {
        let changed = self.numbers_changed_since(old);
        let arrivals: HashMap<&[u8], Id> =
            changed.iter().filter_map(|&id| Some((self.mark_at(id)?, id))).collect();
        old.messages.iter().filter_map(move |(&from, was)| {
            let left = old.mark_at(from).filter(|it| !it.is_empty() && changed.contains(&from));
            if let Some(&to) = left.and_then(|mark| arrivals.get(mark)) {
                let (harm, line) = (Harm::Renumbered { from, to }, self.messages[&to].line);
                return Some(Hazard::new(was.entry.label(), harm, line).diagnostic(file));
            }
            let (why, remedy) = self.disagreement(from).filter(|_| old.fits(from))?;
            let cause = format!("{} would be left out: {why}", was.entry.label());
            Some(Diagnostic::error(file, cause, remedy).on_line(self.messages[&from].line))
        })
    }
}
