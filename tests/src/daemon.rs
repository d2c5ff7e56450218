use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::{Process, Site, wait_until};

/// A running `msgd`. Dropping it kills it.
#[derive(Debug)]
pub struct Daemon {
    child: Child,
    log: PathBuf,
}

impl Daemon {
    /// Runs `command` with its output in the site's `log`.
    pub fn spawn(site: &Site, mut command: Command) -> Self {
        let log = site.path("log");
        let file = File::create(&log).expect("a log");
        let child = command.stdin(Stdio::null()).stderr(file).spawn().expect("msgd starts");
        Self { child, log }
    }

    /// As [`Daemon::spawn`], and waits until it is ready.
    #[track_caller]
    pub fn start(site: &Site, command: Command) -> Self {
        let mut daemon = Self::spawn(site, command);
        wait_until("the daemon is ready", || {
            assert!(daemon.is_running(), "msgd ended:\n{}", daemon.log());
            daemon.log().contains("ready: ")
        });
        daemon
    }

    /// Its process ID.
    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    /// Whether it has not ended.
    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().expect("its status").is_none()
    }

    /// Everything that it has logged.
    pub fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap_or_default()
    }

    /// Waits until it has logged `text`.
    #[track_caller]
    pub fn wait_for_log(&self, text: &str) {
        wait_until(&format!("the log has {text:?}"), || self.log().contains(text));
    }

    /// Sends it a signal.
    pub fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.pid() as i32), signal).expect("the daemon can be signalled");
    }

    /// Stops it with SIGSTOP, and waits until every thread has stopped.
    pub fn freeze(&self) {
        self.signal(Signal::SIGSTOP);
        wait_until("the daemon has stopped", || Process(self.pid()).is_stopped());
    }

    /// Sends it a signal, and waits for it to end.
    pub fn end(mut self, signal: Signal) -> ExitStatus {
        self.signal(signal);
        self.child.wait().expect("its status")
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            let log = self.log();
            let last = log.lines().skip(log.lines().count().saturating_sub(30));
            eprintln!("the end of the daemon's log:\n{}", last.collect::<Vec<_>>().join("\n"));
        }
    }
}
