//! Maintenance files. `merged` also checks each collision file.

use msgd_compiler::mpe::Method::{self, ByLine, ByNumber};

use crate::{clean, fixed, merged, roman_8, try_merge};

const SOURCE: &str = "$ Stores\n$SET 1 Bins\n1 ONE\n$ About five\n5 FIVE &\nMORE\n9\n\
                      $ About set 3\n$SET 3\n1 LAST\n$ The end\n";

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).expect("UTF-8")
}

#[track_caller]
fn by_number(changes: &str) -> String {
    let merged = merged(SOURCE, changes, ByNumber);
    assert_eq!(merged.warnings, []);
    text(merged.source)
}

#[track_caller]
fn errors(source: impl AsRef<[u8]>, changes: &str, method: Method) -> Vec<String> {
    let errors = try_merge(source.as_ref(), changes.as_bytes(), method).expect_err("a refusal");
    errors.iter().map(|it| format!("{}:{}: {}", it.file, it.line.unwrap_or(0), it.cause)).collect()
}

fn numbered(records: &[(&str, u32)]) -> String {
    records.iter().map(|(text, number)| format!("{text:72}{number:08}\n")).collect()
}

#[test]
fn messages_are_added_replaced_and_deleted_in_any_order() {
    assert_eq!(
        by_number("$ Release 2\n$SET 3\n2 NEW %\nLINE\n$SET 1\n9 NINE\n05 V\n1\n3 THREE\n"),
        "$ Stores\n$SET 1 Bins\n3 THREE\n$ About five\n05 V\n9 NINE\n\
         $ About set 3\n$SET 3\n1 LAST\n2 NEW %\nLINE\n$ The end\n"
    );
}

#[test]
fn sets_are_added_and_deleted_but_the_files_own_comments_stay() {
    assert_eq!(
        by_number("$DELSET 3\n$ About set 2\n$set 2 New\n1 A\n$DELSET 1\n"),
        "$ Stores\n$ About set 2\n$set 2 New\n1 A\n$ The end\n"
    );
    assert_eq!(by_number("$DELSET 1\n"), "$ Stores\n$ About set 3\n$SET 3\n1 LAST\n$ The end\n");
    assert_eq!(
        text(merged(SOURCE, "$DELSET 1\n$DELSET 3\n", ByNumber).source),
        "$ Stores\n$ The end\n"
    );
}

#[test]
fn a_source_of_one_comment_and_a_blank_line_keeps_its_line_ends() {
    assert_eq!(text(merged("$ A\n\n$SET 1\n", "$DELSET 1\n", ByNumber).source), "$ A\n\n");
}

#[test]
fn comments_go_with_the_record_after_them() {
    let changed = |old: &str, new: &str| SOURCE.replace(old, new);
    assert_eq!(by_number("$SET 1\n5\n"), changed("$ About five\n5 FIVE &\nMORE\n", ""));
    assert_eq!(by_number("$SET 1\n$ New\n5 FIVE &\nMORE\n"), changed("About five", "New"));
    assert_eq!(by_number("$SET 1\n\n5 FIVE &\nMORE\n"), SOURCE);
    assert_eq!(by_number("$SET 1\n5\n5 FIVE &\nMORE\n"), changed("$ About five\n", ""));
    assert_eq!(by_number("$SET 1 Shelves\n"), changed("Bins", "Shelves"));
    assert_eq!(
        by_number("$ Top\n$HEAD\n$ Bottom\n$TAIL\n"),
        changed("Stores", "Top").replace("The end", "Bottom")
    );
}

#[test]
fn an_empty_message_can_be_written_and_restored() {
    assert_eq!(by_number("$SET 1\n$EMPTY\n1\n9\n"), SOURCE.replace(" ONE", "").replace("9\n", ""));
}

#[test]
fn the_collision_file_holds_only_what_changed() {
    let collision = merged(SOURCE, "$SET 1\n1 UNO\n2 DOS\n$SET 4\n", ByNumber).collision;
    assert_eq!(text(collision), "$ Collision file\n$SET 1\n1 ONE\n2\n$DELSET 4\n");
}

#[test]
fn deleting_what_is_not_there_draws_a_warning() {
    let warnings = merged(SOURCE, "$DELSET 2\n$SET 1\n7\n", ByNumber).warnings;
    assert_eq!(
        warnings.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "changes:1: the source has no set 2 to delete; check the number",
            "changes:3: the set has no message 7 to delete; check the number"
        ]
    );
}

#[test]
fn a_faulty_change_is_refused_at_its_own_line() {
    for (changes, error) in [
        ("1 A\n", "1: this message is in no set"),
        ("$SET 1\n$DELSET 3\n1 A\n", "3: this message is in no set"),
        ("$SET 1\n2 A\n2 B\n", "3: message 2 is already given, at line 2"),
        ("$SET 1\n40000 A\n", "2: a message number must be from 1 to 32766"),
        ("$DELSET 256\n", "1: a set number must be from 1 to 255"),
        ("$SET 1\n2 A &\n", "2: the message is continued, but the file ends"),
        ("$SET 3\n2 A &\n!7\n", "3: `!7` is no parameter"),
        ("$SET 1\n$EDIT\n", "2: `$EDIT` belongs to a merge by line number"),
        ("\n", "0: the file is empty"),
    ] {
        assert_eq!(errors(SOURCE, changes, ByNumber), [format!("changes:{error}")]);
    }
}

#[test]
fn a_source_that_cannot_be_merged_is_refused() {
    let error = |source: &[u8]| errors(source, "$DELSET 1\n$SET 2\n1 B\n", ByNumber);
    assert_eq!(error(b"1 A\n"), ["t.mpe:1: this message is in no set"]);
    assert_eq!(
        error(clean(SOURCE).units[0].block.as_bytes()),
        ["t.mpe:0: this is a compiled catalog, and a merge needs its source"]
    );
    assert_eq!(
        error(b"$SET 1\n$TAIL\n1 A\n"),
        [
            "t.mpe:2: the collision file could not restore this record, which reads as a directive there"
        ]
    );
    assert_eq!(
        error(b"$ codeset=UTF-8\n$ caf\xE9\n$SET 1\n"),
        ["t.mpe:2: the file has bytes that are not UTF-8, which would be lost"]
    );
}

#[test]
fn the_new_source_has_the_old_ones_encoding_and_records() {
    for line_end in ["", "\n", "\r\n"] {
        let form = |text| roman_8(&fixed(text, 72, false, line_end));
        let new = merged(form("$SET 1\n1 Ö\n"), "$SET 1\n2 ß\n", ByNumber).source;
        assert_eq!(new, form("$SET 1\n1 Ö\n2 ß\n"));
        assert_eq!(
            merged(form("$SET 1\n1 Ö\n"), "$SET 1\n1 O\n", ByNumber).source,
            form("$SET 1\n1 O\n")
        );
    }
    let new = merged("\u{FEFF}$SET 1\r\n1 Ö", roman_8("$SET 1\n2 ß\n"), ByNumber).source;
    assert_eq!(text(new), "\u{FEFF}$SET 1\r\n1 Ö\r\n2 ß");
    let new = merged(b"$ codeset=KOI8-R\n$SET 1\n1 \xE4\xC1\n", "$SET 1\n1 Нет\n", ByNumber).source;
    assert_eq!(new, b"$ codeset=KOI8-R\n$SET 1\n1 \xEE\xC5\xD4\n");
}

#[test]
fn an_encoding_that_is_assumed_for_the_changes_is_named() {
    let warnings = merged("$SET 1\n1 Ä\n", roman_8("$SET 1\n2 ß\n"), ByNumber).warnings;
    assert_eq!(warnings[0].cause, "the file is not UTF-8, so it is assumed to be HP-ROMAN8");
}

#[test]
fn what_the_source_cannot_hold_is_refused() {
    let source = roman_8(&fixed("$SET 1\n1 Ö\n", 72, false, ""));
    assert_eq!(
        errors(&source, "$SET 1\n2 5 €\n", ByNumber),
        ["changes:2: this record has a character that HP-ROMAN8 lacks"]
    );
    assert_eq!(
        errors(&source, &format!("$SET 1\n2 {}\n", "X".repeat(71)), ByNumber),
        ["changes:2: this record takes 73 columns, and the source's have 72"]
    );
}

#[test]
fn a_long_record_among_lines_is_only_a_warning() {
    let long = format!("2 {}", "X".repeat(90));
    let new = merged(fixed("$SET 1\n1 A\n", 80, true, "\n"), format!("$SET 1\n{long}\n"), ByNumber);
    assert_eq!(new.warnings[0].cause, "this record takes 92 columns, and the source's have 72");
    assert!(text(new.source).ends_with(&format!("\n{long}  00003000\n")));
}

#[test]
fn new_records_are_numbered_between_their_neighbours() {
    let source = numbered(&[("$SET 1", 1000), ("1 A", 2000), ("4 D", 3000), ("6 F", 3001)]);
    let new = |changes| text(merged(&source, changes, ByNumber).source);
    assert_eq!(
        new("$SET 1\n2 B\n3 C\n7 G\n"),
        numbered(&[
            ("$SET 1", 1000),
            ("1 A", 2000),
            ("2 B", 2100),
            ("3 C", 2200),
            ("4 D", 3000),
            ("6 F", 3001),
            ("7 G", 4001)
        ])
    );
    assert_eq!(new("$SET 1\n5 E\n"), fixed("$SET 1\n1 A\n4 D\n5 E\n6 F\n", 80, true, "\n"));
}

#[test]
fn a_numbered_maintenance_file_may_change_a_plain_source() {
    assert_eq!(by_number(&fixed("$SET 1\n1 UNO\n", 80, true, "")), SOURCE.replace("ONE", "UNO"));
}

#[test]
fn lines_are_inserted_replaced_and_deleted_by_their_numbers() {
    let source = fixed("$SET 1\n1 A\n2 B\n3 C\n4 D\n5 E\n", 80, true, "\n");
    let expected = numbered(&[
        ("$SET 1", 1000),
        ("$ Note", 1500),
        ("1 Z", 2000),
        ("3 Y", 4500),
        ("5 E", 6000),
    ]);
    for void in ["$EDIT VOID=00005000", "$edit void = 5", "$EDIT VOID=5.25"] {
        let changes = numbered(&[
            ("$ Note", 1500),
            ("1 Z", 2000),
            ("$EDIT", 3000),
            (void, 3500),
            ("3 Y", 4500),
        ]);
        let merged = merged(&source, changes, ByLine);
        assert_eq!((text(merged.source), merged.warnings), (expected.clone(), vec![]));
    }
    assert_eq!(
        text(merged(&source, "5 F 00006000\n", ByLine).source),
        source.replace("5 E", "5 F")
    );
    let idle = merged(&source, "$EDIT 00009000\n", ByLine);
    assert_eq!(idle.warnings[0].cause, "the source has no such line to delete");
}

#[test]
fn a_faulty_merge_by_line_is_refused() {
    let unnumbered = "1: this record has no line number in its last eight columns";
    assert_eq!(errors(SOURCE, "1 A 00002000\n", ByLine), [format!("t.mpe:{unnumbered}")]);
    let source = fixed("$SET 1\n1 A &\nB\n", 80, true, "\n");
    for (changes, error) in [
        ("1 A\n", &*format!("changes:{unnumbered}")),
        (
            "$ 00000900\n$ 00000800\n",
            "changes:2: line number 00000800 follows 00000900, but line numbers must ascend",
        ),
        ("$EDIT VOID=1 00002000\n", "changes:1: VOID is before this record's own line"),
        ("$EDIT VIOD=3 00002000\n", "changes:1: this is not `VOID=` and a line number"),
        ("$EDIT 00002000\n", "t.mpe:3: this record begins with neither `$` nor a message number"),
    ] {
        assert_eq!(errors(&source, changes, ByLine), [error]);
    }
}
