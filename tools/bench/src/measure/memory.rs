//! The memory of the region and the daemon, and the size of the library.

use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result};
use msgd_tests::{Daemon, Run, Site, built, tool};

use super::SOURCE;
use crate::figures::Samples;
use crate::messages::Catalog;

pub fn measure(
    site: &Site,
    served: &Daemon,
    catalog: &Catalog,
    samples: &mut Samples,
) -> Result<()> {
    // So that the daemon has compiled more than once.
    for ending in ["\n", ""] {
        site.save(SOURCE, catalog.source.clone() + ending);
        site.msgctl(["reload"]).success();
    }
    daemon(served, samples)?;
    let live = site.status()["region"]["live"].as_f64().context("the region's size")?;
    samples.add("region_bytes", live);
    samples.add("source_bytes", catalog.source.len() as f64);

    let stripped = site.path("stripped.so");
    tool("strip").arg("-o").arg(&stripped).arg(built("libmsgd.so")).run().success();
    samples.add("library_bytes", fs::metadata(stripped)?.len() as f64);
    Ok(())
}

/// What the idle daemon has resident beyond the region.
pub fn daemon(daemon: &Daemon, samples: &mut Samples) -> Result<()> {
    // It saves its state a moment after an edit.
    thread::sleep(Duration::from_secs(2));
    let status = fs::read_to_string(format!("/proc/{}/status", daemon.pid()))?;
    let bytes = |name| -> Result<f64> {
        let line = status.lines().find_map(|line| line.strip_prefix(name)).context(name)?;
        Ok(1024.0 * line.trim_matches([':', '\t', ' ', 'k', 'B']).parse::<f64>()?)
    };
    samples.add("daemon_bytes", bytes("VmRSS")? - bytes("RssShmem")?);
    Ok(())
}
