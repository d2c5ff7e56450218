//! Writes a typed argument as printf would, except that widths count characters.

use super::conversion::{Amount, Flags, MAX_AMOUNT, Meaning, conversions};
use super::float;
use crate::template::number;
use crate::template::output::{Output, take_chars};
use crate::template::{Arg, Kind, Sink};

/// The arguments that were given for `*` as the width and as the precision.
pub(in crate::template) type Stars = [Option<i32>; 2];

/// Runs the conversion `written`. `None` if the argument is of the wrong type.
pub(in crate::template) fn put(
    written: &[u8],
    [star_width, star_precision]: Stars,
    argument: Arg<'_>,
    out: &mut Output<'_>,
) -> Option<()> {
    let (_, conversion) = conversions(written).next()?;
    let Meaning::Reads(kind) = conversion.meaning() else { return None };
    let (mut flags, letter) = (conversion.flags, conversion.letter);
    let amount = |amount, star: Option<usize>| match amount? {
        Amount::Fixed(amount) => Some(amount),
        Amount::Star(_) => Some(star?.min(MAX_AMOUNT)),
    };
    flags.left |= star_width.is_some_and(|width| width < 0);
    let width = amount(conversion.width, star_width.map(|width| width.unsigned_abs() as usize));
    let precision = amount(conversion.precision, star_precision.and_then(|p| p.try_into().ok()));
    let field = Field { flags, width: width.unwrap_or(0), precision };
    match (kind, argument) {
        (Kind::String | Kind::WideString, Arg::Text(text)) => field.text(text, out),
        (Kind::Char, Arg::Text(text)) if take_chars(text, 2).1 == 1 => field.text(text, out),
        (Kind::String | Kind::WideString | Kind::Char, Arg::Char(c)) => field.character(c, out),
        (Kind::Char, _) => field.character(char::from_u32(argument.bits()? as u32)?, out),
        (Kind::Int | Kind::Long, Arg::Char(c)) => field.integer(letter, c.into(), out),
        (Kind::Int | Kind::Long, _) => {
            field.integer(letter, narrowed(argument.bits()?, conversion.size, letter), out);
        }
        (Kind::Pointer, _) => match argument.bits()? {
            0 => Field { precision: None, ..field }.text(b"(nil)", out),
            bits => Field { flags: Flags { alternate: true, ..flags }, ..field }
                .integer(b'x', bits, out),
        },
        (Kind::Double | Kind::LongDouble, Arg::Float(value)) => field.float(letter, value, out),
        (Kind::Double | Kind::LongDouble, Arg::Signed(n)) => field.float(letter, n as f64, out),
        (Kind::Double | Kind::LongDouble, Arg::Unsigned(n)) => field.float(letter, n as f64, out),
        _ => return None,
    }
    Some(())
}

/// `h` and `hh` cut a value, and `%x` shows -1 in 32 bits. But a value that is too large for an
/// `int` is shown whole, since its type is known.
fn narrowed(bits: u64, size: u8, letter: u8) -> u64 {
    let shift = 64 - 8 * u32::from(size);
    match letter {
        _ if size == 4 && i32::try_from(bits as i64).is_err() => bits,
        b'd' | b'i' => ((bits << shift) as i64 >> shift) as u64,
        _ => bits << shift >> shift,
    }
}

#[derive(Clone, Copy)]
struct Field {
    flags: Flags,
    width: usize,
    precision: Option<usize>,
}

impl Field {
    fn padded(self, len: usize, out: &mut Output<'_>, write: impl FnOnce(&mut Output<'_>)) {
        let padding = self.width.saturating_sub(len);
        out.pad(b' ', if self.flags.left { 0 } else { padding });
        write(out);
        out.pad(b' ', if self.flags.left { padding } else { 0 });
    }

    fn text(self, text: &[u8], out: &mut Output<'_>) {
        let (text, len) = take_chars(text, self.precision.unwrap_or(usize::MAX));
        self.padded(len, out, |out| out.put(text));
    }

    fn character(self, character: char, out: &mut Output<'_>) {
        self.padded(1, out, |out| out.put(character.encode_utf8(&mut [0; 4]).as_bytes()));
    }

    fn sign(self, is_negative: bool) -> &'static [u8] {
        match self.flags {
            _ if is_negative => b"-",
            Flags { plus: true, .. } => b"+",
            Flags { blank: true, .. } => b" ",
            _ => b"",
        }
    }

    /// Writes the marks and at least `least` digits, of which `digits` writes `count`. More zeros fill
    /// the width if the flags ask and `may_fill`.
    fn number(
        self,
        marks: [&[u8]; 2],
        (count, least): (usize, usize),
        may_fill: bool,
        out: &mut Output<'_>,
        digits: impl FnOnce(&mut Output<'_>),
    ) {
        let marked = marks[0].len() + marks[1].len();
        let fills = may_fill && self.flags.zeros && !self.flags.left;
        let len = count.max(least).max(if fills { self.width.saturating_sub(marked) } else { 0 });
        self.padded(marked + len, out, |out| {
            marks.into_iter().filter(|mark| !mark.is_empty()).for_each(|mark| out.put(mark));
            out.pad(b'0', len - count);
            digits(out);
        });
    }

    fn integer(self, letter: u8, bits: u64, out: &mut Output<'_>) {
        let (sign, value) = match letter {
            b'd' | b'i' => (self.sign((bits as i64) < 0), (bits as i64).unsigned_abs()),
            _ => (&b""[..], bits),
        };
        let digit_bits = match letter {
            b'x' | b'X' => Some(4),
            b'o' => Some(3),
            b'b' | b'B' => Some(1),
            _ => None,
        };
        // Zero has no digits of its own: the precision supplies them.
        let count = match digit_bits {
            Some(digit_bits) => (u64::BITS - value.leading_zeros()).div_ceil(digit_bits),
            None => value.checked_ilog10().map_or(0, |last| last + 1),
        } as usize;
        let mut least = self.precision.unwrap_or(1);
        if self.flags.alternate && letter == b'o' {
            least = least.max(count + 1);
        }
        let has_base = self.flags.alternate && value != 0 && b"xXbB".contains(&letter);
        let base: &[u8] = if has_base { &[b'0', letter] } else { b"" };
        let ten = if letter == b'X' { b'A' } else { b'a' };
        self.number([sign, base], (count, least), self.precision.is_none(), out, |out| {
            match digit_bits {
                Some(digit_bits) => number::put_binary(value, digit_bits, count, ten, out),
                None if value != 0 => number::put_decimal(value, out),
                None => {}
            }
        });
    }

    fn float(self, letter: u8, value: f64, out: &mut Output<'_>) {
        let digits = float::digits(letter, value.abs(), self.precision, self.flags.alternate);
        let base: &[u8] = match letter {
            b'a' if value.is_finite() => b"0x",
            b'A' if value.is_finite() => b"0X",
            _ => b"",
        };
        let (marks, digits) =
            ([self.sign(value.is_sign_negative()), base], digits.as_str().as_bytes());
        self.number(marks, (digits.len(), 0), value.is_finite(), out, |out| out.put(digits));
    }
}
