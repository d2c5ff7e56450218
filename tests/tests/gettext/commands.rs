//! msgctl with gettext's files.

use std::fs;

use msgd_tests::{Outcome, Run, Site, built, tool};
use serde_json::{Value, json};

use crate::{SLAVIC, po, save_mo};

const FILES: (&str, &str) = ("%d file/%d files", "%d файл/%d файла/%d файлов");

/// The words are parted by commas.
fn msgctl(site: &Site, words: &str) -> Outcome {
    let mut command = site.command(built("msgctl"));
    command.env("TEXTDOMAINDIR", site.path("installed")).args(words.split(',')).run()
}

fn listed(site: &Site, words: &str) -> Vec<Value> {
    let out = msgctl(site, &format!("list,--json,{words}")).success();
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn shop() -> Site {
    let site = Site::new();
    site.save(
        "catalogs/ru/Shop.po",
        po(SLAVIC, &[("menu|Open", "Открыть"), FILES, ("-v: %s is full", "-v: %s полон")]),
    );
    site.save("overrides/ru/Shop.po", po("", &[("menu|Open", "Откройте")]));
    site
}

#[test]
fn list_gives_each_served_entry_once() {
    let site = shop();
    let _daemon = site.start();
    let all = listed(&site, "--catalog,Shop,--language,ru");
    let common = json!({"catalog": "shop", "domain": "Shop", "language": "ru"});
    let with = |more: Value| {
        Value::Object(
            [&common, &more].into_iter().flat_map(|it| it.as_object().unwrap().clone()).collect(),
        )
    };
    assert_eq!(
        all,
        [
            with(json!({"context": "menu", "msgid": "Open", "text": "Откройте"})),
            with(
                json!({"msgid": "%d file", "msgid_plural": "%d files", "text": "%d файл", "forms": ["%d файл", "%d файла", "%d файлов"]})
            ),
            with(json!({"msgid": "-v: %s is full", "text": "-v: %s полон"})),
        ]
    );
    assert!(msgctl(&site, "list").success().contains("[menu] Open"));
}

#[test]
fn get_takes_a_msgid_in_place_of_a_key() {
    let site = shop();
    site.save("catalogs/ru/till.po", po("", &[("menu|Open", "Касса")]));
    let _daemon = site.start();
    for (words, line, code, complaint) in [
        ("--catalog,Shop,--msgid,Open,--context,menu", "Откройте\n", 0, ""),
        ("--msgid,%d file,--plural,%d files,--count,3", "%d файла\n", 0, ""),
        ("--msgid,%d file,--plural,%d files,--count,5,5", "5 файлов\n", 0, ""),
        ("--msgid,-v: %s is full,/var", "-v: /var полон\n", 0, ""),
        ("--file,catalogs/ru/Shop.po,--msgid,Open,--context,menu", "Открыть\n", 0, ""),
        ("--msgid,Open,--context,menu", "", 1, "is in Shop and till; choose one with --catalog"),
        ("--msgid,%d fiel,--plural,many,--count,2", "many\n", 1, "did you mean %d file?"),
        ("--msgid,a,--plural,b", "", 2, "--count"),
    ] {
        let outcome = msgctl(&site, &format!("get,--language,ru,{words}")).exits(code);
        assert!(
            outcome.err.contains(complaint) && outcome.err.is_empty() == (code == 0),
            "{words}: {}",
            outcome.err
        );
        assert_eq!(outcome.out, line, "{words}");
    }
    assert!(msgctl(&site, "get,--catalog,shop,Open").exits(1).err.contains("after --msgid"));
    let elsewhere = msgctl(&site, "get,--language,de,--msgid,%d file").exits(1);
    assert!(
        elsewhere.out == "%d file\n" && elsewhere.err.contains("an entry for it in ru"),
        "{elsewhere:?}"
    );
}

#[test]
fn search_leads_from_a_logged_line_to_the_entry() {
    let site = shop();
    site.save(
        "catalogs/web.po",
        po("", &[("%(user)s signed in from {place}", "Welcome back, %(user)s of {place}")]),
    );
    let _daemon = site.start();
    for (line, parts) in [
        ("df: -v: /var полон", &["msgid      -v: %s is full", "catalogs/ru/Shop.po:11 (ru)"][..]),
        ("12 файлов", &["plural     %d files"]),
        ("-v: /srv is full", &["languages  ru"]),
        ("Откройте", &["context    menu", "overrides/ru/Shop.po:4 (ru, an override)"]),
    ] {
        let found = msgctl(&site, &format!("search,{line}")).success();
        assert!(parts.iter().all(|part| found.contains(part)), "{line}:\n{found}");
    }
    assert!(
        site.msgctl(["search", "Welcome back, ada of Oslo"]).success().contains("catalog    web")
    );
}

#[test]
fn compile_and_expand_lose_no_entry_and_msgfmt_takes_the_result() {
    let site = shop();
    let original = listed(&site, "catalogs/ru/Shop.po");
    msgctl(&site, "compile,catalogs/ru/Shop.po").success();
    assert_eq!(listed(&site, "Shop.msgc"), original);
    site.save("again/ru/Shop.po", msgctl(&site, "expand,Shop.msgc").success());
    let mo = save_mo(
        &site,
        "made/ru/Shop.mo",
        &fs::read_to_string(site.path("again/ru/Shop.po")).unwrap(),
    );
    assert_eq!(listed(&site, "again/ru/Shop.po"), original);
    assert_eq!(listed(&site, mo.to_str().unwrap()).len(), original.len());
    for (output, complaint) in [("x.o", "no object to link"), ("x.mo", "msgfmt makes a .mo")] {
        assert!(
            msgctl(&site, &format!("compile,-o,{output},catalogs/ru/Shop.po"))
                .exits(2)
                .err
                .contains(complaint)
        );
    }

    // The override's forms are put in the order of the package's rule.
    let reversed = "nplurals=2; plural=n%10==1 && n%100!=11;";
    site.save("overrides/ru/Shop.po", po(reversed, &[("key/keys", "ключи/ключ")]));
    let _daemon = site.start();
    let source = site
        .save("whole/ru/Shop.po", msgctl(&site, "expand,--catalog,shop,--language,ru").success());
    tool("msgfmt").args(["-o", "/dev/null"]).arg(source).run().success();
    assert_eq!(listed(&site, "whole/ru/Shop.po")[0]["forms"], json!(["ключ", "ключи", "ключи"]));
    crate::edit(&site, "overrides/ru/Shop.po", po("", &[("key/keys", "ключ/ключи")]));
    assert!(
        msgctl(&site, "expand,--catalog,shop,--language,ru")
            .exits(1)
            .err
            .contains("one source cannot hold both")
    );
}

#[test]
fn check_and_status_name_an_override_whose_msgid_the_package_no_longer_has() {
    let site = Site::new();
    let package = |msgid| {
        save_mo(&site, "installed/de/LC_MESSAGES/Till.mo", &po("", &[(msgid, "x"), ("kept", "x")]))
    };
    package("cannot open the drawer");
    save_mo(&site, "installed/fr/LC_MESSAGES/Till.mo", &po("", &[("only in French", "x")]));
    site.save(
        "overrides/Till.po",
        po("", &[("kept", "y"), ("only in French", "y"), ("cannot open the drawer", "y")]),
    );
    site.save("catalogs/app/po/de.po", po("", &[("untranslated", ""), ("b", "x")]));
    site.save("overrides/de/app.po", po("", &[("untranslated", "y")]));
    let _daemon = site.start();
    let said = || {
        let (checked, status) =
            (msgctl(&site, "check,overrides,catalogs").exits(0), msgctl(&site, "status").success());
        [checked.err, status, msgctl(&site, "status,--json").success()]
    };
    assert!(said().iter().all(|it| !it.contains("does not have")), "{:?}", said());

    package("cannot open the drawer.");
    site.save("overrides/de/app.po", po("", &[("dropped", "y")]));
    for text in said() {
        for part in [
            "Till.po:7",
            "does not have `cannot open the drawer`",
            "may be `cannot open the drawer.`",
            "`dropped`",
        ] {
            assert!(text.contains(part), "{part}:\n{text}");
        }
    }
    site.save("other/till.po", po("", &[("kept", "y")]));
    assert!(msgctl(&site, "check,other").exits(0).err.contains("the installed domain is `Till`"));
}

#[test]
fn a_packages_own_sources_are_not_taken_for_overrides_and_a_template_is_passed_over() {
    let site = Site::new();
    for (language, last) in [("de", "x"), ("fr", "")] {
        let source = po("", &[("a", "x"), ("b", last)]);
        save_mo(&site, &format!("catalogs/{language}/LC_MESSAGES/shop.mo"), &source);
        site.save(&format!("catalogs/{language}/LC_MESSAGES/shop.po"), source);
    }
    site.save("shop.pot", "");
    let outcome = msgctl(&site, "check,catalogs,shop.pot").exits(0);
    assert!((outcome.out + &outcome.err).contains("0 errors, 0 warnings"));
}

#[test]
fn check_counts_what_is_missing_and_left_out_and_strict_makes_that_an_error() {
    let site = Site::new();
    site.save("catalogs/de/shop.po", po("", &[("a", "a"), ("b", ""), ("c %d", "c %s")]));
    let report: Value =
        serde_json::from_str(&msgctl(&site, "check,--json,catalogs").success()).unwrap();
    let row = &report["coverage"][0];
    assert_eq!(
        [&row["translated"], &row["total"], &row["left_out"]],
        [&json!(1), &json!(3), &json!(["c %d"])]
    );
    assert!(
        msgctl(&site, "check,--strict,catalogs").exits(1).err.contains("error: `c %d` is left out")
    );
}

#[test]
fn run_preloads_for_a_private_daemon_or_for_the_one_that_runs() {
    let site = Site::new();
    site.save("catalogs/coreutils.po", po("", &[("cannot access %s", "no sign of %s")]));
    let said = |words| msgctl(&site, &format!("run,--preload,{words}--,ls,nosuch")).exits(2).err;
    assert!(said("catalogs,").starts_with("ls: no sign of 'nosuch'"));
    assert!(said("").starts_with("warning: no daemon serves"));
    let _daemon = site.start();
    assert!(said("").starts_with("ls: no sign of 'nosuch'"));

    // The loader would split this path.
    fs::create_dir_all(site.path("my tools/bin")).unwrap();
    site.command("cp").arg(built("msgctl")).arg("my tools/bin").run().success();
    let run = || {
        let mut copy = site.command(site.path("my tools/bin/msgctl"));
        copy.env_remove("LD_LIBRARY_PATH")
            .args(["run", "--preload", "catalogs", "--", "ls", "nosuch"])
            .run()
            .err
    };
    assert!(run().contains("libmsgd_nls.so is neither beside"));
    site.save("my tools/lib/libmsgd_nls.so", fs::read(built("libmsgd_nls.so")).unwrap());
    assert!(run().starts_with("ls: no sign of 'nosuch'"));
}
