//! What the vendors call their character sets.

use msgd_format::Language;

use super::encoding::{is_known, simplified};

/// An `iconv` name, and what Solaris, AIX, HP-UX, Tru64 and the BSDs write for it.
const VENDORS: [(&str, &[&str]); 17] = [
    ("EUC-JP", &["EUCJP", "DECKANJI", "SDECKANJI", "AJEC", "UJIS"]),
    ("CP932", &["PCK", "MSCODE", "MSKANJI"]),
    ("SHIFT_JIS", &["SJIS", "SHIFTJIS"]),
    ("EUC-KR", &["EUCKR", "DECKOREAN", "5601", "KSC5601"]),
    ("GB2312", &["EUCCN", "GB2312", "DECHANZI", "HP15CN"]),
    ("GB18030", &["GB18030"]),
    ("EUC-TW", &["EUCTW", "DECHANYU", "CNS11643"]),
    ("BIG5", &["BIG5"]),
    ("BIG5-HKSCS", &["BIG5HK", "HKBIG5", "BIG5HKSCS"]),
    ("TIS-620", &["TIS620", "TACTIS"]),
    ("KOI8-R", &["KOI8R"]),
    ("KOI8-U", &["KOI8U"]),
    ("ISO-8859-15", &["ISO815", "LATIN9"]),
    ("ARMSCII-8", &["ARMSCII8"]),
    ("PT154", &["PTCP154"]),
    ("ASCII", &["646", "USASCII"]),
    ("UTF-8", &["UTF8"]),
];

/// A name by which the set can be decoded, if there is one. `euc` depends on the `language`.
pub(crate) fn resolve(name: &str, language: Language) -> Option<String> {
    if is_known(name) {
        return Some(name.to_owned());
    }
    let whole = Some(simplified(name)).filter(|_| !name.contains('/'))?;
    // CDE writes `dt-eucJP`, and AIX `IBM-eucJP`.
    let bare = ["DT", "IBM"].iter().find_map(|it| whole.strip_prefix(it)).unwrap_or(&whole);
    let number_after = |prefixes: &[&str]| {
        let is_number = |it: &&str| !it.is_empty() && it.bytes().all(|b| b.is_ascii_digit());
        prefixes.iter().filter_map(|prefix| bare.strip_prefix(prefix)).find(is_number)
    };
    let euc = match (language.usual_code(), language.script()) {
        ("ja", _) => "EUC-JP",
        ("ko", _) => "EUC-KR",
        ("zh", "Hant") => "EUC-TW",
        ("zh", _) => "GB2312",
        _ => "",
    };
    let listed = VENDORS.iter().find(|(_, names)| names.contains(&bare)).map(|it| it.0);
    let part = number_after(&["ISO8859", "DIS8859", "8859"]).map(|it| format!("ISO-8859-{it}"));
    let page = number_after(&["CP", "WINDOWS", "WIN", "ANSI", "MICROSOFTCP", ""]);
    let pages = page.into_iter().flat_map(|it| [format!("CP{it}"), format!("IBM{it}")]);
    let named = listed.or((bare == "EUC").then_some(euc)).map(str::to_owned);
    named.into_iter().chain(part).chain(pages).chain([bare.to_owned()]).find(|it| is_known(it))
}
