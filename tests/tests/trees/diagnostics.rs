//! What `check` says about a whole tree, and how much of it.

use msgd_tests::{Site, openvms};
use serde_json::Value;

use crate::{assert_has, said, source};

#[test]
fn check_fails_where_status_says_broken_and_names_the_directory() {
    let site = Site::new();
    site.save("catalogs/co/src/app.msg", openvms("APP", 1, &[("DRY", "dry")]));
    let _daemon = site.start();
    for line in ["status", "check catalogs"] {
        assert_has(&said(&site, line, 1), "the directory `co` is taken for the language co");
    }
    // On its own, a translation may have its base in another catalog directory.
    site.save("overrides/de/pump.msg", openvms("PUMP", 2, &[("DRY", "trocken")]));
    said(&site, "check overrides/de/pump.msg", 0);
    said(&site, "check --strict overrides/de/pump.msg", 1);
}

#[test]
fn repeats_are_shown_a_few_times_and_then_counted() {
    let site = Site::new();
    let long: String = (0..150).map(|at| format!("ARATHERLONGIDENT{at} <x>\n")).collect();
    site.save("app.msg", format!(".FACILITY A,1\n.SEVERITY ERROR\n{long}ODD <!Y>\n"));
    let checked = said(&site, "check app.msg", 0);
    assert_eq!(checked.matches("OpenVMS allows 15").count(), 3, "{checked}");
    for part in [
        "147 more like the last, at lines 6, 7, 8, 9, 10, …",
        "app.msg:153",
        "0 errors, 151 warnings",
    ] {
        assert_has(&checked, part);
    }
    let report: Value = serde_json::from_str(&said(&site, "check --json app.msg", 0)).unwrap();
    assert_eq!(
        (&report["warnings"], &report["diagnostics"][99]["unlisted"]),
        (&151.into(), &50.into())
    );

    for line in ["list app.msg", "get --file app.msg A_ODD"] {
        let warnings = site.msgctl(line.split(' ')).err;
        assert!(warnings.contains("app.msg:153") && !warnings.contains("allows"), "{warnings}");
    }
    assert_has(&said(&site, "list --strict app.msg", 1), "OpenVMS allows");
}

#[test]
fn repeats_are_counted_across_files_and_among_messages_that_are_left_out() {
    let site = Site::new();
    for at in 0..9 {
        site.save(&format!("catalogs/t{at}.msg"), b"$set 1\n1 caf\xE9\n");
    }
    site.save("catalogs/app.msg", source(&["%s"; 120]));
    site.save("catalogs/de/app.msg", source(&["%d"; 120]));
    let checked = said(&site, "check catalogs", 0);
    for part in
        ["6 more like the last, in catalogs/t3.msg, ", "117 more like the last", "129 warnings"]
    {
        assert_has(&checked, part);
    }
    let _daemon = site.start();
    assert_eq!(site.catalog("app")["warnings"], 120);
}

#[test]
fn a_file_in_another_dialect_gets_one_error() {
    let site = Site::new();
    let lines =
        |line: &str| (1..300).map(|at| line.replace('@', &at.to_string())).collect::<String>();
    for (content, name) in [
        (lines("::msgcat::mcset de \"Open @\" \"Auf @\"\n"), "a Tcl message catalog"),
        (lines("#: a.c:@\nmsgid \"a@\"\nmsgstr \"b\"\n\n"), "a gettext PO file"),
        (lines("MessageId=@\nLanguage=English\nGone.\n.\n"), "a Windows message file"),
        (lines("# the wheel\nfloat64 speed@\n"), "a ROS message definition"),
        (lines("@, 00000, \"gone\"\n// *Cause: none\n"), "an Oracle message file"),
        (lines("scan_e_gone@=02000_E_Gone\n% It has gone.\n"), "a Free Pascal message file"),
        (lines("#import <Wheel@.h>\n"), "Objective-C source"),
        (format!("$set 1 #Menu\n{}", lines("$ #Item@\n# Open\n")), "Alfalfa's gencat"),
        (lines("[@] = {text: 'gone'}\n"), "no format or dialect that msgd reads"),
    ] {
        site.save("other.msg", &content);
        let checked = said(&site, "check other.msg", 1);
        assert_has(&checked, name);
        assert_has(&checked, " 1 error, 0 warnings");
        site.save("other.msg", format!("$ format=xopen\n{content}"));
        assert_has(&said(&site, "check other.msg", 1), "only the first 100 errors");
    }
    // A catalog with slips is told of each.
    site.save("slips.msg", "$set 1 #Menu\n# one\n# two\n# three\n1 a\n2 b\n3 c\n");
    assert_has(&said(&site, "check slips.msg", 1), "3 errors");
}

#[test]
fn an_unclosed_quote_is_named_as_that_whatever_the_text_ends_in() {
    let site = Site::new();
    for ending in ["", "\u{3000}", "—", "”"] {
        for (file, content) in [
            ("a.msg", "$quote \"\n1 \"open@\n"),
            ("b.msg", ".FACILITY A,1\nM \"open@\n"),
            ("c.stdl", "MESSAGE GROUP g LANGUAGE IS \"en_US@\n"),
        ] {
            site.save(file, content.replace('@', ending));
            let checked = said(&site, &format!("check {file}"), 1);
            assert!(checked.contains("error: this quote "), "{checked}");
            assert_eq!(checked.contains("smart quote"), ending == "”", "{checked}");
        }
    }
}

#[test]
fn a_string_is_called_a_string_unless_two_kinds_must_be_told_apart() {
    let site = Site::new();
    site.save("catalogs/app.msg", openvms("A", 1, &[("ONE", "!AS"), ("TWO", "!AS")]));
    site.save("catalogs/de/app.msg", openvms("A", 1, &[("ONE", "!UL"), ("TWO", "!AZ")]));
    let checked = said(&site, "check catalogs", 0);
    assert_has(&checked, "it takes (integer), and the base takes (string)");
    assert_has(&checked, "it takes (string for !AZ), and the base takes (string for !AS)");
}
