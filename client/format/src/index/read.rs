use arrayvec::ArrayString;
use zerocopy::little_endian::{U32, U64};

use crate::catalog::table::Query;
use crate::catalog::{Catalog, Entry};
use crate::layout::{self, stored};
use crate::region::Root;
use crate::{Group, Language, Languages, Name, Span, Uuid, hash};

stored! {
    pub(super) struct Header {
        pub version: U64,
        /// Of `RouteRow`, open-addressed.
        pub routes: Span,
        /// Of `CatalogRow`, longest served first.
        pub catalogs: Span,
        /// Of `ClaimRow`, ascending.
        pub claims: Span,
        /// Of `Span`: what the daemon needs to carry on after a restart. Clients pass it over.
        pub annex: Span,
    }
}

stored! {
    pub(super) struct CatalogRow {
        pub name: Span,
        /// Of `BlockRow`.
        pub blocks: Span,
    }
}

stored! {
    pub(super) struct BlockRow {
        pub language: [u8; 16],
        pub block: Span,
    }
}

stored! {
    pub(super) struct RouteRow {
        pub route: U64,
        /// Of `U32` catalog numbers, ascending. A free slot has none.
        pub catalogs: Span,
    }
}

stored! {
    pub(super) struct ClaimRow {
        pub claim: U64,
        pub catalog: U32,
    }
}

/// Leads to the catalogs that may hold something. It is a hash, so they are only candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Route(pub(super) u64);

impl Route {
    /// To the catalog with this name.
    pub fn name(name: &str) -> Self {
        Self(hash::mix(hash::name(name.as_bytes()), 1))
    }

    /// To the catalogs that have this facility or stem. Sets have no route: every catalog has a set 1.
    #[inline]
    pub fn group(group: Group) -> Self {
        Self(hash::mix(group.0.into(), 2))
    }

    fn uuid(uuid: Uuid) -> Self {
        Self(hash::checksum(&uuid.0))
    }

    /// Every route that leads to `catalog`, other than its name.
    pub fn all_to(catalog: Catalog<'_>) -> impl Iterator<Item = Self> {
        let facilities = catalog.groups().filter(|(group, _)| group.as_set().is_none());
        let groups = facilities.map(|(group, _)| group).chain(catalog.stems());
        groups.map(Self::group).chain(catalog.uuid().map(Self::uuid))
    }
}

impl Query<'_> {
    /// What the index files a claim to it under.
    pub fn claim(self) -> Claim {
        Claim(match self {
            Self::Id(id) => u64::from(id.group.0) << 32 | u64::from(id.number),
            Self::Symbol(symbol) => hash::name(symbol),
        })
    }
}

/// Stands for a code, symbol or UUID that several catalogs have.
///
/// The longest-served catalog answers for such a thing, unless the index holds a claim to it by one
/// that had it earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Claim(pub u64);

impl From<Uuid> for Claim {
    fn from(uuid: Uuid) -> Self {
        Self(Route::uuid(uuid).0)
    }
}

/// An index, read in place.
#[derive(Clone, Copy)]
pub struct Index<'a> {
    header: &'a Header,
    data: &'a [u8],
}

impl<'a> Index<'a> {
    /// The index that `root` names, in a region's published `data`.
    #[inline]
    pub fn open(data: &'a [u8], root: Root) -> Option<Self> {
        layout::at(data, root.index as usize).map(|(header, _)| Self { header, data })
    }

    /// The version. It rises with every publish.
    pub fn version(self) -> u64 {
        self.header.version.get()
    }

    #[inline]
    fn catalog(self, number: u32) -> Option<Served<'a>> {
        let row = self.header.catalogs.of(self.data).get(number as usize)?;
        Some(Served { row, data: self.data })
    }

    /// Every catalog, longest served first.
    pub fn catalogs(self) -> impl Iterator<Item = Served<'a>> {
        self.header.catalogs.of(self.data).iter().map(move |row| Served { row, data: self.data })
    }

    #[inline]
    fn numbers(self, route: Route) -> &'a [U32] {
        let rows = self.header.routes.of::<RouteRow>(self.data);
        let row = hash::probe(route.0, rows.len())
            .map_while(|slot| rows.get(slot).filter(|row| row.catalogs.count() != 0))
            .find(|row| row.route.get() == route.0);
        row.map(|row| row.catalogs.of(self.data)).unwrap_or_default()
    }

    /// The catalogs that `route` leads to, longest served first.
    #[inline]
    pub fn candidates(self, route: Route) -> impl Iterator<Item = Served<'a>> {
        self.numbers(route).iter().map_while(move |number| self.catalog(number.get()))
    }

    fn claimant(self, claim: impl FnOnce() -> Claim) -> Option<Served<'a>> {
        let rows = self.header.claims.of::<ClaimRow>(self.data);
        let claim = rows.first().map(|_| claim())?;
        let at = rows.binary_search_by_key(&claim.0, |row| row.claim.get()).ok()?;
        self.catalog(rows.get(at)?.catalog.get())
    }

    /// The catalog with this name, which is in lower case.
    #[inline]
    pub fn named(self, name: &str) -> Option<Served<'a>> {
        self.candidates(Route::name(name)).find(|served| served.name_bytes() == name.as_bytes())
    }

    /// The catalog that has the files of a gettext domain, if any has.
    #[doc(hidden)]
    pub fn of_domain(self, domain: &[u8]) -> Option<Served<'a>> {
        self.named(Name::within(domain, &mut ArrayString::new())?)
    }

    /// The message group with this UUID.
    pub fn with_uuid(self, uuid: Uuid) -> Option<Served<'a>> {
        let mut all =
            self.claimant(|| uuid.into()).into_iter().chain(self.candidates(Route::uuid(uuid)));
        all.find(|served| served.blocks().any(|(_, catalog)| catalog.uuid() == Some(uuid)))
    }

    /// Looks in all catalogs.
    #[inline]
    pub fn find(self, query: Query<'_>, languages: &Languages) -> Option<(Catalog<'a>, Entry<'a>)> {
        let mut all = self
            .claimant(|| query.claim())
            .into_iter()
            .chain(self.candidates(Route::group(query.group())));
        all.find_map(|served| served.find(query, languages))
    }

    /// The daemon's own records.
    pub fn annex(self) -> impl Iterator<Item = &'a [u8]> {
        self.header.annex.of::<Span>(self.data).iter().map(move |span| span.of(self.data))
    }
}

/// A served catalog, in all its languages.
#[derive(Clone, Copy)]
pub struct Served<'a> {
    row: &'a CatalogRow,
    data: &'a [u8],
}

impl<'a> Served<'a> {
    #[inline]
    fn name_bytes(self) -> &'a [u8] {
        self.row.name.of(self.data)
    }

    /// Its name.
    pub fn name(self) -> &'a str {
        layout::utf8(self.name_bytes())
    }

    /// Its compiled catalogs, each with the language that it answers for. One may answer for
    /// several: a base does for the language that it is written in.
    pub fn blocks(self) -> impl Iterator<Item = (Language, Catalog<'a>)> {
        self.row.blocks.of::<BlockRow>(self.data).iter().filter_map(move |row| {
            Some((Language(row.language), Catalog::open(row.block.of(self.data)).ok()?))
        })
    }

    /// What it has in `languages` or their equivalents, best first: each block's offset in the
    /// data, and the block.
    #[inline]
    pub fn speaking(self, languages: &Languages) -> impl Iterator<Item = (usize, Catalog<'a>)> {
        let rows = self.row.blocks.of::<BlockRow>(self.data).iter();
        languages.choose(rows.map(|row| (Language(row.language), row.block))).filter_map(
            move |block| Some((block.offset(), Catalog::open(block.of(self.data)).ok()?)),
        )
    }

    /// The message in the best of `languages` that has it.
    #[inline]
    pub fn find(self, query: Query<'_>, languages: &Languages) -> Option<(Catalog<'a>, Entry<'a>)> {
        self.speaking(languages).find_map(|(_, catalog)| Some((catalog, query.find(catalog)?)))
    }
}
