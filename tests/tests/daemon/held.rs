//! Changes that would mislead a running program.

use std::fs;

use msgd_tests::{Signal, Site, openvms, saying, wait_until};

use crate::formats::{Format, in_every_format};
use crate::{RESTARTS, text};

const OLD: &[&str] = &["apple", "banana {}", "cherry"];
const HARMLESS: &[&str] = &["apple pie", "banana of {}", "cherry", "damson {}"];
const RENUMBERED: &[&str] = &["zucchini", "apple", "banana {}", "cherry"];
/// Each with what the operator is told.
const HARMFUL: [(&[&str], &str); 4] = [
    (RENUMBERED, "move new lines to the end"),
    (&["apple", "banana {}"], "would disappear"),
    (&["apple {}", "banana {}", "cherry"], "in place of no arguments"),
    (&["apple", "banana", "cherry"], "would take no arguments"),
];

in_every_format!(
    new_wording_and_added_messages_go_out_at_once,
    a_harmful_change_is_held_until_it_is_mended,
    a_hold_outlasts_a_restart_and_ends_with_accept,
    a_change_made_while_no_daemon_ran_is_held,
    a_setting_publishes_harmful_changes_at_once,
    a_deleted_catalog_is_withdrawn_and_is_checked_when_it_comes_back,
    check_against_gives_the_daemons_verdict,
);

fn new_wording_and_added_messages_go_out_at_once(format: Format) {
    let site = Site::new();
    format.save(&site, OLD);
    let _daemon = site.start();
    assert_eq!(format.served(&site), OLD);
    format.save(&site, HARMLESS);
    format.wait_for(&site, HARMLESS);
    site.msgctl(["status"]).success();
}

fn a_harmful_change_is_held_until_it_is_mended(format: Format) {
    let site = Site::new();
    format.save(&site, OLD);
    let daemon = site.start();
    for (texts, reason) in HARMFUL {
        format.save(&site, texts);
        site.wait_for_state("app", "held");
        assert_eq!(format.served(&site), OLD);
        for report in [site.msgctl(["status"]).exits(1).out, daemon.log()] {
            for expected in [reason, format.file(), "msgctl accept app"] {
                assert!(report.contains(expected), "no {expected:?} in:\n{report}");
            }
        }
        format.save(&site, OLD);
        site.wait_for_state("app", "served");
    }
    assert_eq!(site.client().version().0, 1);
}

fn a_hold_outlasts_a_restart_and_ends_with_accept(format: Format) {
    let site = Site::new();
    format.save(&site, OLD);
    let mut daemon = site.start();
    format.save(&site, RENUMBERED);
    site.wait_for_state("app", "held");
    for restart in RESTARTS {
        daemon = restart.of(&site, daemon);
        assert_eq!(site.catalog("app")["state"], "held", "{restart:?}");
        assert_eq!(format.served(&site), OLD);
    }
    site.msgctl(["accept", "app"]).success();
    assert_eq!(format.served(&site), RENUMBERED);
    for restart in RESTARTS {
        daemon = restart.of(&site, daemon);
        assert_eq!(site.catalog("app")["state"], "served", "{restart:?}");
    }
    // What was accepted is what programs now rely on.
    format.save(&site, OLD);
    site.wait_for_state("app", "held");
}

fn a_change_made_while_no_daemon_ran_is_held(format: Format) {
    for restart in RESTARTS {
        let site = Site::new();
        format.save(&site, OLD);
        restart.stop(&site, site.start());
        format.save(&site, RENUMBERED);
        let _daemon = site.start();
        assert_eq!(site.catalog("app")["state"], "held", "{restart:?}");
        assert_eq!(format.served(&site), OLD);
    }
}

fn a_setting_publishes_harmful_changes_at_once(format: Format) {
    let site = Site::new();
    site.save("msgd.toml", "held_changes = \"publish\"\n");
    format.save(&site, OLD);
    let _daemon = site.start();
    for (texts, _) in HARMFUL {
        format.save(&site, texts);
        format.wait_for(&site, texts);
    }
}

fn a_deleted_catalog_is_withdrawn_and_is_checked_when_it_comes_back(format: Format) {
    let site = Site::new();
    let path = format.save(&site, OLD);
    let mut daemon = site.start();
    fs::remove_file(path).unwrap();
    format.wait_for(&site, &[]);
    daemon.wait_for_log("app: withdrawn");
    for restart in RESTARTS {
        daemon = restart.of(&site, daemon);
    }
    format.save(&site, RENUMBERED);
    site.wait_for_state("app", "held");
    assert!(format.served(&site).is_empty());
    format.save(&site, HARMLESS);
    format.wait_for(&site, HARMLESS);
}

fn check_against_gives_the_daemons_verdict(format: Format) {
    let site = Site::new();
    let old = format!("deployed/{}", format.file());
    site.save(&old, format.source(OLD));
    let new = format!("catalogs/{}", format.file());
    for [old, new] in [["deployed", "catalogs"], [&old, &new]] {
        format.save(&site, HARMLESS);
        site.msgctl(["check", "--against", old, new]).success();
        for (texts, reason) in HARMFUL {
            format.save(&site, texts);
            site.msgctl(["check", new]).success();
            assert!(site.msgctl(["check", "--against", old, new]).exits(1).err.contains(reason));
        }
    }
}

fn holding_two() -> (Site, msgd_tests::Daemon) {
    let site = Site::new();
    let save = |text| {
        site.save("catalogs/app.msg", saying(text));
        site.save("catalogs/other.msg", openvms("OTHER", 2, &[("A", text)]));
    };
    save("old");
    let daemon = site.start();
    save("new !AS");
    site.wait_for_state("app", "held");
    site.wait_for_state("other", "held");
    (site, daemon)
}

#[test]
fn accept_publishes_the_named_catalog_or_else_all() {
    let (site, _daemon) = holding_two();
    let texts = || ["APP_HELLO", "OTHER_A"].map(|symbol| text(&site.client(), symbol).unwrap());
    site.msgctl(["accept", "other"]).success();
    assert_eq!(texts(), ["old", "new !AS"]);
    site.msgctl(["accept"]).success();
    assert_eq!(texts(), ["new !AS"; 2]);
}

#[test]
fn usr2_accepts_every_held_change_and_no_later_one() {
    let (site, daemon) = holding_two();
    daemon.signal(Signal::SIGUSR2);
    site.wait_for(&site.client(), "APP_HELLO", "new !AS");
    assert_eq!(text(&site.client(), "OTHER_A").unwrap(), "new !AS");
    site.wait_for_state("app", "served");
    site.save("catalogs/app.msg", saying("newer !UL"));
    site.wait_for_state("app", "held");
}

#[test]
fn accept_does_not_publish_content_that_was_saved_after_it_looked() {
    let (site, daemon) = holding_two();
    daemon.freeze();
    std::thread::scope(|scope| {
        let accept = scope.spawn(|| site.msgctl(["accept", "app"]));
        wait_until("the request is left", || {
            fs::read_dir(site.path("run/requests")).unwrap().count() > 0
        });
        site.save("catalogs/app.msg", saying("unseen !UL"));
        daemon.signal(Signal::SIGCONT);
        assert!(accept.join().unwrap().exits(1).err.contains("changed again"));
    });
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "old");
}

#[test]
fn a_directory_that_is_briefly_missing_withdraws_nothing() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("stays"));
    let (_daemon, client) = (site.start(), site.client());
    fs::rename(site.path("catalogs"), site.path("aside")).unwrap();
    site.msgctl(["reload"]).success();
    fs::rename(site.path("aside"), site.path("catalogs")).unwrap();
    site.msgctl(["reload"]).success();
    assert_eq!((text(&client, "APP_HELLO").unwrap(), client.version().0), ("stays".to_owned(), 1));
}
