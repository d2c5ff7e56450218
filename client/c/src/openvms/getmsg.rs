//! `SYS$GETMSG` and `LIB$SYS_GETMSG`.

use msgd_client::format::catalog::Details;
use msgd_client::{Code, args};

use super::expected::Expected;
use super::slots::{Descriptor, Slots};
use super::{Outcome, client, fields_of, status};
use crate::boundary::{fill, fill_padded};

/// The longest line that `$GETMSG` returns.
const LONGEST: usize = 256;

// The positions of the arguments, which the two routines share.
const CODE: usize = 0;
const LENGTH: usize = 1;
const BUFFER: usize = 2;
const FLAGS: usize = 3;
const DETAILS: usize = 4;
const HIDDEN_LENGTH: usize = 5;

/// The line with its directives left in, and the status. It also stores the details.
fn look_up(call: Slots, code: Code, flags: u32) -> (Vec<u8>, u32) {
    let pinned = client().pin();
    let mut line = Vec::new();
    pinned.line(code, args![]).fields(fields_of(flags)).raw().put(&mut line);
    let message = pinned.get(code);
    let mut details = message.as_ref().map_or(Details::default(), |m| m.entry().details());
    if message.as_ref().is_some_and(|message| !Expected::of(code, message).fits) {
        // The program may hand this to $FAO with the arguments of an earlier text.
        line = line.split(|&byte| byte == b'!').collect::<Vec<_>>().join(&b"!!"[..]);
        details.fao_count = 0;
    }
    call.store(DETAILS, [0, details.fao_count, details.user_value, 0]);

    let mut kept = vec![0; LONGEST];
    let length = fill(&mut kept, &line);
    kept.truncate(length);
    match message {
        None => (kept, status::MSGNOTFND),
        Some(_) if length < line.len() => (kept, status::BUFFEROVF),
        Some(_) => (kept, status::NORMAL),
    }
}

/// `SYS$GETMSG msgid, msglen, bufadr, [flags], [outadr]`
pub fn sys_getmsg(call: Slots) -> Outcome {
    call.value(BUFFER).ok_or(status::INSFARG)?;
    let code = Code(call.longword(CODE).ok_or(status::INSFARG)?);
    let buffer = call.string(BUFFER, HIDDEN_LENGTH).ok_or(status::ACCVIO)?;
    let (line, found) = look_up(call, code, call.longword(FLAGS).unwrap_or(15));
    let length = buffer.write(|buffer| fill(buffer, &line));
    call.store(LENGTH, length as u16);
    Ok(if length < line.len() && found == status::NORMAL { status::BUFFEROVF } else { found })
}

/// `LIB$SYS_GETMSG message-id, [message-length], destination-string, [flags], [unsigned-resultant-array]`
pub fn lib_sys_getmsg(call: Slots) -> Outcome {
    call.value(BUFFER).ok_or(status::INSFARG)?;
    let code = Code(call.load(CODE).ok_or(status::ACCVIO)?);
    let (line, found) = look_up(call, code, call.load(FLAGS).unwrap_or(15));
    let length = match call.descriptor(BUFFER) {
        Some(Descriptor { class: Descriptor::DYNAMIC, .. }) => {
            let string = call.resize(BUFFER, line.len() as u16).ok_or(status::LIB_INSVIRMEM)?;
            string.write(|string| fill(string, &line))
        }
        Some(Descriptor { class: Descriptor::VARYING, .. }) => {
            let string = call.varying(BUFFER).ok_or(status::LIB_INVSTRDES)?;
            string
                .write(|string| {
                    let (current, body) = string.split_first_chunk_mut()?;
                    let length = fill(body, &line);
                    *current = (length as u16).to_ne_bytes();
                    Some(length)
                })
                .ok_or(status::LIB_INVSTRDES)?
        }
        _ => {
            let string = call.string(BUFFER, HIDDEN_LENGTH).ok_or(status::LIB_INVSTRDES)?;
            string.write(|string| fill_padded(string, &line))
        }
    };
    call.store(LENGTH, length as u16);
    Ok(if length < line.len() && found != status::MSGNOTFND { status::LIB_STRTRU } else { found })
}

/// `LIB$SFREE1_DD descriptor`, which frees what `LIB$SYS_GETMSG` gave a dynamic string.
pub fn lib_sfree1_dd(call: Slots) -> Outcome {
    call.resize(0, 0).map(|_| status::NORMAL).ok_or(status::LIB_INVSTRDES)
}
