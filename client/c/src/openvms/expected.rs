//! The arguments that the program passes for each message.
//!
//! They have no types, so a text that took others would misread memory. A linked table says what
//! the program was built for. Without one, the best witness is the first version that it saw.

use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire};

use msgd_client::format::Id;
use msgd_client::format::template::{Kind, Signature};
use msgd_client::{Code, Languages, Message};

use super::client;

struct Seen {
    id: Id,
    signature: Box<[u8]>,
    next: AtomicPtr<Seen>,
}

/// Lists that only grow, so that no thread waits for another, or for one that a `fork` left behind.
static LISTS: [AtomicPtr<Seen>; 4096] = [const { AtomicPtr::new(ptr::null_mut()) }; _];

/// What was first recorded for `id`, which is `signature` if nothing was.
fn first_seen(id: Id, signature: Signature<'_>) -> Option<Signature<'static>> {
    let list = id.group.bits().wrapping_mul(613).wrapping_add(id.number) as usize % LISTS.len();
    let mut link = LISTS.get(list)?;
    loop {
        // SAFETY: the lists hold only leaked boxes, each complete before it was stored.
        match unsafe { link.load(Acquire).as_ref() } {
            Some(seen) if seen.id == id => return Some(Signature::from_bytes(&seen.signature)),
            Some(seen) => link = &seen.next,
            None => {
                let seen =
                    Seen { id, signature: signature.as_bytes().into(), next: <_>::default() };
                let new = Box::into_raw(Box::new(seen));
                if link.compare_exchange(ptr::null_mut(), new, AcqRel, Acquire).is_err() {
                    // SAFETY: no other thread has seen it.
                    drop(unsafe { Box::from_raw(new) });
                }
            }
        }
    }
}

/// What the program passes for a message.
pub struct Expected {
    kinds: Vec<u8>,
    /// Whether today's text may be given those arguments.
    pub fits: bool,
}

impl Expected {
    pub fn of(code: Code, message: &Message<'_>) -> Self {
        let own = message.entry().signature();
        // A translation that passes over an argument does not say what it is.
        let skips = own.kinds().any(|kind| kind == Kind::Skipped);
        let in_base = skips.then(|| client().pin().speaking(&Languages::BASE));
        let base = in_base.as_ref().and_then(|pinned| pinned.get(code));
        let fuller = base.as_ref().map(|base| base.entry().signature());
        let today = fuller.filter(|&fuller| own.fits(fuller)).unwrap_or(own);
        let passed =
            if message.is_linked() { today } else { first_seen(code.id(), today).unwrap_or(today) };
        let fits = own.fits(passed) && own.kinds().all(|kind| kind != Kind::Mixed);
        Self { kinds: passed.as_bytes().to_vec(), fits }
    }

    pub fn signature(&self) -> Signature<'_> {
        Signature::from_bytes(&self.kinds)
    }

    /// The number of slots.
    pub fn count(&self) -> usize {
        self.kinds.len()
    }
}
