//! What to append to a region for the next version.

use std::io;
use std::ops::Range;

use msgd_format::index::IndexWriter;
use msgd_format::region::{HEADER_SIZE, Root};
use msgd_format::{Language, Span};

use super::annex::Annex;
use super::file::RegionFile;
use crate::blob::Blob;
use crate::service::{Offer, Service};

/// Where a version's blobs are, and what of its index the next one can share.
pub(super) struct Layout {
    annex: Annex,
    index: IndexWriter,
    /// Of the catalogs in the index, ascending.
    seniorities: Vec<u64>,
    /// The bytes of the last index that shared nothing.
    index_size: usize,
}

/// Blobs that are to lie end to end in a region.
pub(super) struct Run {
    pub blobs: Vec<(usize, Blob)>,
    pub end: usize,
}

impl Run {
    pub fn after(end: usize) -> Self {
        Self { blobs: Vec::new(), end }
    }

    /// Returns its offset.
    pub fn push(&mut self, blob: &Blob) -> usize {
        let offset = self.end.next_multiple_of(8);
        self.blobs.push((offset, blob.clone()));
        self.end = offset + blob.len();
        offset
    }
}

pub(super) struct Plan {
    layout: Layout,
    run: Run,
    /// The blobs that are there already, and do not know it.
    found: Vec<(usize, Blob)>,
    /// The annex's pages, and the index.
    tail: Vec<u8>,
    pub root: Range<usize>,
}

/// What a plan starts from.
pub(super) struct Ground<'a> {
    /// Of the last version, if it is in this region.
    pub layout: Option<Layout>,
    /// Of what has been written.
    pub end: usize,
    /// Finds a blob in what has been written.
    pub offset_of: &'a dyn Fn(&Blob) -> Option<usize>,
}

impl Plan {
    /// With a layout to start from, it costs what has changed and one row for each catalog.
    pub fn new(ground: Ground<'_>, service: &Service, version: u64) -> Self {
        let (ledger, is_first) = (service.ledger(), ground.layout.is_none());
        let mut layout = ground.layout.unwrap_or_else(Layout::empty);
        ledger.changes.keys().for_each(|id| layout.annex.remove(*id));
        let (mut run, mut found) = (Run::after(ground.end), Vec::new());
        let add = |blob: &Blob| {
            let known = (ground.offset_of)(blob);
            found.extend(known.map(|offset| (offset, blob.clone())));
            let offset = known.unwrap_or_else(|| run.push(blob));
            layout.annex.insert(blob.id(), Span::new(offset, blob.len()));
        };
        match is_first {
            true => ledger.blobs().for_each(add),
            false => ledger.changes.values().flatten().for_each(add),
        }

        let mut tail = Vec::new();
        let annex = layout.annex.write(run.end, &mut tail);
        let start = run.end + tail.len();
        let index = match service.revised_offers().filter(|_| !is_first) {
            Some(offers) => layout.revise_index(start, offers).write(version, &annex),
            None => {
                let index = layout.begin_index(start, service.offers()).write(version, &annex);
                layout.index_size = index.len();
                index
            }
        };
        tail.extend_from_slice(&index);
        Self { layout, run, found, tail, root: start..start + index.len() }
    }

    /// The bytes that the version needs.
    pub fn live(&self) -> usize {
        self.layout.live()
    }

    /// If it fails, or the daemon dies, the last root is still there and still whole.
    pub fn carry_out(&self, region: &RegionFile) -> io::Result<()> {
        region.write_blobs(&self.run.blobs)?;
        region.write(self.run.end, &self.tail)?;
        region.header.publish(Root { index: self.root.start as u32, end: self.root.end as u32 });
        region.header.wake();
        Ok(())
    }

    /// Tells the blobs where they are, once `region` is in service with them.
    pub fn conclude(self, region: &RegionFile) -> Layout {
        for (offset, blob) in self.run.blobs.into_iter().chain(self.found) {
            blob.place(&region.store, (HEADER_SIZE + offset) as u64);
        }
        self.layout
    }
}

impl Layout {
    fn empty() -> Self {
        let (annex, seniorities, index_size) = Default::default();
        Self { annex, index: IndexWriter::new(0), seniorities, index_size }
    }

    fn live(&self) -> usize {
        self.annex.size + self.index_size
    }

    fn begin_index<'a>(
        &mut self,
        offset: usize,
        offers: impl Iterator<Item = Offer<'a>>,
    ) -> &mut IndexWriter {
        (self.index, self.seniorities) = (IndexWriter::new(offset), Vec::new());
        for offer in offers {
            let (routes, claims) = (offer.routes().iter().copied(), offer.claims.iter().copied());
            self.index.add_spans(offer.name, blocks(offer, &self.annex), routes, claims);
            self.seniorities.push(offer.seniority);
        }
        &mut self.index
    }

    fn revise_index<'a>(
        &mut self,
        offset: usize,
        offers: impl Iterator<Item = Offer<'a>>,
    ) -> &mut IndexWriter {
        self.index.revise(offset);
        for offer in offers {
            if let Ok(number) = self.seniorities.binary_search(&offer.seniority) {
                self.index.set_blocks(number, blocks(offer, &self.annex));
            }
        }
        &mut self.index
    }

    /// The same version's index for `offset` with no pages in its annex, if it has any.
    pub fn unpaged_index(&mut self, offset: usize, version: u64) -> Option<Vec<u8>> {
        let spans = self.annex.unpaged()?;
        self.index.revise(offset);
        Some(self.index.write(version, &spans))
    }
}

fn blocks(offer: Offer<'_>, annex: &Annex) -> impl Iterator<Item = (Language, Span)> {
    offer.blobs().filter_map(|(language, blob)| Some((language, annex.get(blob.id())?)))
}
