use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use zerocopy::IntoBytes;
use zerocopy::little_endian::{U32, U64};

use super::entry::{NO_SEVERITY, Record};
use super::table::{SparseRow, TableHeader};
use super::{CHECKED_FROM, Catalog, Details, Entry, Format, GroupRow, Header, MAGIC, VERSION};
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
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LongName => "a name is longer than the limit of 255 bytes",
            Self::LongText => "the text is longer than the limit of 1 MiB",
            Self::ManyDirectives => "the text has more than the limit of 65,535 directives",
            Self::Nul => "the text holds a NUL character",
            Self::Full => "the compiled catalog is larger than the limit of 512 MiB",
        })
    }
}

impl std::error::Error for Refused {}

/// Writes a compiled catalog. Equal messages give equal bytes, in whatever order they are added.
#[derive(Debug)]
pub struct CatalogWriter {
    identity: Identity,
    groups: BTreeMap<Group, String>,
    records: Vec<u8>,
    order: Vec<(Id, Range<usize>)>,
}

impl CatalogWriter {
    /// The longest text, in bytes.
    pub const MAX_TEXT: usize = 1 << 20;
    /// The most bytes that one catalog's messages may take.
    pub const MAX_SIZE: usize = 512 << 20;

    /// An empty catalog.
    pub fn new(identity: Identity) -> Self {
        Self { identity, groups: BTreeMap::new(), records: Vec::new(), order: Vec::new() }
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
        if template.text.len() > Self::MAX_TEXT {
            return Err(Refused::LongText);
        } else if template.text.contains(&0) {
            return Err(Refused::Nul);
        } else if self.records.len() > Self::MAX_SIZE {
            return Err(Refused::Full);
        }
        let record = Record {
            text_len: (template.text.len() as u32).into(),
            group: id.group.0.into(),
            number: id.number.into(),
            op_count: few(template.ops.len())?.into(),
            signature_len: few(template.signature.as_bytes().len())?.into(),
            symbol_len: short(symbol)?,
            facility_len: short(facility)?,
            ident_len: short(ident)?,
            severity: details.severity.map_or(NO_SEVERITY, |severity| severity as u8),
            fao_count: details.fao_count,
            user_value: details.user_value,
            class: details.class,
            simple: template.simple.into(),
        };
        if self.order.last().is_none_or(|(last, _)| last.group != id.group) {
            self.declare(id.group, facility);
        }
        let start = self.records.len();
        let mut put =
            |parts: &[&[u8]]| parts.iter().for_each(|p| self.records.extend_from_slice(p));
        put(&[record.as_bytes(), template.text, b"\0"]);
        if !facility.is_empty() {
            let letter = details.severity.map_or('?', Severity::letter) as u8;
            put(&[b"%", facility.as_bytes(), &[b'-', letter, b'-'], ident.as_bytes(), b", "]);
        }
        put(&[symbol.as_bytes(), template.signature.as_bytes(), template.ops.as_bytes()]);
        self.order.push((id, start..self.records.len()));
        Ok(())
    }

    /// Lays the catalog out.
    pub fn finish(mut self) -> Block {
        self.order.sort_by_key(|(id, _)| *id);
        let mut rest = self.order.as_slice();
        let members: Vec<&[(Id, Range<usize>)]> = (self.groups.keys())
            .map(|&group| {
                let count = rest.partition_point(|(id, _)| id.group == group);
                rest.split_off(..count).unwrap_or_default()
            })
            .collect();

        // The tables come before the records, so their sizes are needed first.
        let tables_len: usize = members.iter().map(|members| table_len(members)).sum();
        let first_record = size_of::<Header>() + tables_len;
        let mut out = Vec::with_capacity(first_record + self.records.len() + 16 * self.order.len());
        out.resize(size_of::<Header>(), 0);
        let mut next_record = first_record;
        let mut tables = Vec::new();
        for (&group, members) in self.groups.keys().zip(&members) {
            tables.push(out.len() as u32);
            write_table(&mut out, group, members, &mut next_record);
        }
        let mut symbols = Vec::with_capacity(self.order.len());
        let mut stems = Vec::new();
        for (_, range) in &self.order {
            let record = self.records.get(range.clone()).unwrap_or_default();
            let symbol = Entry::at(record, 0).map(Entry::symbol_bytes).unwrap_or_default();
            if !symbol.is_empty() {
                symbols.push((hash::name(symbol), out.len() as u32));
                stems.push(hash::stem(symbol));
            }
            out.extend_from_slice(record);
        }
        stems.dedup();
        stems.sort_unstable();
        stems.dedup();

        let groups: Vec<GroupRow> = (self.groups.iter().zip(tables))
            .map(|((group, name), table)| GroupRow {
                group: group.0.into(),
                table: table.into(),
                name: Span::append(&mut out, 0, name.as_bytes()),
            })
            .collect();
        let mut header = Header {
            magic: MAGIC,
            version: VERSION.into(),
            format: (self.identity.format as u32).into(),
            symbols: Span::append(&mut out, 0, &symbol_slots(&symbols)),
            groups: Span::append(&mut out, 0, &groups),
            stems: Span::append(&mut out, 0, &stems.into_iter().map(U64::new).collect::<Vec<_>>()),
            records: Span::new(first_record, self.order.len()),
            name: Span::append(&mut out, 0, self.identity.name.as_bytes()),
            language: self.identity.language.0,
            uuid: self.identity.uuid.0,
            ..Header::default()
        };
        header.length.set(out.len() as u32);
        let _ = header.write_to_prefix(&mut out);
        header.checksum.set(hash::checksum(out.get(CHECKED_FROM..).unwrap_or_default()));
        let _ = header.write_to_prefix(&mut out);
        Block::from_sound(out)
    }
}

/// The first number and the length of a direct table, unless it would be mostly gaps.
fn direct_range(members: &[(Id, Range<usize>)]) -> Option<(u32, usize)> {
    let (first, last) = (members.first()?.0.number, members.last()?.0.number);
    let len = (last - first) as usize + 1;
    (len <= 8 * members.len() + 16).then_some((first, len))
}

fn table_len(members: &[(Id, Range<usize>)]) -> usize {
    let sparse = members.len() * size_of::<SparseRow>();
    size_of::<TableHeader>() + direct_range(members).map_or(sparse, |(_, n)| n * size_of::<U32>())
}

fn write_table(out: &mut Vec<u8>, group: Group, members: &[(Id, Range<usize>)], next: &mut usize) {
    let direct = direct_range(members);
    let (first, len) = direct.unwrap_or_default();
    let header = TableHeader {
        group: group.0.into(),
        first: first.into(),
        direct: (len as u32).into(),
        sparse: if direct.is_some() { 0 } else { members.len() as u32 }.into(),
        offset: (out.len() as u32).into(),
    };
    out.extend_from_slice(header.as_bytes());
    let origin = out.len();
    for (id, range) in members {
        let record = U32::new((*next - origin) as u32);
        *next += range.len();
        if direct.is_some() {
            out.resize(origin + (id.number - first) as usize * size_of::<U32>(), 0);
            out.extend_from_slice(record.as_bytes());
        } else {
            out.extend_from_slice(SparseRow { number: id.number.into(), record }.as_bytes());
        }
    }
}

fn symbol_slots(symbols: &[(u64, u32)]) -> Vec<U32> {
    let mut slots = vec![U32::ZERO; 3 * symbols.len()];
    for &(hash, record) in symbols {
        let free = hash::probe(hash, slots.len()).find(|&at| slots.get(at) == Some(&U32::ZERO));
        if let Some(slot) = free.and_then(|at| slots.get_mut(at)) {
            slot.set(record);
        }
    }
    slots
}
