//! Whether to publish or to hold one catalog's change. It is a function of its inputs alone, so a
//! large catalog's can run on another thread.

use std::path::PathBuf;
use std::sync::Arc;

use msgd_compiler::Diagnostic;
use msgd_format::{Name, checksum};

use super::candidate::{Candidate, Part, choose};
use super::comparison::Comparison;
use super::edition::Edition;
use super::stagger::Stagger;
use super::{Finding, Policy};
use crate::status::State;

/// The most that comparing and layering take for a message, apart from its text.
const MEMORY_PER_MESSAGE: usize = 300;

/// A catalog whose sources have changed, with all that decides what it serves.
pub(crate) struct Question {
    pub(super) name: Name,
    pub(super) parts: Vec<Part>,
    pub(super) last: Standing,
    pub(super) roots: Vec<PathBuf>,
    pub(super) policy: Policy,
    /// The digest of a held change that an operator has accepted.
    pub(super) accepted: Option<u64>,
}

/// What a catalog serves, and why that is not simply what its files say.
#[derive(Clone, Default)]
pub(super) struct Standing {
    pub edition: Arc<Edition>,
    pub stagger: Stagger,
    /// The keys of the sources in use, lowest priority first. The others have lost to one of the
    /// same name.
    pub chosen: Vec<PathBuf>,
    /// The digest of the files, if they are held.
    pub held: Option<u64>,
    /// Whether what is held is an override or a translation whose base has gone. It becomes the
    /// base only if it is accepted by name.
    pub is_orphaned: bool,
    /// Whether the files have yet to be considered, for want of memory.
    pub is_put_off: bool,
    pub findings: Vec<Finding>,
}

/// The answer to a [`Question`].
pub(crate) struct Decision {
    pub(super) name: Name,
    pub(super) standing: Standing,
}

impl Question {
    /// Works out the candidate, compares it with what is served, and publishes or holds it.
    pub fn decide(self) -> Decision {
        let Self { name, mut parts, last, roots, policy, accepted } = self;
        let served = &*last.edition;
        let mut findings = choose(&mut parts, &last.chosen);
        let digest = digest(&parts);
        let is_accepted = accepted == Some(digest);

        let mut candidate = Candidate::of(&parts, &served.bases, &roots);
        if is_accepted && !candidate.orphaned.is_empty() {
            let mut bases = served.bases.clone();
            bases.retain(|key, _| !candidate.orphaned.contains(key));
            candidate = Candidate::of(&parts, &bases, &roots);
        }
        let is_orphaned = !candidate.orphaned.is_empty();
        findings.extend(candidate.findings);

        let mut stagger = last.stagger;
        let hold = match policy {
            Policy::Publish => None,
            Policy::Hold if is_accepted => {
                let comparison = Comparison::new(served, &candidate.edition, &roots, &stagger);
                let behind: Vec<_> = comparison.left_behind().map(|it| it.0.checksum()).collect();
                stagger.behind.extend(behind);
                None
            }
            Policy::Hold => hold(served, &candidate.edition, &roots, &mut stagger),
        };
        let held = (hold.is_some() || is_orphaned).then_some(digest);
        let (edition, reasons) = hold.unwrap_or((candidate.edition, Vec::new()));
        stagger.advance(served, &edition, &checksums(&parts).collect());

        findings.extend(reasons.into_iter().map(Finding::held));
        let warnings = edition.notes.iter().filter_map(|note| note.warning.clone());
        findings.extend(warnings.map(|diagnostic| Finding { state: State::Served, diagnostic }));
        let chosen = parts.into_iter().map(|part| part.location.key).collect();
        let edition = Arc::new(edition);
        let standing =
            Standing { edition, stagger, chosen, held, is_orphaned, is_put_off: false, findings };
        Decision { name, standing }
    }

    /// Leaves the catalog as it is, for the reason that `why` gives about its largest file.
    pub fn put_off(self, why: impl FnOnce(&str) -> Diagnostic) -> Decision {
        let largest = self.parts.iter().max_by_key(|part| size_of_part(part));
        let diagnostic = why(largest.map_or(&self.name, Part::file));
        let findings = vec![Finding { state: State::Broken, diagnostic }];
        let standing = Standing { held: None, is_put_off: true, findings, ..self.last };
        Decision { name: self.name, standing }
    }

    /// The compiled bytes that deciding goes through. A lone base that has no other version needs none.
    pub fn size(&self) -> usize {
        let known = || self.last.edition.bases.values().map(|base| &base.piece.unit.block);
        match &self.parts[..] {
            [] => 0,
            [Part { unit: Some(unit), .. }] if known().all(|block| *block == unit.block) => 0,
            parts => parts
                .iter()
                .map(size_of_part)
                .sum::<usize>()
                .max(known().map(|block| block.as_bytes().len()).sum()),
        }
    }

    /// About the most compiled bytes that the decision adds to what is published.
    pub fn growth(&self) -> usize {
        let is_served = |part: &Part| {
            let mut pieces = self.last.edition.pieces();
            pieces.any(|it| part.unit.as_ref().is_some_and(|unit| unit.block == it.unit.block))
        };
        if self.parts.iter().all(is_served) { 0 } else { self.size() }
    }

    /// The most memory that deciding takes.
    pub fn memory(&self) -> usize {
        let new = self.parts.iter().filter_map(|part| Some(part.unit.as_ref()?.block.catalog()));
        let old = self.last.edition.bases.values().map(|base| base.piece.catalog());
        let messages = new.chain(old).map(|catalog| catalog.count()).max().unwrap_or(0);
        2 * self.size() + MEMORY_PER_MESSAGE * messages
    }
}

/// If `candidate` must be held: what to serve meanwhile, and what to tell the operator.
fn hold(
    served: &Edition,
    candidate: &Edition,
    roots: &[PathBuf],
    stagger: &mut Stagger,
) -> Option<(Edition, Vec<Diagnostic>)> {
    let known = stagger.clone();
    let mut comparison = Comparison::new(served, candidate, roots, &known);
    let taken_back =
        comparison.holds_a_base().then(|| known.take_back(served, candidate)).flatten();
    if comparison.holds_a_base() {
        stagger.note_early(taken_back.as_ref().unwrap_or(served), candidate);
    }
    if let Some(served) = &taken_back {
        comparison = Comparison::new(served, candidate, roots, stagger);
    }
    let hazards = Some(comparison.hazards()).filter(|hazards| !hazards.is_empty())?;
    let edition = comparison.safe_edition();
    let waiting = comparison.waiting(&edition, &hazards);
    // The status shows only the first few, and these say that accepting would do further harm.
    let left_behind = comparison.left_behind().map(|(layer, id)| {
        let cause = format!(
            "the file goes by number and has not changed with its base, so its text for {id} would \
             stand for another message"
        );
        let remedy = "renumber it before you accept, unless it has the new numbers already";
        Diagnostic::warning(layer.file(), cause, remedy)
    });
    let unserved = candidate.pieces().next().filter(|_| edition.blocks.is_empty()).map(|base| {
        let cause =
            "nothing of this catalog is served, since it was withdrawn before this version came";
        Diagnostic::warning(base.file(), cause, "put the earlier version back")
    });
    Some((edition, unserved.into_iter().chain(left_behind).chain(hazards).chain(waiting).collect()))
}

fn size_of_part(part: &Part) -> usize {
    part.unit.as_ref().map_or(0, |unit| unit.block.as_bytes().len())
}

fn checksums(parts: &[Part]) -> impl Iterator<Item = u64> {
    parts.iter().filter_map(|part| Some(part.unit.as_ref()?.block.catalog().checksum()))
}

fn digest(parts: &[Part]) -> u64 {
    checksum(&checksums(parts).flat_map(u64::to_le_bytes).collect::<Vec<_>>())
}
