//! The units, the default configuration, and what the daemon tells systemd. `packaging/vm-test`
//! runs them under a real systemd.

use std::fs;
use std::os::unix::net::UnixDatagram;
use std::time::Duration;

use msgd_tests::{Daemon, Run, Signal, Site, built, project_dir, tool};

fn shipped(name: &str) -> String {
    fs::read_to_string(project_dir().join("systemd").join(name)).unwrap()
}

#[test]
fn systemd_finds_no_fault_in_the_units() {
    for (name, scope) in [("msgd.service", "--system"), ("user/msgd.service", "--user")] {
        let site = Site::new();
        // `verify` wants the programs to exist.
        let unit = shipped(name).replace("/usr/bin/", &built("").to_string_lossy());
        let outcome = tool("systemd-analyze")
            .args(["verify", scope, "--man=no"])
            .arg(site.save("msgd.service", unit))
            .env("XDG_RUNTIME_DIR", site.path(""))
            .run()
            .exits(0);
        // An unknown key is only a warning.
        assert!(!outcome.err.contains("msgd.service"), "{}", outcome.err);
    }
}

#[test]
fn the_system_units_exposure_is_at_most_1_5() {
    tool("systemd-analyze")
        .args(["security", "--offline=true", "--threshold=15"])
        .arg(project_dir().join("systemd/msgd.service"))
        .run()
        .success();
}

#[test]
fn sysusers_makes_the_account_that_the_unit_runs_as() {
    let site = Site::new();
    site.save("root/usr/lib/sysusers.d/msgd.conf", shipped("sysusers.conf"));
    let report = tool("systemd-sysusers")
        .args(["--dry-run", "--root"])
        .arg(site.path("root"))
        .run()
        .exits(0);
    assert!(report.err.contains("Creating user 'msgd'"), "{}", report.err);
    assert!(shipped("msgd.service").contains("\nUser=msgd\n"));
}

fn configured(site: &Site, settings: &str) -> std::process::Command {
    let mut command = site.command(built("msgd"));
    command.arg("--config").arg(site.save("shipped.toml", settings));
    for directory in ["catalogs", "runtime-dir", "state-dir"] {
        command.arg(format!("--{directory}")).arg(site.path(directory));
    }
    command
}

#[test]
fn the_default_configuration_shows_every_key_with_a_value_that_is_accepted() {
    let site = Site::new();
    let file = shipped("msgd.toml");
    let settings = file.lines().filter_map(|line| line.strip_prefix('#'));
    let settings: Vec<_> = settings.filter(|line| line.starts_with(char::is_alphabetic)).collect();
    let text = settings.join("\n").replace("\"shm\"", "\"file\"");
    Daemon::start(&site, configured(&site, &text));

    // For a key like no other, the daemon lists those that it knows.
    let refusal = configured(&site, "zzzzzzzz = 1").run().exits(1).err;
    let (_, known) = refusal.split_once("one of").expect(&refusal);
    let mut known: Vec<_> = known.split('`').skip(1).step_by(2).collect();
    let mut shown: Vec<_> = settings.iter().filter_map(|line| line.split(' ').next()).collect();
    known.sort_unstable();
    shown.sort_unstable();
    assert_eq!(shown, known);
}

#[test]
fn the_daemon_notifies_readiness_status_reloads_the_watchdog_and_its_stop() {
    let site = Site::new();
    site.save("catalogs/app.msg", ".FACILITY APP,1\n.SEVERITY ERROR\nLATE <late>\n");
    let socket = UnixDatagram::bind(site.path("notify")).unwrap();
    socket.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    let expect = |wanted: &str| {
        let mut bytes = [0; 512];
        // The watchdog never falls silent, so the timeout alone would not end a failed test.
        for _ in 0..600 {
            let len = socket.recv(&mut bytes).expect(wanted);
            if String::from_utf8_lossy(&bytes[..len]).contains(wanted) {
                return;
            }
        }
        panic!("systemd was never told {wanted}");
    };
    let mut command = site.daemon_command();
    command.env("NOTIFY_SOCKET", site.path("notify")).env("WATCHDOG_USEC", "300000");
    let daemon = Daemon::start(&site, command);

    expect("STATUS=version 1, 1 catalog");
    expect("READY=1");
    expect("WATCHDOG=1");
    expect("WATCHDOG=1");
    daemon.signal(Signal::SIGHUP);
    expect("RELOADING=1");
    expect("READY=1");
    daemon.signal(Signal::SIGTERM);
    expect("STOPPING=1");
}
