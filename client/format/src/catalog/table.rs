use zerocopy::little_endian::{U32, U64};

use super::Entry;
use crate::index::Query;
use crate::layout::{self, stored};
use crate::{Group, hash};

stored! {
    /// Followed by `direct` offsets, one for each number from `first` on and zero where there is
    /// no message; or, if the numbers are far apart, by `sparse` ascending `SparseRow`s.
    ///
    /// A stem's `direct` offsets are open-addressed by symbol. A byte of each one's hash follows
    /// them, and its `first` is 1 if letter case matters.
    ///
    /// Offsets count from the end of this header, so a table can be read without its catalog.
    pub(super) struct TableHeader {
        pub group: U32,
        pub first: U32,
        pub direct: U32,
        pub sparse: U32,
        /// This table's offset in its catalog.
        pub offset: U32,
    }
}

stored! {
    pub(super) struct SparseRow {
        pub number: U32,
        pub record: U32,
    }
}

/// One group's messages, by number or by symbol.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    header: &'a TableHeader,
    rest: &'a [u8],
}

impl<'a> Table<'a> {
    /// The table at `offset` in any bytes that hold its catalog.
    #[inline]
    pub fn at(bytes: &'a [u8], offset: usize) -> Option<Self> {
        layout::at(bytes, offset).map(|(header, rest)| Self { header, rest })
    }

    /// The group that it serves.
    #[inline]
    pub fn group(self) -> Group {
        Group(self.header.group.get())
    }

    /// How far before the table its catalog begins.
    #[inline]
    pub fn offset_in_catalog(self) -> usize {
        self.header.offset.get() as usize
    }

    /// The message that `query` asks for, if this table is its group's.
    pub fn find(self, query: Query<'_>) -> Option<Entry<'a>> {
        self.glance(query).or_else(|| match query {
            Query::Id(id) => self.search(id.number),
            Query::Symbol(symbol) => self.probe(symbol),
        })
    }

    /// As [`Table::find`], but it misses sparse numbers, symbols in another letter case, and the
    /// few that are far from their home in the table. So it has no loop to mispredict.
    #[doc(hidden)]
    #[inline(always)]
    pub fn glance(self, query: Query<'_>) -> Option<Entry<'a>> {
        match query {
            Query::Id(id) => {
                let slot = id.number.wrapping_sub(self.header.first.get());
                if slot < self.header.direct.get() { self.in_slot(slot as usize) } else { None }
            }
            Query::Symbol(symbol) => {
                let (hash, slots) = (hash::name(symbol), self.header.direct.get() as usize);
                let home = hash::home(hash, slots);
                let tags = layout::at::<U64>(self.rest, slots * size_of::<U32>() + home)?.0.get();
                let step = hash::find_byte(tags, hash::tag(hash)).trailing_zeros() as usize / 8;
                let entry = self.in_slot(Some(home + step).filter(|&slot| slot < slots)?)?;
                hash::is_same(symbol, entry.symbol_bytes()).then_some(entry)
            }
        }
    }

    #[inline(always)]
    fn in_slot(self, slot: usize) -> Option<Entry<'a>> {
        let record = u32::from_le_bytes(*self.rest.as_chunks().0.get(slot)?);
        if record == 0 { None } else { Entry::at(self.rest, record as usize) }
    }

    fn probe(self, symbol: &[u8]) -> Option<Entry<'a>> {
        let is_case_blind = self.header.first.get() == 0;
        let slots = hash::probe(hash::name(symbol), self.header.direct.get() as usize);
        slots.map_while(|slot| self.in_slot(slot)).find(|entry| {
            let stored = entry.symbol_bytes();
            stored == symbol || is_case_blind && stored.eq_ignore_ascii_case(symbol)
        })
    }

    fn search(self, number: u32) -> Option<Entry<'a>> {
        let rows = layout::array::<SparseRow>(self.rest, 0, self.header.sparse.get() as usize)?;
        let row = rows.get(rows.binary_search_by_key(&number, |row| row.number.get()).ok()?)?;
        Entry::at(self.rest, row.record.get() as usize)
    }
}
