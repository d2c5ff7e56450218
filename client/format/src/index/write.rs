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
}

impl IndexWriter {
    /// An empty index for `offset`.
    pub fn new(offset: usize) -> Self {
        let out = vec![0; size_of::<Header>()];
        Self { base: offset, out, catalogs: Vec::new(), routes: Vec::new(), claims: Vec::new() }
    }

    /// Adds a catalog with the claims that it holds. Add the longest served first.
    pub fn add(&mut self, name: &str, blocks: &[Placed<'_>], claims: impl Iterator<Item = Claim>) {
        let number = self.catalogs.len() as u32;
        let routes = blocks.iter().flat_map(|placed| Route::all_to(placed.catalog));
        self.routes.extend(routes.chain([Route::name(name)]).map(|route| (route, number)));
        (self.claims)
            .extend(claims.map(|claim| ClaimRow { claim: claim.0.into(), catalog: number.into() }));
        let row = |placed: &Placed<'_>| BlockRow {
            language: placed.language.0,
            block: Span::new(placed.offset, placed.catalog.as_bytes().len()),
        };
        let rows: Vec<BlockRow> = blocks.iter().map(row).collect();
        self.catalogs.push(CatalogRow {
            name: Span::append(&mut self.out, self.base, name.as_bytes()),
            blocks: Span::append(&mut self.out, self.base, &rows),
        });
    }

    /// The index's bytes. `annex` says where the daemon's own records are.
    pub fn finish(mut self, version: u64, annex: &[Span]) -> Vec<u8> {
        self.routes.sort_unstable();
        self.routes.dedup();
        let mut rows = vec![RouteRow::default(); 2 * self.routes.len()];
        for same in self.routes.chunk_by(|a, b| a.0 == b.0) {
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
        self.claims.sort_by_key(|row| row.claim.get());
        let header = Header {
            version: version.into(),
            routes: Span::append(&mut self.out, self.base, &rows),
            catalogs: Span::append(&mut self.out, self.base, &self.catalogs),
            claims: Span::append(&mut self.out, self.base, &self.claims),
            annex: Span::append(&mut self.out, self.base, annex),
        };
        let _ = header.write_to_prefix(&mut self.out);
        // See `Entry::c_text`.
        self.out.push(0);
        self.out
    }
}
