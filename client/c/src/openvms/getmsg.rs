//! `SYS$GETMSG` and `LIB$SYS_GETMSG`.

use msgd_client::format::catalog::Details;
use msgd_client::format::template::Sink;
use msgd_client::{Arguments, Buffer, Code, args};

use super::expected::Expected;
use super::process::{fields_of, with_client};
use super::slots::Slots;
use super::status::{self, Outcome};
use super::strings;
use crate::boundary::fill;

/// The longest line that `$GETMSG` returns.
const LONGEST: usize = 256;

// The positions of the arguments, which the two routines share.
const CODE: usize = 0;
const LENGTH: usize = 1;
const BUFFER: usize = 2;
const FLAGS: usize = 3;
const DETAILS: usize = 4;

/// Doubles each `!`, so that `$FAO` finds no directive.
struct Escaping<'a, 'b>(&'a mut Buffer<'b>);

impl Sink for Escaping<'_, '_> {
    fn put(&mut self, piece: &[u8]) {
        for part in piece.split_inclusive(|&byte| byte == b'!') {
            self.0.put(part);
            self.0.put(if part.ends_with(b"!") { b"!" } else { b"" });
        }
    }
}

/// Gives `deliver` the line with its directives left in, and the status. It also stores the details.
fn look_up(
    call: Slots,
    code: Code,
    flags: u32,
    deliver: &dyn Fn(&[u8], u32) -> Outcome,
) -> Outcome {
    with_client(|client| {
        let (pinned, mut room) = (client.pin(), [0; LONGEST]);
        let line = pinned.line(code, &args![] as &dyn Arguments).fields(fields_of(flags)).raw();
        let (message, mut text) = (pinned.get(code), Buffer::new(&mut room));
        let mut details = message.as_ref().map_or(Details::default(), |m| m.entry().details());
        if message.as_ref().is_some_and(|message| !Expected::of(client, code, message).fits) {
            // The program may hand this to $FAO with the arguments of an earlier text.
            line.put(&mut Escaping(&mut text));
            details.fao_count = 0;
        } else {
            line.put(&mut text);
        }
        call.guessed().store(DETAILS, [0, details.fao_count, details.user_value, 0]);
        let found = match message {
            None => status::MSGNOTFND,
            Some(_) if text.is_cut() => status::BUFFEROVF,
            Some(_) => status::NORMAL,
        };
        deliver(text.as_bytes(), found)
    })
}

/// `SYS$GETMSG msgid, msglen, bufadr, [flags], [outadr]`
pub fn sys_getmsg(call: Slots) -> Outcome {
    // No flag is as large as the length of a buffer that is any use.
    let has_flags = call.longword(FLAGS).is_none_or(|flags| !(32..=0xFFFF).contains(&flags));
    let call = call.ended_by_length(if has_flags { DETAILS } else { FLAGS }..DETAILS + 1);
    call.value(BUFFER).ok_or(status::INSFARG)?;
    let code = Code(call.longword(CODE).ok_or(status::INSFARG)?);
    let buffer = call.string(BUFFER, 0).ok_or(status::ACCVIO)?;
    look_up(call, code, call.longword(FLAGS).unwrap_or(15), &|line, found| {
        let length = buffer.write(|buffer| fill(buffer, line));
        call.store(LENGTH, length as u16);
        Ok(if length < line.len() && found == status::NORMAL { status::BUFFEROVF } else { found })
    })
}

/// `LIB$SYS_GETMSG message-id, [message-length], destination-string, [flags], [unsigned-resultant-array]`
pub fn lib_sys_getmsg(call: Slots) -> Outcome {
    let call = call.ended_by_length(FLAGS..DETAILS + 1);
    call.value(BUFFER).ok_or(status::INSFARG)?;
    let code = Code(call.load(CODE).ok_or(status::ACCVIO)?);
    look_up(call, code, call.guessed().load(FLAGS).unwrap_or(15), &|line, found| {
        let length = strings::assign(call, BUFFER, 0, line)?;
        call.store(LENGTH, length as u16);
        Ok(if length < line.len() && found != status::MSGNOTFND {
            status::LIB_STRTRU
        } else {
            found
        })
    })
}
