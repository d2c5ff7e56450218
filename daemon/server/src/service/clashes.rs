//! Codes, symbols and UUIDs that several catalogs have. Each stays with the one that had it first.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use msgd_format::index::{Claim, Query};
use msgd_format::{Name, Uuid, checksum};

use super::holdings::{Holdings, Realm, Thing, things};
use super::standing::Standing;

/// What one catalog loses to another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Loss {
    pub codes: usize,
    pub symbols: usize,
    pub uuid: Option<Uuid>,
    /// The first message concerned, by the order of the claims, and its symbol.
    pub example: Option<(Claim, String)>,
}

/// By loser, then winner.
type Losses = BTreeMap<Name, BTreeMap<Name, Loss>>;

/// How the things that are in dispute in one realm have been shared out. Catalogs go by their seniority.
#[derive(Default, PartialEq)]
struct Contest {
    /// Each thing, its owner, and whether a longer-served catalog has it too.
    owners: Vec<(Claim, u64, bool)>,
    /// By loser and winner.
    losses: BTreeMap<(u64, u64), Loss>,
}

/// A catalog that has a thing which is in dispute.
struct Holder {
    seniority: u64,
    had_it: bool,
    /// What it loses if another is the owner.
    stake: Loss,
}

/// A served catalog, by its seniority: its name, its standing, and the last one if it has just been settled.
pub(super) type Lookup<'a> =
    &'a dyn Fn(u64) -> Option<(&'a Name, &'a Standing, Option<&'a Standing>)>;

#[derive(Default)]
pub(super) struct Clashes {
    /// What a catalog had before a longer-served one did. Otherwise the longer served answers.
    pub claims: BTreeMap<Name, Vec<Claim>>,
    pub losses: Losses,
    /// Of who answers for each thing in dispute.
    pub digest: u64,
    /// Each realm with the seniority of each catalog that has something in it.
    holders: BTreeSet<(Realm, u64)>,
    contests: BTreeMap<Realm, Contest>,
    /// The realms in which a catalog has gained or lost something.
    unsettled: BTreeSet<Realm>,
    is_worked_out: bool,
}

impl Clashes {
    pub fn claims_of(&self, name: &Name) -> &[Claim] {
        self.claims.get(name).map_or(&[], Vec::as_slice)
    }

    /// Notes how a served catalog has changed. New wording unsettles nothing.
    pub fn note(&mut self, seniority: u64, old: &Holdings, new: &Holdings) {
        for realm in old.not_as_in(new) {
            self.holders.remove(&(realm, seniority));
            self.unsettled.insert(realm);
        }
        for realm in new.not_as_in(old) {
            self.holders.insert((realm, seniority));
            self.unsettled.insert(realm);
        }
    }

    fn holders_in(&self, realm: Realm) -> impl Iterator<Item = u64> {
        self.holders.range((realm, 0)..=(realm, u64::MAX)).map(|(_, seniority)| *seniority)
    }

    /// Shares out the unsettled realms again. If that changes anything, returns the catalogs whose
    /// losses differ.
    pub fn settle(&mut self, lookup: Lookup<'_>) -> Option<Vec<Name>> {
        let realms = std::mem::take(&mut self.unsettled);
        let mut contests = self.contests_in(&realms, lookup);
        let mut has_changed = !std::mem::replace(&mut self.is_worked_out, true);
        for realm in realms {
            let old = self.contests.remove(&realm);
            has_changed |= old.as_ref() != contests.get(&realm);
            self.contests.extend(contests.remove_entry(&realm));
        }
        has_changed.then(|| self.sum_up(lookup))
    }

    fn contests_in(
        &self,
        realms: &BTreeSet<Realm>,
        lookup: Lookup<'_>,
    ) -> BTreeMap<Realm, Contest> {
        let is_shared = |realm: &Realm| self.holders_in(*realm).nth(1).is_some();
        let shared: HashSet<Realm> = realms.iter().copied().filter(is_shared).collect();
        let holders = shared.iter().flat_map(|realm| self.holders_in(*realm)).collect();
        let mut contests: BTreeMap<Realm, Contest> = BTreeMap::new();
        for ((realm, claim), holders) in disputes(&shared, &holders, lookup) {
            let is_claimant = |holder: &&Holder| {
                let claims = lookup(holder.seniority).map(|(name, ..)| self.claims_of(name));
                claims.is_some_and(|claims| claims.binary_search(&claim).is_ok())
            };
            let earlier = || holders.iter().find(|holder| holder.had_it);
            let owner = holders.iter().find(is_claimant).or_else(earlier).unwrap_or(&holders[0]);
            let (owner, contest) = (owner.seniority, contests.entry(realm).or_default());
            contest.owners.push((claim, owner, owner != holders[0].seniority));
            for loser in holders.iter().filter(|holder| holder.seniority != owner) {
                contest.losses.entry((loser.seniority, owner)).or_default().add(&loser.stake);
            }
        }
        contests
    }

    /// Works out the claims, the losses and the digest from the contests.
    fn sum_up(&mut self, lookup: Lookup<'_>) -> Vec<Name> {
        let name = |seniority| lookup(seniority).map(|(name, ..)| name);
        let mut owners: Vec<_> = self.contests.values().flat_map(|it| &it.owners).collect();
        owners.sort_unstable();
        (self.claims, self.digest) = Default::default();
        for &(claim, owner, is_younger) in owners {
            let Some(winner) = name(owner) else { continue };
            if is_younger {
                self.claims.entry(winner.clone()).or_default().push(claim);
            }
            self.digest = checksum(
                &[&self.digest.to_le_bytes(), &claim.0.to_le_bytes(), winner.as_bytes()].concat(),
            );
        }
        let old = std::mem::take(&mut self.losses);
        for (&(loser, winner), loss) in self.contests.values().flat_map(|it| &it.losses) {
            if let Some((loser, winner)) = name(loser).zip(name(winner)) {
                let losses = self.losses.entry(loser.clone()).or_default();
                losses.entry(winner.clone()).or_default().add(loss);
            }
        }
        let losers = old.keys().chain(self.losses.keys());
        losers.filter(|name| old.get(*name) != self.losses.get(*name)).cloned().collect()
    }
}

impl Loss {
    fn of(thing: Thing<'_>) -> Self {
        let (query, symbol) = match thing {
            Thing::Uuid(uuid) => return Self { uuid: Some(uuid), ..Self::default() },
            Thing::Message(query, symbol) => (query, symbol),
        };
        let is_code = matches!(query, Query::Id(_));
        let example = (!symbol.is_empty())
            .then(|| (thing.claim(), String::from_utf8_lossy(symbol).into_owned()));
        Self { codes: is_code.into(), symbols: (!is_code).into(), uuid: None, example }
    }

    fn add(&mut self, other: &Self) {
        (self.codes, self.symbols) = (self.codes + other.codes, self.symbols + other.symbols);
        self.uuid = self.uuid.or(other.uuid);
        if other.example.is_some() && (self.example.is_none() || other.example < self.example) {
            self.example.clone_from(&other.example);
        }
    }
}

/// Each thing in `realms` that several of `holders` have. Only one catalog is in memory at a time.
fn disputes(
    realms: &HashSet<Realm>,
    holders: &BTreeSet<u64>,
    lookup: Lookup<'_>,
) -> BTreeMap<(Realm, Claim), Vec<Holder>> {
    let is_concerned = |thing: &Thing<'_>| realms.contains(&thing.realm());
    let base_of = |seniority| Some(lookup(seniority)?.1.blocks().next()?.1);
    let (mut first, mut disputed) = (HashMap::default(), HashSet::default());
    let mut parties = BTreeSet::new();
    for (seniority, base) in holders.iter().filter_map(|&it| Some((it, base_of(it)?))) {
        for claim in things(base.catalog()).filter(is_concerned).map(Thing::claim) {
            let earlier = *first.entry(claim).or_insert(seniority);
            if earlier != seniority {
                disputed.insert(claim);
                parties.extend([earlier, seniority]);
            }
        }
    }
    let mut disputes: BTreeMap<_, Vec<Holder>> = BTreeMap::new();
    for (seniority, base) in parties.into_iter().filter_map(|it| Some((it, base_of(it)?))) {
        let last = lookup(seniority).and_then(|(.., last)| last);
        let last = last.map(|last| last.blocks().collect::<Vec<_>>());
        for thing in things(base.catalog()).filter(|thing| disputed.contains(&thing.claim())) {
            let had_it = (last.as_ref())
                .is_none_or(|last| last.iter().any(|(_, block)| thing.is_in(block.catalog())));
            let holders = disputes.entry((thing.realm(), thing.claim())).or_default();
            // X/Open symbols that differ only in letter case have one claim.
            if holders.len() != 1 || holders[0].seniority != seniority {
                holders.push(Holder { seniority, had_it, stake: Loss::of(thing) });
            }
        }
    }
    disputes
}
