//! Fills the INTO field, and counts the full message.

use msgd_format::Language;
use msgd_format::template::Sink;
use msgd_iconv::Converter;

use super::character_set::{KANJI_BLANK, KATAKANA_SHIFT};
use super::{CharacterSet, equivalents};

/// What GET MESSAGE put in its field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received {
    /// `LENGTH IS`: the characters of the full message, whether or not they all fitted.
    pub length: usize,
    /// The bytes of the field that hold text. The rest are blanks.
    pub used: usize,
    /// The bytes that the full message takes. The text was cut if this is more than `used`.
    pub needed: usize,
    /// The language of the text.
    pub language: Language,
    /// False if a parameter had no USING field, and so shows as `<%2?>`.
    pub has_all_parameters: bool,
}

pub(super) struct Receiver<'f> {
    field: &'f mut [u8],
    character_set: CharacterSet,
    received: Received,
    /// Opened when it is first needed, which in English is seldom.
    kanji: Option<Option<Converter>>,
    converted: Vec<u8>,
}

fn to_kanji() -> Option<Converter> {
    Converter::new("UTF-8", "EUC-JP")
}

impl<'f> Receiver<'f> {
    /// `None` if the text is Japanese and the C library has no table for Kanji.
    pub fn new(
        field: &'f mut [u8],
        character_set: CharacterSet,
        language: Language,
    ) -> Option<Self> {
        let needs_table = character_set == CharacterSet::Kanji && language.code() == "ja";
        let kanji = if needs_table { Some(Some(to_kanji()?)) } else { None };
        let received =
            Received { length: 0, used: 0, needed: 0, language, has_all_parameters: true };
        Some(Self { field, character_set, received, kanji, converted: Vec::new() })
    }

    pub fn finish(self, has_all_parameters: bool) -> Received {
        let rest = self.field.get_mut(self.received.used..).unwrap_or_default();
        rest.fill(b' ');
        if self.character_set == CharacterSet::Kanji {
            rest.as_chunks_mut::<2>().0.fill([KANJI_BLANK; 2]);
        }
        Received { has_all_parameters, ..self.received }
    }

    /// Stores one character of the field's set.
    fn store(&mut self, bytes: &[u8]) {
        let start = self.received.needed;
        self.received.needed = start.saturating_add(bytes.len());
        self.received.length = self.received.length.saturating_add(1);
        if let Some(room) = self.field.get_mut(start..self.received.needed) {
            room.copy_from_slice(bytes);
            self.received.used = self.received.needed;
        }
    }

    /// Stores `c` if the field's set has it.
    fn store_exactly(&mut self, c: char) -> Option<()> {
        use CharacterSet::{Kanji, Katakana, Latin1, SimpleLatin, Utf8};
        match (self.character_set, c) {
            (Utf8, _) => self.store(c.encode_utf8(&mut [0; 4]).as_bytes()),
            (Kanji, _) => {
                let bytes = equivalents::wide_ascii(c).or_else(|| self.in_kanji(c))?;
                self.store(&bytes);
            }
            (Katakana, '¥') => self.store(&[0x5C]),
            (Katakana, '¯' | '‾') => self.store(&[0x7E]),
            (Katakana, '\u{FF61}'..='\u{FF9F}') => self.store(&[(c as u32 - KATAKANA_SHIFT) as u8]),
            (Katakana, '\u{80}'..) => return None,
            (Katakana | SimpleLatin | Latin1, _) => self.store(&[u8::try_from(c).ok()?]),
        }
        Some(())
    }

    fn in_kanji(&mut self, c: char) -> Option<[u8; 2]> {
        let converter = self.kanji.get_or_insert_with(to_kanji).as_mut()?;
        let mut room = [0; 4];
        let utf8 = equivalents::kanji_form(c).encode_utf8(&mut room);
        self.converted.clear();
        converter.convert(utf8.as_bytes(), &mut self.converted).ok()?;
        // EUC-JP's other sets begin with a lower byte.
        self.converted.first_chunk().copied().filter(|&[first, _]| first >= 0xA1)
    }
}

impl Sink for Receiver<'_> {
    fn put(&mut self, piece: &[u8]) {
        for chunk in piece.utf8_chunks() {
            let bad = (!chunk.invalid().is_empty()).then_some(char::REPLACEMENT_CHARACTER);
            for c in chunk.valid().chars().chain(bad) {
                if self.store_exactly(c).is_none() {
                    equivalents::plain(c).chars().for_each(|c| _ = self.store_exactly(c));
                }
            }
        }
    }
}
