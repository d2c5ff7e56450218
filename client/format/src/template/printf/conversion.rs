//! Finds conversions where glibc's printf does.

use std::ops::Range;

use crate::template::{Kind, TemplateBuilder};

/// The largest width or precision.
pub(super) const MAX_AMOUNT: usize = u16::MAX as usize;

/// A width or a precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Amount {
    Fixed(usize),
    /// `*`, or `*n$` with its position counted from 0.
    Star(Option<usize>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Flags {
    pub left: bool,
    pub plus: bool,
    pub blank: bool,
    pub alternate: bool,
    pub zeros: bool,
}

/// What follows a `%`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Conversion {
    /// Of `n$`, counted from 0.
    pub position: Option<usize>,
    pub flags: Flags,
    pub width: Option<Amount>,
    pub precision: Option<Amount>,
    /// The bytes of an integer with this length modifier.
    pub size: u8,
    /// Whether the modifier makes a `long double`.
    is_longest: bool,
    /// Whether it passes one of msgd's limits.
    pub is_excessive: bool,
    /// 0 at the end of the text.
    pub letter: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Reads(Kind),
    Percent,
    /// It reads no value: `%m`, or a `%` before punctuation or a word.
    Inert,
    /// Some other printf may read anything for it.
    Unknown,
}

/// Each `%` of `text` that is not part of an earlier conversion, and the bytes that it takes up.
pub(super) fn conversions(text: &[u8]) -> impl Iterator<Item = (Range<usize>, Conversion)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text.get(end..)?.iter().position(|&byte| byte == b'%')?;
        let mut rest = text.get(start + 1..)?;
        let mut conversion = Conversion::read(&mut rest);
        end = text.len() - rest.len();
        conversion.is_excessive |= end - start > TemplateBuilder::MAX_DIRECTIVE;
        Some((start..end, conversion))
    })
}

impl Conversion {
    fn read(rest: &mut &[u8]) -> Self {
        let mut this = Self { position: position(rest), ..Self::default() };
        while let Some(flag) = eat(rest, b"-+ #0'I") {
            match flag {
                b'-' => this.flags.left = true,
                b'+' => this.flags.plus = true,
                b' ' => this.flags.blank = true,
                b'#' => this.flags.alternate = true,
                b'0' => this.flags.zeros = true,
                // The locale's grouping and digits.
                _ => {}
            }
        }
        this.width = amount(rest);
        this.precision = eat(rest, b".").map(|_| amount(rest).unwrap_or(Amount::Fixed(0)));
        (this.size, this.is_longest) = match eat(rest, b"hlLqjzZt") {
            Some(b'h') => (if eat(rest, b"h").is_some() { 1 } else { 2 }, false),
            Some(b'l') => (8, eat(rest, b"l").is_some()),
            Some(modifier) => (8, matches!(modifier, b'L' | b'q')),
            None => (4, false),
        };
        // C23's `w32` and `wf32`, which only newer C libraries take for a modifier.
        let has_bits = matches!(rest, [b'w', b'0'..=b'9', ..] | [b'w', b'f', b'0'..=b'9', ..]);
        while has_bits && eat(rest, b"wf0123456789").is_some() {}
        this.letter = rest.split_off_first().copied().unwrap_or(0);
        let is_far = |position: Option<usize>| position >= Some(TemplateBuilder::MAX_SLOTS);
        this.is_excessive = has_bits
            || is_far(this.position)
            || [this.width, this.precision].into_iter().flatten().any(|amount| match amount {
                Amount::Fixed(amount) => amount > MAX_AMOUNT,
                Amount::Star(position) => is_far(position),
            });
        this
    }

    pub fn is_plain(self) -> bool {
        self.flags == Flags::default() && self.width.is_none() && self.precision.is_none()
    }

    pub fn meaning(self) -> Meaning {
        let has_star = [self.width, self.precision]
            .iter()
            .any(|amount| matches!(amount, Some(Amount::Star(_))));
        Meaning::Reads(match self.letter {
            _ if self.is_excessive => return Meaning::Unknown,
            b'd' | b'i' | b'o' | b'u' | b'x' | b'X' | b'b' | b'B' if self.size == 8 => Kind::Long,
            b'd' | b'i' | b'o' | b'u' | b'x' | b'X' | b'b' | b'B' => Kind::Int,
            b'e' | b'E' | b'f' | b'F' | b'g' | b'G' | b'a' | b'A' if self.is_longest => {
                Kind::LongDouble
            }
            b'e' | b'E' | b'f' | b'F' | b'g' | b'G' | b'a' | b'A' => Kind::Double,
            b'c' | b'C' => Kind::Char,
            b's' if self.size < 8 => Kind::String,
            b's' | b'S' => Kind::WideString,
            b'p' => Kind::Pointer,
            b'n' => Kind::Store,
            // printf reads the arguments for these before it looks at the letter.
            _ if has_star || self.position.is_some() => return Meaning::Unknown,
            b'%' => return Meaning::Percent,
            b'm' => return Meaning::Inert,
            letter if letter.is_ascii_alphabetic() && !self.flags.blank => return Meaning::Unknown,
            _ => return Meaning::Inert,
        })
    }
}

fn eat(rest: &mut &[u8], any_of: &[u8]) -> Option<u8> {
    rest.first().filter(|byte| any_of.contains(byte))?;
    rest.split_off_first().copied()
}

fn number(rest: &mut &[u8]) -> Option<usize> {
    std::iter::from_fn(|| eat(rest, b"0123456789"))
        .map(|digit| usize::from(digit - b'0'))
        .reduce(|sum, digit| sum.saturating_mul(10).saturating_add(digit))
}

fn position(rest: &mut &[u8]) -> Option<usize> {
    let mut ahead = *rest;
    let position = number(&mut ahead)?.checked_sub(1)?;
    eat(&mut ahead, b"$")?;
    *rest = ahead;
    Some(position)
}

fn amount(rest: &mut &[u8]) -> Option<Amount> {
    match eat(rest, b"*") {
        Some(_) => Some(Amount::Star(position(rest))),
        None => number(rest).map(Amount::Fixed),
    }
}
