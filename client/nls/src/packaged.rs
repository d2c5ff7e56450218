//! The C library's own `catopen`, `catgets` and `catclose`.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::{ManuallyDrop, transmute};
use std::ptr;

use nix::errno::Errno;

use crate::hidden::Hidden;

/// `(nl_catd) -1`.
pub const FAILED: *mut c_void = ptr::without_provenance_mut(usize::MAX);

type Open = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;
type Get = unsafe extern "C" fn(*mut c_void, c_int, c_int, *const c_char) -> *const c_char;
type Close = unsafe extern "C" fn(*mut c_void) -> c_int;

static OPEN: Hidden = Hidden::new(c"catopen");
static GET: Hidden = Hidden::new(c"catgets");
static CLOSE: Hidden = Hidden::new(c"catclose");

/// # Safety
/// As for the C library's routine.
#[inline]
pub unsafe fn catgets(
    catalog: *mut c_void,
    set: c_int,
    number: c_int,
    default: *const c_char,
) -> *const c_char {
    // SAFETY: this is the routine's type, and the caller vouches for the arguments.
    let text = unsafe {
        let get = transmute::<*mut c_void, Option<Get>>(GET.address());
        get.map_or(default, |get| get(catalog, set, number, ptr::null()))
    };
    if text.is_null() {
        // glibc leaves it alone for a negative number.
        Errno::ENOMSG.set();
        return default;
    }
    text
}

/// # Safety
/// As for the C library's routine.
pub unsafe fn catclose(catalog: *mut c_void) -> c_int {
    // SAFETY: this is the routine's type, and the caller vouches for the argument.
    unsafe { transmute::<*mut c_void, Option<Close>>(CLOSE.address()).map_or(-1, |f| f(catalog)) }
}

/// A catalog that the C library has opened.
pub struct Packaged(*mut c_void);

// SAFETY: the C library only reads an open catalog.
unsafe impl Sync for Packaged {}

impl Packaged {
    pub fn open(name: &CStr, flag: c_int) -> Result<Self, Errno> {
        // Found now, because `dlsym` takes a lock that `catgets` and `catclose` must not wait for.
        GET.address();
        CLOSE.address();
        // SAFETY: this is the routine's type.
        let open = unsafe { transmute::<*mut c_void, Option<Open>>(OPEN.address()) };
        // glibc sets nothing for a file that is not a catalog.
        Errno::clear();
        // SAFETY: the name ends in NUL.
        match unsafe { open.ok_or(Errno::ENOENT)?(name.as_ptr(), flag) } {
            raw if raw != FAILED => Ok(Self(raw)),
            _ if Errno::last_raw() == 0 => Err(Errno::EINVAL),
            _ => Err(Errno::last()),
        }
    }

    /// It sets `errno` if there is no such message.
    pub fn text(&self, set: c_int, number: c_int) -> Option<&CStr> {
        // SAFETY: the catalog is open. Its texts end in NUL, and last until it is closed.
        unsafe {
            let text = catgets(self.0, set, number, ptr::null());
            (!text.is_null()).then(|| CStr::from_ptr(text))
        }
    }

    pub fn into_raw(self) -> *mut c_void {
        ManuallyDrop::new(self).0
    }
}

impl Drop for Packaged {
    fn drop(&mut self) {
        // SAFETY: the catalog is open, and is not used again.
        unsafe { catclose(self.0) };
    }
}
