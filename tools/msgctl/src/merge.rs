use std::process::ExitCode;

use anyhow::{Result, bail};

/// Yet to be written
#[derive(Debug, clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Result<ExitCode> {
    bail!("`msgctl merge` is yet to be written")
}
