//! Edits reach a running client.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;
use std::{fs, thread};

use msgd_client::{Client, args};
use msgd_tests::{Signal, Site, wait_until};

use crate::facility;

/// A text that shows its own edition, and whether it is whole.
fn text(edition: usize) -> String {
    format!("{edition};").repeat(1 + edition % 30)
}

/// Reads until `stop`, and returns how many editions it met.
fn read_and_check(client: &Client, stop: &AtomicBool) -> usize {
    let (mut last, mut met) = (0, 0);
    while !stop.load(SeqCst) {
        let pinned = client.pin();
        let first = pinned.text(0x0801_800A).expect("no message is ever missing");
        let edition: usize = first.split(';').next().unwrap().parse().unwrap();
        assert_eq!((first, pinned.text("A_SECOND")), (&*text(edition), Some(first)));
        assert!(edition >= last, "edition {edition} came after {last}");
        (last, met) = (edition, met + usize::from(edition > last));
        thread::yield_now();
    }
    met
}

#[test]
fn a_client_reads_only_whole_texts_through_edits_errors_new_regions_and_restarts() {
    let site = Site::new();
    site.save("msgd.toml", "region_spare_kib = 16\n");
    let save = |edition| {
        let messages = format!("FIRST <{0}>\nSECOND <{0}>", text(edition));
        site.save("catalogs/a.msg", facility("A", 1, &messages));
    };
    save(0);
    let mut daemon = site.start();
    let (client, stop, mut regions) = (site.client(), AtomicBool::new(false), BTreeSet::new());

    let met = thread::scope(|scope| {
        let reader = scope.spawn(|| read_and_check(&client, &stop));
        let writer = scope.spawn(|| {
            for edition in 1..=1000 {
                if edition % 250 == 100 {
                    site.save("catalogs/a.msg", facility("A", 1, "FIRST <broken"));
                    wait_until("it is broken", || {
                        site.status()["catalogs"][0]["state"] == "broken"
                    });
                    daemon.end(if edition < 500 { Signal::SIGTERM } else { Signal::SIGKILL });
                    assert!(client.is_stale());
                    daemon = site.start();
                    assert_eq!(site.client().pin().text("A_FIRST"), Some(&*text(edition - 1)));
                }
                save(edition);
                site.wait_for(&client, "A_FIRST", &text(edition));
                regions.insert(fs::read_link(site.path("run/region")).unwrap());
            }
        });
        let written = writer.join();
        stop.store(true, SeqCst);
        written.and(reader.join()).unwrap()
    });
    assert!(client.version().0 > 1000 && regions.len() > 10 && met > 10, "{met}, {regions:?}");
}

#[test]
fn two_catalogs_with_one_facility_number_each_give_their_own_texts() {
    let site = Site::new();
    site.save("catalogs/dock.msg", facility("DOCK", 1, "FULL <no berth is free>"));
    site.save("catalogs/yard.msg", facility("YARD", 1, "SHUT <the gate is shut>\nWET <rain>"));
    let _daemon = site.start();
    let named = |name| site.options().catalog(name).open().unwrap();
    assert_eq!(named("dock").format(0x0801_800A, args![]), "%DOCK-E-FULL, no berth is free");
    assert_eq!(named("YARD").format(0x0801_800A, args![]), "%YARD-E-SHUT, the gate is shut");
    assert!(named("dock").get(0x0801_8012).is_none());

    let all = site.client();
    assert_eq!(all.get(0x0801_800A).unwrap().catalog(), "dock");
    assert_eq!(all.pin().text(0x0801_8012), Some("rain"));
    assert_eq!(all.pin().text("YARD_SHUT"), Some("the gate is shut"));
    assert_eq!((all.code("YARD_SHUT"), all.code("DOCK_FULL")), (None, Some(0x0801_800A.into())));
}

#[test]
fn files_that_are_added_and_removed_take_effect_and_a_broken_one_harms_no_other() {
    let site = Site::new();
    let client = site.client();
    assert!(client.is_stale());
    let _daemon = site.start();
    site.save("catalogs/bad.msg", facility("BAD", 2, "OPEN <never closed"));
    let path = site.save("catalogs/group/a.msg", facility("A", 1, "M <here>"));
    site.wait_for(&client, "A_M", "here");
    fs::remove_file(path).unwrap();
    wait_until("it is withdrawn", || client.get("A_M").is_none());
}

#[test]
fn a_pinned_version_and_a_lent_text_stay_as_they_were() {
    let site = Site::new();
    site.save("msgd.toml", "region_spare_kib = 0\n");
    site.save("catalogs/a.msg", facility("A", 1, "M <first>"));
    let _daemon = site.start();
    let client = site.client();
    let (pinned, lent) = (client.pin(), client.lend("A_M").unwrap());
    for edition in 0..10 {
        site.save("catalogs/a.msg", facility("A", 1, &format!("M <{edition}>")));
        site.wait_for(&client, "A_M", &edition.to_string());
    }
    assert_eq!(pinned.text("A_M"), Some("first"));
    drop(pinned);
    assert_eq!((lent.text(), client.lend("A_M").unwrap().text()), ("first", "9"));
}

#[test]
fn waiting_ends_with_the_next_version_or_the_time_limit() {
    let site = Site::new();
    let _daemon = site.start();
    let client = site.client();
    let seen = client.version();
    assert_eq!(client.wait(seen, Some(Duration::from_millis(1))), None);
    thread::scope(|scope| {
        let waiter = scope.spawn(|| client.wait(seen, Some(Duration::from_secs(60))));
        site.save("catalogs/a.msg", facility("A", 1, "M <new>"));
        assert!(waiter.join().unwrap() > Some(seen));
    });
    assert_eq!(client.pin().text("A_M"), Some("new"));
}

#[test]
fn a_frozen_clients_last_reader_leaves_the_unmapping_to_the_next_refresh() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("A", 1, "M <text>"));
    let daemon = site.start();
    let (client, old) = (site.options().frozen().open().unwrap(), site.region());
    let is_mapped =
        || fs::read_to_string("/proc/self/maps").unwrap().contains(old.to_str().unwrap());
    let reader = client.pin();
    daemon.end(Signal::SIGTERM);
    let _daemon = site.start();
    client.refresh().unwrap();
    drop(reader);
    assert!(is_mapped());
    client.refresh().unwrap();
    assert!(!is_mapped());
}

#[test]
fn a_frozen_client_follows_a_new_daemon_only_when_asked() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("A", 1, "M <old>"));
    let daemon = site.start();
    let client = site.options().frozen().open().unwrap();
    daemon.end(Signal::SIGTERM);
    site.save("catalogs/a.msg", facility("A", 1, "M <new>"));
    let _daemon = site.start();
    assert_eq!((client.pin().text("A_M"), client.is_stale()), (Some("old"), true));
    client.refresh().unwrap();
    assert_eq!((client.pin().text("A_M"), client.is_stale()), (Some("new"), false));
}
