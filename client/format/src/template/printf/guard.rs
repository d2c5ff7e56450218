//! Whether a text is safe to hand to a program that may pass it to the real printf. Unlike
//! [`parse`](super::parse), this gives prose no benefit of the doubt.

use super::conversion::{Amount, Conversion, Meaning, conversions};
use crate::template::{Kind, TemplateBuilder};

/// What printf would ask of its arguments for a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    /// It would read none.
    Nothing,
    /// It would or might read some.
    Reads,
    /// It would write through one, for `%n`.
    Writes,
}

/// What printf would ask of its arguments for `text`.
pub fn demand(text: &[u8]) -> Demand {
    let of = |(_, conversion): (_, Conversion)| match conversion.meaning() {
        _ if conversion.letter == b'n' => Demand::Writes,
        Meaning::Reads(_) | Meaning::Unknown => Demand::Reads,
        Meaning::Percent | Meaning::Inert => Demand::Nothing,
    };
    conversions(text).map(of).max().unwrap_or(Demand::Nothing)
}

/// Whether printf would read for `text` only arguments that it reads for `model`, and as the same
/// types, and would write through none.
///
/// ```
/// use msgd_format::template::printf::fits;
///
/// assert!(fits(b"%2$d in %1$s", b"%s has %d"));
/// assert!(!fits(b"%d in %s", b"%s has %d"));
/// ```
pub fn fits(text: &[u8], model: &[u8]) -> bool {
    if demand(text) == Demand::Writes || reads_past_a_bound(text, model) {
        return false;
    }
    // Past an unknown conversion nothing is known of positions, so only a like sequence will do.
    let mut theirs = reads(model);
    if reads(text).all(|read| theirs.next() == Some(read)) && !has_positions(text) {
        return true;
    }
    match (slots(text), slots(model)) {
        // printf cannot step over an argument of unknown type, and aborts if it is fortified.
        (Some(ours), Some(theirs)) => {
            ours.iter().zip(&theirs).take(used(&ours)).all(|(ours, theirs)| ours == theirs)
        }
        _ => reads(text).eq(reads(model)),
    }
}

/// How many arguments printf would read for the text, unless that is in doubt.
pub fn count(text: &[u8]) -> Option<usize> {
    slots(text).map(|slots| used(&slots))
}

fn used(slots: &[Kind]) -> usize {
    slots.iter().rposition(|&kind| kind != Kind::Unused).map_or(0, |at| at + 1)
}

/// `%.8s` may be given eight bytes with no NUL after them. A model that reads a string twice vouches
/// for the longer read. Each string takes a pass over the model, so their number is limited.
fn reads_past_a_bound(text: &[u8], model: &[u8]) -> bool {
    let bound = |slot| strings(model).filter(|it| it.0 == slot).map(|(_, most)| most).max();
    let is_bounded = strings(model).any(|(_, most)| most != usize::MAX);
    is_bounded
        && strings(text).enumerate().any(|(count, (slot, most))| {
            count >= TemplateBuilder::MAX_SLOTS || bound(slot).is_some_and(|bound| most > bound)
        })
}

/// Each string's argument, and the most that is read of it.
fn strings(text: &[u8]) -> impl Iterator<Item = (usize, usize)> {
    let mut count = 0;
    conversions(text).filter_map(move |(_, conversion)| {
        let Meaning::Reads(kind) = conversion.meaning() else { return None };
        let amounts = [conversion.width, conversion.precision];
        count += 1 + amounts.iter().filter(|it| matches!(it, Some(Amount::Star(_)))).count();
        let most =
            if let Some(Amount::Fixed(most)) = conversion.precision { most } else { usize::MAX };
        kind.is_text().then_some((conversion.position.unwrap_or(count - 1), most))
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Read<'a> {
    Known(Option<usize>, Kind),
    Unknown(&'a [u8]),
}

fn reads(text: &[u8]) -> impl Iterator<Item = Read<'_>> {
    let of = |(span, conversion): (_, Conversion)| {
        let star = |amount, kind| match amount {
            Some(Amount::Star(position)) => Some(Read::Known(position, kind)),
            _ => None,
        };
        match conversion.meaning() {
            Meaning::Reads(kind) => {
                let kind = match (kind, conversion.precision) {
                    // `%.*s` may be given bytes with no NUL after them.
                    (Kind::String, Some(Amount::Star(_))) => Kind::Data,
                    (Kind::Char, _) => Kind::Int,
                    _ => kind,
                };
                let precision = if kind == Kind::Data { Kind::Length } else { Kind::Int };
                let value = Read::Known(conversion.position, kind);
                [
                    star(conversion.width, Kind::Int),
                    star(conversion.precision, precision),
                    Some(value),
                ]
            }
            Meaning::Unknown => [text.get(span).map(Read::Unknown), None, None],
            Meaning::Percent | Meaning::Inert => [None; 3],
        }
    };
    conversions(text).flat_map(of).flatten()
}

fn has_positions(text: &[u8]) -> bool {
    reads(text).any(|read| matches!(read, Read::Known(Some(_), _)))
}

/// The type of each argument, unless the text leaves that in doubt.
fn slots(text: &[u8]) -> Option<[Kind; TemplateBuilder::MAX_SLOTS]> {
    let mut slots = [Kind::Unused; TemplateBuilder::MAX_SLOTS];
    let is_numbered = has_positions(text);
    for (count, read) in reads(text).enumerate() {
        let Read::Known(position, kind) = read else { return None };
        let slot = slots.get_mut(if is_numbered { position? } else { count })?;
        if ![Kind::Unused, kind].contains(slot) {
            return None;
        }
        *slot = kind;
    }
    Some(slots)
}
