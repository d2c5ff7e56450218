//! Codes, symbols and UUIDs that several catalogs have. Each stays with the one that had it first.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use msgd_format::catalog::{Block, Catalog};
use msgd_format::index::{Claim, Query, Route};
use msgd_format::{Language, Name, Uuid, checksum};

type Blocks = [(Language, Block)];

/// What one catalog loses to another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Loss {
    pub codes: usize,
    pub symbols: usize,
    pub uuid: Option<Uuid>,
    /// The symbol of the first message concerned.
    pub example: String,
}

#[derive(Default)]
pub(super) struct Clashes {
    /// What a catalog had before a longer-served one did. Otherwise the longer served answers.
    pub claims: BTreeMap<Name, Vec<Claim>>,
    /// By loser, then winner.
    pub losses: BTreeMap<Name, BTreeMap<Name, Loss>>,
    /// Of who answers for each thing in dispute.
    pub digest: u64,
    is_worked_out: bool,
}

#[derive(Clone, Copy)]
enum Thing<'a> {
    Message(Query<'a>, &'a str),
    Uuid(Uuid),
}

impl Thing<'_> {
    fn claim(self) -> Claim {
        match self {
            Self::Message(query, _) => query.claim(),
            Self::Uuid(uuid) => uuid.into(),
        }
    }

    fn is_in(self, blocks: &Blocks) -> bool {
        blocks.iter().map(|(_, block)| block.catalog()).any(|catalog| match self {
            Self::Message(query, _) => query.find(catalog).is_some(),
            Self::Uuid(uuid) => catalog.uuid() == Some(uuid),
        })
    }
}

/// What a catalog can be asked for without being named.
fn things(blocks: &Blocks) -> impl Iterator<Item = Thing<'_>> {
    let base = blocks.first().map(|(_, block)| block.catalog());
    let messages = base.into_iter().flat_map(Catalog::entries).flat_map(|entry| {
        let code = entry.code().map(|_| Query::Id(entry.id()));
        let symbol =
            Some(entry.symbol_bytes()).filter(|symbol| !symbol.is_empty()).map(Query::Symbol);
        code.into_iter().chain(symbol).map(move |query| Thing::Message(query, entry.symbol()))
    });
    messages.chain(base.and_then(Catalog::uuid).map(Thing::Uuid))
}

impl Clashes {
    pub fn claims_of(&self, name: &Name) -> &[Claim] {
        self.claims.get(name).map_or(&[], Vec::as_slice)
    }

    /// `served` is longest served first, and `before` has what the catalogs just settled served
    /// until now. Returns the catalogs whose losses have changed.
    pub fn settle(
        &mut self,
        served: &[(&Name, &Blocks)],
        before: &BTreeMap<Name, Vec<(Language, Block)>>,
    ) -> Vec<Name> {
        // Most edits change only wording, and must not cost a pass over other catalogs.
        let by_name: HashMap<&Name, &Blocks> = served.iter().copied().collect();
        let keeps_its_things = |(name, old): (&Name, &Vec<_>)| {
            let new = by_name.get(name).copied().unwrap_or_default();
            things(old).map(Thing::claim).eq(things(new).map(Thing::claim))
        };
        if self.is_worked_out && before.iter().all(keeps_its_things) {
            return Vec::new();
        }
        let claimants: HashMap<Claim, &Name> = self
            .claims
            .iter()
            .flat_map(|(name, claims)| claims.iter().map(move |&claim| (claim, name)))
            .collect();
        let mut next = Self { is_worked_out: true, ..Self::default() };
        for (claim, holders) in disputes(served) {
            let had_it = |&&(at, thing): &&(usize, Thing<'_>)| {
                before.get(served[at].0).is_none_or(|old| thing.is_in(old))
            };
            let claimant =
                holders.iter().find(|(at, _)| claimants.get(&claim) == Some(&served[*at].0));
            let owner = claimant.or_else(|| holders.iter().find(had_it)).unwrap_or(&holders[0]).0;
            let winner = served[owner].0;
            if owner != holders[0].0 {
                next.claims.entry(winner.clone()).or_default().push(claim);
            }
            next.digest = checksum(
                &[&next.digest.to_le_bytes(), &claim.0.to_le_bytes(), winner.as_bytes()].concat(),
            );
            for &(at, thing) in holders.iter().filter(|(at, _)| *at != owner) {
                next.losses
                    .entry(served[at].0.clone())
                    .or_default()
                    .entry(winner.clone())
                    .or_default()
                    .add(thing);
            }
        }
        let changed =
            next.losses.iter().filter(|(name, losses)| self.losses.get(*name) != Some(losses));
        let changed = changed.map(|(name, _)| name.clone()).collect();
        *self = next;
        changed
    }
}

impl Loss {
    fn add(&mut self, thing: Thing<'_>) {
        match thing {
            Thing::Uuid(uuid) => self.uuid = Some(uuid),
            Thing::Message(query, symbol) => {
                *if matches!(query, Query::Id(_)) { &mut self.codes } else { &mut self.symbols } +=
                    1;
                if self.example.is_empty() {
                    symbol.clone_into(&mut self.example);
                }
            }
        }
    }
}

/// Each thing that several catalogs have, with their places in `served`.
fn disputes<'a>(served: &[(&Name, &'a Blocks)]) -> BTreeMap<Claim, Vec<(usize, Thing<'a>)>> {
    // Only catalogs that share a route can share anything, and most share none.
    let routes_of = |blocks: &Blocks| {
        blocks
            .iter()
            .take(1)
            .flat_map(|(_, block)| Route::all_to(block.catalog()))
            .collect::<Vec<_>>()
    };
    let mut seen = HashSet::default();
    let shared: HashSet<Route> = served
        .iter()
        .flat_map(|(_, blocks)| routes_of(blocks))
        .filter(|&route| !seen.insert(route))
        .collect();

    let mut first: HashMap<Claim, (usize, Thing<'a>)> = HashMap::default();
    let mut disputes: BTreeMap<Claim, Vec<_>> = BTreeMap::new();
    for (at, (_, blocks)) in served.iter().enumerate() {
        if routes_of(blocks).iter().any(|route| shared.contains(route)) {
            for thing in things(blocks) {
                let earlier = *first.entry(thing.claim()).or_insert((at, thing));
                if earlier.0 != at {
                    disputes
                        .entry(thing.claim())
                        .or_insert_with(|| vec![earlier])
                        .push((at, thing));
                }
            }
        }
    }
    disputes
}
