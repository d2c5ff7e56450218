use std::process::ExitCode;

use anyhow::Result;

use crate::daemon::Daemon;
use crate::terminal::{print, verdict, warn};

/// Have the daemon read its configuration and every source again, and wait for the outcome
///
/// A saved file needs no reload. Exits with 1 if something needs attention afterwards.
#[derive(Debug, clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Result<ExitCode> {
    let daemon = Daemon::find()?;
    let status = daemon.reload()?;
    let problems = status.catalogs.iter().flat_map(|catalog| &catalog.problems);
    status.problems.iter().chain(problems).chain(&status.waiting).for_each(warn);
    let change = if status.version == daemon.status.version { "still" } else { "now" };
    print(|out| writeln!(out, "reloaded: version {} is {change} served", status.version))?;
    Ok(verdict(!status.needs_attention()))
}
