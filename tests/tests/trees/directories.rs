//! When a directory is a language's, and when it only groups files.

use std::fs;

use msgd_tests::{Site, openvms, wait_until};

use crate::{assert_has, said, served, source};

/// Each tree's files of one catalog, and the language that each is taken for.
const TREES: &[&[(&str, &str)]] = &[
    &[("catalogs/HR", "C")],
    &[("catalogs/zh-Hans", "C")],
    &[("catalogs/new/LC_MESSAGES", "new")],
    &[("catalogs/qya/LC_MESSAGES", "qya")],
    &[("catalogs/my_app/LC_MESSAGES", "C")],
    &[("catalogs", "C"), ("catalogs/HR", "hr"), ("catalogs/ast/msg", "ast")],
    &[("catalogs/core", "C"), ("overrides/zh-Hans", "zh_Hans")],
    &[("catalogs/de", "de"), ("catalogs/fil", "fil")],
    &[("catalogs/zh-Hans", "zh_Hans"), ("catalogs/zh-Hant", "zh_Hant")],
    &[("catalogs", "C"), ("catalogs/de/new", "de")],
    // A site's override, and translations that keep the groups, leave a group as it is.
    &[("catalogs/HR", "C"), ("overrides", "C")],
    &[("catalogs/german", "C"), ("overrides", "C")],
    &[("catalogs/zh-Hans", "C"), ("overrides", "C")],
    &[("catalogs/HR", "C"), ("overrides/HR", "C")],
    &[("catalogs/HR", "C"), ("overrides/de", "de")],
    &[("catalogs/HR", "C"), ("catalogs/HR/de", "de"), ("catalogs/fr/HR", "fr")],
    &[("catalogs/HR", "C"), ("catalogs/HR/zh-Hant", "zh_Hant")],
    // These are well formed, but no languages.
    &[("catalogs", "C"), ("overrides/src", "C")],
    &[("catalogs/bin", "C"), ("catalogs/de", "de")],
    &[("catalogs", "C"), ("overrides/my_db", "C")],
    &[("catalogs", "C"), ("overrides/new.bak", "C")],
];

#[test]
fn the_daemon_and_a_file_named_alone_agree_on_each_directory() {
    let site = Site::new();
    let path = |at: usize, directory: &str| format!("{directory}/t{at}.msg");
    for (at, files) in TREES.iter().enumerate() {
        files.iter().for_each(|(directory, _)| _ = site.save(&path(at, directory), source(&["x"])));
    }
    let _daemon = site.start();
    for (at, files) in TREES.iter().enumerate() {
        let status = site.catalog(&format!("t{at}"));
        assert_eq!(status["state"], "served", "{status}");
        for (directory, language) in *files {
            let file = path(at, directory);
            let mut sources = status["sources"].as_array().unwrap().iter();
            let own = sources.find(|it| it["path"].as_str().unwrap().ends_with(&file)).unwrap();
            assert_eq!(own["language"], *language, "{file} in {files:?}");
            // Nothing leads from a file to another catalog directory.
            if files.iter().all(|(directory, _)| directory.starts_with("catalogs")) {
                let listed = said(&site, &format!("list {file}"), 0);
                assert_eq!(
                    listed.split_whitespace().nth(1),
                    Some(*language),
                    "{file} in {files:?}"
                );
            }
        }
    }
}

#[test]
fn a_directory_far_above_a_file_named_alone_needs_more_than_its_name() {
    let site = Site::new();
    let language = |path: &str| {
        site.save(path, source(&["x"]));
        said(&site, &format!("list {path}"), 0).split_whitespace().nth(1).unwrap().to_owned()
    };
    assert_eq!(language("home/it/project/app.msg"), "C");
    assert_eq!(language("one/it/msg/app.msg"), "it");
    assert_eq!(language("two/it_IT.UTF-8/deep/down/app.msg"), "it_IT");
    assert_eq!(language("three/project/app.msg"), "C");
    assert_eq!(language("three/it/project/app.msg"), "it");
}

#[test]
fn an_openvms_catalog_keeps_the_only_file_that_can_be_its_base() {
    let site = Site::new();
    site.save("catalogs/HR/app.msg", openvms("APP", 1, &[("ONE", "one"), ("TWO", "two")]));
    site.save("catalogs/de/app.msg", openvms("APP", 1, &[("TWO", "zwei")]));
    let _daemon = site.start();
    assert_eq!(said(&site, "get --raw --fields text APP_ONE", 0), "one\n");
    assert_eq!(said(&site, "get --raw --fields text --language de APP_TWO", 0), "zwei\n");
}

#[test]
fn status_and_check_say_what_was_taken_for_what() {
    let site = Site::new();
    for directory in
        ["catalogs", "catalogs/de", "catalogs/german", "overrides/site", "overrides/zh-Hans"]
    {
        site.save(&format!("{directory}/app.msg"), source(&["x"]));
    }
    site.save("catalogs/HR/pay.msg", source(&["x"]));
    let _daemon = site.start();
    for line in ["status", "check overrides catalogs"] {
        let said = said(&site, line, 0).replace(&*site.path("").to_string_lossy(), "");
        assert_has(&said, "overrides/zh-Hans is taken for the language zh_Hans\n");
        assert_has(&said, "catalogs/german is taken for the language de_DE\n");
        assert_has(&said, "catalogs/HR only groups files, for every language,");
        assert_has(&said, "overrides/site/app.msg overrides catalogs/app.msg\n");
        assert_eq!(said.matches("note: ").count(), 4, "{said}");
    }
    assert_has(
        &said(&site, "check overrides/zh-Hans/app.msg catalogs", 0),
        "is taken for the language",
    );
}

#[test]
fn a_translation_does_not_become_the_base_when_that_goes() {
    let site = Site::new();
    let base = site.save("catalogs/app.msg", source(&["open"]));
    site.save("catalogs/zh-Hans/app.msg", source(&["打开"]));
    let daemon = site.start();
    fs::remove_file(base).unwrap();
    assert_has(&site.wait_for_state("app", "held"), "has gone");
    assert_eq!(served(&site, "en", 1), None);

    drop(daemon);
    let _daemon = site.start();
    site.msgctl(["reload"]).exits(1);
    assert_eq!(served(&site, "en", 1), None);
    site.msgctl(["accept", "app"]).success();
    wait_until("it is the base", || served(&site, "en", 1).is_some_and(|text| text == "打开"));
}

#[test]
fn a_translation_that_lands_before_its_base_gives_way_to_it() {
    let site = Site::new();
    site.save("catalogs/zh-Hans/app.msg", openvms("APP", 1, &[("TWO", "二")]));
    // Large enough to be compiled by another process.
    let padding = "$ nothing\n".repeat(120_000);
    site.save("catalogs/zh-Hans/big.msg", source(&["大"]) + &padding);
    let _daemon = site.start();
    site.save("catalogs/app.msg", openvms("APP", 1, &[("ONE", "one"), ("TWO", "two")]));
    site.save("catalogs/big.msg", source(&["big"]));
    site.msgctl(["reload"]).success();
    assert_eq!(said(&site, "get 0x08018012", 0), "%APP-E-TWO, two\n");
    assert_eq!(said(&site, "get --language zh_CN 0x08018012", 0), "%APP-E-TWO, 二\n");
    assert_eq!(said(&site, "get --catalog big --language zh_CN:C 1.1", 0), "大\n");
    assert_eq!(said(&site, "get --catalog big 1.1", 0), "big\n");
}

#[test]
fn a_served_base_is_not_taken_from_its_users_for_being_in_a_directory_like_a_language() {
    let site = Site::new();
    site.save("catalogs/HR/app.msg", source(&["hired"]));
    let _daemon = site.start();
    let german = site.save("catalogs/de/app.msg", source(&["eingestellt"]));
    assert_has(
        &site.wait_for_state("app", "held"),
        "now the directory `HR` is taken for the language hr",
    );
    assert_eq!(served(&site, "en", 1).unwrap(), "hired");

    fs::remove_file(german).unwrap();
    site.wait_for_state("app", "served");
    wait_until("it is the base again", || site.catalog("app")["sources"][0]["language"] == "C");
    assert_eq!(served(&site, "en", 1).unwrap(), "hired");
}

#[test]
fn a_stray_base_does_not_renumber_a_grouped_one_and_leaves_no_trace() {
    for group in ["HR", "english"] {
        let site = Site::new();
        site.save(&format!("catalogs/{group}/app.msg"), openvms("APP", 1, &[("ONE", "one")]));
        site.save(&format!("catalogs/de/{group}/app.msg"), openvms("APP", 1, &[("ONE", "eins")]));
        let _daemon = site.start();
        let stray =
            site.save("catalogs/app.msg", openvms("APP", 1, &[("NIL", "nil"), ("ONE", "one")]));
        site.wait_for_state("app", "held");
        assert_eq!(said(&site, "get 0x0801800A", 0), "%APP-E-ONE, one\n");
        fs::remove_file(stray).unwrap();
        site.wait_for_state("app", "served");
        assert_eq!(said(&site, "get --language de 0x0801800A", 0), "%APP-E-ONE, eins\n");
    }
}

#[test]
fn a_new_version_in_a_directory_called_new_is_no_translation() {
    let site = Site::new();
    site.save("app.msg", openvms("APP", 1, &[("ONE", "one")]));
    site.save("new/app.msg", openvms("APP", 1, &[("ZERO", "zero"), ("ONE", "one")]));
    assert_has(&said(&site, "check --against app.msg new/app.msg", 1), "APP_ONE would move");
    said(&site, "compile -o catalogs/app.msgc new/app.msg", 0);
    said(&site, "check catalogs", 0);
}
