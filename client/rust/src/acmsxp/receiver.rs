//! Fills the INTO field, and counts the full message.

use msgd_format::Language;
use msgd_format::template::{MAX_OUTPUT, Sink};

use super::character_set::KANJI_BLANK;
use super::kanji::{self, KATAKANA_SHIFT};
use super::{CharacterSet, Field, MAX_USING, equivalents};

/// The template is given one of these bytes for each USING field, so that no field has to be copied
/// into UTF-8 first. UTF-8 has none of them, so they cannot come from the text.
pub(super) static PLACEHOLDERS: [u8; MAX_USING] =
    [0xF7, 0xF8, 0xF9, 0xFA, 0xFB, 0xFC, 0xFD, 0xFE, 0xFF];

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
    using: &'f [Field<'f>],
}

impl<'f> Receiver<'f> {
    pub fn new(
        field: &'f mut [u8],
        character_set: CharacterSet,
        language: Language,
        using: &'f [Field<'f>],
    ) -> Self {
        let received =
            Received { length: 0, used: 0, needed: 0, language, has_all_parameters: true };
        Self { field, character_set, received, using }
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
                let bytes = equivalents::wide_ascii(c)
                    .or_else(|| kanji::encode(equivalents::kanji_form(c)))?;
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

    fn is_full(&self) -> bool {
        self.received.needed >= MAX_OUTPUT
    }

    /// Stores `c`, or the nearest that the field's set has.
    fn take(&mut self, c: char) {
        if !self.is_full() && self.store_exactly(c).is_none() {
            equivalents::plain(c).chars().for_each(|c| _ = self.store_exactly(c));
        }
    }
}

impl Sink for Receiver<'_> {
    fn put(&mut self, piece: &[u8]) {
        for chunk in piece.utf8_chunks() {
            chunk.valid().chars().for_each(|c| self.take(c));
            let Some(byte) = chunk.invalid().first().filter(|_| !self.is_full()) else { continue };
            match PLACEHOLDERS.iter().zip(self.using).find(|(placeholder, _)| *placeholder == byte)
            {
                Some((_, field)) => field.read(|c| self.take(c)),
                None => self.take(char::REPLACEMENT_CHARACTER),
            }
        }
    }
}
