//! Runs `race.py`.

use std::fs;

use anyhow::{Context, Result};
use msgd_tests::{Run, Site, built, project_dir};

use crate::figures::Samples;
use crate::messages::Catalog;

pub fn measure(site: &Site, catalog: &Catalog, rounds: usize, samples: &mut Samples) -> Result<()> {
    // The package as its wheel has it, which spares the benchmark pip and maturin.
    for entry in fs::read_dir(project_dir().join("client/python/msgd"))? {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            let name = format!("python/msgd/{}", entry.file_name().display());
            site.save(&name, fs::read(entry.path())?);
        }
    }
    fs::copy(built("lib_msgd.so"), site.path("python/msgd/_msgd.abi3.so"))
        .context("the Python module is missing; tools/bench/run builds it")?;

    let mut python = site.command("python3");
    python.env("PYTHONPATH", site.path("python")).env("BENCH_CATALOG", &catalog.name);
    python.arg(project_dir().join("tools/bench/race.py")).arg(rounds.to_string());
    samples.add_printed("", &python.run().success())
}
