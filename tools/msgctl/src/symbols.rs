//! `msgctl symbols`: a source's symbols as constants. `docs/compile.md` describes it.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use msgd_build::symbols::{self, Style};

use crate::compile::{Pointing, names};
use crate::draft::Draft;
use crate::source::{self, Reading};
use crate::terminal::{self, wrong_call};

/// Prints a source's symbols as constants of a programming language
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  msgctl symbols --as cobol -o orders.cpy orders.msg
  msgctl symbols --as c --file-name orders --fallback -o orders.h orders.msg")]
pub struct Arguments {
    /// Read as one source. The default type is .msg, and - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The language; tsv is NAME<tab>decimal
    #[arg(long = "as", value_name = "LANGUAGE", ignore_case = true)]
    language: Language,
    /// Write to FILE, which an error leaves as it was
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    /// For C and Rust: carry the table and text that an object would. --file-name implies a table
    #[arg(long)]
    table: bool,
    #[command(flatten)]
    pointing: Pointing,
    /// For Fortran: keep `$` in names, for -fdollar-ok
    #[arg(long)]
    dollars: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Language {
    Tsv,
    C,
    Rust,
    Cobol,
    Fortran,
    Basic,
    Python,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let style = arguments.style()?;
    let sources = names::sources(&arguments.files)?;
    names::keep_apart(&arguments.output, &sources)?;
    let compiled = arguments.reading.load(&sources)?;
    let code = symbols::generate(&compiled, &style)?;

    let mut messages = compiled.units.iter().flat_map(|unit| unit.messages());
    let has_symbols =
        !compiled.constants.is_empty() || messages.any(|(entry, _)| !entry.symbol().is_empty());
    if !has_symbols && !matches!(style, Style::C(Some(_)) | Style::Rust(Some(_))) {
        let name = source::name_of(&sources[0]);
        terminal::warn(format!("{name} defines no symbols; `msgctl list` shows its numbers"));
    }
    Draft::new(&arguments.output, code.as_bytes())?.commit()?;
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    fn style(&self) -> Result<Style> {
        let table = self.pointing.table(self.table);
        Ok(match self.language {
            language if self.dollars && language != Language::Fortran => {
                return Err(wrong_call("--dollars is only for --as fortran; leave it out"));
            }
            Language::C => Style::C(table),
            Language::Rust => Style::Rust(table),
            _ if table.is_some() => {
                return Err(wrong_call(
                    "only C and Rust can carry a table; link the object from `msgctl compile`",
                ));
            }
            Language::Tsv => Style::Tsv,
            Language::Cobol => Style::Cobol,
            Language::Fortran => Style::Fortran { dollars: self.dollars },
            Language::Basic => Style::Basic,
            Language::Python => Style::Python,
        })
    }
}
