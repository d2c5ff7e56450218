use zerocopy::little_endian::U32;

use super::Entry;
use crate::layout::{self, stored};
use crate::{Group, Id, hash};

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

/// What a message is asked for by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query<'q> {
    /// Its group and number.
    Id(Id),
    /// Its symbol.
    Symbol(&'q [u8]),
}

impl Query<'_> {
    /// The group whose table would have it.
    #[inline(always)]
    pub fn group(self) -> Group {
        match self {
            Self::Id(id) => id.group,
            Self::Symbol(symbol) => Group::of_symbol(symbol),
        }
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
    #[inline]
    pub fn find(self, query: Query<'_>) -> Option<Entry<'a>> {
        let slots = self.header.direct.get();
        match query {
            Query::Id(id) if slots == 0 => self.search(id.number),
            Query::Id(id) => {
                let slot = id.number.wrapping_sub(self.header.first.get());
                self.record(*self.slots()?.get(slot as usize)?)
            }
            Query::Symbol(symbol) => self.probe(symbol),
        }
    }

    #[inline]
    fn slots(self) -> Option<&'a [U32]> {
        layout::array(self.rest, 0, self.header.direct.get() as usize)
    }

    #[inline]
    fn record(self, offset: U32) -> Option<Entry<'a>> {
        if offset == 0 { None } else { Entry::at(self.rest, offset.get() as usize) }
    }

    fn probe(self, symbol: &[u8]) -> Option<Entry<'a>> {
        let (hash, slots) = (hash::name(symbol), self.slots()?);
        let tags = self.rest.get(size_of_val(slots)..)?;
        let is_case_blind = self.header.first.get() == 0;
        let taken = |at| Some((*slots.get(at).filter(|&&slot| slot != 0)?, *tags.get(at)?));
        let alike = hash::probe(hash, slots.len()).map_while(taken);
        let alike = alike.filter(|&(_, tag)| tag == hash::tag(hash));
        alike.filter_map(|(offset, _)| self.record(offset)).find(|entry| {
            let stored = entry.symbol_bytes();
            stored == symbol || is_case_blind && stored.eq_ignore_ascii_case(symbol)
        })
    }

    fn search(self, number: u32) -> Option<Entry<'a>> {
        let rows = layout::array::<SparseRow>(self.rest, 0, self.header.sparse.get() as usize)?;
        let row = rows.get(rows.binary_search_by_key(&number, |row| row.number.get()).ok()?)?;
        self.record(row.record)
    }
}
