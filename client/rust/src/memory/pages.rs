//! Memory straight from the kernel, which needs neither `malloc` nor its locks.

use std::ptr::{self, NonNull};
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::AcqRel;

/// `size` bytes of zeros, aligned to a page.
pub fn map(size: usize) -> Option<NonNull<u8>> {
    let (access, flags) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: the kernel chooses the address, so no existing memory is affected.
    let start = unsafe { libc::mmap(ptr::null_mut(), size, access, flags, -1, 0) };
    NonNull::new(start.cast()).filter(|_| start != libc::MAP_FAILED)
}

/// # Safety
/// [`map`] gave `start` for `size`, and the memory is not used again.
pub unsafe fn unmap(start: *mut u8, size: usize) {
    // SAFETY: the caller's promise.
    unsafe { libc::munmap(start.cast(), size) };
}

/// Keeps the last pages that were given back. Fresh ones would cost a program that opens and closes
/// often as much as all the rest of opening.
pub struct Spare(
    /// Null, or pages that begin with their size and are zeros after that.
    AtomicPtr<usize>,
);

impl Spare {
    /// Pages of which more than this was used are not worth clearing.
    const MOST_USED: usize = 32 << 10;

    pub const fn new() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()))
    }

    /// As [`map`].
    pub fn take(&self, size: usize) -> Option<NonNull<u8>> {
        let Some(spare) = NonNull::new(self.0.swap(ptr::null_mut(), AcqRel)) else {
            return map(size);
        };
        // SAFETY: the swap gave the pages to this thread alone.
        unsafe {
            match spare.replace(0) {
                has if has == size => return Some(spare.cast()),
                has => unmap(spare.as_ptr().cast(), has),
            }
        }
        map(size)
    }

    /// # Safety
    /// `take` gave `start` for `size`, only the first `used` bytes were written, and the memory is
    /// not used again.
    pub unsafe fn give_back(&self, start: NonNull<u8>, size: usize, used: usize) {
        // SAFETY: the pages are the caller's alone, and so are those that the swap returns.
        unsafe {
            if used > Self::MOST_USED {
                return unmap(start.as_ptr(), size);
            }
            start.write_bytes(0, used);
            start.cast().write(size);
            if let Some(surplus) = NonNull::new(self.0.swap(start.as_ptr().cast(), AcqRel)) {
                unmap(surplus.as_ptr().cast(), surplus.read());
            }
        }
    }
}
