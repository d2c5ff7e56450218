//! Strings in the caller's memory.

use std::{ptr, slice};

/// `struct dsc$descriptor`
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Descriptor {
    pub length: u16,
    pub dtype: u8,
    pub class: u8,
    pub pointer: *mut u8,
}

impl Descriptor {
    pub const TEXT: u8 = 14;
    pub const FIXED: u8 = 1;
    pub const DYNAMIC: u8 = 2;
    pub const VARYING: u8 = 11;
}

/// A string, or room for one.
#[derive(Clone, Copy)]
pub struct Field {
    start: *mut u8,
    pub len: usize,
}

impl Field {
    pub const EMPTY: Self = Self { start: ptr::dangling_mut(), len: 0 };

    /// # Safety
    /// `start` leads to `len` bytes for as long as the call lasts, which can be written if they are
    /// an output of the routine.
    pub unsafe fn new(start: *mut u8, len: usize) -> Self {
        Self { start, len }
    }

    pub fn bytes<'a>(self) -> &'a [u8] {
        // SAFETY: `new` was promised them.
        unsafe { slice::from_raw_parts(self.start, self.len) }
    }

    /// Lets `write` change it. A routine does so last, since a field may be an input as well.
    pub fn write<T>(self, write: impl FnOnce(&mut [u8]) -> T) -> T {
        // SAFETY: as above, and the routines write only to their output arguments.
        write(unsafe { slice::from_raw_parts_mut(self.start, self.len) })
    }
}
