//! The usual line: plain strings and decimal numbers, sound arguments, and an ordinary length.
//!
//! A copy of a length that varies costs a mispredicted branch, and a line has several. So each piece
//! is copied as a whole block, and the next piece overwrites the excess. That is why the line is
//! put together here and not in the caller's buffer.

use super::{Action, Arguments, Kind, Op, number};

const BLOCK: usize = 32;
const ROOM: usize = 256;

/// Room to put a line together in.
#[doc(hidden)]
#[derive(Debug)]
pub struct Scratch([u8; ROOM]);

impl Default for Scratch {
    #[inline(always)]
    fn default() -> Self {
        Self([0; ROOM])
    }
}

/// The first `len` of some `bytes`. The rest may be read, but are no part of it.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub bytes: &'a [u8],
    pub len: usize,
}

impl Scratch {
    /// Writes the `prefix` and the `text`, whose `ops` are all simple.
    #[inline(always)]
    pub(crate) fn fill<A: Arguments + ?Sized>(
        &mut self,
        prefix: Piece<'_>,
        text: Piece<'_>,
        ops: &[Op],
        arguments: &A,
    ) -> Option<&[u8]> {
        if arguments.counts_slots() {
            return None;
        }
        let (mut room, mut rest, mut next) = (put(prefix, &mut self.0)?, text.bytes, 0);
        for op in ops {
            let len = op.literal.get().into();
            room = put(Piece { bytes: rest, len }, room)?;
            rest = rest.get(len + usize::from(op.written)..)?;
            let kind = op.kind().unwrap_or(Kind::Unused);
            if op.is(Action::Text) {
                (room, next) = (put_exactly(arguments.text(next, kind)?, room)?, next + 1);
            } else if op.is(Action::Number) {
                (room, next) = (put_decimal(op, arguments.integer(next, kind)?, room)?, next + 1);
            } else if op.is(Action::Seek) {
                next = op.amount();
            }
        }
        let len = rest.len().checked_sub(text.bytes.len().checked_sub(text.len)?)?;
        let left = put(Piece { bytes: rest, len }, room)?.len();
        self.0.get(..ROOM - left)
    }
}

/// Each of these returns the room that is left.
#[inline(always)]
fn put<'r>(piece: Piece<'_>, room: &'r mut [u8]) -> Option<&'r mut [u8]> {
    match (piece.bytes.first_chunk::<BLOCK>(), room.first_chunk_mut()) {
        (Some(block), Some(place)) if piece.len <= BLOCK => {
            *place = *block;
            room.get_mut(piece.len..)
        }
        _ => put_rarely(piece.bytes.get(..piece.len)?, room),
    }
}

#[inline(always)]
fn put_exactly<'r>(bytes: &[u8], room: &'r mut [u8]) -> Option<&'r mut [u8]> {
    #[inline(always)]
    fn ends<const N: usize>(from: &[u8], to: &mut [u8]) -> Option<()> {
        *to.first_chunk_mut::<N>()? = *from.first_chunk()?;
        *to.last_chunk_mut::<N>()? = *from.last_chunk()?;
        Some(())
    }
    if !(4..=32).contains(&bytes.len()) {
        return put_rarely(bytes, room);
    }
    let (place, left) = room.split_at_mut_checked(bytes.len())?;
    if bytes.len() < 8 {
        ends::<4>(bytes, place)?
    } else if bytes.len() < 16 {
        ends::<8>(bytes, place)?
    } else {
        ends::<16>(bytes, place)?
    };
    Some(left)
}

#[cold]
#[inline(never)]
fn put_rarely<'r>(bytes: &[u8], room: &'r mut [u8]) -> Option<&'r mut [u8]> {
    let (place, left) = room.split_at_mut_checked(bytes.len())?;
    place.copy_from_slice(bytes);
    Some(left)
}

#[inline(always)]
fn put_decimal<'r>(op: &Op, value: u64, room: &'r mut [u8]) -> Option<&'r mut [u8]> {
    // Such a number reads the same at 32 and 64 bits, with a sign or none.
    if value >= 100_000_000 || op.size() < 4 {
        return put_any_decimal(op, value, room);
    }
    // Splits the number in two, three times over, with all the parts in one word.
    let halves = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x0000_007F_0000_007F;
    let pairs = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000F_000F_000F_000F;
    let digits = tens | (pairs - 10 * tens) << 8;
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    let written = (digits | u64::from_le_bytes(*b"00000000")) >> (8 * zeros);
    *room.first_chunk_mut()? = written.to_le_bytes();
    room.get_mut(8 - zeros..)
}

#[cold]
#[inline(never)]
fn put_any_decimal<'r>(op: &Op, value: u64, room: &'r mut [u8]) -> Option<&'r mut [u8]> {
    put_rarely(number::decimal(*op, value, &mut itoa::Buffer::new()), room)
}
