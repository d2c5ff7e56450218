//! The client and the fields of the process, since the routines take no handle.

use msgd_client::memory::List;
use msgd_client::{Client, Fields, Settings};

use super::status::{self, Outcome};

/// Knows the linked and the built-in messages, and needs no memory.
static ALONE: Client = Client::alone();

/// `None` if there is no memory to open it; the next call tries again. Threads race to open it, as
/// a child of `fork` would wait for ever for a thread that was opening it.
#[inline(never)]
fn opened() -> Option<&'static Client> {
    static CLIENT: List<Client> = List::new();
    CLIENT.find_or_add(|_| true, || Settings::default().open()).ok()
}

/// The best client that there is.
pub fn client() -> &'static Client {
    opened().unwrap_or(&ALONE)
}

/// Lends that client to a routine, whose status then says so if it lacks the daemon's messages for
/// want of memory.
pub fn with_client(routine: impl FnOnce(&Client) -> Outcome) -> Outcome {
    let client = opened();
    routine(client.unwrap_or(&ALONE)).map(|done| client.map_or(status::LIB_INSVIRMEM, |_| done))
}

/// The fields that `flags` asks for. None means the process's; bit 4 means only those of them that
/// the process shows.
pub fn fields_of(flags: u32) -> Fields {
    match Fields::from_bits(flags) {
        Fields::NONE => msgd_client::fields(),
        fields if flags & 16 != 0 => fields & msgd_client::fields(),
        fields => fields,
    }
}
