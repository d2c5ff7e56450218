//! What a program holds as `nl_catd`. Ours are odd numbers that index a table, so they are never
//! taken for the C library's pointers, and one that was closed is an error and not a crash.

use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};

use crate::catalog::Catalog;

static OPEN: [AtomicPtr<Catalog>; 1024] = [const { AtomicPtr::new(ptr::null_mut()) }; 1024];

pub enum Descriptor<'a> {
    Ours(&'a Catalog),
    Theirs,
    Bad,
}

#[inline]
fn slot(raw: *mut c_void) -> Option<&'static AtomicPtr<Catalog>> {
    OPEN.get((raw.addr() ^ 1).rotate_right(1))
}

impl Descriptor<'_> {
    /// # Safety
    /// The result is not used once `raw` is closed.
    #[inline]
    pub unsafe fn of(raw: *mut c_void) -> Self {
        match slot(raw) {
            // SAFETY: a slot is null, or holds a catalog until `close`.
            Some(slot) => unsafe { slot.load(Acquire).as_ref() }.map_or(Self::Bad, Self::Ours),
            None if raw.is_null() || raw.addr() & 1 == 1 => Self::Bad,
            None => Self::Theirs,
        }
    }
}

/// `None` if the table is full.
pub fn register(catalog: Box<Catalog>) -> Option<*mut c_void> {
    let catalog = Box::into_raw(catalog);
    let takes = |slot: &AtomicPtr<_>| {
        slot.compare_exchange(ptr::null_mut(), catalog, AcqRel, Relaxed).is_ok()
    };
    let index = OPEN.iter().position(takes);
    if index.is_none() {
        // SAFETY: it is the box from above, and no slot has it.
        drop(unsafe { Box::from_raw(catalog) });
    }
    index.map(|index| ptr::without_provenance_mut(index << 1 | 1))
}

/// # Safety
/// No other thread is using the descriptor.
pub unsafe fn close(raw: *mut c_void) {
    let catalog = slot(raw).map(|slot| slot.swap(ptr::null_mut(), AcqRel));
    if let Some(catalog) = catalog.filter(|catalog| !catalog.is_null()) {
        // SAFETY: `register` made it from a box, and the swap gave it to this thread alone.
        drop(unsafe { Box::from_raw(catalog) });
    }
}
