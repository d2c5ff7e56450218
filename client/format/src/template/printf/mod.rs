//! printf conversions, which are the arguments of an X/Open message.

mod allowance;
mod conversion;
#[doc(hidden)]
pub mod dialect;
mod float;
mod guard;
pub(super) mod write;

#[doc(hidden)]
pub use allowance::{has_string, is_excused, may_replace};
#[doc(hidden)]
pub use guard::count;
pub use guard::{Demand, demand, fits};

use super::{Action, Kind, Op, Radix, TemplateBuilder, TooManyArguments};
use conversion::{Amount, Conversion, Meaning, conversions};

/// Parses `text` into `builder`. Many texts never go to printf, so a `%` that begins no known
/// conversion, or that reads as prose (`100% sure`), stands for itself.
///
/// ```
/// use msgd_format::template::{Arg, TemplateBuilder, Time, printf};
///
/// let text = "%2$s is %1$.1f%% full";
/// let mut builder = TemplateBuilder::default();
/// printf::parse(text, &mut builder)?;
/// let mut out = Vec::new();
/// builder.template(text).expand(&[Arg::from(97.5), Arg::from("/var")], |_| Time(0), &mut out);
/// assert_eq!(out, b"/var is 97.5% full");
/// # Ok::<(), msgd_format::template::TooManyArguments>(())
/// ```
pub fn parse(text: &str, builder: &mut TemplateBuilder) -> Result<(), TooManyArguments> {
    builder.clear();
    // Conversions with no position count among themselves, as glibc's do.
    let mut unnumbered = 0;
    let mut position = |given: Option<usize>| {
        unnumbered += usize::from(given.is_none());
        given.unwrap_or_else(|| unnumbered - 1)
    };
    for (span, conversion) in conversions(text.as_bytes()) {
        let at = span.start;
        match conversion.meaning() {
            Meaning::Percent if span.len() == 2 => {
                builder.push(text, at..at + 1, Op::new(Action::Nothing));
            }
            Meaning::Reads(kind) if !is_prose(text, at, span.end) => {
                for (which, amount) in (0..).zip([conversion.width, conversion.precision]) {
                    if let Some(Amount::Star(given)) = amount {
                        builder.seek(text, at, position(given))?;
                        let op = Op::new(Action::Star).taking(Kind::Int).with_detail(which);
                        builder.push(text, at..at, op);
                        builder.take(Kind::Int)?;
                    }
                }
                builder.seek(text, at, position(conversion.position))?;
                builder.push(text, span, operation(conversion, kind));
                builder.take(kind)?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether [`parse`] and printf agree on what each `%` of the text is.
#[doc(hidden)]
pub fn is_plain(text: &str) -> bool {
    conversions(text.as_bytes()).all(|(span, conversion)| match conversion.meaning() {
        Meaning::Reads(_) => !is_prose(text, span.start, span.end),
        meaning => meaning != Meaning::Unknown,
    })
}

/// printf takes the blank in `50% done` and `% of all` for a flag. People do not.
fn is_prose(text: &str, start: usize, end: usize) -> bool {
    let (before, after) = (text.get(..start).unwrap_or(""), text.get(end..).unwrap_or(""));
    match text.get(start..end).and_then(|written| written.strip_prefix("% ")) {
        Some(rest) if rest.trim_start().bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            before.trim_end_matches([' ', '\u{A0}']).ends_with(|c: char| c.is_ascii_digit())
                || after.starts_with(char::is_alphabetic)
                || !rest.ends_with(['d', 'i', 'e', 'f', 'g'])
        }
        _ => false,
    }
}

/// The commonest conversions get operations that need no parsing when they run.
fn operation(conversion: Conversion, kind: Kind) -> Op {
    match (conversion.letter, conversion.size) {
        _ if !conversion.is_plain() => Op::new(Action::Printf).taking(kind),
        (b's', _) => Op::new(Action::Text).taking(kind),
        (b'd' | b'i', 4..) => Op::number(Radix::Signed, 8, kind),
        (b'u', 8) => Op::number(Radix::Unsigned, 8, kind),
        _ => Op::new(Action::Printf).taking(kind),
    }
}
