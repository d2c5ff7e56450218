//! Texts that have a `%` but are not for printf, such as strftime's patterns. Their conversions need
//! not agree. A mistake about that may make printf show nonsense, but not follow a pointer, unless
//! it is given a pattern that [has seconds](has_seconds).

use super::conversion::{Amount, Conversion, Meaning, conversions};
use super::guard::fits;

/// Whether a program may be given `text` in place of `model`: it [`fits`], or neither is for printf.
/// That is so if both are date patterns, or if a comment says so and the text `is_marked`.
pub fn may_replace(text: &[u8], model: &[u8], is_marked: bool) -> bool {
    fits(text, model) || is_excused(text, model, is_marked)
}

/// As [`may_replace`], for a text that need not fit.
pub fn is_excused(text: &[u8], model: &[u8], is_marked: bool) -> bool {
    (is_marked || is_date(model) && date_letters(text).all(|it| it.is_some()))
        && !has_string(model)
        && conversions(text).all(|(_, it)| is_harmless(it))
        && (wide_strings(text) == 0 || has_seconds(text) && has_seconds(model))
        && wide_strings(text) <= wide_strings(model)
}

/// Whether printf would read a `%s` for the text. No comment can say that such a text is not for it.
pub fn has_string(text: &[u8]) -> bool {
    conversions(text).any(|(_, it)| it.letter == b's')
}

/// Whether printf would at worst show a number that was never passed. `%S` is counted apart. A
/// fortified printf aborts if a position is left out.
fn is_harmless(conversion: Conversion) -> bool {
    let is_star = |amount| matches!(amount, Some(Amount::Star(_)));
    !matches!(conversion.letter, b's' | b'n')
        && !is_star(conversion.width)
        && !is_star(conversion.precision)
        && conversion.position.is_none()
        && !conversion.is_excessive
}

fn wide_strings(text: &[u8]) -> usize {
    conversions(text).filter(|(_, it)| it.letter == b'S').count()
}

/// Whether `%S` follows `%M`, which printf does not know. Then it is the seconds, and a translation may
/// move it. Anywhere else it may be a wide string, and only a text that fits may have it.
fn has_seconds(text: &[u8]) -> bool {
    let letters = || conversions(text).map(|(_, it)| it.letter);
    letters().zip(letters().skip(1)).any(|pair| pair == (b'M', b'S'))
}

/// Whether strftime knows all of the text's conversions, and printf would hardly be given them.
fn is_date(text: &[u8]) -> bool {
    let is_sized_number = |(_, it): (_, Conversion)| {
        matches!(it.meaning(), Meaning::Reads(_)) && (it.size != 4 || it.precision.is_some())
    };
    let is_telling = |letter: u8| b"aAbBDHIjklMPrRTUVwWyYzZ".contains(&letter);
    // `%m` alone is glibc's text for `errno`.
    let has_day_and_month = text.windows(5).any(|it| {
        matches!(
            it,
            [b'%', b'd', b'/' | b'.' | b'-', b'%', b'm']
                | [b'%', b'm', b'/' | b'.' | b'-', b'%', b'd']
        )
    });
    date_letters(text).all(|it| it.is_some())
        && !conversions(text).any(is_sized_number)
        && (has_day_and_month || date_letters(text).flatten().any(is_telling))
}

/// The letter of each conversion as strftime reads it; or `None` for one that it does not know.
fn date_letters(text: &[u8]) -> impl Iterator<Item = Option<u8>> {
    let mut rest = text.iter().copied();
    std::iter::from_fn(move || {
        rest.find(|&byte| byte == b'%')?;
        let letter = rest.find(|byte| !b"_-^#0123456789EO".contains(byte));
        Some(letter.filter(|it| b"aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ+%".contains(it)))
    })
}
