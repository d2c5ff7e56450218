//! The command line of msgd. Each subcommand has its own file, with its `Arguments` and its `run`.

mod accept;
mod check;
mod compile;
mod daemon;
mod draft;
mod expand;
mod fao;
mod fortran;
mod gencat;
mod get;
mod gettext;
mod list;
mod manuals;
mod merge;
mod preload;
mod reload;
mod run;
mod search;
mod set_message;
mod source;
mod status;
mod symbols;
mod terminal;
mod words;

use std::process::ExitCode;

use clap::Parser;

/// Looks messages up, checks and compiles catalogs, and asks the msgd daemon
#[derive(Debug, Parser)]
#[command(
    name = "msgctl",
    version,
    after_help = "Exit status: 0 for success, 1 for a finding, 2 for a wrong call.

Environment:
  MSGD_RUNTIME_DIR  Where the daemon's region is found [default: /run/msgd]
  MSGD_FIELDS       The fields shown: `severity,text`, or qualifiers such as /NOFACILITY
  MSGD_CATALOG      The process's own catalog: a served name or a .msgc file
  MSGD_LANGUAGE     Languages in order of preference; else LC_ALL, LC_MESSAGES, LANG"
)]
enum Command {
    Run(run::Arguments),
    Get(Box<get::Arguments>),
    List(list::Arguments),
    Search(search::Arguments),
    Check(check::Arguments),
    Status(status::Arguments),
    Reload(reload::Arguments),
    Accept(accept::Arguments),
    SetMessage(set_message::Arguments),
    Fao(fao::Arguments),
    Compile(compile::Arguments),
    Symbols(symbols::Arguments),
    Fortran(fortran::Arguments),
    Expand(expand::Arguments),
    Merge(merge::Arguments),
    Gencat(gencat::Arguments),
    #[command(hide = true)]
    Manuals(manuals::Arguments),
    #[command(hide = true)]
    PrivateDaemon(run::DaemonArguments),
}

fn main() -> ExitCode {
    msgd::compile_if_asked();
    terminal::end_quietly_on_closed_pipe(true);
    let outcome = match &Command::parse() {
        Command::Run(arguments) => run::run(arguments),
        Command::Get(arguments) => get::run(arguments),
        Command::List(arguments) => list::run(arguments),
        Command::Search(arguments) => search::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Status(arguments) => status::run(arguments),
        Command::Reload(arguments) => reload::run(arguments),
        Command::Accept(arguments) => accept::run(arguments),
        Command::SetMessage(arguments) => set_message::run(arguments),
        Command::Fao(arguments) => fao::run(arguments),
        Command::Compile(arguments) => compile::run(arguments),
        Command::Symbols(arguments) => symbols::run(arguments),
        Command::Fortran(arguments) => fortran::run(arguments),
        Command::Expand(arguments) => expand::run(arguments),
        Command::Merge(arguments) => merge::run(arguments),
        Command::Gencat(arguments) => gencat::run(arguments),
        Command::Manuals(arguments) => manuals::run(arguments),
        Command::PrivateDaemon(arguments) => run::daemon(arguments),
    };
    outcome.unwrap_or_else(|error| terminal::fail(&error))
}
