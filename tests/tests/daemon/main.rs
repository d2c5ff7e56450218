//! What the daemon decides, remembers and reports.

mod absent;
mod clashes;
mod configuration;
mod crowd;
mod formats;
mod held;
mod large;
mod layers;
mod limits;
mod model;
mod samples;
mod saved;
mod signals;
mod start;
mod whole;

use msgd_client::Client;
use msgd_tests::{Daemon, Signal, Site};

/// The ways in which one daemon follows another.
#[derive(Clone, Copy, Debug)]
enum Restart {
    /// It has only the region to go by.
    Killed,
    /// It has only the saved state.
    Rebooted,
}

const RESTARTS: [Restart; 2] = [Restart::Rebooted, Restart::Killed];

impl Restart {
    fn stop(self, site: &Site, daemon: Daemon) {
        match self {
            Self::Killed => {
                daemon.end(Signal::SIGKILL);
                let _ = std::fs::remove_dir_all(site.path("state"));
            }
            Self::Rebooted => {
                assert!(daemon.end(Signal::SIGTERM).success());
                site.reboot();
            }
        }
    }

    fn of(self, site: &Site, daemon: Daemon) -> Daemon {
        self.stop(site, daemon);
        site.start()
    }
}

fn text<'k>(client: &Client, key: impl Into<msgd_client::Key<'k>>) -> Option<String> {
    client.get(key).map(|message| message.text().to_owned())
}
