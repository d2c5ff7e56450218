use std::fmt;

use zerocopy::little_endian::{U16, U32, U64};

use super::entry::Entry;
use super::table::{Query, Table};
use crate::layout::{self, stored};
use crate::{BadBytes, Group, Id, Language, Languages, Span, Uuid};

/// The format version.
pub const VERSION: u16 = 1;
/// The first bytes of every compiled catalog.
pub const MAGIC: [u8; 4] = *b"MSGC";

stored! {
    pub(super) struct Header {
        pub magic: [u8; 4],
        pub version: U16,
        pub reserved: U16,
        /// Of all the bytes after this field.
        pub checksum: U64,
        pub length: U32,
        pub format: U32,
        /// Of `GroupRow`, ascending: the facilities and sets.
        pub groups: Span,
        /// Of `GroupRow`, ascending: the stems of the symbols.
        pub stems: Span,
        /// The offset of the first record and the number of records. They ascend by ID.
        pub records: Span,
        pub name: Span,
        pub language: [u8; 16],
        /// In the formats that have none, the language that a base says it is written in.
        pub uuid: [u8; 16],
    }
}

pub(super) const CHECKED_FROM: usize = std::mem::offset_of!(Header, length);

stored! {
    pub(super) struct GroupRow {
        pub group: U32,
        pub table: U32,
        /// A facility's name.
        pub name: Span,
    }
}

/// The source language that a catalog was written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// OpenVMS `.MSG`.
    OpenVms = 1,
    /// MPE/iX GENCAT.
    Mpe = 2,
    /// ACMSxp message groups.
    Stdl = 3,
    /// X/Open gencat.
    XOpen = 4,
    /// gettext's `.po` and `.mo`. Its entries go by msgid, so it has no [`Catalog::entries`].
    Gettext = 5,
}

impl Format {
    /// Every format whose messages have numbers.
    pub const ALL: [Self; 4] = [Self::OpenVms, Self::Mpe, Self::Stdl, Self::XOpen];
    /// Every format that this release reads.
    pub const KNOWN: &[Self] = &[Self::OpenVms, Self::Mpe, Self::Stdl, Self::XOpen, Self::Gettext];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::OpenVms => "openvms",
            Self::Mpe => "mpe",
            Self::Stdl => "stdl",
            Self::XOpen => "xopen",
            Self::Gettext => "gettext",
        }
    }
}

/// A compiled catalog, read in place.
#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    pub(super) header: &'a Header,
    pub(super) bytes: &'a [u8],
}

impl<'a> Catalog<'a> {
    /// Reads the catalog at the start of `bytes`, in constant time.
    #[inline]
    pub fn open(bytes: &'a [u8]) -> Result<Self, BadBytes> {
        if bytes.first_chunk().is_some_and(|magic| *magic != MAGIC) {
            return Err(BadBytes::Foreign);
        }
        let (header, _) = layout::at::<Header>(bytes, 0).ok_or(BadBytes::Truncated)?;
        BadBytes::check_version(header.version.get(), VERSION)?;
        let bytes = bytes.get(..header.length.get() as usize).ok_or(BadBytes::Truncated)?;
        Ok(Self { header, bytes })
    }

    /// The whole block.
    pub fn as_bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// Equal for catalogs with equal content.
    pub fn checksum(self) -> u64 {
        self.header.checksum.get()
    }

    /// The catalog's name.
    pub fn name(self) -> &'a str {
        layout::utf8(self.header.name.of(self.bytes))
    }

    /// The language of its texts.
    pub fn language(self) -> Language {
        Language(self.header.language)
    }

    /// The language that a base says it is written in, or else [`Catalog::language`].
    pub fn written_in(self) -> Language {
        let said = Language(self.header.uuid);
        let is_said = self.language().is_base() && self.uuid().is_none() && !said.is_base();
        // A writer may have been given a UUID for a format that has none.
        if is_said && Language::new(said.as_str()) == Some(said) { said } else { self.language() }
    }

    /// What it answers for as a base: the language that it is written in, and that language's general forms.
    #[doc(hidden)]
    pub fn spoken_as_base(self) -> impl Iterator<Item = Language> + Clone + use<> {
        let forms = Languages::from(self.written_in()).without_base();
        (0..).map_while(move |at| forms.as_slice().get(at).copied())
    }

    /// The source format, unless it is one that a later release added.
    pub fn format(self) -> Option<Format> {
        Format::KNOWN.iter().copied().find(|&format| format as u32 == self.header.format.get())
    }

    /// The UUID, if this is an ACMSxp message group.
    pub fn uuid(self) -> Option<Uuid> {
        (self.format() == Some(Format::Stdl)).then_some(Uuid(self.header.uuid))
    }

    /// The number of messages that have numbers.
    pub fn count(self) -> usize {
        self.header.records.count()
    }

    /// The number of messages, whether they go by number or by msgid.
    #[doc(hidden)]
    pub fn size(self) -> usize {
        self.msgids().map_or(self.count(), |section| section.count())
    }

    /// Every message, ascending by ID.
    pub fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        let mut offset = self.header.records.offset();
        (0..self.count()).map_while(move |_| {
            let entry;
            (entry, offset) = Entry::starting_at(self.bytes, offset)?;
            Some(entry)
        })
    }

    /// Every group, with its name if it is a facility. A group may have no messages.
    pub fn groups(self) -> impl Iterator<Item = (Group, &'a str)> {
        let rows = self.header.groups.of::<GroupRow>(self.bytes).iter();
        rows.map(move |row| (Group(row.group.get()), layout::utf8(row.name.of(self.bytes))))
    }

    #[inline]
    fn group(self, group: Group) -> Option<&'a GroupRow> {
        let rows = if group.is_stem() { self.header.stems } else { self.header.groups };
        let rows = rows.of::<GroupRow>(self.bytes);
        rows.get(rows.binary_search_by_key(&group.0, |row| row.group.get()).ok()?)
    }

    /// The offset in this block of a group's [`Table`].
    #[inline]
    pub fn table_offset(self, group: Group) -> Option<usize> {
        Some(self.group(group)?.table.get() as usize)
    }

    /// The name of a facility that this catalog declares.
    pub fn facility_name(self, facility: u32) -> Option<&'a str> {
        let named = |shared| self.group(Group::facility(facility, shared));
        Some(layout::utf8(named(false).or_else(|| named(true))?.name.of(self.bytes)))
    }

    /// The message with this ID.
    #[inline]
    pub fn get(self, id: Id) -> Option<Entry<'a>> {
        Query::Id(id).find(self)
    }

    /// The message with this symbol. Only X/Open symbols, which are C names, heed letter case.
    #[inline]
    pub fn get_symbol(self, symbol: &[u8]) -> Option<Entry<'a>> {
        Query::Symbol(symbol).find(self)
    }

    pub(crate) fn stems(self) -> impl Iterator<Item = Group> {
        self.header.stems.of::<GroupRow>(self.bytes).iter().map(|row| Group(row.group.get()))
    }
}

impl Query<'_> {
    /// The message in `catalog`.
    pub fn find(self, catalog: Catalog<'_>) -> Option<Entry<'_>> {
        Table::at(catalog.as_bytes(), catalog.table_offset(self.group())?)?.find(self)
    }
}

impl fmt::Debug for Catalog<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Catalog({:?}, {}, {} messages)", self.name(), self.language(), self.size())
    }
}
