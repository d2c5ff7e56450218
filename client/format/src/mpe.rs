//! MPE/iX numbers its languages, and puts the number in a catalog's name: `APCAT008` is German.

use crate::Language;

/// Each language number of MPE/iX, and the locale that stands for it. Number 0 is NATIVE-3000.
const LANGUAGES: [(u16, &str); 24] = [
    (0, "C"),
    (1, "en_US"),
    (2, "fr_CA"),
    (3, "da"),
    (4, "nl"),
    (5, "en_GB"),
    (6, "fi"),
    (7, "fr"),
    (8, "de"),
    (9, "it"),
    (10, "nb"),
    (11, "pt"),
    (12, "es"),
    (13, "sv"),
    (14, "is"),
    (41, "ja@katakana"),
    (51, "ar"),
    (52, "ar@western"),
    (61, "el"),
    (81, "tr"),
    (201, "zh_CN"),
    (211, "zh_TW"),
    (221, "ja"),
    (231, "ko"),
];

/// The language that MPE/iX gives this number, if it gives it to any.
pub fn language(number: u16) -> Option<Language> {
    LANGUAGES.iter().find(|(known, _)| *known == number).and_then(|(_, name)| Language::new(name))
}

/// The stem and the language of a name that is up to five letters and digits, then a language's
/// three-digit number.
///
/// ```
/// use msgd_format::mpe::split_name;
///
/// assert_eq!(split_name("APCAT008"), Some(("APCAT", "de".parse()?)));
/// assert_eq!(split_name("HTTP404"), None);
/// # Ok::<(), msgd_format::BadValue>(())
/// ```
pub fn split_name(name: &str) -> Option<(&str, Language)> {
    let (stem, digits) = name.split_at_checked(name.len().checked_sub(3)?)?;
    let is_sound = stem.len() <= 5
        && stem.starts_with(|c: char| c.is_ascii_alphabetic())
        && stem.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && digits.bytes().all(|byte| byte.is_ascii_digit());
    Some((stem, language(digits.parse().ok().filter(|_| is_sound)?)?))
}
