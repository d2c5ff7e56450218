//! What the whole-system tests share: the built programs, a scratch site, and a real daemon.

mod daemon;
mod dialogue;
mod mounts;
mod process;
mod programs;
mod shared;
mod site;
mod sources;
mod status;

use std::time::{Duration, Instant};

pub use daemon::Daemon;
pub use dialogue::Program;
pub use mounts::{Tmpfs, in_own_mounts, needs_root};
pub use nix::sys::signal::Signal;
pub use process::Process;
pub use programs::{Outcome, Run, built, committed_symbols, project_dir, tool};
pub use shared::{locales, made};
pub use site::{Site, write_and_close};
pub use sources::{openvms, saying};

/// Waits for a condition. The limit is only there to end a test that has already failed.
#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}
