//! MPE/iX catalogs through the daemon and msgctl.

use std::fs;

use msgd_tests::{Site, project_dir};

fn example() -> String {
    fs::read_to_string(project_dir().join("examples/catalogs/apcat.mpe")).expect("the example")
}

/// Numbered 80-byte records with no line ends, in Roman-8.
fn off_an_hp_3000(source: &str) -> Vec<u8> {
    let records = source.lines().zip(1..).map(|(line, n)| format!("{line:72}{:08}", n * 1000));
    records.collect::<String>().chars().map(|c| if c == 'Ä' { 0xD8 } else { c as u8 }).collect()
}

#[test]
fn the_example_catalog_answers_by_set_and_number() {
    let site = Site::new();
    site.save("catalogs/apcat.mpe", example());
    let _daemon = site.start();
    let get = |words: &str| site.msgctl(format!("get --catalog apcat {words}").split(' '));
    assert_eq!(get("13.401 MARY 3").success(), "TERMINAL 3 IS IN USE BY MARY\n");
    assert_eq!(
        get("2.30 12").success(),
        "THE LEDGER IS CLOSED FOR PERIOD 12.\nNOTHING WAS POSTED!\n"
    );
}

#[test]
fn files_named_for_their_languages_are_one_catalog() {
    let site = Site::new();
    site.save("catalogs/APCAT000", off_an_hp_3000(&example()));
    site.save("catalogs/APCAT008", off_an_hp_3000("$set 13\n401 !1 BELEGT &\nGERÄT !2\n"));
    let _daemon = site.start();
    let get = |language: &str, key: &str| {
        site.msgctl(["get", "--catalog", "apcat", "--language", language, key, "MARY", "3"])
            .success()
    };
    assert_eq!(get("C", "13.401"), "TERMINAL 3 IS IN USE BY MARY\n");
    assert_eq!(get("de_AT", "13.401"), "MARY BELEGT GERÄT 3\n");
    assert_eq!(get("de_AT", "13.400"), "MARY SIGNED ON AT TERMINAL 3\n");
}

#[test]
fn a_merge_in_place_and_its_undoing_reach_a_running_client() {
    let site = Site::new();
    let old = off_an_hp_3000(&example());
    let source = site.save("catalogs/APCAT000", &old);
    site.save("by-number", "$SET 1\n1 WHICH SUPPLIER?\n");
    site.save("by-line", "1 WHICH SUPPLIER?   00005000\n");
    let _daemon = site.start();
    let client = site.options().catalog("apcat").open().expect("sound options");
    for (changes, method) in [("by-number", ""), ("by-line", "--by-line")] {
        let merge = |rest: &str| {
            let line = format!("merge {method} -o catalogs/APCAT000 catalogs/APCAT000 {rest}");
            assert_eq!(site.msgctl(line.split_whitespace()).exits(0).err, "");
        };
        merge(&format!("{changes} --collision undo"));
        site.wait_for(&client, (1, 1), "WHICH SUPPLIER?");
        merge("undo");
        site.wait_for(&client, (1, 1), "SUPPLIER NUMBER?");
        assert_eq!(fs::read(&source).expect("the source"), old);
    }
}

#[test]
fn a_merge_that_fails_changes_no_file() {
    let site = Site::new();
    let source = site.save("a.mpe", "$SET 1\n1 A\n");
    site.save("good", "$SET 1\n2 B\n");
    site.save("bad", "$SET 1\n2 ! !2\n");
    for (rest, code, complaint) in [
        ("bad -o a.mpe -c undo", 1, "bad:2"),
        ("good -o a.mpe -c missing/undo", 1, "cannot write missing/undo"),
        ("good -o missing/a.mpe -c undo", 1, "cannot write missing/a.mpe"),
        ("good -c ./a.mpe", 2, "a file of its own"),
        ("good -o undo -c catalogs/../undo", 2, "a file of its own"),
        ("good -c -", 2, "a file of its own"),
        ("good -o good", 2, "would replace the maintenance file"),
    ] {
        let outcome = site.msgctl(format!("merge a.mpe {rest}").split(' ')).exits(code);
        assert!(outcome.err.contains(complaint), "{rest}: {}", outcome.err);
        assert_eq!(fs::read_to_string(&source).expect("the source"), "$SET 1\n1 A\n");
        assert!(!site.path("undo").exists());
    }
    assert_eq!(site.msgctl(["merge", "a.mpe", "good"]).success(), "$SET 1\n1 A\n2 B\n");
}
