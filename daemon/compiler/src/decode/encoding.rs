//! Character sets.

use std::borrow::Cow;

use msgd_iconv::Converter;

use super::tables;

/// `utf8` and `UTF-8` are one name.
pub(crate) fn simplified(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_uppercase()).collect()
}

pub(crate) fn is_known(name: &str) -> bool {
    decode(b"", name).is_some()
}

pub(crate) fn is_utf8(name: &str) -> bool {
    simplified(name) == "UTF8"
}

/// The text, and whether U+FFFD stands in for bad bytes. `None` if the encoding is not known.
pub(crate) fn decode<'a>(bytes: &'a [u8], encoding: &str) -> Option<(Cow<'a, str>, bool)> {
    Some(Decoder::new(encoding)?.decode(bytes))
}

/// Decodes one text after another.
pub(crate) enum Decoder {
    Utf8,
    /// The Western sets are built in, so that they work where iconv's modules are not installed.
    UpperHalf(fn(u8) -> char),
    Iconv(Converter),
}

impl Decoder {
    pub fn new(encoding: &str) -> Option<Self> {
        Some(match simplified(encoding).as_str() {
            "UTF8" => Self::Utf8,
            "ISO88591" | "LATIN1" => Self::UpperHalf(char::from),
            "WINDOWS1252" | "CP1252" => Self::UpperHalf(tables::windows_1252),
            "DECMCS" | "MCS" => Self::UpperHalf(tables::dec_mcs),
            "HPROMAN8" | "ROMAN8" => Self::UpperHalf(tables::roman_8),
            // A `/` would pass options to iconv.
            _ if encoding.contains('/') || encoding.is_empty() => return None,
            _ => Self::Iconv(Converter::new(encoding, "UTF-8")?),
        })
    }

    /// As [`decode`].
    pub fn decode<'a>(&mut self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        match self {
            Self::Utf8 => {
                let text = str::from_utf8(bytes)
                    .map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed);
                let is_lossy = matches!(text, Cow::Owned(_));
                (text, is_lossy)
            }
            Self::UpperHalf(upper_half) => {
                let read =
                    |&byte: &u8| if byte.is_ascii() { byte.into() } else { upper_half(byte) };
                let text: String = bytes.iter().map(read).collect();
                let is_lossy = text.contains('\u{FFFD}');
                (Cow::Owned(text), is_lossy)
            }
            Self::Iconv(converter) => through_iconv(bytes, converter),
        }
    }
}

fn through_iconv(mut bytes: &[u8], converter: &mut Converter) -> (Cow<'static, str>, bool) {
    let (mut out, mut is_lossy) = (Vec::new(), false);
    while let Err(bad) = converter.convert(bytes, &mut out) {
        out.extend_from_slice("\u{FFFD}".as_bytes());
        is_lossy = true;
        let Some(rest) = bytes.get(bad.offset + 1..) else { break };
        bytes = rest;
    }
    let mut text = String::from_utf8_lossy(&out).into_owned();
    // Shift-JIS shows the bytes of `\` and `~` as `¥` and `‾`, and Johab the first as `₩`, but a source
    // uses them as syntax.
    let mut shown = Vec::new();
    match converter.convert(b"\\~", &mut shown).ok().and_then(|_| str::from_utf8(&shown).ok()) {
        Some("¥‾") => text = text.replace('¥', "\\").replace('‾', "~"),
        Some("₩~") => text = text.replace('₩', "\\"),
        _ => {}
    }
    (Cow::Owned(text), is_lossy)
}
