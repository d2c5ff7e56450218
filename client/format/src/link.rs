//! The table that a message object, or generated source code, carries into a program.
//!
//! It holds a compiled catalog, for each message's code, symbol and arguments as the program knows
//! them, and says where the text comes from.

use zerocopy::IntoBytes;
use zerocopy::little_endian::U16;

use crate::catalog::Catalog;
use crate::layout::{self, stored};
use crate::{BadBytes, Span};

/// The format version.
pub const VERSION: u16 = 1;
const MAGIC: [u8; 4] = *b"MSGL";

/// The owner of the ELF note in which a message object lists the values of its symbols. They have
/// 32 bits, and ascend as unsigned numbers.
#[doc(hidden)]
pub const NOTE_OWNER: [u8; 4] = *b"MSG\0";
/// The type of that note.
#[doc(hidden)]
pub const NOTE_TYPE: u32 = u32::from_le_bytes(*b"SYM1");
/// The value of the absolute symbol by which an object finds out how its linker treats them. It is
/// no message's code, and every kind of instruction can reach it.
#[doc(hidden)]
pub const PROBE: i32 = 0x7D5A_C3E1;

stored! {
    struct Header {
        magic: [u8; 4],
        version: U16,
        has_text: u8,
        has_listed_symbols: u8,
        pointer: Span,
        catalog: Span,
    }
}

/// Whether any symbols that come with this table are listed in a note. In the first objects they were not.
#[doc(hidden)]
pub fn has_listed_symbols(table: &[u8]) -> bool {
    layout::at::<Header>(table, 0).is_some_and(|(header, _)| header.has_listed_symbols != 0)
}

/// What a program was linked with.
#[derive(Clone, Copy, Debug)]
pub struct LinkTable<'a> {
    /// The messages as they were when the program was built.
    pub catalog: Catalog<'a>,
    /// Whether the catalog's texts are real. With a pointer, they are the fallback.
    pub has_text: bool,
    /// Where live text comes from: a served catalog's name, or the path of a `.msgc` file.
    pub pointer: Option<&'a str>,
}

impl<'a> LinkTable<'a> {
    /// Reads a table. Its catalog is safe to read, but not [verified](Catalog::verified).
    pub fn open(bytes: &'a [u8]) -> Result<Self, BadBytes> {
        let (header, _) = layout::at::<Header>(bytes, 0).ok_or(BadBytes::Truncated)?;
        if header.magic != MAGIC {
            return Err(BadBytes::Foreign);
        }
        BadBytes::check_version(header.version.get(), VERSION)?;
        let pointer = layout::utf8(header.pointer.of(bytes));
        if pointer.len() != header.pointer.count() {
            return Err(BadBytes::Damaged("pointer"));
        }
        Ok(Self {
            catalog: Catalog::open(header.catalog.of(bytes))?,
            has_text: header.has_text != 0,
            pointer: Some(pointer).filter(|pointer| !pointer.is_empty()),
        })
    }

    /// The stored form.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (pointer, catalog) = (self.pointer.unwrap_or_default(), self.catalog.as_bytes());
        let header = Header {
            magic: MAGIC,
            version: VERSION.into(),
            has_text: self.has_text.into(),
            has_listed_symbols: 1,
            pointer: Span::new(size_of::<Header>(), pointer.len()),
            catalog: Span::new(size_of::<Header>() + pointer.len(), catalog.len()),
        };
        [header.as_bytes(), pointer.as_bytes(), catalog].concat()
    }
}
