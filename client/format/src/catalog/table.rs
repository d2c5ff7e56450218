use zerocopy::little_endian::U32;

use super::Entry;
use crate::Group;
use crate::layout::{self, stored};

stored! {
    /// Followed by `direct` offsets, one for each number from `first` on and zero where there is
    /// no message; or, if the numbers are far apart, by `sparse` ascending `SparseRow`s.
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

/// One group's messages by number.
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

    /// The message with this number.
    #[inline]
    pub fn get(self, number: u32) -> Option<Entry<'a>> {
        let slot = number.wrapping_sub(self.header.first.get());
        let record = if slot < self.header.direct.get() {
            layout::at::<U32>(self.rest, slot as usize * size_of::<U32>())?.0.get()
        } else {
            self.search(number)
        };
        if record == 0 { None } else { Entry::at(self.rest, record as usize) }
    }

    #[inline(never)]
    fn search(self, number: u32) -> u32 {
        let rows = layout::array::<SparseRow>(self.rest, 0, self.header.sparse.get() as usize);
        let rows = rows.unwrap_or_default();
        let found = rows.binary_search_by_key(&number, |row| row.number.get());
        found.ok().and_then(|at| rows.get(at)).map_or(0, |row| row.record.get())
    }
}
