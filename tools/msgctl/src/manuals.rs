use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

/// What `msgd --help` leaves out, in the layout of its closing paragraphs.
const DAEMON_NOTES: &str = "Files:
  /etc/msgd/msgd.toml  The configuration. It is optional; the installed file explains each setting.
  /etc/msgd/catalogs  The site's catalogs, and its overrides of packaged ones
  /usr/share/msgd/catalogs  The catalogs of packages
  /run/msgd/region  A link to the shared memory that clients read
  /var/lib/msgd  The last good version of each catalog

See also: msgctl(1)";

/// Write the man pages and shell completions of msgctl and msgd
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// It gets the layout of /usr/share
    #[arg(value_name = "DIR")]
    directory: PathBuf,
}

pub fn run(Arguments { directory }: &Arguments) -> Result<ExitCode> {
    let (msgd, msgctl) = (msgd::Arguments::command(), without_hidden(&crate::Command::command()));
    completions(directory, msgd.clone())?;
    completions(directory, msgctl.clone())?;

    page(directory, &msgd, "8", DAEMON_NOTES)?;
    let mut msgctl = msgctl.disable_help_subcommand(true);
    // This gives the subcommands their full names.
    msgctl.build();
    page(directory, &msgctl, "1", "See also: msgd(8)")?;
    for subcommand in msgctl.get_subcommands() {
        page(directory, subcommand, "1", "See also: msgctl(1), msgd(8)")?;
    }
    Ok(ExitCode::SUCCESS)
}

/// clap_complete would offer the hidden subcommands too.
fn without_hidden(command: &Command) -> Command {
    Command::new("msgctl")
        .version(env!("CARGO_PKG_VERSION"))
        .about(command.get_about().cloned().unwrap_or_default())
        .after_help(command.get_after_help().cloned().unwrap_or_default())
        .args(command.get_arguments())
        .subcommand_required(true)
        .subcommands(command.get_subcommands().filter(|it| !it.is_hide_set()))
}

fn completions(directory: &Path, mut command: Command) -> Result<()> {
    let name = command.get_name().to_owned();
    for (shell, file) in [
        (Shell::Bash, format!("bash-completion/completions/{name}")),
        (Shell::Fish, format!("fish/vendor_completions.d/{name}.fish")),
        (Shell::Zsh, format!("zsh/site-functions/_{name}")),
    ] {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut command, &name, &mut script);
        save(&directory.join(file), &script)?;
    }
    Ok(())
}

fn page(directory: &Path, command: &Command, section: &str, notes: &str) -> Result<()> {
    let source = concat!("msgd ", env!("CARGO_PKG_VERSION"));
    // An empty date would be left out, and the source would take its place.
    let man = Man::new(command.clone()).section(section).date("\"\"").source(source);
    let mut text = Vec::new();
    man.render_title(&mut text)?;
    man.render_name_section(&mut text)?;
    synopsis(command).to_writer(&mut text)?;
    man.render_description_section(&mut text)?;
    man.render_options_section(&mut text)?;
    if command.has_subcommands() {
        man.render_subcommands_section(&mut text)?;
    }
    let closing = command.get_after_long_help().or(command.get_after_help());
    sections(&format!("{}\n\n{notes}", closing.cloned().unwrap_or_default()))
        .to_writer(&mut text)?;
    save(&directory.join(format!("man/man{section}")).join(man.get_filename()), &text)
}

/// clap_mangen's own leaves out `--`, repeats and the values of options.
fn synopsis(command: &Command) -> Roff {
    let usage = command.clone().render_usage().to_string();
    let mut roff = Roff::new();
    roff.control("SH", ["SYNOPSIS"]);
    for line in usage.trim_start_matches("Usage:").lines() {
        roff.text([bold(line.trim())]).control("br", []);
    }
    roff
}

/// Makes a section of each paragraph that begins `Heading:`, and a list of its two-column lines.
/// clap_mangen would run them all together.
fn sections(help: &str) -> Roff {
    let mut roff = Roff::new();
    for paragraph in help.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty()) {
        let is_heading = |words: &str| words.split_whitespace().count() <= 2;
        let headed = paragraph.split_once(':').filter(|(words, _)| is_heading(words));
        let (heading, body) = headed.unwrap_or(("Notes", paragraph));
        roff.control("SH", [heading.to_uppercase().as_str()]);
        for line in body.lines().filter(|line| !line.is_empty()) {
            match line.trim().split_once("  ") {
                Some((term, meaning)) => {
                    roff.control("TP", []).text([bold(term)]).text([roman(meaning.trim())])
                }
                None if line.starts_with("  ") => roff.control("br", []).text([roman(line.trim())]),
                None => roff.text([roman(line.trim())]),
            };
        }
    }
    roff
}

fn save(path: &Path, content: &[u8]) -> Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))
        .and_then(|()| fs::write(path, content))
        .with_context(|| format!("cannot write {}", path.display()))
}
