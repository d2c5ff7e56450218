//! Edits that a directory's watch does not hear of, and system calls that fail for a moment.

use std::fs;

use msgd_tests::{Daemon, Run, Site, in_own_mounts, saying, tool, wait_until, write_and_close};
use nix::mount::{MsFlags, mount, umount};

use crate::{APP, HELLO, configured, edit, serving};

#[test]
fn fault_24_an_edit_through_a_hard_link_is_seen_whenever_the_link_was_made() {
    let (site, _daemon, client) = serving("");
    for count in 0..3 {
        let (other, words) = (site.path(format!("name{count}")), format!("linked {count}"));
        fs::hard_link(site.path(APP), &other).unwrap();
        write_and_close(&other, saying(&words)).unwrap();
        site.wait_for(&client, HELLO, &words);
        edit(&site, &client, "replaced");
    }
}

#[test]
fn fault_24_an_edit_of_a_file_that_is_mounted_in_is_seen() {
    in_own_mounts(|| {
        let (site, _daemon, client) = serving("");
        let (host, none) = (site.save("host/app.msg", saying("mounted")), None::<&str>);
        mount(Some(&host), &site.path(APP), none, MsFlags::MS_BIND, none).unwrap();
        site.wait_for(&client, HELLO, "mounted");
        write_and_close(&host, saying("edited")).unwrap();
        site.wait_for(&client, HELLO, "edited");
        wait_until("it is unmounted", || umount(&site.path(APP)).is_ok());
        site.wait_for(&client, HELLO, "first");
    });
}

/// Starts a daemon some of whose calls fail, as strace's `inject=` says. strace is its grandchild.
fn start_with(site: &Site, call: &str, fault: &str) -> Daemon {
    tool("strace").arg("-V").run().success();
    let (plain, mut traced) = (site.daemon_command(), site.command("strace"));
    traced.args(["-D", "-o", "trace", "-e", &format!("trace={call}")]);
    traced.args(["-e", &format!("inject={call}:{fault}")]);
    traced.arg(plain.get_program()).args(plain.get_args());
    Daemon::start(site, traced)
}

#[test]
fn fault_20_a_daemon_that_got_no_events_at_first_asks_again() {
    let site = configured("");
    site.save(APP, saying("first"));
    let daemon = start_with(&site, "inotify_init1", "error=EMFILE:when=1..2");
    assert!(daemon.log().contains("cannot watch for changes"));
    wait_until("all is well", || site.msgctl(["status"]).code == Some(0));
    edit(&site, &site.client(), "second");
}

#[test]
fn fault_02_an_interrupted_fallocate_is_no_failure_to_publish() {
    let site = configured("");
    site.save(APP, saying("first"));
    let daemon = start_with(&site, "fallocate", "error=EINTR:when=1+2");
    edit(&site, &site.client(), "second");
    assert!(fs::read_to_string(site.path("trace")).unwrap().contains("INJECTED"));
    assert!(!daemon.log().contains("cannot publish"));
}
