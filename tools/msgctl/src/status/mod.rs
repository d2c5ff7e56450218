mod prometheus;
mod screen;

use std::io::ErrorKind;
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use msgd::sources::origin_within;
use msgd::status::{SourceStatus, Status};
use msgd_client::{Client, runtime_dir};
use serde::Serialize;

use crate::daemon;
use crate::gettext::stale::{self, File, Installed};
use crate::terminal::{print, verdict};

/// Show whether the daemon runs, and the state of each catalog
///
/// Exits with 1 if something needs attention.
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print metrics in Prometheus's text format
    #[arg(long, conflicts_with = "json")]
    prometheus: bool,
}

#[derive(Serialize)]
struct Report {
    alive: bool,
    needs_attention: bool,
    #[serde(flatten)]
    status: Status,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let client = Client::open();
    let (alive, status) = (!client.is_stale(), Status::read(&runtime_dir()));
    let trouble = match &status {
        _ if !alive => Some(daemon::absence(&client)),
        Err(error) if error.kind() == ErrorKind::NotFound => Some(anyhow!(
            "the daemon has written no status; it may be starting, so ask again in a moment"
        )),
        Err(error) => {
            Some(anyhow!("cannot read the status in {}: {error}", runtime_dir().display()))
        }
        Ok(_) => None,
    };
    let (is_known, mut status) = (status.is_ok(), status.unwrap_or_default());
    if !arguments.prometheus {
        name_stale_overrides(&mut status);
    }
    let needs_attention = trouble.is_some() || status.needs_attention();
    let report = Report { alive, needs_attention, status };
    print(|out| match arguments {
        Arguments { json: true, .. } => writeln!(out, "{}", serde_json::to_string(&report)?),
        Arguments { prometheus: true, .. } => prometheus::write(&report, out),
        _ if is_known => screen::write(&report, out),
        _ => Ok(()),
    })?;
    trouble.map_or(Ok(verdict(!needs_attention)), Err)
}

fn name_stale_overrides(Status { catalogs, directories, .. }: &mut Status) {
    const SHOWN: usize = 10;
    let installed = &mut Installed::default();
    for catalog in catalogs {
        let files =
            catalog.sources.iter().filter_map(|SourceStatus { path, directory, language }| {
                let origin = origin_within(directory, path, language != "C").ok()?;
                Some(File {
                    path,
                    origin,
                    rank: directories.iter().position(|it| it == directory)?,
                })
            });
        let stale = stale::find(&catalog.name, &files.collect::<Vec<_>>(), installed);
        catalog.problems.extend(stale.iter().take(SHOWN).map(ToString::to_string));
        catalog
            .problems
            .extend((stale.len() > SHOWN).then(|| format!("and {} more", stale.len() - SHOWN)));
        catalog.warnings += stale.len();
    }
}
