//! One lookup's arguments.

use std::ffi::{CStr, c_char, c_int, c_ulong};
use std::marker::PhantomData;

use super::domain::Domain;
use super::theirs;
use super::view::Locale;

type Text = *const c_char;

/// glibc has so many, `LC_ALL` among them.
const CATEGORIES: c_int = 13;

/// Its strings are null or end in NUL.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    domain: Text,
    msgid: Text,
    plural: Option<(Text, c_ulong)>,
    pub category: c_int,
    _strings: PhantomData<&'a CStr>,
}

impl<'a> Call<'a> {
    /// # Safety
    /// Each string is null, or ends in NUL and outlives `'a`.
    #[inline(always)]
    pub unsafe fn new(
        domain: Text,
        msgid: Text,
        plural: Option<(Text, c_ulong)>,
        category: c_int,
    ) -> Self {
        Self { domain, msgid, plural, category, _strings: PhantomData }
    }

    /// Whether any file could answer it.
    #[inline(always)]
    pub fn is_sound(self) -> bool {
        !self.msgid.is_null()
            && (0..CATEGORIES).contains(&self.category)
            && self.category != libc::LC_ALL
    }

    #[inline(always)]
    pub fn domain(self, locale: Locale) -> Option<&'static Domain> {
        // SAFETY: see the type.
        unsafe { Domain::of(self.domain, locale) }
    }

    #[inline(always)]
    fn bytes(text: Text) -> Option<&'a [u8]> {
        // SAFETY: it is one of the call's strings.
        (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
    }

    #[inline(always)]
    pub fn msgid(self) -> &'a [u8] {
        Self::bytes(self.msgid).unwrap_or_default()
    }

    pub fn plural(self) -> Option<&'a [u8]> {
        Self::bytes(self.plural?.0)
    }

    #[inline(always)]
    pub fn count(self) -> Option<u64> {
        #[allow(clippy::useless_conversion, reason = "a `long` may have 32 bits")]
        self.plural.map(|(_, count)| count.into())
    }

    /// Of its msgid.
    #[inline(always)]
    pub fn address(self) -> usize {
        self.msgid.addr()
    }

    #[inline(always)]
    pub fn asks_for(self, key: &CStr) -> bool {
        // SAFETY: see the type.
        !self.msgid.is_null() && unsafe { libc::strcmp(self.msgid, key.as_ptr()) == 0 }
    }

    /// The caller's own pointer, which is the answer if there is no other.
    #[inline(always)]
    pub fn original(self) -> Text {
        match self.plural {
            Some((plural, count)) if count != 1 && !self.msgid.is_null() => plural,
            _ => self.msgid,
        }
    }

    /// What the C library answers.
    #[inline(always)]
    pub fn theirs(self) -> Text {
        // SAFETY: see the type.
        let text = unsafe { theirs::look_up(self.domain, self.msgid, self.plural, self.category) };
        text.unwrap_or(self.original())
    }
}
