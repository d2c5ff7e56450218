use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use msgd::request::{self, Accept};
use msgd::status::{State, Status};

use crate::daemon::Daemon;
use crate::terminal::{print, suggest, verdict, warn};

/// Publish a held change as it is
///
/// A change is held if it renumbers or removes a served message, or alters its arguments. Accept
/// it once the programs that rely on the old version have been rebuilt or stopped. This also
/// withdraws the catalogs of a directory that has gone or is not mounted.
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The catalog [default: every one that has a held change]
    name: Option<String>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let daemon = Daemon::find()?.caught_up()?;
    let name = arguments.name.as_deref().map(str::to_lowercase);
    let names = || daemon.status.catalogs.iter().map(|catalog| &*catalog.name);
    if let Some(name) = name.as_deref().filter(|name| !names().any(|known| known == *name)) {
        let remedy = suggest(name, names(), "`msgctl status` lists the catalogs");
        bail!("there is no catalog named {name}; {remedy}");
    }
    let mut requests = held(&daemon.status);
    requests.retain(|request| name.as_ref().is_none_or(|name| *name == request.name));
    let orphans = daemon.status.catalogs.iter().filter(|it| it.orphaned && name.is_none());
    for orphan in orphans.clone() {
        warn(format!("{} has lost its base, so it stays held; see `msgctl status`", orphan.name));
        requests.retain(|request| request.name != orphan.name);
    }
    let has_orphans = orphans.count() > 0;
    if requests.is_empty() && has_orphans {
        return Ok(ExitCode::FAILURE);
    }
    if requests.is_empty() {
        return print(|out| writeln!(out, "no change is held")).map(|()| ExitCode::SUCCESS);
    }
    request::leave(&daemon.directory, &requests)
        .with_context(|| format!("cannot leave the request in {}", daemon.directory.display()))?;

    let status = daemon.reload()?;
    let mut is_well = status.problems.is_empty() && !has_orphans;
    for Accept { name, digest } in &requests {
        let catalog = status.catalogs.iter().find(|it| it.name == *name);
        if let Some(held) = catalog.filter(|it| it.held.is_some()) {
            let why = match held.held.as_ref() == Some(digest) {
                _ if held.orphaned => "has lost its base",
                true if held.state == State::Broken => "has a broken base",
                _ => "has changed again, or has a further change",
            };
            warn(format!("{name} {why}, so it stays held; see `msgctl status`"));
            is_well = false;
        } else {
            print(|out| writeln!(out, "{name}: accepted; version {} is served", status.version))?;
            catalog.into_iter().flat_map(|it| &it.problems).for_each(warn);
        }
    }
    status.problems.iter().chain(&status.waiting).for_each(warn);
    Ok(verdict(is_well))
}

fn held(status: &Status) -> Vec<Accept> {
    let catalogs = status.catalogs.iter();
    catalogs
        .filter_map(|it| Some(Accept { name: it.name.clone(), digest: it.held.clone()? }))
        .collect()
}
