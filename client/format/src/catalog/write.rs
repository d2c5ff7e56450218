use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use zerocopy::IntoBytes;

use super::entry::{Details, Entry, NO_SEVERITY, Record};
use super::plan::{Member, Plan};
use super::read::{CHECKED_FROM, Catalog, Format, GroupRow, Header, MAGIC, VERSION};
use crate::template::Template;
use crate::{Group, Id, Language, Name, Severity, Span, Uuid, hash};

/// A compiled catalog that owns its bytes. Clones share them.
#[derive(Clone)]
pub struct Block {
    header: Header,
    bytes: Arc<Vec<u8>>,
}

impl Block {
    pub(super) fn from_sound(bytes: Vec<u8>) -> Self {
        let header = Catalog::open(&bytes).map(|catalog| *catalog.header).unwrap_or_default();
        Self { header, bytes: Arc::new(bytes) }
    }

    /// Ends `out`, which begins with room for `header`, and fills that in.
    pub(super) fn sealed(header: Header, mut out: Vec<u8>) -> Self {
        // See `Entry::c_text`.
        out.push(0);
        let length = (out.len() as u32).into();
        let mut header = Header { magic: MAGIC, version: VERSION.into(), length, ..header };
        let _ = header.write_to_prefix(&mut out);
        header.checksum.set(hash::checksum(out.get(CHECKED_FROM..).unwrap_or_default()));
        let _ = header.write_to_prefix(&mut out);
        out.shrink_to_fit();
        Self::from_sound(out)
    }

    /// Takes back the bytes of a block that had this checksum, unless they have changed since.
    #[doc(hidden)]
    pub fn reread(bytes: Vec<u8>, checksum: u64) -> Option<Self> {
        let is_same = Catalog::open(&bytes).ok()?.checksum() == checksum
            && hash::checksum(bytes.get(CHECKED_FROM..)?) == checksum;
        is_same.then(|| Self::from_sound(bytes))
    }

    /// The reader.
    #[inline]
    pub fn catalog(&self) -> Catalog<'_> {
        Catalog { header: &self.header, bytes: &self.bytes }
    }

    /// The stored form.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }
}

/// Blocks are compared by checksum.
impl PartialEq for Block {
    fn eq(&self, other: &Self) -> bool {
        self.header == other.header
    }
}

impl Eq for Block {}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.catalog().fmt(f)
    }
}

/// What a catalog is, apart from its messages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    /// Its name.
    pub name: Name,
    /// The language of its texts.
    pub language: Language,
    /// The source format.
    pub format: Format,
    /// All zeros, unless an ACMSxp message group gives one.
    pub uuid: Uuid,
}

impl Identity {
    /// The identity of a catalog, unless it is damaged or from a later release.
    pub fn of(catalog: Catalog<'_>) -> Option<Self> {
        Some(Self {
            name: catalog.name().parse().ok()?,
            language: catalog.language(),
            format: catalog.format()?,
            uuid: catalog.uuid().unwrap_or_default(),
        })
    }
}

/// A message as every front end yields it. Names that it lacks are empty.
#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    /// Its group and number.
    pub id: Id,
    /// Its symbol.
    pub symbol: &'a str,
    /// The facility shown in its prefix. Only OpenVMS messages have one.
    pub facility: &'a str,
    /// The ident shown in its prefix.
    pub ident: &'a str,
    /// What only some formats say.
    pub details: Details,
    /// Its parsed text.
    pub template: Template<'a>,
}

impl<'a> Definition<'a> {
    /// A message with only a number and a text.
    pub fn new(id: Id, template: Template<'a>) -> Self {
        Self { id, symbol: "", facility: "", ident: "", details: Details::default(), template }
    }
}

impl<'a> From<Entry<'a>> for Definition<'a> {
    fn from(entry: Entry<'a>) -> Self {
        Self {
            id: entry.id(),
            symbol: entry.symbol(),
            facility: entry.facility(),
            ident: entry.ident(),
            details: entry.details(),
            template: entry.template(),
        }
    }
}

/// Why a message cannot be stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refused {
    /// A symbol, facility or ident is longer than 255 bytes.
    LongName,
    /// The text is longer than [`CatalogWriter::MAX_TEXT`].
    LongText,
    /// The text has more than 65,535 directives.
    ManyDirectives,
    /// The text holds a NUL, which would end it early for a C program.
    Nul,
    /// The catalog would be larger than [`CatalogWriter::MAX_SIZE`].
    Full,
    /// A gettext entry has more than 255 plural forms.
    ManyForms,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LongName => "a name is longer than the limit of 255 bytes",
            Self::LongText => "the text is longer than the limit of 1 MiB",
            Self::ManyDirectives => "the text has more than the limit of 65,535 directives",
            Self::Nul => "the text holds a NUL character",
            Self::Full => "the compiled catalog is larger than the limit of 512 MiB",
            Self::ManyForms => "the entry has more than the limit of 255 forms",
        })
    }
}

impl std::error::Error for Refused {}

/// Writes a compiled catalog. Equal messages give equal bytes, in whatever order they are added.
#[derive(Debug)]
pub struct CatalogWriter {
    identity: Identity,
    written_in: Language,
    groups: BTreeMap<Group, String>,
    records: Vec<u8>,
    order: Vec<(Id, Range<u32>)>,
}

impl CatalogWriter {
    /// The longest text, in bytes.
    pub const MAX_TEXT: usize = 1 << 20;
    /// The most bytes that one catalog's messages may take.
    pub const MAX_SIZE: usize = 512 << 20;

    /// An empty catalog.
    pub fn new(identity: Identity) -> Self {
        let (groups, records, order) = Default::default();
        Self { identity, written_in: Language::BASE, groups, records, order }
    }

    /// Says what language a base is written in. Any other catalog has a language of its own.
    pub fn set_written_in(&mut self, language: Language) {
        self.written_in = language;
    }

    /// Declares a group, so that it is known even with no messages. Only some X/Open sets have a name.
    pub fn declare(&mut self, group: Group, name: &str) {
        self.groups.entry(group).or_insert_with(|| name.to_owned());
    }

    /// Adds a message. The caller sees to it that IDs and symbols are unique.
    pub fn add(&mut self, message: Definition<'_>) -> Result<(), Refused> {
        let Definition { id, symbol, facility, ident, details, template } = message;
        let short = |name: &str| u8::try_from(name.len()).map_err(|_| Refused::LongName);
        let few = |count| u16::try_from(count).map_err(|_| Refused::ManyDirectives);
        if template.text().len() > Self::MAX_TEXT {
            return Err(Refused::LongText);
        } else if template.text().contains(&0) {
            return Err(Refused::Nul);
        } else if self.records.len() > Self::MAX_SIZE {
            return Err(Refused::Full);
        }
        let names = u16::from(short(facility)?) + u16::from(short(ident)?);
        let record = Record {
            text_len: (template.text().len() as u32).into(),
            group: id.group.0.into(),
            number: id.number.into(),
            op_count: few(template.ops.len())?.into(),
            prefix_len: if facility.is_empty() { 0 } else { names + "%-L-, ".len() as u16 }.into(),
            signature_len: template.signature.as_bytes().len() as u8,
            symbol_len: short(symbol)?,
            facility_len: short(facility)?,
            severity: details.severity.map_or(NO_SEVERITY, |severity| severity as u8),
            fao_count: details.fao_count,
            user_value: details.user_value,
            class: details.class,
            simple: template.is_simple().into(),
        };
        if self.order.last().is_none_or(|(last, _)| last.group != id.group) {
            self.declare(id.group, facility);
        }
        let start = self.records.len();
        let out = &mut self.records;
        out.push(record.symbol_len);
        out.extend_from_slice(symbol.as_bytes());
        out.extend_from_slice(record.as_bytes());
        out.extend_from_slice(template.text());
        out.push(0);
        if !facility.is_empty() {
            let letter = details.severity.map_or('?', Severity::letter) as u8;
            out.push(b'%');
            out.extend_from_slice(facility.as_bytes());
            out.extend_from_slice(&[b'-', letter, b'-']);
            out.extend_from_slice(ident.as_bytes());
            out.extend_from_slice(b", ");
        }
        out.extend_from_slice(template.ops.as_bytes());
        out.extend_from_slice(template.signature.as_bytes());
        self.order.push((id, start as u32..self.records.len() as u32));
        Ok(())
    }

    /// Lays the catalog out.
    pub fn finish(mut self) -> Block {
        let is_sorted = self.order.is_sorted_by_key(|(id, _)| *id);
        self.order.sort_by_key(|(id, _)| *id);
        let (mut numbers, mut symbols) = (Vec::with_capacity(self.order.len()), Vec::new());
        let mut start = 0;
        for (id, range) in &self.order {
            let entry = Entry::starting_at(&self.records, range.start as usize);
            let symbol = entry.map(|(entry, _)| entry.symbol_bytes()).unwrap_or_default();
            let record = start + 1 + symbol.len() as u32;
            numbers.push(Member { group: id.group, key: id.number, record });
            if !symbol.is_empty() {
                let key = (hash::name(symbol) >> 32) as u32;
                symbols.push(Member { group: Group::of_symbol(symbol), key, record });
            }
            start += range.len() as u32;
        }
        symbols.sort_by_key(|member| member.group);

        let heeds_case = self.identity.format == Format::XOpen;
        let mut rest = numbers.as_slice();
        let by_number = self.groups.iter().map(|(&group, name)| {
            let members = rest.split_off(..rest.partition_point(|member| member.group == group));
            (Plan::by_number(group, members.unwrap_or_default()), name.as_str())
        });
        let stems = symbols.chunk_by(|a, b| a.group == b.group);
        let by_symbol =
            stems.filter_map(|members| Some((Plan::by_symbol(members, heeds_case)?, "")));
        let plans: Vec<_> = by_number.chain(by_symbol).collect();

        // The tables come before the records, so their sizes are needed first.
        let first_record =
            size_of::<Header>() + plans.iter().map(|(plan, _)| plan.len()).sum::<usize>();
        let mut head = Vec::with_capacity(first_record);
        head.resize(size_of::<Header>(), 0);
        let tables: Vec<u32> =
            plans.iter().map(|(plan, _)| plan.write(&mut head, first_record)).collect();
        let mut out = self.records;
        if !is_sorted {
            let record = |(_, at): &(Id, Range<u32>)| out.get(at.start as usize..at.end as usize);
            out = self.order.iter().filter_map(record).collect::<Vec<_>>().concat();
        }
        // Moving the records up costs less than the page faults of a second buffer.
        out.splice(0..0, head);
        let rows: Vec<GroupRow> = (plans.iter().zip(tables))
            .map(|((plan, name), table)| GroupRow {
                group: plan.group().0.into(),
                table: table.into(),
                name: Span::append(&mut out, 0, name.as_bytes()),
            })
            .collect();
        let (groups, stems) = rows.split_at_checked(self.groups.len()).unwrap_or_default();
        let Identity { language, format, uuid, .. } = self.identity;
        let is_said = language.is_base() && format != Format::Stdl;
        let header = Header {
            format: (format as u32).into(),
            groups: Span::append(&mut out, 0, groups),
            stems: Span::append(&mut out, 0, stems),
            records: Span::new(first_record, self.order.len()),
            name: Span::append(&mut out, 0, self.identity.name.as_bytes()),
            language: language.0,
            uuid: if is_said { self.written_in.0 } else { uuid.0 },
            ..Header::default()
        };
        Block::sealed(header, out)
    }
}
