//! Integers as `$FAO` writes them.

use super::output::Output;
use super::{Op, Radix, Sink};

/// The bits beyond the directive's size.
#[inline]
fn unused_bits(op: Op) -> u32 {
    64_u32.wrapping_sub(8 * u32::from(op.size())) & 63
}

/// The number that the directive sees in `bits`: the low bytes, sign-extended if it is signed.
#[inline]
pub(super) fn value(op: Op, bits: u64) -> u64 {
    let shift = unused_bits(op);
    match op.radix() {
        Some(Radix::Signed) => ((bits << shift) as i64 >> shift) as u64,
        _ => bits << shift >> shift,
    }
}

#[inline]
pub(super) fn decimal(op: Op, bits: u64, buffer: &mut itoa::Buffer) -> &[u8] {
    match op.radix() {
        Some(Radix::Signed) => buffer.format(value(op, bits) as i64).as_bytes(),
        _ => buffer.format(value(op, bits)).as_bytes(),
    }
}

pub(super) fn put(op: Op, bits: u64, width: Option<usize>, out: &mut Output<'_>) {
    match op.radix() {
        Some(Radix::Hex) => put_digits(op, bits, 4, width, out),
        Some(Radix::Octal) => put_digits(op, bits, 3, width, out),
        radix => {
            let mut buffer = itoa::Buffer::new();
            let digits = decimal(op, bits, &mut buffer);
            let width = width.unwrap_or(digits.len());
            match width.checked_sub(digits.len()) {
                Some(padding) => {
                    out.repeat(if radix == Some(Radix::Zeros) { b"0" } else { b" " }, padding);
                    out.put(digits);
                }
                None => out.repeat(b"*", width),
            }
        }
    }
}

/// A wider field is padded with blanks, and a narrower one loses the leftmost digits.
fn put_digits(op: Op, bits: u64, digit_bits: u32, width: Option<usize>, out: &mut Output<'_>) {
    let all = (64 - unused_bits(op)).div_ceil(digit_bits) as usize;
    let width = width.unwrap_or(all);
    out.repeat(b" ", width.saturating_sub(all));
    for place in (0..all.min(width) as u32).rev() {
        let digit = (value(op, bits) >> (place * digit_bits)) as u8 & ((1 << digit_bits) - 1);
        out.put(&[if digit < 10 { b'0' + digit } else { b'A' + digit - 10 }]);
    }
}
