//! The base's language, and the English that stands in for a base.

use std::fs;

use msgd_tests::{Site, openvms, wait_until};
use serde_json::json;

use crate::{assert_has, said, served, source};

#[test]
fn a_base_answers_for_the_language_that_it_says_it_is_in() {
    let site = Site::new();
    let formats = [
        ("vms.msg", "! language=en_US\n.FACILITY V,1\nM <@>/ERROR\n", "V_M"),
        ("hp.mpe", "$ language=english\n$SET 1\n1 @\n", "1.1"),
        ("posix.msg", "$set 1\n$ language=en\n1 @\n", "1.1"),
    ];
    for (file, text, _) in formats {
        site.save(&format!("sources/{file}"), text.replace('@', "base"));
        let german: Vec<_> = text.lines().filter(|line| !line.contains("language=")).collect();
        site.save(&format!("catalogs/de/{file}"), german.join("\n").replace('@', "deutsch"));
        // It is kept in a compiled catalog, and in the source that is made from that.
        said(&site, &format!("compile -o sources/{file}.msgc sources/{file}"), 0);
        said(&site, &format!("expand -o catalogs/{file} sources/{file}.msgc"), 0);
    }
    let _daemon = site.start();
    for (file, _, key) in formats {
        let catalog = file.split('.').next().unwrap();
        for (list, wanted) in
            [("en_US:de", "base\n"), ("en_GB:de", "base\n"), ("fr:de:en", "deutsch\n")]
        {
            let line =
                format!("get --raw --fields text --catalog {catalog} --language {list} {key}");
            assert_eq!(said(&site, &line, 0), wanted, "{line}");
        }
    }
}

#[test]
fn an_override_may_say_it_for_a_package_that_does_not() {
    let site = Site::new();
    site.save("catalogs/app.msg", source(&["one", "two", "three"]));
    site.save("catalogs/de/app.msg", source(&["eins", "zwei", "drei"]));
    site.save("catalogs/en/app.msg", "$set 1\n3 THREE\n");
    let _daemon = site.start();
    assert_eq!(served(&site, "en:de", 2).unwrap(), "zwei");
    site.save("overrides/app.msg", format!("$ language=en\n{}", source(&["ours"])));
    site.msgctl(["reload"]).success();
    assert_eq!([1, 2, 3].map(|it| served(&site, "en:de", it).unwrap()), ["ours", "two", "THREE"]);
}

#[test]
fn a_comment_that_names_no_language_or_another_draws_a_warning() {
    let site = Site::new();
    site.save("catalogs/app.msg", format!("$ language=FORTRAN\n{}", source(&["x"])));
    site.save("catalogs/de/app.msg", format!("$ language=en\n{}", source(&["x"])));
    site.save("catalogs/pt_BR/app.msg", format!("$ language=pt\n{}", source(&["x"])));
    let said = said(&site, "check catalogs", 0);
    for part in ["this is not a language", "the file is served as de", "0 errors, 2 warnings"] {
        assert_has(&said, part);
    }
}

fn english_and_german() -> Site {
    let site = Site::new();
    site.save("catalogs/en_US.utf8/app.msg", source(&["%s has %d", "done", "colour?"]));
    site.save("catalogs/en_GB/app.msg", "$set 1\n3 colour\n");
    site.save("catalogs/de_DE.utf8/app.msg", source(&["%d in %s"]));
    site
}

#[test]
fn english_stands_in_and_translations_are_checked_against_it() {
    let site = english_and_german();
    let _daemon = site.start();
    for user in ["C", "de_DE", "fr", "en_AU:de_DE"] {
        assert_eq!([1, 2].map(|it| served(&site, user, it).unwrap()), ["%s has %d", "done"]);
    }
    assert_eq!(served(&site, "en_GB", 3).unwrap(), "colour");
    assert_has(&said(&site, "status", 0), "en_US.utf8/app.msg stands in for the base");
    for path in ["catalogs", "catalogs/de_DE.utf8/app.msg"] {
        assert_has(&said(&site, &format!("check --strict {path}"), 1), "1.1 is left out");
    }
}

#[test]
fn english_stands_in_for_an_openvms_base() {
    let site = Site::new();
    site.save("catalogs/en/app.msg", openvms("APP", 1, &[("ONE", "one"), ("TWO", "two")]));
    site.save("catalogs/de/app.msg", openvms("APP", 1, &[("TWO", "zwei")]));
    let _daemon = site.start();
    assert_eq!(said(&site, "get 0x0801800A", 0), "%APP-E-ONE, one\n");
    assert_eq!(said(&site, "get --language de 0x08018012", 0), "%APP-E-TWO, zwei\n");
}

#[test]
fn a_site_overrides_the_english_that_stands_in_and_a_whole_base_takes_over() {
    let site = english_and_german();
    let _daemon = site.start();
    let file = site.save("overrides/app.msg", "$set 1\n2 finished\n");
    site.msgctl(["reload"]).success();
    for user in ["C", "en_US", "de_DE"] {
        assert_eq!([1, 2].map(|it| served(&site, user, it).unwrap()), ["%s has %d", "finished"]);
    }
    let whole = source(&["%s holds %d", "over", "hue"]);
    site.save("overrides/app.msg", &whole);
    site.msgctl(["reload"]).success();
    assert_eq!(["C", "en_US"].map(|it| served(&site, it, 2).unwrap()), ["over", "over"]);
    site.save("overrides/app.msg", format!("$ language=nl\n{whole}"));
    site.msgctl(["reload"]).success();
    assert_eq!(["C", "en_US"].map(|it| served(&site, it, 2).unwrap()), ["over", "done"]);

    // English does not take the place of a base that has gone until it is told to.
    fs::remove_file(file).unwrap();
    assert_has(&site.wait_for_state("app", "held"), "has gone");
    site.msgctl(["accept", "app"]).success();
    assert_eq!(served(&site, "C", 2).unwrap(), "done");
}

#[test]
fn an_override_does_not_outlive_the_english_that_it_overrides() {
    let site = english_and_german();
    site.save("overrides/app.msg", "$set 1\n2 finished\n");
    let _daemon = site.start();
    fs::remove_file(site.path("catalogs/en_US.utf8/app.msg")).unwrap();
    assert_has(&site.wait_for_state("app", "held"), "has gone");
    assert_eq!(served(&site, "C", 2), None);
}

#[test]
fn a_little_english_or_a_sites_does_not_stand_in() {
    for (directory, english) in
        [("catalogs/en_GB", "Size size\n"), ("overrides/en", "Size a\nHue b\nAge c\n")]
    {
        let site = Site::new();
        site.save("catalogs/de/app.msg", "$set Main\nHue Farbe\nSize Größe\nAge Alter\n");
        let file = site.save(&format!("{directory}/app.msg"), format!("$set Main\n{english}"));
        let _daemon = site.start();
        assert_eq!(served(&site, "de", 1).unwrap(), "Farbe");
        assert_eq!(served(&site, "C", 1), None);
        fs::remove_file(file).unwrap();
        wait_until("it has gone", || site.catalog("app")["languages"] == json!(["de"]));
    }
}

#[test]
fn the_fuller_of_plain_and_american_english_stands_in() {
    let site = Site::new();
    site.save("catalogs/en/app.msg", source(&["plain", "two"]));
    site.save("catalogs/en_US/app.msg", source(&["american", "two", "three"]));
    site.save("catalogs/en_GB/app.msg", source(&["british", "two", "three", "four"]));
    let _daemon = site.start();
    assert_eq!(["C", "en"].map(|it| served(&site, it, 1).unwrap()), ["american", "plain"]);
}

#[test]
fn a_loaded_base_answers_for_its_language_as_a_served_one_does() {
    let site = Site::new();
    site.save("app.msg", format!("$ language=en_US\n{}", source(&["base"])));
    site.save("de/app.msg", source(&["deutsch"]));
    let both = ["app", "de/app"].map(|stem| {
        said(&site, &format!("compile -o {stem}.msgc {stem}.msg"), 0);
        fs::read(site.path(format!("{stem}.msgc"))).unwrap()
    });
    site.save("both.msgc", both.concat());
    assert_eq!(said(&site, "get --file both.msgc --language en_GB:de 1.1", 0), "base\n");
    assert_eq!(said(&site, "get --file both.msgc --language german 1.1", 0), "deutsch\n");
}

#[test]
fn english_that_lands_last_is_not_held_for_what_a_translation_gets_wrong() {
    let site = Site::new();
    site.save("catalogs/de/app.msg", source(&["%s fehlt", "%d"]));
    let _daemon = site.start();
    assert_eq!(site.catalog("app")["warnings"], 1);
    site.save("catalogs/en/app.msg", source(&["no %s at %d", "%s"]));
    site.msgctl(["reload"]).success();
    assert_eq!(["C", "de"].map(|it| served(&site, it, 1).unwrap()), ["no %s at %d", "%s fehlt"]);
    assert_eq!(served(&site, "de", 2).unwrap(), "%s");
}

#[test]
fn a_tree_with_no_base_and_no_english_draws_a_warning() {
    let site = Site::new();
    site.save("catalogs/de/app.msg", source(&["eins"]));
    site.save("catalogs/fr/app.msg", source(&["un"]));
    let said = said(&site, "check --strict catalogs", 0);
    assert_has(&said, "the catalog has no base, nor whole English");
    assert_has(&said, "0 errors, 1 warning\n");
}
