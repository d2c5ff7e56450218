//! `status` and `reload`.

use msgd_tests::Signal;

use crate::{DOCK, assert_has, dock};

#[test]
fn status_exits_with_1_when_something_needs_attention() {
    let site = dock();
    site.save("msgd.toml", "watch = false\nrescan_seconds = 0\n");
    let daemon = site.start();
    let screen = site.msgctl(["status"]).success();
    assert_has(&screen, &format!("running, pid {}", daemon.pid()));
    assert_has(&screen, "dock     served  3         C de");

    site.save("catalogs/dock.msg", DOCK.replace("is shut", "is locked"));
    assert_eq!(site.msgctl(["reload"]).success(), "reloaded: version 2 is now served\n");
    assert_has(&site.msgctl(["get", "DOCK_SHUT"]).success(), "is locked");

    site.save("catalogs/dock.msg", format!("{DOCK}OPEN <\n"));
    assert_has(&site.msgctl(["reload"]).exits(1).err, "dock.msg:6: this text has no closing `>`");
    assert_has(&site.msgctl(["status"]).exits(1).out, "dock is broken:\n  /");
    assert_eq!(site.status()["needs_attention"], true);

    daemon.end(Signal::SIGKILL);
    assert_has(&site.msgctl(["status"]).exits(1).out, "not running");
    assert_eq!(site.status()["alive"], false);
    assert_has(&site.msgctl(["status", "--prometheus"]).exits(1).out, "\nmsgd_up 0\n");
}

#[test]
fn a_catalogs_name_stays_text_in_a_metric() {
    let site = dock();
    site.save("catalogs/a\"b\\c.msg", ".FACILITY A,1\nM <m>/ERROR\n");
    let _daemon = site.start();
    let metrics = site.msgctl(["status", "--prometheus"]).success();
    assert_has(&metrics, "\nmsgd_catalog_messages{catalog=\"a\\\"b\\\\c\"} 1\n");
    assert_has(&metrics, "\nmsgd_catalog_state{catalog=\"dock\",state=\"served\"} 1\n");
    assert_has(&metrics, &format!("\nmsgd_content_info{{digest={}}} 1\n", site.status()["digest"]));
}

#[test]
fn a_copy_in_a_subdirectory_does_not_win_on_a_first_start() {
    let site = dock();
    site.save("catalogs/backup/dock.msg", DOCK.replace("is shut", "was open"));
    let _daemon = site.start();
    assert_has(&site.msgctl(["get", "DOCK_SHUT"]).success(), "is shut");
    assert_has(&site.msgctl(["status"]).exits(1).out, "backup/dock.msg: the file is not served");
}

#[test]
fn an_override_becomes_a_base_only_if_it_is_accepted_by_name() {
    let site = dock();
    site.save("overrides/dock.msg", ".FACILITY DOCK,5\nSHUT <come back later>/ERROR\n");
    let daemon = site.start();
    std::fs::remove_file(site.path("catalogs/dock.msg")).unwrap();
    assert_has(&site.wait_for_state("dock", "held"), "only if it is a whole catalog");
    daemon.signal(Signal::SIGUSR2);
    assert_has(&site.msgctl(["accept"]).exits(1).err, "dock has lost its base");
    site.msgctl(["reload"]).exits(1);
    site.msgctl(["get", "0x0805800A"]).exits(1);

    site.msgctl(["accept", "dock"]).success();
    assert_has(&site.msgctl(["get", "0x0805800A"]).success(), "come back later");
    site.save("catalogs/dock.msg", DOCK);
    assert_has(&site.wait_for_state("dock", "held"), "an override that came first");
}
