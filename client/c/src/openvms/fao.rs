//! `SYS$FAO` and `SYS$FAOL`, and the `LIB$` routines that do the same for strings of any class.

use std::borrow::Cow;

use msgd_client::format::template::{Kind, Signature, Sink, Template, TemplateBuilder, fao};
use msgd_client::memory::NoMemory;
use msgd_client::{Buffer, local_time};

use super::arguments::Untyped;
use super::slots::{Slots, WORD_MAX, Width};
use super::status::{self, Outcome};
use super::strings;
use crate::boundary::fill;
use crate::gather::drafted;

// The positions of the arguments, which the routines share.
const CONTROL: usize = 0;
const LENGTH: usize = 1;
const BUFFER: usize = 2;
const ARGUMENTS: usize = 3;

/// How a routine takes its strings.
#[derive(Clone, Copy, PartialEq)]
enum Strings {
    /// As `SYS$` routines do, which leave what the text does not fill.
    Fixed,
    /// As `LIB$` routines do.
    ByClass,
}

/// A parsed control string.
struct Control<'a> {
    bytes: &'a [u8],
    /// The parser takes UTF-8, but old programs' strings are in DEC MCS. This has `?` for each byte
    /// that is not part of a character.
    text: Cow<'a, str>,
    builder: TemplateBuilder,
}

impl<'a> Control<'a> {
    #[inline(never)]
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
    #[inline(never)]
    fn expand(&self, call: Slots, taken: Strings, arguments: Untyped<'_>) -> Outcome {
        let fixed = match taken {
            Strings::Fixed => Some(call.string(BUFFER, 1).ok_or(status::ACCVIO)?),
            Strings::ByClass => None,
        };
        // Programs append to a string by passing it as both an argument and the buffer.
        let write = |buffer: &mut Buffer<'_>| {
            self.template().expand(&arguments, local_time, &mut Restoring { control: self, buffer })
        };
        let deliver = |draft: &Buffer<'_>, fitted: bool| {
            let (length, cut) = match fixed {
                Some(buffer) => (buffer.write(|it| fill(it, draft.as_bytes())), status::BUFFEROVF),
                None => (strings::assign(call, BUFFER, 1, draft.as_bytes())?, status::LIB_STRTRU),
            };
            call.store(LENGTH, length as u16);
            match fitted {
                false if arguments.ran_out() => Err(status::INSFARG),
                false => Err(status::ACCVIO),
                true if draft.is_cut() || length < draft.as_bytes().len() => Ok(cut),
                true => Ok(status::NORMAL),
            }
        };
        let size = fixed.map_or(WORD_MAX, |buffer| buffer.len);
        drafted(size, write, deliver).map_err(|_| status::LIB_INSVIRMEM)?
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
    with_arguments(call, Strings::Fixed)
}

/// `LIB$SYS_FAO`, with the same arguments.
pub fn lib_sys_fao(call: Slots) -> Outcome {
    with_arguments(call, Strings::ByClass)
}

/// `SYS$FAOL ctrstr, [outlen], outbuf, [prmlst]`
pub fn sys_faol(call: Slots) -> Outcome {
    with_list(call, Strings::Fixed)
}

/// `LIB$SYS_FAOL`, with the same arguments.
pub fn lib_sys_faol(call: Slots) -> Outcome {
    with_list(call, Strings::ByClass)
}

fn control<'a>(call: Slots, taken: Strings) -> Result<Control<'a>, u32> {
    let text = match taken {
        Strings::Fixed => call.string(CONTROL, 0).map(|string| string.bytes()),
        Strings::ByClass => strings::text(call, CONTROL, 0),
    };
    Control::parse(text.ok_or(status::ACCVIO)?)
}

#[inline(never)]
fn with_arguments(call: Slots, taken: Strings) -> Outcome {
    call.value(BUFFER).ok_or(status::INSFARG)?;
    if !call.is_plain_fortran() {
        return control(call, taken)?.expand(call, taken, Untyped::new(call.skip(ARGUMENTS)));
    }
    // The control string's length follows the arguments, whose number only the control string
    // tells. So plain FORTRAN ends it with `CHAR(0)`, and the length serves as a check.
    let text = call.terminated(CONTROL).ok_or(status::ACCVIO)?;
    let control = Control::parse(text.bytes())?;
    let signature = control.template().signature();
    let call = call.take(ARGUMENTS + signature.kinds().len());
    if signature.is_variable() || call.hidden_length(0) != Some(text.len + 1) {
        return Err(status::BADPARAM);
    }
    let arguments = Untyped::with_lengths(call.skip(ARGUMENTS), 2, signature);
    control.expand(call, taken, arguments.ok_or(status::BADPARAM)?)
}

#[inline(never)]
fn with_list(call: Slots, taken: Strings) -> Outcome {
    let call = call.ended_by_length(ARGUMENTS..ARGUMENTS + 1);
    let control = control(call, taken)?;
    let width = call.width.or_else(|| cobol_width(call, control.template().signature()));
    let list = call.vector(ARGUMENTS, width.unwrap_or(Width::Wide));
    control.expand(call, taken, Untyped::new(list.unwrap_or(call.take(0))))
}

/// A slot shows its width by its size. A group is wide if it can be read so: it has room for that,
/// and nothing but a sign is above each 32-bit number.
fn cobol_width(call: Slots, signature: Signature<'_>) -> Option<Width> {
    let item = call.item(ARGUMENTS)?;
    if !item.is_group {
        return Width::of_bits(8 * item.size);
    }
    let slots = call.data(ARGUMENTS, item.size)?.bytes().as_chunks().0;
    let fits =
        |(kind, &slot)| kind != Kind::Int || matches!(i64::from_ne_bytes(slot) >> 32, 0 | -1);
    let is_wide = slots.len() >= signature.kinds().len() && signature.kinds().zip(slots).all(fits);
    Some(if is_wide { Width::Wide } else { Width::Narrow })
}
