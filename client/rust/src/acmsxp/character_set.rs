//! The character sets of text fields, and the languages that each can hold.

use msgd_format::Language;

use super::kanji::{self, KATAKANA_SHIFT};
use crate::memory::lossy_pieces;

/// The languages that are written in Latin-1, apart from English.
const WESTERN: &str = "af br ca da de es eu fi fo fr ga gl id is it ms nb nl nn no pt sq sv";

/// The blank of the Kanji set is two of these.
pub(super) const KANJI_BLANK: u8 = 0xA1;

/// What a text field is defined to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CharacterSet {
    /// ASCII, for English. As on ACMSxp, a text's Latin-1 letters go in unconverted.
    SimpleLatin,
    /// ISO 8859-1, for English and the other Western European languages.
    Latin1,
    /// JIS X 0201, for English.
    Katakana,
    /// JIS X 0208 as EUC-JP and DEC Kanji encode it, two bytes to each character, for English and
    /// Japanese.
    Kanji,
    /// UTF-8, for every language. ACMSxp does not have it.
    Utf8,
}

impl CharacterSet {
    /// What people call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::SimpleLatin => "Simple Latin",
            Self::Latin1 => "Latin-1",
            Self::Katakana => "Katakana",
            Self::Kanji => "Kanji",
            Self::Utf8 => "UTF-8",
        }
    }

    pub(super) fn can_hold(self, language: Language) -> bool {
        match (self, language.code()) {
            (Self::Utf8, _) | (_, "en") | (Self::Kanji, "ja") => true,
            (Self::Latin1, code) => WESTERN.split(' ').any(|western| western == code),
            _ => false,
        }
    }
}

/// A USING field. The blanks or NULs that pad it are not part of its text.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    bytes: &'a [u8],
    pub(super) character_set: CharacterSet,
}

impl<'a> Field<'a> {
    /// A field that holds `bytes`.
    pub fn new(bytes: &'a [u8], character_set: CharacterSet) -> Self {
        Self { bytes, character_set }
    }

    /// Gives each character of its text to `take`.
    pub(super) fn read(self, take: impl FnMut(char)) {
        let mut bytes = self.bytes;
        loop {
            bytes = match (bytes, self.character_set) {
                ([rest @ .., b' ' | 0], _) => rest,
                ([rest @ .., KANJI_BLANK, KANJI_BLANK], CharacterSet::Kanji) => rest,
                _ => break,
            }
        }
        let shift = match self.character_set {
            CharacterSet::Utf8 => return lossy_pieces(bytes).flat_map(str::chars).for_each(take),
            CharacterSet::Kanji => return kanji::decode(bytes).for_each(take),
            CharacterSet::SimpleLatin | CharacterSet::Latin1 => 0,
            CharacterSet::Katakana => KATAKANA_SHIFT,
        };
        let character = |&byte: &u8| match byte {
            0x80..=0xA0 | 0xE0.. if shift != 0 => char::REPLACEMENT_CHARACTER,
            0xA1.. => char::from_u32(u32::from(byte) + shift).unwrap_or_default(),
            _ => byte.into(),
        };
        bytes.iter().map(character).for_each(take);
    }
}

/// A field in UTF-8.
impl<'a> From<&'a str> for Field<'a> {
    fn from(text: &'a str) -> Self {
        Self::new(text.as_bytes(), CharacterSet::Utf8)
    }
}
