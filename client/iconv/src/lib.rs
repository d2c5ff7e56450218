//! A safe handle on the C library's `iconv`.
//!
//! msgd converts with the C library's tables, not a crate's, so that a text decoded from a source
//! encodes back to the very bytes that the C library's own `gencat` and `catgets` would give.

use std::collections::TryReserveError;
use std::convert::Infallible;
use std::ffi::{CStr, CString};
use std::{io, ptr};

/// Converts from one encoding to another.
///
/// ```
/// let mut converter = msgd_iconv::Converter::new("KOI8-R", "UTF-8").expect("glibc has it");
/// let mut out = Vec::new();
/// assert_eq!(converter.convert(b"\xC4\xC1", &mut out), Ok(()));
/// assert_eq!(out, "да".as_bytes());
/// ```
#[derive(Debug)]
pub struct Converter(libc::iconv_t);

// SAFETY: a conversion descriptor belongs to no thread, and `convert` takes it exclusively.
unsafe impl Send for Converter {}

/// The input has bytes that are no character, or a character that the output lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unconvertible {
    /// Where they are in the input. All before them has been converted.
    pub offset: usize,
}

/// Makes room for more output.
type Reserve<E> = fn(&mut Vec<u8>, usize) -> Result<(), E>;

impl Converter {
    /// `None` if the C library does not know one of the encodings.
    pub fn new(from: &str, to: &str) -> Option<Self> {
        Self::open(&CString::new(from).ok()?, &CString::new(to).ok()?).ok()
    }

    /// As [`Converter::new`], with no allocation but the C library's.
    #[doc(hidden)]
    pub fn open(from: &CStr, to: &CStr) -> io::Result<Self> {
        // SAFETY: both names end in NUL.
        let descriptor = unsafe { libc::iconv_open(to.as_ptr(), from.as_ptr()) };
        if descriptor.addr() == usize::MAX {
            Err(io::Error::last_os_error())
        } else {
            Ok(Self(descriptor))
        }
    }

    /// Appends the converted `input` to `output`.
    pub fn convert(&mut self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Unconvertible> {
        let Ok(outcome) = self.convert_whole::<Infallible>(input, output, |output, more| {
            output.reserve(more);
            Ok(())
        });
        outcome
    }

    /// As [`Converter::convert`], but want of memory is an error.
    #[doc(hidden)]
    pub fn try_convert(
        &mut self,
        input: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<Result<(), Unconvertible>, TryReserveError> {
        self.convert_whole(input, output, Vec::try_reserve).inspect_err(|_| {
            let (no_bytes, no_count) = (ptr::null_mut(), ptr::null_mut());
            // SAFETY: with no input and no output, it only resets the state for the next call.
            unsafe { libc::iconv(self.0, no_bytes, no_count, no_bytes, no_count) };
        })
    }

    fn convert_whole<E>(
        &mut self,
        input: &[u8],
        output: &mut Vec<u8>,
        reserve: Reserve<E>,
    ) -> Result<Result<(), Unconvertible>, E> {
        let mut rest = input;
        let converted = self.run(Some(&mut rest), output, reserve)?;
        // This ends any shift sequence, and resets the state for the next call.
        let ended = self.run(None, output, reserve)?;
        Ok(if converted && ended {
            Ok(())
        } else {
            Err(Unconvertible { offset: input.len() - rest.len() })
        })
    }

    fn run<E>(
        &mut self,
        mut input: Option<&mut &[u8]>,
        output: &mut Vec<u8>,
        reserve: Reserve<E>,
    ) -> Result<bool, E> {
        loop {
            let rest: &[u8] = input.as_deref().copied().unwrap_or_default();
            // Callers step past bad bytes one at a time, so this must not grow with the input.
            reserve(output, rest.len().min(1 << 16) + 32)?;
            let (mut from, mut left) = (rest.as_ptr().cast_mut().cast(), rest.len());
            let spare = output.spare_capacity_mut();
            let (mut to, mut room) = (spare.as_mut_ptr().cast(), spare.len());
            let from = if input.is_some() { &raw mut from } else { ptr::null_mut() };
            // SAFETY: each pointer comes with its length, and iconv does not write to the input.
            let result = unsafe { libc::iconv(self.0, from, &mut left, &mut to, &mut room) };
            let error = io::Error::last_os_error().raw_os_error();
            // SAFETY: iconv has written all of the spare capacity but `room`.
            unsafe { output.set_len(output.capacity() - room) };
            if let Some(input) = &mut input {
                **input = rest.get(rest.len() - left..).unwrap_or_default();
            }
            if result != usize::MAX || error != Some(libc::E2BIG) {
                return Ok(result != usize::MAX);
            }
        }
    }
}

impl Drop for Converter {
    fn drop(&mut self) {
        // SAFETY: the descriptor is open, and is not used again.
        unsafe { libc::iconv_close(self.0) };
    }
}
