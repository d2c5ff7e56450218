//! A candidate beside what is served: why it must be held, and what of it can go out all the same.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::ptr;

use msgd_compiler::Diagnostic;
use msgd_compiler::hazard::{self, Harm, Hazard};
use msgd_compiler::layers::Misfit;
use msgd_format::catalog::Catalog;
use msgd_format::{Id, Language};

use super::additions::Additions;
use super::candidate::rank;
use super::edition::{Edition, Piece};
use super::layer::{Laid, mark};
use super::stagger::Stagger;

/// The most hazards of one file that are kept to be shown.
pub(super) const MAX_HAZARDS: usize = 100;

/// One file of the candidate.
struct Change<'a> {
    /// The version of it that is served.
    old: Option<&'a Piece>,
    new: &'a Piece,
    hazards: Vec<Diagnostic>,
}

impl Change<'_> {
    fn is_unchanged(&self) -> bool {
        self.old.is_some_and(|old| old.unit.block == self.new.unit.block)
    }
}

pub(super) struct Comparison<'a> {
    served: &'a Edition,
    candidate: &'a Edition,
    roots: &'a [PathBuf],
    stagger: &'a Stagger,
    bases: Vec<(Language, Change<'a>)>,
    layers: Vec<Change<'a>>,
    /// The numbers that a base would take its messages away from.
    vacated: Vec<Id>,
}

impl<'a> Comparison<'a> {
    pub fn new(
        served: &'a Edition,
        candidate: &'a Edition,
        roots: &'a [PathBuf],
        stagger: &'a Stagger,
    ) -> Self {
        let (bases, layers, vacated) = Default::default();
        let mut this = Self { served, candidate, roots, stagger, bases, layers, vacated };
        for (key, base) in candidate.bases.iter().filter(|(_, base)| !base.is_withdrawn) {
            let change = this.compare_base(served.bases.get(key).map(|it| &it.piece), &base.piece);
            this.bases.push((*key, change));
        }
        this.layers = candidate.layers.iter().map(|layer| this.compare_layer(layer)).collect();
        this
    }

    fn compare_base(&mut self, old: Option<&'a Piece>, new: &'a Piece) -> Change<'a> {
        let mut change = Change { old, new, hazards: Vec::new() };
        let Some(old) = old.filter(|_| !change.is_unchanged()) else { return change };
        let hazards = hazard::between(old.catalog(), &new.unit);
        self.vacated.extend(hazards.iter().filter_map(|hazard| match hazard.harm {
            Harm::Renumbered { from, .. } => Some(from),
            _ => None,
        }));
        let [old_rank, new_rank] = [old, new].map(|piece| rank(self.roots, &piece.root));
        if !hazards.is_empty() && old_rank.is_some() && old_rank < new_rank {
            let cause =
                format!("this would be the base of {}, which was served on its own", old.file());
            let remedy = "if that file is an override that came first, accept this change";
            change.hazards.push(Diagnostic::error(new.file(), cause, remedy));
        }
        let shown = hazards.iter().take(MAX_HAZARDS);
        change.hazards.extend(shown.map(|hazard| Hazard::diagnostic(hazard, new.file())));
        if hazards.len() > MAX_HAZARDS {
            let cause = format!("{} more messages would be affected", hazards.len() - MAX_HAZARDS);
            let remedy = "mend the first, since the others often follow from it";
            change.hazards.push(Diagnostic::error(new.file(), cause, remedy));
        }
        change
    }

    fn compare_layer(&self, new: &'a Piece) -> Change<'a> {
        let mut change = Change { old: self.served_version_of(new), new, hazards: Vec::new() };
        // An unchanged layer comes to harm only if a new base leaves its messages out.
        let mut notes = self.candidate.notes.iter().filter(|it| it.misfit == Misfit::Disagrees);
        let is_at_risk = !change.is_unchanged() || notes.any(|it| it.language == new.language());
        let is_catching_up = !change.is_unchanged()
            && change.old.is_some_and(|old| self.stagger.behind.contains(&old.checksum()));
        if change.old.is_some() && is_at_risk && !is_catching_up {
            let (old, laid) = self.lay(&change);
            change.hazards.extend(laid.hazards_since(&old, new.file()).take(MAX_HAZARDS));
        }
        if change.hazards.is_empty() {
            change.hazards.extend(self.stagger.hazard(new));
        }
        change
    }

    /// The served file of the same language and catalog directory. Files whose directories have been
    /// replaced by others are paired in the order of their priority.
    fn served_version_of(&self, new: &Piece) -> Option<&'a Piece> {
        let in_language = |edition: &'a Edition| {
            edition.pieces().filter(|it| it.language() == new.language()).collect::<Vec<_>>()
        };
        let (served, candidate) = (in_language(self.served), in_language(self.candidate));
        let is_unpaired =
            |piece: &Piece, others: &[&Piece]| others.iter().all(|it| it.root != piece.root);
        served.iter().copied().rfind(|old| old.root == new.root).or_else(|| {
            let mut unpaired = candidate.iter().filter(|it| is_unpaired(it, &served));
            let at = unpaired.position(|it| ptr::eq(*it, new))?;
            served.iter().copied().filter(|it| is_unpaired(it, &candidate)).nth(at)
        })
    }

    /// Both versions of a layer, each over the base that it would be served with.
    fn lay(&self, layer: &Change<'a>) -> (Laid<'a>, Laid<'a>) {
        let edition = if self.holds_a_base() { self.served } else { self.candidate };
        (
            Laid::new(layer.old, self.served.beneath(layer.new)),
            Laid::new(Some(layer.new), edition.beneath(layer.new)),
        )
    }

    pub fn holds_a_base(&self) -> bool {
        self.bases.iter().any(|(_, base)| !base.hazards.is_empty())
    }

    fn changes(&self) -> impl Iterator<Item = &Change<'a>> {
        self.bases.iter().map(|(_, base)| base).chain(&self.layers)
    }

    /// The served layers whose files have gone.
    fn lost_layers(&self) -> impl Iterator<Item = &'a Piece> {
        let is_kept =
            |old: &Piece| self.changes().any(|it| it.old.is_some_and(|it| ptr::eq(it, old)));
        self.served.layers.iter().filter(move |old| !is_kept(old))
    }

    /// How the candidate would mislead a running program. A layer that follows its base's change is
    /// no further reason.
    pub fn hazards(&self) -> Vec<Diagnostic> {
        let causes = if self.holds_a_base() { self.bases.len() } else { usize::MAX };
        let hazards: Vec<_> =
            self.changes().take(causes).flat_map(|it| it.hazards.clone()).collect();
        if !hazards.is_empty() {
            return hazards;
        }
        let has_lost_a_file = self.lost_layers().next().is_some();
        Additions { old: self.served, new: self.candidate, has_lost_a_file }.hazards()
    }

    /// What to serve while the candidate is held: what is served now, and the files that are safe.
    pub fn safe_edition(&self) -> Edition {
        let is_first_base = self.bases.iter().any(|(key, it)| key.is_base() && it.old.is_none());
        let disputed = self.disputed_numbers();
        // Files that are each safe may not be so together, as when a base and an override add one number.
        let tries = [true, false].into_iter().filter(|_| !is_first_base);
        let mut editions = tries.map(|takes_bases| self.with_safe_files(&disputed, takes_bases));
        let safe = editions.find(|it| {
            Comparison::new(self.served, it, self.roots, self.stagger).hazards().is_empty()
        });
        safe.unwrap_or_else(|| Edition::new(self.served.bases.clone(), self.served.layers.clone()))
    }

    /// The numbers whose meaning the held files would change. New text at one of them, in any file
    /// that goes by number, may be meant for the other message.
    fn disputed_numbers(&self) -> BTreeSet<Id> {
        let is_held = |change: &&Change<'_>| !change.hazards.is_empty();
        let bases = self.bases.iter().map(|(_, base)| base).filter(is_held);
        let layers = self.layers.iter().filter(is_held).map(|layer| self.lay(layer));
        (bases.flat_map(numbers_changed_in_base))
            .chain(layers.flat_map(|(old, new)| new.numbers_changed_since(&old)))
            .collect()
    }

    fn with_safe_files(&self, disputed: &BTreeSet<Id>, takes_bases: bool) -> Edition {
        let mut bases = self.candidate.bases.clone();
        for (key, base) in self.bases.iter().filter(|(_, base)| !base.is_unchanged()) {
            let is_safe = takes_bases
                && base.hazards.is_empty()
                && numbers_changed_in_base(base).is_disjoint(disputed);
            if !is_safe {
                bases.remove(key);
                bases.extend(self.served.bases.get(key).map(|old| (*key, old.clone())));
            }
        }
        let is_safe = |layer: &Change<'a>| {
            let (old, new) = self.lay(layer);
            layer.hazards.is_empty()
                && new.has_all_of(&old)
                && new.numbers_changed_since(&old).is_disjoint(disputed)
        };
        let kept = self.layers.iter().filter_map(|layer| {
            let piece =
                if layer.is_unchanged() || is_safe(layer) { layer.new } else { layer.old? };
            Some((layer.new, piece))
        });
        let mut layers: Vec<_> = kept.chain(self.lost_layers().map(|it| (it, it))).collect();
        layers.sort_by_key(|(file, _)| Reverse(rank(self.roots, &file.root).unwrap_or(usize::MAX)));
        Edition::new(bases, layers.into_iter().map(|(_, piece)| piece.clone()).collect())
    }

    /// The layers that publishing the candidate would put out of step with their base, each with a
    /// number that shows it.
    pub fn left_behind(&self) -> impl Iterator<Item = (&'a Piece, Id)> {
        let unchanged =
            self.layers.iter().filter(|it| !self.vacated.is_empty() && it.is_unchanged());
        unchanged.filter_map(|layer| {
            let (old, _) = self.lay(layer);
            Some((layer.new, *self.vacated.iter().find(|&&id| old.goes_by_number(id))?))
        })
    }

    /// The files that are not in `next` as they are on the disk, through no hazard that is shown.
    pub fn waiting(&self, next: &Edition, shown: &[Diagnostic]) -> Vec<Diagnostic> {
        let is_in_next = |piece: &Piece| next.pieces().any(|it| it.unit.block == piece.unit.block);
        let is_shown = |piece: &Piece| shown.iter().any(|it| it.file == piece.file());
        let changed = self.changes().map(|it| it.new).filter(|it| !is_in_next(it) && !is_shown(it));
        let changed = changed.map(|it| (it, "the file waits with the held change"));
        let lost = self.lost_layers().filter(|it| is_in_next(it));
        let lost = lost.map(|it| match self.candidate.pieces().any(|new| new.path == it.path) {
            true => {
                (it, "a language has gone from the file, but is served while the change is held")
            }
            false => (it, "the file has gone, but is served while the change is held"),
        });
        let remedy = "they take effect together";
        changed
            .chain(lost)
            .map(|(it, cause)| Diagnostic::warning(it.file(), cause, remedy))
            .collect()
    }
}

/// The numbers that may stand for another message in the new version of a base.
fn numbers_changed_in_base(base: &Change<'_>) -> BTreeSet<Id> {
    let (old, new) = (base.old.map(Piece::catalog), base.new.catalog());
    let ids = old.into_iter().chain([new]).flat_map(Catalog::entries).map(|entry| entry.id());
    ids.filter(|&id| old.and_then(|old| old.get(id)).map(mark) != new.get(id).map(mark)).collect()
}
