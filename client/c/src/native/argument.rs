use std::ffi::c_char;
use std::time::{Duration, UNIX_EPOCH};

use msgd_client::format::template::{Kind, Time};
use msgd_client::{Arg, Arguments};

use crate::boundary::{self, Errno};

/// In `msgd_arg.kind`: `length` bytes at `value.text`.
pub const MSGD_ARG_TEXT: u32 = 1;
/// In `msgd_arg.kind`: `value.integer`.
pub const MSGD_ARG_SIGNED: u32 = 2;
/// In `msgd_arg.kind`: `value.natural`.
pub const MSGD_ARG_UNSIGNED: u32 = 3;
/// In `msgd_arg.kind`: `value.real`.
pub const MSGD_ARG_REAL: u32 = 4;
/// In `msgd_arg.kind`: the Unicode character `value.natural`.
pub const MSGD_ARG_CHAR: u32 = 5;
/// In `msgd_arg.kind`: `value.integer` seconds and `length` nanoseconds after 1970 began.
pub const MSGD_ARG_MOMENT: u32 = 6;
/// In `msgd_arg.kind`: the OpenVMS time or interval `value.integer`.
pub const MSGD_ARG_VMS_TIME: u32 = 7;

/// The value of an argument.
#[repr(C)]
pub union msgd_value {
    /// A signed number.
    pub integer: i64,
    /// An unsigned number.
    pub natural: u64,
    /// A floating-point number.
    pub real: f64,
    /// A string, which need not end in NUL.
    pub text: *const c_char,
}

/// An argument with its type. The macros make these.
#[repr(C)]
pub struct msgd_arg {
    /// One of the `MSGD_ARG_` numbers. Any other makes it a missing argument.
    pub kind: u32,
    /// See `kind`.
    pub length: usize,
    /// See `kind`.
    pub value: msgd_value,
}

/// The caller's array, read in place.
#[derive(Clone, Copy)]
pub(super) struct Typed<'a>(&'a [msgd_arg]);

impl Typed<'_> {
    /// # Safety
    /// As for [`boundary::array`], and each argument is what its kind says.
    #[inline]
    pub unsafe fn new(first: *const msgd_arg, count: usize) -> Result<Self, Errno> {
        // SAFETY: the caller's promise.
        unsafe { boundary::array(first, count) }.map(Self)
    }
}

impl Arguments for Typed<'_> {
    #[inline(always)]
    fn get(&self, position: usize, _: Kind) -> Option<Arg<'_>> {
        let msgd_arg { kind, length, value } = self.0.get(position)?;
        // SAFETY: `new` was promised that the kind names the member, and a text's length is right.
        unsafe {
            match *kind {
                MSGD_ARG_TEXT if value.text.is_null() => None,
                MSGD_ARG_TEXT => boundary::array(value.text.cast(), *length).ok().map(Arg::Text),
                MSGD_ARG_SIGNED => Some(Arg::Signed(value.integer)),
                MSGD_ARG_UNSIGNED => Some(Arg::Unsigned(value.natural)),
                MSGD_ARG_REAL => Some(Arg::Float(value.real)),
                MSGD_ARG_CHAR => Some(Arg::Char(character(value.natural))),
                MSGD_ARG_MOMENT => moment(value.integer, *length),
                MSGD_ARG_VMS_TIME => Some(Arg::Time(Time(value.integer))),
                _ => None,
            }
        }
    }

    #[inline(always)]
    fn text(&self, position: usize, kind: Kind) -> Option<&[u8]> {
        let is_text = self.0.get(position)?.kind == MSGD_ARG_TEXT;
        if is_text { self.get(position, kind)?.text() } else { None }
    }

    #[inline(always)]
    fn integer(&self, position: usize, _: Kind) -> Option<u64> {
        let msgd_arg { kind, value, .. } = self.0.get(position)?;
        // SAFETY: the kind names one of the two members that are 64 bits of integer.
        matches!(*kind, MSGD_ARG_SIGNED | MSGD_ARG_UNSIGNED).then(|| unsafe { value.natural })
    }
}

fn character(value: u64) -> char {
    value.try_into().ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

#[cold]
fn moment(seconds: i64, nanoseconds: usize) -> Option<Arg<'static>> {
    let whole = Duration::from_secs(seconds.unsigned_abs());
    let second =
        if seconds < 0 { UNIX_EPOCH.checked_sub(whole) } else { UNIX_EPOCH.checked_add(whole) };
    second?.checked_add(Duration::from_nanos(nanoseconds as u64)).map(Arg::Moment)
}
