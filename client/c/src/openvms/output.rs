//! SYS$OUTPUT and SYS$ERROR, and `LIB$PUT_OUTPUT`.

use msgd_client::format::template::Sink;
use msgd_client::{Buffer, Code, Severity};

use super::slots::Slots;
use super::status::{self, Outcome};
use super::strings;
use crate::gather::Gather;
use crate::stdio;

/// The longest line of a message. Action routines have buffers that rely on it.
pub const LONGEST: usize = 255;

/// Takes the lines of a message, one at a time.
pub type Take<'a> = &'a mut dyn FnMut(&mut [u8]);

/// On Linux a line ends in a line feed alone.
fn put_line(sink: &mut dyn Sink, line: &[u8]) {
    for part in line.split_inclusive(|&byte| byte == b'\n') {
        let bare = part.strip_suffix(b"\r\n");
        sink.put(bare.unwrap_or(part));
        sink.put(if bare.is_some() { b"\n" } else { b"" });
    }
    sink.put(b"\n");
}

/// Writes to both streams the lines that `make` gives it, in one piece.
pub fn print(first: Code, make: &mut dyn FnMut(Take<'_>) -> Outcome) -> Outcome {
    let mut text = Gather::new(|text| {
        stdio::to_output(text);
        if first.severity() != Some(Severity::Success) {
            stdio::to_error_if_apart(text);
        }
        // One stream's failure does not keep the text from the other.
        true
    });
    let outcome = make(&mut |line| {
        // A line is one piece even if there is no memory to gather several.
        let mut room = [0; LONGEST + 1];
        let mut whole = Buffer::new(&mut room);
        put_line(&mut whole, line);
        text.put(whole.as_bytes());
    });
    text.finish();
    outcome
}

/// `LIB$PUT_OUTPUT message-string`
pub fn lib_put_output(call: Slots) -> Outcome {
    let call = call.take(1);
    call.value(0).ok_or(status::INSFARG)?;
    let mut text = Gather::new(stdio::to_output);
    put_line(&mut text, strings::text(call, 0, 0).ok_or(status::LIB_INVSTRDES)?);
    text.finish().map(|_| status::NORMAL).ok_or(status::RMS_WER)
}
