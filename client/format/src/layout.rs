//! The one place where an offset becomes a reference.

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

/// A stored structure: any bytes are a valid one, at any address.
pub(crate) trait Plain: FromBytes + IntoBytes + KnownLayout + Immutable + Unaligned {}
impl<T: FromBytes + IntoBytes + KnownLayout + Immutable + Unaligned> Plain for T {}

/// Declares a stored structure.
macro_rules! stored {
    ($(#[$meta:meta])* $vis:vis struct $name:ident { $($body:tt)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[derive(zerocopy::FromBytes, zerocopy::IntoBytes, zerocopy::KnownLayout)]
        #[derive(zerocopy::Immutable, zerocopy::Unaligned)]
        #[repr(C)]
        $vis struct $name { $($body)* }
    };
}
pub(crate) use stored;

/// Declares an enum that is stored as one byte.
macro_rules! byte_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$doc:meta])* $variant:ident = $value:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $($(#[$doc])* $variant = $value,)* }

        impl $name {
            /// None for a value that a later release added.
            #[inline]
            pub(crate) fn from_byte(byte: u8) -> Option<Self> {
                match byte {
                    $($value => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use byte_enum;

stored! {
    /// Where an array is: its offset in bytes and its length in elements.
    pub struct Span {
        offset: U32,
        len: U32,
    }
}

impl Span {
    /// The caller keeps both numbers below 4 GiB.
    pub fn new(offset: usize, len: usize) -> Self {
        Self { offset: (offset as u32).into(), len: (len as u32).into() }
    }

    /// The offset of the first element.
    #[inline]
    pub fn offset(self) -> usize {
        self.offset.get() as usize
    }

    /// The number of elements.
    #[inline]
    pub fn count(self) -> usize {
        self.len.get() as usize
    }

    /// The elements, or none if they do not lie within `bytes`.
    #[inline]
    pub(crate) fn of<T: Plain>(self, bytes: &[u8]) -> &[T] {
        array(bytes, self.offset(), self.count()).unwrap_or_default()
    }

    /// Appends `items` to `out`, whose first byte will stand at offset `base`.
    pub(crate) fn append<T: Plain>(out: &mut Vec<u8>, base: usize, items: &[T]) -> Self {
        let span = Self::new(base + out.len(), items.len());
        out.extend_from_slice(items.as_bytes());
        span
    }
}

/// The structure at `offset`, and the bytes after it.
#[inline]
pub(crate) fn at<T: Plain>(bytes: &[u8], offset: usize) -> Option<(&T, &[u8])> {
    // In this form it takes one comparison, not two.
    let (head, rest) = bytes.split_at_checked(offset.checked_add(size_of::<T>())?)?;
    Some((T::ref_from_bytes(head.get(offset..)?).ok()?, rest))
}

#[inline]
pub(crate) fn array<T: Plain>(bytes: &[u8], offset: usize, count: usize) -> Option<&[T]> {
    let end = offset.checked_add(count.checked_mul(size_of::<T>())?)?;
    Some(<[T]>::ref_from_prefix_with_elems(bytes.get(offset..end)?, count).ok()?.0)
}

/// Stored names are UTF-8. Damaged ones read as empty.
pub(crate) fn utf8(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default()
}
