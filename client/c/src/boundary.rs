//! Where C's pointers become Rust's references, and Rust's failures become `errno`.

use std::ffi::{CStr, c_char, c_int};
use std::{ptr, slice};

use msgd_client::format::template::Sink;
pub use msgd_client::guard;
use msgd_client::memory::NoMemory;
use msgd_client::{Buffer, Error};

/// Why a call failed.
#[derive(Clone, Copy)]
pub struct Errno(pub c_int);

impl Errno {
    #[cold]
    fn set(self) {
        // SAFETY: every thread has an `errno`.
        unsafe { *libc::__errno_location() = self.0 };
    }
}

pub const INVALID: Errno = Errno(libc::EINVAL);

impl From<NoMemory> for Errno {
    fn from(_: NoMemory) -> Self {
        Self(libc::ENOMEM)
    }
}

impl From<&Error> for Errno {
    fn from(error: &Error) -> Self {
        match error {
            Error::Io(_, error) => Self(error.raw_os_error().unwrap_or(libc::EINVAL)),
            Error::Content(..) => Self(libc::EBADMSG),
            Error::Untrusted(_) => Self(libc::EPERM),
            Error::Variable(_, error) => Self::from(&**error),
            _ => INVALID,
        }
    }
}

/// As [`guard`], for a function that reports through `errno`.
#[inline(always)]
pub fn attempt<T>(failure: T, body: impl FnOnce() -> Result<T, Errno>) -> T {
    guard(Err(Errno(libc::ENOTRECOVERABLE)), body).unwrap_or_else(|errno| {
        errno.set();
        failure
    })
}

/// # Safety
/// `text` is null, or ends in NUL and outlives `'a`.
#[inline]
pub unsafe fn bytes<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// As [`bytes`], for a name that must be UTF-8.
pub unsafe fn name<'a>(text: *const c_char) -> Result<Option<&'a str>, Errno> {
    // SAFETY: the caller's promise.
    unsafe { bytes(text) }.map(str::from_utf8).transpose().map_err(|_| INVALID)
}

/// # Safety
/// `first` is null, or leads to `count` items that outlive `'a`.
#[inline]
pub unsafe fn array<'a, T>(first: *const T, count: usize) -> Result<&'a [T], Errno> {
    match count {
        0 => Ok(&[]),
        _ if first.is_null() || count > isize::MAX as usize / size_of::<T>() => Err(INVALID),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { slice::from_raw_parts(first, count) }),
    }
}

/// # Safety
/// `start` is null, or leads to `size` bytes that nothing else uses during `'a`.
#[inline]
pub unsafe fn buffer<'a>(start: *mut c_char, size: usize) -> Result<&'a mut [u8], Errno> {
    // Some callers say SIZE_MAX for "large enough".
    let size = size.min(c_int::MAX as usize);
    match size {
        0 => Ok(&mut []),
        _ if start.is_null() => Err(INVALID),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { slice::from_raw_parts_mut(start.cast(), size) }),
    }
}

/// Stores a result that the caller may not want. COBOL's fields need not be aligned.
///
/// # Safety
/// `place` is null or writable.
pub unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() {
        // SAFETY: the caller's promise.
        unsafe { ptr::write_unaligned(place, value) };
    }
}

/// Fills `bytes` as `snprintf` does, and returns the length of the whole text.
#[inline]
pub fn terminated(bytes: &mut [u8], write: impl FnOnce(&mut Buffer<'_>)) -> Result<c_int, Errno> {
    let room = bytes.len().saturating_sub(1);
    let mut buffer = Buffer::new(bytes.get_mut(..room).unwrap_or_default());
    write(&mut buffer);
    let (end, needed) = (buffer.as_bytes().len(), buffer.needed());
    if let Some(end) = bytes.get_mut(end) {
        *end = 0;
    }
    needed.try_into().map_err(|_| Errno(libc::EOVERFLOW))
}

/// Copies the characters of `text` that fit, and returns their length.
#[inline(never)]
pub fn fill(field: &mut [u8], text: &[u8]) -> usize {
    let mut buffer = Buffer::new(field);
    buffer.put(text);
    buffer.as_bytes().len()
}

/// As [`fill`], with blanks in the rest of the field.
pub fn fill_padded(field: &mut [u8], text: &[u8]) -> usize {
    field.fill(b' ');
    fill(field, text)
}
