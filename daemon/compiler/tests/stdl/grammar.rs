use msgd_format::template::{Arg, Time};
use msgd_format::{Class, Id, Uuid};

use super::*;

fn shown(text: &str, arguments: &[&str]) -> String {
    let compiled = compiled(with_text(text));
    let entry = compiled.units[0].block.catalog().entries().next().unwrap();
    let arguments: Vec<Arg<'_>> = arguments.iter().map(|&text| text.into()).collect();
    let mut out = Vec::new();
    entry.template().expand(&arguments[..], |_| Time(0), &mut out);
    String::from_utf8(out).unwrap()
}

#[test]
fn each_definition_is_a_catalog_under_its_groups_name_and_language() {
    let source = include_str!("../../../../examples/catalogs/stock.stdl").to_owned()
        + &with_text("\"open\"");
    let compiled = clean(source);
    let catalogs = compiled.units.iter().map(|unit| unit.block.catalog());
    let names: Vec<_> = catalogs.map(|c| format!("{} {}", c.name(), c.language())).collect();
    assert_eq!(names, ["stock-msgs en_US", "stock-msgs de_DE", "stock-msgs ja_JP", "yard en_US"]);
    let uuid = |at: usize| compiled.units[at].block.catalog().uuid().unwrap();
    assert_eq!(uuid(2).to_string(), "6c1d84f2-93ab-4e07-b5d8-2f70a9c4e613");
    assert_eq!(uuid(3), Uuid([0; 16]));
}

#[test]
fn letter_case_layout_comments_and_is_are_free() {
    let loose = "! yard\nmessage\n group YARD language \"english\" ; ! not \"this\";\n\
        uuid is \"00000000-0000-0000-0000-000000000000\";gate value +01 class no-output-error\n\
        text\"open! ;\";end message group;";
    assert_eq!(clean(loose).units[0].block, clean(with_text("\"open! ;\"")).units[0].block);
}

#[test]
fn every_exception_class_is_stored_under_its_number() {
    let faults = "FATAL-TIMEOUT FATAL-EXECUTION AP-INVOCATION ENV-INVOCATION AP-RESPONSE \
        AP-EXECUTION ENV-EXECUTION SYSTEM-ENTRY AP-PROCESSING ENV-UNSPECIFIED";
    let errors = "ENV-INVOCATION TXN-FAILURE AP-INCOMPLETE TXN-TIMEOUT TXN-INCOMPLETE \
        ENV-EXECUTION REQUEST-TIMEOUT INVALID-INPUT NO-OUTPUT";
    for (names, suffix, sign) in [(faults, "FAULT", -1), (errors, "ERROR", 1)] {
        for (name, number) in names.split(' ').zip(1..) {
            let name = format!("{name}-{suffix}");
            let compiled = clean(with_text("\"\"").replace("NO-OUTPUT-ERROR", &name));
            let entry = compiled.units[0].block.catalog().entries().next().unwrap();
            assert_eq!(entry.details().class, sign * number);
            assert_eq!(Class::new(sign * number).unwrap().name(), name);
        }
    }
}

#[test]
fn the_digit_of_a_parameter_picks_its_argument() {
    assert_eq!(shown("\"%2, %1, %2\"", &["a", "b"]), "b, a, b");
    assert_eq!(shown("\"%9\"", &["1", "2", "3", "4", "5", "6", "7", "8", "last"]), "last");
    assert_eq!(shown("\"%1 %2\"", &["%2", "%%"]), "%2 %%");
}

#[test]
fn a_percent_sign_is_doubled_or_stands_alone() {
    assert_eq!(shown("\"%1%% %%1 %%%1 5% %s %\"", &["9"]), "9% %1 %9 5% %s %");
    clean(with_text("\"5% of %1%\""));
}

#[test]
fn a_parameter_that_is_not_what_it_seems_draws_a_warning() {
    assert_only(&compiled(with_text("\"%0\"")), 2, "`%0` is no parameter");
    assert_only(&compiled(with_text("\"%10\"")), 2, "`%10` is read as `%1` and a digit");
    assert_eq!(shown("\"%0 %10\"", &["x"]), "%0 x0");
}

#[test]
fn literals_join_and_a_doubled_quote_is_one() {
    assert_eq!(shown("\"\"\"a\"\" \" & ! why\n \"b%\"&\"1\"", &["c"]), "\"a\" bc");
}

#[test]
fn sparse_values_cost_nothing() {
    let compiled = clean(group(&(message("a", 1, "\"a\"") + &message("z", i32::MAX, "\"z\""))));
    let block = &compiled.units[0].block;
    assert_eq!(block.catalog().get(Id::in_set(0, i32::MAX as u32)).unwrap().text(), "z");
    assert!(block.as_bytes().len() < 400);
}

#[test]
fn what_only_acmsxp_forbids_is_an_error_only_when_strict() {
    let sound = with_text("\"open\"");
    let cases = [
        (sound.replace("yard", &"y".repeat(18)), 1, "18 characters, and ACMSxp allows 17"),
        (sound.replace("gate", &"g".repeat(32)), 2, "32 characters, and ACMSxp allows 31"),
        (sound.replace("gate", "end"), 2, "`end` is a reserved word"),
        (sound.replace("gate", "UUID"), 2, "`UUID` is a reserved word"),
        (sound.replace("yard", "yard;"), 1, "no `;` after a group's name"),
        (sound.replace("en_US", "pl_PL"), 1, "ACMSxp has no language pl_PL"),
        (sound.replace("open", "5 €"), 2, "(U+20AC) is not in Latin-1"),
        (sound.replace("en_US", "JAPANESE").replace("open", "門é"), 2, "(U+00E9) is not in Kanji"),
        (group(""), 1, "no messages, and ACMSxp wants one"),
        (sound.clone() + &sound.replace("yard", "dock"), 4, "the group yard has the UUID"),
    ];
    for (source, line, words) in cases {
        assert!(!compiled(&source).has_errors(), "{source}");
        let strict = compile_at("yard.stdl", &source, true);
        assert_only(&strict, line, words);
        assert!(strict.has_errors());
    }
    clean(sound.replace("yard", &"y".repeat(17)).replace("gate", &"g".repeat(31)));
}

#[test]
fn the_language_clause_outranks_the_directory() {
    let compiled = compile_at("de/yard.stdl", with_text("\"open\""), false);
    assert_only(&compiled, 1, "served as en_US, not as its directory's de");
    assert_eq!(compiled.units[0].block.catalog().language().as_str(), "en_US");
    assert_eq!(compile_at("en/yard.stdl", with_text("\"open\""), false).diagnostics, []);
}

#[test]
fn other_definitions_are_passed_over_but_cannot_hide_a_group() {
    let sound = with_text("\"open\"");
    let task = "TYPE part IS RECORD\n id TEXT SIZE 8;\nEND RECORD;\n";
    let compiled = compiled(task.to_owned() + &sound);
    assert_only(&compiled, 1, "only message groups are read");
    assert_eq!(compiled.units[0].block, clean(&sound).units[0].block);
    let hidden = super::compiled(task.to_owned() + &sound.replacen("MESSAGE", "MESAGE", 1));
    assert!(hidden.errors().any(|error| error.cause.contains("has no beginning")));
}
