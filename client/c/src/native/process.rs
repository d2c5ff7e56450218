#![allow(dead_code, reason = "some constants are only for the header")]

use std::ffi::{c_int, c_void};

use msgd_client::Fields;

use crate::boundary::{self, Errno, attempt, guard};

/// The text of `%FACILITY-L-IDENT, text`. These bits are the flags of $GETMSG.
pub const MSGD_FIELD_TEXT: u32 = 1;
/// The ident.
pub const MSGD_FIELD_IDENT: u32 = 2;
/// The severity letter.
pub const MSGD_FIELD_SEVERITY: u32 = 4;
/// The facility's name.
pub const MSGD_FIELD_FACILITY: u32 = 8;
/// The whole line.
pub const MSGD_FIELD_ALL: u32 = 15;

/// The fields that this process shows: those of MSGD_FIELDS, until `msgd_set_fields`.
#[unsafe(no_mangle)]
pub extern "C" fn msgd_fields() -> u32 {
    guard(MSGD_FIELD_ALL, || msgd_client::fields().bits())
}

/// Sets the fields for every handle and for the OpenVMS routines, as SET MESSAGE does.
#[unsafe(no_mangle)]
pub extern "C" fn msgd_set_fields(fields: u32) {
    guard((), || msgd_client::set_fields(Fields::from_bits(fields)));
}

/// Makes a message table part of this process. What `msgctl compile` and `msgctl symbols` write
/// calls this as the program starts. The table is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_link(table: *const c_void, size: usize) -> c_int {
    attempt(-1, || {
        // SAFETY: the header's rules.
        let table = unsafe { boundary::array(table.cast(), size) }?;
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        crate::symbols::check_unlisted(table);
        msgd_client::link(table).map(|()| 0).map_err(|error| Errno::from(&error))
    })
}
