//! The README's and the manual's examples give what they show.
//!
//! A page's `console` blocks are one shell session in a scratch directory. It has a copy of
//! `examples/`, and a daemon that serves `overrides`, `catalogs` and `examples/catalogs`. A block
//! marked `file=PATH` is saved there. In the output that a page shows, `…` stands for any text, and
//! a line that begins with `> ` is typed into the command.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use msgd_tests::{Daemon, Run, Site, built, project_dir};

const NEXT: &str = "\x1E";
/// A reader takes longer to type than the daemon takes to publish. Both bash and tcsh read this.
const PAUSE: &str = "msgctl reload >& /dev/null";

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(project_dir().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|it| it == "md"));
    pages.chain([project_dir().join("README.md")]).collect()
}

/// Each fenced block's label and content.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// A page's script, and each of its commands with the output that it shows.
fn session(page: &str) -> (String, Vec<(String, String)>) {
    let (mut script, mut steps) = (String::from("exec 2>&1\n"), Vec::new());
    for (label, content) in blocks(page) {
        if let Some((_, path)) = label.split_once("file=") {
            let save = format!("mkdir -p $(dirname {path}); cat >{path} <<'END-OF-FILE'");
            writeln!(script, "{save}\n{content}END-OF-FILE").unwrap();
        }
        for step in format!("\n{content}").split("\n$ ").skip(1).filter(|_| label == "console") {
            let step = step.replace("\\\n", "") + "\n";
            let (command, shown) = step.split_once('\n').unwrap();
            let (typed, shown): (Vec<_>, Vec<_>) =
                shown.lines().partition(|it| it.starts_with("> "));
            write!(script, "{PAUSE}; printf '{NEXT}'\n{command}").unwrap();
            if !typed.is_empty() {
                let lines: String =
                    typed.iter().map(|it| format!("{}\n{PAUSE}\n", &it[2..])).collect();
                write!(script, " <<'END-OF-INPUT'\n{lines}END-OF-INPUT").unwrap();
            }
            script.push('\n');
            steps.push((command.to_owned(), shown.join("\n").trim_end().to_owned()));
        }
    }
    (script, steps)
}

fn fits(shown: &str, printed: &str) -> bool {
    let Some((start, more)) = shown.split_once('…') else { return shown == printed };
    printed.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| fits(more, rest))
    })
}

#[test]
fn each_console_example_prints_what_it_shows() {
    let (mut count, mut failures) = (0, String::new());
    for page in pages() {
        let (script, steps) = session(&fs::read_to_string(&page).unwrap());
        let site = Site::new();
        site.command("cp").arg("-r").arg(project_dir().join("examples")).arg(".").run().success();
        fs::create_dir(site.path("target")).unwrap();
        std::os::unix::fs::symlink(built(""), site.path("target/debug")).unwrap();
        let mut daemon = site.daemon_command();
        daemon.args(["--catalogs", "examples/catalogs"]);
        let _daemon = Daemon::start(&site, daemon);

        let (programs, mut shell) = (built(""), site.command("bash"));
        shell.env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()));
        shell.env("LIBRARY_PATH", &programs).env("LD_LIBRARY_PATH", &programs);
        shell.env("CPATH", project_dir().join("client/c/include"));
        let headers = project_dir().join("client/c/include/openvms");
        let package = format!(
            "openvmsincludedir={}\nName: msgd\nDescription:\nVersion:\n",
            headers.display()
        );
        shell.env("PKG_CONFIG_PATH", site.save("pkgconfig/msgd.pc", package).with_file_name(""));
        let out = shell.args(["-c", &script]).run().out;
        // At a terminal, bash does not number its lines.
        let out =
            (1..9).fold(out, |out, line| out.replace(&format!("bash: line {line}:"), "bash:"));
        let printed =
            out.split(NEXT).skip(1).map(str::trim_end).chain(std::iter::repeat("(not run)"));
        for ((command, shown), printed) in steps.iter().zip(printed) {
            if !fits(shown, printed) {
                writeln!(failures, "{}: $ {command}\n{printed}\n", page.display()).unwrap();
            }
        }
        count += steps.len();
    }
    assert!(failures.is_empty() && count > 20, "of {count} commands:\n{failures}");
}

#[test]
fn the_readmes_first_command_prints_what_it_says() {
    let readme = fs::read_to_string(project_dir().join("README.md")).unwrap();
    let (_, command) = blocks(&readme).next().unwrap();
    // Once all is built, cargo replaces no program that another test is about to run.
    built("msgctl");
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).current_dir(project_dir()).env("LC_ALL", "C");
    let line = shell.run().success();
    assert!(readme.contains(&format!("It prints `{}`", line.trim_end())), "{line}");
}

#[test]
fn every_link_leads_to_a_file() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|part| part.split("](").skip(1));
        let links = prose.filter_map(|rest| rest.split([')', '#']).next());
        let files = links.filter(|link| !link.is_empty() && !link.contains("://"));
        broken.extend(files.map(|link| page.with_file_name(link)).filter(|path| !path.exists()));
    }
    assert_eq!(broken, [""; 0].map(PathBuf::from));
}
