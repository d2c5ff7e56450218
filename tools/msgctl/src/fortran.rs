//! `msgctl fortran`: the step before gfortran. `docs/porting-openvms.md` describes it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail};
use msgd_compiler::{Level, MAX_SOURCE};
use msgd_fortran::{Options, Source, rewrite};

use crate::compile::names;
use crate::draft::Draft;
use crate::source;
use crate::terminal::{self, counted};

/// Prepares OpenVMS FORTRAN for gfortran, so that LIB$SIGNAL and the like get their arguments
///
/// It changes only the calls of libmsgd's routines and the INCLUDE lines of its modules. The
/// compiler's messages keep the original file and line. A status that is used and not defined is
/// an error.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  msgctl fortran -o build/main.for main.for
  gfortran -fdollar-ok -fallow-argument-mismatch -I. \\
      -I$(pkg-config --variable=openvmsincludedir msgd) build/main.for orders.o -lmsgd")]
pub struct Arguments {
    /// The source; - is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Write to OUT, which an error leaves as it was. Give it the source's file type
    #[arg(short, long, value_name = "OUT", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    /// Look for included files in DIR, after the source's directory
    #[arg(short = 'I', long = "include-dir", value_name = "DIR")]
    directories: Vec<PathBuf>,
    /// The source form [default: free for .f90, .f95, .f03 and .f08; else fixed, which takes tabs too]
    #[arg(long, ignore_case = true)]
    form: Option<Form>,
    /// The last column of fixed form; 0 for no limit [default: 72, or 132 if only that makes sense]
    #[arg(long, value_name = "COLUMNS", value_parser = line_length)]
    line_length: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Form {
    Fixed,
    Free,
}

fn line_length(text: &str) -> Result<usize, &'static str> {
    match text.parse() {
        Ok(0) => Ok(usize::MAX),
        Ok(length @ 72..) => Ok(length),
        _ => Err("give 72 or more, or 0 for no limit"),
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let Arguments { file, output, directories, line_length, .. } = arguments;
    names::keep_apart(output, std::slice::from_ref(file))?;
    let source = load(file)?;
    let include = |name: &str| {
        let places = file.parent().into_iter().chain(directories.iter().map(PathBuf::as_path));
        let mut paths = places.chain([Path::new("")]).map(|place| place.join(name));
        load(&paths.find(|path| path.is_file())?).ok()
    };
    let is_free = ["f90", "f95", "f03", "f08"].iter().any(|it| msgd_compiler::has_type(file, it));
    let form = match arguments.form.map_or(is_free, |form| form == Form::Free) {
        true => msgd_fortran::Form::Free,
        false => msgd_fortran::Form::Fixed,
    };
    let rewritten =
        rewrite(&source, Options { form, line_length: *line_length, include: &include });
    terminal::show(&rewritten.diagnostics);
    match rewritten.diagnostics.iter().filter(|it| it.level == Level::Error).count() {
        0 => Draft::new(output, &rewritten.bytes)?.commit().map(|()| ExitCode::SUCCESS),
        errors => bail!("{} has {}", source.name, counted(errors, "error")),
    }
}

fn load(path: &Path) -> Result<Source> {
    let (name, bytes) = (source::name_of(path), source::read(path)?);
    if bytes.len() > MAX_SOURCE {
        bail!("{name} is larger than the limit of {} MiB; split it", MAX_SOURCE >> 20);
    }
    Ok(Source { name, bytes })
}
