//! Last good versions, and what a restart carries over.

use std::fs;

use msgd_tests::{Signal, Site, saying, wait_until};

use crate::formats::{Format, in_every_format};
use crate::{RESTARTS, Restart, text};

in_every_format!(a_broken_source_leaves_its_last_good_version_also_across_restarts);

fn a_broken_source_leaves_its_last_good_version_also_across_restarts(format: Format) {
    let site = Site::new();
    format.save(&site, &["apple"]);
    let mut daemon = site.start();
    format.save(&site, &["apple pie"]);
    format.wait_for(&site, &["apple pie"]);
    format.spoil(&site, &["apple core"]);
    assert!(site.wait_for_state("app", "broken").contains(&format!("{}:", format.file())));
    assert_eq!(format.served(&site), ["apple pie"]);
    for restart in RESTARTS {
        let version = site.client().version();
        daemon = restart.of(&site, daemon);
        assert_eq!(site.catalog("app")["state"], "broken", "{restart:?}");
        assert_eq!(format.served(&site), ["apple pie"]);
        assert!(site.client().version() > version);
    }
    format.save(&site, &["apple tart"]);
    format.wait_for(&site, &["apple tart"]);
    site.wait_for_state("app", "served");
}

#[test]
fn a_restart_compiles_only_what_has_changed() {
    // Only compiling logs a source's warnings.
    let wordy = |word: &str| saying(&word.repeat(300));
    let site = Site::new();
    site.save("catalogs/app.msg", wordy("a"));
    let mut daemon = site.start();
    assert!(daemon.log().contains("warning"));
    for restart in RESTARTS {
        daemon = restart.of(&site, daemon);
        assert!(!daemon.log().contains("warning"), "{restart:?}");
        assert_eq!(site.catalog("app")["warnings"], 1);
    }
    drop(daemon);
    site.save("catalogs/app.msg", wordy("b"));
    assert!(site.start().log().contains("warning"));
}

#[test]
fn the_state_is_saved_without_waiting_for_a_clean_stop() {
    let site = Site::new();
    let daemon = site.start();
    site.save("catalogs/app.msg", saying("saved"));
    wait_until("the second version is saved", || {
        fs::read_to_string(site.path("state/manifest.json"))
            .is_ok_and(|it| it.contains("\"version\":2"))
    });
    daemon.end(Signal::SIGKILL);
    site.reboot();
    site.save("catalogs/app.msg", ".FACILITY");
    let _daemon = site.start();
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "saved");
}

#[test]
fn a_kill_at_any_moment_of_a_save_leaves_a_whole_state() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("0"));
    Restart::Rebooted.stop(&site, site.start());
    let (mut random, mut newest) = (fastrand::Rng::with_seed(6), 0);
    for count in 1..=15 {
        let daemon = site.start();
        // The saver pauses after the save that made the daemon ready.
        std::thread::sleep(std::time::Duration::from_millis(100));
        site.save("catalogs/app.msg", saying(&count.to_string()));
        std::thread::sleep(std::time::Duration::from_micros(random.u64(..5000)));
        daemon.end(Signal::SIGKILL);
        site.reboot();
        site.save("catalogs/app.msg", ".FACILITY");
        let daemon = site.start();
        let served: u32 = text(&site.client(), "APP_HELLO").unwrap().parse().unwrap();
        assert!([newest, count].contains(&served) && !daemon.log().contains("rebuilt"));
        newest = served;
        Restart::Rebooted.stop(&site, daemon);
    }
}

#[test]
fn the_region_counts_for_more_than_older_saved_state() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("older"));
    site.start().end(Signal::SIGTERM);
    fs::rename(site.path("state"), site.path("backup")).unwrap();
    site.save("catalogs/app.msg", saying("newer"));
    Restart::Killed.stop(&site, site.start());
    fs::rename(site.path("backup"), site.path("state")).unwrap();
    site.save("catalogs/app.msg", ".FACILITY");
    let _daemon = site.start();
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "newer");
    assert_eq!(site.client().version().0, 3);
}

#[test]
fn a_moved_translation_keeps_its_last_good_version() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("base"));
    let old = site.save("catalogs/de/app.msg", saying("deutsch"));
    let mut daemon = site.start();
    // Nothing that clients see changes.
    site.save("catalogs/de/LC_MESSAGES/app.msg", saying("deutsch"));
    site.wait_for_state("app", "clashing");
    fs::remove_file(old).unwrap();
    site.wait_for_state("app", "served");
    site.save("catalogs/de/LC_MESSAGES/app.msg", ".FACILITY");
    for restart in RESTARTS.into_iter().rev() {
        daemon = restart.of(&site, daemon);
        let german = site.options().language("de").open().unwrap();
        assert_eq!(text(&german, "APP_HELLO").unwrap(), "deutsch");
    }
}

#[test]
fn the_state_does_not_grow_with_the_number_of_saves() {
    let site = Site::new();
    let _daemon = site.start();
    for count in 0..15 {
        site.save("catalogs/app.msg", format!("$set 1\n1 {count} {}\n", "x".repeat(100_000)));
        let version = format!("\"version\":{},", count + 2);
        wait_until("it is saved", || {
            fs::read_to_string(site.path("state/manifest.json"))
                .is_ok_and(|it| it.contains(&version))
        });
    }
    wait_until("earlier versions have gone", || {
        let files = fs::read_dir(site.path("state")).unwrap().flatten();
        files.filter_map(|file| Some(file.metadata().ok()?.len())).sum::<u64>() < 500_000
    });
}

#[test]
fn other_files_in_the_state_directory_are_left_alone() {
    let site = Site::new();
    let others = ["state/photo.blob", "state/notes"].map(|path| site.save(path, "mine"));
    site.start().end(Signal::SIGTERM);
    assert!(site.path("state/manifest.json").exists() && others.iter().all(|path| path.exists()));
}

#[test]
fn state_of_a_later_format_is_named_and_passed_over() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("rebuilt"));
    site.save("state/manifest.json", r#"{"format":3,"shelves":{}}"#);
    let daemon = site.start();
    assert!(daemon.log().contains("it has format version 3"));
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "rebuilt");
}
