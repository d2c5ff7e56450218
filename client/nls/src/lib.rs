//! `catopen`, `catgets`, `catclose` and the gettext family, for programs that know nothing of msgd.
//! `docs/xopen.md` and `docs/gettext.md` say what they promise.
//!
//! `catgets` and `catclose` wait for no lock, so a thread that vanishes in a `fork` leaves every
//! descriptor usable. Nothing here may allocate in a way that aborts on failure; see
//! `msgd_client::memory`.

#![warn(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod answer;
mod catalog;
mod descriptor;
mod encoder;
mod gettext;
mod hidden;
mod kept;
mod literal;
mod locale;
mod packaged;
mod search_path;
mod trie;

use std::ffi::{CStr, c_char, c_int, c_void};

use msgd_client::guard;
use nix::errno::Errno;

use catalog::Catalog;
use descriptor::Descriptor;
use packaged::{FAILED, Packaged};

#[global_allocator]
static ALLOCATOR: msgd_client::memory::Allocator = msgd_client::memory::Allocator;

/// Opens the catalog that the daemon serves under `name`, over the one that the C library finds.
///
/// # Safety
/// `name` is null or ends in NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn catopen(name: *const c_char, flag: c_int) -> *mut c_void {
    guard(FAILED, || {
        let errno = Errno::last_raw();
        // SAFETY: the caller vouches for a name that is not null.
        let opened = open(if name.is_null() { c"" } else { unsafe { CStr::from_ptr(name) } }, flag);
        Errno::set_raw(opened.err().map_or(errno, |error| error as c_int));
        opened.unwrap_or(FAILED)
    })
}

fn open(name: &CStr, flag: c_int) -> Result<*mut c_void, Errno> {
    let theirs = || Packaged::open(name, flag).map(Packaged::into_raw);
    match catalog::served_name(name)? {
        _ if name.is_empty() => Err(Errno::ENOENT),
        // A program that opens without ever closing goes on as it would without msgd.
        Some(served) => {
            descriptor::register(Catalog::open(served, name, flag)?).map_or_else(theirs, Ok)
        }
        None => theirs(),
    }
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
    guard(default.cast_mut(), || unsafe {
        match Descriptor::of(catalog) {
            Descriptor::Ours(catalog) => catalog.get(set, number, default),
            Descriptor::Theirs => packaged::catgets(catalog, set, number, default),
            Descriptor::Bad => refuse(default),
        }
        .cast_mut()
    })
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
    guard(-1, || unsafe {
        match Descriptor::of(catalog) {
            Descriptor::Ours(_) => descriptor::close(catalog),
            Descriptor::Theirs => return packaged::catclose(catalog),
            Descriptor::Bad => {
                Errno::EBADF.set();
                return -1;
            }
        }
        0
    })
}
