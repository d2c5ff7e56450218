//! What programs call.

use std::ffi::{c_char, c_int, c_ulong};
use std::ptr;

use libc::LC_MESSAGES;
use msgd_client::guard;

use super::call::Call;
use super::domain::Domain;
use super::{lookup, theirs};

type Text = *const c_char;

/// Each of the lookups is this one.
///
/// # Safety
/// Each string is null or ends in NUL.
unsafe fn look_up(
    domain: Text,
    msgid: Text,
    plural: Option<(Text, c_ulong)>,
    category: c_int,
) -> Text {
    // SAFETY: the caller's promise.
    lookup::answer(unsafe { Call::new(domain, msgid, plural, category) })
}

/// Defines a lookup with the C library's name and parameters.
macro_rules! lookups {
    ($($name:ident($($parameter:ident: $type:ty),*) => ($domain:expr, $msgid:expr, $plural:expr, $category:expr);)*) => {$(
        /// # Safety
        /// Each string is null or ends in NUL.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name($($parameter: $type),*) -> Text {
            // SAFETY: the caller's promise.
            guard($msgid, || unsafe { look_up($domain, $msgid, $plural, $category) })
        }
    )*};
}

lookups! {
    gettext(msgid: Text) => (ptr::null(), msgid, None, LC_MESSAGES);
    dgettext(domain: Text, msgid: Text) => (domain, msgid, None, LC_MESSAGES);
    __dgettext(domain: Text, msgid: Text) => (domain, msgid, None, LC_MESSAGES);
    dcgettext(domain: Text, msgid: Text, category: c_int) => (domain, msgid, None, category);
    __dcgettext(domain: Text, msgid: Text, category: c_int) => (domain, msgid, None, category);
    ngettext(msgid: Text, plural: Text, n: c_ulong) => (ptr::null(), msgid, Some((plural, n)), LC_MESSAGES);
    dngettext(domain: Text, msgid: Text, plural: Text, n: c_ulong) => (domain, msgid, Some((plural, n)), LC_MESSAGES);
    dcngettext(domain: Text, msgid: Text, plural: Text, n: c_ulong, category: c_int) => (domain, msgid, Some((plural, n)), category);
}

/// # Safety
/// `domain` is null or ends in NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn textdomain(domain: Text) -> Text {
    // SAFETY: the caller's promise.
    guard(ptr::null(), || unsafe {
        lookup::client();
        theirs::textdomain(domain)
    })
}

/// # Safety
/// Each string is null or ends in NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bindtextdomain(domain: Text, directory: Text) -> Text {
    // SAFETY: the caller's promise.
    guard(ptr::null(), || unsafe {
        lookup::client();
        Domain::bind(domain, directory, &theirs::BIND_DIRECTORY, |it| &it.directory)
    })
}

/// # Safety
/// Each string is null or ends in NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bind_textdomain_codeset(domain: Text, codeset: Text) -> Text {
    // SAFETY: the caller's promise.
    guard(ptr::null(), || unsafe {
        Domain::bind(domain, codeset, &theirs::BIND_CODESET, |it| &it.codeset)
    })
}

macro_rules! addresses {
    ($($name:ident)*) => { [$((stringify!($name), || $name as *const ())),*] };
}

type Address = fn() -> *const ();

/// Each routine's name and address.
pub const ALL: [(&str, Address); 11] = addresses![
    gettext dgettext __dgettext dcgettext __dcgettext ngettext dngettext dcngettext
    textdomain bindtextdomain bind_textdomain_codeset
];
