//! The C library's gettext.

use std::ffi::{c_char, c_int, c_ulong, c_void};
use std::mem::transmute;
use std::ptr;
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::Acquire;

use msgd_client::guard;

use crate::hidden::Hidden;

type Text = *const c_char;

static SINGULAR: Hidden = Hidden::new(c"dcgettext");
static PLURAL: Hidden = Hidden::new(c"dcngettext");
static SET_DEFAULT: Hidden = Hidden::new(c"textdomain");
pub static BIND_DIRECTORY: Hidden = Hidden::new(c"bindtextdomain");
pub static BIND_CODESET: Hidden = Hidden::new(c"bind_textdomain_codeset");

/// `dlsym` takes the loader's lock, and clears the error that `puts(_("..."), dlerror())` is about
/// to show. So it runs as the library is loaded, and later only for a call from an earlier constructor.
#[used]
#[unsafe(link_section = ".init_array")]
static FIND_ALL: extern "C" fn() = {
    extern "C" fn find_all() {
        guard((), || {
            let all = [&SINGULAR, &PLURAL, &SET_DEFAULT, &BIND_DIRECTORY, &BIND_CODESET];
            all.into_iter().for_each(|routine| _ = routine.address());
        })
    }
    find_all
};

unsafe extern "C" {
    safe static _nl_msg_cat_cntr: AtomicI32;
}

/// It rises with `setlocale`, `textdomain` and each new binding; and programs raise it when they have
/// changed `LANGUAGE`.
#[inline(always)]
pub fn changes() -> c_int {
    _nl_msg_cat_cntr.load(Acquire)
}

/// `None` if the C library has no such routine.
///
/// # Safety
/// Each string is null or ends in NUL.
#[inline(always)]
pub unsafe fn look_up(
    domain: Text,
    msgid: Text,
    plural: Option<(Text, c_ulong)>,
    category: c_int,
) -> Option<Text> {
    type Singular = unsafe extern "C" fn(Text, Text, c_int) -> Text;
    type Plural = unsafe extern "C" fn(Text, Text, Text, c_ulong, c_int) -> Text;
    // SAFETY: these are the routines' types, and the caller vouches for the arguments.
    Some(unsafe {
        match plural {
            None => transmute::<*mut c_void, Option<Singular>>(SINGULAR.address())?(
                domain, msgid, category,
            ),
            Some((plural, n)) => transmute::<*mut c_void, Option<Plural>>(PLURAL.address())?(
                domain, msgid, plural, n, category,
            ),
        }
    })
}

/// # Safety
/// `domain` is null or ends in NUL.
#[inline]
pub unsafe fn textdomain(domain: Text) -> Text {
    type Set = unsafe extern "C" fn(Text) -> Text;
    // SAFETY: this is the routine's type, and the caller vouches for the argument.
    unsafe {
        transmute::<*mut c_void, Option<Set>>(SET_DEFAULT.address())
            .map_or(ptr::null(), |set| set(domain))
    }
}

/// # Safety
/// `routine` is one of the two that bind. Each string is null or ends in NUL.
pub unsafe fn bind(routine: &Hidden, domain: Text, value: Text) -> Text {
    type Bind = unsafe extern "C" fn(Text, Text) -> Text;
    // SAFETY: this is the routine's type, and the caller vouches for the arguments.
    unsafe {
        transmute::<*mut c_void, Option<Bind>>(routine.address())
            .map_or(ptr::null(), |bind| bind(domain, value))
    }
}
