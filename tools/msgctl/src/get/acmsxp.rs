//! The clauses of ACMSxp GET MESSAGE.

use std::process::ExitCode;

use anyhow::Result;

#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Clauses {}

/// `None` unless one of the clauses was given.
pub fn run(arguments: &super::Arguments) -> Option<Result<ExitCode>> {
    let Clauses {} = &arguments.clauses;
    None
}
