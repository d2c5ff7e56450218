use std::fmt;
use std::ops::{BitAnd, BitOr, Sub};
use std::str::FromStr;

use crate::BadValue;

/// Which parts of `%FACILITY-L-IDENT, text` are shown. The bits are those of `$GETMSG`.
///
/// ```
/// use msgd_format::Fields;
///
/// assert_eq!("severity,text".parse(), Ok(Fields::SEVERITY | Fields::TEXT));
/// assert_eq!("/NOFAC/NOID".parse(), Ok(Fields::ALL - Fields::FACILITY - Fields::IDENT));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fields(u8);

const NAMES: [(&str, Fields); 4] = [
    ("FACILITY", Fields::FACILITY),
    ("SEVERITY", Fields::SEVERITY),
    ("IDENTIFICATION", Fields::IDENT),
    ("TEXT", Fields::TEXT),
];

impl Fields {
    /// Nothing at all.
    pub const NONE: Self = Self(0);
    /// The text.
    pub const TEXT: Self = Self(1);
    /// The ident.
    pub const IDENT: Self = Self(2);
    /// The severity letter.
    pub const SEVERITY: Self = Self(4);
    /// The facility name.
    pub const FACILITY: Self = Self(8);
    /// The whole line.
    pub const ALL: Self = Self(15);

    /// The fields in the low four bits of `bits`.
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits as u8 & 15)
    }

    /// The `$GETMSG` flags.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0 as u32
    }

    /// Whether all of `fields` are shown.
    #[inline]
    pub const fn contains(self, fields: Self) -> bool {
        self.0 & fields.0 == fields.0
    }

    /// Applies a setting. SET MESSAGE qualifiers (`/NOFACILITY/TEXT`) change only the fields that
    /// they name, and a later one wins. A list (`severity,text`, `all`, `none`) replaces them all.
    pub fn apply(self, setting: &str) -> Result<Self, BadValue> {
        let setting = setting.trim();
        let (start, mut words) = match setting.strip_prefix('/') {
            Some(qualifiers) => (self, qualifiers.split('/')),
            None => (Self::NONE, setting.split(',')),
        };
        words.try_fold(start, |fields, word| match word.trim() {
            word if word.eq_ignore_ascii_case("ALL") => Ok(Self::ALL),
            word if word.eq_ignore_ascii_case("NONE") => Ok(Self::NONE),
            word => match word.split_at_checked(2) {
                Some((no, name)) if no.eq_ignore_ascii_case("NO") && setting.starts_with('/') => {
                    Self::named(name).map(|off| fields - off)
                }
                _ => Self::named(word).map(|on| fields | on),
            }
            .ok_or_else(|| {
                let remedy = "list any of facility,severity,ident,text, \
                              or give qualifiers such as /NOFACILITY/NOIDENTIFICATION";
                BadValue::new(word, "a message field", remedy).in_capitals()
            }),
        })
    }

    fn named(word: &str) -> Option<Self> {
        let begins =
            |name: &str| name.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
        let found = NAMES.iter().find(|(name, _)| !word.is_empty() && begins(name));
        found.map(|&(_, field)| field)
    }
}

impl FromStr for Fields {
    type Err = BadValue;

    fn from_str(setting: &str) -> Result<Self, BadValue> {
        Self::ALL.apply(setting)
    }
}

/// All four qualifiers, as `F$ENVIRONMENT("MESSAGE")` gives them.
impl fmt::Display for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().try_for_each(|&(name, field)| {
            write!(f, "/{}{name}", if self.contains(field) { "" } else { "NO" })
        })
    }
}

impl BitOr for Fields {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Fields {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Fields {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
