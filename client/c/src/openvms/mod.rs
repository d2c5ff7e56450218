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

use msgd_client::memory::List;
use msgd_client::{Client, Fields, Settings};

/// Lends the process's client to a routine, since they take no handle. Threads race to open it, as
/// a child of `fork` would wait for ever for a thread that was opening it.
///
/// If there is no memory to open it, the routine still runs, on the linked and the built-in
/// messages, and its status says so. The next call tries again.
fn with_client(routine: impl FnOnce(&Client) -> Outcome) -> Outcome {
    static CLIENT: List<Client> = List::new();
    static ALONE: Client = Client::alone();
    let client = CLIENT.find_or_add(|_| true, || Settings::default().open()).ok();
    routine(client.unwrap_or(&ALONE)).map(|done| client.map_or(status::LIB_INSVIRMEM, |_| done))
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
