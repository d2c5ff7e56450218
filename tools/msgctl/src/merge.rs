use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, path};

use anyhow::{Result, bail};
use msgd_compiler::mpe::{self, Method};
use msgd_compiler::{Input, Options};

use crate::draft::Draft;
use crate::source::{name_of, origin_of, read};
use crate::terminal::{self, wrong_call};

/// Apply a maintenance file to an MPE/iX source, as GENCAT does
///
/// The new source keeps the old one's comments, encoding and record format. Nothing is written
/// unless it compiles.
#[derive(Debug, clap::Args)]
#[command(after_help = "Records of a maintenance file:
  $SET N          Selects set N, and adds it if need be
  N TEXT          Adds or replaces message N
  N               Deletes message N
  $DELSET N       Deletes set N
With --by-line, each has a line number in its last eight columns:
  RECORD          Adds or replaces that line
  $EDIT           Deletes that line
  $EDIT VOID=N    Deletes from that line through line N

Examples:
  msgctl merge APCAT000 changes -o APCAT000 --collision undo.txt
  msgctl merge APCAT000 undo.txt -o APCAT000")]
pub struct Arguments {
    /// The source to change, or - for standard input
    source: PathBuf,
    /// The maintenance file, or - for standard input
    maintenance: PathBuf,
    /// Where to write the new source; it may be SOURCE itself, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Also write the maintenance file that undoes this merge
    #[arg(short, long, value_name = "FILE")]
    collision: Option<PathBuf>,
    /// Merge by line number, not by set and message number
    #[arg(long)]
    by_line: bool,
    /// The source's encoding, such as HP-ROMAN8 or UTF-8
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Make errors of what only GENCAT forbids
    #[arg(long)]
    strict: bool,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let Arguments { source, maintenance, output, collision, .. } = arguments;
    check_paths(arguments)?;
    let method = if arguments.by_line { Method::ByLine } else { Method::ByNumber };
    let options =
        Options { encoding: arguments.encoding.clone(), strict: arguments.strict, format: None };
    let outcome = mpe::merge(
        Input { name: &name_of(source), bytes: &read(source)? },
        Input { name: &name_of(maintenance), bytes: &read(maintenance)? },
        method,
        &origin_of(source)?,
        &options,
    );
    terminal::show(outcome.as_ref().map_or_else(|all| all, |merged| &merged.warnings));
    let Ok(merged) = outcome else { bail!("the merge failed, and nothing was written") };
    // The way back is in place before the source changes.
    let undo = collision.as_deref().map(|path| Draft::new(path, &merged.collision)).transpose()?;
    let new = Draft::new(output, &merged.source)?;
    undo.into_iter().chain([new]).try_for_each(Draft::commit)?;
    Ok(ExitCode::SUCCESS)
}

/// Only the new source may take the place of another file, and only of the old source.
fn check_paths(arguments: &Arguments) -> Result<()> {
    let Arguments { source, maintenance, output, collision, .. } = arguments;
    let replaces = |written: &Path, read: &Path| written != "-" && real(written) == real(read);
    if source == "-" && maintenance == "-" {
        return Err(wrong_call("only one of the two files can be standard input"));
    } else if replaces(output, maintenance) {
        return Err(wrong_call("the new source would replace the maintenance file; name another"));
    }
    match collision {
        Some(it)
            if real(it) == real(output) || replaces(it, source) || replaces(it, maintenance) =>
        {
            Err(wrong_call("the collision file needs a file of its own; name another"))
        }
        _ => Ok(()),
    }
}

/// One name for a file, which need not exist yet.
fn real(file: &Path) -> PathBuf {
    let whole = path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let in_real_directory =
        || Some(fs::canonicalize(whole.parent()?).ok()?.join(whole.file_name()?));
    fs::canonicalize(&whole).ok().or_else(in_real_directory).unwrap_or(whole)
}
