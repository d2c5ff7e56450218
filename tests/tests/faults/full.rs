//! File systems with no room.

use std::fs;

use msgd_tests::{Signal, Tmpfs, in_own_mounts, saying, wait_until, write_and_close};

use crate::{APP, HELLO, configured, edit, text, wait_until_idle};

/// Longer than a page, so that it cannot fit in what is left of one.
fn long(word: &str) -> String {
    word.repeat(2000)
}

#[test]
fn fault_02_a_change_waits_for_room_in_shared_memory() {
    in_own_mounts(|| {
        let (site, memory) = (configured(""), Tmpfs::mount("/dev/shm", 256));
        site.save(APP, saying("first"));
        let (daemon, client) = (site.start(), site.client());
        memory.fill();
        site.save(APP, saying(&long("second")));
        site.wait_for_problem("No space left");
        assert!(daemon.log().contains("cannot publish"));
        site.msgctl(["status"]).exits(1);
        assert_eq!(text(&client).unwrap(), "first");
        assert_eq!(text(&site.client()).unwrap(), "first");

        memory.make_room();
        site.wait_for(&client, HELLO, &long("second"));
        wait_until("all is well", || site.msgctl(["status"]).code == Some(0));
        assert_eq!(site.regions().len(), 1);
    });
}

#[test]
fn fault_02_a_restart_with_no_room_leaves_the_old_region_in_service() {
    in_own_mounts(|| {
        let (site, memory) = (configured(""), Tmpfs::mount("/dev/shm", 256));
        site.save(APP, saying("first"));
        site.start().end(Signal::SIGKILL);
        memory.fill();
        site.save(APP, saying("second"));
        let (_daemon, client) = (site.start(), site.client());
        site.wait_for_problem("No space left");
        assert_eq!(text(&client).unwrap(), "first");

        memory.make_room();
        site.wait_for(&client, HELLO, "second");
    });
}

#[test]
fn fault_02_old_versions_never_use_up_a_small_file_system() {
    in_own_mounts(|| {
        let (site, _memory) = (configured(""), Tmpfs::mount("/dev/shm", 512));
        site.save(APP, saying("first"));
        let (_daemon, client) = (site.start(), site.client());
        (0..100).for_each(|count| edit(&site, &client, &long(&format!("{count:05}"))));
    });
}

#[test]
fn fault_02_a_full_runtime_directory_does_not_make_the_daemon_spin() {
    in_own_mounts(|| {
        let site = configured("region = 'file'");
        let run = Tmpfs::mount(site.path("run"), 256);
        site.save(APP, saying("first"));
        let (daemon, client) = (site.start(), site.client());
        run.fill();
        site.save(APP, saying(&long("second")));
        daemon.wait_for_log("cannot publish: No space left");
        wait_until_idle(&daemon);
        assert_eq!(text(&client).unwrap(), "first");

        run.make_room();
        site.wait_for(&client, HELLO, &long("second"));
    });
}

#[test]
fn fault_02_the_status_catches_up_once_there_is_room() {
    in_own_mounts(|| {
        let site = configured("watch = false");
        let run = Tmpfs::mount(site.path("run"), 256);
        site.save(APP, saying("first"));
        let daemon = site.start();
        run.fill();
        site.save(APP, saying("now with !AS"));
        daemon.signal(Signal::SIGHUP);
        daemon.wait_for_log("cannot write the status");
        run.make_room();
        site.wait_for_state("app", "held");
    });
}

#[test]
fn fault_02_a_full_disk_stops_no_edit_and_the_state_is_saved_once_there_is_room() {
    in_own_mounts(|| {
        let site = configured("");
        let disk = Tmpfs::mount(site.path("state"), 256);
        site.save(APP, saying("first"));
        site.start().end(Signal::SIGTERM);
        disk.fill();
        let (daemon, client) = (site.start(), site.client());
        edit(&site, &client, "second");
        site.wait_for_problem("cannot save the state");
        daemon.end(Signal::SIGKILL);

        // The failed saves have left the earlier state whole.
        site.reboot();
        write_and_close(site.path(APP), ".FACILITY").unwrap();
        let (daemon, client) = (site.start(), site.client());
        assert_eq!(text(&client).unwrap(), "first");

        edit(&site, &client, "third");
        site.wait_for_problem("cannot save the state");
        disk.make_room();
        wait_until("all is well", || site.msgctl(["status"]).code == Some(0));
        daemon.end(Signal::SIGTERM);
        site.reboot();
        write_and_close(site.path(APP), ".FACILITY").unwrap();
        let _daemon = site.start();
        assert_eq!(text(&site.client()).unwrap(), "third");
    });
}

#[test]
fn fault_02_removing_the_saved_state_makes_room_for_saving_it_again() {
    in_own_mounts(|| {
        let site = configured("");
        let disk = Tmpfs::mount(site.path("state"), 512);
        site.save(APP, saying("first"));
        site.save("catalogs/long.msg", format!("$set 1\n1 {}\n", "x".repeat(100_000)));
        let (daemon, client) = (site.start(), site.client());
        edit(&site, &client, "second");
        wait_until_idle(&daemon);
        disk.fill();
        let files = fs::read_dir(site.path("state")).unwrap().map(|entry| entry.unwrap().path());
        let saved = files.filter(|path| path.extension().is_some());
        saved.for_each(|path| fs::remove_file(path).unwrap());

        edit(&site, &client, "third");
        wait_until("the state is saved", || site.path("state/manifest.json").exists());
        daemon.end(Signal::SIGKILL);
        site.reboot();
        write_and_close(site.path(APP), ".FACILITY").unwrap();
        let _daemon = site.start();
        assert_eq!(text(&site.client()).unwrap(), "third");
    });
}
