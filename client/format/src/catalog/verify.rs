use super::msgid::Section;
use super::read::CHECKED_FROM;
use super::{Block, Catalog, Entry, Format};
use crate::{BadBytes, Id, Language, Name, hash};

impl<'a> Catalog<'a> {
    /// Reads the catalog at the start of `bytes`, and checks its checksum and every message.
    pub fn verified(bytes: &'a [u8]) -> Result<Self, BadBytes> {
        let catalog = Self::open(bytes)?;
        // The length that the header gives must cover the header.
        Self::open(catalog.bytes)?;
        let require = |sound, part| if sound { Ok(()) } else { Err(BadBytes::Damaged(part)) };
        let checked = catalog.bytes.get(CHECKED_FROM..).ok_or(BadBytes::Truncated)?;
        require(hash::checksum(checked) == catalog.checksum(), "checksum")?;
        require(Name::is_exact(catalog.name()), "name")?;
        require(
            Language::new(catalog.language().as_str()) == Some(catalog.language()),
            "language",
        )?;
        require(catalog.format().is_some(), "format")?;
        if catalog.format() == Some(Format::Gettext) {
            let is_sound =
                |it: Section<'_>| it.is_sound() && Name::lowers(it.domain(), catalog.name());
            require(catalog.count() == 0 && catalog.msgids().is_some_and(is_sound), "msgids")?;
        }
        require(catalog.groups().is_sorted_by(|a, b| a.0 < b.0), "list of groups")?;

        let (mut count, mut last) = (0, None::<Id>);
        for entry in catalog.entries() {
            require(last < Some(entry.id()), "order of messages")?;
            require(is_sound(entry), "text")?;
            // Finding each record where it is also bounds the work that a lookup can be made to do.
            let here = |found: Option<Entry<'_>>| {
                found.is_some_and(|found| std::ptr::eq(found.text_bytes(), entry.text_bytes()))
            };
            require(here(catalog.get(entry.id())), "table of numbers")?;
            let symbol = entry.symbol_bytes();
            require(symbol.is_empty() || here(catalog.get_symbol(symbol)), "table of symbols")?;
            (count, last) = (count + 1, Some(entry.id()));
        }
        require(count == catalog.count(), "number of messages")?;
        Ok(catalog)
    }
}

fn is_sound(entry: Entry<'_>) -> bool {
    let is_text = |bytes: &[u8]| str::from_utf8(bytes).is_ok() && !bytes.contains(&0);
    let is_facility = entry.id().group.as_set().is_none();
    entry.is_whole()
        && [entry.text_bytes(), entry.prefix(), entry.symbol_bytes()].into_iter().all(is_text)
        && is_facility == entry.code().is_some()
        && is_facility != entry.facility().is_empty()
        && entry.template().is_sound()
}

impl Block {
    /// Verifies and copies the catalog at the start of `bytes`.
    pub fn verified(bytes: &[u8]) -> Result<Self, BadBytes> {
        Catalog::verified(bytes).map(|catalog| Self::from_sound(catalog.bytes.to_vec()))
    }

    /// Verifies and copies the catalogs of a `.msgc` file, which holds one or more end to end.
    pub fn read_file(mut bytes: &[u8]) -> Result<Vec<Self>, BadBytes> {
        let mut blocks = Vec::new();
        while blocks.is_empty() || !bytes.is_empty() {
            let block = Self::verified(bytes)?;
            bytes = bytes.get(block.as_bytes().len()..).unwrap_or_default();
            blocks.push(block);
        }
        Ok(blocks)
    }
}
