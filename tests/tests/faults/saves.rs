//! The ways in which files are written.

use std::fs::{self, File, FileTimes};
use std::io::Write;
use std::os::unix::fs::FileExt;
use std::thread::sleep;
use std::time::{Duration, Instant};

use msgd_tests::{Signal, Site, openvms, saying, wait_until};

use crate::{APP, HELLO, configured, edit, serving, text, wait_until_idle};

/// Longer than a missing file's grace, and than any short wait for a writer.
const SECONDS: Duration = Duration::from_millis(2500);

fn pair(first: &str, second: &str) -> String {
    openvms("APP", 1, &[("HELLO", first), ("BYE", second)])
}

#[test]
fn fault_13_a_translation_with_other_arguments_is_left_out() {
    let site = configured("");
    site.save(APP, pair("hello !AS", "bye"));
    site.save("catalogs/de/app.msg", pair("hallo !UL", "tschuess"));
    let daemon = site.start();
    let german = site.options().language("de").open().unwrap();
    assert_eq!(text(&german).unwrap(), "hello !AS");
    assert_eq!(german.pin().text("APP_BYE"), Some("tschuess"));
    daemon.wait_for_log("de/app.msg:3: APP_HELLO is left out");
}

#[test]
fn fault_13_an_edit_that_alters_the_arguments_is_held() {
    let (site, daemon, client) = serving("");
    site.save(APP, saying("first !AS"));
    assert!(site.wait_for_state("app", "held").contains("app.msg:3: APP_HELLO would take"));
    assert!(daemon.log().contains("app.msg:3: APP_HELLO would take"));
    assert_eq!(text(&client).unwrap(), "first");
}

const SAVES: [fn(&Site, &str, &str); 4] = [
    |site, path, content| _ = site.save(path, content),
    |site, path, content| {
        let aside = site.path(format!("{path}~"));
        fs::rename(site.path(path), &aside).unwrap();
        fs::write(site.path(path), content).unwrap();
        fs::remove_file(aside).unwrap();
    },
    |site, path, content| fs::write(site.path(path), content).unwrap(),
    |site, path, content| {
        fs::remove_file(site.path(path)).unwrap();
        fs::write(site.path(path), content).unwrap();
    },
];

#[test]
fn fault_17_each_kind_of_save_is_one_version_with_nothing_missing() {
    // With nothing held, a half-written file would show as a version of its own.
    let (site, _daemon, client) = serving("held_changes = 'publish'");
    for (kind, save) in SAVES.iter().enumerate() {
        for words in (0..3).map(|count| format!("edit {kind}.{count}")) {
            let before = client.version().0;
            save(&site, APP, &saying(&words));
            site.wait_for(&client, HELLO, &words);
            assert_eq!(client.version().0, before + 1, "{words}");
        }
    }
}

#[test]
fn fault_17_saves_that_overtake_the_daemon_leave_nothing_missing() {
    let (site, daemon, client) = serving("held_changes = 'publish'");
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| {
            let mut random = fastrand::Rng::with_seed(17);
            for count in 0..2000 {
                SAVES[count / 500](&site, APP, &saying(&count.to_string()));
                sleep(Duration::from_micros(random.u64(..1000)));
            }
        });
        while !writer.is_finished() {
            let seen = client.version();
            assert!(text(&client).is_some(), "it is missing in version {seen}");
            client.wait(seen, Some(Duration::from_millis(50)));
        }
    });
    site.wait_for(&client, HELLO, "1999");
    assert!(!daemon.log().contains("error"));
}

#[test]
fn fault_17_half_a_file_that_is_held_open_is_not_published() {
    let site = configured("held_changes = 'publish'\nrescan_seconds = 1");
    let whole = |facility, number| openvms(facility, number, &[("A", "new"), ("B", "new")]);
    let names = [("CUT", 1), ("ASIDE", 2), ("SLOW", 3)];
    for (name, number) in names {
        site.save(&format!("catalogs/{name}.msg"), whole(name, number).replace("new", "old"));
    }
    let (_daemon, client) = (site.start(), site.client());
    let version = client.version();
    fs::rename(site.path("catalogs/ASIDE.msg"), site.path("catalogs/ASIDE.msg~")).unwrap();
    fs::remove_file(site.path("catalogs/SLOW.msg")).unwrap();
    let halves = names.map(|(name, number)| {
        let mut file = File::create(site.path(format!("catalogs/{name}.msg"))).unwrap();
        let whole = whole(name, number);
        // `generator > SLOW.msg` has yet to write anything.
        let (first, rest) =
            whole.split_at(if name == "SLOW" { 0 } else { whole.find("B <").unwrap() });
        file.write_all(first.as_bytes()).unwrap();
        (file, rest.to_owned())
    });
    sleep(SECONDS);
    site.msgctl(["reload"]).success();
    assert_eq!(client.version(), version);

    halves.into_iter().for_each(|(mut file, rest)| file.write_all(rest.as_bytes()).unwrap());
    names.iter().for_each(|(name, _)| site.wait_for(&client, &format!("{name}_B"), "new"));
}

#[test]
fn fault_17_a_draft_with_no_extension_is_not_served_on_its_way_into_place() {
    let (site, _daemon, client) = serving("");
    wait_until("a draft has been looked at within its first second", || {
        let (draft, start) = (format!("tmp{}", fastrand::u32(..)), Instant::now());
        let path = site.path("catalogs").join(&draft);
        fs::write(&path, saying(&draft)).unwrap();
        (0..2).for_each(|_| site.trace());
        let is_served = !site.catalog(&draft).is_null();
        let is_in_time = start.elapsed() < Duration::from_secs(1);
        assert!(!(is_served && is_in_time));
        fs::rename(path, site.path(APP)).unwrap();
        site.wait_for(&client, HELLO, &draft);
        is_in_time
    });
    fs::write(site.path("catalogs/stays"), openvms("STAYS", 2, &[("A", "served")])).unwrap();
    site.wait_for(&client, "STAYS_A", "served");
}

#[test]
fn fault_20_an_edit_arrives_though_the_event_queue_overflowed() {
    let (site, daemon, client) = serving("");
    let limit = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events").unwrap();
    // The close of this file is among the events that are lost.
    let mut file = File::create(site.path(APP)).unwrap();
    site.trace();
    daemon.freeze();
    // The kernel merges equal events in a row, so two files take turns.
    let noise =
        ["a.log", "b.log"].map(|name| File::create(site.path("catalogs").join(name)).unwrap());
    for count in 0..limit.trim().parse::<usize>().unwrap() + 10 {
        noise[count % 2].write_all_at(b"x", 0).unwrap();
    }
    file.write_all(saying("second").as_bytes()).unwrap();
    drop(file);
    site.save("catalogs/new/other.msg", openvms("OTHER", 2, &[("A", "found")]));
    daemon.signal(Signal::SIGCONT);
    site.wait_for(&client, HELLO, "second");
    site.wait_for(&client, "OTHER_A", "found");
    edit(&site, &client, "third");
}

#[test]
fn fault_20_an_edit_arrives_with_no_events_at_all() {
    let (site, _daemon, client) = serving("watch = false\nrescan_seconds = 1");
    edit(&site, &client, "second");
    site.save("catalogs/new/other.msg", openvms("OTHER", 2, &[("A", "found")]));
    site.wait_for(&client, "OTHER_A", "found");
    fs::remove_file(site.path(APP)).unwrap();
    wait_until("it is withdrawn", || text(&client).is_none());
}

#[test]
fn fault_21_reading_or_touching_a_source_publishes_nothing() {
    let (site, daemon, client) = serving("");
    let version = client.version();
    let content = fs::read(site.path(APP)).unwrap();
    let file = File::options().append(true).open(site.path(APP)).unwrap();
    file.set_modified(std::time::SystemTime::now()).unwrap();
    drop(file);
    site.save(APP, &content);
    site.save(APP, [b"! Only a comment is new.\n", &content[..]].concat());
    site.msgctl(["reload"]).success();
    wait_until_idle(&daemon);
    assert_eq!(client.version(), version);
}

#[test]
fn fault_21_an_idle_daemon_does_not_run_even_while_its_sources_are_read() {
    let (site, daemon, _) = serving("");
    std::thread::scope(|scope| {
        let idle = scope.spawn(|| wait_until_idle(&daemon));
        while !idle.is_finished() {
            fs::read(site.path(APP)).unwrap();
            assert!(text(&site.client()).is_some());
            sleep(Duration::from_millis(10));
        }
    });
}

#[test]
fn fault_22_an_edit_of_the_same_size_and_no_later_time_is_published() {
    for settings in ["", "watch = false\nrescan_seconds = 1"] {
        let (site, _daemon, client) = serving(settings);
        let time = fs::metadata(site.path(APP)).unwrap().modified().unwrap();
        // The daemon relies on a file's times only once they are a few seconds old.
        if !settings.is_empty() {
            sleep(2 * SECONDS);
        }
        for (words, time) in [("other", time), ("older", time - Duration::from_secs(3600))] {
            let file = File::options().write(true).open(site.path(APP)).unwrap();
            file.write_all_at(saying(words).as_bytes(), 0).unwrap();
            file.set_times(FileTimes::new().set_modified(time)).unwrap();
            drop(file);
            site.wait_for(&client, HELLO, words);
        }
    }
}
