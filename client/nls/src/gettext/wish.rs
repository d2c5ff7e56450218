//! The value of `LANGUAGE`.

use std::ffi::{CStr, c_char, c_int};
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;

use msgd_client::guard;

use crate::kept::{Kept, Slot, keeping_errno};

type List = *const *const c_char;

static LAST: Slot<Kept> = Slot::new();
/// The list of variables that the program was started with, if `LANGUAGE` is not in it. It has no room
/// for one more, so `setenv` moves the environment elsewhere.
static KNOWN_WITHOUT: AtomicPtr<*const c_char> = AtomicPtr::new(ptr::dangling_mut());

unsafe extern "C" {
    static mut environ: List;
}

#[used]
#[unsafe(link_section = ".init_array")]
static LOOK_AT_START: unsafe extern "C" fn(c_int, List) = {
    /// glibc passes a constructor the arguments of `main`.
    unsafe extern "C" fn look(count: c_int, arguments: List) {
        // SAFETY: it only reads the pointer.
        guard((), || unsafe {
            if environ == arguments.wrapping_add(count as usize + 1) && search().is_none() {
                KNOWN_WITHOUT.store(environ.cast_mut(), Relaxed);
            }
        })
    }
    look
};

/// Empty if it is not set. `None` for want of memory.
#[inline]
pub fn present() -> Option<&'static Kept> {
    // SAFETY: it only reads the pointer.
    let is_absent = unsafe { environ } == KNOWN_WITHOUT.load(Relaxed).cast_const();
    let value = (!is_absent).then(search).flatten();
    // SAFETY: a variable's value ends in NUL.
    unsafe {
        let is_same = |last: &&Kept| value.map_or(last.bytes().is_empty(), |it| last.is(it));
        LAST.get().filter(is_same).or_else(|| keep(value.map_or(c"", |it| CStr::from_ptr(it))))
    }
}

#[cold]
fn keep(value: &CStr) -> Option<&'static Kept> {
    let wish = keeping_errno(|| Kept::of(value.to_bytes()).ok());
    LAST.set(wish);
    wish
}

/// bash has a `getenv` of its own, which glibc does not ask.
fn search() -> Option<*const c_char> {
    const NAME: &[u8] = b"LANGUAGE=";
    // SAFETY: the list is null or ends in null, and each variable ends in NUL, which ends the
    // comparison. Whoever changes the environment promises that no other thread reads it meanwhile.
    unsafe {
        let mut rest = environ;
        while let Some(&variable) = rest.as_ref().filter(|it| !it.is_null()) {
            if NAME.iter().enumerate().all(|(at, &byte)| *variable.add(at) as u8 == byte) {
                return Some(variable.add(NAME.len()));
            }
            rest = rest.add(1);
        }
    }
    None
}
