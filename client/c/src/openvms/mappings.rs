//! Whether a value that may be a stale register can be used as an address.
//!
//! `/proc/self/maps` is slower than a probing system call. But it alone tells what may be run, and
//! `open` and `read` are calls that no seccomp filter ends a program for.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::ops::Range;

use msgd_client::uncancelled;

/// No page is smaller.
pub const PAGE: usize = 4096;

/// Its value is the letter that the kernel shows for it.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Access {
    Read = b'r',
    Write = b'w',
    Execute = b'x',
}

/// How many of the `wanted` bytes at `address` allow `access`.
#[inline(never)]
pub fn extent(address: usize, wanted: usize, access: Access) -> usize {
    let wanted = address..address.saturating_add(wanted);
    // SAFETY: every thread has an `errno`.
    let errno = unsafe { libc::__errno_location() };
    // SAFETY: as above. The program may be about to report it.
    let saved = unsafe { errno.read() };
    let end = uncancelled(|| listed_end(&wanted, access).unwrap_or_else(|| mapped_end(&wanted)));
    // SAFETY: as above.
    unsafe { errno.write(saved) };
    end.min(wanted.end).saturating_sub(address)
}

/// Where the memory that allows `access` ends. `None` with no `/proc`, or no descriptor to read it.
fn listed_end(wanted: &Range<usize>, access: Access) -> Option<usize> {
    let mut file = File::open("/proc/self/maps").ok()?;
    let (mut chunk, mut line, mut end) = ([0; 2048], Line::default(), wanted.start);
    let mut is_empty = true;
    loop {
        let size = match file.read(&mut chunk) {
            // It is empty once the main thread has ended.
            Ok(0) => return (!is_empty).then_some(end),
            Ok(size) => size,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(_) => return None,
        };
        is_empty = false;
        for &byte in chunk.get(..size)? {
            if byte != b'\n' {
                line.push(byte, access);
                continue;
            }
            // The lines are in order of address.
            let Line { start, end: after, allows, .. } = std::mem::take(&mut line);
            if start <= end && end < after && allows {
                end = after;
            }
            if end < after || end >= wanted.end {
                return Some(end);
            }
        }
    }
}

/// `START-END rwxp ...`, read a byte at a time.
#[derive(Default)]
struct Line {
    column: u8,
    start: usize,
    end: usize,
    allows: bool,
}

impl Line {
    fn push(&mut self, byte: u8, access: Access) {
        let digit = char::from(byte).to_digit(16).map(|digit| digit as usize);
        match (self.column, digit) {
            (0, Some(digit)) => self.start = self.start << 4 | digit,
            (1, Some(digit)) => self.end = self.end << 4 | digit,
            (2, _) if byte != b' ' => self.allows |= byte == access as u8,
            (0..=2, _) => self.column += 1,
            _ => {}
        }
    }
}

/// Where the memory that is mapped at all ends.
fn mapped_end(wanted: &Range<usize>) -> usize {
    // SAFETY: it takes a number.
    let size = unsafe { libc::sysconf(libc::_SC_PAGESIZE) }.max(1) as usize;
    // SAFETY: with this flag, it only looks whether the page is mapped.
    let is_mapped = |page| unsafe { libc::msync(page as *mut _, size, libc::MS_ASYNC) == 0 };
    let mut pages = (wanted.start / size * size..wanted.end).step_by(size);
    pages.find(|&page| !is_mapped(page)).unwrap_or(wanted.end)
}
