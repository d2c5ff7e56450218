//! The allocator of libmsgd and libmsgd_nls. A program asks for its "out of memory" text just when
//! `malloc` has failed, so this has two more places to look.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;

use super::pages;
use super::reserve::Reserve;

/// No page is smaller.
const PAGE: usize = 4096;

static RESERVE: Reserve = Reserve::new();
/// The allocations that are pages of their own.
static MAPPED: [AtomicPtr<u8>; 64] = [const { AtomicPtr::new(ptr::null_mut()) }; _];

/// Tries `malloc`, then a reserve within the library, then `mmap`. It too can fail.
#[derive(Debug)]
pub struct Allocator;

/// Puts `new` in place of one `old` in [`MAPPED`].
fn replace(old: *mut u8, new: *mut u8) -> bool {
    MAPPED.iter().any(|slot| slot.compare_exchange(old, new, Relaxed, Relaxed).is_ok())
}

#[cold]
fn without_malloc(layout: Layout) -> Option<*mut u8> {
    RESERVE.take(layout).or_else(|| {
        let start = (layout.align() <= PAGE).then(|| pages::map(layout.size()))??.as_ptr();
        if !replace(ptr::null_mut(), start) {
            // SAFETY: it was mapped just above, and was given to no one.
            unsafe { pages::unmap(start, layout.size()) };
            return None;
        }
        Some(start)
    })
}

// SAFETY: each of the three sources gives memory of the layout's size and alignment that nothing
// else uses, and gets back only what it gave.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        let start = unsafe { System.alloc(layout) };
        if start.is_null() { without_malloc(layout).unwrap_or(start) } else { start }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: `alloc` gave it for this layout, and its address tells from where. A mapping
        // leaves `MAPPED` before it is unmapped, so `malloc` cannot have an address that is there.
        unsafe {
            if start.addr().is_multiple_of(PAGE) && replace(start, ptr::null_mut()) {
                pages::unmap(start, layout.size());
            } else if !RESERVE.give_back(start, layout) {
                System.dealloc(start, layout);
            }
        }
    }
}
