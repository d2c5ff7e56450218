//! Asks about each catalog that has changed, and carries out the decisions.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use msgd_format::Name;

use super::candidate::{Part, rank};
use super::{Decision, Question, Service, by_seniority, memory, stagger};

/// How many withdrawn catalogs' numbering is remembered.
const MAX_REMEMBERED: usize = 1000;

/// What settling did.
#[derive(Debug, Default)]
pub struct Settled {
    /// The catalogs that now serve something else.
    pub changed: Vec<Name>,
    /// The catalogs that have new findings.
    pub noteworthy: Vec<Name>,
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
            if now.saturating_sub(catalog.changed) > stagger::MAX_PAUSE {
                catalog.standing.stagger.ahead.clear();
            }
            Question {
                parts: parts.remove(&name).unwrap_or_default(),
                last: catalog.standing.clone(),
                roots: self.roots.clone(),
                policy: self.policy,
                accepted: catalog.accepted.take(),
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
    fn parts_of(&self, names: &BTreeSet<Name>) -> BTreeMap<Name, Vec<Part>> {
        let members = names.iter().filter_map(|name| self.catalogs.get(name));
        let keys: BTreeSet<&Path> = members.flat_map(|it| &it.members).map(|it| &**it).collect();
        let mut parts: BTreeMap<Name, Vec<Part>> = BTreeMap::new();
        for source in keys.into_iter().filter_map(|key| self.sources.get(key)) {
            let rank = rank(&self.roots, &source.location.root).unwrap_or(self.roots.len());
            for (name, language, unit) in source.contributions() {
                if names.contains(&name) {
                    let (location, unit) = (source.location.clone(), unit.cloned());
                    parts.entry(name).or_default().push(Part { location, rank, language, unit });
                }
            }
        }
        parts
    }

    /// `None` if there is nothing new. It costs what has changed.
    pub(crate) fn carry_out(&mut self, decisions: Vec<Decision>, now: u64) -> Option<Settled> {
        if !std::mem::take(&mut self.has_news) && decisions.is_empty() {
            return None;
        }
        let mut settled = Settled::default();
        let (mut before, mut newcomers) = (BTreeMap::new(), Vec::new());
        for Decision { name, standing } in decisions {
            self.undecided.remove(&name);
            let catalog = self.catalogs.entry(name.clone()).or_default();
            let last = std::mem::replace(&mut catalog.standing, standing);
            if catalog.served().is_empty() {
                catalog.seniority = None;
            } else if catalog.seniority.is_none() {
                let bases = catalog.standing.edition.bases.values();
                let priority = bases.filter_map(|base| rank(&self.roots, &base.piece.root)).min();
                newcomers.push((priority, name.clone()));
            }
            if catalog.standing.findings != last.findings {
                settled.noteworthy.push(name.clone());
            }
            if catalog.served() != last.edition.blocks {
                catalog.changed = now;
                settled.changed.push(name.clone());
            }
            before.insert(name, last.edition.blocks.clone());
        }
        newcomers.sort();
        let last = self.catalogs.values().filter_map(|catalog| catalog.seniority).max();
        for (seniority, (_, name)) in (last.map_or(0, |last| last + 1)..).zip(newcomers) {
            self.catalogs.entry(name).or_default().seniority = Some(seniority);
        }

        let served = by_seniority(&self.catalogs).into_iter().map(|(name, it)| (name, it.served()));
        settled.noteworthy.extend(self.clashes.settle(&served.collect::<Vec<_>>(), &before));
        settled.noteworthy.sort();
        settled.noteworthy.dedup();
        for name in before.keys() {
            let catalog = self.catalogs.entry(name.clone()).or_default();
            catalog.blobs = memory::of_catalog(name, catalog);
        }
        self.forget_the_oldest();
        Some(settled)
    }

    fn forget_the_oldest(&mut self) {
        self.catalogs
            .retain(|_, it| !it.members.is_empty() || !it.standing.edition.bases.is_empty());
        let withdrawn =
            self.catalogs.iter().filter(|(_, it)| it.members.is_empty() && it.served().is_empty());
        let mut withdrawn: Vec<_> =
            withdrawn.map(|(name, catalog)| (catalog.changed, name.clone())).collect();
        withdrawn.sort();
        for (_, name) in withdrawn.iter().rev().skip(MAX_REMEMBERED) {
            self.catalogs.remove(name);
        }
    }
}
