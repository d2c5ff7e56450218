//! The digits of `%f`, `%e`, `%g` and `%a`, made with no allocation.

use std::fmt::{self, Write};

/// Leaves room in [`Digits`] for the 309 digits before the point of the largest number.
const MAX_PRECISION: usize = 200;

pub(super) struct Digits {
    bytes: [u8; 512],
    len: usize,
}

impl Digits {
    pub fn of(arguments: fmt::Arguments<'_>) -> Self {
        let mut digits = Self { bytes: [0; 512], len: 0 };
        let _ = digits.write_fmt(arguments);
        digits
    }

    pub fn as_str(&self) -> &str {
        crate::layout::utf8(self.bytes.get(..self.len).unwrap_or_default())
    }
}

impl Write for Digits {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.bytes.get_mut(self.len..self.len + text.len()).ok_or(fmt::Error)?;
        room.copy_from_slice(text.as_bytes());
        self.len += text.len();
        Ok(())
    }
}

/// `value` is not negative. With `alternate` there is always a point, and `%g` keeps its zeros.
pub(super) fn digits(letter: u8, value: f64, precision: Option<usize>, alternate: bool) -> Digits {
    let precision = precision.map(|precision| precision.min(MAX_PRECISION));
    let mut digits = match letter.to_ascii_lowercase() {
        _ if value.is_nan() => Digits::of(format_args!("nan")),
        _ if value.is_infinite() => Digits::of(format_args!("inf")),
        b'a' => hexadecimal(value, precision, alternate),
        style => decimal(style, value, precision.unwrap_or(6), alternate),
    };
    if letter.is_ascii_uppercase() {
        digits.bytes.make_ascii_uppercase();
    }
    digits
}

fn decimal(style: u8, value: f64, precision: usize, alternate: bool) -> Digits {
    let places = if style == b'g' { precision.saturating_sub(1) } else { precision };
    let scientific = Digits::of(format_args!("{value:.places$e}"));
    let (mantissa, exponent) = scientific.as_str().split_once('e').unwrap_or_default();
    let exponent: isize = exponent.parse().unwrap_or(0);
    let fixed_places = match style {
        b'f' => Some(places),
        b'g' if exponent >= -4 => places.checked_add_signed(-exponent),
        _ => None,
    };
    let mut digits = match fixed_places {
        Some(places) => Digits::of(format_args!("{value:.places$}")),
        None => Digits::of(format_args!("{mantissa}")),
    };
    end_fraction(&mut digits, style == b'g' && !alternate, alternate);
    if fixed_places.is_none() {
        let _ = write!(digits, "e{exponent:+03}");
    }
    digits
}

fn hexadecimal(value: f64, precision: Option<usize>, alternate: bool) -> Digits {
    const PLACES: usize = 13;
    let biased = (value.to_bits() >> 52) as i32;
    let exponent = if value == 0.0 { 0 } else { biased.max(1) - 1023 };
    let whole = value.to_bits() & ((1 << 52) - 1) | u64::from(biased != 0) << 52;
    let places = precision.unwrap_or(PLACES).min(PLACES);
    // Halves round to even.
    let unit = 1_u64 << (4 * (PLACES - places));
    let kept = whole / unit + u64::from(2 * (whole % unit) + whole / unit % 2 > unit);
    let mut digits = Digits::of(format_args!("{:x}", kept >> (4 * places)));
    if places > 0 {
        let (fraction, more) =
            (kept & ((1 << (4 * places)) - 1), precision.unwrap_or(places) - places);
        let _ = write!(digits, ".{fraction:0places$x}{:0<more$}", "");
    }
    end_fraction(&mut digits, precision.is_none(), alternate);
    let _ = write!(digits, "p{exponent:+}");
    digits
}

fn end_fraction(digits: &mut Digits, drops_zeros: bool, keeps_point: bool) {
    if drops_zeros && digits.as_str().contains('.') {
        digits.len = digits.as_str().trim_end_matches('0').trim_end_matches('.').len();
    }
    if keeps_point && !digits.as_str().contains('.') {
        let _ = digits.write_char('.');
    }
}
