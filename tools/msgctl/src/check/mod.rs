mod coverage;
mod inputs;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail};
use msgd::service::Service;
use msgd::status::State;
use msgd_compiler::{Diagnostic, Level, Options};
use serde_json::json;

use crate::source::Reading;
use crate::terminal::{self, counted, print, verdict};
use coverage::Tally;
use inputs::Inputs;

/// Report everything that the daemon would find in some sources, with no daemon
///
/// It also shows how much of each catalog each language has. Exits with 1 on an error.
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Files and catalog directories; an earlier directory overrides a later one
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The file or directory that is deployed now; a change that the daemon would hold is an error
    #[arg(long, value_name = "OLD")]
    against: Vec<PathBuf>,
    /// Print the diagnostics and the coverage as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    // `new/orders.msg` against `orders.msg` is another version of it, and not Newari.
    let is_one_file = |paths: &[PathBuf]| matches!(paths, [path] if !path.is_dir());
    let is_pair = is_one_file(&arguments.against) && is_one_file(&arguments.paths);
    let (mut inputs, mut old) =
        (Inputs::find(&arguments.paths)?, Inputs::find(&arguments.against)?);
    if is_pair && inputs.files[0].1.language != old.files[0].1.language {
        inputs.doubt_language()?;
        old.doubt_language()?;
    }
    // Two versions of one file need not have one name.
    if is_pair {
        old.files.iter_mut().for_each(|(_, origin)| origin.name = inputs.files[0].1.name.clone());
    }
    let mut service = deployed(arguments, &old)?;
    let old_names: Vec<_> = service.names().cloned().collect();
    let mut tally = Tally::default();
    let mut diagnostics = inputs.serve(&mut service, &arguments.reading.options(), &mut tally);
    diagnostics.extend(inputs.stale(&service));
    // A file on its own may have its base in another catalog directory.
    let is_whole = arguments.reading.strict || arguments.paths.iter().any(|path| path.is_dir());
    for mut finding in service.names().flat_map(|name| service.findings(name)) {
        if finding.is_left_out && arguments.reading.strict
            || finding.state == State::Broken && is_whole
        {
            finding.diagnostic.level = Level::Error;
        }
        diagnostics.push(finding.diagnostic);
    }
    if arguments.paths.iter().all(|path| path.is_dir()) {
        let place = arguments.paths[0].to_string_lossy();
        for name in old_names.iter().filter(|name| service.status_of(name).is_none()) {
            let cause = format!("the catalog {name} would be withdrawn");
            diagnostics.push(Diagnostic::warning(
                &place,
                cause,
                "restore its file, unless that is meant",
            ));
        }
        if inputs.files.is_empty() {
            let remedy = "sources end in .msg, .m, .mpe, .stdl, .po, .mo or .msgc";
            diagnostics.push(Diagnostic::warning(&place, "there is no catalog here", remedy));
        }
    }

    let coverage = coverage::of(&service, tally, arguments.json);
    let notes: Vec<&String> = service.names().flat_map(|name| service.roles(name)).collect();
    let [errors, warnings] = [Level::Error, Level::Warning].map(|level| {
        diagnostics.iter().filter(|it| it.level == level).map(Diagnostic::count).sum::<usize>()
    });
    let files = inputs.files.len();
    if arguments.json {
        let diagnostics: Vec<_> = diagnostics.iter().map(as_json).collect();
        let report = json!({
            "files": files, "errors": errors, "warnings": warnings,
            "diagnostics": diagnostics, "coverage": coverage, "notes": notes,
        });
        print(|out| writeln!(out, "{report}"))?;
    } else {
        terminal::show(&diagnostics);
        let counts = [(files, "file"), (errors, "error"), (warnings, "warning")];
        let [files, errors, warnings] = counts.map(|(count, noun)| counted(count, noun));
        print(|out| {
            coverage::write_table(&coverage, out)?;
            terminal::write_notes(notes.into_iter(), out)?;
            writeln!(out, "checked {files}: {errors}, {warnings}")
        })?;
    }
    Ok(verdict(errors == 0))
}

/// A service that has been serving what `--against` names.
fn deployed(arguments: &Arguments, old: &Inputs) -> Result<Service> {
    let mut service = Service::default();
    let options = Options { strict: false, ..arguments.reading.options() };
    let mut errors = old.serve(&mut service, &options, &mut Tally::default());
    errors.retain(|found| found.level == Level::Error);
    if !errors.is_empty() {
        terminal::show(&errors);
        bail!("the old version has errors, so there is nothing to compare with");
    }
    Ok(service)
}

fn as_json(diagnostic: &Diagnostic) -> serde_json::Value {
    let Diagnostic { level, file, line, excerpt, cause, remedy, .. } = diagnostic;
    let columns = excerpt.as_ref().map(|excerpt| {
        let width = excerpt.source[excerpt.span.clone()].chars().count();
        (excerpt.column, excerpt.column as usize + width)
    });
    let (column, end_column) = columns.unzip();
    let mut object = json!({
        "level": level.name(), "file": file, "line": line, "column": column,
        "end_column": end_column, "cause": cause, "remedy": remedy,
    });
    if diagnostic.unlisted > 0 {
        object["unlisted"] = diagnostic.unlisted.into();
    }
    object
}
