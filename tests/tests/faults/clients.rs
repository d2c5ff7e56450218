//! What a client does to the program that it is in, and where it can run.

use std::fs;

use msgd_tests::{Run, Signal, Site, in_own_mounts, saying, tool};

use crate::probe::{PROBE, Probe};
use crate::{APP, SMALL_REGIONS, edit, serving};

#[test]
fn fault_06_a_forked_child_that_closes_everything_still_gets_reloads() {
    let (site, _daemon, client) = serving(SMALL_REGIONS);
    let mut probe = Probe::start(site.command(PROBE).args(["fork", "last"]));
    std::thread::scope(|scope| {
        let forks = scope.spawn(|| (0..10).for_each(|_| assert_eq!(probe.line(), "forked")));
        for count in (0..).take_while(|_| !forks.is_finished()) {
            edit(&site, &client, &format!("edit {count}"));
        }
    });
    edit(&site, &client, "last");
    assert!(probe.child.wait().unwrap().success());
}

#[test]
fn fault_07_with_no_region_a_client_creates_nothing_prints_nothing_and_rarely_looks() {
    let site = Site::new();
    fs::create_dir(site.path("run")).unwrap();
    let trace = |times: &str| {
        let mut strace = site.command(tool("strace").get_program());
        let outcome = strace.args(["-ttt", "-o", "calls", PROBE, "repeat", times]).run().exits(0);
        assert_eq!((&*outcome.out, &*outcome.err), ("", ""));
        fs::read_to_string(site.path("calls")).unwrap()
    };
    let (none, million) = (trace("0"), trace("1000000"));
    let time = |line: Option<&str>| line?.split(' ').next()?.parse::<f64>().ok();
    let seconds = time(million.lines().last()).unwrap() - time(million.lines().next()).unwrap();
    let more = million.lines().count().saturating_sub(none.lines().count());
    assert!(more as f64 <= seconds + 2.0, "{more} system calls in {seconds} s:\n{million}");
    assert!(million.contains("run/region"));
    assert!(!["O_CREAT", "O_RDWR", "O_WRONLY", "mkdir"].iter().any(|call| million.contains(call)));
    assert_eq!(fs::read_dir(site.path("run")).unwrap().count(), 0);
}

#[test]
fn fault_12_a_container_with_one_read_only_mount_sees_reloads_and_restarts() {
    in_own_mounts(|| {
        let (site, mut daemon, _) = serving(&format!("{SMALL_REGIONS}region = 'file'"));
        fs::create_dir(site.path("inside")).unwrap();
        // The host's shared memory and the directory's own path are both hidden.
        let script = "mount --bind -o ro run inside && mount -t tmpfs none run \
            && mount -t tmpfs none /dev/shm && ! touch inside/x 2>/dev/null && exec \"$0\" expect";
        let mut command = site.command("unshare");
        command.args(["--mount", "--ipc", "--pid", "--kill-child", "sh", "-c", script, PROBE]);
        let mut container = Probe::start(command.env("MSGD_RUNTIME_DIR", site.path("inside")));
        container.expect("first");
        for (round, signal) in
            [Signal::SIGTERM, Signal::SIGKILL, Signal::SIGKILL].into_iter().enumerate()
        {
            daemon.end(signal);
            daemon = site.start();
            let region = site.region();
            for words in (0..10).map(|count| format!("edit {round}.{count}")) {
                site.save(APP, saying(&words));
                container.expect(&words);
            }
            assert_ne!(site.region(), region);
        }
    });
}
