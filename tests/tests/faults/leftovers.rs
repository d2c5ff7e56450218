//! What piles up, is left behind, is damaged or is taken away.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;

use msgd_tests::{Process, Signal, openvms, saying, wait_until};

use crate::probe::{PROBE, Probe};
use crate::{APP, HELLO, SMALL_REGIONS, edit, serving, text};

#[test]
fn fault_05_nothing_piles_up_over_many_reloads() {
    let (site, daemon, client) = serving(SMALL_REGIONS);
    let [mut busy, mut idle] = [0; 2].map(|_| Probe::start(site.command(PROBE).arg("expect")));
    idle.expect("first");
    let process = Process(daemon.pid());
    let mut reload = |counts: std::ops::Range<u32>| {
        for words in counts.map(|count| format!("{count} {}", "x".repeat(2000))) {
            edit(&site, &client, &words);
            busy.expect(&words);
        }
        assert_eq!(Process(busy.child.id()).regions(), 1);
        crate::wait_until_idle(&daemon);
        (process.memory(), process.descriptors(), process.threads(), process.regions())
    };
    let (early, late) = (reload(0..100), reload(100..600));
    // Keeping each version would take over 1,000 KiB.
    assert!(late.0 < early.0 + 500, "the daemon grew from {} to {} KiB", early.0, late.0);
    assert_eq!((late.1, late.2, late.3), (early.1, early.2, 1));
    assert_eq!(Process(idle.child.id()).regions(), 1);
    assert_eq!(site.regions().len(), 1);
    assert!(fs::metadata(site.region()).unwrap().len() < 64 << 10);
    assert!(fs::read_dir(site.path("state")).unwrap().count() < 10);
}

#[test]
fn fault_05_only_a_region_that_has_lent_stays_mapped() {
    let (site, _daemon, mut client) = serving(SMALL_REGIONS);
    let first = site.region().to_string_lossy().into_owned();
    let is_mapped = || fs::read_to_string("/proc/self/maps").unwrap().contains(&first);
    let lent = client.lend(HELLO).unwrap();
    (0..20).for_each(|count| edit(&site, &client, &format!("edit {count}")));
    assert!(is_mapped() && !fs::exists(&first).unwrap());
    assert_eq!(lent.text(), "first");
    client.release();
    assert!(!is_mapped());
}

#[test]
fn fault_05_a_killed_daemons_leftovers_go_at_the_next_start() {
    for settings in ["region = 'shm'", "region = 'file'"] {
        let (site, daemon, _) = serving(settings);
        daemon.end(Signal::SIGKILL);
        // As if it had been killed while it made a region, and while it wrote each of its files.
        let half_made = format!("{}0", site.region().display());
        let drafts =
            ["run/.msgd-draftAAAAAA", "state/.msgd-draftAAAAAA", "state/0000000000000000.blob"];
        let leftovers = [site.region(), site.save(&half_made, "")];
        let leftovers = [&leftovers[..], &drafts.map(|name| site.save(name, "half"))].concat();
        let _daemon = site.start();
        wait_until("they have gone", || leftovers.iter().all(|path| !path.exists()));
        assert_eq!(site.regions().len(), 1);
    }
}

#[test]
fn fault_09_damaged_state_is_rebuilt_from_the_sources() {
    let damages: [fn(&mut Vec<u8>); 4] = [
        Vec::clear,
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| bytes.iter_mut().zip(0..).for_each(|(byte, at)| *byte = (at * 151 % 256) as u8),
        |bytes| *bytes.last_mut().unwrap() ^= 1,
    ];
    let (site, daemon, _) = serving("");
    daemon.end(Signal::SIGTERM);
    let count = fs::read_dir(site.path("state")).unwrap().count();
    for damage in damages {
        // Each file alone, then all of them.
        for chosen in 0..=count {
            let files = fs::read_dir(site.path("state")).unwrap().map(|it| it.unwrap().path());
            for (_, path) in files.enumerate().filter(|(at, _)| [*at, count].contains(&chosen)) {
                let mut bytes = fs::read(&path).unwrap();
                damage(&mut bytes);
                fs::write(path, bytes).unwrap();
            }
            site.reboot();
            let daemon = site.start();
            assert!(daemon.log().contains("rebuilt from the sources"), "{}", daemon.log());
            assert_eq!(text(&site.client()).unwrap(), "first");
            assert!(daemon.end(Signal::SIGTERM).success());
        }
    }
    site.reboot();
    assert!(!site.start().log().contains("rebuilt"));
}

#[test]
fn fault_09_a_damaged_region_is_rebuilt_from_the_sources() {
    let (site, mut daemon, _) = serving(SMALL_REGIONS);
    for from in [0, 24, 128, 200] {
        daemon.end(Signal::SIGKILL);
        let mut bytes = fs::read(site.region()).unwrap();
        bytes[from..].iter_mut().for_each(|byte| *byte ^= 0x5A);
        fs::write(site.region(), bytes).unwrap();
        fs::write(site.path("run/status.json"), "{").unwrap();
        daemon = site.start();
        assert!(daemon.log().contains("refusing the region"));
        assert_eq!(text(&site.client()).unwrap(), "first");
        assert_eq!(site.regions().len(), 1);
        site.msgctl(["status"]).success();
    }
}

#[test]
fn fault_09_a_region_that_is_damaged_under_its_daemon_is_made_again_from_the_saved_state() {
    const HEADER: u64 = 128;
    let damages: [fn(&File); 2] = [
        |region| region.set_len(HEADER).unwrap(),
        |region| region.write_all_at(&[0x5A; 16 << 10], HEADER).unwrap(),
    ];
    for damage in damages {
        let site = crate::configured("");
        site.save(APP, saying("first"));
        site.save("catalogs/other.msg", openvms("OTHER", 2, &[("A", "last good")]));
        let daemon = site.start();
        site.save("catalogs/other.msg", ".FACILITY");
        site.wait_for_state("other", "broken");
        let first = site.region();
        damage(&File::options().write(true).open(&first).unwrap());

        site.save(APP, saying("now with !AS"));
        site.wait_for_state("app", "held");
        wait_until("the region has gone", || !first.exists());
        assert!(daemon.log().contains("the region has been damaged"));
        assert_eq!(text(&site.client()).unwrap(), "first");
        assert_eq!(site.client().get("OTHER_A").unwrap().text(), "last good");
    }
}

#[test]
fn fault_09_a_daemon_whose_region_and_state_are_both_damaged_ends_and_the_next_starts_afresh() {
    let (site, mut daemon, _) = serving("");
    let state = fs::read_dir(site.path("state")).unwrap().map(|it| it.unwrap().path());
    for path in state.chain([site.region()]) {
        File::options().write(true).open(path).unwrap().set_len(128).unwrap();
    }
    site.save(APP, saying("second"));
    wait_until("it has ended", || !daemon.is_running());
    assert!(daemon.log().contains("both the region and the saved state have been damaged"));
    let _daemon = site.start();
    assert_eq!(text(&site.client()).unwrap(), "second");
}

type Removal = fn(&msgd_tests::Site);

const REMOVALS: [Removal; 5] = [
    |site| fs::remove_file(site.region()).unwrap(),
    |site| fs::remove_file(site.path("run/region")).unwrap(),
    |site| wait_until("it is removed", || fs::remove_dir_all(site.path("run")).is_ok()),
    |site| fs::rename(site.path("run"), site.path("run.old")).unwrap(),
    |site| {
        fs::rename(site.path("run"), site.path("run.older")).unwrap();
        fs::create_dir_all(site.path("run")).unwrap();
    },
];

#[test]
fn fault_11_a_running_daemon_makes_its_region_and_runtime_directory_again() {
    for settings in ["region = 'shm'", "region = 'file'"] {
        let (site, _daemon, client) = serving(settings);
        for (count, remove) in REMOVALS.iter().enumerate() {
            remove(&site);
            wait_until("a new client finds it", || !site.client().is_stale());
            edit(&site, &client, &format!("edit {count}"));
            assert_eq!(text(&site.client()), text(&client));
            site.msgctl(["reload"]).success();
        }
    }
}

#[test]
fn fault_11_a_daemon_that_has_lost_its_runtime_directory_leaves_the_next_ones_status_alone() {
    let (site, mut first, _) = serving("");
    first.freeze();
    fs::rename(site.path("run"), site.path("run.old")).unwrap();
    fs::write(site.path("run"), "in the way").unwrap();
    first.signal(Signal::SIGCONT);
    first.wait_for_log("cannot write the status");

    first.freeze();
    fs::remove_file(site.path("run")).unwrap();
    let second = site.start();
    first.signal(Signal::SIGCONT);
    wait_until("the first has ended", || !first.is_running());
    assert_eq!(site.status_file()["pid"], second.pid());
}

#[test]
fn fault_11_clients_find_the_next_daemon_after_a_dead_ones_files_were_removed() {
    for (settings, signal) in
        [("region = 'shm'", Signal::SIGKILL), ("region = 'file'", Signal::SIGTERM)]
    {
        let (site, mut daemon, client) = serving(settings);
        for (count, remove) in REMOVALS.iter().enumerate() {
            let (before, version) = (text(&client), client.version());
            daemon.end(signal);
            remove(&site);
            assert!(client.is_stale());
            assert_eq!(text(&client), before);
            daemon = site.start();
            edit(&site, &client, &format!("edit {count}"));
            assert!(client.version() > version);
            assert_eq!(site.regions().len(), 1);
        }
    }
}

#[test]
fn fault_11_a_cleaner_that_takes_the_other_files_does_no_harm() {
    let (site, daemon, _) = serving("");
    site.save(APP, saying("now with !AS"));
    site.wait_for_state("app", "held");
    fs::remove_file(site.path("run/status.json")).unwrap();
    site.wait_for_state("app", "held");
    fs::remove_dir(site.path("run/requests")).unwrap();
    wait_until("the requests' directory is back", || site.path("run/requests").exists());
    site.msgctl(["accept"]).success();

    crate::wait_until_idle(&daemon);
    fs::remove_dir_all(site.path("state")).unwrap();
    daemon.end(Signal::SIGTERM);
    site.reboot();
    site.save(APP, ".FACILITY");
    let _daemon = site.start();
    assert_eq!(text(&site.client()).unwrap(), "now with !AS");
}
