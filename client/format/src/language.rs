use std::fmt;
use std::str::FromStr;

use crate::{BadValue, hash, layout};

/// A language as locales name it, less the encoding: `de`, `pt_BR`, `sr_RS@latin`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Language(pub(crate) [u8; 16]);

impl Language {
    /// The language of the catalogs that are not translations. It is written `C`.
    pub const BASE: Self = Self([0; 16]);

    /// Whether this is [`Language::BASE`].
    #[inline]
    pub fn is_base(self) -> bool {
        self == Self::BASE
    }

    /// The name.
    pub fn as_str(&self) -> &str {
        match self.0.split(|&byte| byte == 0).next() {
            Some([]) | None => "C",
            Some(name) => layout::utf8(name),
        }
    }

    /// The ISO 639 code: `pt` of `pt_BR`.
    pub fn code(&self) -> &str {
        self.parts().0
    }

    fn parts(&self) -> (&str, &str, &str) {
        let (rest, modifier) = self.as_str().split_once('@').unwrap_or((self.as_str(), ""));
        let (code, territory) = rest.split_once('_').unwrap_or((rest, ""));
        (code, territory, modifier)
    }

    fn from_parts(code: &str, territory: &str, modifier: &str) -> Option<Self> {
        let mark = |mark, part: &str| (!part.is_empty()).then_some(mark);
        let mut bytes = (code.bytes().map(|byte| byte.to_ascii_lowercase()))
            .chain(mark(b'_', territory))
            .chain(territory.bytes().map(|byte| byte.to_ascii_uppercase()))
            .chain(mark(b'@', modifier))
            .chain(modifier.bytes().map(|byte| byte.to_ascii_lowercase()));
        let name = std::array::from_fn(|_| bytes.next().unwrap_or(0));
        bytes.next().is_none().then_some(Self(name))
    }

    /// As `parse`, with no allocation.
    pub fn new(locale: &str) -> Option<Self> {
        let (rest, modifier) = locale.split_once('@').unwrap_or((locale, ""));
        let (name, encoding) = rest.split_once('.').unwrap_or((rest, ""));
        let made_of = |part: &str, also: &str| {
            part.chars().all(|c| c.is_ascii_alphanumeric() || also.contains(c))
        };
        if !made_of(encoding, "-_") || !made_of(modifier, "") {
            return None;
        }
        let (code, territory) = match name {
            "C" | "POSIX" => return Some(Self::BASE),
            // STDL's own names.
            _ if name.eq_ignore_ascii_case("english") => ("en", "US"),
            _ if name.eq_ignore_ascii_case("japanese") => ("ja", "JP"),
            _ => name.split_once(['_', '-']).unwrap_or((name, "")),
        };
        let sound = (2..=3).contains(&code.len())
            && code.bytes().all(|byte| byte.is_ascii_alphabetic())
            && matches!(territory.len(), 0 | 2 | 3)
            && made_of(territory, "");
        Self::from_parts(code, territory, modifier).filter(|_| sound)
    }
}

/// Reads a locale name, `ENGLISH` or `JAPANESE`. Letter case is free, and `-` may stand for `_`.
impl FromStr for Language {
    type Err = BadValue;

    fn from_str(locale: &str) -> Result<Self, BadValue> {
        let remedy = "write it as locales do: de, pt_BR, or C for the base language";
        Self::new(locale).ok_or_else(|| BadValue::new(locale, "a language", remedy))
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// The languages to try for each message, best first.
///
/// ```
/// use msgd_format::Languages;
///
/// let languages: Languages = "pt_BR.UTF-8:es".parse()?;
/// let names: Vec<_> = languages.as_slice().iter().map(|l| l.as_str()).collect();
/// assert_eq!(names, ["pt_BR", "pt", "es", "C"]);
/// # Ok::<(), msgd_format::BadValue>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Languages {
    list: [Language; Self::MOST],
    len: u8,
}

impl Languages {
    const MOST: usize = 12;

    /// The base language alone.
    pub const BASE: Self = Self::exactly(Language::BASE);

    /// This language and no other, not even the base.
    pub const fn exactly(language: Language) -> Self {
        Self { list: [language; Self::MOST], len: 1 }
    }

    /// Each language, then its more general forms; the base language last. Only the first 11
    /// forms are kept.
    pub fn preferring(languages: impl IntoIterator<Item = Language>) -> Self {
        let mut all = Self { len: 0, ..Self::BASE };
        for language in languages.into_iter().take_while(|language| !language.is_base()) {
            let (code, territory, modifier) = language.parts();
            let forms = [(territory, modifier), ("", modifier), (territory, ""), ("", "")];
            for form in forms.iter().filter_map(|(t, m)| Language::from_parts(code, t, m)) {
                let room = usize::from(all.len) + 1 < Self::MOST && !all.as_slice().contains(&form);
                if let Some(slot) = all.list.get_mut(usize::from(all.len)).filter(|_| room) {
                    *slot = form;
                    all.len += 1;
                }
            }
        }
        all.len += 1;
        all
    }

    /// As `parse`, with no allocation.
    #[doc(hidden)]
    pub fn new(list: &str) -> Option<Self> {
        let mut is_sound = true;
        let mut languages = names(list).filter_map(|name| {
            let language = Language::new(name);
            is_sound &= language.is_some();
            language
        });
        let all = Self::preferring(&mut languages);
        // Those after the base are not used, but are checked.
        languages.for_each(drop);
        is_sound.then_some(all)
    }

    /// The same languages with no fallback to the base.
    pub fn without_base(mut self) -> Self {
        self.len -= u8::from(self.as_slice().last() == Some(&Language::BASE));
        self
    }

    /// A hash that tells most lists apart.
    #[doc(hidden)]
    #[inline]
    pub fn digest(&self) -> u64 {
        self.as_slice().iter().fold(0, |sum, language| hash::mix(sum, hash::name(&language.0)))
    }

    /// The languages, best first.
    #[inline]
    pub fn as_slice(&self) -> &[Language] {
        self.list.get(..usize::from(self.len)).unwrap_or_default()
    }
}

impl From<Language> for Languages {
    fn from(language: Language) -> Self {
        Self::preferring([language])
    }
}

/// Reads languages separated by `:` or `,`.
impl FromStr for Languages {
    type Err = BadValue;

    fn from_str(list: &str) -> Result<Self, BadValue> {
        names(list).try_for_each(|name| name.parse::<Language>().map(drop))?;
        Ok(Self::preferring(names(list).filter_map(Language::new)))
    }
}

fn names(list: &str) -> impl Iterator<Item = &str> {
    list.split([':', ',']).map(str::trim).filter(|name| !name.is_empty())
}
