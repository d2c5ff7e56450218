//! The program's language and encoding.

use std::ffi::{CStr, c_char, c_int};
use std::ptr;

use msgd_client::memory::{self, NoMemory};
use msgd_client::{is_privileged, with_first_variable};

const NL_CAT_LOCALE: c_int = 1;

/// # Safety
/// `text` is null or ends in NUL.
unsafe fn copied(text: *const c_char) -> Result<Vec<u8>, NoMemory> {
    // SAFETY: the caller vouches for it.
    memory::joined(&[if text.is_null() { c"" } else { unsafe { CStr::from_ptr(text) } }.to_bytes()])
}

/// The locale that POSIX has `catopen` use with this flag.
pub fn of_messages(flag: c_int) -> Result<Vec<u8>, NoMemory> {
    let locale = match flag {
        // SAFETY: with a null locale it changes nothing, and its result is copied at once.
        NL_CAT_LOCALE => unsafe { copied(libc::setlocale(libc::LC_MESSAGES, ptr::null())) },
        _ => with_first_variable(&[c"LANG"], |value| memory::joined(value.as_slice())),
    }?;
    // As in the C library, a privileged program's caller cannot make a path of it.
    let is_refused = locale.is_empty() || locale.contains(&b'/') && is_privileged();
    if is_refused { memory::joined(&[b"C"]) } else { Ok(locale) }
}

/// The encoding of the program's locale.
pub fn codeset() -> Result<Vec<u8>, NoMemory> {
    // SAFETY: its result ends in NUL, and is copied at once.
    let codeset = unsafe { copied(libc::nl_langinfo(libc::CODESET)) }?;
    if codeset != b"ANSI_X3.4-1968" {
        return Ok(codeset);
    }
    // Many programs call `setlocale` later or never. Their user's terminal is not ASCII for that.
    with_first_variable(&[c"LC_ALL", c"LC_CTYPE", c"LANG"], |locale| match locale {
        None | Some(b"C" | b"POSIX") => Ok(codeset),
        Some(locale) => {
            let name = locale.split(|&byte| byte == b'@').next().unwrap_or_default();
            memory::joined(&[name.splitn(2, |&byte| byte == b'.').nth(1).unwrap_or(b"UTF-8")])
        }
    })
}
