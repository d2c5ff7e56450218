//! One catalog: which source is its base, and whether a new base may be served.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use msgd_compiler::layers::{self, Layer};
use msgd_compiler::{Diagnostic, Unit, hazard};
use msgd_format::catalog::{Block, Format};
use msgd_format::{Language, checksum};

use super::additions::Additions;
use super::{Blob, Finding, Location, Policy};
use crate::status::State;

/// The most hazards of one change that are kept to be shown.
pub(super) const MAX_HAZARDS: usize = 100;

/// What one source has for this catalog in one language.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub location: &'a Location,
    /// Its directory's place in the list: 0 has the highest priority.
    pub rank: usize,
    pub language: Language,
    /// `None` if the source has never compiled.
    pub unit: Option<&'a Unit>,
}

impl Part<'_> {
    pub fn file(&self) -> &str {
        self.location.path.to_str().unwrap_or_default()
    }

    fn format(&self) -> Option<Format> {
        self.unit?.block.catalog().format()
    }
}

/// The last base that was let through. Running programs rely on its numbers and arguments, so it is
/// remembered even after its file has gone.
#[derive(Clone)]
pub(super) struct Anchor {
    pub block: Block,
    pub root: PathBuf,
    pub path: PathBuf,
    pub is_withdrawn: bool,
}

#[derive(Default)]
pub(super) struct Catalog {
    /// The keys of its sources.
    pub members: BTreeSet<PathBuf>,
    /// Those in use, lowest priority first. The others have lost to one with the same name.
    pub chosen: Vec<PathBuf>,
    /// One, under the base language; or, where there has never been a base, one for each language.
    pub anchors: BTreeMap<Language, Anchor>,
    pub served: Vec<(Language, Block)>,
    /// Its place among the served catalogs: the lower, the longer served.
    pub seniority: Option<u64>,
    /// When `served` last changed, in Unix seconds.
    pub changed: u64,
    pub held: Option<u64>,
    /// Whether what is held is an override or a translation whose base has gone. It becomes the
    /// base only if it is accepted by name.
    pub is_orphaned: bool,
    pub accepted: Option<u64>,
    pub findings: Vec<Finding>,
    pub notes: Vec<layers::Note>,
    /// Its part of `Service::blobs`.
    pub blobs: Vec<Blob>,
}

/// A base and the layers over it.
struct Family<'a> {
    /// What its anchor is filed under.
    key: Language,
    /// The language of the base's texts.
    language: Language,
    /// Lowest priority first.
    parts: Vec<Part<'a>>,
}

impl<'a> Family<'a> {
    fn base(&self) -> Option<Part<'a>> {
        self.parts
            .iter()
            .copied()
            .find(|part| part.language == self.language && part.unit.is_some())
    }
}

enum Verdict<'a> {
    /// Serve this as the base.
    Admit(Part<'a>, &'a Unit),
    /// Leave the anchor as it is.
    Keep,
    /// Leave the anchor as it is, for these reasons.
    Hold(Vec<Diagnostic>),
    /// The base's file has gone.
    Withdraw,
}

impl Catalog {
    /// The rank of the base's directory.
    pub fn priority(&self, roots: &[PathBuf]) -> Option<usize> {
        self.anchors
            .values()
            .filter_map(|anchor| roots.iter().position(|root| *root == anchor.root))
            .min()
    }

    pub fn settle(&mut self, parts: Vec<Part<'_>>, roots: &[PathBuf], policy: Policy) {
        let (files, accepted) = (self.chosen.len(), self.accepted.take());
        self.findings.clear();
        let parts = self.choose(parts);
        let (twins, anchors, served) =
            (self.findings.len(), self.anchors.clone(), self.served.clone());
        let (held_bases, mut content) = self.serve_all(&parts, roots, policy);

        let additions = Additions {
            old_anchors: &anchors,
            old: &served,
            new: &self.served,
            parts: &parts,
            has_lost_a_file: parts.len() < files,
        };
        let hazards = if policy == Policy::Hold { additions.hazards() } else { Vec::new() };
        if !hazards.is_empty() {
            content.extend(self.served.iter().map(|(_, block)| block.catalog().checksum()));
        }
        self.held = digest(&content);
        if self.held.is_some() && self.held == accepted {
            // What is held is then served as if it had always been the base.
            self.anchors.retain(|key, _| !held_bases.contains(key));
            self.findings.truncate(twins);
            self.held = digest(&self.serve_all(&parts, roots, policy).1);
        } else if !hazards.is_empty() {
            (self.anchors, self.served) = (anchors, served);
            self.findings.extend(hazards.into_iter().map(hold));
        }
    }

    /// Returns the keys of the families that are held, and the checksums of what they hold.
    fn serve_all(
        &mut self,
        parts: &[Part<'_>],
        roots: &[PathBuf],
        policy: Policy,
    ) -> (Vec<Language>, Vec<u64>) {
        self.notes.clear();
        self.served.clear();
        self.is_orphaned = false;
        let (mut keys, mut content) = (Vec::new(), Vec::new());
        for family in &self.families(parts) {
            let verdict = self.judge(family, roots, policy);
            let held = held_content(family, &verdict);
            keys.extend((!held.is_empty()).then_some(family.key));
            content.extend(held);
            self.carry_out(family, verdict);
        }
        (keys, content)
    }

    /// Where one directory tree has the name twice in one language, the one in use stays in use.
    fn choose<'a>(&mut self, mut parts: Vec<Part<'a>>) -> Vec<Part<'a>> {
        let in_use: BTreeSet<&PathBuf> = self.chosen.iter().collect();
        parts.sort_by_key(|part| {
            (
                Reverse(part.rank),
                part.language,
                part.unit.is_none(),
                !in_use.contains(&part.location.key),
                // A copy in `backup/` must not win over the file beside that directory.
                part.location.key.components().count(),
                &part.location.key,
            )
        });
        parts.dedup_by(|loser, winner| {
            let is_twin = (loser.rank, loser.language) == (winner.rank, winner.language);
            if is_twin {
                let cause =
                    format!("the file is not served, because {} has the same name", winner.file());
                let remedy = "rename or remove one of them; a translation goes in a directory \
                              named as its locale is, such as `de` or `pt_BR`";
                let diagnostic = Diagnostic::warning(loser.file(), cause, remedy);
                self.findings.push(Finding { state: State::Clashing, diagnostic });
            }
            is_twin
        });
        self.chosen = parts.iter().map(|part| part.location.key.clone()).collect();
        parts
    }

    fn families<'a>(&self, parts: &[Part<'a>]) -> Vec<Family<'a>> {
        let is_group = |part: &&Part<'_>| part.format() == Some(Format::Stdl);
        let has_base = parts.iter().any(|part| part.language.is_base() && part.unit.is_some());
        // A message group names its language, so one of its languages serves as the base.
        let group_base = (parts.iter().filter(is_group).map(|part| part.language))
            .min_by_key(|language| {
                (language.as_str() != "en_US", language.code() != "en", *language)
            })
            .filter(|_| !has_base);
        // An OpenVMS translation may be partial and in any order, so its own codes mean nothing.
        let needs_base =
            |part: &Part<'_>| part.language.is_base() || part.format() == Some(Format::OpenVms);
        if group_base.is_some()
            || parts.iter().any(needs_base)
            || self.anchors.contains_key(&Language::BASE)
        {
            return vec![Family {
                key: Language::BASE,
                language: group_base.unwrap_or_default(),
                parts: parts.to_vec(),
            }];
        }
        let languages: BTreeSet<Language> =
            parts.iter().map(|part| part.language).chain(self.anchors.keys().copied()).collect();
        let family = |language| Family {
            key: language,
            language,
            parts: parts.iter().copied().filter(|part| part.language == language).collect(),
        };
        languages.into_iter().map(family).collect()
    }

    fn judge<'a>(&self, family: &Family<'a>, roots: &[PathBuf], policy: Policy) -> Verdict<'a> {
        let lowest = family.parts.iter().find(|part| part.language == family.language);
        let base = family.base().and_then(|part| Some((part, part.unit?)));
        let Some(anchor) = self.anchors.get(&family.key) else {
            // Until the base compiles, an override must not stand in for it.
            let base = base.filter(|_| lowest.is_some_and(|lowest| lowest.unit.is_some()));
            return base.map_or(Verdict::Keep, |(part, unit)| Verdict::Admit(part, unit));
        };
        let old = anchor.block.catalog();
        let anchor_rank = roots.iter().position(|root| *root == anchor.root);
        let is_in_place = |part: &Part<'_>| anchor_rank.is_none_or(|rank| part.rank >= rank);
        let has_language =
            old.uuid().is_none() || family.parts.iter().any(|part| part.language == old.language());
        let Some((part, unit)) = base.filter(|(part, _)| is_in_place(part) && has_language) else {
            let is_only_broken =
                lowest.is_some_and(|lowest| lowest.unit.is_none() && is_in_place(lowest));
            return if is_only_broken { Verdict::Keep } else { Verdict::Withdraw };
        };
        let is_harmless = policy == Policy::Publish || unit.block == anchor.block;
        let hazards = if is_harmless { Vec::new() } else { hazard::between(old, unit) };
        if hazards.is_empty() {
            return Verdict::Admit(part, unit);
        }
        let mut reasons: Vec<_> =
            hazards.iter().take(MAX_HAZARDS).map(|hazard| hazard.diagnostic(part.file())).collect();
        if anchor_rank.is_some_and(|rank| rank < part.rank) {
            let cause = format!(
                "this would be the base of {}, which was served on its own",
                anchor.path.display()
            );
            let remedy = "if that file is an override that came first, accept this change";
            reasons.insert(0, Diagnostic::error(part.file(), cause, remedy));
        }
        if hazards.len() > MAX_HAZARDS {
            let cause = format!("{} more messages would be affected", hazards.len() - MAX_HAZARDS);
            reasons.push(Diagnostic::error(
                part.file(),
                cause,
                "mend the first, since the others often follow from it",
            ));
        }
        Verdict::Hold(reasons)
    }

    fn carry_out(&mut self, family: &Family<'_>, verdict: Verdict<'_>) {
        let first = family.parts.iter().find(|part| part.unit.is_some());
        match (verdict, self.anchors.get_mut(&family.key), first) {
            (Verdict::Admit(Part { location, .. }, unit), ..) => {
                let (root, path) = (location.root.clone(), location.path.clone());
                self.anchors.retain(|key, _| family.key.is_base() == key.is_base());
                self.anchors.insert(
                    family.key,
                    Anchor { block: unit.block.clone(), root, path, is_withdrawn: false },
                );
            }
            (Verdict::Hold(reasons), ..) => self.findings.extend(reasons.into_iter().map(hold)),
            (Verdict::Withdraw, Some(anchor), first) => {
                (anchor.is_withdrawn, self.is_orphaned) = (true, true);
                let cause = format!(
                    "the file is not served, because its base {} has gone",
                    anchor.path.display()
                );
                let remedy = "restore the base, or remove this file too";
                self.findings
                    .extend(first.map(|part| hold(Diagnostic::error(part.file(), cause, remedy))));
            }
            (Verdict::Keep, None, Some(part))
                if !family.parts.iter().any(|part| part.language == family.language) =>
            {
                let cause = "the file is not served, because it is a translation with no base";
                let diagnostic = Diagnostic::warning(
                    part.file(),
                    cause,
                    "put a file of the same name outside the language directories",
                );
                self.findings.push(Finding { state: State::Broken, diagnostic });
            }
            _ => {}
        }
        self.serve(family);
    }

    fn serve(&mut self, family: &Family<'_>) {
        let Some(anchor) = self.anchors.get(&family.key).filter(|anchor| !anchor.is_withdrawn)
        else {
            return;
        };
        // The base's own file is no layer: it is the anchor, or is held.
        let base = family.base().map(|base| (base.rank, base.language));
        let parts = family.parts.iter().filter(|part| Some((part.rank, part.language)) != base);
        let layers: Vec<_> =
            parts.filter_map(|part| Some(Layer { file: part.file(), unit: part.unit? })).collect();
        let layered = layers::apply(&anchor.block, &layers);
        if let Some(base) =
            layered.blocks.first().filter(|base| base.catalog().language() != family.key)
        {
            self.served.push((family.key, base.clone()));
        }
        self.served
            .extend(layered.blocks.into_iter().map(|block| (block.catalog().language(), block)));
        let warnings = layered.notes.iter().filter_map(|note| note.warning.clone());
        self.findings
            .extend(warnings.map(|diagnostic| Finding { state: State::Served, diagnostic }));
        self.notes.extend(layered.notes);
    }
}

fn hold(diagnostic: Diagnostic) -> Finding {
    Finding { state: State::Held, diagnostic }
}

/// The checksums of what accepting would serve.
fn held_content(family: &Family<'_>, verdict: &Verdict<'_>) -> Vec<u64> {
    let parts = match verdict {
        Verdict::Hold(_) => family.base().into_iter().collect(),
        Verdict::Withdraw => family.parts.clone(),
        _ => Vec::new(),
    };
    parts.iter().filter_map(|part| Some(part.unit?.block.catalog().checksum())).collect()
}

fn digest(checksums: &[u64]) -> Option<u64> {
    let bytes: Vec<u8> = checksums.iter().flat_map(|checksum| checksum.to_le_bytes()).collect();
    (!bytes.is_empty()).then(|| checksum(&bytes))
}
