//! The search order.

use std::ptr;

use msgd_format::catalog::{Catalog, Entry};
use msgd_format::index::{Index, Query, Route, Served};
use msgd_format::{Code, Group, Id, Languages, Name, Severity};

use crate::Key;
use crate::found::Found;
use crate::linked::{self, Linked};
use crate::own::Own;

/// Compiled from `system.msg` by `tests/tests/statuses/generated.rs`.
static SYSTEM: &[u8] = include_bytes!("system.msgc");
const SYSTEM_GROUP: Group = Group::facility(0, true);

/// Whether the code's severity helps to choose its message, as it does for these two alone.
pub(crate) fn heeds_severity(code: Code) -> bool {
    matches!(code.id(), Id { group: SYSTEM_GROUP, number: 0 | 1 })
}

/// What a client searches.
#[derive(Debug)]
pub(crate) struct Scope {
    pub only: Option<Name>,
    pub own: Option<Own>,
    pub languages: Languages,
}

/// One pass through the places that a message may be in.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub scope: &'a Scope,
    pub index: Option<Index<'a>>,
    pub languages: &'a Languages,
}

impl<'a> Search<'a> {
    pub fn find(&self, key: Key<'_>) -> Option<Found<'a>> {
        let code = match key {
            Key::Code(code) => code,
            Key::Symbol(symbol) => return self.ask(Query::Symbol(symbol)),
            Key::Number(id) => return self.ask(Query::Id(id)),
        };
        let (id, is_success) = (code.id(), code.severity() == Some(Severity::Success));
        let found = self.ask(Query::Id(id));
        let is_built_in = |found: &Found<'_>| ptr::eq(found.home().0, SYSTEM);
        match (id.group, id.number) {
            // On OpenVMS only 1 is SS$_NORMAL; the codes beside it have no message.
            (SYSTEM_GROUP, 0) if !is_success => None,
            // SS$_WASSET has the number of SS$_ACCVIO, and is no access violation.
            (SYSTEM_GROUP, 1) if is_success => found.filter(|it| !is_built_in(it)),
            (SYSTEM_GROUP, _) => found,
            _ if code.is_shared() && found.as_ref().is_none_or(is_built_in) => {
                let shared = self.ask(Query::Id(Id { group: SYSTEM_GROUP, ..id }));
                // A site's wording of SHR$_OPENIN comes before the built-in LIB$_OPENIN.
                shared.filter(|it| !is_built_in(it)).or(found).or(shared).map(Found::shared)
            }
            _ => found,
        }
    }

    fn ask(&self, query: Query<'_>) -> Option<Found<'a>> {
        for linked in self.linked() {
            if let Some(known) = query.find(linked.table) {
                return self.follow(linked, known);
            }
        }
        (self.scope.own.as_ref().and_then(|own| self.in_own(own, query)))
            .or_else(|| match &self.scope.only {
                Some(name) => self.index?.named(name)?.find(query, self.languages),
                None => self.index?.find(query, self.languages),
            })
            .or_else(|| {
                let system = Catalog::open(SYSTEM).ok()?;
                Some((system, query.find(system)?))
            })
            .and_then(Found::new)
    }

    fn linked(&self) -> impl Iterator<Item = &'static Linked> {
        linked::TABLES.iter().filter(|linked| {
            self.scope.only.as_ref().is_none_or(|only| {
                **only == *linked.table.name()
                    || matches!(linked.target(), Some(Own::Served(name)) if name == only)
            })
        })
    }

    pub fn linked_code(&self, query: Query<'_>) -> Option<Code> {
        self.linked().find_map(|linked| query.find(linked.table))?.code()
    }

    /// The text of a message that the program was built with. No other message's will do.
    fn follow(&self, linked: &'static Linked, known: Entry<'static>) -> Option<Found<'a>> {
        let query = match known.symbol_bytes() {
            [] => Query::Id(known.id()),
            symbol => Query::Symbol(symbol),
        };
        let live = linked.target().and_then(|target| self.in_own(target, query));
        let found = (live.filter(|(_, entry)| entry.signature().fits(known.signature())))
            .or_else(|| linked.has_text.then_some((linked.table, known)))?;
        Some(Found::new(found)?.linked())
    }

    fn in_own(&self, own: &'a Own, query: Query<'_>) -> Option<(Catalog<'a>, Entry<'a>)> {
        if let Own::Served(name) = own {
            return self.index?.named(name)?.find(query, self.languages);
        }
        own.speaking(self.languages).find_map(|catalog| Some((catalog, query.find(catalog)?)))
    }

    /// As on OpenVMS, a file that only this process loaded does not supply a facility's name.
    pub fn facility_name(&self, facility: u32) -> Option<&'a str> {
        let name_in = |catalog: Catalog<'a>| catalog.facility_name(facility);
        let in_served =
            |served: Served<'a>| served.blocks().find_map(|(_, catalog)| name_in(catalog));
        let in_region = || {
            let index = self.index?;
            let named = self.scope.only.as_ref().and_then(|name| index.named(name));
            let routes =
                [false, true].map(|shared| Route::group(Group::facility(facility, shared)));
            let others = routes.into_iter().flat_map(|route| index.candidates(route));
            named.into_iter().chain(others).find_map(in_served)
        };
        (self.linked().find_map(|linked| name_in(linked.table)))
            .or_else(in_region)
            .or_else(|| name_in(Catalog::open(SYSTEM).ok()?))
    }
}
