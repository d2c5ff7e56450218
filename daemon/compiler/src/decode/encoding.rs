//! Character sets.

use std::borrow::Cow;

use msgd_format::Language;
use msgd_format::catalog::Format;
use msgd_iconv::Converter;

use super::tables;

/// `utf8` and `UTF-8` are one name.
fn simplified(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_uppercase()).collect()
}

pub(crate) fn is_utf8(name: &str) -> bool {
    simplified(name) == "UTF8"
}

/// Whether the file is UTF-8, or is so but for its comments or a rare stray byte. Reading such a
/// file in a legacy set would garble every other text.
pub(crate) fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut good, mut bad) = (0, 0);
    let is_comment =
        |line: &&[u8]| line.starts_with(b"$ ") || line.trim_ascii_start().starts_with(b"!");
    for chunk in bytes
        .split(|&byte| byte == b'\n')
        .filter(|line| !is_comment(line))
        .flat_map(<[u8]>::utf8_chunks)
    {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good > 8 * bad
}

/// The likeliest set of a file that is not UTF-8 and does not say what it is.
pub(crate) fn assume(bytes: &[u8], format: Format, language: Language) -> &'static str {
    // Only Windows has characters here; the other sets have control codes that no text uses.
    let is_windows = bytes.iter().any(|byte| (0x80..0xA0).contains(byte));
    let (usual, windows) = match language.code() {
        "ja" => ("EUC-JP", "CP932"),
        "ko" => ("EUC-KR", "CP949"),
        "zh" if ["zh_TW", "zh_HK"].contains(&language.as_str()) => ("BIG5", "BIG5"),
        "zh" => ("GB18030", "GB18030"),
        "ru" => ("KOI8-R", "CP1251"),
        "uk" => ("KOI8-U", "CP1251"),
        "be" | "bg" => ("CP1251", "CP1251"),
        "bs" | "cs" | "hr" | "hu" | "pl" | "ro" | "sk" | "sl" => ("ISO-8859-2", "CP1250"),
        "mk" | "sr" => ("ISO-8859-5", "CP1251"),
        "ar" => ("ISO-8859-6", "CP1256"),
        "el" => ("ISO-8859-7", "CP1253"),
        "he" => ("ISO-8859-8", "CP1255"),
        "tr" => ("ISO-8859-9", "CP1254"),
        "lt" | "lv" => ("ISO-8859-13", "CP1257"),
        "th" => ("TIS-620", "CP874"),
        _ if format == Format::OpenVms => ("DEC-MCS", "WINDOWS-1252"),
        _ if format == Format::Mpe => ("HP-ROMAN8", "WINDOWS-1252"),
        _ => ("ISO-8859-1", "WINDOWS-1252"),
    };
    if is_windows { windows } else { usual }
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
