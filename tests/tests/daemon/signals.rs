//! HUP, USR1, TERM and INT. USR2 is with the held changes.

use std::os::unix::net::UnixDatagram;

use msgd_tests::{Daemon, Signal, Site, saying, wait_until, write_and_close};

use crate::text;

#[test]
fn hup_finds_a_change_that_nothing_else_would() {
    let site = Site::new();
    site.save("msgd.toml", "watch = false\nrescan_seconds = 0\n");
    site.save("catalogs/app.msg", saying("first"));
    let (daemon, client) = (site.start(), site.client());
    site.save("catalogs/app.msg", saying("other"));
    daemon.signal(Signal::SIGUSR1);
    daemon.wait_for_log("status: ");
    assert_eq!(text(&client, "APP_HELLO").unwrap(), "first");
    daemon.signal(Signal::SIGHUP);
    site.wait_for(&client, "APP_HELLO", "other");
    daemon.wait_for_log("reloaded: version 2");
}

#[test]
fn whatever_was_saved_before_a_reload_is_served_after_it() {
    let site = Site::new();
    let (_daemon, client) = (site.start(), site.client());
    for count in 1..30 {
        let name = format!("F{count}");
        let source = msgd_tests::openvms(&name, count, &[("A", "there")]);
        let extension = if count % 2 == 0 { ".msg" } else { "" };
        write_and_close(site.path(format!("catalogs/{name}{extension}")), source).unwrap();
        site.msgctl(["reload"]).success();
        assert_eq!(text(&client, &format!("{name}_A")).as_deref(), Some("there"), "{name}");
    }
}

#[test]
fn usr1_logs_each_catalog_with_its_problems() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("base"));
    site.save("catalogs/de/app.msg", saying("deutsch"));
    site.save("catalogs/bad.msg", ".FACILITY");
    let daemon = site.start();
    daemon.signal(Signal::SIGUSR1);
    daemon.wait_for_log("status: version 1, 2 catalogs, 1 message; 1 to look at");
    daemon.wait_for_log("app: served, 1 message in C de\n");
    daemon.wait_for_log(&format!("bad: {}:1", site.path("catalogs/bad.msg").display()));
}

#[test]
fn term_and_int_stop_cleanly_and_leave_the_region_in_service() {
    for signal in [Signal::SIGTERM, Signal::SIGINT] {
        let site = Site::new();
        site.save("catalogs/app.msg", saying("stays"));
        let (daemon, earlier) = (site.start(), site.client());
        assert!(!earlier.is_stale());
        assert!(daemon.end(signal).success());
        for client in [earlier, site.client()] {
            assert!(client.is_stale());
            assert_eq!(text(&client, "APP_HELLO").unwrap(), "stays");
        }
        assert!(site.msgctl(["status"]).exits(1).out.contains("not running"));
    }
}

#[test]
fn a_burst_of_signals_loses_no_edit_and_no_stop() {
    let site = Site::new();
    let (daemon, client) = (site.start(), site.client());
    for count in 0..100 {
        site.save("catalogs/app.msg", saying(&count.to_string()));
        for signal in [Signal::SIGHUP, Signal::SIGUSR1, Signal::SIGUSR2] {
            daemon.signal(signal);
        }
    }
    site.wait_for(&client, "APP_HELLO", "99");
    assert!(daemon.end(Signal::SIGTERM).success());
}

#[test]
fn the_service_manager_hears_of_readiness_reloads_life_and_the_stop() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("served"));
    let socket = UnixDatagram::bind(site.path("notify")).unwrap();
    socket.set_nonblocking(true).unwrap();
    let hear = |news: &str| {
        let mut buffer = [0; 1024];
        wait_until(news, || {
            socket.recv(&mut buffer).is_ok_and(|len| buffer[..len].starts_with(news.as_bytes()))
        });
    };
    let mut command = site.command("sh");
    let plain = site.daemon_command();
    command.args(["-c", "WATCHDOG_PID=$$ exec \"$@\"", "sh"]).arg(plain.get_program());
    command.args(plain.get_args()).env("NOTIFY_SOCKET", site.path("notify"));
    command.env("WATCHDOG_USEC", "600000");
    let daemon = Daemon::spawn(&site, command);
    hear("READY=1");
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "served");
    hear("WATCHDOG=1");
    daemon.signal(Signal::SIGHUP);
    ["RELOADING=1\nMONOTONIC_USEC=", "STATUS=version 1", "READY=1"].into_iter().for_each(hear);
    daemon.signal(Signal::SIGTERM);
    hear("STOPPING=1");
}
