//! Asks about each catalog that has changed, and carries out the decisions.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use msgd_format::Name;

use super::candidate::{Part, rank};
use super::holdings::Holdings;
use super::source::StoredUnit;
use super::standing::Standing;
use super::{Decision, Question, Service, stagger};
use crate::blob::Blob;

/// How many withdrawn catalogs' numbering is remembered.
const MAX_REMEMBERED: usize = 1000;

/// What settling did.
#[derive(Debug, Default)]
pub struct Settled {
    /// The catalogs that now serve something else.
    pub changed: Vec<Name>,
    /// The catalogs that have new findings.
    pub noteworthy: Vec<Name>,
    /// All whose status may differ.
    pub affected: BTreeSet<Name>,
}

impl Service {
    /// Works out what to serve, on this thread. `now` is in Unix seconds.
    pub fn settle(&mut self, now: u64) {
        let decisions = self.questions(now).into_iter().map(Question::decide).collect();
        self.carry_out(decisions, now);
    }

    /// Whether every change has been decided.
    pub(crate) fn is_settled(&self) -> bool {
        self.unsettled.is_empty() && self.undecided.is_empty()
    }

    pub(crate) fn has_questions(&self) -> bool {
        self.unsettled.iter().any(|name| self.is_free(name))
    }

    fn is_free(&self, name: &Name) -> bool {
        !self.awaited.contains(name) && !self.undecided.contains(name)
    }

    /// One for each catalog that has changed, unless it waits for a source or for a decision.
    pub(crate) fn questions(&mut self, now: u64) -> Vec<Question> {
        self.withdraw_accepted_absences();
        let names: BTreeSet<Name> =
            self.unsettled.iter().filter(|it| self.is_free(it)).cloned().collect();
        self.unsettled.retain(|name| !names.contains(name));
        let mut parts = self.parts_of(&names);
        self.undecided.extend(names.iter().cloned());
        let question = |name: Name| {
            let catalog = self.catalogs.entry(name.clone()).or_default();
            let is_fresh = now.saturating_sub(catalog.changed) <= stagger::MAX_PAUSE;
            if !is_fresh {
                catalog.standing.record.stagger.ahead.clear();
            }
            Question {
                parts: parts.remove(&name).unwrap_or_default(),
                last: catalog.standing.clone(),
                roots: self.roots.clone(),
                policy: self.policy,
                accepted: catalog.accepted.take(),
                is_fresh,
                name,
            }
        };
        names.into_iter().map(question).collect()
    }

    fn withdraw_accepted_absences(&mut self) {
        let unsettled = self.unsettled.iter().filter_map(|name| self.catalogs.get(name));
        let accepted =
            unsettled.filter(|it| it.accepted.is_some() && it.accepted == self.held_digest(it));
        let keys: Vec<PathBuf> = accepted.flat_map(|it| self.absent_members(it)).cloned().collect();
        keys.iter().for_each(|key| self.withdraw(key));
    }

    /// One source may have parts for thousands of catalogs, so each is gone through once.
    fn parts_of(&self, names: &BTreeSet<Name>) -> BTreeMap<Name, Vec<Part<StoredUnit>>> {
        let members = names.iter().filter_map(|name| self.catalogs.get(name));
        let keys: BTreeSet<&Path> = members.flat_map(|it| &it.members).map(|it| &**it).collect();
        let mut parts: BTreeMap<Name, Vec<_>> = BTreeMap::new();
        for source in keys.into_iter().filter_map(|key| self.sources.get(key)) {
            let rank = rank(&self.roots, &source.location.root).unwrap_or(self.roots.len());
            let digest = source.good.as_ref().map_or(0, |good| good.digest);
            for (name, language, unit) in source.contributions() {
                if names.contains(name) {
                    let (location, unit) = (source.location.clone(), unit.cloned());
                    let part = Part { location, rank, language, digest, unit };
                    parts.entry(name.clone()).or_default().push(part);
                }
            }
        }
        parts
    }

    /// `None` if there is nothing new. It costs what has changed.
    pub(crate) fn carry_out(&mut self, decisions: Vec<Decision>, now: u64) -> Option<Settled> {
        let has_news = std::mem::take(&mut self.has_news);
        if !has_news && decisions.is_empty() {
            return None;
        }
        let mut settled = Settled::default();
        let (mut before, mut newcomers) = (BTreeMap::new(), Vec::new());
        // Taken first, so that no newcomer passes for a catalog that these decisions withdraw.
        let next = self.served.last_key_value().map_or(0, |(last, _)| last + 1);
        for Decision { name, standing } in decisions {
            self.undecided.remove(&name);
            let last = self.install(&name, standing);
            let catalog = self.catalogs.entry(name.clone()).or_default();
            if catalog.standing.is_served() && catalog.seniority.is_none() {
                let bases = catalog.standing.bases();
                let priority = bases.filter_map(|base| rank(&self.roots, &base.root)).min();
                newcomers.push((priority, name.clone()));
            }
            if catalog.standing.findings != last.findings {
                settled.noteworthy.push(name.clone());
            }
            if catalog.standing.record.served != last.record.served {
                catalog.changed = now;
                settled.changed.push(name.clone());
                self.revision.catalogs.extend(catalog.seniority);
            }
            before.insert(name, last);
        }
        newcomers.sort();
        (next..).zip(newcomers).for_each(|(seniority, (_, name))| self.enlist(&name, seniority));

        let losers = self.settle_clashes(&before);
        let still_losing = losers.iter().filter(|name| self.clashes.losses.contains_key(*name));
        settled.noteworthy.extend(still_losing.cloned());
        settled.noteworthy.sort();
        settled.noteworthy.dedup();
        let others = has_news.then(|| self.catalogs.keys()).into_iter().flatten();
        let concerned = before.keys().chain(&losers).chain(&self.unsettled).chain(&self.undecided);
        settled.affected = concerned.chain(others).cloned().collect();

        before.keys().for_each(|name| self.record_catalog(name));
        if before.keys().any(|name| self.catalogs[name].members.is_empty()) {
            self.forget_the_oldest();
        }
        Some(settled)
    }

    /// Gives a catalog another standing, and returns its last one.
    pub(super) fn install(&mut self, name: &Name, mut standing: Standing) -> Standing {
        standing.blobs.iter_mut().for_each(|blob| self.ledger.keep(blob));
        self.digest.set(name, &standing);
        let catalog = self.catalogs.entry(name.clone()).or_default();
        let last = std::mem::replace(&mut catalog.standing, standing);
        last.blobs.iter().for_each(|blob| self.ledger.release(blob));
        if let Some(seniority) = catalog.seniority {
            self.clashes.note(seniority, &last.holdings, &catalog.standing.holdings);
            self.revision.is_rerouted |= last.routes != catalog.standing.routes;
        }
        if let Some(seniority) = catalog.seniority.take_if(|_| !catalog.standing.is_served()) {
            self.served.remove(&seniority);
            self.revision.is_rerouted = true;
        }
        last
    }

    /// Puts a catalog that was not served among those that are.
    pub(super) fn enlist(&mut self, name: &Name, seniority: u64) {
        let catalog = self.catalogs.entry(name.clone()).or_default();
        catalog.seniority = Some(seniority);
        self.clashes.note(seniority, &Holdings::default(), &catalog.standing.holdings);
        self.served.insert(seniority, name.clone());
        self.revision.is_rerouted = true;
    }

    /// `before` has the last standings of the catalogs just decided. Returns those whose losses differ.
    fn settle_clashes(&mut self, before: &BTreeMap<Name, Standing>) -> Vec<Name> {
        let lookup = |seniority| {
            let name = self.served.get(&seniority)?;
            Some((name, &self.catalogs.get(name)?.standing, before.get(name)))
        };
        let Some(losers) = self.clashes.settle(&lookup) else { return Vec::new() };
        self.digest.set_clashes(self.clashes.digest);
        let last = self.claims_record.as_ref().map(Blob::id);
        self.record_claims();
        self.revision.is_rerouted |= self.claims_record.as_ref().map(Blob::id) != last;
        losers
    }

    fn forget_the_oldest(&mut self) {
        let withdrawn =
            self.catalogs.iter().filter(|(_, it)| it.members.is_empty() && it.seniority.is_none());
        let (mut remembered, blank): (Vec<_>, Vec<_>) =
            withdrawn.partition(|(_, catalog)| catalog.standing.bases().next().is_some());
        remembered.sort_by_key(|(name, catalog)| (catalog.changed, *name));
        let forgotten = remembered.into_iter().rev().skip(MAX_REMEMBERED).chain(blank);
        for name in forgotten.map(|(name, _)| name.clone()).collect::<Vec<_>>() {
            let Some(catalog) = self.catalogs.remove(&name) else { continue };
            let blobs = catalog.standing.blobs.iter().chain(&catalog.record);
            blobs.for_each(|blob| self.ledger.release(blob));
        }
    }
}
