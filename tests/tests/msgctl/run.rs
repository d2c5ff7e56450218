use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::process::{Child, Stdio};

use msgd_tests::{Run, Signal, Site, built, wait_until};
use nix::sys::signal::kill;
use nix::unistd::Pid;

use crate::{assert_has, dock};

#[test]
fn the_command_has_a_daemon_and_gives_the_exit_status() {
    let site = dock();
    site.save("overrides/dock.msg", ".FACILITY DOCK,5\nSHUT <come back later>/ERROR\n");
    let outcome = site.msgctl([
        "run",
        "overrides",
        "catalogs",
        "--",
        "sh",
        "-c",
        "msgctl get DOCK_SHUT; exit 7",
    ]);
    assert_eq!(outcome.exits(7).out, "%DOCK-W-SHUT, come back later\n");
    assert_has(
        &site.msgctl(["run", "catalogs", "--", "./nothing"]).exits(127).err,
        "cannot run ./nothing",
    );
    assert_has(&site.msgctl(["run", "catalogs", "true"]).exits(2).err, "true is not a directory");
}

/// Starts a command that waits for its input to end, and returns the daemon's directory and region.
fn start(site: &Site) -> (Child, Vec<PathBuf>) {
    let script = r#"echo "$MSGD_RUNTIME_DIR"; readlink "$MSGD_RUNTIME_DIR/region"; exec cat"#;
    let mut command = site.command(built("msgctl"));
    command.args(["run", "catalogs", "--", "sh", "-c", script]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    let paths: Vec<PathBuf> = lines.take(2).map(|line| line.unwrap().into()).collect();
    assert!(paths[0].is_dir() && paths[1].is_file() && paths[1].starts_with("/dev/shm"));
    (child, paths)
}

#[test]
fn nothing_is_left_however_it_ends() {
    let site = dock();
    for (signal, code) in
        [(None, Some(0)), (Some(Signal::SIGTERM), Some(143)), (Some(Signal::SIGKILL), None)]
    {
        let (mut child, paths) = start(&site);
        kill(Pid::from_raw(child.id() as i32), signal).unwrap();
        // The input stays open, so that only the signal can end the command.
        let _input = child.stdin.take().filter(|_| signal.is_some());
        assert_eq!(child.wait().unwrap().code(), code);
        wait_until("all is removed", || !paths.iter().any(|path| path.exists()));
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored_in_the_command() {
    let site = dock();
    for signal in ["HUP", "INT", "QUIT", "TERM"] {
        let command = format!("kill -{signal} $PPID $$; msgctl get DOCK_SHUT");
        let script = format!(r#"trap '' {signal}; exec "$0" run catalogs -- sh -c '{command}'"#);
        let outcome = site.command("sh").args(["-c", &script]).arg(built("msgctl")).run();
        assert_has(&outcome.success(), "is shut");
    }
}

#[test]
fn it_ends_when_its_terminal_does() {
    let site = dock();
    // nix's `term` feature would reach the libmsgd.a that the tests build, and keep it from linking statically.
    let terminal =
        File::options().read(true).custom_flags(libc::O_NOCTTY).open("/dev/ptmx").unwrap();
    // SAFETY: the descriptor is open, and the one that the kernel gives for its other end is new.
    let other_end = unsafe {
        assert_eq!(libc::unlockpt(terminal.as_raw_fd()), 0);
        let flags = libc::O_RDONLY | libc::O_NOCTTY | libc::O_CLOEXEC;
        let opened = libc::ioctl(terminal.as_raw_fd(), libc::TIOCGPTPEER, flags);
        assert!(opened >= 0);
        File::from_raw_fd(opened)
    };
    // The tests may themselves run under `nohup`.
    let mut command = site.command("env");
    command
        .args(["--default-signal=HUP", "setsid", "--ctty"])
        .arg(built("msgctl"))
        .stdin(other_end);
    command.args(["run", "catalogs", "--", "sh", "-c", ": >started; exec sleep 100"]);
    let mut child = command.spawn().unwrap();
    wait_until("the command runs", || site.path("started").exists());
    drop(terminal);
    assert_eq!(child.wait().unwrap().code(), Some(128 + libc::SIGHUP));
}
