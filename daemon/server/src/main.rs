//! The message daemon.

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    msgd::main(&msgd::Arguments::parse())
}
