use std::fmt;

use crate::layout::byte_enum;

byte_enum! {
    /// What an untyped caller must pass in one argument slot.
    pub enum Kind {
        /// No directive names this position.
        Unused = 0,
        /// The text passes over it on purpose (`!+`).
        Skipped = 1,
        /// The text reads it in ways that cannot both be right.
        Mixed = 2,
        /// An MPE or ACMSxp parameter: a NUL-terminated string, or any typed value.
        Parameter = 3,
        /// A NUL-terminated string.
        String = 4,
        /// A string descriptor.
        Descriptor = 5,
        /// A string with its length in the first byte.
        Counted = 6,
        /// The length of the `Data` that follows. Typed callers pass the two as one string.
        Length = 7,
        /// The address of `Length` bytes.
        Data = 8,
        /// An integer of up to 32 bits.
        Int = 9,
        /// A 64-bit integer.
        Long = 10,
        /// A repeat count.
        Count = 11,
        /// The address of an 8-bit integer.
        ByteRef = 12,
        /// The address of a 16-bit integer.
        WordRef = 13,
        /// The address of a 32-bit integer.
        IntRef = 14,
        /// The address of a 64-bit integer.
        LongRef = 15,
        /// The address of an OpenVMS time, or 0 for now.
        Time = 16,
        /// A character.
        Char = 17,
        /// A `double`.
        Double = 18,
        /// A `long double`.
        LongDouble = 19,
        /// A wide string.
        WideString = 20,
        /// A pointer, shown as a number.
        Pointer = 21,
        /// printf's `%n`, which writes through a pointer.
        Store = 22,
        /// What a conversion that msgd does not know may take.
        Unknown = 23,
    }
}

impl Kind {
    /// Whether a typed caller passes a string for it.
    pub fn is_text(self) -> bool {
        use Kind::*;
        matches!(self, Parameter | String | Descriptor | Counted | Data | WideString)
    }

    /// What people call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::Skipped => "skipped",
            Self::Mixed => "mixed",
            Self::Parameter => "parameter",
            Self::String => "string",
            Self::Descriptor => "string",
            Self::Counted => "counted string",
            Self::Length => "length",
            Self::Data => "string address",
            Self::Int => "integer",
            Self::Long => "64-bit integer",
            Self::Count => "repeat count",
            Self::ByteRef => "byte address",
            Self::WordRef => "word address",
            Self::IntRef => "integer address",
            Self::LongRef => "64-bit integer address",
            Self::Time => "time",
            Self::Char => "character",
            Self::Double => "double",
            Self::LongDouble => "long double",
            Self::WideString => "wide string",
            Self::Pointer => "pointer",
            Self::Store => "%n",
            Self::Unknown => "unknown conversion",
        }
    }
}

/// The arguments that a text takes, slot by slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signature<'a>(&'a [u8]);

/// Marks a slot that stands for as many as a `Count` says.
pub(super) const REPEATED: u8 = 0x80;

impl<'a> Signature<'a> {
    /// Reads the stored form: one byte a slot.
    #[inline]
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// The stored form.
    pub fn as_bytes(self) -> &'a [u8] {
        self.0
    }

    /// The kind of each slot.
    pub fn kinds(self) -> impl ExactSizeIterator<Item = Kind> + Clone + 'a {
        self.0.iter().map(|byte| Kind::from_byte(byte & !REPEATED).unwrap_or(Kind::Unknown))
    }

    /// Whether the number of arguments depends on one of them, as with `!#(UL)`.
    pub fn is_variable(self) -> bool {
        self.0.iter().any(|byte| byte & REPEATED != 0)
    }

    /// Whether a text with this signature may be given the arguments meant for `expected`.
    ///
    /// The two must be the same, except that this one may skip an argument on purpose.
    pub fn fits(self, expected: Signature<'_>) -> bool {
        // Skipping half of `!AD` would put typed callers, who pass it as one, out of step.
        let skippable = |theirs: u8| {
            theirs & REPEATED == 0
                && ![Kind::Length, Kind::Data, Kind::Count].iter().any(|&kind| kind as u8 == theirs)
        };
        self.0.len() == expected.0.len()
            && (self.0.iter().zip(expected.0)).all(|(&ours, &theirs)| {
                ours == theirs || ours == Kind::Skipped as u8 && skippable(theirs)
            })
    }

    /// Whether it [`fits`](Self::fits) the first of the arguments meant for `expected`.
    #[doc(hidden)]
    pub fn fits_start_of(self, expected: Signature<'_>) -> bool {
        expected.0.get(..self.0.len()).is_some_and(|start| self.fits(Signature(start)))
    }

    /// What people call this and `other`, in words that tell the two apart.
    #[doc(hidden)]
    pub fn beside(self, other: Signature<'_>) -> (String, String) {
        let is_alike =
            |(ours, theirs): (Kind, Kind)| ours != theirs && ours.name() == theirs.name();
        match self.kinds().zip(other.kinds()).any(is_alike) {
            true => (format!("{self:#}"), format!("{other:#}")),
            false => (self.to_string(), other.to_string()),
        }
    }

    pub(super) fn allows(self, kind: Kind) -> bool {
        // Any slot may be shown as an integer, whatever else it is.
        self.kinds().any(|slot| slot == kind || slot == Kind::Mixed || kind == Kind::Int)
    }
}

/// `(string, integer)`, or `no arguments`. With `{:#}` it tells the two kinds of OpenVMS string apart.
impl fmt::Display for Signature<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("no arguments");
        }
        for (at, (kind, byte)) in self.kinds().zip(self.0).enumerate() {
            let more = if byte & REPEATED == 0 { "" } else { "..." };
            let directive = match kind {
                Kind::Descriptor if f.alternate() => " for !AS",
                Kind::String if f.alternate() => " for !AZ",
                _ => "",
            };
            write!(f, "{}{}{directive}{more}", if at == 0 { "(" } else { ", " }, kind.name())?;
        }
        f.write_str(")")
    }
}
