//! `SYS$FAO` and `SYS$FAOL`.

use std::borrow::Cow;

use msgd_client::format::template::{Sink, Template, TemplateBuilder, fao};
use msgd_client::memory::NoMemory;
use msgd_client::{Buffer, local_time};

use super::arguments::Untyped;
use super::slots::{Caller, Field, Slots};
use super::{Outcome, status};
use crate::boundary::fill;
use crate::gather::drafted;

// The positions of the arguments, which the two routines share.
const CONTROL: usize = 0;
const LENGTH: usize = 1;
const BUFFER: usize = 2;
const ARGUMENTS: usize = 3;

/// A parsed control string.
struct Control<'a> {
    bytes: &'a [u8],
    /// The parser takes UTF-8, but old programs' strings are in DEC MCS. This has `?` for each byte
    /// that is not part of a character.
    text: Cow<'a, str>,
    builder: TemplateBuilder,
}

impl<'a> Control<'a> {
    fn parse(bytes: &'a [u8]) -> Result<Self, u32> {
        let text = as_text(bytes).map_err(|_| status::LIB_INSVIRMEM)?;
        let mut builder = fao::builder_for(&text).map_err(|_| status::LIB_INSVIRMEM)?;
        let mut sound = true;
        fao::parse(&text, &mut builder, |_| sound = false);
        if sound { Ok(Self { bytes, text, builder }) } else { Err(status::BADPARAM) }
    }

    fn template(&self) -> Template<'_> {
        self.builder.template(&self.text)
    }

    /// Fills the call's buffer and length.
    fn expand(&self, call: Slots, buffer: Field, arguments: Untyped<'_>) -> Outcome {
        // Programs append to a string by passing it as both an argument and the buffer.
        let write = |buffer: &mut Buffer<'_>| {
            self.template().expand(&arguments, local_time, &mut Restoring { control: self, buffer })
        };
        let deliver = |draft: &Buffer<'_>, fitted| {
            call.store(LENGTH, buffer.write(|buffer| fill(buffer, draft.as_bytes())) as u16);
            (fitted, draft.is_cut())
        };
        let (fitted, is_cut) =
            drafted(buffer.len, write, deliver).map_err(|_| status::LIB_INSVIRMEM)?;
        match fitted {
            false if arguments.ran_out() => Err(status::INSFARG),
            false => Err(status::ACCVIO),
            true if is_cut => Ok(status::BUFFEROVF),
            true => Ok(status::NORMAL),
        }
    }
}

/// See [`Control::text`].
fn as_text(bytes: &[u8]) -> Result<Cow<'_, str>, NoMemory> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    let mut text = String::new();
    text.try_reserve_exact(bytes.len())?;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    Ok(text.into())
}

/// Writes the caller's own bytes in place of each piece of [`Control::text`].
struct Restoring<'a, 'b> {
    control: &'a Control<'a>,
    buffer: &'a mut Buffer<'b>,
}

impl Sink for Restoring<'_, '_> {
    fn put(&mut self, piece: &[u8]) {
        let offset = piece.as_ptr().addr().wrapping_sub(self.control.text.as_ptr().addr());
        let original = self.control.bytes.get(offset..).and_then(|rest| rest.get(..piece.len()));
        self.buffer.put(original.unwrap_or(piece));
    }
}

/// `SYS$FAO ctrstr, [outlen], outbuf, [p1]...`
pub fn sys_fao(call: Slots) -> Outcome {
    if call.caller == Caller::Fortran {
        return fortran_fao(call);
    }
    call.value(BUFFER).ok_or(status::INSFARG)?;
    let (control, buffer) = strings(call)?;
    Control::parse(control.bytes())?.expand(call, buffer, Untyped::new(call.skip(ARGUMENTS)))
}

/// The control string's length follows the arguments, whose number only the control string tells.
/// So FORTRAN ends it with `CHAR(0)`, and the length serves as a check.
fn fortran_fao(call: Slots) -> Outcome {
    let text = call.terminated(CONTROL).ok_or(status::ACCVIO)?;
    let control = Control::parse(text.bytes())?;
    let signature = control.template().signature();
    let (arguments, count) = (call.skip(ARGUMENTS), signature.kinds().len());
    let lengths = arguments.skip(count);
    if signature.is_variable() || lengths.value(0) != Some(text.len + 1) {
        return Err(status::BADPARAM);
    }
    let buffer = call.string(BUFFER, ARGUMENTS + count + 1).ok_or(status::ACCVIO)?;
    let arguments = Untyped::with_lengths(arguments.take(count), lengths.skip(2), signature);
    control.expand(call, buffer, arguments.ok_or(status::BADPARAM)?)
}

/// `SYS$FAOL ctrstr, [outlen], outbuf, prmlst`
pub fn sys_faol(call: Slots) -> Outcome {
    let (control, buffer) = strings(call)?;
    let list = call.vector(ARGUMENTS).unwrap_or(call.take(0));
    Control::parse(control.bytes())?.expand(call, buffer, Untyped::new(list))
}

fn strings(call: Slots) -> Result<(Field, Field), u32> {
    let hidden = ARGUMENTS + 1;
    call.string(CONTROL, hidden).zip(call.string(BUFFER, hidden + 1)).ok_or(status::ACCVIO)
}
