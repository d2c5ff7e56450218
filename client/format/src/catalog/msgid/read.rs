use zerocopy::little_endian::U32;

use super::{Key, Rule};
use crate::catalog::read::{Catalog, Format, Header};
use crate::layout::{self, stored};
use crate::{Language, Span, hash};

/// The categories' directories, in the order of glibc's numbers. `LC_ALL` has no files.
pub const CATEGORIES: [&str; 13] = [
    "LC_CTYPE",
    "LC_NUMERIC",
    "LC_TIME",
    "LC_COLLATE",
    "LC_MONETARY",
    "LC_MESSAGES",
    "",
    "LC_PAPER",
    "LC_NAME",
    "LC_ADDRESS",
    "LC_TELEPHONE",
    "LC_MEASUREMENT",
    "LC_IDENTIFICATION",
];
/// The category of nearly every file: glibc's number for `LC_MESSAGES`.
pub const MESSAGES: u32 = 5;

pub(super) const MAGIC: [u8; 4] = *b"MSGI";

stored! {
    /// It follows the catalog's header. Offsets count from the start of the catalog.
    pub(super) struct SectionHeader {
        pub magic: [u8; 4],
        pub category: U32,
        pub domain: Span,
        /// Of `Slot`, open-addressed.
        pub slots: Span,
        /// The offset of the first record and the number of records.
        pub records: Span,
        /// Of `Step`.
        pub rule: Span,
        pub forms: U32,
        /// The translation of the empty msgid.
        pub header: Span,
    }
}

stored! {
    pub(super) struct Slot {
        pub hash: U32,
        /// 0 if the slot is free.
        pub record: U32,
    }
}

stored! {
    /// A `FormRow` for each form comes after it; then the key, the plural, the flags, and each
    /// form's text with a NUL.
    pub(super) struct Record {
        pub key_len: U32,
        pub plural_len: U32,
        pub flags_len: u8,
        pub has_plural: u8,
        pub forms: u8,
    }
}

stored! {
    pub(super) struct FormRow {
        /// Where its NUL ends, counted from the start of the key.
        pub end: U32,
        pub marks: u8,
    }
}

pub(super) const NEEDS_ITS_PLURAL: u8 = 1;
pub(super) const BREAKS_PYTHON: u8 = 2;

/// One gettext file, read in place.
#[derive(Clone, Copy)]
pub struct Section<'a> {
    catalog: &'a Header,
    header: &'a SectionHeader,
    bytes: &'a [u8],
}

impl<'a> Catalog<'a> {
    /// Its entries by msgid, if it is a gettext catalog.
    #[doc(hidden)]
    #[inline]
    pub fn msgids(self) -> Option<Section<'a>> {
        let is_gettext = self.header.format.get() == Format::Gettext as u32;
        Section::of(self.bytes).filter(|it| is_gettext && it.header.magic == MAGIC)
    }
}

impl<'a> Section<'a> {
    /// Reads again the bytes of a section that [`Catalog::msgids`] has found.
    #[inline(always)]
    pub fn of(bytes: &'a [u8]) -> Option<Self> {
        let (catalog, rest) = layout::at(bytes, 0)?;
        Some(Self { catalog, header: layout::at(rest, 0)?.0, bytes })
    }

    /// The whole catalog.
    pub fn as_bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The language of its texts. The base rewords the original.
    #[inline(always)]
    pub fn language(self) -> Language {
        Language(self.catalog.language)
    }

    /// The catalog's name in its own letter case.
    pub fn domain(self) -> &'a str {
        layout::utf8(self.header.domain.of(self.bytes))
    }

    /// glibc's number for the locale category that it is for.
    pub fn category(self) -> u32 {
        self.header.category.get()
    }

    /// Whether it answers for this domain and category.
    #[inline]
    pub fn is_for(self, domain: &[u8], category: u32) -> bool {
        self.category() == category && self.header.domain.of::<u8>(self.bytes) == domain
    }

    /// The file's header, or nothing.
    pub fn header(self) -> &'a str {
        layout::utf8(self.header.header.of(self.bytes))
    }

    /// The file's plural rule.
    #[inline(always)]
    pub fn rule(self) -> Rule<'a> {
        Rule { steps: self.header.rule.of(self.bytes), forms: self.header.forms.get() }
    }

    /// The number of entries.
    pub fn count(self) -> usize {
        self.header.records.count()
    }

    /// Every entry, in the order of the source.
    pub fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        let mut offset = self.header.records.offset();
        (0..self.count()).map_while(move |_| {
            let entry = Entry::at(self.bytes, offset)?;
            offset = self.bytes.len() - entry.body.len() + entry.rows.last()?.end.get() as usize;
            Some(entry)
        })
    }

    /// The hash of every entry's key.
    pub fn hashes(self) -> impl Iterator<Item = u32> {
        let slots = self.header.slots.of::<Slot>(self.bytes).iter();
        slots.filter(|slot| slot.record != 0).map(|slot| slot.hash.get())
    }

    /// The entry with this key.
    #[inline(always)]
    pub fn get(self, key: Key<'_>) -> Option<Entry<'a>> {
        let slots = self.header.slots.of::<Slot>(self.bytes);
        let mut at = hash::home(u64::from(key.hash()) << 32, slots.len());
        for _ in 0..slots.len() {
            let slot = slots.get(at).filter(|slot| slot.record != 0)?;
            if slot.hash == key.hash() {
                let entry = Entry::at(self.bytes, slot.record.get() as usize)?;
                if key.is(entry.key()) {
                    return Some(entry);
                }
            }
            at = if at + 1 == slots.len() { 0 } else { at + 1 };
        }
        None
    }

    /// What to show of an entry for any count: its form, unless that is empty. `plural` gives
    /// the caller's `msgid_plural`, and is rarely called.
    #[inline(always)]
    pub fn form_for<'p>(
        self,
        entry: Entry<'a>,
        count: Option<u64>,
        plural: impl FnOnce() -> Option<&'p [u8]>,
    ) -> Option<Form<'a>> {
        let number = match count {
            Some(count) if entry.rows.len() > 1 => self.rule().form(count)?,
            _ => 0,
        };
        let form = entry.form(if number < entry.rows.len() { number } else { 0 })?;
        (!form.text.is_empty() && (!form.needs_its_plural || plural() == entry.plural()))
            .then_some(form)
    }

    /// Whether every entry is whole, is text, and is where its key leads.
    pub(in crate::catalog) fn is_sound(self) -> bool {
        let is_text = |bytes: &[u8]| str::from_utf8(bytes).is_ok() && !bytes.contains(&0);
        let is_sound = |entry: &Entry<'_>| {
            let found = self.get(Key::whole(entry.key()));
            found.is_some_and(|found| std::ptr::eq(found.record, entry.record))
                && entry.forms().filter(|form| is_text(form.text)).count() == entry.rows.len()
                && [entry.key(), entry.plural().unwrap_or_default()].into_iter().all(is_text)
        };
        let slots = self.header.slots.count();
        self.entries().filter(is_sound).count() == self.count()
            && self.hashes().count() == self.count()
            && self.count() < slots
            && is_text(self.header.header.of(self.bytes))
    }
}

/// A msgid and its translation.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    record: &'a Record,
    rows: &'a [FormRow],
    /// From the key to the end of the catalog.
    body: &'a [u8],
}

/// One of an entry's texts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Form<'a> {
    /// In a catalog, a NUL follows it.
    pub text: &'a [u8],
    /// Whether it takes a string that only the entry's `msgid_plural` vouches for. That is no part
    /// of the key, so the program's may be another.
    pub needs_its_plural: bool,
    /// Whether Python would raise an error if it formatted this in place of the msgid.
    pub breaks_python: bool,
}

impl<'a> Entry<'a> {
    #[inline(always)]
    fn at(bytes: &'a [u8], offset: usize) -> Option<Self> {
        let (record, rest) = layout::at::<Record>(bytes, offset)?;
        let rows = layout::array(rest, 0, record.forms.into())?;
        Some(Self { record, rows, body: rest.get(size_of_val(rows)..)? })
    }

    /// Where the key, the plural and the flags end.
    #[inline(always)]
    fn ends(self) -> [usize; 3] {
        let key = self.record.key_len.get() as usize;
        let plural = key.saturating_add(self.record.plural_len.get() as usize);
        [key, plural, plural.saturating_add(self.record.flags_len.into())]
    }

    /// The msgid, after any context and [`Key::GLUE`].
    #[inline(always)]
    pub fn key(self) -> &'a [u8] {
        self.body.get(..self.record.key_len.get() as usize).unwrap_or_default()
    }

    /// The context and the msgid.
    pub fn name(self) -> (Option<&'a str>, &'a str) {
        let key = layout::utf8(self.key());
        key.split_once(char::from(Key::GLUE)).map_or((None, key), |(it, msgid)| (Some(it), msgid))
    }

    /// The `msgid_plural`.
    pub fn plural(self) -> Option<&'a [u8]> {
        let [start, end, _] = self.ends();
        self.body.get(start..end).filter(|_| self.record.has_plural != 0)
    }

    /// The flags that say how its arguments were checked, as in `c-format`.
    pub fn flags(self) -> &'a str {
        let [_, start, end] = self.ends();
        layout::utf8(self.body.get(start..end).unwrap_or_default())
    }

    #[inline(always)]
    fn form(self, number: usize) -> Option<Form<'a>> {
        let before = number.checked_sub(1).and_then(|before| self.rows.get(before));
        let [.., first] = self.ends();
        let start = before.map_or(first, |row| row.end.get() as usize);
        let FormRow { end, marks } = *self.rows.get(number)?;
        let [text @ .., 0] = self.body.get(start..end.get() as usize)? else { return None };
        Some(Form {
            text,
            needs_its_plural: marks & NEEDS_ITS_PLURAL != 0,
            breaks_python: marks & BREAKS_PYTHON != 0,
        })
    }

    /// Its texts. Any but the first may be empty.
    pub fn forms(self) -> impl Iterator<Item = Form<'a>> {
        (0..self.rows.len()).map_while(move |number| self.form(number))
    }
}
