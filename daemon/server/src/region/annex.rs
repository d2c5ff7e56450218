//! The list of a version's blobs. Its full pages are written once and shared between versions, so
//! an edit appends only the pages that it changes.

use foldhash::HashMap;
use msgd_format::Span;

use crate::blob::{Content, PAGE};

/// The blobs on a page.
const PAGE_LEN: usize = 256;

#[derive(Default)]
pub(super) struct Annex {
    /// Each blob's ID and place, in no order.
    slots: Vec<(u64, Span)>,
    by_id: HashMap<u64, usize>,
    /// Where each full page is, unless it has changed since it was written.
    pages: Vec<Option<Span>>,
    /// The bytes of the blobs.
    pub size: usize,
}

impl Annex {
    pub fn get(&self, id: u64) -> Option<Span> {
        Some(self.slots[*self.by_id.get(&id)?].1)
    }

    /// `id` is not in it.
    pub fn insert(&mut self, id: u64, span: Span) {
        self.touch(self.slots.len());
        self.by_id.insert(id, self.slots.len());
        self.slots.push((id, span));
        self.size += span.count();
    }

    pub fn remove(&mut self, id: u64) {
        let Some(slot) = self.by_id.remove(&id) else { return };
        self.size -= self.slots.swap_remove(slot).1.count();
        self.by_id.extend(self.slots.get(slot).map(|(moved, _)| (*moved, slot)));
        self.touch(slot);
    }

    fn touch(&mut self, slot: usize) {
        self.pages.get_mut(slot / PAGE_LEN).map(Option::take);
    }

    /// Every blob, if some are on pages.
    pub fn unpaged(&self) -> Option<Vec<Span>> {
        (!self.pages.is_empty()).then(|| self.slots.iter().map(|(_, span)| *span).collect())
    }

    /// Appends the pages that have changed to `out`, which will stand at `base`. Returns what the
    /// index lists: the full pages, and the blobs that are left over.
    pub fn write(&mut self, base: usize, out: &mut Vec<u8>) -> Vec<Span> {
        let (full, rest) = self.slots.as_chunks::<PAGE_LEN>();
        self.pages.resize(full.len(), None);
        let mut write = |slots: &[(u64, Span)]| {
            let words = slots.iter().flat_map(|(_, span)| [span.offset(), span.count()]);
            let body: Vec<u8> = words.flat_map(|word| (word as u32).to_le_bytes()).collect();
            let (page, offset) = (Content::seal(PAGE, &body), base + out.len());
            out.extend_from_slice(page.as_bytes());
            Span::new(offset, page.as_bytes().len())
        };
        let pages = self.pages.iter_mut().zip(full);
        let pages = pages.map(|(page, slots)| *page.get_or_insert_with(|| write(slots)));
        pages.chain(rest.iter().map(|(_, span)| *span)).collect()
    }
}

/// The blobs that an index lists in a region's `data`, verified.
pub(super) fn read<'a>(
    listed: impl Iterator<Item = &'a [u8]>,
    data: &[u8],
) -> Option<Vec<Content>> {
    let mut blobs = Vec::new();
    for bytes in listed {
        let content = Content::read(bytes)?;
        let Some(page) = content.body(PAGE) else {
            blobs.push(content);
            continue;
        };
        for span in page.as_chunks().0.as_chunks().0 {
            let [offset, len] = span.map(|word| u32::from_le_bytes(word) as usize);
            blobs.push(Content::read(data.get(offset..)?.get(..len)?)?);
        }
    }
    Some(blobs)
}
