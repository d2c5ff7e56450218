//! What the daemon says about itself, in `status.json` in the runtime directory.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use nix::time::ClockId;
use serde::{Deserialize, Serialize};

use crate::home::replace_file;
use crate::sources::read_file;

pub(crate) const FILE: &str = "status.json";
/// The format version. Fields may be added within one.
pub const FORMAT: u32 = 1;

/// The daemon's state after its latest step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Status {
    /// [`FORMAT`].
    pub format: u32,
    /// The daemon's release.
    pub release: String,
    /// Its process ID.
    pub pid: u32,
    /// The namespace in which that ID is its own.
    pub pid_namespace: String,
    /// When it started, in Unix seconds.
    pub started: u64,
    /// Whether it has served and saved what it found when it started.
    pub ready: bool,
    /// When its last finished reload began, by [`boot_clock`].
    pub reloaded: u64,
    /// The version that is served.
    pub version: u64,
    /// Equal on hosts that give the same answers.
    pub digest: String,
    /// The region's memory.
    pub region: RegionStatus,
    /// The catalog directories, highest priority first.
    pub directories: Vec<PathBuf>,
    /// What is wrong that is not about one catalog.
    pub problems: Vec<String>,
    /// The files whose edits are on their way, each with what it waits for.
    pub waiting: Vec<String>,
    /// The catalogs, by name.
    pub catalogs: Vec<CatalogStatus>,
}

/// The region's memory, in bytes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct RegionStatus {
    /// The file.
    pub path: PathBuf,
    /// How far it can fill before the daemon moves to a new one.
    pub size: usize,
    /// What it takes from the system now, earlier versions included.
    pub used: usize,
    /// What the current version needs.
    pub live: usize,
}

/// A catalog's state. Where several apply, the later one is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    /// What its sources say is served.
    #[default]
    Served,
    /// It has a name, code, symbol or UUID that another has too.
    Clashing,
    /// A change waits to be accepted.
    Held,
    /// A source has errors, or cannot be read.
    Broken,
}

impl State {
    /// Every state.
    pub const ALL: [Self; 4] = [Self::Served, Self::Clashing, Self::Held, Self::Broken];
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Served => "served",
            Self::Clashing => "clashing",
            Self::Held => "held",
            Self::Broken => "broken",
        })
    }
}

/// One catalog.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct CatalogStatus {
    /// Its name.
    pub name: String,
    /// Its state.
    pub state: State,
    /// The languages served. `C` is the base.
    pub languages: Vec<String>,
    /// The number of messages served.
    pub messages: usize,
    /// Its sources: the base first, then by rising priority.
    pub sources: Vec<SourceStatus>,
    /// When what it serves last changed, in Unix seconds.
    pub changed: u64,
    /// The digest of the held content, if a change is held.
    pub held: Option<String>,
    /// Whether what is held has lost its base, so that it must be accepted by name.
    pub orphaned: bool,
    /// Why it is not simply served, each with its remedy.
    pub problems: Vec<String>,
    /// Which directory is taken for which language where its name leaves a doubt, which file stands in
    /// for the base, and which overrides which.
    pub notes: Vec<String>,
    /// The number of warnings. `msgctl check` shows them.
    pub warnings: usize,
}

/// One source file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SourceStatus {
    /// The file.
    pub path: PathBuf,
    /// The catalog directory that it is in.
    pub directory: PathBuf,
    /// The language that it has for this catalog. `C` is the base.
    pub language: String,
}

impl Status {
    /// Reads what the daemon last wrote.
    pub fn read(runtime_dir: &Path) -> io::Result<Self> {
        Ok(serde_json::from_slice(&read_file(&runtime_dir.join(FILE))?)?)
    }

    pub(crate) fn write(&self, runtime_dir: &Path) -> io::Result<()> {
        replace_file(&runtime_dir.join(FILE), self, false)
    }

    /// One line for the log and for systemd.
    pub(crate) fn summary(&self) -> String {
        let Self { catalogs, version, problems, .. } = self;
        let messages: usize = catalogs.iter().map(|catalog| catalog.messages).sum();
        let attention = problems.len()
            + catalogs.iter().filter(|catalog| catalog.state != State::Served).count();
        let attention = if attention == 0 {
            String::new()
        } else {
            format!("; {attention} to look at in `msgctl status`")
        };
        let (catalogs, messages) =
            (counted(catalogs.len(), "catalog"), counted(messages, "message"));
        format!("version {version}, {catalogs}, {messages}{attention}")
    }

    /// Whether an operator should look.
    pub fn needs_attention(&self) -> bool {
        !self.problems.is_empty()
            || self.catalogs.iter().any(|catalog| catalog.state != State::Served)
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Nanoseconds since boot: a clock that processes share and that no one sets back.
pub fn boot_clock() -> u64 {
    ClockId::CLOCK_BOOTTIME
        .now()
        .map_or(0, |now| now.tv_sec() as u64 * 1_000_000_000 + now.tv_nsec() as u64)
}

/// Names this process's PID namespace.
pub fn pid_namespace() -> String {
    fs::read_link("/proc/self/ns/pid").unwrap_or_default().to_string_lossy().into_owned()
}

/// The time in Unix seconds.
pub fn unix_now() -> u64 {
    std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs())
}
