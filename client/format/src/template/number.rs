//! The digits of integers, and how `$FAO` lays them out. A loop over a number's digits would
//! mispredict, so they are made eight at a time.

use super::{Op, Output, Piece, Radix};

const ONES: u64 = 0x0101_0101_0101_0101;
const ZEROS: u64 = b'0' as u64 * ONES;
const EIGHT_PLACES: u64 = 100_000_000;

#[inline(always)]
pub(super) fn put_decimal(value: u64, out: &mut Output<'_>) {
    if value >= EIGHT_PLACES {
        return put_long_decimal(value, out);
    }
    let word = decimal_word(value);
    let zeros = (word | 1 << 56).trailing_zeros() as usize / 8;
    let bytes = &((word | ZEROS) >> (8 * zeros)).to_le_bytes();
    out.put_block::<8>(Piece { bytes, len: 8 - zeros });
}

#[inline(never)]
fn put_long_decimal(value: u64, out: &mut Output<'_>) {
    put_decimal(value / EIGHT_PLACES, out);
    out.put_ascii((decimal_word(value % EIGHT_PLACES) | ZEROS).to_le_bytes());
}

/// The eight digits of `value`, one to a byte and the first lowest. It splits the number in two,
/// three times over, with all the parts in one word.
#[inline(always)]
fn decimal_word(value: u64) -> u64 {
    let halves = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x0000_007F_0000_007F;
    let pairs = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000F_000F_000F_000F;
    tens | (pairs - 10 * tens) << 8
}

/// Writes the last `count` digits in base 2, 8 or 16. `ten` is `A` or `a`.
#[inline(always)]
pub(super) fn put_binary(value: u64, digit_bits: u32, count: usize, ten: u8, out: &mut Output<'_>) {
    if digit_bits != 4 {
        let digit = |place: usize| (value >> (place as u32 * digit_bits)) as u8 % (1 << digit_bits);
        return (0..count).rev().for_each(|place| out.put_ascii([b'0' + digit(place)]));
    }
    let first_at_top = value.wrapping_shl(64_u32.wrapping_sub(4 * count as u32));
    let words = [first_at_top >> 32, first_at_top & 0xFFFF_FFFF].map(|half| {
        let quarters = (half | half << 16) & 0x0000_FFFF_0000_FFFF;
        let pairs = (quarters | quarters << 8) & 0x00FF_00FF_00FF_00FF;
        let word = (pairs | pairs << 4) & (15 * ONES);
        let letters = (word + 6 * ONES) >> 4 & ONES;
        (word + ZEROS + letters * u64::from(ten - b'9' - 1)).to_be_bytes()
    });
    out.put_block::<16>(Piece { bytes: words.as_flattened(), len: count });
}

/// The bits beyond the directive's size.
#[inline]
fn unused_bits(op: &Op) -> u32 {
    64_u32.wrapping_sub(8 * u32::from(op.size())) & 63
}

/// The number that the directive sees in `bits`: the low bytes, sign-extended if it is signed.
#[inline]
pub(super) fn value(op: &Op, bits: u64) -> u64 {
    let shift = unused_bits(op);
    match op.radix() {
        Some(Radix::Signed) => ((bits << shift) as i64 >> shift) as u64,
        _ => bits << shift >> shift,
    }
}

#[inline(always)]
pub(super) fn put(op: &Op, value: u64, out: &mut Output<'_>) {
    if op.radix() == Some(Radix::Hex) {
        put_all_places(op, value, 4, out);
    } else if op.radix() == Some(Radix::Octal) {
        put_octal(op, value, out);
    } else if op.width().is_none() && value as i64 >= 0 {
        put_decimal(value, out);
    } else {
        put_laid_out(op, value, out);
    }
}

#[inline(never)]
fn put_laid_out(op: &Op, value: u64, out: &mut Output<'_>) {
    let is_negative = op.radix() == Some(Radix::Signed) && (value as i64) < 0;
    let value = if is_negative { value.wrapping_neg() } else { value };
    if let Some(width) = op.width().map(usize::from) {
        let len = usize::from(is_negative) + value.checked_ilog10().unwrap_or(0) as usize + 1;
        let Some(padding) = width.checked_sub(len) else { return out.pad(b'*', width) };
        out.pad(if op.radix() == Some(Radix::Zeros) { b'0' } else { b' ' }, padding);
    }
    out.put_block::<1>(Piece { bytes: b"-", len: is_negative.into() });
    put_decimal(value, out);
}

#[cold]
fn put_octal(op: &Op, value: u64, out: &mut Output<'_>) {
    put_all_places(op, value, 3, out);
}

/// A wider field is padded with blanks, and a narrower one loses the leftmost digits.
#[inline(always)]
fn put_all_places(op: &Op, value: u64, digit_bits: u32, out: &mut Output<'_>) {
    let all = (64 - unused_bits(op)).div_ceil(digit_bits) as usize;
    let width = op.width().map_or(all, usize::from);
    if width > all {
        out.pad(b' ', width - all);
    }
    put_binary(value, digit_bits, all.min(width), b'A', out);
}
