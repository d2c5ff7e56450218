//! From a name as people write it to its stored form, which has 16 bytes.

use std::str::FromStr;

use super::cldr;
use super::name::{Language, Parts, cut};
use crate::{BadValue, hash};

/// Those of glibc's `locale.alias`, with STDL's `english` and tcsh's `ukrainian`.
const ALIASES: &str = "bokmal=nb_NO catalan=ca_ES croatian=hr_HR czech=cs_CZ danish=da_DK \
    dansk=da_DK deutsch=de_DE dutch=nl_NL eesti=et_EE english=en_US estonian=et_EE finnish=fi_FI \
    french=fr_FR galego=gl_ES galician=gl_ES german=de_DE greek=el_GR hebrew=he_IL hrvatski=hr_HR \
    hungarian=hu_HU icelandic=is_IS italian=it_IT japanese=ja_JP korean=ko_KR lithuanian=lt_LT \
    norwegian=nb_NO nynorsk=nn_NO polish=pl_PL portuguese=pt_PT romanian=ro_RO russian=ru_RU \
    slovak=sk_SK slovene=sl_SI slovenian=sl_SI spanish=es_ES swedish=sv_SE thai=th_TH \
    turkish=tr_TR ukrainian=uk_UA";

impl Language {
    /// As `parse`, with no allocation.
    pub fn new(locale: &str) -> Option<Self> {
        read(locale)
    }
}

/// Reads a locale name, a BCP 47 tag or one of glibc's aliases, such as `german`. Letter case is
/// free, and `-` may stand for `_`.
impl FromStr for Language {
    type Err = BadValue;

    fn from_str(locale: &str) -> Result<Self, BadValue> {
        let remedy =
            "write it as locales or browsers do: de, pt_BR, zh-Hant, or C for the base language";
        Self::new(locale).ok_or_else(|| BadValue::new(locale, "a language", remedy))
    }
}

fn read(locale: &str) -> Option<Language> {
    // The encoding belongs before the modifier, but is also met after it.
    let (rest, modifier) = cut(locale, b'@');
    let ((name, encoding), (modifier, late)) = (cut(rest, b'.'), cut(modifier, b'.'));
    let is_sound = is_made_of(encoding, b"-_")
        && is_made_of(late, b"-_")
        && (encoding.is_empty() || late.is_empty())
        && is_made_of(modifier, b"");
    if name.eq_ignore_ascii_case("C") || name.eq_ignore_ascii_case("POSIX") {
        return is_sound.then_some(Language::BASE);
    }
    let is_word = name.len() > 3 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    let mut aliases =
        is_word.then(|| ALIASES.split(' ').map(|pair| cut(pair, b'='))).into_iter().flatten();
    let alias = aliases.find(|(word, _)| word.eq_ignore_ascii_case(name));
    let mut parts = subtags(alias.map_or(name, |(_, locale)| locale)).filter(|_| is_sound)?;
    // These sets have only Traditional Chinese.
    if name.eq_ignore_ascii_case("zh") && is_among("big5 eucTW euc-tw", encoding) {
        parts.script = "Hant";
    }
    Parts { modifier: if modifier.is_empty() { parts.modifier } else { modifier }, ..parts }
        .stored()
}

fn is_made_of(part: &str, also: &[u8]) -> bool {
    part.bytes().all(|byte| byte.is_ascii_alphanumeric() || also.contains(&byte))
}

/// Whether `word` is among the blank-separated `words`, in any letter case.
pub(super) fn is_among(words: &str, word: &str) -> bool {
    words.as_bytes().split(|&byte| byte == b' ').any(|it| it.eq_ignore_ascii_case(word.as_bytes()))
}

/// A tag's first variant becomes the modifier, and its extensions are dropped. Scripts and variants
/// must be registered ones, or `my_test` would be a language.
fn subtags(name: &str) -> Option<Parts<'_>> {
    // `zh-cmn-Hant` is the older form of `cmn-Hant`.
    let is_extended = name.get(..7).is_some_and(|start| is_among("zh-cmn- zh-yue-", start));
    let name = name.get(3..).filter(|_| is_extended).unwrap_or(name);
    let mut rest = name.split(['_', '-']);
    let is_letters = |subtag: &str| subtag.bytes().all(|byte| byte.is_ascii_alphabetic());
    let code = rest.next().filter(|code| matches!(code.len(), 2 | 3) && is_letters(code))?;
    if name.len() <= code.len() + 1 {
        return Some(Parts { code, ..Parts::default() });
    }
    let mut rest = rest.peekable();
    let mut take = |is_it: fn(&str) -> bool| rest.next_if(|it| is_it(it)).unwrap_or_default();
    let script = take(|it| it.len() == 4 && is_among(cldr::SCRIPTS, it));
    let territory = take(|it| matches!(it.len(), 2 | 3) && is_made_of(it, b""));
    let is_variant = |it: &str| is_among(cldr::VARIANTS, it) || it.eq_ignore_ascii_case("posix");
    let modifier = take(is_variant);
    while !take(is_variant).is_empty() {}
    let is_whole = take(|it| is_among("t u x", it)).is_empty() == rest.peek().is_none()
        && rest.all(|it| matches!(it.len(), 1..=8) && is_made_of(it, b""));
    is_whole.then_some(Parts { code, script, territory, modifier })
}

/// A modifier in at most five bytes: itself, or else its first two and three of its hash.
pub(super) fn shortened(modifier: &str) -> [u8; 5] {
    let lower = || modifier.bytes().map(|byte| byte.to_ascii_lowercase());
    let mut short = [0; 5];
    short.iter_mut().zip(lower()).for_each(|(to, byte)| *to = byte);
    if modifier.len() > short.len() {
        let mut sum = lower()
            .fold(0, |sum: u64, byte| hash::checksum(&(sum ^ u64::from(byte)).to_le_bytes()));
        for byte in short.iter_mut().skip(2) {
            *byte = char::from_digit((sum % 36) as u32, 36).unwrap_or('0') as u8;
            sum /= 36;
        }
    }
    short
}

impl Parts<'_> {
    /// A name that is too long gets a shorter modifier and, if that is not enough, no territory.
    pub(super) fn stored(self) -> Option<Language> {
        let is_kdes = self.modifier.eq_ignore_ascii_case("ijekavianlatin");
        let whole = Self { modifier: if is_kdes { "ijeklatin" } else { self.modifier }, ..self };
        whole.joined().or_else(|| {
            let short = shortened(whole.modifier);
            let modifier = str::from_utf8(&short).ok()?.trim_end_matches('\0');
            (Parts { modifier, ..self }.joined())
                .or_else(|| Parts { modifier, territory: "", ..self }.joined())
        })
    }

    fn joined(self) -> Option<Language> {
        let (mut name, mut len) = ([0; 16], 0);
        // Each part comes with its mark, and the number of its letters that are capitals.
        let parts = [
            ("", self.code, 0),
            ("_", self.script, 1),
            ("_", self.territory, 3),
            ("@", self.modifier, 0),
        ];
        for (mark, part, capitals) in parts.into_iter().filter(|(_, part, _)| !part.is_empty()) {
            let cased = part.bytes().enumerate().map(|(at, byte)| match at < capitals {
                true => byte.to_ascii_uppercase(),
                false => byte.to_ascii_lowercase(),
            });
            for byte in mark.bytes().chain(cased) {
                *name.get_mut(len)? = byte;
                len += 1;
            }
        }
        Some(Language(name))
    }
}
