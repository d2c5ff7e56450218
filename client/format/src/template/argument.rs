use std::borrow::Cow;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{Kind, Time};
use crate::Code;

/// A typed argument. Anything that a message can show converts with `into`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Arg<'a> {
    /// A string. It is normally UTF-8; other bytes are copied as they are.
    Text(&'a [u8]),
    /// A signed integer.
    Signed(i64),
    /// An unsigned integer.
    Unsigned(u64),
    /// A floating-point number.
    Float(f64),
    /// A character.
    Char(char),
    /// A moment, shown in the local time zone.
    Moment(SystemTime),
    /// An OpenVMS time or interval.
    Time(Time),
}

impl<'a> Arg<'a> {
    /// The string, if it is one.
    #[inline]
    pub fn text(self) -> Option<&'a [u8]> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// An integer's two's complement.
    #[inline]
    pub(super) fn bits(self) -> Option<u64> {
        match self {
            Self::Signed(value) => Some(value as u64),
            Self::Unsigned(value) => Some(value),
            _ => None,
        }
    }
}

macro_rules! convert {
    ($($source:ty),* => |$value:ident| $arg:expr) => {$(
        impl<'a> From<$source> for Arg<'a> {
            #[inline]
            fn from($value: $source) -> Self {
                $arg
            }
        }
    )*};
}

convert!(&'a str, &'a String, &'a Cow<'a, str> => |text| Self::Text(text.as_bytes()));
convert!(&'a Path, &'a PathBuf => |path| Self::Text(path.as_os_str().as_bytes()));
convert!(&'a [u8] => |bytes| Self::Text(bytes));
convert!(i8, i16, i32 => |value| Self::Signed(value.into()));
convert!(u8, u16, u32 => |value| Self::Unsigned(value.into()));
convert!(i64 => |value| Self::Signed(value));
convert!(u64 => |value| Self::Unsigned(value));
convert!(f64 => |value| Self::Float(value));
convert!(isize => |value| Self::Signed(value as i64));
convert!(usize => |value| Self::Unsigned(value as u64));
convert!(f32 => |value| Self::Float(value.into()));
convert!(char => |value| Self::Char(value));
convert!(Code => |code| Self::Unsigned(code.0.into()));
convert!(SystemTime => |moment| Self::Moment(moment));
convert!(Time => |time| Self::Time(time));

/// Where a template gets its arguments. Slices and arrays of [`Arg`] are the usual source.
pub trait Arguments {
    /// The argument at `position`, counted from 0. `kind` is what the text wants, for sources whose
    /// values have no type of their own. For [`Kind::Data`] in slots, `position` is the length's.
    fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>>;

    /// As [`Arguments::get`], for a string alone. A source may have a shorter way.
    #[doc(hidden)]
    #[inline(always)]
    fn text(&self, position: usize, kind: Kind) -> Option<&[u8]> {
        self.get(position, kind)?.text()
    }

    /// Likewise, for an integer's two's complement.
    #[doc(hidden)]
    #[inline(always)]
    fn integer(&self, position: usize, kind: Kind) -> Option<u64> {
        self.get(position, kind)?.bits()
    }

    /// Whether positions count OpenVMS argument slots, where `!AD` and `!AF` take two. The vendors'
    /// routines say so, and their sinks get each literal run as a slice of the stored text.
    #[inline]
    fn counts_slots(&self) -> bool {
        false
    }
}

impl Arguments for [Arg<'_>] {
    #[inline]
    fn get(&self, position: usize, _: Kind) -> Option<Arg<'_>> {
        <[_]>::get(self, position).copied()
    }
}

impl<const N: usize> Arguments for [Arg<'_>; N] {
    #[inline]
    fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
        Arguments::get(self.as_slice(), position, kind)
    }
}

impl<A: Arguments + ?Sized> Arguments for &A {
    #[inline]
    fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
        (**self).get(position, kind)
    }

    #[inline]
    fn counts_slots(&self) -> bool {
        (**self).counts_slots()
    }
}
