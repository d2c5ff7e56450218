//! Finds the daemon, and signals it.

use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Error, Result, anyhow, bail};
use msgd::status::{Status, boot_clock, pid_namespace};
use msgd_client::{Client, Snapshot, runtime_dir};
use msgd_format::index::{Index, Served};
use nix::errno::Errno;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::terminal::{suggest, warn};

const PATIENCE: Duration = Duration::from_secs(120);

/// Why `client` has no daemon, and how to start one.
pub fn absence(client: &Client) -> Error {
    match client.refresh() {
        Err(msgd_client::Error::Io(_, error)) if error.kind() == std::io::ErrorKind::NotFound => {}
        Err(error) => return error.into(),
        Ok(()) => {}
    }
    anyhow!(
        "no daemon serves {}; start one with `systemctl start msgd`, \
         or a private one with `msgctl run DIR`",
        runtime_dir().display()
    )
}

/// What is served, or was when the daemon stopped.
pub fn served<'a>(client: &Client, pinned: &'a Snapshot<'_>) -> Result<Index<'a>> {
    let index = pinned.index().ok_or_else(|| absence(client))?;
    if client.is_stale() {
        warn("the daemon is not running, so this is what it last served");
    }
    Ok(index)
}

/// The served catalog with this name.
pub fn catalog<'a>(index: Index<'a>, name: &str) -> Result<Served<'a>> {
    index.named(&name.to_lowercase()).ok_or_else(|| {
        let names = index.catalogs().map(Served::name);
        let remedy = suggest(name, names, "`msgctl status` lists the catalogs");
        anyhow!("no catalog named {name} is served; {remedy}")
    })
}

/// A running daemon that this process may signal.
pub struct Daemon {
    client: Client,
    pub directory: PathBuf,
    pub status: Status,
}

impl Daemon {
    pub fn find() -> Result<Self> {
        let (client, directory) = (Client::open(), runtime_dir());
        let pid = client.daemon_pid().ok_or_else(|| absence(&client))?;
        let status = wait_for_status(&client, |status| status.pid == pid)?;
        // Here its number may be some other process's.
        if status.pid_namespace != pid_namespace() {
            bail!("the daemon runs in another PID namespace; run this command there");
        }
        let daemon = Self { client, directory, status };
        daemon.signal(None)?;
        Ok(daemon)
    }

    /// Waits until the status, which may trail an edit, tells of what is served now.
    pub fn caught_up(self) -> Result<Self> {
        let version = self.client.version().0;
        Ok(Self { status: wait_for_status(&self.client, |it| it.version >= version)?, ..self })
    }

    /// Signals the number only if, this instant, it is still the daemon's.
    fn signal(&self, signal: Option<Signal>) -> Result<()> {
        let denied = || anyhow!("only the daemon's owner and root may signal it; use sudo");
        // The first release's daemon does not lock its region, so its header alone proves nothing.
        let is_claimed = match msgd::is_claimed(&self.directory) {
            Err(error) if error.kind() == std::io::ErrorKind::PermissionDenied => {
                return Err(denied());
            }
            is_claimed => is_claimed.unwrap_or(false),
        };
        if !is_claimed || self.client.daemon_pid() != Some(self.status.pid) {
            return Err(absence(&self.client));
        }
        kill(Pid::from_raw(self.status.pid as i32), signal).map_err(|error| match error {
            Errno::EPERM => denied(),
            _ => anyhow!("cannot signal the daemon: {}", error.desc()),
        })
    }

    /// Sends HUP, and waits for the outcome.
    pub fn reload(&self) -> Result<Status> {
        let asked = boot_clock();
        self.signal(Some(Signal::SIGHUP))?;
        wait_for_status(&self.client, |status| status.reloaded >= asked)
    }
}

fn wait_for_status(client: &Client, is_wanted: impl Fn(&Status) -> bool) -> Result<Status> {
    let start = Instant::now();
    loop {
        match Status::read(&runtime_dir()) {
            Ok(status) if is_wanted(&status) => return Ok(status),
            _ if client.refresh().is_err() || client.is_stale() => {
                bail!("the daemon ended before it answered; its log says why")
            }
            _ if start.elapsed() > PATIENCE => {
                bail!("the daemon did not answer in {} s; see its log", PATIENCE.as_secs())
            }
            _ => sleep((start.elapsed() / 4).min(Duration::from_millis(100))),
        }
    }
}
