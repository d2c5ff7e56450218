//! The overrides and translations that are out of step with their base, because the files of one
//! deployment land one after another.
//!
//! A layer that lands first cannot always be told from one that is reworded, so it goes out. If its
//! base is then held, and the layer proves to be written for that base, it is taken back.

use std::collections::BTreeSet;

use msgd_compiler::Diagnostic;
use msgd_format::catalog::Catalog;

use super::edition::{Edition, Piece};
use super::layer::{Laid, mark};

/// The longest pause within one deployment, in seconds.
pub(super) const MAX_PAUSE: u64 = 600;

/// A layer whose last change a base may yet explain: it dropped a message, or has one that misfits.
#[derive(Clone)]
pub(super) struct Ahead {
    pub layer: Piece,
    /// What it replaced.
    pub was: Option<Piece>,
}

/// Layers are known by their checksums, so a file leaves the sets when it changes.
#[derive(Clone, Default)]
pub(super) struct Stagger {
    pub ahead: Vec<Ahead>,
    /// Written for a base that has not been published. They are held, also if that base goes away.
    pub early: BTreeSet<u64>,
    /// Served by the numbers of an earlier base. Their next versions may move texts.
    pub behind: BTreeSet<u64>,
}

impl Stagger {
    /// `served` without the changes that came ahead of `candidate`'s base, which is held.
    pub fn take_back(&self, served: &Edition, candidate: &Edition) -> Option<Edition> {
        let is_premature = |Ahead { layer, was }: &&Ahead| {
            Turn::new(was.as_ref(), layer, served, candidate)
                .is_some_and(|it| it.is_for_held_base() || it.drops_what_the_base_does())
        };
        let premature: Vec<_> = self.ahead.iter().filter(is_premature).collect();
        let layers = served.layers.iter().filter_map(|layer| {
            let ahead = premature.iter().find(|it| it.layer.is_in_place_of(layer));
            ahead.map_or(Some(layer.clone()), |it| it.was.clone())
        });
        (!premature.is_empty()).then(|| Edition::new(served.bases.clone(), layers.collect()))
    }

    /// Notes which of `candidate`'s layers are written for its base, which is held.
    pub fn note_early(&mut self, served: &Edition, candidate: &Edition) {
        let is_early = |layer: &&Piece| {
            Turn::new(served.in_place_of(layer), layer, served, candidate).is_some_and(|it| {
                it.is_for_held_base() || it.was.is_none() && it.changes_a_disputed_text()
            })
        };
        self.early.extend(candidate.layers.iter().filter(is_early).map(Piece::checksum));
    }

    /// Moves on from `served` to `next`, and forgets the layers that are no longer `on_disk`.
    pub fn advance(&mut self, served: &Edition, next: &Edition, on_disk: &BTreeSet<u64>) {
        let in_service: BTreeSet<u64> = next.layers.iter().map(Piece::checksum).collect();
        self.early.retain(|it| on_disk.contains(it) && !in_service.contains(it));
        self.behind.retain(|it| in_service.contains(it));
        let last = std::mem::take(&mut self.ahead);
        let ahead = next.layers.iter().filter_map(|layer| {
            let base = next.footing(layer)?;
            served.footing(layer).filter(|old| old.checksum() == base.checksum())?;
            let was = served.in_place_of(layer);
            if was.is_some_and(|was| was.checksum() == layer.checksum()) {
                return last.iter().find(|it| it.layer.is_in_place_of(layer)).cloned();
            }
            let (old, new) = (Laid::new(was, Some(base)), Laid::new(Some(layer), Some(base)));
            let misfits = || new.numbers_changed_since(&old).into_iter().any(|id| !new.fits(id));
            let ahead = || Ahead { layer: layer.clone(), was: was.cloned() };
            let is_taken_back = !on_disk.contains(&layer.checksum());
            (!is_taken_back && (!new.has_all_of(&old) || misfits())).then(ahead)
        });
        self.ahead = ahead.collect();
    }

    /// Why `layer` cannot go out, if it is early.
    pub fn hazard(&self, layer: &Piece) -> Option<Diagnostic> {
        let cause =
            "the file seems to be written for a change of its base that has not been published";
        let remedy = "make it agree with the base that is served";
        let is_early = self.early.contains(&layer.checksum());
        is_early.then(|| Diagnostic::error(layer.file(), cause, remedy))
    }

    /// One for each of `served`'s layers that is behind.
    pub fn warnings(&self, served: &Edition) -> impl Iterator<Item = Diagnostic> {
        served.layers.iter().filter(|it| self.behind.contains(&it.checksum())).map(|layer| {
            let cause = "the file goes by number and has not changed since its base was renumbered, \
                         so its texts may stand for other messages";
            Diagnostic::warning(layer.file(), cause, "give it the new numbers")
        })
    }
}

/// One change of a layer, beside its served base and the held one.
struct Turn<'a> {
    was: Option<&'a Piece>,
    served: Catalog<'a>,
    held: Catalog<'a>,
    /// Its two versions over the served base, and the new one over the held base.
    old: Laid<'a>,
    new: Laid<'a>,
    later: Laid<'a>,
}

impl<'a> Turn<'a> {
    fn new(
        was: Option<&'a Piece>,
        layer: &'a Piece,
        served: &'a Edition,
        candidate: &'a Edition,
    ) -> Option<Self> {
        if was.is_some_and(|was| was.checksum() == layer.checksum()) {
            return None;
        }
        let (served, held) = (served.footing(layer)?, candidate.footing(layer)?);
        let lay = |layer, base| Laid::new(layer, Some(base));
        let (old, new, later) =
            (lay(was, served), lay(Some(layer), served), lay(Some(layer), held));
        Some(Self { was, served, held, old, new, later })
    }

    /// Whether it has a new text that only the held base has a place for, and one that may mislead.
    fn is_for_held_base(&self) -> bool {
        let Self { old, new, later, .. } = self;
        let mut changed = new.numbers_changed_since(old).into_iter();
        changed.any(|id| !new.fits(id) && later.fits(id) && later.goes_by_number(id))
            && self.changes_a_disputed_text()
    }

    /// Whether it has a new text at a number that the held base gives to another message.
    fn changes_a_disputed_text(&self) -> bool {
        self.new.numbers_changed_since(&self.old).into_iter().any(|id| {
            let [served, held] = [self.served, self.held].map(|base| base.get(id).map(mark));
            self.new.goes_by_number(id) && served.is_some() && served != held
        })
    }

    fn drops_what_the_base_does(&self) -> bool {
        let kept: BTreeSet<&[u8]> = self.held.entries().map(mark).collect();
        let mut dropped = self.old.ids().filter(|&id| !self.new.has(id));
        dropped.any(|id| {
            let is_gone = |entry| self.held.get(id).is_none() || !kept.contains(mark(entry));
            self.served.get(id).is_some_and(is_gone)
        })
    }
}
