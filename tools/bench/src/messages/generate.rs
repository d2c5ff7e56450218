//! OpenVMS messages with the lengths and the arguments of real ones.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::parse::parse;
use super::{Catalog, Format, Message, Place};

const WORDS: [&str; 32] = [
    "the",
    "a",
    "of",
    "in",
    "is",
    "not",
    "for",
    "at",
    "to",
    "was",
    "file",
    "lock",
    "queue",
    "block",
    "record",
    "ledger",
    "cannot",
    "open",
    "failed",
    "journal",
    "process",
    "missing",
    "account",
    "already",
    "invalid",
    "exceeds",
    "limit",
    "while",
    "reading",
    "transaction",
    "unexpected",
    "configuration",
];
/// Of 1,000 messages, how many have no argument, one, two and so on.
const ARGUMENT_COUNTS: [usize; 9] = [378, 332, 157, 74, 30, 17, 6, 4, 2];
const DIRECTIVES: [&str; 16] = [
    "!AS", "!AS", "!AS", "!AS", "!AS", "!AD", "!AD", "!AD", "!AD", "!AZ", "!UL", "!UL", "!UL",
    "!SL", "!XL", "!XQ",
];
/// Rare directives, each beside common ones that give the same text when no number is 1.
const RARE: [[&str; 2]; 5] = [
    [" !UL file!%S", " !UL files"],
    [" !UL !1%Centry!%Eentries!%F", " !UL entries"],
    [" !12*-", " ------------"],
    [" !2(11UL)", " !11UL!11UL"],
    [" !16<at !XL!>|", " at !XL     |"],
];

/// How messages are shared out among facilities.
#[derive(Clone, Copy)]
pub struct Facilities {
    /// The number of the first.
    pub first: usize,
    /// The messages in each.
    pub size: usize,
}

/// The same `count` messages every time.
pub fn generate(count: usize, facilities: Facilities) -> Catalog {
    build(count, facilities, |_| ["", ""])
}

/// As [`generate`], with a rare directive at the end of every text.
pub fn with_rare_directives(count: usize, facilities: Facilities) -> Catalog {
    build(count, facilities, |index| RARE[index % RARE.len()])
}

fn build(count: usize, facilities: Facilities, ending: fn(usize) -> [&'static str; 2]) -> Catalog {
    let mut random = Rng::with_seed(facilities.first as u64);
    let (mut source, mut messages) = (String::new(), Vec::with_capacity(count));
    for index in 0..count {
        let (group, number) =
            (facilities.first + index / facilities.size, 1 + index % facilities.size);
        let (facility, ident) = (letters(group), ident(&mut random, number));
        let (wording, [ending, imitation]) = (wording(&mut random), ending(index));
        if number == 1 {
            source += &format!(".FACILITY {facility},{group}\n.SEVERITY ERROR\n");
        }
        source += &format!("{ident} \"{wording}{ending}\"\n");
        // An ending can bring the arguments to more than eight.
        if let Ok(text) = parse(&Format::OpenVms, &format!("{wording}{imitation}")) {
            let code = (0x0800_8002 | group << 16 | number << 3) as u32;
            messages.push(Message {
                symbol: format!("{facility}_{ident}"),
                place: Place::Facility { code, facility, ident },
                raw: wording + ending,
                arguments: text.arguments(index),
                text,
            });
        }
    }
    let name = "bench".to_owned();
    Catalog { name, format: Format::OpenVms, source, messages, left_out: BTreeMap::new() }
}

/// Three letters that no other number below 17,576 has.
fn letters(number: usize) -> String {
    [676, 26, 1].iter().map(|place| char::from(b'A' + (number / place % 26) as u8)).collect()
}

/// A bell curve around 0, with a standard deviation of 1.
fn bell(random: &mut Rng) -> f64 {
    (0..12).map(|_| random.f64()).sum::<f64>() - 6.0
}

fn ident(random: &mut Rng, number: usize) -> String {
    let length = (11.0 + 2.6 * bell(random)).round().clamp(3.0, 21.0) as usize;
    (3..length).map(|_| random.uppercase()).collect::<String>() + &letters(number)
}

fn wording(random: &mut Rng) -> String {
    let length = (51.0 * (0.48 * bell(random)).exp()).min(220.0) as usize;
    let mut counts = ARGUMENT_COUNTS
        .iter()
        .zip(0..)
        .flat_map(|(&times, count)| std::iter::repeat_n(count, times));
    let count = counts.nth(random.usize(..1000)).unwrap_or(0);
    let mut words: Vec<_> = (0..count).map(|_| DIRECTIVES[random.usize(..16)]).collect();
    let mut used = 4 * count;
    while used < length {
        let word = WORDS[random.usize(..WORDS.len())];
        words.push(word);
        used += word.len() + 1;
    }
    random.shuffle(&mut words);
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    const FACILITIES: Facilities = Facilities { first: 1, size: 1000 };

    fn sorted(measure: impl Fn(&Message) -> usize) -> Vec<usize> {
        let mut all: Vec<_> = generate(20_000, FACILITIES).messages.iter().map(measure).collect();
        all.sort();
        all
    }

    #[test]
    fn symbols_have_7_to_25_bytes() {
        let lengths = sorted(|it| it.symbol.len());
        assert_eq!([lengths[0], lengths[10_000], lengths[19_999]], [7, 15, 25]);
    }

    #[test]
    fn texts_have_about_60_bytes_and_vary_widely() {
        let lengths = sorted(|it| it.raw.len());
        assert!((55..65).contains(&(lengths.iter().sum::<usize>() / lengths.len())));
        assert!(lengths[2000] < 35 && lengths[18_000] > 90 && lengths[19_999] <= 255);
    }

    #[test]
    fn there_are_none_to_eight_arguments_and_one_in_eight_is_hex() {
        let mut counts = sorted(|it| it.arguments.len());
        let hex = sorted(|it| it.text.uses().filter(|it| it.1.conversion == 'X').count());
        let share = hex.iter().sum::<usize>() as f64 / counts.iter().sum::<usize>() as f64;
        assert!((share - 0.125).abs() < 0.01, "{share}");
        counts.dedup();
        assert_eq!(counts, [0, 1, 2, 3, 4, 5, 6, 7, 8]);
    }

    #[test]
    fn every_message_has_its_own_symbol_and_code() {
        let messages = generate(20_000, FACILITIES).messages;
        assert_eq!(messages.iter().map(|it| &it.symbol).collect::<HashSet<_>>().len(), 20_000);
        assert_eq!(messages.iter().map(Message::code).collect::<HashSet<_>>().len(), 20_000);
    }

    #[test]
    fn every_run_has_the_same_messages() {
        assert_eq!(generate(100, FACILITIES).source, generate(100, FACILITIES).source);
    }
}
