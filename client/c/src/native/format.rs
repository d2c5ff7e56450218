use std::ffi::{c_char, c_int};

use libc::FILE;
use msgd_client::format::template::{Scratch, Sink};
use msgd_client::{Client, Fields};

use super::argument::{Typed, msgd_arg};
use super::handle::{client, msgd};
use super::lookup::{languages, msgd_key};
use super::process::MSGD_FIELD_ALL;
use crate::boundary::{self, Errno, INVALID, attempt};
use crate::stdio;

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

/// Puts a line feed before a line's first piece, so that a line with nothing in it leaves no trace.
struct Separated<'s> {
    sink: &'s mut dyn Sink,
    any_written: bool,
    feed_due: bool,
}

impl Sink for Separated<'_> {
    fn put(&mut self, piece: &[u8]) {
        if !piece.is_empty() {
            self.sink.put(if self.feed_due { b"\n" } else { b"" });
            self.sink.put(piece);
            (self.any_written, self.feed_due) = (true, false);
        }
    }
}

/// # Safety
/// The language and the lines keep to the header's rules.
unsafe fn put_lines(
    client: &Client,
    language: *const c_char,
    lines: &[msgd_line],
    sink: &mut dyn Sink,
) -> Result<(), Errno> {
    let mut sink = Separated { sink, any_written: false, feed_due: false };
    // SAFETY: the caller's promise.
    let languages = unsafe { languages(language) }?;
    let pinned = match &languages {
        Some(languages) => client.pin().speaking(languages),
        None => client.pin(),
    };
    for request in lines {
        let has = |flag| request.flags & flag != 0;
        if has(!(MSGD_FIELD_ALL | MSGD_RAW | MSGD_CONTINUED | MSGD_MUST_EXIST)) {
            return Err(INVALID);
        }
        // SAFETY: the caller's promise.
        let (key, arguments, facility) = unsafe {
            let arguments = Typed::new(request.args, request.count)?;
            let facility = boundary::name(request.facility)?;
            (request.key.read(), arguments, facility)
        };
        let mut line = pinned.line(key, arguments);
        if has(MSGD_MUST_EXIST) && !line.is_known() {
            return Err(Errno(libc::ENOENT));
        }
        if has(MSGD_FIELD_ALL) {
            line = line.fields(Fields::from_bits(request.flags));
        }
        if has(MSGD_RAW) {
            line = line.raw();
        }
        if has(MSGD_CONTINUED) || sink.any_written {
            line = line.continued();
        }
        if let Some(facility) = facility {
            line = line.facility(facility);
        }
        sink.feed_due = sink.any_written;
        line.put(&mut sink);
    }
    Ok(())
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
    // SAFETY: the header's rules.
    unsafe {
        if let (Ok(client), Ok(arguments)) = (client(handle), Typed::new(args, count))
            && let Some(line) =
                client.line_at_a_glance(code.into(), arguments, &mut Scratch::default())
            && line.len() < size
            && !buf.is_null()
        {
            buf.copy_from_nonoverlapping(line.as_ptr().cast(), line.len());
            buf.add(line.len()).write(0);
            return line.len() as c_int;
        }
        format_slowly(handle, buf, size, code, args, count)
    }
}

/// # Safety
/// As for `msgd_format_array`.
#[inline(never)]
unsafe fn format_slowly(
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
            (Ok(client), Ok(arguments)) => {
                boundary::terminated(buf, |buffer| _ = client.line(code, arguments).put(buffer))
            }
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
        let put = |sink: &mut dyn Sink| unsafe {
            put_lines(client(handle)?, language, boundary::array(lines, count)?, sink)
        };
        let mut outcome = Ok(());
        let length = boundary::terminated(buf, |buffer| outcome = put(buffer));
        outcome.map_or_else(|errno| emptied(buf, errno), |()| length)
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
        let mut text = Vec::new();
        // SAFETY: the header's rules.
        unsafe { put_lines(client(handle)?, language, boundary::array(lines, count)?, &mut text) }?;
        if !text.is_empty() {
            text.push(b'\n');
        }
        // SAFETY: the header's rules.
        if !unsafe { stdio::write(stream, &text) } {
            return Err(Errno(std::io::Error::last_os_error().raw_os_error().unwrap_or(libc::EIO)));
        }
        text.len().try_into().map_err(|_| Errno(libc::EOVERFLOW))
    })
}
