//! The OpenVMS message language.

use msgd_compiler::{Compiled, Input, Level, Options, Origin, compile, expand};
use proptest::prelude::*;

fn compile_with(bytes: &[u8], options: &Options) -> Compiled {
    let origin = Origin::of_file("t.msg".as_ref()).unwrap();
    compile(&[Input { name: "t.msg", bytes }], &origin, options)
}

#[track_caller]
fn sound(source: &str) -> Compiled {
    let compiled = compile_with(source.as_bytes(), &Options::default());
    assert_eq!(compiled.diagnostics, []);
    compiled
}

/// `SYMBOL CODE LINE` for each message.
#[track_caller]
fn messages(source: &str) -> Vec<String> {
    let compiled = sound(source);
    let entries = compiled.units[0].block.catalog().entries();
    let line = |it: msgd_format::catalog::Entry<'_>| {
        let prefix = String::from_utf8_lossy(it.prefix());
        format!("{} {:08X} {prefix}{}", it.symbol(), it.code().unwrap().0, it.text())
    };
    entries.map(line).collect()
}

#[track_caller]
fn constants(source: &str) -> Vec<String> {
    sound(source).constants.iter().map(|it| format!("{}={}", it.name, it.value)).collect()
}

#[test]
fn codes_follow_facility_number_and_severity() {
    let source = ".FACILITY DOCK,3\n.SEVERITY SUCCESS\nOK <a>\nNOTE <b>/INFORMATIONAL\nOK2 <c>\n\
                  .SEVERITY SEVERE\n.BASE 100\nDEAD <d>\n.BASE 0\nZERO <e>/WARNING\n.END\n";
    assert_eq!(
        messages(source),
        [
            "DOCK_ZERO 08038000 %DOCK-W-ZERO, e",
            "DOCK_OK 08038009 %DOCK-S-OK, a",
            "DOCK_NOTE 08038013 %DOCK-I-NOTE, b",
            "DOCK_OK2 08038019 %DOCK-S-OK2, c",
            "DOCK_DEAD 08038324 %DOCK-F-DEAD, d",
        ]
    );
    assert_eq!(constants(source), ["DOCK$_FACILITY=2051"]);
}

#[test]
fn facility_qualifiers_change_bits_and_prefixes() {
    let one = |facility: &str| messages(&format!("{facility}\nM <t>/ERROR\n")).remove(0);
    assert_eq!(one(".FACILITY D,3/SYSTEM"), "D$_M 0003800A %D-E-M, t");
    assert_eq!(one(".FACILITY D 3/SHARED"), "D_M 0803000A %D-E-M, t");
    assert_eq!(one(".facility/pre=x$ d , 6/2 / sys /macro=$ddef"), "X$M 0003800A %D-E-M, t");
}

#[test]
fn each_facility_starts_again_at_one() {
    let source = ".FACILITY A,1\nX <x>/ERROR\n.END\n.FACILITY B,2\nX <y>/ERROR\n";
    assert_eq!(messages(source), ["A_X 0801800A %A-E-X, x", "B_X 0802800A %B-E-X, y"]);
}

#[test]
fn qualifiers_may_be_short_and_stand_on_either_side() {
    let source = ".FACILITY A,1\nlong_name/id=short/us=7 \"a > !AD\"/fao = 1+1/war\n";
    assert_eq!(messages(source), ["A_LONG_NAME 08018008 %A-W-SHORT, a > !AD"]);
    let details = sound(source).units[0].block.catalog().entries().next().unwrap().details();
    assert_eq!((details.fao_count, details.user_value), (2, 7));
}

#[test]
fn a_hyphen_continues_a_statement_but_not_a_comment_or_a_title() {
    let source = ".TITLE T part one -\n.IDENT /V2-1/\n.FACILITY A,1 ! rule ---\n.PAGE\n\
                  X -\n  < kept ! > - ! why\n /FATAL\n1ST<>/ERROR-\n/FAO=0\n";
    assert_eq!(
        messages(&source.replace("kept !", "kept !!")),
        ["A_X 0801800C %A-F-X,  kept !! ", "A_1ST 08018012 %A-E-1ST, "]
    );
    let module = compile_with(source.as_bytes(), &Options::default()).module;
    assert_eq!(
        (&*module.title, &*module.ident, &module.pages[..]),
        ("part one -", "V2-1", &[4][..])
    );
}

#[test]
fn literals_count_on_and_expressions_have_radixes_and_shifts() {
    let source = ".LITERAL A,B=^X10,C\n.LITERAL D\n.FACILITY F,^O10\nM <m>/ERROR\n\
                  .LITERAL N=(F_M@-3)-(F_M@-15@12), P=1+2*3@1, Q=-7/2, R=^D10*(B-C)\n";
    assert_eq!(
        constants(source),
        ["A=1", "B=16", "C=17", "D=1", "F$_FACILITY=2056", "N=1", "P=13", "Q=-3", "R=-10"]
    );
}

#[test]
fn each_error_names_its_line_and_cause() {
    for (statements, cause) in [
        ("X <a>/ERROR\nX <b>/ERROR", "the symbol A_X is already defined, at line 2"),
        ("X <a>/ERROR\n.BASE 1\nY <b>/ERROR", "message number 1 is already taken, at line 2"),
        ("X <a>", "this message has no severity"),
        (".BASE 4096", "the message number 4096 is out of range"),
        (".BASE 4095\nX <a>/ERROR\nY <b>/ERROR", "would be number 4096"),
        (".FACILITY B,2048", "the facility number 2048 is out of range"),
        (".FACILITY B,1", "already belongs to the facility A"),
        ("X <a>/ERROR/FAO=256", "the FAO count 256 is out of range"),
        ("X <a>/S", "could be SUCCESS or SEVERE"),
        ("X <a>/EROR", "did you mean ERROR?"),
        ("X <a>/ERROR/FATAL", "two severities"),
        ("X <a/ERROR", "no closing `>`"),
        ("X <a > b>/ERROR", "a text ends at its first closing mark"),
        (".END\nX <a>/ERROR", "in no facility"),
        (".LITERAL X=1/0", "divides by zero"),
        (".LITERAL X=Y", "the symbol Y is not defined"),
        (".LITERAL X=^O9", "not a 32-bit number in base 8"),
        ("X “a”/ERROR", "a smart quote"),
        ("X\u{A0}<a>/ERROR", "a non-breaking space"),
        (&format!(".LITERAL X={}1", "(".repeat(100)), "nested deeper than the limit of 64"),
    ] {
        let source = format!(".FACILITY A,1\n{statements}\n");
        let compiled = compile_with(source.as_bytes(), &Options::default());
        let errors: Vec<_> = compiled.errors().map(ToString::to_string).collect();
        let place = format!("t.msg:{}: ", source.lines().count());
        assert!(
            matches!(&errors[..], [it] if it.starts_with(&place) && it.contains(cause)),
            "{errors:?}"
        );
        assert!(compiled.units.is_empty());
    }
}

#[test]
fn all_errors_come_in_one_pass_with_a_caret_and_a_remedy() {
    let source = b".FACILITY A,1\n.SEVERITY BAD\nX <a\nY <b>\nY <c>\n";
    let compiled = compile_with(source, &Options::default());
    let lines: Vec<_> = compiled.errors().map(|error| error.line.unwrap()).collect();
    assert_eq!(lines, [2, 3, 5]);
    assert_eq!(
        compiled.diagnostics[1].render(false),
        "error: this text has no closing `>`\n --> t.msg:3:3\n  |\n3 | X <a\n  |   ^^\n  |\n  \
         = help: end it with `>` on the same line"
    );
}

#[test]
fn the_vendors_limits_are_warnings_unless_strict() {
    let text = "x".repeat(256);
    let source = format!(".FACILITY TENLETTERS,1\nSIXTEEN_LETTERS_ <{text}>/ERROR\n");
    for (strict, level) in [(false, Level::Warning), (true, Level::Error)] {
        let compiled = compile_with(source.as_bytes(), &Options { strict, ..Options::default() });
        let levels: Vec<_> = compiled.diagnostics.iter().map(|found| found.level).collect();
        assert_eq!(levels, [level; 3]);
    }
}

#[test]
fn a_malformed_directive_is_only_a_warning() {
    let compiled = compile_with(b".FACILITY A,1\nX <stop!>/ERROR\n", &Options::default());
    assert!(compiled.diagnostics[0].cause.ends_with("it will print as written"));
    assert_eq!(compiled.units[0].block.catalog().count(), 1);
}

#[test]
fn several_inputs_are_one_source() {
    let inputs = [("a.msg", ".FACILITY A,1\nX <x>/ERROR"), ("b.msg", "\nX <y>/ERROR\n")];
    let inputs = inputs.map(|(name, text)| Input { name, bytes: text.as_bytes() });
    let compiled =
        compile(&inputs, &Origin::of_file("a.msg".as_ref()).unwrap(), &Options::default());
    let error = compiled.diagnostics[0].to_string();
    assert!(error.starts_with("b.msg:2: the symbol A_X is already defined, at a.msg:2"), "{error}");
}

#[test]
fn rms_variable_length_records_are_lines() {
    let lines: [&[u8]; 4] = [b"! d\xE9j\xE0", b".FACILITY A,1", b"", b"X <odd length>/ERROR "];
    let mut bytes = Vec::new();
    for line in lines {
        bytes.extend((line.len() as u16).to_le_bytes());
        bytes.extend(line);
        bytes.resize(bytes.len().next_multiple_of(2), 0xEE);
    }
    let cut = compile_with(&bytes[..bytes.len() - 5], &Options::default());
    assert!(cut.diagnostics[0].cause.contains("the last is cut short"));
    bytes.resize(512, 0);
    let compiled = compile_with(&bytes, &Options::default());
    assert_eq!(compiled.diagnostics, []);
    assert_eq!(
        compiled.units[0].block,
        sound(".FACILITY A,1\nX <odd length>/ERROR").units[0].block
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn expanding_and_compiling_again_gives_the_same_catalog(
        facilities in prop::collection::vec(
            ("(/SYSTEM)?(/SHARED)?", prop::option::of("[A-Z]{1,3}[$_]?"), prop::collection::vec(
                (0..3_u32, "<([a-z \"'é-]|!AS|!!|!4UL){0,9}>|\"[a<>]{0,4}\"",
                 "(/ID=[A-Z]{1,5})?(/FAO=[0-9])?(/USER=[0-9])?/(SUC|INF|WAR|ERR|FAT)"), 0..6)),
            1..4),
    ) {
        let mut source = String::new();
        for (at, (qualifiers, prefix, messages)) in facilities.iter().enumerate() {
            let prefix = prefix.as_ref().map(|it| format!("/PREFIX={it}")).unwrap_or_default();
            source += &format!(".FACILITY F{at},{}{qualifiers}{prefix}\n", at + 1);
            let mut number = 0;
            for (gap, text, qualifiers) in messages {
                source += &format!(".BASE {}\nM{at}N{number} {text}{qualifiers}\n", number + gap);
                number += gap + 1;
            }
        }
        let first = compile_with(source.as_bytes(), &Options::default()).units.remove(0).block;
        let again = compile_with(expand(first.catalog()).unwrap().as_bytes(), &Options::default());
        prop_assert_eq!(again.units[0].block.as_bytes(), first.as_bytes());
    }
}
