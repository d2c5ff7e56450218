//! Says whether the daemon has published, with no write to memory.
//!
//! The client must count a reader in and out before it may read a region, which costs more than the
//! whole of glibc's `catgets`. A beacon is a second mapping of the region's header, at an address
//! that stays the same: the next region's header replaces it in one step, so it is always safe to
//! read.

use std::ffi::c_void;
use std::ptr::{self, NonNull};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Relaxed, SeqCst};

use msgd_client::Version;
use msgd_format::region::{HEADER_SIZE, Header};

/// Stands for one state of what is served.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp(pub u64);

impl Stamp {
    /// No stamp has this value.
    pub const NEVER: u64 = 0;

    /// For when the beacon cannot tell. A beacon's stamps never have the top bit.
    pub fn of(version: Version) -> Self {
        Self(version.0 | 1 << 63)
    }
}

pub struct Beacon {
    page: NonNull<c_void>,
    /// Rises before and after each change of region, since two regions can have the same root. It is
    /// odd while a thread changes the page, which keeps other threads from doing so. It stays odd if
    /// that thread vanishes in a `fork`, or under an emulator such as valgrind, which cannot map a
    /// page twice. Lookups are then only slower.
    epoch: AtomicU32,
}

// SAFETY: the page is only ever read, through atomics.
unsafe impl Sync for Beacon {}

/// Maps a page of zeros.
///
/// # Safety
/// With `MAP_FIXED`, `address` is a beacon's page.
unsafe fn blank(address: *mut c_void, flags: libc::c_int) -> *mut c_void {
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: it replaces nothing but, perhaps, a beacon's page.
    unsafe { libc::mmap(address, HEADER_SIZE, libc::PROT_READ, flags, -1, 0) }
}

impl Beacon {
    pub fn new() -> Option<Self> {
        // SAFETY: the kernel chooses the address.
        let page = unsafe { blank(ptr::null_mut(), 0) };
        let page = NonNull::new(page).filter(|_| page != libc::MAP_FAILED)?;
        Some(Self { page, epoch: AtomicU32::new(0) })
    }

    /// A stamp to compare with those of answers, but not to give to one. `None` unless it shows a
    /// region that a daemon still serves.
    ///
    /// The epoch is read last, so the root may be an old region's, but is never paired with an old
    /// epoch. An answer with such a stamp is then the new region's, and so not too old.
    #[inline]
    pub fn glance(&self) -> Option<Stamp> {
        // SAFETY: the page stays mapped while `self` lives. It holds zeros or a header, which is
        // all atomics and is read only with relaxed loads.
        let header = unsafe { self.page.cast::<Header>().as_ref() };
        let end = (!header.is_abandoned()).then(|| header.root().end)?;
        let epoch = self.epoch.load(Acquire) & (u32::MAX >> 1);
        (end != 0).then_some(Stamp(u64::from(epoch) << 32 | u64::from(end)))
    }

    /// As [`Beacon::glance`], but sure to be of one region.
    pub fn stamp(&self) -> Option<Stamp> {
        let before = self.epoch.load(Acquire);
        self.glance().filter(|_| before.is_multiple_of(2) && self.epoch.load(Relaxed) == before)
    }

    /// Shows the region that `header` heads, if a daemon serves it, in place of an abandoned one.
    pub fn follow(&self, header: &Header) {
        // If the epoch is unchanged after these checks, no other region has been shown since them.
        let is_due = || self.glance().is_none() && !header.is_abandoned();
        let begin = |epoch: u32| (epoch.is_multiple_of(2) && is_due()).then(|| epoch + 1);
        if self.epoch.fetch_update(SeqCst, SeqCst, begin).is_ok() && self.show(header) {
            self.epoch.fetch_add(1, SeqCst);
        }
    }

    fn show(&self, header: &Header) -> bool {
        let (from, to) = (ptr::from_ref(header).cast_mut().cast(), self.page.as_ptr());
        // In two steps, because the kernel unmaps the target before it checks the limits on memory,
        // and other threads are reading the target. A mere move is not subject to those limits.
        // SAFETY: with an old size of 0 it maps `from`, the start of a shared mapping, once more
        // and leaves it in place. The kernel chooses the address.
        let copy = unsafe { libc::mremap(from, 0, HEADER_SIZE, libc::MREMAP_MAYMOVE) };
        if copy == libc::MAP_FAILED {
            return false;
        }
        let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED;
        // SAFETY: the copy is this thread's alone, and only the beacon's own page is replaced.
        if unsafe { libc::mremap(copy, HEADER_SIZE, HEADER_SIZE, flags, to) } == libc::MAP_FAILED {
            // SAFETY: as above. The failed call may have unmapped the beacon's page.
            unsafe {
                blank(to, libc::MAP_FIXED);
                libc::munmap(copy, HEADER_SIZE);
            }
            return false;
        }
        true
    }
}

impl Drop for Beacon {
    fn drop(&mut self) {
        // SAFETY: this is the page that `new` mapped, and every borrow of it was one of `self`.
        unsafe { libc::munmap(self.page.as_ptr(), HEADER_SIZE) };
    }
}
