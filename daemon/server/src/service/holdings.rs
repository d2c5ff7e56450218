//! What a catalog can be asked for without being named.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use msgd_format::catalog::Catalog;
use msgd_format::index::{Claim, Query};
use msgd_format::{Group, Uuid};

/// A code or a symbol, with its message's symbol; or a UUID.
#[derive(Clone, Copy)]
pub(super) enum Thing<'a> {
    Message(Query<'a>, &'a [u8]),
    Uuid(Uuid),
}

/// A facility, a stem or a UUID. Only catalogs that share one can share a thing, and most share none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Realm {
    Group(Group),
    Uuid(Claim),
}

impl<'a> Thing<'a> {
    fn symbol(self) -> Option<&'a [u8]> {
        match self {
            Self::Message(_, symbol) => Some(symbol),
            Self::Uuid(_) => None,
        }
    }

    pub fn claim(self) -> Claim {
        match self {
            Self::Message(query, _) => query.claim(),
            Self::Uuid(uuid) => uuid.into(),
        }
    }

    pub fn realm(self) -> Realm {
        match self {
            Self::Message(query, _) => Realm::Group(query.group()),
            Self::Uuid(uuid) => Realm::Uuid(uuid.into()),
        }
    }

    pub fn is_in(self, catalog: Catalog<'_>) -> bool {
        match self {
            Self::Message(query, _) => query.find(catalog).is_some(),
            Self::Uuid(uuid) => catalog.uuid() == Some(uuid),
        }
    }
}

pub(super) fn things(base: Catalog<'_>) -> impl Iterator<Item = Thing<'_>> {
    let messages = base.entries().flat_map(|entry| {
        let (code, symbol) = (entry.code().map(|_| Query::Id(entry.id())), entry.symbol_bytes());
        let queries = code.into_iter().chain((!symbol.is_empty()).then_some(Query::Symbol(symbol)));
        queries.map(move |query| Thing::Message(query, symbol))
    });
    messages.chain(base.uuid().map(Thing::Uuid))
}

/// A catalog's realms in order, each with a hash of its things there. The hash has a code's symbol
/// too, since the report of a clash names it.
#[derive(Clone, Default)]
pub(super) struct Holdings(Box<[(Realm, u64)]>);

impl Holdings {
    pub fn of(base: Catalog<'_>) -> Self {
        let mut realms: BTreeMap<Realm, u64> = BTreeMap::new();
        things(base).for_each(|thing| {
            let hash = realms.entry(thing.realm()).or_default();
            *hash = FixedState::default().hash_one((*hash, thing.claim(), thing.symbol()));
        });
        Self(realms.into_iter().collect())
    }

    /// Its realms in which `other` has other things, or none.
    pub fn not_as_in(&self, other: &Self) -> impl Iterator<Item = Realm> {
        self.0.iter().filter(|it| other.0.binary_search(it).is_err()).map(|(realm, _)| *realm)
    }
}
