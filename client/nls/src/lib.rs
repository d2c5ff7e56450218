//! `catopen`, `catgets` and `catclose` for programs that know nothing of msgd. `docs/xopen.md` says
//! what they promise.
//!
//! Nothing here takes a lock or waits for another thread, so a thread that vanishes in a `fork`
//! leaves every descriptor usable.

#![warn(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod answer;
mod beacon;
mod catalog;
mod descriptor;
mod literal;
mod locale;
mod packaged;
mod recent;
mod search_path;

use std::ffi::{CStr, c_char, c_int, c_void};

use nix::errno::Errno;

use catalog::Catalog;
use descriptor::{Descriptor, FAILED};
use packaged::Packaged;

/// Opens the catalog that the daemon serves under `name`, over the one that the C library finds.
///
/// # Safety
/// `name` is null or ends in NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn catopen(name: *const c_char, flag: c_int) -> *mut c_void {
    let errno = Errno::last_raw();
    // SAFETY: the caller vouches for a name that is not null.
    let name = if name.is_null() { c"" } else { unsafe { CStr::from_ptr(name) } };
    let opened = match catalog::served_name(name) {
        _ if name.is_empty() => Err(Errno::ENOENT),
        Some(served) => Catalog::open(served, name, flag).and_then(|catalog| {
            // A program that opens without ever closing goes on as it would without msgd.
            descriptor::register(catalog)
                .map_or_else(|| Packaged::open(name, flag).map(Packaged::into_raw), Ok)
        }),
        None => Packaged::open(name, flag).map(Packaged::into_raw),
    };
    Errno::set_raw(opened.err().map_or(errno, |error| error as c_int));
    opened.unwrap_or(FAILED)
}

/// The text of a message, valid until `catclose`; or else `default`, with `errno` set.
///
/// # Safety
/// `catalog` is from `catopen`, and no thread closes it meanwhile. `default` is null or ends in NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn catgets(
    catalog: *mut c_void,
    set: c_int,
    number: c_int,
    default: *const c_char,
) -> *mut c_char {
    // SAFETY: the caller vouches for both pointers.
    let text = unsafe {
        match Descriptor::of(catalog) {
            Descriptor::Ours(catalog) => catalog.get(set, number, default),
            Descriptor::Theirs => packaged::catgets(catalog, set, number, default),
            Descriptor::Bad => refuse(default),
        }
    };
    text.cast_mut()
}

#[cold]
fn refuse(default: *const c_char) -> *const c_char {
    Errno::EBADF.set();
    default
}

/// Closes a catalog and frees its texts.
///
/// # Safety
/// `catalog` is from `catopen`, and no other thread is using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn catclose(catalog: *mut c_void) -> c_int {
    // SAFETY: the caller vouches that the descriptor is open, and in no other use.
    unsafe {
        match Descriptor::of(catalog) {
            Descriptor::Ours(_) => descriptor::close(catalog),
            Descriptor::Theirs => return packaged::catclose(catalog),
            Descriptor::Bad => {
                Errno::EBADF.set();
                return -1;
            }
        }
    }
    0
}
