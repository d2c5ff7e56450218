//! Files as they come off an HP 3000, and as people save them afterwards.

use msgd_compiler::{Level, Options, looks_like_catalog};
use msgd_format::catalog::Format;

use crate::{clean, compile_with, compiled, fixed, listed, refused, roman_8, said};

const SOURCE: &str = "$ Stores\n$SET 1 Bins\n1 BIN ! IS &\nEMPTY.%\n  FILL IT~!\n2\n\
                      30 CALL 55501234\n$set 7\n1 GRÖßE !1\n";

#[test]
fn fixed_records_give_the_same_catalog_in_every_form() {
    let expected = listed(&clean(SOURCE));
    for width in [36, 72, 80, 88, 132, 256] {
        for is_numbered in [false, true] {
            for line_end in ["", "\n", "\r\n", "\r"] {
                let text = fixed(SOURCE, width, is_numbered, line_end);
                assert_eq!(listed(&clean(&text)), expected, "{text}");
                assert_eq!(listed(&compiled(roman_8(&text))), expected, "{text}");
            }
        }
    }
}

#[test]
fn records_with_no_line_ends_may_be_followed_by_whatever_a_transfer_adds() {
    let text = fixed(SOURCE, 80, false, "");
    for tail in ["\n", "\r\n", "\n \n\n", "\x1A", "\0\0\0\0"] {
        assert_eq!(listed(&clean(&format!("{text}{tail}"))), listed(&clean(SOURCE)));
    }
    assert_eq!(listed(&clean(text.trim_end())), listed(&clean(SOURCE)));
}

#[test]
fn a_digit_in_the_middle_of_a_record_does_not_halve_the_width() {
    let text = format!("{:72}{:36}{:36}", "$SET 1", "1 THE LIMIT IS", "7 DAYS");
    assert_eq!(listed(&clean(&text)), [format!("1.1 {:34}7 DAYS", "THE LIMIT IS")]);
}

#[test]
fn records_of_no_one_length_are_named() {
    let text = format!("{:70}{:81}{:70}", "$SET 1", "1 A", "2 B");
    let error = "1: the file has no line ends, and its records have no one length";
    refused(&text, error);
    refused(&format!("{text}\n\n"), error);
    let text = fixed("$SET 1\n1 A\n2 B\n3 C\n4 OLD\n15 E\n", 72, false, "");
    for edit in ["OL", "OLDER"] {
        refused(&text.replace("OLD", edit), error);
    }
}

#[test]
fn a_mark_may_touch_the_line_number() {
    let text = fixed(&format!("$SET 1\n1 {}&\nEND\n", "9".repeat(69)), 80, true, "");
    assert_eq!(listed(&clean(&text)), [format!("1.1 {}END", "9".repeat(69))]);
}

#[test]
fn a_numbered_file_survives_an_editor_that_shifts_the_numbers() {
    let text = fixed("$SET 1\n1 OLD\n2 B\n4 D\n", 80, true, "\n").replace("OLD", "MUCH LONGER");
    let text = text.replace("\n4 D", "\n3 CALL 55501234\n4 D");
    assert_eq!(listed(&clean(&text)), ["1.1 MUCH LONGER", "1.2 B", "1.3 CALL 55501234", "1.4 D"]);
}

#[test]
fn texts_that_end_in_eight_digits_are_not_line_numbers() {
    let source = "$SET 1 as of 19991231\n1 VALID FROM 20000101\n2 B\n3 C\n";
    assert_eq!(listed(&clean(source))[0], "1.1 VALID FROM 20000101");
    let source = "$SET 1\n1 PART NUMBER 00001000\n2 PART NUMBER 00002000\n";
    assert_eq!(listed(&clean(source)), ["1.1 PART NUMBER 00001000", "1.2 PART NUMBER 00002000"]);
}

#[test]
fn roman_8_is_assumed_with_a_warning_unless_a_set_is_declared() {
    let warning = "9: the file is not UTF-8, so it is assumed to be HP-ROMAN8";
    assert_eq!(said(&compiled(roman_8(SOURCE)), Level::Warning), [warning]);
    let declared = fixed("$ Stores\n$ codeset=ISO-8859-1\n$SET 1\n1 Ö\n", 80, true, "");
    let compiled = compiled(roman_8(&declared));
    assert_eq!((listed(&compiled), compiled.diagnostics), (vec!["1.1 Ú".to_owned()], vec![]));
}

#[test]
fn two_byte_characters_do_not_move_the_records() {
    // The second byte of each character is also that of `~` or `\`.
    let mut bytes = fixed("$SET 1\n1 XXXX !\n2 B\n", 80, true, "").into_bytes();
    bytes[82..86].copy_from_slice(b"\x83\x7E\x95\x5C");
    let compiled = compile_with("APCAT221", bytes, &Options::default());
    assert_eq!(listed(&compiled), ["1.1 ミ表 !", "1.2 B"]);
}

#[test]
fn untidy_files_give_the_same_catalog() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let forms = [
        format!("\u{FEFF}{SOURCE}").into_bytes(),
        utf16(SOURCE),
        utf16(&format!("\u{FEFF}{}", fixed(SOURCE, 80, true, ""))),
        SOURCE.trim_end().into(),
        SOURCE.replace('\n', " \t \r\n").into(),
        SOURCE.replace("$SET 1 ", "$SET\t1\t").replace("30 ", "30\t").into(),
        SOURCE.replace("$set", "\x0C\n\x0C$set").into(),
        SOURCE.replace('Ö', "O\u{308}").into(),
        format!("{SOURCE}\x1A").into(),
    ];
    for form in forms {
        let compiled = compiled(&form);
        assert_eq!(compiled.diagnostics, [], "{}", form.escape_ascii());
        assert_eq!(compiled.units[0].block, clean(SOURCE).units[0].block);
    }
}

#[test]
fn what_a_word_processor_leaves_is_named() {
    let named =
        |line| format!("{line}: a non-breaking space (U+00A0) stands where syntax is expected");
    refused("$SET\u{A0}1\n1 A\n", &named(1));
    refused("$SET 1\n\u{A0}1 A\n", &named(2));
    assert_eq!(said(&compiled("$SET 1\n1\u{A0}A\n"), Level::Warning), [named(2)]);
    let conflict = "$SET 1\n<<<<<<< ours\n1 A\n=======\n1 B\n>>>>>>> theirs\n";
    refused(conflict, "2: the file holds merge-conflict markers");
}

#[test]
fn a_number_in_the_name_is_a_language() {
    for (path, name, language) in [
        ("APCAT000", "apcat", "C"),
        ("APCAT008", "apcat", "de"),
        ("gl012.MPE", "gl", "es"),
        ("APCAT221.MSG", "apcat", "ja"),
        ("fr/APCAT000", "apcat", "fr"),
        ("fr/APCAT008", "apcat", "de"),
        ("APCAT099", "apcat099", "C"),
        ("LEDGER008.mpe", "ledger008", "C"),
    ] {
        let source = compile_with(path, "$SET 1\n1 A\n", &Options::default());
        let again = compile_with(path, source.units[0].block.as_bytes(), &Options::default());
        for catalog in [source.units[0].block.catalog(), again.units[0].block.catalog()] {
            assert_eq!((catalog.name(), catalog.language().as_str()), (name, language), "{path}");
        }
    }
}

#[test]
fn other_formats_keep_the_number_in_their_names() {
    let compiled = compile_with("ERR008.MSG", ".FACILITY E,1\nA <a>/ERROR\n", &Options::default());
    assert_eq!((&*compiled.name, compiled.language.as_str()), ("err008", "C"));
}

#[test]
fn the_format_is_told_by_name_or_by_content() {
    let records = fixed(SOURCE, 80, true, "");
    assert!(looks_like_catalog(records.as_bytes()));
    for (name, source) in [
        ("STORES", &*records),
        ("stores.msg", SOURCE),
        ("stores.msg", "$ format=mpe\n$set 1\n1 A\n"),
        ("APCAT000", "$set 1\n1 A\n"),
    ] {
        let compiled = compile_with(name, source, &Options::default());
        assert_eq!(compiled.units[0].block.catalog().format(), Some(Format::Mpe), "{name}");
    }
}
