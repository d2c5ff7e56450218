//! The OpenVMS message routines, for C, FORTRAN and COBOL.
//!
//! Each routine is written once, over the [`slots::Slots`] of its call. [`entry`] exports it under
//! every language's name.

mod acms;
mod arguments;
mod entry;
mod expected;
mod fao;
mod getmsg;
mod putmsg;
mod signal;
mod slots;

use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire};

use msgd_client::{Client, Fields};

/// The routines take no handle. Threads race to open this one, since a child of `fork` would wait
/// for ever for a thread that was opening it.
#[inline(never)]
fn client() -> &'static Client {
    static CLIENT: AtomicPtr<Client> = AtomicPtr::new(ptr::null_mut());
    loop {
        // SAFETY: it is null or a leaked box, which was complete before it was stored.
        if let Some(client) = unsafe { CLIENT.load(Acquire).as_ref() } {
            return client;
        }
        let new = Box::into_raw(Box::new(Client::open()));
        if CLIENT.compare_exchange(ptr::null_mut(), new, AcqRel, Acquire).is_err() {
            // SAFETY: no other thread has seen it.
            drop(unsafe { Box::from_raw(new) });
        }
    }
}

/// What the routines return.
mod status {
    pub const NORMAL: u32 = 0x1;
    pub const ACCVIO: u32 = 0xC;
    pub const BADPARAM: u32 = 0x14;
    pub const ABORT: u32 = 0x2C;
    pub const INSFARG: u32 = 0x114;
    pub const BUFFEROVF: u32 = 0x601;
    pub const MSGNOTFND: u32 = 0x621;
    pub const LIB_STRTRU: u32 = 0x15_8011;
    pub const LIB_INSVIRMEM: u32 = 0x15_8214;
    pub const LIB_INVSTRDES: u32 = 0x15_8224;
}

/// A status. `Err` only serves to return early.
type Outcome = Result<u32, u32>;

/// The fields that `flags` asks for. None means the process's; bit 4 means only those of them that
/// the process shows.
fn fields_of(flags: u32) -> Fields {
    match Fields::from_bits(flags) {
        Fields::NONE => msgd_client::fields(),
        fields if flags & 16 != 0 => fields & msgd_client::fields(),
        fields => fields,
    }
}
