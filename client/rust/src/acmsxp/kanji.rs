//! EUC-JP, from the tables that `build.rs` makes of `kanji.txt`. The C library's `iconv` would
//! allocate, and would take a lock that a `fork` can leave held.

/// The big-endian character for each code, or 0: 94 rows of 94 for JIS X 0208, then JIS X 0212's.
static BY_CODE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/kanji-by-code"));
/// Each big-endian character of JIS X 0208 and its code, ascending.
static BY_CHARACTER: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/kanji-by-character"));

/// From a Katakana byte above 0xA0 to its half-width form in Unicode.
pub(super) const KATAKANA_SHIFT: u32 = 0xFF61 - 0xA1;

/// The two bytes of `c`, if JIS X 0208 has it.
pub(super) fn encode(c: char) -> Option<[u8; 2]> {
    let (wanted, pairs) = (u16::try_from(c).ok()?.to_be_bytes(), BY_CHARACTER.as_chunks::<4>().0);
    let at = pairs.binary_search_by_key(&wanted, |&[high, low, ..]| [high, low]).ok()?;
    pairs.get(at)?.last_chunk().copied()
}

fn character(rows_before: usize, row: u8, cell: u8) -> Option<char> {
    let place = |byte: u8| (0xA1..=0xFE).contains(&byte).then(|| usize::from(byte - 0xA1));
    let unit = BY_CODE.as_chunks().0.get(94 * (rows_before + place(row)?) + place(cell)?)?;
    char::from_u32(u16::from_be_bytes(*unit).into()).filter(|&c| c != '\0')
}

/// The characters of `bytes`, with U+FFFD for each code that has none.
pub(super) fn decode(mut bytes: &[u8]) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        let (found, len) = match *bytes {
            [] => return None,
            [0x8E, kana @ 0xA1..=0xDF, ..] => (char::from_u32(u32::from(kana) + KATAKANA_SHIFT), 2),
            [0x8F, row @ 0xA1..=0xFF, cell @ 0xA1..=0xFF, ..] => (character(94, row, cell), 3),
            // Stepping over half of a character would garble all that follow it.
            [row @ 0xA1..=0xFF, cell @ 0xA1..=0xFF, ..] => (character(0, row, cell), 2),
            [0x8E | 0x8F | 0xA0..=0xFF, ..] => (None, 1),
            [byte, ..] => (Some(byte.into()), 1),
        };
        bytes = bytes.get(len..)?;
        Some(found.unwrap_or(char::REPLACEMENT_CHARACTER))
    })
}
