//! Memory straight from the kernel, which needs neither `malloc` nor its locks.

use std::ptr::{self, NonNull};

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
