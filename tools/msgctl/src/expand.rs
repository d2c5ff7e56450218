//! `msgctl expand`: a catalog in any form back to source.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use msgd::sources::home_of;
use msgd_client::Client;
use msgd_compiler::xopen::gencat;
use msgd_compiler::{Input, compile_at};
use msgd_format::Language;
use msgd_format::catalog::Catalog;

use crate::daemon;
use crate::draft::Draft;
use crate::gettext::{self, Stack};
use crate::list::nearest_block;
use crate::source::{Reading, checked, name_of, origin_of, read};
use crate::terminal::show;

/// Turn a compiled, installed or served catalog back into source
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  msgctl expand /usr/share/locale/C/LC_MESSAGES/tcsh.cat > tcsh.msg
  msgctl expand /usr/share/locale/de/LC_MESSAGES/bash.mo > bash.po
  msgctl expand orders.msgc
  msgctl expand --catalog orders --language de")]
pub struct Arguments {
    /// A glibc .cat or .mo file, a .msgc file or a source; `-` is standard input. A bare name that is no
    /// file is taken for a served catalog
    #[arg(required_unless_present = "catalog")]
    file: Option<PathBuf>,
    /// A served catalog, with its overrides
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    catalog: Option<String>,
    /// This translation, and not the base language
    #[arg(long)]
    language: Option<Language>,
    /// Where to write the source, which is UTF-8
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let source = match &arguments.file {
        Some(path) => match served_name(path) {
            Some(name) => of_served(name, arguments.language)
                .with_context(|| format!("there is no file named {name}"))?,
            None => of_file(path, arguments)?,
        },
        None => of_served(arguments.catalog.as_deref().unwrap_or_default(), arguments.language)?,
    };
    Draft::new(&arguments.output, source.as_bytes())?.commit()?;
    Ok(ExitCode::SUCCESS)
}

fn served_name(path: &Path) -> Option<&str> {
    path.to_str().filter(|name| *name != "-" && !name.contains(['/', '.']) && !path.is_file())
}

fn of_served(name: &str, language: Option<Language>) -> Result<String> {
    let client = Client::open();
    let pinned = client.pin();
    let served = daemon::catalog(daemon::served(&client, &pinned)?, name)?;
    expanded(name, served.blocks().collect(), Some(language.unwrap_or(Language::BASE)))
}

fn of_file(path: &Path, arguments: &Arguments) -> Result<String> {
    let (name, bytes) = (name_of(path), read(path)?);
    let input = Input { name: &name, bytes: &bytes };
    let (origin, options) = (origin_of(path)?, arguments.reading.options());
    if gencat::is_cat(&bytes) {
        let (source, warning) =
            gencat::expand(input, &origin, &options).map_err(|error| anyhow::anyhow!("{error}"))?;
        show(warning.as_slice());
        return Ok(source);
    }
    let compiled = checked(compile_at(&home_of(path), &[input], &origin, &options))?;
    let catalogs = compiled.units.iter().map(|unit| unit.block.catalog());
    expanded(&name, catalogs.map(|it| (it.language(), it)).collect(), arguments.language)
}

/// The source of those `blocks` that are in `language`, or of all.
fn expanded(
    name: &str,
    mut blocks: Vec<(Language, Catalog<'_>)>,
    language: Option<Language>,
) -> Result<String> {
    let own = blocks.iter().filter(|(own, it)| own.is_base() || *own == it.language());
    let known: BTreeSet<Language> = own.map(|(language, _)| *language).collect();
    let stacks = Stack::take(&mut blocks, language);
    // A file of message groups may have several in one language.
    let is_chosen = |catalog: &Catalog<'_>| {
        let nearest = language.map(|language| nearest_block(&blocks, language));
        nearest.is_none_or(|nearest| nearest.is_some_and(|it| it.language() == catalog.language()))
    };
    let own = blocks.iter().filter(|(own, it)| *own == it.language()).map(|&(_, it)| it);
    let sources: Option<Vec<String>> = own.filter(is_chosen).map(msgd_compiler::expand).collect();
    if sources.as_ref().is_some_and(Vec::is_empty)
        && let Some(source) = gettext::expand::source(&stacks)?
    {
        return Ok(source);
    }
    match (sources, language) {
        (Some(sources), Some(language)) if sources.is_empty() => {
            let known: Vec<_> = known.iter().map(Language::as_str).collect();
            bail!("{name} has no language {language}; give --language one of {}", known.join(", "))
        }
        (Some(sources), _) => Ok(sources.join("\n")),
        (None, _) => bail!("{name} is in a format that a later release added; use that release"),
    }
}
