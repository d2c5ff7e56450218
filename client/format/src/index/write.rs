use zerocopy::IntoBytes;
use zerocopy::little_endian::U32;

use super::read::{BlockRow, CatalogRow, Claim, ClaimRow, Header, Route, RouteRow};
use crate::catalog::Catalog;
use crate::{Language, Span, hash};

/// A compiled catalog that has its place in the region's data.
#[derive(Clone, Copy, Debug)]
pub struct Placed<'a> {
    /// The language that it answers for.
    pub language: Language,
    /// Its offset.
    pub offset: usize,
    /// Its content.
    pub catalog: Catalog<'a>,
}

/// Writes an index that will stand at a known offset in the region's data.
#[derive(Debug)]
pub struct IndexWriter {
    base: usize,
    out: Vec<u8>,
    catalogs: Vec<CatalogRow>,
    routes: Vec<(Route, u32)>,
    claims: Vec<ClaimRow>,
    /// Where the routes and the claims are, once they have been written.
    tables: Option<(Span, Span)>,
}

impl IndexWriter {
    /// An empty index for `offset`.
    pub fn new(offset: usize) -> Self {
        let (out, (catalogs, routes, claims)) = (vec![0; size_of::<Header>()], Default::default());
        Self { base: offset, out, catalogs, routes, claims, tables: None }
    }

    /// Adds a catalog with the claims that it holds. Add the longest served first.
    pub fn add(&mut self, name: &str, blocks: &[Placed<'_>], claims: impl Iterator<Item = Claim>) {
        let routes = blocks.iter().flat_map(|placed| Route::all_to(placed.catalog));
        let span = |it: &Placed<'_>| Span::new(it.offset, it.catalog.as_bytes().len());
        self.add_spans(name, blocks.iter().map(|it| (it.language, span(it))), routes, claims);
    }

    /// As [`IndexWriter::add`], for a caller that does not have the blocks' bytes at hand.
    #[doc(hidden)]
    pub fn add_spans(
        &mut self,
        name: &str,
        blocks: impl Iterator<Item = (Language, Span)>,
        routes: impl Iterator<Item = Route>,
        claims: impl Iterator<Item = Claim>,
    ) {
        let number = self.catalogs.len() as u32;
        self.routes.extend(routes.chain([Route::name(name)]).map(|route| (route, number)));
        (self.claims)
            .extend(claims.map(|claim| ClaimRow { claim: claim.0.into(), catalog: number.into() }));
        let name = Span::append(&mut self.out, self.base, name.as_bytes());
        self.catalogs.push(CatalogRow { name, blocks: Span::default() });
        self.set_blocks(number as usize, blocks);
    }

    /// Begins another index, for `offset`. It shares all but its list of catalogs with the one that
    /// was written last, so until it is written only [`IndexWriter::set_blocks`] may change it.
    #[doc(hidden)]
    pub fn revise(&mut self, offset: usize) {
        self.base = offset;
    }

    /// Gives the catalog that was added as `number` other blocks, which have the same routes.
    #[doc(hidden)]
    pub fn set_blocks(&mut self, number: usize, blocks: impl Iterator<Item = (Language, Span)>) {
        let row = |(language, block): (Language, Span)| BlockRow { language: language.0, block };
        let rows: Vec<BlockRow> = blocks.map(row).collect();
        if let Some(catalog) = self.catalogs.get_mut(number) {
            catalog.blocks = Span::append(&mut self.out, self.base, &rows);
        }
    }

    /// The index's bytes. `annex` says where the daemon's own records are.
    pub fn finish(mut self, version: u64, annex: &[Span]) -> Vec<u8> {
        self.write(version, annex)
    }

    /// As [`IndexWriter::finish`], but it can be revised afterwards.
    #[doc(hidden)]
    pub fn write(&mut self, version: u64, annex: &[Span]) -> Vec<u8> {
        let (routes, claims) =
            self.tables.unwrap_or_else(|| (self.write_routes(), self.write_claims()));
        self.tables = Some((routes, claims));
        self.out.reserve_exact(size_of_val(&*self.catalogs) + size_of_val(annex) + 1);
        let header = Header {
            version: version.into(),
            routes,
            catalogs: Span::append(&mut self.out, self.base, &self.catalogs),
            claims,
            annex: Span::append(&mut self.out, self.base, annex),
        };
        let _ = header.write_to_prefix(&mut self.out);
        // See `Entry::c_text`.
        self.out.push(0);
        std::mem::replace(&mut self.out, vec![0; size_of::<Header>()])
    }

    fn write_routes(&mut self) -> Span {
        let mut routes = std::mem::take(&mut self.routes);
        routes.sort_unstable();
        routes.dedup();
        let mut rows = vec![RouteRow::default(); 2 * routes.len()];
        for same in routes.chunk_by(|a, b| a.0 == b.0) {
            let Some(&(Route(route), _)) = same.first() else { continue };
            let numbers: Vec<U32> = same.iter().map(|&(_, number)| number.into()).collect();
            let is_free = |&at: &usize| rows.get(at).is_some_and(|row| row.catalogs.count() == 0);
            if let Some(row) =
                hash::probe(route, rows.len()).find(is_free).and_then(|at| rows.get_mut(at))
            {
                let catalogs = Span::append(&mut self.out, self.base, &numbers);
                *row = RouteRow { route: route.into(), catalogs };
            }
        }
        Span::append(&mut self.out, self.base, &rows)
    }

    fn write_claims(&mut self) -> Span {
        let mut claims = std::mem::take(&mut self.claims);
        claims.sort_by_key(|row| row.claim.get());
        Span::append(&mut self.out, self.base, &claims)
    }
}
