use std::ffi::{c_char, c_int};

use libc::FILE;
use msgd_client::format::template::Sink;
use msgd_client::{Buffer, Fields, Line, Snapshot};

use super::argument::{Typed, msgd_arg};
use super::handle::{client, msgd};
use super::lookup::{msgd_key, pin};
use super::process::MSGD_FIELD_ALL;
use crate::boundary::{self, Errno, INVALID, attempt};
use crate::gather::Gather;
use crate::stdio::Locked;

/// In `msgd_line.flags`: leaves the directives in and the first letter alone, as $GETMSG does.
pub const MSGD_RAW: u32 = 0x100;
/// In `msgd_line.flags`: begins with `-` in place of `%`, as every line after the first does.
pub const MSGD_CONTINUED: u32 = 0x200;
/// In `msgd_line.flags`: an unknown message fails with ENOENT, in place of the NOMSG line.
pub const MSGD_MUST_EXIST: u32 = 0x400;

/// A message with its arguments, and how to show it. Members that are zero have no effect.
#[repr(C)]
pub struct msgd_line {
    /// Which message.
    pub key: msgd_key,
    /// Its arguments. `MSGD_ARGS(...)` gives this member and the next.
    pub args: *const msgd_arg,
    /// How many arguments there are.
    pub count: usize,
    /// A name to show as the facility.
    pub facility: *const c_char,
    /// `MSGD_FIELD_` bits in place of the process's; `MSGD_RAW`, `MSGD_CONTINUED`, `MSGD_MUST_EXIST`.
    pub flags: u32,
}

impl msgd_line {
    /// # Safety
    /// It keeps to the header's rules.
    #[inline(always)]
    unsafe fn read<'a>(&'a self, pinned: &'a Snapshot<'_>) -> Result<Line<'a, Typed<'a>>, Errno> {
        let has = |flag| self.flags & flag != 0;
        if has(!(MSGD_FIELD_ALL | MSGD_RAW | MSGD_CONTINUED | MSGD_MUST_EXIST)) {
            return Err(INVALID);
        }
        // SAFETY: the caller's promise.
        let (key, arguments, facility) = unsafe {
            (self.key.read(), Typed::new(self.args, self.count)?, boundary::name(self.facility)?)
        };
        let mut line = pinned.line(key, arguments);
        if has(MSGD_MUST_EXIST) && !line.is_known() {
            return Err(Errno(libc::ENOENT));
        }
        if has(MSGD_FIELD_ALL) {
            line = line.fields(Fields::from_bits(self.flags));
        }
        if has(MSGD_RAW) {
            line = line.raw();
        }
        if has(MSGD_CONTINUED) {
            line = line.continued();
        }
        if let Some(facility) = facility {
            line = line.facility(facility);
        }
        Ok(line)
    }
}

/// Says whether it wrote anything. If it fails, it has not.
///
/// # Safety
/// The lines keep to the header's rules.
#[inline(never)]
unsafe fn put_lines(
    pinned: &Snapshot<'_>,
    lines: &[msgd_line],
    mut sink: &mut dyn Sink,
) -> Result<bool, Errno> {
    let mut has_lines = false;
    // A fault in a later line must be found before the first is written.
    for line in lines.iter().skip(1) {
        // SAFETY: the caller's promise.
        drop(unsafe { line.read(pinned) }?);
    }
    for line in lines {
        // SAFETY: the caller's promise.
        unsafe { line.read(pinned) }?.put_in_chain(&mut has_lines, &mut sink);
    }
    Ok(has_lines)
}

/// Writes the whole line of a code. This is the function behind `msgd_format`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_format_array(
    handle: *mut msgd,
    buf: *mut c_char,
    size: usize,
    code: u32,
    args: *const msgd_arg,
    count: usize,
) -> c_int {
    attempt(-1, || {
        // SAFETY: the header's rules.
        let (buf, client, arguments) =
            unsafe { (boundary::buffer(buf, size)?, client(handle), Typed::new(args, count)) };
        match (client, arguments) {
            (Ok(client), Ok(arguments)) => boundary::terminated(buf, |buffer| {
                client.line(code, arguments).put_in_chain(&mut false, buffer);
            }),
            _ => emptied(buf, INVALID),
        }
    })
}

/// A caller that overlooks the failure still has a string.
#[cold]
fn emptied(buf: &mut [u8], errno: Errno) -> Result<c_int, Errno> {
    boundary::terminated(buf, |_| {}).and(Err(errno))
}

/// Writes a chain of lines, all from one version, with a line feed between each two. `language`,
/// unless NULL, replaces the handle's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_format_lines(
    handle: *mut msgd,
    buf: *mut c_char,
    size: usize,
    language: *const c_char,
    lines: *const msgd_line,
    count: usize,
) -> c_int {
    attempt(-1, || {
        // SAFETY: the header's rules.
        let buf = unsafe { boundary::buffer(buf, size) }?;
        // SAFETY: the header's rules.
        let put = |sink: &mut Buffer<'_>| unsafe {
            let room = &mut None;
            let pinned = pin(client(handle)?, language, room)?;
            match boundary::array(lines, count)? {
                // The loop would add a tenth to its time.
                [only] => Ok(only.read(&pinned)?.put_in_chain(&mut false, sink)),
                lines => put_lines(&pinned, lines, sink),
            }
        };
        let mut outcome = Ok(false);
        let length = boundary::terminated(buf, |buffer| outcome = put(buffer));
        outcome.map_or_else(|errno| emptied(buf, errno), |_| length)
    })
}

/// As `msgd_format_lines`, to a stream in one piece, with a line feed at the end unless the text is
/// empty. Returns the number of bytes written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_print_lines(
    handle: *mut msgd,
    stream: *mut FILE,
    language: *const c_char,
    lines: *const msgd_line,
    count: usize,
) -> c_int {
    attempt(-1, || {
        if stream.is_null() {
            return Err(INVALID);
        }
        // SAFETY: the header's rules.
        let (client, lines, stream) =
            unsafe { (client(handle)?, boundary::array(lines, count)?, Locked::new(stream)) };
        let mut failure = None;
        let mut text = Gather::new(|piece| {
            let is_written = stream.write(piece);
            failure = std::io::Error::last_os_error().raw_os_error();
            is_written
        });
        // SAFETY: the header's rules.
        if unsafe { put_lines(&pin(client, language, &mut None)?, lines, &mut text) }? {
            text.put(b"\n");
        }
        let length = text.finish().ok_or(Errno(failure.unwrap_or(libc::EIO)))?;
        length.try_into().map_err(|_| Errno(libc::EOVERFLOW))
    })
}
