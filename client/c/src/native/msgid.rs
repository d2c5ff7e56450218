use std::ffi::{c_char, c_int, c_ulong};

use msgd_client::format::template::Sink;
use msgd_client::{Asked, Spoken};

use super::handle::{client, msgd};
use super::lookup::pin;
use crate::boundary::{self, INVALID, attempt, guard};

/// A gettext message, as the program's source has it.
#[repr(C)]
pub struct msgd_msgid {
    /// Its domain. Letter case matters.
    pub domain: *const c_char,
    /// Its msgctxt, or NULL.
    pub context: *const c_char,
    /// Its original text.
    pub msgid: *const c_char,
    /// Its msgid_plural, or NULL.
    pub plural: *const c_char,
    /// With `plural`, the count that chooses the form.
    pub count: c_ulong,
}

impl msgd_msgid {
    /// The caller's own text for it.
    fn original(&self) -> *const c_char {
        if self.plural.is_null() || self.count == 1 { self.msgid } else { self.plural }
    }

    /// # Safety
    /// Each string is null or ends in NUL.
    #[inline(always)]
    unsafe fn read(&self) -> Option<Asked<'_>> {
        let [domain, context, msgid, plural] =
            // SAFETY: the caller's promise.
            [self.domain, self.context, self.msgid, self.plural].map(|it| unsafe { boundary::bytes(it) });
        #[allow(clippy::useless_conversion, reason = "a `long` may have 32 bits")]
        let plural = plural.map(|plural| (plural, self.count.into()));
        Some(Asked { domain: domain?, context, msgid: msgid?, plural })
    }

    /// # Safety
    /// As for `read`; and `handle` is null or open.
    unsafe fn lend(&self, handle: *mut msgd, language: *const c_char) -> *const c_char {
        let find = || {
            let room = &mut None;
            // SAFETY: the caller's promise.
            let (client, asked, list) =
                unsafe { (client(handle).ok()?, self.read()?, boundary::bytes(language)) };
            let spoken = match list {
                Some(list) => Some(Spoken::parse(list, room)?),
                None => None,
            };
            Some(client.lend_answer(asked, spoken)?.as_ptr().cast())
        };
        find().unwrap_or(self.original())
    }
}

/// Lends a gettext message, with its conversions left in. If nothing that is served translates or
/// rewords it, the result is `msgid` itself. `context` may be NULL; and `language`, unless NULL,
/// replaces the handle's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_gettext(
    handle: *mut msgd,
    domain: *const c_char,
    context: *const c_char,
    msgid: *const c_char,
    language: *const c_char,
) -> *const c_char {
    // SAFETY: the header's rules.
    guard(msgid, || unsafe {
        msgd_msgid { domain, context, msgid, plural: std::ptr::null(), count: 1 }
            .lend(handle, language)
    })
}

/// As `msgd_gettext`, in the form for `count`. With no such text it is `msgid` for 1, and else `plural`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_ngettext(
    handle: *mut msgd,
    domain: *const c_char,
    context: *const c_char,
    msgid: *const c_char,
    plural: *const c_char,
    count: c_ulong,
    language: *const c_char,
) -> *const c_char {
    // SAFETY: the header's rules.
    guard(msgid, || unsafe {
        msgd_msgid { domain, context, msgid, plural, count }.lend(handle, language)
    })
}

/// Copies what `msgd_ngettext` would lend, and so keeps nothing mapped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_translate(
    handle: *mut msgd,
    buf: *mut c_char,
    size: usize,
    message: *const msgd_msgid,
    language: *const c_char,
) -> c_int {
    attempt(-1, || {
        let room = &mut None;
        // SAFETY: the header's rules.
        let (buf, message, pinned) = unsafe {
            (
                boundary::buffer(buf, size)?,
                message.as_ref().ok_or(INVALID)?,
                pin(client(handle)?, language, room)?,
            )
        };
        // SAFETY: the header's rules.
        let (asked, original) =
            unsafe { (message.read().ok_or(INVALID)?, boundary::bytes(message.original())) };
        let text = pinned.answers(asked).next().map(|(_, form)| form.text).or(original);
        boundary::terminated(buf, |buffer| buffer.put(text.unwrap_or_default()))
    })
}
