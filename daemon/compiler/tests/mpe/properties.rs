//! Round trips over generated sources. The seed is fixed, so a run is repeatable.

use std::collections::BTreeMap;
use std::fmt::Write;

use msgd_compiler::mpe::Method;
use msgd_compiler::{Level, expand};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use proptest::{bool, option};

use crate::{compiled, fixed, listed, merged, roman_8, said, try_merge};

/// What a text is made of: whatever has a meaning somewhere in a record, and some that has none.
const WORDS: [&str; 20] = [
    "WORD ",
    "x",
    " ",
    "\t",
    "GRÖßE",
    "~~",
    "~!",
    "~%",
    "~&",
    "% ",
    "%&\n",
    "&&\n",
    "$",
    "7 ",
    "00002000",
    "%\n~$",
    "&\nA",
    "%\n  B",
    "$&\nSET 1",
    "%\n$&\nSET 2",
];

/// A text as a source has it: one record, or several.
fn text(most: usize) -> impl Strategy<Value = String> {
    let parameters = prop_oneof![
        Just(vec![]),
        vec(Just("!."), 0..=5),
        vec(select(&["!1", "!2", "!5"][..]), 0..=5)
    ];
    (vec(select(&WORDS[..]), 0..most), parameters)
        .prop_flat_map(|(words, parameters)| Just([words, parameters].concat()).prop_shuffle())
        .prop_map(|words| words.concat())
        .prop_map(|text| if text.trim_end().ends_with(['%', '&']) { text + "." } else { text })
        .prop_filter("marks that meet", |text| {
            !compiled(format!("$SET 1\n1 {text}\n")).has_errors()
        })
}

fn comments() -> impl Strategy<Value = String> {
    vec(select(&["$\n", "$ Note\n", "$ÖTHER &\n", "\n"][..]), 0..3).prop_map(|lines| lines.concat())
}

/// Comments, and what follows them.
type Commented<T> = (String, T);
type Sets = BTreeMap<u32, Commented<BTreeMap<u32, Commented<String>>>>;

fn sets(words: usize) -> impl Strategy<Value = Sets> {
    btree_map(1..6u32, (comments(), btree_map(1..8u32, (comments(), text(words)), 0..5)), 1..4)
}

fn source_of(sets: &Sets, tail: &str) -> String {
    let mut out = String::from("$ Generated\n");
    for (set, (comments, messages)) in sets {
        writeln!(out, "{comments}$SET {set}").unwrap();
        for (number, (comments, text)) in messages {
            writeln!(out, "{comments}{number} {text}").unwrap();
        }
    }
    out + tail
}

/// Whether to delete a set first, then its messages: each a new text, or none to delete it.
type Changes = Vec<(u32, bool, Commented<BTreeMap<u32, Commented<Option<String>>>>)>;

fn changes() -> impl Strategy<Value = Changes> {
    let messages = btree_map(1..8u32, (comments(), option::of(text(5))), 0..4);
    btree_map(1..6u32, (bool::weighted(0.3), (comments(), messages)), 1..4)
        .prop_map(|sets| sets.into_iter().map(|(set, (deletes, it))| (set, deletes, it)).collect())
        .prop_shuffle()
}

/// Writes the maintenance file, and makes the same changes to `sets`.
fn maintenance(changes: &Changes, sets: &mut Sets) -> String {
    let mut out = String::new();
    for (set, deletes, (comments, messages)) in changes {
        if *deletes {
            writeln!(out, "$DELSET {set}").unwrap();
            sets.remove(set);
            if messages.len() < 2 {
                continue;
            }
        }
        writeln!(out, "{comments}$SET {set}").unwrap();
        let old = &mut sets.entry(*set).or_default().1;
        for (number, (comments, text)) in messages {
            match text {
                Some(text) => {
                    writeln!(out, "{comments}$EMPTY\n{number} {text}").unwrap();
                    old.insert(*number, (String::new(), text.clone()));
                }
                None => {
                    writeln!(out, "{number}").unwrap();
                    old.remove(number);
                }
            }
        }
    }
    out
}

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(3000);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(128))]

    #[test]
    fn expanding_and_compiling_again_gives_the_same_catalog(sets in sets(60)) {
        let first = compiled(source_of(&sets, ""));
        let expanded = expand(first.units[0].block.catalog()).unwrap();
        let second = compiled(&expanded);
        prop_assert_eq!(listed(&second), listed(&first), "{}", expanded);
        prop_assert_eq!(second.units[0].block.as_bytes(), first.units[0].block.as_bytes());
    }

    #[test]
    fn the_record_format_does_not_change_the_catalog(
        sets in sets(5),
        width in 72..140usize,
        is_numbered: bool,
        line_end in select(&["", "\n"][..]),
    ) {
        let source = source_of(&sets, "").replace("\n\n", "\n$\n");
        let records = compiled(roman_8(&fixed(&source, width, is_numbered, line_end)));
        prop_assert_eq!(listed(&records), listed(&compiled(&source)));
    }

    #[test]
    fn a_merge_by_number_makes_its_changes_and_its_collision_file_undoes_them(
        mut sets in sets(5),
        tail in comments(),
        changes in changes(),
        records in option::of((any::<bool>(), select(&["", "\n", "\r\n"][..]))),
        is_roman_8: bool,
    ) {
        let mut source = source_of(&sets, &tail);
        let mut changes = maintenance(&changes, &mut sets);
        if let Some((is_numbered, line_end)) = records {
            // GENCAT allows no blank records, and many would hide the record length.
            for text in [&mut source, &mut changes] {
                *text = text.lines().flat_map(|it| [if it.is_empty() { "$" } else { it }, "\n"]).collect();
            }
            source = fixed(&source, 80, is_numbered, line_end);
            // Were the source left with one record, its length would no longer show.
            changes += "$SET 9\n1 KEPT\n2 TOO\n";
            let kept = [(1, "KEPT"), (2, "TOO")].map(|(n, text)| (n, (String::new(), text.into())));
            sets.insert(9, (String::new(), kept.into()));
        }
        let source = if is_roman_8 { roman_8(&source) } else { source.into_bytes() };
        let changes = if is_roman_8 { roman_8(&changes) } else { changes.into_bytes() };
        let new = merged(source, changes, Method::ByNumber).source;
        prop_assert_eq!(listed(&compiled(new)), listed(&compiled(source_of(&sets, ""))));
    }

    #[test]
    fn a_merge_by_line_makes_its_changes_and_its_collision_file_undoes_them(
        length in 2..12u32,
        edits in btree_map(3..30u32, prop_oneof![Just(None), (0..5u32).prop_map(Some)], 1..8),
        line_end in select(&["", "\n", "\r\n"][..]),
    ) {
        // Line `n` is numbered in halves, and holds message `n`, so any mix of them is in order.
        let record = |text: &str, n: u32| format!("{text:72}{:08}{line_end}", n * 500);
        let mut lines: BTreeMap<u32, String> = (1..=length).map(|n| (2 * n, format!("{} OLD", 2 * n))).collect();
        lines.extend([(1, "$ Generated".to_owned()), (2, "$SET 1".to_owned())]);
        let write = |lines: &BTreeMap<u32, String>| -> String {
            lines.iter().map(|(&n, text)| record(text, n)).collect()
        };
        let (source, mut changes) = (write(&lines), String::new());
        for (n, voided) in edits {
            let text = match voided {
                None => format!("{n} NEW"),
                Some(0) => "$EDIT".to_owned(),
                Some(more) => format!("$EDIT VOID={:08}", (n + more) * 500),
            };
            changes += &record(&text, n);
            match voided {
                None => drop(lines.insert(n, text)),
                Some(more) => lines.retain(|line, _| !(n..=n + more).contains(line)),
            }
        }
        prop_assert_eq!(String::from_utf8(merged(source, changes, Method::ByLine).source), Ok(write(&lines)));
    }

    #[test]
    fn any_jumble_of_syntax_gives_a_result_or_an_error(
        source in jumble(),
        changes in jumble(),
        method in select(&[Method::ByNumber, Method::ByLine][..]),
    ) {
        let outcome = compiled(&source);
        prop_assert_eq!(outcome.units.is_empty(), !said(&outcome, Level::Error).is_empty());
        for source in [source, fixed("$SET 1\n1 A\n2 B\n", 80, true, "\n")] {
            match try_merge(source.as_bytes(), changes.as_bytes(), method) {
                Ok(new) => prop_assert!(!compiled(new.source).has_errors()),
                Err(all) => prop_assert!(all.iter().any(|it| it.level == Level::Error)),
            }
        }
    }
}

fn jumble() -> impl Strategy<Value = String> {
    const PIECES: [&str; 20] = [
        "\n", "\n1", "\n2 ", "\n$SET 2", "\n$", "$DELSET ", "\n$EDIT", " VOID=", "\n$HEAD",
        "\n$EMPTY", "%", "&", "~", "!", "1", "é", "\u{A0}", "\x0C", "        ", "00002000",
    ];
    vec(select(&PIECES[..]), 0..16).prop_map(|pieces| format!("$SET 1{}", pieces.concat()))
}
