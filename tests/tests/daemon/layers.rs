//! Holds where overrides and translations take part.

use std::fs;

use msgd_tests::{Site, saying, wait_until};

use crate::{RESTARTS, text};

#[test]
fn overrides_and_translations_still_go_out_while_their_base_is_held() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("base !UL"));
    let _daemon = site.start();
    site.save("catalogs/app.msg", saying("base !AS"));
    site.wait_for_state("app", "held");
    site.save("overrides/app.msg", saying("site !UL"));
    site.save("catalogs/de/app.msg", saying("deutsch !UL"));
    site.wait_for(&site.client(), "APP_HELLO", "site !UL");
    let german = site.options().language("de").open().unwrap();
    site.wait_for(&german, "APP_HELLO", "deutsch !UL");

    site.msgctl(["accept"]).success();
    assert_eq!(text(&german, "APP_HELLO").unwrap(), "base !AS");
}

#[test]
fn accept_is_not_misled_by_a_status_that_trails_a_publish() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("base"));
    let _daemon = site.start();
    site.save("catalogs/app.msg", saying("base !AS"));
    site.wait_for_state("app", "held");
    let earlier = fs::read(site.path("run/status.json")).unwrap();
    site.save("overrides/app.msg", saying("site"));
    site.msgctl(["reload"]).exits(1);
    let current = fs::read(site.path("run/status.json")).unwrap();

    site.save("run/status.json", earlier);
    std::thread::scope(|scope| {
        let accept = scope.spawn(|| site.msgctl(["accept"]).success());
        // Long enough that it has usually read the earlier one.
        std::thread::sleep(std::time::Duration::from_millis(300));
        site.save("run/status.json", current);
        accept.join().unwrap();
    });
}

#[test]
fn an_override_does_not_take_the_place_of_a_base_that_has_gone() {
    let site = Site::new();
    let base = site.save("catalogs/app.msg", saying("base"));
    site.save("overrides/app.msg", saying("site"));
    let mut daemon = site.start();
    fs::remove_file(base).unwrap();
    assert!(site.wait_for_state("app", "held").contains("has gone"));
    for restart in RESTARTS {
        daemon = restart.of(&site, daemon);
        assert_eq!(text(&site.client(), "APP_HELLO"), None);
    }
    site.msgctl(["accept", "app"]).success();
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "site");
}

#[test]
fn a_message_that_only_an_override_has_is_guarded_like_any_other() {
    const BASE: &str = "$set 1\n1 base\n";
    const ADDED: &str = "$set 1\n1 site\n9 added %s\n";
    let changes = [
        ("overrides/app.msg", "$set 1\n1 site\n9 added %d\n", "overrides/app.msg:3: "),
        ("overrides/app.msg", "$set 1\n1 site\n", "would disappear"),
        ("catalogs/app.msg", "$set 1\n1 base\n9 the vendor's %d\n", "catalogs/app.msg:3: "),
    ];
    for (path, content, reason) in changes {
        let site = Site::new();
        for (path, content) in [("catalogs/app.msg", BASE), ("overrides/app.msg", ADDED)] {
            site.save(path, content);
            site.save(&format!("old/{path}"), content);
        }
        let added = || text(&site.options().catalog("app").open().unwrap(), (1, 9));
        let mut daemon = site.start();
        site.save(path, content);
        let problems = site.wait_for_state("app", "held");
        assert!(problems.contains(reason), "{problems}");
        let against = ["--against", "old/overrides", "--against", "old/catalogs"];
        site.msgctl(["check", "overrides", "catalogs"].iter().chain(&against)).exits(1);
        for restart in RESTARTS {
            daemon = restart.of(&site, daemon);
            assert_eq!(site.catalog("app")["state"], "held");
            assert_eq!(added().unwrap(), "added %s");
        }
        site.msgctl(["accept"]).success();
        assert_ne!(added().as_deref(), Some("added %s"));
        site.msgctl(["reload"]).success();
    }
}

#[test]
fn deleting_an_override_withdraws_what_it_added() {
    let site = Site::new();
    site.save("catalogs/app.msg", "$set 1\n1 base\n");
    let path = site.save("overrides/app.msg", "$set 1\n9 added %s\n");
    let (_daemon, client) = (site.start(), site.options().catalog("app").open().unwrap());
    site.save("overrides/app.msg", "$set 1\n9 reworded %s\n");
    site.wait_for(&client, (1, 9), "reworded %s");
    fs::remove_file(path).unwrap();
    wait_until("it has gone", || text(&client, (1, 9)).is_none());
    site.msgctl(["reload"]).success();
}

#[test]
fn a_first_base_is_held_if_it_disagrees_with_a_translation_that_stood_alone() {
    let site = Site::new();
    site.save("catalogs/de/app.msg", "$set 1\n1 deutsch %s\n");
    let _daemon = site.start();
    let german = site.options().catalog("app").language("de").open().unwrap();
    site.save("catalogs/app.msg", "$set 1\n1 base %d\n");
    site.wait_for_state("app", "held");
    assert_eq!(text(&german, (1, 1)).unwrap(), "deutsch %s");
    site.save("catalogs/app.msg", "$set 1\n1 base %s\n2 more\n");
    site.wait_for(&german, (1, 2), "more");
    assert_eq!(text(&german, (1, 1)).unwrap(), "deutsch %s");
}
