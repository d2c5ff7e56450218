//! The arguments that the program passes for each message.
//!
//! They have no types, so a text that took others would misread memory. A linked table says what
//! the program was built for. Without one, the best witness is the first version that it saw.

use msgd_client::format::Id;
use msgd_client::format::template::{Kind, Signature, TemplateBuilder};
use msgd_client::memory::{self, List, NoMemory};
use msgd_client::{Client, Code, Languages, Message};

struct Seen {
    id: Id,
    signature: Vec<u8>,
}

static LISTS: [List<Seen>; 4096] = [const { List::new() }; _];

/// What was first recorded for `id`, which is `signature` if nothing was. `None` if there is no
/// memory to record it.
fn first_seen(id: Id, signature: Signature<'_>) -> Option<Signature<'static>> {
    let list = id.group.bits().wrapping_mul(613).wrapping_add(id.number) as usize % LISTS.len();
    let record =
        || Ok::<_, NoMemory>(Seen { id, signature: memory::joined(&[signature.as_bytes()])? });
    let seen = LISTS.get(list)?.find_or_add(|seen| seen.id == id, record).ok()?;
    Some(Signature::from_bytes(&seen.signature))
}

/// What the program passes for a message.
pub struct Expected {
    kinds: [u8; TemplateBuilder::MAX_SLOTS],
    count: usize,
    /// Whether today's text may be given those arguments.
    pub fits: bool,
}

impl Expected {
    pub fn of(client: &Client, code: Code, message: &Message<'_>) -> Self {
        let own = message.entry().signature();
        // A translation that passes over an argument does not say what it is.
        let skips = own.kinds().any(|kind| kind == Kind::Skipped);
        let in_base = skips.then(|| client.pin().speaking(&Languages::BASE));
        let base = in_base.as_ref().and_then(|pinned| pinned.get(code));
        let fuller = base.as_ref().map(|base| base.entry().signature());
        let today = fuller.filter(|&fuller| own.fits(fuller)).unwrap_or(own);
        let passed =
            if message.is_linked() { today } else { first_seen(code.id(), today).unwrap_or(today) };
        let fits = own.fits(passed) && own.kinds().all(|kind| kind != Kind::Mixed);
        let mut kinds = [0; _];
        kinds.iter_mut().zip(passed.as_bytes()).for_each(|(to, from)| *to = *from);
        Self { kinds, count: passed.as_bytes().len(), fits }
    }

    pub fn signature(&self) -> Signature<'_> {
        Signature::from_bytes(self.kinds.get(..self.count).unwrap_or_default())
    }

    /// The number of slots.
    pub fn count(&self) -> usize {
        self.count
    }
}
