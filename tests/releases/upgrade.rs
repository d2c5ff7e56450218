//! Today's daemon takes over from a release's. Every source is broken or held by then, so whatever
//! it serves comes from what the release left.

use std::fs;

use msgd_tests::{Daemon, Signal, Site, openvms};

use crate::catalogs::{assert_msgctl_answers, deploy, kinds, questions};
use crate::installation::{Installation, releases, site_with, today};
use crate::kept::region_settings;
use crate::reader::Reader;

/// No format reads this.
const RUBBISH: &[u8] = b"%PDF-1.7\n\0\0\x01\x02";

/// What the first code of `gate` gives, in the base language and in German, and its second code.
fn gate(site: &Site) -> [String; 3] {
    ["C 0x0801800A", "de 0x0801800A", "C 0x08018012"]
        .map(|asked| today().msgctl(site, &format!("get --language {asked}")).out)
        .map(|line| line.trim_end().to_owned())
}

/// Has the release serve edition 1, and then breaks its sources and inserts a message into `gate`.
fn serve_and_spoil(site: &Site, release: &Installation) -> Daemon {
    deploy(site, release, 1);
    site.save("catalogs/gate.msg", openvms("GATE", 1, &[("OPEN", "open"), ("SHUT", "shut")]));
    site.save("catalogs/de/gate.msg", openvms("GATE", 1, &[("OPEN", "offen")]));
    site.save("overrides/gate.msg", openvms("GATE", 1, &[("SHUT", "closed")]));
    let daemon = release.start(site);
    let inserted = [("AJAR", "ajar"), ("OPEN", "open"), ("SHUT", "shut")];
    site.save("catalogs/gate.msg", openvms("GATE", 1, &inserted));
    for (path, _) in kinds(release).flat_map(|kind| kind.files) {
        site.save(path, RUBBISH);
    }
    release.msgctl(site, "reload").exits(1);
    assert_spoilt_but_served(site, release);
    daemon
}

#[track_caller]
fn assert_spoilt_but_served(site: &Site, release: &Installation) {
    assert_msgctl_answers(site, release, &questions(release, 1));
    assert_eq!(gate(site), ["%GATE-E-OPEN, open", "%GATE-E-OPEN, offen", "%GATE-E-SHUT, closed"]);
    assert_eq!(site.catalog("gate")["state"], "held");
    for kind in kinds(release) {
        assert_eq!(site.catalog(kind.catalog)["state"], "broken", "{}", kind.catalog);
    }
}

/// Ends the release's daemon with `signal`, and starts today's after `meanwhile`.
fn upgrade(signal: Signal, meanwhile: impl Fn(&Site)) {
    let today = today();
    for release in releases() {
        for setting in region_settings(&release) {
            eprintln!("with {setting}");
            let site = site_with(&setting);
            let released_daemon = serve_and_spoil(&site, &release);
            let mut reader = Reader::start(&site, &release, &release);
            reader.assert_answers(&questions(&release, 1));
            let version = site.client().version();
            released_daemon.end(signal);
            meanwhile(&site);

            let daemon = today.start(&site);
            assert_spoilt_but_served(&site, &release);
            assert!(site.client().version() >= version, "the version went back");
            reader.assert_answers(&questions(&release, 1));

            eprintln!("from the state that today's daemon has saved since");
            daemon.end(Signal::SIGTERM);
            site.reboot();
            let _daemon = today.start(&site);
            assert_spoilt_but_served(&site, &release);

            deploy(&site, &today, 2);
            reader.wait_for(&questions(&release, 2));
            today.msgctl(&site, "accept gate").success();
            let accepted = ["%GATE-E-AJAR, ajar", "%GATE-E-AJAR, ajar", "%GATE-E-OPEN, open"];
            assert_eq!(gate(&site), accepted);
        }
    }
}

#[test]
fn todays_daemon_starts_from_a_releases_saved_state_alone() {
    upgrade(Signal::SIGTERM, Site::reboot);
}

#[test]
fn todays_daemon_starts_from_a_killed_releases_region_alone() {
    upgrade(Signal::SIGKILL, |site| {
        let _ = fs::remove_dir_all(site.path("state"));
        assert!(!site.path("state").exists());
    });
}

#[test]
fn todays_daemon_starts_from_all_that_a_release_left() {
    upgrade(Signal::SIGTERM, |_| ());
}

#[test]
fn todays_daemon_reads_a_releases_configuration_file_with_every_setting_given() {
    let today = today();
    for release in releases() {
        let site = Site::new();
        deploy(&site, &release, 1);
        let installed = fs::read_to_string(release.root.join("etc/msgd/msgd.toml")).unwrap();
        // `# Words` is a comment, and `#key = value` is a setting.
        let settings = installed.lines().filter_map(|line| line.strip_prefix('#'));
        let settings: Vec<_> = settings.filter(|it| it.starts_with(char::is_lowercase)).collect();
        assert!(settings.contains(&"watch = true"), "the settings were not found");
        site.save("msgd.toml", settings.join("\n"));
        // The file names the system's directories.
        let mut command = today.daemon(&site);
        command.args(["--catalogs", "overrides", "--catalogs", "catalogs"]);
        command.args(["--runtime-dir", "run", "--state-dir", "state"]);
        let _daemon = Daemon::start(&site, command);
        assert_msgctl_answers(&site, &today, &questions(&release, 1));
    }
}

#[test]
fn trees_that_a_release_misread_are_read_anew_and_not_held() {
    let today = today();
    for release in releases() {
        let site = site_with("");
        site.save("catalogs/en_US.utf8/store.msg", "$set 1\n1 no %s\n2 done\n");
        site.save("catalogs/de_DE.utf8/store.msg", "$set 1\n1 kein %d\n");
        site.save("catalogs/till.msg", "$set 1\n1 open\n");
        site.save("overrides/zh-Hans/till.msg", "$set 1\n1 打开\n");
        release.start(&site).end(Signal::SIGTERM);
        let _daemon = today.start(&site);
        today.msgctl(&site, "status").success();
        for (asked, answer) in [
            ("store --language de_DE 1.1", "no %s\n"),
            ("store --language fr 1.2", "done\n"),
            ("till --language en_US 1.1", "open\n"),
            ("till --language zh_CN 1.1", "打开\n"),
        ] {
            assert_eq!(
                today.msgctl(&site, &format!("get --raw --catalog {asked}")).success(),
                answer
            );
        }
    }
}
