//! Catalog directories that have gone, or are not mounted yet.

use std::fs;

use msgd_tests::{Daemon, Signal, Site, Tmpfs, built, in_own_mounts, saying, wait_until};

use crate::{RESTARTS, Restart, text};

const AWAY: &str = "has gone or is not mounted";

fn hello(site: &Site) -> Option<String> {
    text(&site.client(), "APP_HELLO")
}

fn serving() -> (Site, Daemon) {
    let site = Site::new();
    site.save("msgd.toml", "rescan_seconds = 0\n");
    site.save("catalogs/app.msg", saying("good"));
    let daemon = site.start();
    (site, daemon)
}

#[test]
fn a_directory_that_is_missing_or_new_and_empty_keeps_its_catalogs_until_an_accept() {
    let accepts: [fn(&Site, &Daemon); 3] = [
        |site, _| _ = site.msgctl(["accept"]).success(),
        |site, _| _ = site.msgctl(["accept", "app"]).success(),
        |_, daemon| daemon.signal(Signal::SIGUSR2),
    ];
    for (count, accept) in accepts.into_iter().enumerate() {
        let (site, mut daemon) = serving();
        fs::remove_dir_all(site.path("catalogs")).unwrap();
        if count > 0 {
            site.save("catalogs/NOT_MOUNTED", "The server is down.\n");
        }
        site.wait_for_problem(AWAY);
        for restart in RESTARTS {
            daemon = restart.of(&site, daemon);
            let screen = site.msgctl(["status"]).exits(1).out;
            assert!(screen.contains(AWAY) && screen.contains("msgctl accept"), "{screen}");
            assert_eq!(hello(&site).unwrap(), "good");
        }
        accept(&site, &daemon);
        wait_until("it is withdrawn", || hello(&site).is_none());
        site.msgctl(["reload"]).success();
    }
}

#[test]
fn taking_a_missing_directory_out_of_the_configuration_withdraws_its_catalogs() {
    let site = Site::new();
    site.save("msgd.toml", "catalogs = ['overrides', 'catalogs']\n");
    site.save("catalogs/app.msg", saying("good"));
    let mut command = site.command(built("msgd"));
    command.args(["--config", "msgd.toml"]);
    let _daemon = Daemon::start(&site, command);
    fs::remove_dir_all(site.path("catalogs")).unwrap();
    site.wait_for_problem(AWAY);
    site.save("msgd.toml", "catalogs = ['overrides']\n");
    site.msgctl(["reload"]).success();
    assert_eq!(hello(&site), None);
}

#[test]
fn deleting_the_last_file_withdraws_its_catalog_also_while_no_daemon_runs() {
    for restart in [None].into_iter().chain(RESTARTS.map(Some)) {
        let (site, daemon) = serving();
        let mut daemon = Some(daemon);
        restart.into_iter().for_each(|restart| restart.stop(&site, daemon.take().unwrap()));
        fs::remove_file(site.path("catalogs/app.msg")).unwrap();
        let _daemon = daemon.unwrap_or_else(|| site.start());
        wait_until("it is withdrawn", || hello(&site).is_none());
        site.msgctl(["reload"]).success();
    }
}

#[test]
fn a_mount_that_is_late_at_boot_loses_no_last_good_version_and_is_seen_when_it_comes() {
    in_own_mounts(|| {
        for point in ["catalogs", "catalogs/vendor"] {
            let (site, file) = (Site::new(), format!("{point}/app.msg"));
            site.save("msgd.toml", "rescan_seconds = 0\n");
            let mount = Tmpfs::mount(site.path(point), 256);
            site.save(&file, saying("good"));
            Restart::Rebooted.stop(&site, site.start());
            drop(mount);
            let _daemon = site.start();
            assert!(site.msgctl(["status"]).exits(1).out.contains(AWAY), "{point}");
            assert_eq!(hello(&site).unwrap(), "good");

            let _mount = Tmpfs::mount(site.path(point), 256);
            site.save(&file, ".FACILITY");
            site.wait_for_state("app", "broken");
            assert_eq!(site.status()["problems"].as_array().unwrap().len(), 0);
            assert_eq!(hello(&site).unwrap(), "good");
            site.save(&file, saying("mended"));
            site.wait_for(&site.client(), "APP_HELLO", "mended");
        }
    });
}
