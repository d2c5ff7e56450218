//! Reaches code that is loaded with `RTLD_DEEPBIND`, as PHP's extensions are. Such code binds to the
//! C library's gettext and passes a preloaded one over.
//!
//! Named in `LD_AUDIT` too, this library is loaded a second time, in a namespace of its own. That copy
//! is shown each binding, and sends those of the gettext family to the preloaded copy. It changes
//! nothing else, and nothing at all if the same file is not preloaded.

use std::ffi::{CStr, c_char, c_long, c_uint, c_void};
use std::mem::MaybeUninit;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use msgd_client::guard;

use crate::search_path::regular_file;

const BIND_TO: c_uint = 1;
const BIND_FROM: c_uint = 2;
/// The binding is for `dlsym`, which is how the preloaded copy finds the C library's routines.
const FOR_DLSYM: c_uint = 8;

/// The start of a `link_map`.
#[repr(C)]
pub struct Object {
    base: usize,
    name: *const c_char,
    dynamic: *const c_void,
}

/// Where the preloaded copy is, or 0.
static PRELOADED: AtomicUsize = AtomicUsize::new(0);

unsafe extern "C" {
    /// The linker puts these at the start of this library, and at its dynamic section.
    static __ehdr_start: c_void;
    static _DYNAMIC: c_void;
}

/// Takes the version of the interface that the loader has.
#[unsafe(no_mangle)]
pub extern "C" fn la_version(offered: c_uint) -> c_uint {
    guard(0, || offered.min(2))
}

/// # Safety
/// The loader calls it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn la_objopen(
    object: *const Object,
    namespace: c_long,
    _: *mut usize,
) -> c_uint {
    // SAFETY: the loader passes an object whose name ends in NUL.
    guard(0, || match unsafe { (&*object, CStr::from_ptr((*object).name)) } {
        _ if namespace != libc::LM_ID_BASE => 0,
        (object, path) if is_this_library(object, path) => {
            let _ = PRELOADED.compare_exchange(0, object.base, Relaxed, Relaxed);
            0
        }
        (_, path) if path.to_bytes().ends_with(b"/libc.so.6") => BIND_TO,
        _ => BIND_FROM,
    })
}

/// # Safety
/// The loader calls it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn la_symbind64(
    symbol: *const libc::Elf64_Sym,
    _index: c_uint,
    _from: *mut usize,
    _to: *mut usize,
    flags: *mut c_uint,
    name: *const c_char,
) -> usize {
    // SAFETY: the loader passes a symbol, its flags and its name.
    guard(unsafe { (*symbol).st_value } as usize, || unsafe {
        let preloaded =
            Some(PRELOADED.load(Relaxed)).filter(|&it| it != 0 && *flags & FOR_DLSYM == 0);
        let ours = preloaded.and_then(|base| Some(base + offset_of(CStr::from_ptr(name))?));
        ours.unwrap_or((*symbol).st_value as usize)
    })
}

fn own_base() -> usize {
    (&raw const __ehdr_start).addr()
}

/// The addresses are worked out from this copy's, so the other must be of the very same file.
fn is_this_library(object: &Object, path: &CStr) -> bool {
    let mut own = MaybeUninit::uninit();
    object.dynamic.addr().wrapping_sub(object.base) == (&raw const _DYNAMIC).addr() - own_base()
        // SAFETY: `dladdr` has filled it in unless it returns 0, and the name ends in NUL.
        && unsafe {
            libc::dladdr(&raw const _DYNAMIC, own.as_mut_ptr()) != 0
                && regular_file(path).is_some_and(|it| Some(it) == regular_file(CStr::from_ptr(own.assume_init().dli_fname)))
        }
}

fn offset_of(name: &CStr) -> Option<usize> {
    let routine = super::routines::ALL.iter().find(|it| it.0.as_bytes() == name.to_bytes())?;
    Some(routine.1().addr() - own_base())
}
