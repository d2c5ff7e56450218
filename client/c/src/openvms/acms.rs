//! The fields of `ACMS$PROCESSING_STATUS`.

use msgd_client::{Arguments, Buffer, Client, Code, args};

use super::mappings::Access;
use super::process::with_client;
use super::slots::{Caller, Slots};
use super::status::{self, Outcome};

/// `msgd_acms_status code, [severity-level], [status-type], [message], size`
pub fn processing_status(call: Slots) -> Outcome {
    const MESSAGE: usize = 3;
    let code = Code(call.longword(0).ok_or(status::INSFARG)?);
    call.store(1, code.letter() as u8);
    call.store(2, if code.is_success() { b'G' } else { b'B' });
    if !call.has(MESSAGE, Access::Write) {
        return Ok(status::NORMAL);
    }
    let field = match call.caller {
        // In place of the size come the hidden lengths of those strings that are not omitted.
        Caller::Fortran => {
            let earlier = (1..MESSAGE).filter(|&at| call.has(at, Access::Write)).count();
            call.take(MESSAGE + 1).string(MESSAGE, earlier)
        }
        _ => (call.longword(MESSAGE + 1))
            .and_then(|size| call.data(MESSAGE, (size as i32).try_into().ok()?)),
    };
    let field = field.ok_or(status::BADPARAM)?;
    with_client(|client| Ok(field.write(|field| fill_message(client, code, field))))
}

fn fill_message(client: &Client, code: Code, field: &mut [u8]) -> u32 {
    let pinned = client.pin();
    let message = pinned.get(code);
    let takes_none = message.as_ref().is_none_or(|m| m.entry().signature().kinds().len() == 0);
    let line = pinned.line(code, &args![] as &dyn Arguments);
    field.fill(b' ');
    let mut buffer = Buffer::new(field);
    if takes_none { line } else { line.raw() }.put(&mut buffer);
    let is_cut = buffer.is_cut();
    // The field is one line of a form.
    field.iter_mut().filter(|byte| **byte == b'\n').for_each(|byte| *byte = b' ');
    match message {
        None => status::MSGNOTFND,
        Some(_) if is_cut => status::BUFFEROVF,
        Some(_) => status::NORMAL,
    }
}
