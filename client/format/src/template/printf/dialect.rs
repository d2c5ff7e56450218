//! Texts of which it is not known what reads them: printf, a program's own version of it, or nothing.

use super::conversion::{Amount, Conversion, Meaning, conversions};
use super::is_prose;

/// Whether each `%` begins one of printf's conversions, and none reads as prose.
pub fn is_format(text: &str) -> bool {
    conversions(text.as_bytes()).all(|(span, conversion)| match conversion.meaning() {
        Meaning::Reads(_) => !is_prose(text, span.start, span.end),
        Meaning::Percent => span.len() == 2,
        meaning => meaning == Meaning::Inert && conversion.letter == b'm' && span.len() == 2,
    })
}

/// Whether the text ends within a conversion, which makes printf fail.
pub fn is_cut_short(text: &[u8]) -> bool {
    conversions(text).any(|(_, conversion)| conversion.letter == 0)
}

/// A conversion as it is written, less what only lays its value out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spelling {
    /// `d` stands for `i` too.
    pub letter: u8,
    /// The capital of `%pB`, which tells ld and others what the pointer is to.
    pub suffix: Option<u8>,
    size: u8,
    stars: usize,
    position: Option<usize>,
}

/// The conversions that may read an argument, without those that read as prose if that `has_prose`.
/// Where the text `is_qt`, `%1s` is an argument and then a letter.
pub fn spellings(text: &str, has_prose: bool, is_qt: bool) -> impl Iterator<Item = Spelling> {
    conversions(text.as_bytes()).filter_map(move |(span, it)| {
        let is_read = matches!(it.meaning(), Meaning::Reads(_) | Meaning::Unknown)
            && !(has_prose && is_prose(text, span.start, span.end))
            && !(is_qt && is_numeral(it));
        let next = text.as_bytes().get(span.end).copied();
        let is_star = |amount: &&Option<Amount>| matches!(amount, Some(Amount::Star(_)));
        is_read.then_some(Spelling {
            letter: if it.letter == b'i' { b'd' } else { it.letter },
            suffix: next.filter(|next| it.letter == b'p' && next.is_ascii_uppercase()),
            size: it.size,
            stars: [it.width, it.precision].iter().filter(is_star).count(),
            position: it.position,
        })
    })
}

/// Whether it has a `%1` that no printf conversion follows.
pub fn is_qt(text: &str) -> bool {
    conversions(text.as_bytes())
        .any(|(_, it)| is_numeral(it) && !matches!(it.meaning(), Meaning::Reads(_)))
}

fn is_numeral(it: Conversion) -> bool {
    matches!(it.width, Some(Amount::Fixed(..10))) && !it.flags.left
}
