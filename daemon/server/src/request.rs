//! How `msgctl accept` reaches the daemon, which has no socket: a file in a directory that only the
//! daemon's owner and root can enter, and then HUP.

use std::path::Path;
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::home::{make_directory, replace_file};
use crate::sources::read_file;

pub(crate) const DIRECTORY: &str = "requests";

/// Asks for one held change to be published.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Accept {
    /// The catalog.
    pub name: String,
    /// The digest of what is held. If the source has changed since, the request does nothing.
    pub digest: String,
}

pub(crate) fn prepare(runtime_dir: &Path) -> io::Result<()> {
    make_directory(&runtime_dir.join(DIRECTORY), 0o700)
}

/// Leaves requests for the daemon's next reload.
pub fn leave(runtime_dir: &Path, requests: &[Accept]) -> io::Result<()> {
    let path = runtime_dir.join(DIRECTORY).join(format!("accept-1-{}.json", std::process::id()));
    replace_file(&path, &requests, false)
}

/// Reads and removes every request.
pub(crate) fn take_all(runtime_dir: &Path) -> Vec<Accept> {
    let mut requests = Vec::new();
    for entry in fs::read_dir(runtime_dir.join(DIRECTORY)).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with("accept-1-") {
            let content = read_file(&entry.path()).unwrap_or_default();
            requests.extend(serde_json::from_slice::<Vec<Accept>>(&content).unwrap_or_default());
            let _ = fs::remove_file(entry.path());
        }
    }
    requests
}
