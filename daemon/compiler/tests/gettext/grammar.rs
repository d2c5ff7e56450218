use crate::{HEADER, compile, compile_as, entries, msgfmt, said};

#[test]
fn what_msgfmt_takes_gives_the_entries_that_msgfmt_keeps() {
    for (source, kept) in [
        (r#"  msgid"a""b"msgstr "c" "d" msgid "e" msgstr "f" # a comment"#, &["ab=cd", "e=f"][..]),
        (
            r#"msgid "a" msgstr "\a\b\f\r\t\v\\\"|\1011|\x41B|\303" "\244""#,
            &["a=\x07\x08\x0C\r\t\x0B\\\"|A1|\x1B|ä"],
        ),
        ("msgid \"a\" msgstr \"b\\\nc\\0d\" \"e\"", &["a=bce"]),
        (
            r#"msgid "a" msgstr "1" msgctxt "" msgid "a" msgstr "2" msgctxt "c" msgid "a" msgstr "3""#,
            &["\x04a=2", "a=1", "c\x04a=3"],
        ),
        (
            r#"msgid "a" msgstr "1" msgid "A" msgstr "2" msgctxt "c" msgid "" msgstr "3""#,
            &["A=2", "a=1", "c\x04=3"],
        ),
        (
            "#, fuzzy\n#| msgid \"z\"\nmsgid \"a\" msgstr \"1\"\nmsgid \"b\" msgstr \"\"\nmsgid \"c\" msgstr \"3\"",
            &["c=3"],
        ),
        (
            "#, fuzzy\n#~| msgid \"y\"\n#~ msgid \"z\"\n#~ msgstr \"0\"\nmsgid \"a\" msgstr \"1\"",
            &["a=1"],
        ),
        (
            "#,max-length:4 fuzzy\nmsgid \"a\" msgstr \"1\"\n# fuzzy\nmsgid \"b\" msgstr \"2\"",
            &["b=2"],
        ),
        (
            r#"msgid "a" msgid_plural "b" msgstr[0] "1" msgstr [ 1 ] "" msgid "c" msgid_plural "d" msgstr[0] "" msgstr[1] "2""#,
            &["a=1/"],
        ),
        ("msgid \"e\u{301}\"\r\nmsgstr \"a\u{308}\"\r\n", &["e\u{301}=a\u{308}"]),
        (
            "#, c-format\nmsgid \"%5<PRIu64> %%<PRIu8> %<PRIx32>\" msgstr \"%5<PRIu64> %<PRIx32>\"",
            &["%5lu %%<PRIu8> %x=%5lu %x"],
        ),
        (
            "#, c-format\nmsgid \"%<PRIdMAX>\" msgstr \"%<PRIdMAX>!\"\nmsgid \"%ld\" msgstr \"%ld?\"",
            &["%ld=%ld?"],
        ),
        ("msgid \"%<PRIu64>\" msgstr \"%<PRIu64>!\"", &["%<PRIu64>=%<PRIu64>!"]),
    ] {
        let source = format!("{HEADER}{source}");
        assert_eq!(entries(&compile(&source)), kept, "{source}");
        assert_eq!(
            entries(&compile_as("de/shop.mo", msgfmt(&source, &[]))),
            kept,
            "msgfmt: {source}"
        );
    }
}

#[test]
fn what_real_files_do_is_read_though_msgfmt_would_not() {
    let entry = "msgid \"a\"\nmsgstr \"ä\"\n";
    let utf16: Vec<u8> =
        format!("\u{FEFF}{HEADER}{entry}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for source in [
        format!("\u{FEFF}# comment\n{HEADER}{entry}").into_bytes(),
        format!("# comment\n{entry}").replace('\n', "\r").into_bytes(),
        format!("#, fuzzy\n#, c-format\nmsgid \"b\" msgstr \"b\"\n#= fuzzy\nmsgid \"c\" msgstr \"c\"\n{entry}").into_bytes(),
        format!("msgid \"a\" msgstr \"\"\n{entry}{entry}#~ msgid \"a\"\n#~ msgstr \"old\"\n").into_bytes(),
        utf16,
    ] {
        assert_eq!(entries(&compile(&source)), ["a=ä"], "{}", String::from_utf8_lossy(&source));
    }
}

#[test]
fn each_fault_is_one_error_with_its_line_and_the_next_entry_is_read() {
    for (entry, line, cause) in [
        ("msgid \"a\"\nmsgstr \"b", 4, "not closed on its line"),
        ("msgid \"a\"\nmsgstr \"b”", 4, "a smart quote"),
        ("msgid \"a\"\nmsgstr “b”", 4, "a smart quote"),
        ("msgid \"a\"\nmsgstr \"it\\'s\"", 4, "`\\'` is no escape"),
        ("msgid \"\\u00e9\"\nmsgstr \"b\"", 3, "`\\u` is no escape"),
        ("msgid \"a\"\nmsgstr \"say \"hi\"\"", 4, "`msgid` is expected"),
        ("msgid \"a\\4b\"\nmsgstr \"c\"", 3, "the byte 04"),
        ("msgid \"a\"\n# why\nmsgstr \"b\"", 4, "a comment stands within an entry"),
        ("msgid \"a\"", 4, "`msgid` stands where `msgstr` is expected"),
        ("msgstr \"a\"", 3, "`msgstr` stands where `msgid` is expected"),
        ("msgid \"a\"\nmsgstr[0] \"b\"", 4, "no `msgid_plural`"),
        ("msgid \"a\"\nmsgid_plural \"b\"\nmsgstr \"c\"", 5, "write `msgstr[0]`"),
        (
            "msgid \"a\"\nmsgid_plural \"b\"\nmsgstr[0] \"c\"\nmsgstr[2] \"d\"",
            6,
            "write `msgstr[1]`",
        ),
        ("msgid \"a\"\nmsgstr \"b\"\nmsgid \"a\"\nmsgstr \"c\"", 6, "`a` is also at line 3"),
        ("msgid \"a\"\nmsgstr \"\\xE4\"", 4, "bytes that are not UTF-8"),
        ("domain \"other\"", 3, "several domains"),
    ] {
        let compiled = compile(format!("{HEADER}{entry}\nmsgid \"z\"\nmsgstr \"\\q\"\n"));
        let mut lines: Vec<_> = compiled.errors().map(|it| it.line.unwrap()).collect();
        lines.sort_unstable();
        assert_eq!(lines, [line, entry.lines().count() as u32 + 4], "{}", said(&compiled));
        assert!(
            said(&compiled).contains(cause) && compiled.units.is_empty(),
            "{}",
            said(&compiled)
        );
    }
    assert!(said(&compile("msgid \"a\"\n")).contains("ends within an entry"));
}

#[test]
fn a_limit_is_an_error_that_names_it() {
    let forms: String = (0..256).map(|at| format!("msgstr[{at}] \"x\"\n")).collect();
    let rule = "msgid \"\" msgstr \"Plural-Forms: nplurals=256; plural=n;\"\n";
    for (source, limit) in [
        (format!("msgid \"{}\" msgstr \"b\"", "a".repeat((1 << 20) + 1)), "1 MiB"),
        (format!("{rule}msgid \"a\" msgid_plural \"b\" {forms}"), "255 forms"),
        ("msgid \"a\" msgstr \"\\q\"\n".repeat(5000), "only the first 100 errors"),
    ] {
        let compiled = compile(source);
        assert!(compiled.has_errors() && said(&compiled).contains(limit), "{limit}");
    }
}

#[test]
fn what_is_served_but_may_be_a_slip_gets_a_warning() {
    for (entry, warning) in [
        (r#"msgid "a\n" msgstr "b""#, "does not begin and end with"),
        (r#"msgid "%<PRIu64>" msgstr "%<PRIu64>.""#, "put `#, c-format` before"),
        (r#"msgid "a" msgid_plural "b" msgstr[0] "c" msgstr[1] """#, "has an empty form"),
        (r#"msgid "Sale" msgstr "20% Rabatt""#, "Python could not format"),
    ] {
        let compiled = compile(entry);
        assert!(
            entries(&compiled).len() == 1 && said(&compiled).contains(warning),
            "{}",
            said(&compiled)
        );
    }
}
