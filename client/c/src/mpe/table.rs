//! The open catalogs by index. There is no lock, which a `fork` could leave held for ever.

use std::ops::Deref;
use std::ptr;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicI32, AtomicPtr, AtomicU64};

use msgd_client::memory::boxed;

use super::catalog::Opened;

/// Slots are reused but never freed.
struct Slot {
    /// The index in the high half, or 0 once it is closed. The low half counts the uses, of which
    /// being open is one.
    state: AtomicU64,
    /// Null while the slot is free.
    opened: AtomicPtr<Opened>,
    next: AtomicPtr<Slot>,
}

static LISTS: [AtomicPtr<Slot>; 64] = [const { AtomicPtr::new(ptr::null_mut()) }; _];
/// An index is never given twice, so one that was closed cannot lead to another catalog.
static LAST_INDEX: AtomicI32 = AtomicI32::new(0);

fn list(index: i32) -> Option<&'static AtomicPtr<Slot>> {
    LISTS.get(index as usize % LISTS.len()).filter(|_| index > 0)
}

fn slots(list: &AtomicPtr<Slot>) -> impl Iterator<Item = &'static Slot> {
    // SAFETY: the lists hold only leaked boxes, each complete before it was stored.
    let follow = |link: &AtomicPtr<Slot>| unsafe { link.load(Acquire).as_ref() };
    std::iter::successors(follow(list), move |slot| follow(&slot.next))
}

/// `None` if the indices or the memory have run out.
pub fn add(opened: Opened) -> Option<i32> {
    let index = LAST_INDEX.fetch_update(Relaxed, Relaxed, |last| last.checked_add(1)).ok()? + 1;
    let list = list(index)?;
    // It is made ahead, so that nothing can fail once the catalog has no owner.
    let new = Slot { state: 0.into(), opened: <_>::default(), next: <_>::default() };
    let (new, opened) = (boxed(new).ok()?, Box::into_raw(boxed(opened).ok()?));
    let takes = |slot: &&Slot| {
        slot.opened.compare_exchange(ptr::null_mut(), opened, Acquire, Relaxed).is_ok()
    };
    let slot = slots(list).find(takes).unwrap_or_else(|| {
        let new: &Slot = Box::leak(new);
        new.opened.store(opened, Relaxed);
        let _ = list.fetch_update(AcqRel, Acquire, |first| {
            new.next.store(first, Relaxed);
            Some(ptr::from_ref(new).cast_mut())
        });
        new
    });
    slot.state.store((index as u64) << 32 | 1, Release);
    Some(index)
}

/// Changes the state of the slot that has `index`, in a way that leaves one use to the caller.
fn claim(index: i32, change: fn(u64) -> u64) -> Option<Use> {
    let change = |state: u64| (state >> 32 == index as u64).then(|| change(state));
    let claims = |slot: &&Slot| slot.state.fetch_update(Acquire, Relaxed, change).is_ok();
    slots(list(index)?).find(claims).map(Use)
}

pub fn get(index: i32) -> Option<Use> {
    claim(index, |state| state + 1)
}

/// The catalog goes when the last call that reads it has ended.
pub fn close(index: i32) -> Option<()> {
    claim(index, |state| state & u64::from(u32::MAX)).map(drop)
}

/// Keeps a catalog in memory.
pub struct Use(&'static Slot);

impl Deref for Use {
    type Target = Opened;

    fn deref(&self) -> &Opened {
        // SAFETY: it was stored before the state that `claim` acquired, and stays while it has uses.
        unsafe { &*self.0.opened.load(Relaxed) }
    }
}

impl Drop for Use {
    fn drop(&mut self) {
        if self.0.state.fetch_sub(1, AcqRel) == 1 {
            // SAFETY: it is the box from `add`. It is closed, and this was its last use.
            drop(unsafe { Box::from_raw(self.0.opened.swap(ptr::null_mut(), Release)) });
        }
    }
}

// Threads share a catalog through a pointer, where the compiler cannot see them do it.
const _: fn(&Opened) -> &(dyn Send + Sync) = |opened| opened;
