//! The conversions of PHP's `sprintf`.

use super::uses::{ANY, Uses};

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// `None` for a text that PHP would refuse.
pub(super) fn conversions(mut rest: &str) -> Option<Uses> {
    let (mut uses, mut count) = (Uses::default(), 0_usize);
    while let Some((_, after)) = rest.split_once('%') {
        if let Some(after) = after.strip_prefix('%') {
            rest = after;
            continue;
        }
        let (number, more) = digits(after);
        let position;
        (position, rest) = match more.strip_prefix('$') {
            Some(more) => (number.parse().ok().filter(|&it| it > 0)?, more),
            None => {
                count += 1;
                (count, after)
            }
        };
        loop {
            rest = rest.trim_start_matches(['-', '+', ' ', '0']);
            // Any one byte may be the padding.
            let Some(padded) = rest.strip_prefix('\'') else { break };
            rest = padded.get(1..)?;
        }
        rest = digits(rest).1;
        rest = rest.strip_prefix('.').map_or(rest, |precision| digits(precision).1);
        rest = rest.strip_prefix('l').unwrap_or(rest);
        let kind = match rest.bytes().next()? {
            b's' => ANY,
            b'b' | b'd' | b'u' | b'o' | b'x' | b'X' => "integer",
            b'e' | b'E' | b'f' | b'F' | b'g' | b'G' | b'h' | b'H' => "float",
            b'c' => "character",
            _ => return None,
        };
        uses.add(format!("#{position}"), kind);
        rest = &rest[1..];
    }
    Some(uses)
}
