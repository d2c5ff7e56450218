//! The built-in system statuses: their source, their names in each language, and their texts.

mod generated;
mod languages;
mod linkers;
mod messages;
mod wording;

use msgd_tests::{Outcome, Run, Site, built, project_dir, tool};

const SOURCE: &str = "client/rust/src/system.msg";
const GCC: &str = "gcc -Wall -Wextra -Werror";
const GFORTRAN: &str = "gfortran -fdollar-ok";

/// Runs a command line whose words have no blanks. It finds libmsgd and the OpenVMS include files.
#[track_caller]
fn attempt(site: &Site, line: &str) -> Outcome {
    let mut words = line.split_whitespace();
    let mut command = match words.next().unwrap() {
        "msgctl" => site.command(built("msgctl")),
        own if own.starts_with("./") => site.command(site.path(own)),
        compiler => {
            let mut command = site.command(tool(compiler).get_program());
            command.arg("-I").arg(project_dir().join("client/c/include/openvms"));
            command
        }
    };
    command.env("LIBRARY_PATH", built("")).env("LD_LIBRARY_PATH", built(""));
    command.args(words).run()
}

/// Runs each line, which must succeed, and gives the last one's standard output.
#[track_caller]
fn run(site: &Site, lines: &str) -> String {
    let outcomes = lines.lines().map(|line| attempt(site, line).exits(0));
    outcomes.fold(String::new(), |_, last| last.out)
}
