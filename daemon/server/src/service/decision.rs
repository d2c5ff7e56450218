//! Whether to publish or to hold one catalog's change. It is a function of its inputs alone, so a
//! large catalog's can run on another thread.

use std::collections::BTreeMap;
use std::path::PathBuf;

use msgd_compiler::Diagnostic;
use msgd_format::{Language, Name, checksum};

use super::candidate::{Candidate, Part};
use super::comparison::Comparison;
use super::demotion::Demotion;
use super::domain::Domain;
use super::edition::Edition;
use super::shelf::Shelf;
use super::source::StoredUnit;
use super::stagger::Stagger;
use super::standing::Standing;
use super::{Finding, Policy, roles, stand_in, twins};
use crate::blob::Blob;
use crate::status::State;

/// The most that comparing and layering take for a message, apart from its text.
const MEMORY_PER_MESSAGE: usize = 300;

/// A catalog whose sources have changed, with all that decides what it serves.
pub(crate) struct Question {
    pub(super) name: Name,
    pub(super) parts: Vec<Part<StoredUnit>>,
    pub(super) last: Standing,
    pub(super) roots: Vec<PathBuf>,
    pub(super) policy: Policy,
    /// The digest of a held change that an operator has accepted.
    pub(super) accepted: Option<u64>,
    /// Whether what it serves has changed within the longest pause of a deployment.
    pub(super) is_fresh: bool,
}

/// The answer to a [`Question`].
pub(crate) struct Decision {
    pub(super) name: Name,
    pub(super) standing: Standing,
}

impl Question {
    /// Works out the candidate, compares it with what is served, and publishes or holds it.
    pub fn decide(self) -> Decision {
        let shelf = Shelf::of(self.blobs());
        let Self { name, parts, last, roots, policy, accepted, is_fresh } = self;
        let read = |Part { location, rank, language, digest, unit }: Part<StoredUnit>| Part {
            location,
            rank,
            language,
            digest,
            unit: unit.and_then(|unit| unit.on(&shelf)),
        };
        let mut parts: Vec<Part> = parts.into_iter().map(read).collect();
        let mut served = shelf.edition(&last.record);
        let domain = Domain::take(&mut parts, &mut served);
        let demoted = Demotion::of(&parts, &served, is_fresh);
        if demoted.as_ref().is_some_and(|it| it.is_fresh && it.is_plain) {
            served = Edition::default();
        }
        let served = stand_in::refounded(&served, &parts, is_fresh).unwrap_or(served);
        let (served, mut known) = (&served, served.bases.clone());
        known.retain(|_, _| demoted.is_none());
        stand_in::adopt_overrides(&mut parts, &known);
        let mut findings = twins::choose(&mut parts, &last.record.chosen);
        let digest = digest(&parts);
        let is_accepted = accepted == Some(digest);

        let mut candidate = Candidate::of(&parts, &known, &roots);
        if is_accepted && !candidate.orphaned.is_empty() {
            known.retain(|key, _| !candidate.orphaned.contains(key));
            candidate = Candidate::of(&parts, &known, &roots);
        }
        let is_orphaned = !candidate.orphaned.is_empty();
        findings.extend(candidate.findings);

        let mut stagger = shelf.stagger(&last.record.stagger);
        let hold = match policy {
            Policy::Publish => None,
            Policy::Hold if is_accepted => {
                let comparison = Comparison::new(served, &candidate.edition, &roots, &stagger);
                let behind: Vec<_> = comparison.left_behind().map(|it| it.0.checksum()).collect();
                stagger.behind.extend(behind);
                None
            }
            Policy::Hold => hold(served, &candidate.edition, &roots, &mut stagger, demoted),
        };
        let held = (hold.is_some() || is_orphaned).then_some(digest);
        let (mut edition, reasons) = hold.unwrap_or((candidate.edition, Vec::new()));
        stagger.advance(served, &edition, &checksums(&parts).collect());

        findings.extend(reasons.into_iter().map(Finding::held));
        let warnings = edition.notes.iter().filter_map(|note| note.warning.clone());
        findings.extend(
            warnings.map(|it| Finding { is_left_out: true, ..Finding::new(State::Served, it) }),
        );
        findings.extend(domain.findings());
        let roles = roles::notes(&parts, &edition).into_iter().chain(domain.roles()).collect();
        let chosen = parts.into_iter().map(|part| part.location.key).chain(domain.keys()).collect();
        domain.add_to(&mut edition);
        let standing = Standing {
            held,
            is_orphaned,
            findings,
            roles,
            ..Standing::of(edition, stagger, chosen)
        };
        Decision { name, standing }
    }

    /// Leaves the catalog as it is, for the reason that `why` gives about its largest file.
    pub fn put_off(self, why: impl FnOnce(&str) -> Diagnostic) -> Decision {
        let largest = self.parts.iter().max_by_key(|part| size_of_part(part));
        let diagnostic = why(largest.map_or(&self.name, Part::file));
        let findings = vec![Finding::new(State::Broken, diagnostic)];
        let standing = Standing { held: None, is_put_off: true, findings, ..self.last };
        Decision { name: self.name, standing }
    }

    /// All that deciding reads. Some come twice.
    fn blobs(&self) -> impl Iterator<Item = &Blob> {
        self.units().flat_map(|unit| [&unit.block, &unit.lines]).chain(&self.last.blobs)
    }

    fn units(&self) -> impl Iterator<Item = &StoredUnit> {
        self.parts.iter().filter_map(|part| part.unit.as_ref())
    }

    fn known_bases(&self) -> impl Iterator<Item = &Blob> {
        self.last.bases().filter_map(|base| self.last.blob(base.block))
    }

    /// The bytes that have to be read back into memory.
    fn stored(&self) -> usize {
        let stored = self.blobs().filter(|blob| !blob.is_in_memory());
        stored.map(|blob| (blob.id(), blob.len())).collect::<BTreeMap<_, _>>().values().sum()
    }

    /// The compiled bytes that are compared and layered. A lone base that has no other version needs none.
    fn compared(&self) -> usize {
        let is_known = |unit: &StoredUnit| self.known_bases().all(|it| it.id() == unit.block.id());
        match &self.parts[..] {
            [] => 0,
            [Part { unit: Some(unit), .. }] if is_known(unit) => 0,
            parts => (parts.iter().map(size_of_part).sum::<usize>())
                .max(self.known_bases().map(Blob::len).sum()),
        }
    }

    /// The compiled bytes that deciding goes through.
    pub fn size(&self) -> usize {
        self.compared().max(self.stored())
    }

    /// About the most compiled bytes that the decision adds to what is published.
    pub fn growth(&self) -> usize {
        let is_served = |part: &Part<StoredUnit>| {
            let mut pieces = self.last.pieces();
            pieces.any(|it| part.unit.as_ref().is_some_and(|unit| unit.block.id() == it.block))
        };
        if self.parts.iter().all(is_served) { 0 } else { self.compared() }
    }

    /// The most memory that deciding takes.
    pub fn memory(&self) -> usize {
        let blocks = self.units().map(|unit| &unit.block).chain(self.known_bases());
        let messages = blocks.map(Blob::messages).max().filter(|_| self.compared() > 0);
        self.stored() + 2 * self.compared() + MEMORY_PER_MESSAGE * messages.unwrap_or(0)
    }
}

/// If `candidate` must be held: what to serve meanwhile, and what to tell the operator.
fn hold(
    served: &Edition,
    candidate: &Edition,
    roots: &[PathBuf],
    stagger: &mut Stagger,
    demotion: Option<Demotion>,
) -> Option<(Edition, Vec<Diagnostic>)> {
    let has_base = |edition: &Edition| edition.block(Language::BASE).is_some();
    if let Some(Demotion { is_fresh, why, .. }) = demotion.filter(|_| has_base(served)) {
        let hazards = Comparison::new(served, candidate, roots, stagger).hazards();
        let unchanged = || Edition::new(served.bases.clone(), served.layers.clone());
        let is_harmful = !is_fresh || !hazards.is_empty() || !has_base(candidate);
        return is_harmful.then(|| (unchanged(), [why].into_iter().chain(hazards).collect()));
    }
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

fn size_of_part(part: &Part<StoredUnit>) -> usize {
    part.unit.as_ref().map_or(0, |unit| unit.block.len())
}

fn checksums(parts: &[Part]) -> impl Iterator<Item = u64> {
    parts.iter().filter_map(|part| Some(part.unit.as_ref()?.block.catalog().checksum()))
}

fn digest(parts: &[Part]) -> u64 {
    checksum(&checksums(parts).flat_map(u64::to_le_bytes).collect::<Vec<_>>())
}
