use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use crate::BadValue;

/// A catalog's name: in lower case, and never a path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(Box<str>);

impl FromStr for Name {
    type Err = BadValue;

    fn from_str(name: &str) -> Result<Self, BadValue> {
        let lower = name.to_lowercase();
        let sound = (1..=255).contains(&lower.len())
            && !lower.contains("..")
            && !lower.contains(|c: char| c == '/' || c.is_control());
        let remedy =
            "a catalog is named by its file's stem, with no `/`, `..` or control character";
        if sound { Ok(Self(lower.into())) } else { Err(BadValue::new(name, "a name", remedy)) }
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

impl FromStr for Uuid {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        let mut digits = text.chars().filter(|&c| c != '-');
        let value = digits.try_fold(0, |sum: u128, c| Some(sum << 4 | u128::from(c.to_digit(16)?)));
        let grouped = text.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
        let remedy = "write 8-4-4-4-12 hexadecimal digits";
        let uuid = value.filter(|_| grouped).map(|value| Self(value.to_be_bytes()));
        uuid.ok_or_else(|| BadValue::new(text, "a UUID", remedy))
    }
}

impl fmt::Display for Uuid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(at, byte)| {
            write!(f, "{}{byte:02x}", if matches!(at, 4 | 6 | 8 | 10) { "-" } else { "" })
        })
    }
}
