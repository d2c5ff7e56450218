//! What an edit costs beside many catalogs, and that sharing with earlier versions changes no answer.

use std::collections::BTreeSet;
use std::fs;

use msgd_tests::{Process, Signal, Site, openvms, saying, wait_until, write_and_close};

use crate::{RESTARTS, text};

/// The source of catalog `number`, which has its own facility and stem.
fn source(number: u32, count: usize, words: &str) -> String {
    let idents: Vec<String> = (0..count).map(|at| format!("M{at}")).collect();
    let messages: Vec<(&str, &str)> = idents.iter().map(|ident| (&**ident, words)).collect();
    openvms(&format!("F{number}"), number + 10, &messages)
}

fn crowd(settings: &str, catalogs: u32, messages: usize, words: &str) -> Site {
    let site = Site::new();
    site.save("msgd.toml", settings);
    for number in 0..catalogs {
        site.save(&format!("catalogs/c{number}.msg"), source(number, messages, words));
    }
    site
}

fn used(site: &Site) -> u64 {
    let version = site.client().version().0;
    wait_until("the status is current", || site.status_file()["version"] == version);
    site.status_file()["region"]["used"].as_u64().unwrap()
}

/// Every message of every language, each as a program that names no catalog finds it.
fn answers(site: &Site) -> BTreeSet<String> {
    let (client, mut answers) = (site.client(), BTreeSet::new());
    let german = site.options().language("de").open().unwrap();
    let pinned = client.pin();
    for served in pinned.index().unwrap().catalogs() {
        assert!(pinned.index().unwrap().named(served.name()).is_some());
        for (language, catalog) in served.blocks() {
            let reader = if language.is_base() { &client } else { &german };
            for entry in catalog.entries() {
                assert_eq!(text(reader, entry.symbol()).as_deref(), Some(entry.text()));
                assert_eq!(text(reader, entry.code().unwrap()).as_deref(), Some(entry.text()));
                answers.insert(format!("{} {language} {entry:?}", served.name()));
            }
        }
    }
    answers
}

#[test]
fn an_edit_appends_little_more_than_a_row_for_each_other_catalog() {
    const CATALOGS: u32 = 2000;
    let site = crowd("", CATALOGS, 1, "first");
    let (_daemon, client) = (site.start(), site.client());
    for (number, messages) in [(7, 1), (1500, 1), (7, 2)] {
        let before = used(&site);
        site.save(&format!("catalogs/c{number}.msg"), source(number, messages, "second"));
        site.wait_for(&client, &format!("F{number}_M{}", messages - 1), "second");
        let appended = used(&site) - before;
        assert!(appended < u64::from(16 * CATALOGS) + (16 << 10), "{appended} bytes");
    }
}

#[test]
fn after_many_edits_the_region_answers_as_a_fresh_one_does() {
    let site = crowd("held_changes = 'publish'\nregion_spare_kib = 256\n", 150, 2, "first");
    let (mut daemon, client) = (site.start(), site.client());
    let mut random = fastrand::Rng::with_seed(12);
    for count in 0..200 {
        let (number, words) = (random.u32(..170), format!("edit {count}"));
        let edited = source(number, random.usize(1..4), &words);
        if count % 4 == 0 {
            site.save(&format!("catalogs/de/c{number}.msg"), source(number, 1, "deutsch"));
        }
        site.save(&format!("catalogs/c{number}.msg"), edited);
        site.wait_for(&client, &format!("F{number}_M0"), &words);
        if count % 40 == 0 {
            let _ = fs::remove_file(site.path(format!("catalogs/de/c{number}.msg")));
            fs::remove_file(site.path(format!("catalogs/c{number}.msg"))).unwrap();
        }
    }
    let fresh = Site::new();
    fs::remove_dir(fresh.path("catalogs")).unwrap();
    std::os::unix::fs::symlink(site.path("catalogs"), fresh.path("catalogs")).unwrap();
    drop(fresh.start());
    let served = |site: &Site| {
        let status = site.status_file();
        let catalogs = status["catalogs"].as_array().unwrap().iter();
        let catalogs =
            catalogs.map(|it| ["name", "languages", "messages"].map(|key| it[key].clone()));
        (status["digest"].clone(), catalogs.collect::<Vec<_>>())
    };
    wait_until("the deleted ones are withdrawn", || served(&site) == served(&fresh));
    assert_eq!(answers(&site), answers(&fresh));

    // From here on it can only serve what it remembers.
    for entry in fs::read_dir(site.path("catalogs")).unwrap().map(Result::unwrap) {
        let _ = write_and_close(entry.path(), ".FACILITY");
    }
    for restart in RESTARTS.into_iter().rev() {
        daemon = restart.of(&site, daemon);
        assert_eq!(answers(&site), answers(&fresh), "{restart:?}");
    }
}

#[test]
fn a_clean_stop_leaves_an_annex_that_the_first_release_can_read() {
    let site = crowd("", 150, 1, "first");
    let daemon = site.start();
    let kinds = || {
        let client = site.client();
        let pinned = client.pin();
        let annex = pinned.index().unwrap().annex();
        annex.map(|bytes| String::from_utf8_lossy(&bytes[..8]).into_owned()).collect::<Vec<_>>()
    };
    let (before, version) = (answers(&site), site.client().version());
    assert!(kinds().contains(&"MSGDANX1".to_owned()));
    assert!(daemon.end(Signal::SIGTERM).success());
    assert!(!kinds().contains(&"MSGDANX1".to_owned()) && kinds().len() > 3 * 150);
    assert_eq!((answers(&site), site.client().version()), (before, version));
}

#[test]
fn what_is_served_leaves_the_daemons_memory_and_old_regions_are_freed() {
    let long = |word: &str| format!("$set 1\n1 {word}{}\n", "x".repeat(100_000));
    let site = Site::new();
    site.save("msgd.toml", "region_spare_kib = 0\n");
    (0..300).for_each(|at| _ = site.save(&format!("catalogs/c{at}.msg"), long("first")));
    let mut daemon = site.start();
    let assert_lean = |process: Process| {
        wait_until("it has a fifth of what it serves", || process.memory() < 6000);
        wait_until("it has one region", || site.regions().len() == 1 && process.regions() == 1);
    };
    let process = Process(daemon.pid());
    assert_lean(process);

    let (first, descriptors, client) = (site.region(), process.descriptors(), site.client());
    for count in (0..).take_while(|_| site.region() == first) {
        site.save(&format!("catalogs/c{}.msg", count % 7), long(&count.to_string()));
        site.save("catalogs/app.msg", saying(&count.to_string()));
        site.wait_for(&client, "APP_HELLO", &count.to_string());
    }
    assert_lean(process);
    wait_until("it has closed the old region", || process.descriptors() <= descriptors);
    for restart in RESTARTS {
        let named = site.options().catalog("c299").open().unwrap();
        assert!(text(&named, (1, 1)).unwrap().starts_with("firstx"));
        daemon = restart.of(&site, daemon);
        assert_lean(Process(daemon.pid()));
    }
}

#[test]
fn a_clean_stop_leaves_the_status_of_the_last_version() {
    let site = crowd("", 1000, 1, "first");
    let (daemon, client) = (site.start(), site.client());
    // The later edits fall into the pause that follows a write of the status.
    for messages in 2..6 {
        site.save("catalogs/c7.msg", source(7, messages, "second"));
        site.wait_for(&client, &format!("F7_M{}", messages - 1), "second");
    }
    assert!(daemon.end(Signal::SIGTERM).success());
    assert_eq!(site.status_file()["version"], client.version().0);
    assert_eq!(site.catalog("c7")["messages"], 5);
}
