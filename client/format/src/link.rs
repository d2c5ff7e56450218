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

stored! {
    struct Header {
        magic: [u8; 4],
        version: U16,
        has_text: u8,
        reserved: u8,
        pointer: Span,
        catalog: Span,
    }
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
            reserved: 0,
            pointer: Span::new(size_of::<Header>(), pointer.len()),
            catalog: Span::new(size_of::<Header>() + pointer.len(), catalog.len()),
        };
        [header.as_bytes(), pointer.as_bytes(), catalog].concat()
    }
}
