//! The message daemon.

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    msgd::compile_if_asked();
    msgd::main(&msgd::Arguments::parse())
}
