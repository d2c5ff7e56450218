use serde_json::{Value, json};

use crate::{DOCK, assert_has, dock};

#[test]
fn errors_go_to_standard_error_with_no_colour() {
    let site = dock();
    site.save("catalogs/bad.msg", ".FACILITY BAD,6\nA <open\nB <b>\n");
    let outcome = site.msgctl(["check", "catalogs"]).exits(1);
    assert_has(&outcome.err, "--> catalogs/bad.msg:2:3");
    assert_has(&outcome.err, "--> catalogs/bad.msg:3:1");
    assert_has(&outcome.out, "checked 3 files: 2 errors, 0 warnings");
    assert!(!outcome.err.contains('\x1B'));
    assert_has(
        &site.msgctl(["check", "nowhere"]).exits(2).err,
        "there is no file or directory nowhere",
    );
}

#[test]
fn coverage_names_what_is_missing_orphaned_and_left_out() {
    let site = dock();
    site.save(
        "catalogs/fr/dock.msg",
        ".FACILITY DOCK,5\n.SEVERITY ERROR\nSHUT <fermé>\nGONE <x>\nLATE <!UL>\n",
    );
    let table = site.msgctl(["check", "catalogs"]).success();
    assert_has(
        &table,
        "dock     fr        1/3 (33%)   2        1         1\n  missing: DOCK_FULL DOCK_LATE\n",
    );

    // A translation that is named on its own is judged beside its base.
    let report: Value =
        site.msgctl(["check", "--json", "catalogs/fr/dock.msg"]).success().parse().unwrap();
    let coverage = json!([{
        "catalog": "dock", "language": "fr", "translated": 1, "total": 3,
        "missing": ["DOCK_FULL", "DOCK_LATE"], "orphaned": ["DOCK_GONE"], "left_out": ["DOCK_LATE"],
    }]);
    assert_eq!((&report["coverage"], &report["warnings"]), (&coverage, &json!(2)));
    site.msgctl(["check", "--strict", "catalogs"]).exits(1);
}

#[test]
fn json_gives_an_editor_the_columns() {
    let site = dock();
    site.save("bad.msg", ".FACILITY BAD,6\nA <é>/EROR\n");
    let report: Value = site.msgctl(["check", "--json", "bad.msg"]).exits(1).out.parse().unwrap();
    let expected = json!([{
        "level": "error", "file": "bad.msg", "line": 2, "column": 7, "end_column": 11,
        "cause": "`EROR` is not a qualifier of a message", "remedy": "did you mean ERROR?",
    }]);
    assert_eq!(report["diagnostics"], expected);
}

#[test]
fn a_clash_is_a_warning() {
    let site = dock();
    site.save("catalogs/yard.msg", ".FACILITY YARD,5\nWET <rain>/ERROR\n");
    assert_has(
        &site.msgctl(["check", "catalogs"]).exits(0).err,
        "yard clashes with dock over 1 code",
    );
}

#[test]
fn against_compares_two_files_whatever_their_names() {
    let site = dock();
    site.save("added.msg", format!("{DOCK}NEW <new>\n"));
    site.save("inserted.msg", DOCK.replace("LATE <", "NEW <new>\nLATE <"));
    site.msgctl(["check", "--against", "catalogs/dock.msg", "added.msg"]).success();
    let outcome = site.msgctl(["check", "--against", "catalogs/dock.msg", "inserted.msg"]).exits(1);
    assert_has(&outcome.err, "DOCK_LATE would move from number 2 to 3");
    let emptied = site.msgctl(["check", "--against", "catalogs", "overrides"]).exits(0);
    assert_has(&emptied.err, "the catalog dock would be withdrawn");
}

#[test]
fn a_catalog_whose_name_keeps_it_from_being_served_is_named_but_a_backup_is_not() {
    let site = dock();
    site.save("catalogs/APCAT.PUB.SYS", "$SET 1\n1 READY\n");
    site.save("catalogs/dock.msg.orig", DOCK);
    site.save("catalogs/notes.txt", "Ask before you edit these.\n");
    let outcome = site.msgctl(["check", "catalogs"]).exits(0);
    assert_has(&outcome.err, "catalogs/APCAT.PUB.SYS");
    assert_has(&outcome.out, "0 errors, 1 warning");
}
