use std::fmt;
use std::str::FromStr;

use crate::{BadValue, hash};

/// How serious a message is: the low three bits of its [`Code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// `W`
    Warning = 0,
    /// `S`
    Success = 1,
    /// `E`
    Error = 2,
    /// `I`
    Informational = 3,
    /// `F`, also called severe.
    Fatal = 4,
}

impl Severity {
    /// All five, in the order of their values.
    pub const ALL: [Self; 5] =
        [Self::Warning, Self::Success, Self::Error, Self::Informational, Self::Fatal];

    /// The severity with this value. 5 to 7 are reserved.
    #[inline]
    pub fn from_bits(bits: u8) -> Option<Self> {
        Self::ALL.get(usize::from(bits)).copied()
    }

    /// The letter in `%FACILITY-L-IDENT`.
    #[inline]
    pub fn letter(self) -> char {
        Code(self as u32).letter()
    }

    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Success => "success",
            Self::Error => "error",
            Self::Informational => "informational",
            Self::Fatal => "fatal",
        }
    }
}

/// An OpenVMS condition value.
///
/// ```
/// use msgd_format::{Code, Severity};
///
/// let code = Code(0x0801_8012);
/// assert_eq!((code.facility(), code.number()), (0x801, 2));
/// assert_eq!(code.severity(), Some(Severity::Error));
/// assert_eq!("%X08018012".parse(), Ok(code));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Code(pub u32);

impl Code {
    /// The severity, unless it is one of the reserved values.
    pub fn severity(self) -> Option<Severity> {
        Severity::from_bits(self.0 as u8 & 7)
    }

    /// The severity's letter, or `?` for a reserved value.
    #[inline]
    pub const fn letter(self) -> char {
        (u64::from_le_bytes(*b"WSEIF???") >> (8 * (self.0 & 7))) as u8 as char
    }

    /// The same message at another severity.
    pub const fn with_severity(self, severity: Severity) -> Self {
        Self(self.0 & !7 | severity as u32)
    }

    /// Whether bit 0 is set: success or informational.
    pub const fn is_success(self) -> bool {
        self.0 & 1 != 0
    }

    /// The message number, 0 to 4095.
    #[inline]
    pub const fn number(self) -> u32 {
        self.0 >> 3 & 0xFFF
    }

    /// The facility number, with the customer bit (0x800).
    pub const fn facility(self) -> u32 {
        self.0 >> 16 & 0xFFF
    }

    /// Whether the facility is a customer's, not the system's.
    pub const fn is_customer(self) -> bool {
        self.0 & 1 << 27 != 0
    }

    /// Whether the text is the system's, shown under this code's facility.
    pub const fn is_shared(self) -> bool {
        self.0 & 1 << 15 == 0
    }

    /// Whether the message is marked as already reported.
    pub const fn is_inhibited(self) -> bool {
        self.0 & 1 << 28 != 0
    }

    /// The bits that choose the message: all but severity and control.
    #[inline]
    pub const fn id(self) -> Id {
        Id { group: Group(self.0 >> 15 & 0x1FFF), number: self.number() }
    }
}

impl From<u32> for Code {
    fn from(value: u32) -> Self {
        Self(value)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0x{:08X}", self.0)
    }
}

/// Reads decimal, `0x` or `%X`.
impl FromStr for Code {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        let hex = ["0x", "0X", "%X", "%x"].iter().find_map(|prefix| text.strip_prefix(prefix));
        let value = hex.map_or_else(|| text.parse(), |digits| u32::from_str_radix(digits, 16));
        let remedy = "write a 32-bit number in decimal, or in hexadecimal after 0x or %X";
        value.map(Self).map_err(|_| BadValue::new(text, "a message code", remedy))
    }
}

/// Messages that share a table: an OpenVMS facility, a set in the other formats, or the symbols
/// that have one stem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group(pub(crate) u32);

impl Group {
    const SET: u32 = 1 << 31;
    const STEM: u32 = 1 << 30;

    /// A facility's own messages, or its shared ones. `number` includes the customer bit.
    pub const fn facility(number: u32, shared: bool) -> Self {
        Self((number & 0xFFF) << 1 | !shared as u32)
    }

    /// A set. Numbers above `i32::MAX` name a group that no catalog has.
    #[inline]
    pub const fn set(number: u32) -> Self {
        Self(if number < Self::SET { Self::SET | number } else { Self::STEM - 1 })
    }

    /// The symbols that begin as this one does, up to its first `_`. A catalog has few such stems, so
    /// an index can route by them without growing with the number of messages.
    #[inline(always)]
    pub fn of_symbol(symbol: &[u8]) -> Self {
        Self(Self::STEM | (hash::stem(symbol) >> 35) as u32)
    }

    #[inline]
    pub(crate) const fn is_stem(self) -> bool {
        self.0 & (Self::SET | Self::STEM) == Self::STEM
    }

    /// The set's number, unless this is a facility.
    #[inline]
    pub const fn as_set(self) -> Option<u32> {
        if self.0 & Self::SET == 0 { None } else { Some(self.0 & !Self::SET) }
    }

    /// The stored value. Neighbouring facilities and sets have neighbouring values.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }
}

/// What identifies a message within its catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id {
    /// The facility or set.
    pub group: Group,
    /// The number within the group.
    pub number: u32,
}

impl Id {
    /// Message `number` of `set`. ACMSxp message groups have only set 0.
    #[inline]
    pub const fn in_set(set: u32, number: u32) -> Self {
        Self { group: Group::set(set), number }
    }

    /// The code at this severity, unless the group is a set.
    #[inline]
    pub const fn code(self, severity: Severity) -> Option<Code> {
        match self.group.as_set() {
            None => Some(Code(self.group.0 << 15 | (self.number & 0xFFF) << 3 | severity as u32)),
            Some(_) => None,
        }
    }
}

/// `set.number`, or the code without severity.
impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.code(Severity::Warning), self.group.as_set()) {
            (Some(code), _) => code.fmt(f),
            (_, Some(set @ 1..)) => write!(f, "{set}.{}", self.number),
            _ => self.number.fmt(f),
        }
    }
}
