//! Strings of any class, which the `LIB$` routines take.

use super::field::Descriptor;
use super::slots::Slots;
use super::status::{self, Outcome};
use crate::boundary::{fill, fill_padded};

/// The text of the string at `position`, which follows `earlier` others.
pub fn text<'a>(call: Slots, position: usize, earlier: usize) -> Option<&'a [u8]> {
    let Some(string) = call.varying(position) else {
        return Some(call.string(position, earlier)?.bytes());
    };
    let (current, body) = string.bytes().split_first_chunk()?;
    body.get(..u16::from_ne_bytes(*current).into())
}

/// Fills the string at `position`, and returns how much of `text` it holds.
#[inline(never)]
pub fn assign(call: Slots, position: usize, earlier: usize, text: &[u8]) -> Result<usize, u32> {
    Ok(match call.descriptor(position) {
        Some(Descriptor { class: Descriptor::DYNAMIC, .. }) => {
            let string = call.resize(position, text.len() as u16).ok_or(status::LIB_INSVIRMEM)?;
            string.write(|string| fill(string, text))
        }
        Some(Descriptor { class: Descriptor::VARYING, .. }) => {
            let string = call.varying(position).ok_or(status::LIB_INVSTRDES)?;
            string
                .write(|string| {
                    let (current, body) = string.split_first_chunk_mut()?;
                    let length = fill(body, text);
                    *current = (length as u16).to_ne_bytes();
                    Some(length)
                })
                .ok_or(status::LIB_INVSTRDES)?
        }
        _ => {
            let string = call.string(position, earlier).ok_or(status::LIB_INVSTRDES)?;
            string.write(|string| fill_padded(string, text))
        }
    })
}

/// `LIB$SFREE1_DD descriptor`, which frees what a routine gave a dynamic string.
pub fn lib_sfree1_dd(call: Slots) -> Outcome {
    call.resize(0, 0).map(|_| status::NORMAL).ok_or(status::LIB_INVSTRDES)
}
