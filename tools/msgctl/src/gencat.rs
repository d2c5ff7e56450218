//! `msgctl gencat`: glibc's gencat, argument for argument.

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail};
use msgd_compiler::xopen::gencat;
use msgd_compiler::{Input, Level, Origin};

use crate::draft::Draft;
use crate::source::{name_of, read};
use crate::terminal::{counted, show, wrong_call};

/// Make a .cat file for the C library's catgets, as gencat does
#[derive(Debug, clap::Args)]
#[command(override_usage = "msgctl gencat [OPTIONS] CATFILE [MSGFILE]...
       msgctl gencat [OPTIONS] -o CATFILE [MSGFILE]...")]
pub struct Arguments {
    /// The catalog, then its X/Open sources; `-` is standard output or input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The catalog to write, so that every FILE is a source
    #[arg(short, long, value_name = "CATFILE", overrides_with = "output")]
    output: Option<PathBuf>,
    /// Also write a C header that defines the named sets and messages
    #[arg(short = 'H', long, value_name = "FILE", overrides_with = "header")]
    header: Option<PathBuf>,
    /// Replace the catalog, and do not merge into it
    #[arg(long, overrides_with = "new")]
    new: bool,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut files = arguments.files.iter().map(|path| standard(path));
    let Some(output) = arguments.output.as_deref().map(standard).or_else(|| files.next()) else {
        return Err(wrong_call("name the catalog to write, and then its sources"));
    };
    let mut paths: Vec<&Path> = files.collect();
    paths.extend(paths.is_empty().then_some(Path::new("-")));
    let contents = paths.iter().map(|&path| Ok((name_of(path), read(path)?)));
    let contents = contents.collect::<Result<Vec<_>>>()?;
    let sources = (paths.iter().zip(&contents))
        .map(|(path, (name, bytes))| Ok((Input { name, bytes }, origin(path)?)))
        .collect::<Result<Vec<_>>>()?;

    let merges = !arguments.new && output != "-" && output.is_file();
    // An empty file is a place made for the catalog, as by mktemp.
    let old = merges.then(|| read(output)).transpose()?.filter(|bytes| !bytes.is_empty());
    let name = name_of(output);
    let generated =
        gencat::generate(&sources, old.as_deref().map(|bytes| Input { name: &name, bytes }));
    show(&generated.diagnostics);
    let Some(catalog) = &generated.catalog else {
        let errors = generated.diagnostics.iter().filter(|it| it.level == Level::Error).count();
        bail!("nothing is written, because of {}", counted(errors, "error"));
    };
    let header = arguments.header.as_deref().map(standard);
    let header = header.map(|path| Draft::new(path, generated.header.as_bytes())).transpose()?;
    Draft::new(output, catalog)?.commit()?;
    header.map_or(Ok(()), Draft::commit)?;
    Ok(ExitCode::SUCCESS)
}

fn standard(path: &Path) -> &Path {
    if path == "/dev/stdin" || path == "/dev/stdout" { Path::new("-") } else { path }
}

/// A source that names no encoding is in its language directory's, or else in the locale's.
fn origin(path: &Path) -> Result<Origin> {
    // The file's own name does not matter, and need not be fit for a catalog.
    let directory = std::path::absolute(path).unwrap_or_default();
    let own = Origin::of_file(&directory.with_file_name("source"))?;
    if !own.language.is_base() || own.encoding.is_some() {
        return Ok(own);
    }
    let mut settings = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(env::var_os);
    let locale = settings.find(|value| !value.is_empty()).unwrap_or_default();
    Ok(Origin::of_file(&Path::new(&locale).join("source"))?)
}
