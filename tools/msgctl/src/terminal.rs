//! Results go to standard output, and everything else to standard error.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;
use std::{env, fmt};

use anyhow::{Context, Error, Result};
use msgd_compiler::{Diagnostic, nearest, printable, without_repeats};
use nix::sys::signal::{SigHandler, Signal, signal};

pub const RED: &str = "1;31";
pub const GREEN: &str = "32";
pub const YELLOW: &str = "1;33";

/// An error in the command line or the environment. It exits with 2.
#[derive(Debug)]
struct WrongCall(String);

impl Display for WrongCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for WrongCall {}

pub fn wrong_call(cause: impl Display) -> Error {
    WrongCall(cause.to_string()).into()
}

/// Rust ignores SIGPIPE, which would make an error of `msgctl list | head`.
pub fn end_quietly_on_closed_pipe(ends: bool) {
    let handler = if ends { SigHandler::SigDfl } else { SigHandler::SigIgn };
    // SAFETY: neither handler runs any code.
    let _ = unsafe { signal(Signal::SIGPIPE, handler) };
}

/// Whether to colour what is written to `stream`.
pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn paint(stream: &impl IsTerminal, colour: &str, text: impl Display) -> String {
    if has_colour(stream) { format!("\x1b[{colour}m{text}\x1b[0m") } else { text.to_string() }
}

/// Writes a result, and fails if any of it is lost.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).context("cannot write to standard output")
}

fn say(colour: &str, level: &str, text: &str) {
    let _ = writeln!(io::stderr(), "{}: {}", paint(&io::stderr(), colour, level), printable(text));
}

pub fn warn(text: impl Display) {
    say(YELLOW, "warning", &text.to_string());
}

/// Reports an error, and gives its exit status.
pub fn fail(error: &Error) -> ExitCode {
    say(RED, "error", &format!("{error:#}"));
    ExitCode::from(if error.is::<WrongCall>() { 2 } else { 1 })
}

/// Exit status 0 if all is well, and 1 for a finding.
pub fn verdict(is_well: bool) -> ExitCode {
    ExitCode::from(u8::from(!is_well))
}

pub fn show(diagnostics: &[Diagnostic]) {
    let colour = has_colour(&io::stderr());
    for diagnostic in without_repeats(diagnostics) {
        let _ = writeln!(io::stderr(), "{}\n", diagnostic.render(colour));
    }
}

/// Writes the first few of some notes, each once, and counts the rest.
pub fn write_notes<'a>(
    notes: impl Iterator<Item = &'a String>,
    out: &mut dyn Write,
) -> io::Result<()> {
    const SHOWN: usize = 20;
    let mut seen = HashSet::new();
    let mut notes = notes.filter(|note| seen.insert(*note));
    notes.by_ref().take(SHOWN).try_for_each(|note| writeln!(out, "note: {}", printable(note)))?;
    match notes.count() {
        0 => Ok(()),
        more => writeln!(out, "note: and {more} more; --json has them all"),
    }
}

/// `1 file`, `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Asks after the nearest of `names`, or else gives the `usual` remedy.
pub fn suggest<'a>(wanted: &str, names: impl IntoIterator<Item = &'a str>, usual: &str) -> String {
    match &nearest(wanted, names)[..] {
        [] => usual.to_owned(),
        near => format!("did you mean {}?", near.join(" or ")),
    }
}

/// The lines of a table, each column as wide as its widest cell.
pub fn table<const N: usize>(rows: &[[String; N]]) -> impl Iterator<Item = String> {
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count().min(100)).max().unwrap_or(0)
    });
    rows.iter().map(move |row| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned()
    })
}

/// One word of a shell line.
pub fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
