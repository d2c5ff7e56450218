use zerocopy::IntoBytes;

use super::read::{BREAKS_PYTHON, FormRow, MAGIC, NEEDS_ITS_PLURAL, Record, SectionHeader, Slot};
use super::{Entry, Form, Key, Rule, Section};
use crate::catalog::read::{Format, Header};
use crate::catalog::write::{Block, CatalogWriter, Refused};
use crate::{BadValue, Language, Name, Span, hash};

/// What a gettext file is, apart from its entries.
#[derive(Clone, Copy, Debug)]
pub struct Heading<'a> {
    /// In lower case, it is the catalog's name.
    pub domain: &'a str,
    /// The language of its texts.
    pub language: Language,
    /// See [`Section::category`].
    pub category: u32,
    /// The translation of the empty msgid.
    pub header: &'a str,
    /// Its plural rule.
    pub rule: Rule<'a>,
}

impl<'a> From<Section<'a>> for Heading<'a> {
    fn from(section: Section<'a>) -> Self {
        Self {
            domain: section.domain(),
            language: section.language(),
            category: section.category(),
            header: section.header(),
            rule: section.rule(),
        }
    }
}

/// An entry as a front end yields it.
#[derive(Clone, Debug)]
pub struct Definition<'a> {
    /// See [`Entry::key`].
    pub key: &'a [u8],
    /// The `msgid_plural`.
    pub plural: Option<&'a [u8]>,
    /// See [`Entry::flags`].
    pub flags: &'a str,
    /// At least one.
    pub forms: Vec<Form<'a>>,
}

impl<'a> From<Entry<'a>> for Definition<'a> {
    fn from(entry: Entry<'a>) -> Self {
        let forms = entry.forms().collect();
        Self { key: entry.key(), plural: entry.plural(), flags: entry.flags(), forms }
    }
}

const FIRST_RECORD: usize = size_of::<Header>() + size_of::<SectionHeader>();

/// Writes a gettext catalog.
#[derive(Debug)]
pub struct Writer {
    out: Vec<u8>,
    taken: Vec<Slot>,
}

impl Default for Writer {
    fn default() -> Self {
        Self { out: vec![0; FIRST_RECORD], taken: Vec::new() }
    }
}

impl Writer {
    /// The most forms of an entry.
    pub const MAX_FORMS: usize = u8::MAX as usize;

    /// Adds an entry. The caller sees to it that keys are unique, and that all is UTF-8.
    pub fn add(&mut self, entry: &Definition<'_>) -> Result<(), Refused> {
        let Definition { key, plural, flags, ref forms } = *entry;
        let names = [key, plural.unwrap_or_default(), flags.as_bytes()];
        let mut texts = names.into_iter().chain(forms.iter().map(|form| form.text));
        if texts.clone().any(|text| text.len() > CatalogWriter::MAX_TEXT) {
            return Err(Refused::LongText);
        } else if texts.any(|text| text.contains(&0)) {
            return Err(Refused::Nul);
        } else if self.out.len() > CatalogWriter::MAX_SIZE {
            return Err(Refused::Full);
        }
        let record = Record {
            key_len: (key.len() as u32).into(),
            plural_len: (plural.map_or(0, <[u8]>::len) as u32).into(),
            flags_len: u8::try_from(flags.len()).map_err(|_| Refused::LongName)?,
            has_plural: plural.is_some().into(),
            forms: u8::try_from(forms.len()).map_err(|_| Refused::ManyForms)?,
        };
        let (hash, offset) = (Key::whole(key).hash(), self.out.len() as u32);
        self.taken.push(Slot { hash: hash.into(), record: offset.into() });
        self.out.extend_from_slice(record.as_bytes());
        let mut end: usize = names.iter().map(|name| name.len()).sum();
        for form in forms {
            end += form.text.len() + 1;
            let marks = (u8::from(form.needs_its_plural) * NEEDS_ITS_PLURAL)
                | (u8::from(form.breaks_python) * BREAKS_PYTHON);
            self.out.extend_from_slice(FormRow { end: (end as u32).into(), marks }.as_bytes());
        }
        names.into_iter().for_each(|name| self.out.extend_from_slice(name));
        for form in forms {
            self.out.extend_from_slice(form.text);
            self.out.push(0);
        }
        Ok(())
    }

    /// Lays the catalog out. It fails if the domain is no name for a catalog.
    pub fn finish(self, heading: Heading<'_>) -> Result<Block, BadValue> {
        let name: Name = heading.domain.parse()?;
        let Self { mut out, taken } = self;
        let mut slots = vec![Slot::default(); 2 * taken.len() + 1];
        for slot in &taken {
            let mut places = hash::probe(u64::from(slot.hash.get()) << 32, slots.len());
            let free = places.find(|&at| slots.get(at).is_some_and(|it| it.record == 0));
            free.and_then(|at| slots.get_mut(at)).into_iter().for_each(|free| *free = *slot);
        }
        let section = SectionHeader {
            magic: MAGIC,
            category: heading.category.into(),
            records: Span::new(FIRST_RECORD, taken.len()),
            slots: Span::append(&mut out, 0, &slots),
            domain: Span::append(&mut out, 0, heading.domain.as_bytes()),
            rule: Span::append(&mut out, 0, heading.rule.steps),
            forms: heading.rule.forms.into(),
            header: Span::append(&mut out, 0, heading.header.as_bytes()),
        };
        let _ = section.write_to_prefix(out.get_mut(size_of::<Header>()..).unwrap_or_default());
        let header = Header {
            format: (Format::Gettext as u32).into(),
            name: Span::append(&mut out, 0, name.as_bytes()),
            language: heading.language.0,
            ..Header::default()
        };
        Ok(Block::sealed(header, out))
    }
}
