//! The search order.

use std::sync::atomic::{Ordering, fence};

use msgd_format::catalog::{Catalog, Entry};
use msgd_format::index::{Index, Query, Route, Served};
use msgd_format::region::Root;
use msgd_format::{Code, Group, Id, Language, Languages, Name};

use crate::Key;
use crate::cache::Cache;
use crate::connection::Region;
use crate::linked::{self, Linked};
use crate::own::Own;

static SYSTEM: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/system.msgc"));
const SYSTEM_GROUP: Group = Group::facility(0, true);

/// What a client searches.
#[derive(Debug)]
pub(crate) struct Scope {
    pub only: Option<Name>,
    pub own: Option<Own>,
    pub languages: Languages,
}

/// One version of a region.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    root: Root,
    data: &'a [u8],
    cache: &'a Cache,
}

impl<'a> View<'a> {
    #[inline]
    pub fn of((region, cache): (&'a Region, &'a Cache)) -> Option<Self> {
        let (root, data) = region.mapping.published()?;
        Some(Self { root, data, cache })
    }

    #[inline]
    pub fn index(self) -> Option<Index<'a>> {
        Index::open(self.data, self.root)
    }

    /// Differs whenever a search could go another way: after a publish, or after a table is linked.
    #[inline]
    fn stamp(self) -> u32 {
        self.root.end.wrapping_add(linked::count())
    }

    /// The whole of most lookups. `None` means only that it takes more than a glance.
    #[inline(always)]
    pub fn glance(self, key: Key<'_>) -> Option<Found<'a>> {
        Some(self.found(key, self.cache.glance(self.stamp(), self.data, key.query())?))
    }

    fn cached(self, key: Key<'_>) -> Option<Found<'a>> {
        Some(self.found(key, self.cache.get(self.stamp(), self.data, key.query())?))
    }

    #[inline(always)]
    fn found(self, key: Key<'_>, (offset, entry): (usize, Entry<'a>)) -> Found<'a> {
        let code = if let Key::Code(code) = key { Some(code) } else { entry.code() };
        let home = self.data.get(offset..).unwrap_or_default();
        Found { entry, home, code, facility: None, linked: false }
    }
}

/// A message, and how it is to be shown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found<'a> {
    pub entry: Entry<'a>,
    /// Begins with its catalog.
    pub home: &'a [u8],
    /// The code that the program knows it by.
    pub code: Option<Code>,
    /// For a shared message, the facility that it is shown under.
    pub facility: Option<&'a str>,
    pub linked: bool,
}

impl<'a> From<(Catalog<'a>, Entry<'a>)> for Found<'a> {
    #[inline]
    fn from((catalog, entry): (Catalog<'a>, Entry<'a>)) -> Self {
        Self { entry, home: catalog.as_bytes(), code: entry.code(), facility: None, linked: false }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Search<'a, 'l> {
    pub scope: &'a Scope,
    pub view: Option<View<'a>>,
    /// In place of the scope's, for one call.
    pub languages: Option<&'l Languages>,
}

impl<'a> Search<'a, '_> {
    #[inline(always)]
    pub fn glance(&self, key: Key<'_>) -> Option<Found<'a>> {
        if self.languages.is_some() { None } else { self.view?.glance(key) }
    }

    #[inline(never)]
    pub fn find(&self, key: Key<'_>) -> Option<Found<'a>> {
        let view = self.view.filter(|_| self.languages.is_none());
        view.and_then(|view| view.cached(key)).or_else(|| self.find_in_order(key))
    }

    fn languages(&self) -> &Languages {
        self.languages.unwrap_or(&self.scope.languages)
    }

    fn index(&self) -> Option<Index<'a>> {
        self.view?.index()
    }

    fn find_in_order(&self, key: Key<'_>) -> Option<Found<'a>> {
        let Key::Code(code) = key else { return self.ask_and_cache(key.query()) };
        let id = code.id();
        // On OpenVMS only 1 is SS$_NORMAL; the codes beside it have no message.
        if (id.group, id.number) == (SYSTEM_GROUP, 0) && code.0 & 7 != 1 {
            return None;
        }
        let shared = || {
            let found = self.ask(Query::Id(Id { group: SYSTEM_GROUP, ..id }))?;
            Some(Found { facility: Some(self.facility_name(code)), ..found })
        };
        let found = self.ask_and_cache(key.query()).or_else(|| code.is_shared().then(shared)?)?;
        Some(Found { code: Some(code), ..found })
    }

    fn ask_and_cache(&self, query: Query<'_>) -> Option<Found<'a>> {
        self.cache(query.group());
        self.ask(query)
    }

    fn ask(&self, query: Query<'_>) -> Option<Found<'a>> {
        for linked in self.linked() {
            if let Some(known) = query.find(linked.table) {
                return self.follow(linked, known);
            }
        }
        (self.scope.own.as_ref().and_then(|own| self.in_own(own, query)))
            .or_else(|| match &self.scope.only {
                Some(name) => self.index()?.named(name)?.find(query, self.languages()),
                None => self.index()?.find(query, self.languages()),
            })
            .or_else(|| {
                let system = Catalog::open(SYSTEM).ok()?;
                Some((system, query.find(system)?))
            })
            .map(Found::from)
    }

    fn linked(&self) -> impl Iterator<Item = &'static Linked> {
        linked::all().filter(|linked| {
            self.scope.only.as_ref().is_none_or(|only| {
                **only == *linked.table.name()
                    || matches!(linked.target(), Some(Own::Served(name)) if name == only)
            })
        })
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
        Some(Found { code: known.code(), linked: true, ..found.into() })
    }

    fn in_own(&self, own: &'a Own, query: Query<'_>) -> Option<(Catalog<'a>, Entry<'a>)> {
        if let Own::Served(name) = own {
            return self.index()?.named(name)?.find(query, self.languages());
        }
        let blocks = own.loaded();
        // A file with no base language, such as a translation on its own, answers as the base.
        let has_base = blocks.clone().any(|catalog| catalog.language().is_base());
        let speaks = move |catalog: &Catalog<'_>, language: Language| {
            catalog.language() == language || language.is_base() && !has_base
        };
        self.languages().as_slice().iter().find_map(|&language| {
            let mut speaking = blocks.clone().filter(|catalog| speaks(catalog, language));
            speaking.find_map(|catalog| Some((catalog, query.find(catalog)?)))
        })
    }

    /// Caches `group` if one served catalog is the first and only place to look for it.
    fn cache(&self, group: Group) -> Option<()> {
        let view = self.view.filter(|_| self.languages.is_none() && group != SYSTEM_GROUP)?;
        let stamp = view.stamp();
        // The linked tables that the stamp counts must be the ones checked below.
        fence(Ordering::Acquire);
        if view.cache.knows(stamp, view.data, group) {
            return None;
        }
        let has_group = |catalog: Catalog<'_>| catalog.table_offset(group).is_some();
        if self.linked().any(|linked| has_group(linked.table)) {
            return None;
        }
        let index = view.index()?;
        let first = match &self.scope.own {
            Some(own) if own.loaded().any(has_group) => return None,
            Some(Own::Served(name)) => index
                .named(name)
                .filter(|served| served.blocks().any(|(_, catalog)| has_group(catalog))),
            _ => None,
        };
        let served = first.or_else(|| match &self.scope.only {
            Some(name) => index.named(name),
            None => sole(index.candidates(Route::group(group))),
        })?;
        let tables = (served.speaking(self.languages()))
            .filter_map(|(offset, catalog)| Some(offset + catalog.table_offset(group)?));
        view.cache.fill(stamp, group, tables);
        Some(())
    }

    /// The name shown for a code that has no message of its facility's own. As on OpenVMS, a file
    /// that only this process loaded does not supply it.
    pub fn facility_name(&self, code: Code) -> &'a str {
        let name_in = |catalog: Catalog<'a>| catalog.facility_name(code.facility());
        let in_served =
            |served: Served<'a>| served.blocks().find_map(|(_, catalog)| name_in(catalog));
        let in_region = || {
            let index = self.index()?;
            let named = self.scope.only.as_ref().and_then(|name| index.named(name));
            let routes =
                [false, true].map(|shared| Route::group(Group::facility(code.facility(), shared)));
            let others = routes.into_iter().flat_map(|route| index.candidates(route));
            named.into_iter().chain(others).find_map(in_served)
        };
        (self.linked().find_map(|linked| name_in(linked.table)))
            .or_else(in_region)
            .or_else(|| name_in(Catalog::open(SYSTEM).ok()?))
            .filter(|_| code.0 & 0x0FFF_FFF8 != 0)
            .unwrap_or("NONAME")
    }
}

fn sole<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
