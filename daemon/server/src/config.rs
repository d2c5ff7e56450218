//! The command line and the configuration file.

use std::env;
use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use msgd_compiler::{Input, nearest};
use msgd_format::region::RUNTIME_DIR;
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

use crate::service::Policy;
use crate::sources::read_file;

const FILE: &str = "/etc/msgd/msgd.toml";
const CATALOGS: [&str; 2] = ["/etc/msgd/catalogs", "/usr/share/msgd/catalogs"];
const STATE_DIR: &str = "/var/lib/msgd";

/// Serves message catalogs through shared memory, and reloads them when they change
#[derive(Clone, Debug, clap::Parser)]
#[command(
    name = "msgd",
    version,
    after_help = "Signals:
  HUP        Read the configuration again and compare every source by content
  USR1       Log the status
  USR2       Accept every held change
  TERM, INT  Stop, and leave the catalogs in service"
)]
pub struct Arguments {
    /// The configuration file [default: /etc/msgd/msgd.toml, if it exists]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// A catalog directory; an earlier one overrides a later one [default: /etc/msgd/catalogs,
    /// /usr/share/msgd/catalogs]
    #[arg(long, value_name = "DIR")]
    pub catalogs: Vec<PathBuf>,
    /// Where clients find the region [default: $MSGD_RUNTIME_DIR, or /run/msgd]
    #[arg(long, value_name = "DIR")]
    pub runtime_dir: Option<PathBuf>,
    /// Where the last good versions are kept [default: /var/lib/msgd, or `state` in a runtime
    /// directory other than /run/msgd]
    #[arg(long, value_name = "DIR")]
    pub state_dir: Option<PathBuf>,
    /// Log only warnings and errors
    #[arg(long)]
    pub quiet: bool,
}

/// Where the region is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Place {
    /// POSIX shared memory.
    #[default]
    Shm,
    /// The runtime directory, so that one bind mount serves a container.
    File,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    catalogs: Option<Vec<PathBuf>>,
    runtime_dir: Option<PathBuf>,
    state_dir: Option<PathBuf>,
    region: Option<Place>,
    region_spare_kib: Option<u32>,
    held_changes: Option<Policy>,
    rescan_seconds: Option<u32>,
    watch: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    /// Highest priority first.
    pub catalogs: Vec<PathBuf>,
    pub runtime_dir: PathBuf,
    pub state_dir: PathBuf,
    pub place: Place,
    /// A new region holds twice what is live, and this many bytes more.
    pub spare: usize,
    pub policy: Policy,
    pub rescan: Option<Duration>,
    pub watch: bool,
}

impl Settings {
    /// The command line over the file over the defaults.
    pub fn load(arguments: &Arguments) -> Result<Self> {
        let path = arguments.config.as_deref().unwrap_or(Path::new(FILE));
        let file = match read_file(path) {
            Ok(bytes) => parse(path, &bytes)?,
            Err(_) if path == Path::new("/dev/null") => File::default(),
            Err(error) if error.kind() == ErrorKind::NotFound && arguments.config.is_none() => {
                File::default()
            }
            Err(error) => bail!("cannot read the configuration file {}: {error}", path.display()),
        };
        let beside_file = |relative: PathBuf| named_in(path, &relative);
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);

        let listed = match file.catalogs {
            _ if !arguments.catalogs.is_empty() => arguments.catalogs.clone(),
            Some(listed) => listed.into_iter().map(beside_file).collect(),
            None => CATALOGS.map(PathBuf::from).into(),
        };
        let mut catalogs = Vec::new();
        for directory in listed.into_iter().chain(variable("ACMS_APPL_MSGCAT_DIR")) {
            let directory = absolute(&directory)?;
            if !catalogs.contains(&directory) {
                catalogs.push(directory);
            }
        }
        let runtime_dir = (arguments.runtime_dir.clone())
            .or(file.runtime_dir.map(beside_file))
            .or(variable("MSGD_RUNTIME_DIR"));
        let runtime_dir = absolute(runtime_dir.as_deref().unwrap_or(Path::new(RUNTIME_DIR)))?;
        // A private daemon must not take the system daemon's history for its own.
        let usual_state = if runtime_dir == Path::new(RUNTIME_DIR) {
            STATE_DIR.into()
        } else {
            runtime_dir.join("state")
        };
        let state_dir =
            arguments.state_dir.clone().or(file.state_dir.map(beside_file)).unwrap_or(usual_state);
        let rescan = file.rescan_seconds.unwrap_or(30);
        Ok(Self {
            catalogs,
            runtime_dir,
            state_dir: absolute(&state_dir)?,
            place: file.region.unwrap_or_default(),
            spare: file.region_spare_kib.unwrap_or(8 << 10) as usize * 1024,
            policy: file.held_changes.unwrap_or_default(),
            rescan: (rescan > 0).then(|| Duration::from_secs(rescan.into())),
            watch: file.watch.unwrap_or(true),
        })
    }
}

/// The directory that a line of `file` names. Some editors decompose the accents in a name.
fn named_in(file: &Path, name: &Path) -> PathBuf {
    let beside = file.parent().unwrap_or(Path::new(""));
    let composed = beside.join(name.to_string_lossy().nfc().collect::<String>());
    let written = beside.join(name);
    if !written.exists() && composed.exists() { composed } else { written }
}

fn absolute(path: &Path) -> Result<PathBuf> {
    let absolute = path::absolute(path)
        .with_context(|| format!("cannot use the directory `{}`", path.display()))?;
    absolute.to_str().with_context(|| {
        format!("the name {} is not UTF-8; rename the directory", absolute.display())
    })?;
    Ok(absolute.components().collect())
}

fn parse(path: &Path, bytes: &[u8]) -> Result<File> {
    let name = path.to_string_lossy();
    let text = msgd_compiler::decode_settings(Input { name: &name, bytes })
        .map_err(|fault| anyhow!("{fault}"))?;
    // TOML allows no form feed, which old editors put between pages.
    let content = text.as_str().replace('\x0C', " ");
    // First, since a later version will have keys that this one does not know.
    if let Ok(Versioned { version: version @ (0 | 2..) }) = toml::from_str(&content) {
        bail!("{name}: this release reads `version = 1`, not {version}; upgrade msgd");
    }
    toml::from_str(&content).map_err(|error| {
        let message =
            error.message().replace("u32", "a whole number").replace("a sequence", "a list");
        let (cause, remedy) = explain(&message);
        anyhow!("{}", text.syntax_error(error.span().unwrap_or(0..0), cause, &remedy))
    })
}

/// The cause and the remedy, from one of serde's "unknown field `x`, expected one of `a`, `b`".
fn explain(message: &str) -> (&str, String) {
    let Some((cause, choices)) =
        message.split_once(", expected").filter(|_| message.starts_with("unknown"))
    else {
        return (
            message,
            "correct it; each line is `key = value`, with strings in plain quotes".to_owned(),
        );
    };
    let wanted = cause.split('`').nth(1).unwrap_or_default();
    match nearest(wanted, choices.split('`').skip(1).step_by(2)).first() {
        Some(name) => (cause, format!("did you mean `{name}`?")),
        None => (cause, format!("use{choices}")),
    }
}
