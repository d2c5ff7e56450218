//! What stands for a character in a set that lacks it.

/// The Kanji set's forms of the ASCII characters, from the blank on.
const WIDE_ASCII: [u16; 95] = [
    0xA1A1, 0xA1AA, 0xA1C9, 0xA1F4, 0xA1F0, 0xA1F3, 0xA1F5, 0xA1C7, 0xA1CA, 0xA1CB, 0xA1F6, 0xA1DC,
    0xA1A4, 0xA1DD, 0xA1A5, 0xA1BF, 0xA3B0, 0xA3B1, 0xA3B2, 0xA3B3, 0xA3B4, 0xA3B5, 0xA3B6, 0xA3B7,
    0xA3B8, 0xA3B9, 0xA1A7, 0xA1A8, 0xA1E3, 0xA1E1, 0xA1E4, 0xA1A9, 0xA1F7, 0xA3C1, 0xA3C2, 0xA3C3,
    0xA3C4, 0xA3C5, 0xA3C6, 0xA3C7, 0xA3C8, 0xA3C9, 0xA3CA, 0xA3CB, 0xA3CC, 0xA3CD, 0xA3CE, 0xA3CF,
    0xA3D0, 0xA3D1, 0xA3D2, 0xA3D3, 0xA3D4, 0xA3D5, 0xA3D6, 0xA3D7, 0xA3D8, 0xA3D9, 0xA3DA, 0xA1CE,
    0xA1C0, 0xA1CF, 0xA1B0, 0xA1B2, 0xA1AE, 0xA3E1, 0xA3E2, 0xA3E3, 0xA3E4, 0xA3E5, 0xA3E6, 0xA3E7,
    0xA3E8, 0xA3E9, 0xA3EA, 0xA3EB, 0xA3EC, 0xA3ED, 0xA3EE, 0xA3EF, 0xA3F0, 0xA3F1, 0xA3F2, 0xA3F3,
    0xA3F4, 0xA3F5, 0xA3F6, 0xA3F7, 0xA3F8, 0xA3F9, 0xA3FA, 0xA1D0, 0xA1C3, 0xA1D1, 0xA1C1,
];

/// The Latin-1 letters from U+00C0 on, without their accents.
const BARE_LETTERS: &str = "AAAAAA?CEEEEIIIIDNOOOOOxOUUUUY??aaaaaa?ceeeeiiiidnooooo/ouuuuy?y";

/// The full-width forms of the half-width Katakana, from U+FF61 on.
const WIDE_KATAKANA: &str = "。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";

/// The two bytes of a printable ASCII character in the Kanji set.
pub(super) fn wide_ascii(c: char) -> Option<[u8; 2]> {
    WIDE_ASCII.get((c as usize).checked_sub(0x20)?).map(|code| code.to_be_bytes())
}

/// The form that the Kanji set has of a character that Unicode has twice.
pub(super) fn kanji_form(c: char) -> char {
    match c {
        '\u{FF61}'..='\u{FF9F}' => WIDE_KATAKANA.chars().nth(c as usize - 0xFF61).unwrap_or(c),
        '¥' => '￥',
        '¯' | '‾' => '￣',
        // Windows reads these six characters of the set as other code points than iconv does.
        '\u{FF5E}' => '\u{301C}',
        '\u{FF0D}' => '\u{2212}',
        '\u{2225}' => '\u{2016}',
        '\u{FFE0}' => '¢',
        '\u{FFE1}' => '£',
        '\u{FFE2}' => '¬',
        _ => c,
    }
}

/// The nearest that ASCII comes to `c`, or else `?`.
pub(super) fn plain(c: char) -> &'static str {
    match c {
        'Æ' => "AE",
        'æ' => "ae",
        'Œ' => "OE",
        'œ' => "oe",
        'Þ' => "TH",
        'þ' => "th",
        'ß' => "ss",
        '©' => "(C)",
        '®' => "(R)",
        '€' => "EUR",
        '£' => "GBP",
        '…' => "...",
        '¦' => "|",
        '\t' | '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{3000}' => " ",
        '\u{AD}' | '\u{2010}'..='\u{2015}' | '\u{2212}' => "-",
        '´' | '‘' | '’' | '‚' => "'",
        '«' | '»' | '“' | '”' | '„' => "\"",
        'À'..='ÿ' => BARE_LETTERS.get(c as usize - 0xC0..=c as usize - 0xC0).unwrap_or("?"),
        _ => "?",
    }
}
