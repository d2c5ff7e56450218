//! File designators, which end at a blank.

use std::ffi::{c_char, c_int};

use msgd_client::Buffer;
use msgd_client::format::mpe::split_name;
use msgd_client::format::template::Sink;

use super::outcome::Outcome;
use crate::boundary;

// The errors of NLAPPEND.
const UNKNOWN_LANGUAGE: i16 = 2;
const BAD_NAME: i16 = 3;
const NO_ROOM: i16 = 4;

/// # Safety
/// `start` is null, or is readable up to a byte that `belongs` refuses.
unsafe fn run<'a>(start: *const c_char, most: usize, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
    let most = if start.is_null() { 0 } else { most };
    // SAFETY: the caller's promise.
    unsafe {
        let length = (0..most).take_while(|&at| belongs(*start.add(at) as u8)).count();
        boundary::array(start.cast(), length).unwrap_or_default()
    }
}

/// The name at `start`. As on MPE, any character that no name has will end it.
///
/// # Safety
/// `start` is null, or leads to a name with such an end.
pub unsafe fn read<'a>(start: *const c_char) -> &'a [u8] {
    let belongs =
        |byte: u8| byte.is_ascii_alphanumeric() || b"./_-+*".contains(&byte) || byte > 127;
    // SAFETY: the caller's promise.
    unsafe { run(start, libc::PATH_MAX as usize, belongs) }
}

/// `APCAT008` of `*APCAT008/LOCKWORD.PUB.SYS`, and where it ends.
pub fn file_part(name: &[u8]) -> (&str, usize) {
    let start = usize::from(name.starts_with(b"*"));
    let end = name.iter().position(|byte| b"./".contains(byte)).unwrap_or(name.len());
    (name.get(start..end).and_then(|part| str::from_utf8(part).ok()).unwrap_or_default(), end)
}

/// # Safety
/// As for [`read`]; and the name, and the blanks after it, are writable.
pub unsafe fn append(start: *mut c_char, language: c_int) -> Outcome<()> {
    // SAFETY: the caller's promise.
    let name = unsafe { read(start) };
    let (stem, end) = file_part(name);
    let is_known = |digits: [u8; 3]| {
        let mut room = [0; 8];
        let mut whole = Buffer::new(&mut room);
        whole.put(stem.as_bytes());
        whole.put(&digits);
        !whole.is_cut() && split_name(whole.as_str()).is_some()
    };
    let digits = [100, 10, 1].map(|unit| b'0' + (language / unit).rem_euclid(10) as u8);
    if !is_known(*b"000") {
        return Err(BAD_NAME);
    } else if !(0..1000).contains(&language) || !is_known(digits) {
        return Err(UNKNOWN_LANGUAGE);
    }
    let length = name.len();
    // SAFETY: the caller's promise.
    let blanks = unsafe { run(start.add(length), digits.len(), |byte| byte == b' ') }.len();
    if blanks < digits.len() {
        return Err(NO_ROOM);
    }
    // SAFETY: the caller's promise.
    let whole = unsafe { boundary::buffer(start, length + blanks) }.map_err(|_| BAD_NAME)?;
    let after = whole.get_mut(end..).unwrap_or_default();
    after.rotate_right(blanks);
    after.iter_mut().zip(digits).for_each(|(to, digit)| *to = digit);
    Ok(())
}
