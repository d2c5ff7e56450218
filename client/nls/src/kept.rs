//! Names that the process keeps for good, so that threads can share them with no lock.

use std::ffi::{CString, c_char};
use std::marker::PhantomData;
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64};

use msgd_client::memory::{self, NoMemory};
use xxhash_rust::xxh3::xxh3_64;

use crate::trie::Trie;

/// There is one for each content, so two are equal only if they are the same.
pub struct Kept(CString);

static ALL: Trie<Kept> = Trie::new();

impl Kept {
    /// `text` has no NUL.
    pub fn of(text: &[u8]) -> Result<&'static Self, NoMemory> {
        ALL.intern(xxh3_64(text), |it| it.bytes() == text, || copied(text).map(Self))
    }

    pub fn bytes(&self) -> &[u8] {
        self.0.to_bytes()
    }

    /// # Safety
    /// `text` ends in NUL.
    #[inline(always)]
    pub unsafe fn is(&self, text: *const c_char) -> bool {
        // SAFETY: both end in NUL.
        unsafe { libc::strcmp(self.0.as_ptr(), text) == 0 }
    }
}

impl PartialEq for Kept {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self, other)
    }
}

/// `text` has no NUL.
pub fn copied(text: &[u8]) -> Result<CString, NoMemory> {
    // The vector is full, so this does not allocate again.
    CString::from_vec_with_nul(memory::joined(&[text, b"\0"])?).map_err(|_| NoMemory)
}

/// `malloc` may set it though it succeeds.
#[inline(always)]
pub fn keeping_errno<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: every thread has an `errno`.
    unsafe {
        let (place, saved) = (libc::__errno_location(), *libc::__errno_location());
        let result = work();
        *place = saved;
        result
    }
}

/// One that it has not given before.
pub fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Relaxed)
}

/// An `Option<&'static T>` that threads may replace.
pub struct Slot<T: 'static>(AtomicPtr<T>, PhantomData<&'static T>);

impl<T> Slot<T> {
    pub const fn new() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()), PhantomData)
    }

    #[inline(always)]
    pub fn get(&self) -> Option<&'static T> {
        // SAFETY: it is null, or was a `&'static T`.
        unsafe { self.0.load(Acquire).as_ref() }
    }

    pub fn set(&self, value: Option<&'static T>) {
        self.0.store(value.map_or(ptr::null_mut(), |it| ptr::from_ref(it).cast_mut()), Release);
    }
}
