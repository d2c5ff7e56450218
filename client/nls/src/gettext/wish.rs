//! The value of `LANGUAGE`. Reading the environment costs as much as the rest of a lookup, so it is
//! read again just when glibc reads it: after a setting has changed, and for a message that has not
//! been translated before.

use std::ffi::{CStr, c_char};
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::theirs;
use crate::kept::{Kept, Slot};

static LAST: Slot<Kept> = Slot::new();
/// The C library's count of changes when it was read.
static READ_AT: AtomicI32 = AtomicI32::new(0);

unsafe extern "C" {
    static environ: *const *const c_char;
}

/// As it was last read, unless a setting has changed since. `None` for want of memory.
#[inline(always)]
pub fn remembered() -> Option<&'static Kept> {
    let is_current = READ_AT.load(Acquire) == theirs::changes();
    LAST.get().filter(|_| is_current).or_else(present)
}

#[inline(never)]
pub fn present() -> Option<&'static Kept> {
    let (changes, value) = (theirs::changes(), in_environment());
    // SAFETY: a variable's value ends in NUL.
    let known = LAST.get().filter(|last| unsafe { last.is(value) });
    let wish = known.or_else(|| {
        // SAFETY: as above.
        let wish = Kept::of(unsafe { CStr::from_ptr(value) }.to_bytes()).ok();
        LAST.set(wish);
        wish
    });
    if READ_AT.load(Relaxed) != changes {
        READ_AT.store(changes, Release);
    }
    wish
}

/// Empty if it is not set. bash has a `getenv` of its own, which glibc does not ask.
#[inline(always)]
fn in_environment() -> *const c_char {
    const NAME: &CStr = c"LANGUAGE=";
    // SAFETY: the list is null or ends in null, and each variable ends in NUL, which ends the
    // comparison. Whoever changes the environment promises that no other thread reads it meanwhile.
    unsafe {
        let mut rest = environ;
        while let Some(&variable) = rest.as_ref().filter(|it| !it.is_null()) {
            if NAME.to_bytes().iter().enumerate().all(|(at, &byte)| *variable.add(at) as u8 == byte)
            {
                return variable.add(NAME.count_bytes());
            }
            rest = rest.add(1);
        }
    }
    c"".as_ptr()
}
