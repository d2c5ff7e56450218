//! `msgctl compile`, `msgctl symbols` and `msgd-build`, with real compilers, linkers and programs.

mod command;
mod constants;
mod groups;
mod linkers;
mod linking;
mod rust;
mod samples;

use std::fs;
use std::path::PathBuf;

use msgd_tests::{Outcome, Run, Site, built, project_dir, tool};

const DEPOT: &str = include_str!("files/depot.msg");

/// `DEPOT` with a message inserted, the others reordered, and new words.
const REORDERED: &str = ".FACILITY DEPOT,12 /PREFIX=DEP_
.SEVERITY ERROR
FLOOD   <the yard is flooded>
LOW     <!UL pallets remain> /FAO=1 /WARNING
NOBAY   <'!AS' is not a bay> /FAO=1
CLOSED  <come back tomorrow>
";

/// What each program in `files/` prints with `DEPOT`'s text.
const FIRST_LINES: &str = "%DEPOT-E-NOBAY, no bay is called 'B7'
%DEPOT-E-CLOSED, the depot is closed
%DEPOT-W-LOW, only 3 pallets left
";

/// The same with `REORDERED`'s.
const LATER_LINES: &str = "%DEPOT-E-NOBAY, 'B7' is not a bay
%DEPOT-E-CLOSED, come back tomorrow
%DEPOT-W-LOW, 3 pallets remain
";

const WARNINGS: &str = "-Wall -Wextra -Werror";

fn fixture(name: &str) -> PathBuf {
    project_dir().join("tests/tests/objects/files").join(name)
}

/// A site with `depot.msg` and the programs' sources in its working directory. Nothing is served.
fn workshop() -> Site {
    let site = Site::new();
    for file in fs::read_dir(fixture("")).unwrap().map(Result::unwrap) {
        if file.path().is_file() {
            fs::copy(file.path(), site.path(file.file_name())).unwrap();
        }
    }
    site
}

/// Runs a command line whose words have no blanks. It finds `msgctl`, and libmsgd as if installed.
#[track_caller]
fn attempt(site: &Site, line: &str) -> Outcome {
    let mut words = line.split_whitespace();
    let program = match words.next().unwrap() {
        "msgctl" => built("msgctl"),
        own if own.starts_with("./") => site.path(own),
        name => tool(name).get_program().into(),
    };
    let mut command = site.command(program);
    command.env("CPATH", project_dir().join("client/c/include"));
    command.env("LIBRARY_PATH", built("")).env("LD_LIBRARY_PATH", built(""));
    command.args(words).run()
}

/// Runs each line, which must succeed, and gives all that the last one wrote.
#[track_caller]
fn run(site: &Site, lines: &str) -> String {
    let outcomes = lines.lines().map(|line| attempt(site, line).exits(0));
    outcomes.fold(String::new(), |_, last| last.out + &last.err)
}

fn read(site: &Site, name: &str) -> Vec<u8> {
    fs::read(site.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn read_text(site: &Site, name: &str) -> String {
    String::from_utf8(read(site, name)).unwrap()
}
