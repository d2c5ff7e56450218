use std::borrow::Borrow;
use std::collections::TryReserveError;
use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use arrayvec::ArrayString;

use crate::BadValue;

/// A catalog's name: in lower case, and never a path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(Box<str>);

impl Name {
    /// As `parse`, but want of memory is an error.
    #[doc(hidden)]
    pub fn try_parse(name: &str) -> Result<Result<Self, BadValue>, TryReserveError> {
        let mut room = String::new();
        room.try_reserve_exact(lowered_len(name).unwrap_or(0))?;
        Ok(Self::parse_into(name, room))
    }

    /// `room` is empty, and grows unless it has just the capacity for the name.
    fn parse_into(name: &str, mut room: String) -> Result<Self, BadValue> {
        let remedy =
            "a catalog is named by its file's stem, with no `/`, `..` or control character";
        lowered_len(name).ok_or_else(|| BadValue::new(name, "a name", remedy))?;
        room.extend(lowered(name));
        Ok(Self(room.into()))
    }

    /// Whether `name` is a name just as it stands.
    pub(crate) fn is_exact(name: &str) -> bool {
        Self::lowers(name, name)
    }

    /// Whether `written` is sound, and stands for the catalog `name`.
    pub(crate) fn lowers(written: &str, name: &str) -> bool {
        lowered_len(written).is_some() && lowered(written).eq(name.chars())
    }

    /// Writes the name for `written` into `room`, with no allocation.
    pub(crate) fn within<'a>(written: &[u8], room: &'a mut ArrayString<255>) -> Option<&'a str> {
        lowered(str::from_utf8(written).ok()?).try_for_each(|c| room.try_push(c).ok())?;
        Some(room)
    }
}

/// The length of `name` in lower case, if it is sound.
fn lowered_len(name: &str) -> Option<usize> {
    let is_path = name.contains("..") || name.contains(|c: char| c == '/' || c.is_control());
    let len = lowered(name).map(char::len_utf8).sum();
    (!is_path && (1..=255).contains(&len)).then_some(len)
}

/// As `str::to_lowercase`, which cannot report want of memory.
fn lowered(name: &str) -> impl Iterator<Item = char> {
    fn has_letter_first(mut side: impl Iterator<Item = char>) -> bool {
        let is_within_word =
            |c| matches!(c, '\'' | '.' | ':' | '^' | '`' | '·' | '’' | '\u{300}'..='\u{36F}');
        side.find(|&c| !is_within_word(c)).is_some_and(|c| c.is_lowercase() || c.is_uppercase())
    }
    name.char_indices().flat_map(|(at, c)| {
        let ends_word = || {
            let (before, from) = name.split_at_checked(at).unwrap_or_default();
            has_letter_first(before.chars().rev()) && !has_letter_first(from.chars().skip(1))
        };
        // Only sigma has a lower case that depends on its place.
        if c == 'Σ' && ends_word() { 'ς' } else { c }.to_lowercase()
    })
}

impl FromStr for Name {
    type Err = BadValue;

    fn from_str(name: &str) -> Result<Self, BadValue> {
        Self::parse_into(name, String::with_capacity(name.len()))
    }
}

impl Deref for Name {
    type Target = str;
    fn deref(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Name {
    fn borrow(&self) -> &str {
        self
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

/// The UUID of an ACMSxp message group, in the order that it is written. The default is all zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Uuid(pub [u8; 16]);

impl Uuid {
    /// As `parse`, with no allocation.
    #[doc(hidden)]
    pub fn new(text: &str) -> Option<Self> {
        let mut digits = text.chars().filter(|&c| c != '-');
        let value = digits.try_fold(0, |sum: u128, c| Some(sum << 4 | u128::from(c.to_digit(16)?)));
        let grouped = text.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
        value.filter(|_| grouped).map(|value| Self(value.to_be_bytes()))
    }
}

impl FromStr for Uuid {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        let remedy = "write 8-4-4-4-12 hexadecimal digits";
        Self::new(text).ok_or_else(|| BadValue::new(text, "a UUID", remedy))
    }
}

impl fmt::Display for Uuid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(at, byte)| {
            write!(f, "{}{byte:02x}", if matches!(at, 4 | 6 | 8 | 10) { "-" } else { "" })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_lowered_as_the_standard_library_lowers_it() {
        for name in
            ["Orders", "GRÖẞE", "İSTANBUL", "ΟΔΟΣ", "ΟΔΟΣ_Α", "ΟΔΟΣ.Α", "Σ", "Α.Σ", "1Σ", "ΣΣΣ"]
        {
            let parsed = Name::try_parse(name).unwrap().unwrap();
            assert_eq!(*parsed, name.to_lowercase());
            assert!(Name::is_exact(&parsed) && !Name::is_exact(name));
        }
    }
}
