//! Reads the sources that are named on the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use msgd::sources::{Found, Place, home_of};
use msgd_compiler::{Certainty, Compiled, Input, Level, MAX_SOURCE, Options, Origin, compile_at};
use msgd_format::catalog::Format;

use crate::terminal::{self, counted, wrong_call};

/// How to read a source.
#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading sources", about = None, long_about = None)]
pub struct Reading {
    /// The format, where the content should not decide
    #[arg(long, ignore_case = true, value_parser = formats())]
    pub format: Option<Format>,
    /// The encoding, such as UTF-8, WINDOWS-1252, DEC-MCS or HP-ROMAN8
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Make errors of what only the vendors' compilers forbid
    #[arg(long)]
    pub strict: bool,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::KNOWN.iter().map(|it| it.name())).try_map(|name| {
        let mut all = Format::KNOWN.iter().copied();
        all.find(|format| format.name().eq_ignore_ascii_case(&name)).ok_or("no such format")
    })
}

impl Reading {
    pub fn options(&self) -> Options {
        Options { format: self.format, encoding: self.encoding.clone(), strict: self.strict }
    }

    /// Compiles `paths` as one source, named after the first. It shows the diagnostics, and fails
    /// if one is an error.
    pub fn load(&self, paths: &[PathBuf]) -> Result<Compiled> {
        checked(self.compile(paths, origin_of)?)
    }

    /// As [`Reading::load`], for a command that only shows messages. What matters only on the
    /// vendor's system is left to `check`.
    pub fn load_quietly(&self, path: &Path) -> Result<Compiled> {
        let mut compiled = self.compile(&[path.to_owned()], origin_of)?;
        compiled.diagnostics.retain(|it| !it.is_vendors || it.level == Level::Error);
        checked(compiled)
    }

    /// As [`Reading::load`], for output that leaves the tree. `new/orders.msg` beside `orders.msg`
    /// must not give a catalog that says it is in Newari.
    pub fn load_apart(&self, paths: &[PathBuf]) -> Result<Compiled> {
        checked(self.compile(paths, |path| match place_of(path, &[])? {
            Place { certainty: Some(Certainty::Doubtful), .. } => {
                Origin::of_file(path).map_err(wrong_call)
            }
            place => Ok(place.origin),
        })?)
    }

    fn compile(&self, paths: &[PathBuf], origin: fn(&Path) -> Result<Origin>) -> Result<Compiled> {
        let Some(first) = paths.first() else { return Err(wrong_call("name a source file")) };
        let names: Vec<String> = paths.iter().map(|path| name_of(path)).collect();
        let contents = paths.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
        let inputs: Vec<_> =
            names.iter().zip(&contents).map(|(name, bytes)| Input { name, bytes }).collect();
        Ok(compile_at(&home_of(first), &inputs, &origin(first)?, &self.options()))
    }
}

/// Shows the diagnostics, and fails if one is an error.
pub fn checked(compiled: Compiled) -> Result<Compiled> {
    terminal::show(&compiled.diagnostics);
    if let Some(first) = compiled.errors().next() {
        bail!("{} has {}", first.file, counted(compiled.errors().count(), "error"));
    }
    Ok(compiled)
}

/// What diagnostics call a file.
pub fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.to_string_lossy().into_owned() }
}

/// The name and language that the daemon would give a file.
pub fn origin_of(path: &Path) -> Result<Origin> {
    Ok(place_of(path, &[])?.origin)
}

/// Where a file stands in its tree, beside the files of other catalog directories.
pub fn place_of(path: &Path, elsewhere: &[Found]) -> Result<Place> {
    Place::of(if path == "-" { Path::new("/stdin") } else { path }, elsewhere).map_err(wrong_call)
}

/// Reads a file, a pipe, or standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let from_stream = |stream: &mut dyn Read| {
        // One byte more, so that the compiler names the limit.
        let mut bytes = Vec::new();
        stream.take(MAX_SOURCE as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    let bytes = match path {
        _ if path == "-" => from_stream(&mut io::stdin()),
        _ if path.is_file() => msgd::sources::read_file(path),
        _ => File::open(path).and_then(|mut file| from_stream(&mut file)),
    };
    bytes.map_err(|error| anyhow!("cannot read {}: {error}", name_of(path)))
}
