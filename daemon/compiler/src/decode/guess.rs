//! The character set of a file that does not say what it is.

use msgd_format::Language;
use msgd_format::catalog::Format;

use super::encoding;

/// The lines that are not plainly comments, which may be in any set.
fn statements(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_comment = |line: &&[u8]| {
        line.starts_with(b"$ ")
            || line.starts_with(b"# ")
            || line.trim_ascii_start().starts_with(b"!")
    };
    bytes.split_inclusive(|&byte| byte == b'\n').filter(move |line| !is_comment(line))
}

/// Whether the file is UTF-8, or is so but for its comments or a rare stray byte. Reading such a
/// file in a legacy set would garble every other text.
pub(super) fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut good, mut bad) = (0, 0);
    for chunk in statements(bytes).flat_map(<[u8]>::utf8_chunks) {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good > 8 * bad
}

/// Whether the statements are in `name`, and have nothing that `is_odd`.
fn reads(bytes: &[u8], name: &str, is_odd: fn(char) -> bool) -> bool {
    let lines: Vec<&[u8]> = statements(bytes).filter(|line| !line.is_ascii()).collect();
    let lines = lines.concat();
    encoding::decode(&lines, name)
        .is_some_and(|(text, is_lossy)| !is_lossy && !text.contains(is_odd))
}

/// Whether the file gives no cause to doubt that it is in `name`.
pub(super) fn bears_out(bytes: &[u8], name: &str) -> bool {
    reads(bytes, name, |c| ('\u{80}'..='\u{9F}').contains(&c))
}

/// The likeliest set that reads a file which is not UTF-8; or the likeliest of all, if none does.
pub(crate) fn assume(bytes: &[u8], format: Format, language: Language) -> &'static str {
    let (usual, windows, others): (_, _, &[&str]) = match (language.usual_code(), language.script())
    {
        ("ja", _) => ("EUC-JP", "CP932", &["EUC-JP-MS"]),
        ("ko", _) => ("EUC-KR", "CP949", &[]),
        ("zh", "Hant") => ("BIG5", "BIG5", &["EUC-TW", "BIG5-HKSCS"]),
        ("zh", _) => ("GB18030", "GB18030", &["GBK"]),
        ("ru", _) => ("KOI8-R", "CP1251", &[]),
        ("uk", _) => ("KOI8-U", "CP1251", &[]),
        ("be" | "bg", "Cyrl") => ("CP1251", "CP1251", &["ISO-8859-5"]),
        ("be" | "bs" | "cs" | "hr" | "hu" | "pl" | "ro" | "sk" | "sl" | "sr", "Latn") => {
            ("ISO-8859-2", "CP1250", &[])
        }
        ("bs" | "mk" | "sr", _) => ("ISO-8859-5", "CP1251", &[]),
        ("ar", _) => ("ISO-8859-6", "CP1256", &[]),
        ("el", _) => ("ISO-8859-7", "CP1253", &[]),
        ("he", _) => ("ISO-8859-8", "CP1255", &[]),
        ("tr", _) => ("ISO-8859-9", "CP1254", &[]),
        ("lt" | "lv", _) => ("ISO-8859-13", "CP1257", &[]),
        ("th", _) => ("TIS-620", "CP874", &[]),
        _ if format == Format::OpenVms => ("DEC-MCS", "WINDOWS-1252", &[]),
        _ if format == Format::Mpe => ("HP-ROMAN8", "WINDOWS-1252", &[]),
        _ => ("ISO-8859-1", "WINDOWS-1252", &[]),
    };
    // Only Windows has characters here, but for the two bytes that EUC-JP shifts with.
    let is_shift = |byte: &u8| usual == "EUC-JP" && matches!(byte, 0x8E | 0x8F);
    let is_windows = bytes.iter().any(|byte| (0x80..0xA0).contains(byte) && !is_shift(byte));
    let likeliest = if is_windows { [windows, usual] } else { [usual, windows] };
    let mut candidates = likeliest.iter().chain(others);
    candidates.find(|name| reads(bytes, name, |_| false)).unwrap_or(&likeliest[0])
}
