//! A language's name as it is stored.

use std::fmt;

use crate::layout;

/// A language as locales name it, less the encoding: `de`, `pt_BR`, `sr_RS@latin`, `zh_Hant`.
///
/// Names that differ stay different, as `no` and `nb` do. A lookup finds one by the other.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Language(pub(crate) [u8; 16]);

/// A name taken apart. What it lacks is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Parts<'a> {
    pub code: &'a str,
    pub script: &'a str,
    pub territory: &'a str,
    pub modifier: &'a str,
}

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
        self.parts().code
    }

    /// The territory: `BR` of `pt_BR`.
    #[doc(hidden)]
    pub fn territory(&self) -> &str {
        self.parts().territory
    }

    /// What follows the `@`.
    #[doc(hidden)]
    pub fn modifier(&self) -> &str {
        self.parts().modifier
    }

    /// Whether the name spells its script out, as `zh_Hant` does. Clients of msgd 0.1.0 cannot.
    #[doc(hidden)]
    pub fn names_its_script(&self) -> bool {
        !self.parts().script.is_empty()
    }

    pub(super) fn parts(&self) -> Parts<'_> {
        let (rest, modifier) = cut(self.as_str(), b'@');
        let (code, rest) = cut(rest, b'_');
        let (script, territory) = if rest.len() < 4 { ("", rest) } else { cut(rest, b'_') };
        Parts { code, script, territory, modifier }
    }
}

/// What comes before the first `mark`, and what comes after it.
pub(super) fn cut(text: &str, mark: u8) -> (&str, &str) {
    let at = text.bytes().position(|byte| byte == mark).unwrap_or(text.len());
    (text.get(..at).unwrap_or_default(), text.get(at + 1..).unwrap_or_default())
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
