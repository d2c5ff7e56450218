//! The program's language and encoding.

use std::borrow::Cow;
use std::env;
use std::ffi::{CStr, c_char, c_int};
use std::ptr;
use std::sync::Mutex;

use msgd_iconv::Converter;

const NL_CAT_LOCALE: c_int = 1;

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// # Safety
/// `text` is null or ends in NUL.
unsafe fn copied(text: *const c_char) -> Option<String> {
    // SAFETY: the caller vouches for it.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned())
}

/// The locale that POSIX has `catopen` use with this flag.
pub fn of_messages(flag: c_int) -> String {
    let locale = match flag {
        // SAFETY: with a null locale it changes nothing, and its result is copied at once.
        NL_CAT_LOCALE => unsafe { copied(libc::setlocale(libc::LC_MESSAGES, ptr::null())) },
        _ => variable("LANG"),
    };
    locale.unwrap_or_else(|| "C".to_owned())
}

fn codeset() -> String {
    // SAFETY: its result ends in NUL, and is copied at once.
    let codeset = unsafe { copied(libc::nl_langinfo(libc::CODESET)) }.unwrap_or_default();
    if codeset != "ANSI_X3.4-1968" {
        return codeset;
    }
    // Many programs call `setlocale` later or never. Their user's terminal is not ASCII for that.
    match ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).as_deref() {
        None | Some("C" | "POSIX") => codeset,
        Some(locale) => {
            let named = locale.split('@').next().and_then(|name| name.split_once('.'));
            named.map_or("UTF-8", |(_, codeset)| codeset).to_owned()
        }
    }
}

/// Turns served texts into the encoding of the program's locale.
pub enum Encoder {
    Utf8,
    Other {
        target: String,
        /// Opened ahead, while the program is surely able to load iconv's modules. The lock is
        /// only ever tried.
        ready: Mutex<Option<Converter>>,
    },
}

impl Encoder {
    pub fn new() -> Self {
        let codeset = codeset();
        if codeset.replace('-', "").eq_ignore_ascii_case("utf8") {
            return Self::Utf8;
        }
        let target = format!("{codeset}//TRANSLIT");
        Self::Other { ready: Mutex::new(Converter::new("UTF-8", &target)), target }
    }

    /// `None` if the text cannot be shown in the encoding.
    pub fn encode<'a>(&self, text: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        let (target, ready) = match self {
            Self::Other { target, ready } if !text.is_ascii() => (target, ready),
            _ => return Some(Cow::Borrowed(text)),
        };
        let mut out = Vec::new();
        let converted = match ready.try_lock() {
            Ok(mut ready) => ready.as_mut()?.convert(text, &mut out),
            Err(_) => Converter::new("UTF-8", target)?.convert(text, &mut out),
        };
        converted.ok().map(|()| Cow::Owned(out))
    }
}
