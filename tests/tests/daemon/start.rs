//! What "ready" means, and what a daemon finds after a power cut.

use std::fs;
use std::os::unix::fs::FileExt;
use std::process::Command;

use msgd_tests::{Daemon, Run, Signal, Site, Tmpfs, in_own_mounts, openvms, saying, tool};

use crate::text;

#[test]
fn what_was_served_when_the_daemon_was_ready_has_been_saved_in_a_few_files() {
    let site = Site::new();
    for count in 1..=500 {
        let name = format!("F{count}");
        site.save(&format!("catalogs/{name}.msg"), openvms(&name, count, &[("A", "good")]));
    }
    site.start().end(Signal::SIGKILL);
    assert_eq!(fs::read_dir(site.path("state")).unwrap().count(), 2);
    site.reboot();
    site.save("catalogs/F500.msg", ".FACILITY");
    let _daemon = site.start();
    assert_eq!(text(&site.client(), "F500_A").unwrap(), "good");
}

#[test]
fn a_daemon_that_cannot_save_is_ready_and_says_so() {
    let site = Site::new();
    site.save("state", "a file in the directory's place");
    let _daemon = site.start();
    assert!(site.status_file()["problems"].to_string().contains("cannot save the state"));
}

#[test]
fn a_daemon_that_serves_nothing_is_not_ready_until_it_does() {
    in_own_mounts(|| {
        let (site, memory) = (Site::new(), Tmpfs::mount("/dev/shm", 256));
        site.save("catalogs/app.msg", saying("served"));
        memory.fill();
        let daemon = Daemon::spawn(&site, site.daemon_command());
        site.wait_for_problem("cannot publish");
        daemon.signal(Signal::SIGHUP);
        daemon.wait_for_log("reloaded: ");
        assert!(!daemon.log().contains("ready: ") && site.status_file()["ready"] == false);
        let private = site.msgctl(["run", "catalogs", "--", "true"]).exits(1).err;
        assert!(private.contains("No space left"), "{private}");

        memory.make_room();
        daemon.wait_for_log("ready: ");
        assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "served");
    });
}

/// Runs `meanwhile`, and leaves the runtime directory as it was before that, with its daemon running.
fn cut_power(site: &Site, daemon: Daemon, meanwhile: impl FnOnce()) {
    tool("cp").arg("-a").args(["run", "on-disk"].map(|it| site.path(it))).run().success();
    meanwhile();
    daemon.end(Signal::SIGTERM);
    fs::remove_dir_all(site.path("run")).unwrap();
    fs::rename(site.path("on-disk"), site.path("run")).unwrap();
}

fn on_disk() -> (Site, Daemon) {
    let site = Site::new();
    site.save("msgd.toml", "region = 'file'\nregion_spare_kib = 64\n");
    site.save("catalogs/app.msg", saying("older"));
    let daemon = site.start();
    (site, daemon)
}

#[test]
fn after_a_power_cut_the_saved_state_counts_for_more_than_an_older_region() {
    let (site, daemon) = on_disk();
    cut_power(&site, daemon, || {
        site.save("catalogs/app.msg", saying("newer"));
        site.wait_for(&site.client(), "APP_HELLO", "newer");
    });
    let early = site.client();
    site.save("catalogs/app.msg", ".FACILITY");
    let _daemon = site.start();
    assert_eq!(text(&early, "APP_HELLO").unwrap(), "newer");
    assert_eq!(site.client().version().0, 3);
}

#[test]
fn after_a_power_cut_a_held_change_that_only_the_saved_state_has_is_kept() {
    let (site, daemon) = on_disk();
    cut_power(&site, daemon, || {
        site.save("catalogs/app.msg", saying("held !AS"));
        site.wait_for_state("app", "held");
    });
    site.save("catalogs/app.msg", ".FACILITY");
    let _daemon = site.start();
    site.msgctl(["accept"]).success();
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "held !AS");
}

#[test]
fn a_process_that_has_the_dead_daemons_number_is_neither_alive_as_it_nor_signalled() {
    const PID: u64 = 12;
    const HOLDS_LOCK: u64 = 44;
    for is_of_first_release in [false, true] {
        let (site, daemon) = on_disk();
        cut_power(&site, daemon, || {});
        let mut bystander = Command::new("sleep").arg("600").spawn().unwrap();
        let region = fs::File::options().write(true).open(site.region()).unwrap();
        region.write_all_at(&bystander.id().to_ne_bytes(), PID).unwrap();
        let mut status = site.status_file();
        status["pid"] = bystander.id().into();
        fs::write(site.path("run/status.json"), status.to_string()).unwrap();
        if is_of_first_release {
            region.write_all_at(&[0; 4], HOLDS_LOCK).unwrap();
        } else {
            assert!(site.client().is_stale() && site.client().daemon_pid().is_none());
            assert!(site.msgctl(["status", "--prometheus"]).exits(1).out.contains("\nmsgd_up 0\n"));
        }
        for command in ["reload", "accept"] {
            assert!(site.msgctl([command]).exits(1).err.contains("no daemon serves"));
        }
        assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "older");
        bystander.kill().unwrap();
        let signal = std::os::unix::process::ExitStatusExt::signal(&bystander.wait().unwrap());
        assert_eq!(signal, Some(libc::SIGKILL));
    }
}
