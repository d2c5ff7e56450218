//! Sources with odd names, beyond the limits, or large within them, given to the real programs.

mod growth;
mod limits;
mod names;

use std::process::Command;

use msgd_tests::{Outcome, Run, Site, built, tool};

/// Runs `msgctl` with caps on its memory and its processor time. Going past one ends it with a
/// signal. The seconds are many times what linear work takes in a debug build.
fn capped(site: &Site, mebibytes: usize, seconds: u32, arguments: &str) -> Outcome {
    let mut command: Command = site.command(tool("prlimit").get_program());
    command.args([format!("--as={}", mebibytes << 20), format!("--cpu={seconds}")]);
    command.args(["--core=0", "--"]).arg(built("msgctl")).args(arguments.split(' ')).run()
}

fn repeated(count: usize, line: impl FnMut(usize) -> String) -> String {
    (0..count).map(line).collect()
}

const FACILITY: &str = ".FACILITY F,1\n.SEVERITY ERROR\n";

fn group(name: &str, language: &str, messages: &str) -> String {
    format!("MESSAGE GROUP {name} LANGUAGE \"{language}\";\n{messages}END MESSAGE GROUP;\n")
}

fn group_message(name: &str, value: usize, text: &str) -> String {
    format!("{name} VALUE {value} CLASS NO-OUTPUT-ERROR TEXT \"{text}\";\n")
}

/// One of the many ways to write a long word in small and capital letters.
fn spelling(number: usize) -> String {
    (0..24).map(|bit| if number >> bit & 1 == 0 { 'a' } else { 'A' }).collect()
}

/// The start of a long output, for a failure's message.
fn start(text: &str) -> &str {
    &text[..text.floor_char_boundary(1500)]
}
