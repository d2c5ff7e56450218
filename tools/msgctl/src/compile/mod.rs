//! `msgctl compile`: the MESSAGE command. `docs/compile.md` describes it.

mod elf;
mod listing;
pub mod names;
mod sections;
mod target;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use msgd_build::{Pointer, Table};
use msgd_compiler::{Compiled, Input, gettext, has_type, printable};
use msgd_format::catalog::Format;

use crate::draft::Draft;
use crate::source::{self, Reading};
use crate::terminal::wrong_call;
use target::Target;

/// Compiles sources to an object to link with -lmsgd, or to a .msgc file
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  msgctl compile orders                     orders.o, with the symbols and the text
  msgctl compile --file-name orders orders  orders.o, with the text live from the daemon
  msgctl compile -o orders.msgc orders      the compiled catalog")]
pub struct Arguments {
    /// Read as one source. The default type is .msg, and - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The object, or the compiled catalog if it ends in .msgc [default: the first source's name, .o; for gettext .msgc]
    #[arg(short, long, value_name = "FILE", alias = "object")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pointing: Pointing,
    /// The object's processor [default: this machine's]
    #[arg(long, ignore_case = true)]
    target: Option<Target>,
    /// Write a listing too [default: the first source's name, .lis]
    #[arg(long, value_name = "FILE", require_equals = true, alias = "list")]
    listing: Option<Option<PathBuf>>,
    /// Define no symbols
    #[arg(long)]
    no_symbols: bool,
    /// Carry no text
    #[arg(long, conflicts_with = "fallback")]
    no_text: bool,
    /// Only check the source, and write any listing
    #[arg(long, conflicts_with_all = ["output", "file_name", "target"])]
    no_object: bool,
    #[command(flatten)]
    reading: Reading,
}

/// Where a program gets its text, if not from its own table.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Pointing {
    /// Take the text from this served catalog, or from a .msgc file if NAME is a path
    #[arg(long, value_name = "NAME")]
    file_name: Option<Pointer>,
    /// Carry the text as well, for when NAME does not answer
    #[arg(long, requires = "file_name")]
    fallback: bool,
}

impl Pointing {
    /// The table that the flags ask for. With no pointer, there is one only `with_text`.
    pub fn table(&self, with_text: bool) -> Option<Table> {
        match self.file_name.clone() {
            Some(pointer) if self.fallback => Some(Table::Fallback(pointer)),
            Some(pointer) => Some(Table::Pointer(pointer)),
            None => with_text.then_some(Table::Text),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let sources = names::sources(&arguments.files)?;
    let (output, listing) = arguments.outputs(&sources)?;
    let compiled = match &output {
        // A piped source takes its output's name, which a program may open it by.
        Some(output) if sources == [Path::new("-")] && output != "-" => {
            let (name, bytes) = (&source::name_of(&sources[0]), &source::read(&sources[0])?);
            let (origin, options) = (source::origin_of(output)?, arguments.reading.options());
            source::checked(msgd_compiler::compile(&[Input { name, bytes }], &origin, &options))?
        }
        _ => arguments.reading.load_apart(&sources)?,
    };
    let module = match &*compiled.module.name {
        "" => compiled.name.to_uppercase(),
        name => printable(name),
    };

    let mut listed = String::new();
    if listing.is_some() {
        listing::write(&mut listed, &compiled, &module)?;
    }
    let made;
    let content = match (&output, &compiled.units[..]) {
        (None, _) => &[],
        (Some(path), [unit]) if has_type(path, "msgc") => unit.block.as_bytes(),
        (Some(path), units) => {
            made = match has_type(path, "msgc") {
                true => units.iter().map(|unit| unit.block.as_bytes()).collect::<Vec<_>>().concat(),
                false => arguments.object(&compiled, &module)?,
            };
            &made[..]
        }
    };
    // Both are written out before either replaces anything.
    let listing = listing.as_deref().map(|path| Draft::new(path, listed.as_bytes())).transpose()?;
    let output = output.as_deref().map(|path| Draft::new(path, content)).transpose()?;
    Draft::commit_all(listing.into_iter().chain(output))?;
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    /// The paths of the object and the listing, once the flags are found to agree with them.
    fn outputs(&self, sources: &[PathBuf]) -> Result<(Option<PathBuf>, Option<PathBuf>)> {
        if let Some(path) = sources.iter().find(|path| has_type(path, "lis")) {
            let name = path.display();
            return Err(wrong_call(format!("{name} is not a source; write --listing={name}")));
        }
        let name = |given: &Option<PathBuf>, extension, flag| -> Result<PathBuf> {
            let path = names::output(given.as_deref(), &sources[0], extension, flag)?;
            names::keep_apart(&path, sources)?;
            Ok(path)
        };
        let extension = if gettext::has_own_type(&sources[0]) { "msgc" } else { "o" };
        let output =
            (!self.no_object).then(|| name(&self.output, extension, "-o FILE")).transpose()?;
        let listing = self.listing.as_ref().map(|given| name(given, "lis", "--listing=FILE"));
        let listing = listing.transpose()?;

        let absolute = |path: &Option<PathBuf>| std::path::absolute(path.as_ref()?).ok();
        let has_pointer = self.pointing.file_name.is_some();
        let conflict = match &output {
            None => None,
            Some(_) if absolute(&output) == absolute(&listing) => {
                Some("the output and the listing have the same name; give one of them another")
            }
            Some(path) if gettext::has_own_type(path) => Some(
                "the output is a .msgc file or an object; msgfmt makes a .mo, and `msgctl expand` a .po",
            ),
            Some(path) if has_type(path, "msgc") => {
                (has_pointer || self.no_text || self.target.is_some()).then_some(
                    "a .msgc file holds the text and suits every processor; \
                     --file-name, --no-text and --target are for an object",
                )
            }
            Some(_) => (self.no_symbols && self.no_text && !has_pointer).then_some(
                "--no-symbols with --no-text leaves nothing in the object; use --no-object",
            ),
        };
        conflict.map_or(Ok((output, listing)), |conflict| Err(wrong_call(conflict)))
    }

    fn object(&self, compiled: &Compiled, name: &str) -> Result<Vec<u8>> {
        if compiled.units.iter().any(|unit| unit.block.catalog().msgids().is_some()) {
            return Err(wrong_call(
                "a gettext program has its text already, so there is no object to link; write a .msgc file",
            ));
        }
        let target = (self.target.or_else(Target::host))
            .ok_or_else(|| wrong_call("objects are for x86_64 or aarch64; give --target"))?;
        let table = self.pointing.table(!self.no_text).map(|table| table.to_bytes(compiled));
        let table = table.transpose()?;
        // The other formats' names are for headers. As globals they could hide `open` or `exit`.
        let catalog = (compiled.units.first().map(|unit| unit.block.catalog()))
            .filter(|catalog| catalog.format() == Some(Format::OpenVms) && !self.no_symbols);
        let symbols = catalog.into_iter().flat_map(|catalog| {
            let codes = catalog.entries().filter_map(|e| Some((e.symbol(), e.code()?.0 as i32)));
            codes.chain(compiled.constants.iter().map(|constant| (&*constant.name, constant.value)))
        });
        let symbols: Vec<_> = symbols.collect();
        let ident = &printable(&compiled.module.ident);
        Ok(elf::write(target, &elf::Module { name, ident, table: table.as_deref() }, &symbols)?)
    }
}
