use msgd_tests::{Outcome, Run, built};

use super::*;

fn get(site: &Site, line: &str) -> Outcome {
    site.msgctl(["get"].into_iter().chain(line.split(' ')))
}

#[test]
fn get_takes_every_clause() {
    let served = serve(&[("en_US", &["gate open"])]);
    let by_uuid = format!("--in {STOCK_UUID} --language JAPANESE --length 2 X7 5");
    let cases = [
        (
            "--catalog stock-msgs --language en_US no-such-part X7",
            "There is no part X7 in the stock list\n",
        ),
        (
            "--in STOCK-MSGS --language de_DE 2 X7 5 more",
            "Von Teil X7 sind nur 5 Stück lieferbar\n",
        ),
        (&by_uuid, "部品X7は5個しか出荷できません\n16\n"),
        ("--source application 1", "gate open\n"),
        ("--size 4 --length m1", "gate\n9\n"),
        ("--size 11 --into Latin-1 m1", "gate open  \n"),
        ("--source system -6", "The application failed during execution\n"),
        ("--source 0 --language JAPANESE 9", "出力がありません\n"),
        ("--catalog stock-msgs --raw 1", "There is no part %1 in the stock list\n"),
        ("--language fr_FR m1", "gate open\n"),
    ];
    for (line, expected) in cases {
        let outcome = get(&served.site, line).exits(0);
        assert_eq!((outcome.out.as_str(), outcome.err.as_str()), (expected, ""), "{line}");
    }
    let mut kanji = served.site.command(built("msgctl"));
    let output = kanji.args(["get", "--into", "kanji", "1"]).output().unwrap();
    assert_eq!(character_sets::from_euc(&output.stdout), "ｇａｔｅ　ｏｐｅｎ\n");
}

#[test]
fn the_language_is_the_environments_by_default() {
    let served = serve(&[]);
    let under = |locale: &str| {
        let mut command = served.site.command(built("msgctl"));
        command.args(["get", "--in", "stock-msgs", "1", "X7"]).env("LC_ALL", locale).run()
    };
    assert_eq!(under("de_DE.UTF-8").success(), "Teil X7 steht nicht in der Bestandsliste\n");
    assert_eq!(under("POSIX").success(), "There is no part X7 in the stock list\n");
    assert!(under("fr_FR.UTF-8").exits(1).err.contains("NO-OUTPUT-ERROR"));
}

#[test]
fn an_exception_is_named_with_its_remedy_and_prints_no_text() {
    let served = serve(&[]);
    let (no_output, fault) = ("NO-OUTPUT-ERROR", "AP-EXECUTION-FAULT");
    let cases = [
        ("--catalog stock-msgs --language fr_FR 1", no_output, "one of de_DE, en_US, ja_JP"),
        ("--catalog stock-msgs no-such-prat", no_output, "did you mean no-such-part?"),
        ("--in stock-msg 1", no_output, "did you mean stock-msgs?"),
        ("--length 1", no_output, "none has the UUID 00000000-0000-0000-0000-000000000000"),
        ("--source system 99", no_output, "the number of an exception class"),
        ("--source system --in stock-msgs 1", fault, "leave out --in"),
        ("--source 2 1", fault, "the source is 2"),
        (
            "--in stock-msgs --language ja_JP --into katakana 1",
            fault,
            "cannot hold a text in ja_JP",
        ),
    ];
    for (line, class, words) in cases {
        let Outcome { out, err, .. } = get(&served.site, line).exits(1);
        assert!(out.is_empty() && err.contains(class) && err.contains(words), "{line}: {err}");
    }
    get(&served.site, "--in stock-msgs --follow 1").exits(2);
    assert!(get(&served.site, "--in stock-msgs 1").exits(0).err.contains("takes more arguments"));
}

#[test]
fn a_file_answers_with_no_daemon() {
    let site = Site::new();
    site.save(
        "s.stdl",
        group("yard", "de_DE", &["offen"]) + &group("yard", "en_GB", &["open"]) + STOCK,
    );
    assert_eq!(get(&site, "--file s.stdl --length 1").success(), "open\n4\n");
    let german = get(&site, "--file s.stdl --catalog stock-msgs --language de_DE 1 X7");
    assert_eq!(german.success(), "Teil X7 steht nicht in der Bestandsliste\n");
    assert!(
        get(&site, "--file s.stdl --in yard --language ja_JP 1").exits(1).err.contains("NO-OUTPUT")
    );
    assert!(get(&site, "--in yard 1").exits(1).err.contains("no daemon serves"));
}
