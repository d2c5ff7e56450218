//! Character sets.

use std::borrow::Cow;

use msgd_iconv::Converter;

use super::tables;

/// `utf8` and `UTF-8` are one name.
pub(super) fn simplified(name: &str) -> String {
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
    let name = simplified(encoding);
    // The Western sets are built in, so that they work where iconv's modules are not installed.
    let upper_half: fn(u8) -> char = match name.as_str() {
        "UTF8" => {
            let text = str::from_utf8(bytes)
                .map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed);
            let is_lossy = matches!(text, Cow::Owned(_));
            return Some((text, is_lossy));
        }
        "ISO88591" | "LATIN1" => char::from,
        "WINDOWS1252" | "CP1252" => tables::windows_1252,
        "DECMCS" | "MCS" => tables::dec_mcs,
        "HPROMAN8" | "ROMAN8" => tables::roman_8,
        _ => return through_iconv(bytes, encoding),
    };
    let text: String = bytes
        .iter()
        .map(|&byte| if byte.is_ascii() { byte.into() } else { upper_half(byte) })
        .collect();
    let is_lossy = text.contains('\u{FFFD}');
    Some((Cow::Owned(text), is_lossy))
}

fn through_iconv(mut bytes: &[u8], encoding: &str) -> Option<(Cow<'static, str>, bool)> {
    // A `/` would pass options to iconv.
    let mut converter = Converter::new(encoding, "UTF-8")
        .filter(|_| !encoding.contains('/') && !encoding.is_empty())?;
    let (mut out, mut is_lossy) = (Vec::new(), false);
    while let Err(bad) = converter.convert(bytes, &mut out) {
        out.extend_from_slice("\u{FFFD}".as_bytes());
        is_lossy = true;
        let Some(rest) = bytes.get(bad.offset + 1..) else { break };
        bytes = rest;
    }
    let mut text = String::from_utf8_lossy(&out).into_owned();
    // Shift-JIS shows the bytes of `\` and `~` as `¥` and `‾`, but a source uses them as syntax.
    let mut shown = Vec::new();
    if converter.convert(b"\\~", &mut shown).is_ok() && shown == "¥‾".as_bytes() {
        text = text.replace('¥', "\\").replace('‾', "~");
    }
    Some((Cow::Owned(text), is_lossy))
}
