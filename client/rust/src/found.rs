use std::ffi::c_char;
use std::marker::PhantomData;
use std::ptr::NonNull;
use std::slice;

use msgd_format::catalog::{Catalog, Entry};

use crate::memo::Note;

const LINKED: u64 = 1 << 31;
const SHARED: u64 = 1 << 63;
/// The longest catalog that a note can describe. No sound one is longer.
const LONGEST: usize = i32::MAX as usize;

/// Where a message is, in a form that a memo can keep.
///
/// The note points to the text. Its word says how many bytes of the catalog come before that and
/// how many from there on, so every offset in the record is still checked when it is used.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a>(Note, PhantomData<&'a [u8]>);

// SAFETY: it stands for a `&'a [u8]`.
unsafe impl Send for Found<'_> {}
// SAFETY: as above.
unsafe impl Sync for Found<'_> {}

impl<'a> Found<'a> {
    /// `None` if the catalog is too damaged to lend a text.
    pub fn new((catalog, entry): (Catalog<'a>, Entry<'a>)) -> Option<Self> {
        let (home, after) = (catalog.as_bytes(), entry.c_text()?);
        let before = home.len().checked_sub(after.len())?;
        let pointer = NonNull::new(home.as_ptr().wrapping_add(before).cast_mut())?;
        (pointer.as_ptr().cast_const() == after.as_ptr() && home.len() <= LONGEST)
            .then_some(Self(Note(pointer, (after.len() as u64) << 32 | before as u64), PhantomData))
    }

    /// # Safety
    /// `note` is from [`Found::note`], and its catalog lives for `'a`.
    #[inline(always)]
    pub unsafe fn from_note(note: Note) -> Self {
        Self(note, PhantomData)
    }

    pub fn note(self) -> Note {
        self.0
    }

    /// The same, as a linked table vouches for it.
    pub fn linked(self) -> Self {
        Self(Note(self.0.0, self.0.1 | LINKED), PhantomData)
    }

    /// The same, as a system message that is shown under another facility.
    pub fn shared(self) -> Self {
        Self(Note(self.0.0, self.0.1 | SHARED), PhantomData)
    }

    #[inline(always)]
    pub fn is_linked(self) -> bool {
        self.0.1 & LINKED != 0
    }

    #[inline(always)]
    pub fn is_shared(self) -> bool {
        self.0.1 & SHARED != 0
    }

    /// The text. A NUL follows it within its catalog.
    #[inline(always)]
    pub fn c_text(self) -> *const c_char {
        self.0.0.as_ptr().cast()
    }

    /// Its catalog's bytes, and the text's offset in them.
    #[inline(always)]
    pub fn home(self) -> (&'a [u8], usize) {
        let Note(text, word) = self.0;
        let [before, after] = [0, 32].map(|shift| (word >> shift) as usize & LONGEST);
        // SAFETY: these are the bytes that `new` was given.
        (unsafe { slice::from_raw_parts(text.as_ptr().sub(before), before + after) }, before)
    }

    #[inline(always)]
    pub fn entry(self) -> Option<Entry<'a>> {
        let (home, offset) = self.home();
        let (before, body) = home.split_at_checked(offset)?;
        Entry::between(before, body)
    }
}
