//! Finds the C library's own routines, which ours hide from the program.

use std::ffi::{CStr, c_void};
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;

pub struct Hidden(&'static CStr, AtomicPtr<c_void>);

impl Hidden {
    pub const fn new(name: &'static CStr) -> Self {
        Self(name, AtomicPtr::new(ptr::null_mut()))
    }

    /// Null if the C library has no such routine.
    #[inline]
    pub fn address(&self) -> *mut c_void {
        let known = self.1.load(Relaxed);
        if known.is_null() { self.find() } else { known }
    }

    #[cold]
    fn find(&self) -> *mut c_void {
        // SAFETY: the name ends in NUL.
        let found = unsafe { libc::dlsym(libc::RTLD_NEXT, self.0.as_ptr()) };
        self.1.store(found, Relaxed);
        found
    }
}
