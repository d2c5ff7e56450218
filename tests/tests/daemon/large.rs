//! Sources that take long to compile, or more memory than there is.

use std::collections::BTreeSet;

use msgd_tests::{
    Daemon, Process, Signal, Site, Tmpfs, in_own_mounts, saying, wait_until, write_and_close,
};
use nix::sys::signal::kill;
use nix::unistd::Pid;

use crate::{RESTARTS, text};

/// An X/Open source of about this many MiB, whose texts begin with `word`.
fn large(mib: usize, word: &str) -> String {
    let lines = (1..=mib * 1100).map(|number| format!("{number} {word} {}\n", "x".repeat(1000)));
    format!("$set 1\n{}", lines.collect::<String>())
}

fn first_word(site: &Site, language: &str) -> Option<String> {
    let client = site.options().catalog("big").language(language).open().unwrap();
    text(&client, (1, 1)).and_then(|text| Some(text.split(' ').next()?.to_owned()))
}

/// Saves until the process that compiles the file has been stopped at its work.
fn stop_a_compile(site: &Site, daemon: &Daemon, word: &str) -> Pid {
    let mut stopped = None;
    wait_until("a compile has been caught", || {
        site.save("catalogs/big.msg", large(4, word) + &format!("$ {}\n", fastrand::u64(..)));
        let start = std::time::Instant::now();
        while stopped.is_none() && start.elapsed().as_secs() < 5 {
            let children = Process(daemon.pid()).children("msgd-compile");
            stopped = children.first().map(|child| Pid::from_raw(child.0 as i32));
        }
        stopped.take_if(|pid| kill(*pid, Signal::SIGSTOP).is_err());
        stopped.is_some()
    });
    stopped.unwrap()
}

#[test]
fn other_catalogs_change_while_a_large_one_compiles_and_its_own_layers_wait() {
    let site = Site::new();
    site.save("catalogs/big.msg", large(1, "old"));
    site.save("overrides/big.msg", "$set 1\n2 site\n");
    let daemon = site.start();
    assert_eq!(first_word(&site, "C").unwrap(), "old");

    let compile = stop_a_compile(&site, &daemon, "new");
    site.save("catalogs/de/big.msg", "$set 1\n1 neu\n");
    site.trace();
    assert_eq!(first_word(&site, "de").unwrap(), "old");
    assert!(site.msgctl(["status"]).success().contains("big.msg: it is being compiled"));

    let version = site.client().version().0;
    kill(compile, Signal::SIGCONT).unwrap();
    site.msgctl(["reload"]).success();
    assert_eq!(["C", "de"].map(|it| first_word(&site, it).unwrap()), ["new", "neu"]);
    assert_eq!(site.client().version().0, version + 1);
}

#[test]
fn no_status_says_that_all_is_well_before_a_large_source_is_served_at_a_start() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("served"));
    // It leaves its status behind.
    site.start().end(Signal::SIGTERM);
    site.save("catalogs/big.msg", large(20, "big"));
    let daemon = Daemon::spawn(&site, site.daemon_command());
    let mut compile = None;
    wait_until("it is being compiled", || {
        compile = Process(daemon.pid()).children("msgd-compile").pop();
        compile.is_some()
    });
    let compile = Pid::from_raw(compile.unwrap().0 as i32);
    kill(compile, Signal::SIGSTOP).unwrap();

    let mut said = BTreeSet::new();
    wait_until("the status shows what is waited for", || {
        let status = site.msgctl(["status"]);
        assert_eq!(status.code, Some(1), "{status:?}");
        said.insert(status.err.clone());
        status.out.contains("still starting") && status.out.contains("it is being compiled")
    });
    assert!(said.iter().any(|said| said.contains("may be starting")), "{said:?}");
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "served");

    kill(compile, Signal::SIGCONT).unwrap();
    wait_until("all is well", || site.msgctl(["status"]).code == Some(0));
    assert_eq!(first_word(&site, "C").unwrap(), "big");
}

#[test]
fn a_compile_that_is_killed_breaks_its_source_alone_and_a_reload_tries_again() {
    let site = Site::new();
    site.save("catalogs/big.msg", large(1, "old"));
    let daemon = site.start();
    kill(stop_a_compile(&site, &daemon, "new"), Signal::SIGKILL).unwrap();
    assert!(site.wait_for_state("big", "broken").contains("too little memory"));
    assert_eq!(first_word(&site, "C").unwrap(), "old");
    site.msgctl(["reload"]).success();
    assert_eq!(first_word(&site, "C").unwrap(), "new");
}

#[test]
fn a_compile_ends_with_its_file_and_with_the_daemon() {
    let site = Site::new();
    let daemon = site.start();
    let has_ended = |pid: Pid| !Process(pid.as_raw() as u32).is_running();
    let compile = stop_a_compile(&site, &daemon, "never");
    site.save("catalogs/big.msg", "$set 1\n1 small\n");
    wait_until("it has ended", || has_ended(compile));
    site.msgctl(["reload"]).success();
    assert_eq!(first_word(&site, "C").unwrap(), "small");

    let compile = stop_a_compile(&site, &daemon, "never");
    assert!(daemon.end(Signal::SIGTERM).success());
    wait_until("it has ended", || has_ended(compile));
}

#[test]
fn a_large_source_is_held_broken_and_carried_over_like_a_small_one() {
    let site = Site::new();
    site.save("catalogs/big.msg", large(5, "old"));
    let mut daemon = site.start();
    site.save("catalogs/big.msg", large(5, "new %s"));
    assert!(site.wait_for_state("big", "held").contains("big.msg:2: 1.1 would take"));
    site.save("catalogs/big.msg", large(5, "new") + "$set 0\n");
    assert!(site.wait_for_state("big", "broken").contains("big.msg:5502: "));
    for restart in RESTARTS {
        daemon = restart.of(&site, daemon);
        assert_eq!(first_word(&site, "C").unwrap(), "old");
    }
    site.save("catalogs/big.msg", large(5, "new"));
    let ask = ["run", "catalogs", "--", "msgctl", "get", "--catalog", "big", "1.1"];
    assert!(site.msgctl(ask).success().starts_with("new x"));
}

fn start_within(site: &Site, mib: usize) -> Daemon {
    let (plain, mut limited) = (site.daemon_command(), site.command("sh"));
    limited.args(["-c", &format!("ulimit -v {} && exec \"$@\"", mib << 10), "sh"]);
    limited.arg(plain.get_program()).args(plain.get_args());
    Daemon::start(site, limited)
}

#[test]
fn under_a_memory_limit_a_source_that_needs_more_is_broken_and_the_rest_is_served() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("served"));
    site.save("catalogs/big.msg", large(40, "big"));
    let assert_only_big_is_broken = |daemon: Daemon| {
        assert!(site.wait_for_state("big", "broken").contains("memory"));
        assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "served");
        site.trace();
        assert!(daemon.end(Signal::SIGTERM).success());
    };
    // Too little to read it, to compile it, and to take it in.
    for mib in [70, 110, 150] {
        assert_only_big_is_broken(start_within(&site, mib));
    }
    // What an earlier daemon stored must not end one that has less.
    site.start().end(Signal::SIGTERM);
    assert_eq!(first_word(&site, "C").unwrap(), "big");
    assert_only_big_is_broken(start_within(&site, 110));
}

#[test]
fn under_a_memory_limit_small_sources_are_served_as_far_as_they_fit() {
    let site = Site::new();
    let source = large(1, "small");
    let half = &source[..source.find("\n800 ").unwrap()];
    (0..120).for_each(|count| _ = site.save(&format!("catalogs/c{count:03}.msg"), half));
    let _daemon = start_within(&site, 120);
    assert_eq!(site.catalog("c000")["state"], "served");
    assert!(site.wait_for_state("c119", "broken").contains("too little memory"));
}

#[test]
fn a_source_that_the_region_has_no_room_for_keeps_no_other_from_being_published() {
    in_own_mounts(|| {
        let (site, _memory) = (Site::new(), Tmpfs::mount("/dev/shm", 4096));
        site.save("catalogs/app.msg", saying("served"));
        let big = site.save("catalogs/big.msg", large(5, "big"));
        let _daemon = site.start();
        assert!(site.wait_for_state("big", "broken").contains("no room for it in /dev/shm"));
        assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "served");
        write_and_close(big, large(1, "smaller")).unwrap();
        site.msgctl(["reload"]).success();
    });
}
