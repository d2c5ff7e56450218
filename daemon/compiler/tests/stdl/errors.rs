use super::*;

const UUID: &str = "UUID \"11111111-2222-3333-4444-55555555aaaa\";";

#[test]
fn each_slip_draws_one_error_that_names_its_line_and_cause() {
    let sound =
        group(&[UUID, &message("gate", 1, "\"open\""), &message("dock", 2, "\"shut\"")].join("\n"));
    clean(&sound);
    let cases = [
        ("MESSAGE GROUP yard", "MESAGE GROUP yard", 1, "expected `MESSAGE GROUP`, found `MESAGE`"),
        ("yard ", "", 1, "expected the group's name, found `LANGUAGE`"),
        ("yard", "../yard", 1, "expected the group's name, found `.`"),
        ("yard", "yärd", 1, "expected the rest of a name, found `ä`"),
        (" LANGUAGE IS \"en_US\";", "", 2, "expected `LANGUAGE`, found `UUID`"),
        ("\"en_US\"", "en_US", 1, "expected a language in quotes"),
        ("en_US", "KLINGON", 1, "\"KLINGON\" is not a language"),
        ("en_US", "C", 1, "\"C\" is not a language"),
        ("US\";", "US\"", 1, "no closing `;`"),
        ("aaaa", "aaa", 2, "is not a UUID; write 8-4-4-4-12"),
        ("aaaa", "aaag", 2, "is not a UUID"),
        ("-2222-3", "-222-23", 2, "is not a UUID"),
        ("dock", "UUID \"\";\ndock", 4, "`UUID` is out of place"),
        ("gate", "7up", 3, "expected a message identifier, found `7up`"),
        ("dock", "GATE", 4, "the message GATE is already defined, at line 3"),
        ("IS 2", "IS 1", 4, "the value 1 is already taken, at line 3"),
        ("IS 1", "IS 0", 3, "from 1 to 2147483647"),
        ("IS 1", "IS -1", 3, "`-1` is not a message's value"),
        ("IS 1", "IS 2147483648", 3, "from 1 to 2147483647"),
        ("VALUE IS 1 ", "", 3, "expected `VALUE`, found `CLASS`"),
        ("CLASS IS NO-OUTPUT-ERROR ", "", 3, "expected `CLASS`, found `TEXT`"),
        ("NO-OUTPUT", "NO-OUTPT", 3, "did you mean NO-OUTPUT-ERROR?"),
        (" TEXT IS \"open\"", "", 3, "expected `TEXT`, found `;`"),
        ("\"open\"", "the END is near", 3, "expected a text in double quotes"),
        ("\"open\"", "\"open", 3, "no closing `\"`"),
        ("\"open\"", "\"an \"open\" gate\"", 3, "write `\"\"` for a quote"),
        ("\"open\"", "\"open\" &", 3, "expected a text in double quotes, found `;`"),
        ("open\";", "open\"", 3, "no closing `;`"),
        ("shut\";", "shut\"", 4, "no closing `;`"),
        ("END MESSAGE GROUP;", "", 1, "this group has no end"),
        ("END MESSAGE GROUP;", "END GROUP;", 5, "write `END MESSAGE GROUP;`"),
        ("GROUP;", "GROUP", 5, "no closing `;`"),
    ];
    for (old, new, line, words) in cases {
        println!("{old} becomes {new}");
        assert_error(sound.replacen(old, new, 1), line, words);
    }
}

#[test]
fn a_group_is_defined_once_for_each_language_and_with_one_uuid() {
    let english = with_text("\"open\"");
    let again = english.replace("en_US", "ENGLISH").replace("yard", "YARD");
    assert_error(english.clone() + &again, 4, "yard is already defined for en_US, at line 1");
    let german = english.replace("\"en_US\";", &format!("\"de_DE\"; {UUID}"));
    assert_error(english + &german, 4, "give every language the same UUID");
}

#[test]
fn every_faulty_message_is_reported() {
    let body = [message("a", 0, "\"\""), message("b", 1, "\"\""), message("c", 2, "bare")];
    let compiled = compiled(group(&body.join("\n")));
    assert_eq!(compiled.errors().map(|error| error.line).collect::<Vec<_>>(), [Some(2), Some(4)]);
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    let source = with_text("\"open %1\" & \"now\"");
    for end in 0..source.trim_end().len() {
        assert!(compiled(&source[..end]).has_errors(), "{}", &source[..end]);
    }
}

#[test]
fn each_limit_is_named_when_it_is_passed() {
    let half = format!("\"{}\"", "x".repeat(1 << 19));
    clean(with_text(&format!("{half} & {half}")));
    assert_error(with_text(&format!("{half} & {half} & \"x\"")), 2, "limit of 1 MiB");
    assert_error(with_text(&format!("\"{}\"", "%%".repeat(65_536))), 2, "limit of 65,535");
    assert_error(group(&message(&"n".repeat(256), 1, "\"\"")), 2, "limit of 255");

    let one = with_text("\"\"");
    let many: String = (0..10_005).map(|n| one.replace("yard", &format!("y{n}"))).collect();
    let errors: Vec<_> = compiled(many).errors().map(ToString::to_string).collect();
    assert!(matches!(&errors[..], [only] if only.contains(":30001: the file has more than")));

    let flood = compiled(group(&"?;".repeat(100_000)));
    assert_eq!(flood.diagnostics.len(), 101);
}
