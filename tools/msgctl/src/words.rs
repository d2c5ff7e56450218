//! A message's arguments on the command line. A word has no type, so its directive gives it one.

use std::ffi::OsString;

use msgd_format::template::{Arg, Arguments, Kind};

#[derive(Clone, Copy)]
pub struct Words<'a>(pub &'a [OsString]);

impl Arguments for Words<'_> {
    fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
        let word = self.0.get(position)?;
        let typed = word.to_str().filter(|_| !kind.is_text()).and_then(|word| match kind {
            Kind::Double | Kind::LongDouble => word.parse().ok().map(Arg::Float),
            Kind::Char => word.parse().ok().map(Arg::Char),
            Kind::Time if word == "now" => Some(Arg::Signed(0)),
            _ => integer(word),
        });
        Some(typed.unwrap_or(Arg::Text(word.as_encoded_bytes())))
    }
}

/// Decimal, or as C and DCL write other bases. A leading zero does not make a number octal.
fn integer(word: &str) -> Option<Arg<'static>> {
    let bases = [("0x", 16), ("%x", 16), ("0o", 8), ("%o", 8), ("%d", 10), ("", 10)];
    let word = word.trim().to_ascii_lowercase();
    let (sign, rest) = word.strip_prefix('-').map_or((1, &*word), |rest| (-1, rest));
    let (digits, base) =
        bases.iter().find_map(|&(prefix, base)| Some((rest.strip_prefix(prefix)?, base)))?;
    let value = sign * i128::from(u64::from_str_radix(digits, base).ok()?);
    value.try_into().map(Arg::Signed).or_else(|_| value.try_into().map(Arg::Unsigned)).ok()
}
