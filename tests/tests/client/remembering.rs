//! What a client remembers never changes an answer.

use std::thread;

use msgd_client::{Client, Code, Languages, Supplement, args};
use msgd_tests::Site;

use crate::facility;

const MESSAGES: u32 = 2000;

fn code(facility: u32, number: u32) -> Code {
    Code(0x0800_8002 | facility << 16 | number << 3)
}

/// Every `step`th message, with a text that says what it is.
fn source(number: u32, step: usize, mark: &str) -> String {
    let line = |n| format!(".BASE {n}\nM{n} <{mark} {number} {n}>\n");
    facility(
        &format!("F{number}"),
        number,
        &(1..=MESSAGES).step_by(step).map(line).collect::<String>(),
    )
}

/// The memo grows several times, and then is full.
#[test]
fn threads_get_each_text_in_each_language_while_the_memo_grows_and_fills() {
    let site = Site::new();
    for number in 1..=4 {
        site.save(&format!("catalogs/f{number}.msg"), source(number, 1, "base"));
        site.save(&format!("catalogs/de/f{number}.msg"), source(number, 2, "de"));
    }
    let _daemon = site.start();
    let client = site.client();
    let read = |list: &str| {
        let languages: Languages = list.parse().unwrap();
        for (number, n) in (0..8).flat_map(|at| (1..=MESSAGES).map(move |n| (1 + at % 4, n))) {
            let mark = if list.starts_with("de") && n % 2 == 1 { "de" } else { "base" };
            let (pinned, text) =
                (client.pin().speaking(&languages), format!("{mark} {number} {n}"));
            assert_eq!(pinned.text(code(number, n)), Some(&*text));
            assert_eq!(pinned.text(&*format!("F{number}_M{n}")), Some(&*text));
            assert_eq!(pinned.text(&*format!("f{number}_m{n}")), Some(&*text));
            assert_eq!(client.lend(code(number, n)).unwrap().text(), format!("base {number} {n}"));
        }
    };
    thread::scope(|scope| {
        ["C", "de", "de_AT", "fr"].map(|list| scope.spawn(move || read(list))).map(drop)
    });
}

#[test]
fn more_lists_of_languages_than_a_process_numbers_are_still_told_apart() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("A", 1, "X <base>"));
    site.save("catalogs/de/a.msg", facility("A", 1, "X <de>"));
    let _daemon = site.start();
    let client = site.client();
    for at in (0..300).chain(0..300) {
        let (code, text) = if at % 2 == 0 { ("de", "de") } else { ("fr", "base") };
        let languages = format!("{code}_{at:03}").parse().unwrap();
        assert_eq!(client.pin().speaking(&languages).text("A_X"), Some(text));
    }
}

#[test]
fn a_pinned_version_and_the_current_one_keep_their_own_answers() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("A", 1, "X <old x>\nY <old y>"));
    let _daemon = site.start();
    let client = site.client();
    let old = client.pin();
    assert_eq!(old.text(code(1, 1)), Some("old x"));
    site.save("catalogs/a.msg", facility("A", 1, "X <new x>\nY <new y>\nZ <z>"));
    site.wait_for(&client, "A_Z", "z");
    for _ in 0..2 {
        let texts = |pinned: &msgd_client::Snapshot<'_>| {
            [1, 2, 3].map(|n| pinned.text(code(1, n)).unwrap_or("-").to_owned())
        };
        assert_eq!(texts(&old), ["old x", "old y", "-"]);
        assert_eq!(texts(&client.pin()), ["new x", "new y", "z"]);
    }
}

#[test]
fn a_supplement_takes_effect_on_what_was_looked_up_before() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("A", 1, "X <served>"));
    site.save("own.msg", facility("A", 1, "X <own>"));
    site.msgctl(["compile", "-o", "own.msgc", "own.msg"]).success();
    let _daemon = site.start();
    let mut client = site.client();
    for (file, text) in [(None, "served"), (Some("own.msgc"), "own"), (None, "served")] {
        client.set_supplement(file.map(|file| Supplement::open(site.path(file)).unwrap()));
        assert_eq!(client.lend(code(1, 1)).unwrap().text(), text);
        assert_eq!(client.format("A_X", args![]), format!("%A-E-X, {text}"));
    }
}

#[test]
fn codes_that_differ_only_in_bits_that_are_not_remembered_keep_their_own_lines() {
    let client = Client::open();
    for _ in 0..2 {
        let line = |code: u32| client.format(code, args!["x"]);
        assert_eq!(line(1), "%SYSTEM-S-NORMAL, normal successful completion");
        assert_eq!(line(2), "%NONAME-E-NOMSG, Message number 00000002");
        assert_eq!(
            [line(0x2C), line(0x1000_002A)],
            ["%SYSTEM-F-ABORT, abort", "%SYSTEM-E-ABORT, abort"]
        );
        assert_eq!(line(0x0095_109A), "%TYPE-E-OPENIN, error opening x as input");
        assert_eq!(line(0x0001_109A), "%RMS-E-OPENIN, error opening x as input");
    }
}
