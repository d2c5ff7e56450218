use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use msgd_client::Client;
use msgd_compiler::printable;
use msgd_format::catalog::{Catalog, Entry};
use msgd_format::{Language, Languages};
use serde::Serialize;

use crate::daemon;
use crate::gettext::{self, Stack};
use crate::source::Reading;
use crate::terminal::{print, table, wrong_call};

/// List the messages that are served, or those in files
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Sources or compiled catalogs; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// Only this served catalog
    #[arg(long, value_name = "NAME", conflicts_with = "files")]
    catalog: Option<String>,
    /// Only this language; C is the base
    #[arg(long)]
    language: Option<Language>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    if arguments.files.is_empty() {
        let client = Client::open();
        let pinned = client.pin();
        let index = daemon::served(&client, &pinned)?;
        let mut served = match &arguments.catalog {
            Some(name) => vec![daemon::catalog(index, name)?],
            None => index.catalogs().collect(),
        };
        served.sort_by_key(|served| served.name());
        list(arguments, served.into_iter().map(|served| served.blocks().collect()))?;
    } else {
        let is_name = |file: &&PathBuf| {
            let is_served =
                |name| Client::open().pin().index().is_some_and(|it| it.named(name).is_some());
            !file.exists() && file.to_str().is_some_and(is_served)
        };
        if let Some(name) = arguments.files.iter().find(is_name).map(|name| name.display()) {
            return Err(wrong_call(format!("there is no file {name}; write --catalog {name}")));
        }
        let files = arguments.files.iter().map(|file| arguments.reading.load_quietly(file));
        let files = files.collect::<Result<Vec<_>>>()?;
        let catalogs = files.iter().flat_map(|file| &file.units).map(|unit| unit.block.catalog());
        list(arguments, catalogs.map(|catalog| vec![(catalog.language(), catalog)]))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn list<'a>(
    arguments: &Arguments,
    mut catalogs: impl Iterator<Item = Vec<(Language, Catalog<'a>)>>,
) -> Result<()> {
    let write = if arguments.json { write_json } else { write_table };
    let write_stack =
        if arguments.json { gettext::list::write_json } else { gettext::list::write_table };
    print(|out| {
        catalogs.try_for_each(|mut blocks| {
            let stacks = Stack::take(&mut blocks, arguments.language);
            let mut catalogs = match arguments.language {
                Some(language) => Vec::from_iter(nearest_block(&blocks, language)),
                // A block that answers for several languages is listed once.
                None => blocks
                    .into_iter()
                    .filter(|(own, it)| *own == it.language())
                    .map(|it| it.1)
                    .collect(),
            }
            .into_iter();
            catalogs.try_for_each(|catalog| write(catalog, out))?;
            stacks.iter().try_for_each(|stack| write_stack(stack, out))
        })
    })
}

/// The block in `language` or in an equivalent, but not in a more general one.
pub fn nearest_block<'a>(
    blocks: &[(Language, Catalog<'a>)],
    language: Language,
) -> Option<Catalog<'a>> {
    let forms = Languages::from(language);
    let is_general =
        |own: &Language| own.territory().is_empty() && !language.territory().is_empty();
    let is_fallback =
        |own: &Language| forms.as_slice()[1..].contains(own) && (own.is_base() || is_general(own));
    let offers = blocks.iter().flat_map(|&(own, it)| [(own, it), (it.written_in(), it)]);
    forms.choose(offers.filter(|(own, _)| !is_fallback(own) || own.names_its_script())).next()
}

/// A message as its line would be with the directives left in.
pub fn raw_line(entry: Entry<'_>) -> String {
    printable(&(String::from_utf8_lossy(entry.prefix()) + entry.text()))
}

fn write_table(catalog: Catalog<'_>, out: &mut dyn Write) -> io::Result<()> {
    let row = |entry: Entry<'_>| {
        let key = entry.code().map_or_else(|| entry.id().to_string(), |code| code.to_string());
        let (name, language) = (catalog.name().to_owned(), catalog.language().to_string());
        [name, language, key, printable(entry.symbol()), raw_line(entry)]
    };
    let rows: Vec<_> = catalog.entries().map(row).collect();
    table(&rows).try_for_each(|line| writeln!(out, "{line}"))
}

#[derive(Serialize)]
struct Listed<'a> {
    catalog: &'a str,
    language: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    symbol: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
    text: &'a str,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Place<'a> {
    Facility {
        code: u32,
        facility: &'a str,
        ident: &'a str,
        severity: &'a str,
        fao_count: u8,
        user_value: u8,
    },
    Set {
        set: Option<u32>,
        number: u32,
    },
    Group {
        uuid: String,
        number: u32,
        class: i8,
    },
}

fn write_json(catalog: Catalog<'_>, out: &mut dyn Write) -> io::Result<()> {
    let language = catalog.language();
    for entry in catalog.entries() {
        let (id, details) = (entry.id(), entry.details());
        let place = match (entry.code().zip(details.severity), catalog.uuid()) {
            (Some((code, severity)), _) => Place::Facility {
                code: code.0,
                facility: entry.facility(),
                ident: entry.ident(),
                severity: severity.name(),
                fao_count: details.fao_count,
                user_value: details.user_value,
            },
            (_, Some(uuid)) => {
                Place::Group { uuid: uuid.to_string(), number: id.number, class: details.class }
            }
            _ => Place::Set { set: id.group.as_set(), number: id.number },
        };
        let (symbol, text) = (entry.symbol(), entry.text());
        let listed =
            Listed { catalog: catalog.name(), language: language.as_str(), symbol, place, text };
        serde_json::to_writer(&mut *out, &listed)?;
        writeln!(out)?;
    }
    Ok(())
}
