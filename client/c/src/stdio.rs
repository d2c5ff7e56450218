//! Writes through C's streams, so that messages keep their place among the program's own output.

use std::mem::MaybeUninit;

use libc::FILE;
use msgd_client::uncancelled;

unsafe extern "C" {
    static mut stdout: *mut FILE;
    static mut stderr: *mut FILE;
    fn flockfile(stream: *mut FILE);
    fn funlockfile(stream: *mut FILE);
}

/// Keeps other threads' output out of a stream, as `fprintf` does while it formats.
pub struct Locked(*mut FILE);

impl Locked {
    /// # Safety
    /// `stream` is open for as long as the result lives.
    pub unsafe fn new(stream: *mut FILE) -> Self {
        // SAFETY: the caller's promise.
        unsafe { flockfile(stream) };
        Self(stream)
    }

    pub fn write(&self, text: &[u8]) -> bool {
        // SAFETY: `new` was promised that it is open.
        unsafe { write(self.0, text) }
    }
}

impl Drop for Locked {
    fn drop(&mut self) {
        // SAFETY: it is open, and this thread locked it: a raw pointer keeps `self` on its thread.
        unsafe { funlockfile(self.0) };
    }
}

/// # Safety
/// `stream` is open.
unsafe fn write(stream: *mut FILE, text: &[u8]) -> bool {
    // SAFETY: the caller's promise, and the pointer comes with its length.
    uncancelled(|| unsafe { libc::fwrite(text.as_ptr().cast(), 1, text.len(), stream) })
        == text.len()
}

/// Writes to standard output at once.
pub fn to_output(text: &[u8]) -> bool {
    // SAFETY: the C library keeps its standard streams valid.
    unsafe { write(stdout, text) && uncancelled(|| libc::fflush(stdout)) == 0 }
}

/// Writes to standard error at once.
pub fn to_error(text: &[u8]) -> bool {
    // SAFETY: the C library keeps its standard streams valid.
    unsafe { write(stderr, text) && uncancelled(|| libc::fflush(stderr)) == 0 }
}

/// Writes to standard error, unless that leads to the same place as standard output.
pub fn to_error_if_apart(text: &[u8]) -> bool {
    // SAFETY: the C library keeps its standard streams valid.
    (unsafe { file_of(stdout) == file_of(stderr) }) || to_error(text)
}

/// # Safety
/// `stream` is valid.
unsafe fn file_of(stream: *mut FILE) -> Option<(libc::dev_t, libc::ino_t)> {
    let mut status = MaybeUninit::uninit();
    // SAFETY: the caller's promise; and `fstat` has filled the status if it returns 0.
    let status = unsafe {
        (libc::fstat(libc::fileno(stream), status.as_mut_ptr()) == 0).then(|| status.assume_init())
    };
    status.map(|status| (status.st_dev, status.st_ino))
}
