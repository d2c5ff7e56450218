//! The texts that a program has fetched. Each is copied once and kept until `catclose`, so none
//! keeps a region mapped, and a reload that does not change a text costs no memory.

use std::ffi::{CStr, CString, c_char};
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};

use msgd_client::memory::NoMemory;
use msgd_format::template::printf;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::kept::copied;
use crate::literal::is_literal;
use crate::trie::Trie;

/// A set and a number.
type Key = u64;

/// How a text must be compared with the caller's default.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// Not at all: printf would read no argument for it, or it is the C library's own.
    None,
    Ordinary,
    /// As one that a comment says is not for printf.
    Marked,
}

/// One text of one message.
pub struct Answer {
    key: Key,
    /// A default that the text is known to fit: null, a literal of the program's, or our own copy.
    approved: AtomicPtr<c_char>,
    text: CString,
    pub check: Check,
}

pub struct Answers(Trie<Answer>);

impl Answers {
    pub const fn new() -> Self {
        Self(Trie::new())
    }

    /// The one answer with this content. `None` if the text holds a NUL.
    pub fn intern(&self, key: Key, text: &[u8], check: Check) -> Result<Option<&Answer>, NoMemory> {
        let is_it = |it: &Answer| (it.key, it.text.to_bytes(), it.check) == (key, text, check);
        let make =
            || Ok(Answer { key, approved: AtomicPtr::default(), text: copied(text)?, check });
        (!text.contains(&0))
            .then(|| self.0.intern(xxh3_64_with_seed(text, key), is_it, make))
            .transpose()
    }
}

impl Answer {
    #[inline]
    pub fn as_ptr(&self) -> *const c_char {
        self.text.as_ptr()
    }

    /// Whether it is known, with no parsing, that the text may stand in for `default`.
    ///
    /// # Safety
    /// `default` is null or ends in NUL.
    #[inline]
    pub unsafe fn is_known_to_fit(&self, default: *const c_char) -> bool {
        let approved = self.approved.load(Acquire).cast_const();
        // SAFETY: neither is null where it is read, and `approved` lives as long as `self`.
        default == approved
            || default.is_null()
            || unsafe {
                *default == 0 || !approved.is_null() && libc::strcmp(default, approved) == 0
            }
    }

    /// Whether the text may stand in for `default`.
    pub fn fits(&self, default: &CStr) -> bool {
        if self.check == Check::None || default.is_empty() {
            return true;
        }
        let fits = printf::may_replace(
            self.text.to_bytes(),
            default.to_bytes(),
            self.check == Check::Marked,
        );
        if fits && self.approved.load(Relaxed).is_null() {
            // A buffer may hold another format next time, so its address proves nothing.
            let kept = match is_literal(default.as_ptr()) {
                true => default.as_ptr().cast_mut(),
                false => copied(default.to_bytes()).map_or(ptr::null_mut(), CString::into_raw),
            };
            if self.approved.compare_exchange(ptr::null_mut(), kept, AcqRel, Relaxed).is_err() {
                // SAFETY: it is null or was made just above, and was not stored.
                unsafe { release(kept) };
            }
        }
        fits
    }
}

/// # Safety
/// `approved` is a value of the field of that name, and is not used again.
unsafe fn release(approved: *mut c_char) {
    if !approved.is_null() && !is_literal(approved) {
        // SAFETY: what is not a literal came from `CString::into_raw`.
        drop(unsafe { CString::from_raw(approved) });
    }
}

impl Drop for Answer {
    fn drop(&mut self) {
        // SAFETY: the field goes with `self`.
        unsafe { release(*self.approved.get_mut()) };
    }
}
