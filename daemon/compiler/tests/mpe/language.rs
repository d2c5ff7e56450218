//! The rules of GENCAT's source language, and msgd's choices where it has none.

use msgd_compiler::{Input, Level, Options, Origin, compile};

use crate::{clean, compile_with, compiled, listed, refused, said, shown, strictly};

#[test]
fn sets_in_either_case_group_messages_that_may_share_numbers() {
    let source = "$SET 1 Questions\n1 WHICH BIN?\n2 HOW MANY?\n$\n$\n$set 2 What went wrong\n\
                  1 NO SUCH BIN\n2 TOO MANY\n";
    assert_eq!(
        listed(&clean(source)),
        ["1.1 WHICH BIN?", "1.2 HOW MANY?", "2.1 NO SUCH BIN", "2.2 TOO MANY"]
    );
}

#[test]
fn a_comment_needs_no_blank_and_no_text() {
    let source = "$ spaced\n$glued ! ~ &\n$SET 1\n$\n$SETTINGS\n$Set aside\n$ SET 2\n$5 x%\n1 A\n";
    assert_eq!(listed(&clean(source)), ["1.1 A"]);
}

#[test]
fn numbers_may_have_gaps_and_leading_zeros_and_reach_their_limits() {
    let source = "$SET 001\n00001 A\n25 B\n0101 C\n32766 D\n$SET 0000000000000255\n010 E\n";
    assert_eq!(listed(&clean(source)), ["1.1 A", "1.25 B", "1.101 C", "1.32766 D", "255.10 E"]);
}

#[test]
fn numbers_out_of_range_are_refused() {
    for set in ["0", "256", "70000", "99999999999999999999"] {
        refused(&format!("$SET {set}\n1 A\n"), "1: a set number must be from 1 to 255");
    }
    for message in ["0", "32767", "1000000000", "4294967297"] {
        let error = "2: a message number must be from 1 to 32766";
        refused(&format!("$SET 1\n{message} A &\nB\n"), error);
    }
}

#[test]
fn numbers_must_ascend_and_be_unique() {
    refused("$SET 5\n1 A\n$SET 4\n1 B\n", "3: set 4 follows set 5, but sets must ascend");
    refused("$SET 5\n1 A\n$SET 05\n2 B\n", "3: set 5 is already defined, at line 1");
    refused("$SET 1\n7 A\n3 B\n4 C\n", "3: message 3 follows message 7, but messages must ascend");
    refused("$SET 1\n7 A\n07 B\n", "3: message 7 is already defined, at line 2");
}

#[test]
fn a_translation_may_be_in_any_order() {
    let compiled = compile_with("de/t.mpe", "$SET 2\n9 B\n3 A\n$SET 1\n1 C\n", &Options::default());
    assert_eq!(listed(&compiled), ["1.1 C", "2.3 A", "2.9 B"]);
    assert_eq!(said(&compiled, Level::Warning).len(), 2);
}

#[test]
fn a_faulty_set_record_is_one_error() {
    refused("$Set 1\n1 A\n", "1: `$Set` is in mixed case");
    refused("$SET 1\n1 A\n$sET 2\n1 B\n", "3: `$sET` is in mixed case");
    refused("$SET\n1 A\n", "1: the set number is missing");
    refused("$set prompts\n1 A\n", "1: the set number is missing");
    refused("$SET -1\n1 A\n", "1: the set number is missing");
    refused("$SET 1Prompts\n1 A\n", "1: the set number runs into its comment");
}

#[test]
fn a_message_needs_a_set() {
    refused("1 A\n2 B\n$SET 1\n", "1: this message is in no set");
}

#[test]
fn directives_begin_in_column_one() {
    for record in [" 2 B", "  $SET 2", "\t$ note"] {
        let error = "3: a `$` or a message number must be in column one";
        refused(&format!("$SET 1\n1 A\n{record}\n"), error);
    }
    refused("$SET 1\n1 A\nB\n", "3: this record begins with neither `$` nor a message number");
}

#[test]
fn a_blank_line_is_a_warning_and_under_strict_an_error() {
    let (source, complaint) = ("$SET 1\n1 A\n   \n2 B\n", ["3: GENCAT allows no blank lines"]);
    assert_eq!(listed(&compiled(source)), ["1.1 A", "1.2 B"]);
    assert_eq!(said(&compiled(source), Level::Warning), complaint);
    assert_eq!(said(&strictly(source), Level::Error), complaint);
}

#[test]
fn a_text_is_optional_and_keeps_its_indent() {
    assert_eq!(listed(&clean("$SET 1\n1\n2 \n3    FAR\n")), ["1.1 ", "1.2 ", "1.3    FAR"]);
}

#[test]
fn the_character_after_the_number_is_overwritten_with_a_notice() {
    let compiled = strictly("$SET 1\n1XRAY\n2!%\nNEXT\n3ÄB\n");
    assert_eq!(listed(&compiled), ["1.1 RAY", "1.2 \nNEXT", "1.3 B"]);
    let notice =
        |line, c| format!("{line}: a blank has replaced the `{c}` after the message number");
    assert_eq!(said(&compiled, Level::Warning), [notice(2, 'X'), notice(3, '!'), notice(5, 'Ä')]);
}

#[test]
fn a_mark_after_the_number_is_kept() {
    let source = "$SET 1\n1%\nBELOW\n2&\nBESIDE\n3% OFF\n";
    assert_eq!(listed(&clean(source)), ["1.1 \nBELOW", "1.2 BESIDE", "1.3 % OFF"]);
}

#[test]
fn a_percent_sign_breaks_the_line() {
    let compiled = clean("$SET 1\n3 THE TAPE RAN OUT WHILE SAVING %\nTHE LEDGER.\n");
    assert_eq!(shown(&compiled, 1, 3, &[]), "THE TAPE RAN OUT WHILE SAVING \nTHE LEDGER.");
}

#[test]
fn an_ampersand_joins_records_with_only_the_blanks_before_it() {
    let compiled = clean("$SET 1\n98 THE COUNT OF BINS &\nIS NOT WHAT THE STOCK&\nTAKER FOUND.\n");
    assert_eq!(shown(&compiled, 1, 98, &[]), "THE COUNT OF BINS IS NOT WHAT THE STOCKTAKER FOUND.");
}

#[test]
fn marks_within_a_record_are_text() {
    assert_eq!(shown(&clean("$SET 1\n1 R&D IS 5% UP\n"), 1, 1, &[]), "R&D IS 5% UP");
}

#[test]
fn a_tilde_makes_a_special_character_literal() {
    let compiled = clean("$SET 1\n1 STOP~! ~~ 9~%\n2 A~&\n3 B~~&\nC\n4 !~1 ~~!\n");
    assert_eq!(shown(&compiled, 1, 1, &[]), "STOP! ~ 9%");
    assert_eq!(shown(&compiled, 1, 2, &[]), "A&");
    assert_eq!(shown(&compiled, 1, 3, &[]), "B~C");
    assert_eq!(shown(&compiled, 1, 4, &["x", "y"]), "x1 ~y");
}

#[test]
fn a_tilde_that_quotes_nothing_special_draws_a_warning() {
    let compiled = compiled("$SET 1\n1 A &\n~é\n2 B~\n");
    assert_eq!([shown(&compiled, 1, 1, &[]), shown(&compiled, 1, 2, &[])], ["A é", "B~"]);
    assert_eq!(
        said(&compiled, Level::Warning),
        [
            "3: this `~` is before no special character, and will not print",
            "4: this `~` is before nothing, so it will print as written"
        ]
    );
}

#[test]
fn a_continuation_that_looks_like_a_record_is_text_with_a_warning() {
    let compiled = compiled("$SET 1\n5 FULL: 100%\n6 NEXT\n7 PAY &\n$ 9\n8 IN &\n3 DAYS &\n~9 H\n");
    assert_eq!(listed(&compiled), ["1.5 FULL: 100\n6 NEXT", "1.7 PAY $ 9", "1.8 IN 3 DAYS ~9 H"]);
    assert_eq!(
        said(&compiled, Level::Warning),
        [
            "2: this makes the next record, which looks like a message, part of the text",
            "4: this makes the next record, which looks like a comment, part of the text"
        ]
    );
}

#[test]
fn a_message_cannot_be_continued_past_its_set_or_its_file() {
    refused("$SET 1\n1 A &\n", "2: the message is continued, but the file ends");
    let error = "2: the message is continued, but set 2 begins after it";
    refused("$SET 1\n1 100%\n$SET 2\n1 B\n", error);
}

#[test]
fn an_empty_continuation_keeps_a_final_blank() {
    assert_eq!(listed(&compiled("$SET 1\n1 NAME: &\n\n2 B\n")), ["1.1 NAME: ", "1.2 B"]);
}

#[test]
fn parameters_go_in_by_position_or_by_number() {
    let compiled = clean(include_str!("../../../../examples/catalogs/apcat.mpe"));
    assert_eq!(shown(&compiled, 13, 400, &["MARY", "3"]), "MARY SIGNED ON AT TERMINAL 3");
    assert_eq!(shown(&compiled, 13, 401, &["MARY", "3"]), "TERMINAL 3 IS IN USE BY MARY");
}

#[test]
fn five_parameters_may_touch_each_other_and_span_records() {
    let compiled = clean("$SET 1\n1 !!-!&\n!%\n!\n2 !5!4!3!2!10\n3 !2 AND !2\n");
    let parameters = ["a", "b", "c", "!", "~~"];
    assert_eq!(shown(&compiled, 1, 1, &parameters), "ab-c!\n~~");
    assert_eq!(shown(&compiled, 1, 2, &parameters), "~~!cba0");
    assert_eq!(shown(&compiled, 1, 3, &parameters), "b AND b");
}

#[test]
fn a_missing_parameter_leaves_a_mark() {
    assert_eq!(shown(&clean("$SET 1\n1 !1 TO !2\n"), 1, 1, &["A"]), "A TO <!2?>");
}

#[test]
fn a_sixth_substitution_is_refused_unless_it_repeats_a_numbered_one() {
    let complaint = "3: this message has more than five parameter substitutions";
    refused("$SET 1\n1 ! ! ! &\n! ! !\n", complaint);
    let repeating = "$SET 1\n1 !1!2!1&\n!2!1!2\n";
    assert_eq!(shown(&compiled(repeating), 1, 1, &["a", "b"]), "ababab");
    assert_eq!(said(&strictly(repeating), Level::Error), [complaint]);
}

#[test]
fn parameter_numbers_run_from_one_to_five() {
    for digit in [0, 6, 9] {
        refused(&format!("$SET 1\n1 !{digit}\n"), &format!("2: `!{digit}` is no parameter"));
    }
}

#[test]
fn mixing_the_two_kinds_of_parameter_gives_no_catalog() {
    let error = "2: this message mixes positional `!` and numbered `!1` parameters";
    refused("$SET 1\n1 ! AND !2\n2 FINE\n", error);
    refused("$SET 1\n1 !1 IS DONE!\n", error);
}

#[test]
fn an_error_points_at_its_column_in_a_continuation() {
    let compiled = compiled("$SET 1\n1 A %\n&\nÄÖ !7\n");
    let error = &compiled.diagnostics[0];
    assert_eq!((error.line, error.excerpt.as_ref().map(|it| it.column)), (Some(4), Some(4)));
}

#[test]
fn several_files_are_one_source() {
    let inputs = [("a.mpe", "$SET 1\n1 A\n"), ("b.mpe", "2 B\n$SET 1\n")]
        .map(|(name, source)| Input { name, bytes: source.as_bytes() });
    let compiled = compile(&inputs, &Origin::of("a.mpe".as_ref()).unwrap(), &Options::default());
    assert_eq!(said(&compiled, Level::Error), ["2: set 1 is already defined, at a.mpe:1"]);
}

#[test]
fn a_maintenance_file_is_not_taken_for_a_source_in_silence() {
    let warnings = said(&compiled("$SET 1\n1 A\n$DELSET 2\n"), Level::Warning);
    assert_eq!(warnings, ["3: `$DELSET` is only a comment in a source"]);
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let long = format!("$SET 1\n1 A&\n{}END\n", format!("{}&\n", "x".repeat(63)).repeat(20_000));
    refused(&long, "2: the text is longer than the limit of 1 MiB");
    let tildes = format!("$SET 1\n1 {}\n", "~~".repeat(70_000));
    refused(&tildes, "2: the text has more than the limit of 65,535 directives");
    let errors = said(&compiled("x\n".repeat(50_000)), Level::Error);
    assert_eq!((errors.len(), &*errors[100]), (101, "0: only the first 100 errors are shown"));
}

#[test]
fn the_sparsest_numbers_make_a_small_catalog() {
    let source: String = (1..=255).map(|set| format!("$SET {set}\n1 A\n32766 B\n")).collect();
    let size = clean(&source).units[0].block.as_bytes().len();
    assert!(size < 255 * 256, "{size} bytes");
}
