//! The clauses of ACMSxp GET MESSAGE.

use std::os::unix::ffi::OsStrExt;
use std::process::ExitCode;

use anyhow::{Error, Result, anyhow};
use clap::{ValueEnum, value_parser};
use msgd_client::Client;
use msgd_client::acmsxp::{CharacterSet, Exception, Field, GetMessage, Group, Source, Uuid};
use msgd_format::catalog::{Block, Catalog};

use super::Arguments;
use crate::daemon;
use crate::terminal::{print, suggest, warn};

#[derive(Debug, Default, PartialEq, clap::Args)]
#[command(
    next_help_heading = "ACMSxp GET MESSAGE (KEY is a number or an identifier; no language stands in for another)",
    about = None,
    long_about = None
)]
#[group(conflicts_with_all = ["raw", "follow", "fields"])]
pub struct Clauses {
    /// The message group, by name or UUID [default: --catalog, or else the UUID of all zeros]
    #[arg(long = "in", value_name = "GROUP")]
    group: Option<String>,
    /// `application` (1) or `system` (0) [default: application]
    #[arg(long, value_parser = source, allow_negative_numbers = true)]
    source: Option<Source>,
    /// The character set of the output [default: utf-8]
    #[arg(long, value_name = "SET", ignore_case = true)]
    into: Option<Set>,
    /// Cut the text, or pad it with blanks, to a field of this size
    #[arg(long, value_name = "BYTES", value_parser = value_parser!(u32).range(..=1 << 24))]
    size: Option<u32>,
    /// Print the full message's length in characters on a second line
    #[arg(long)]
    length: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Set {
    SimpleLatin,
    #[value(name = "latin-1", alias = "iso-latin-1", alias = "latin1")]
    Latin1,
    Katakana,
    Kanji,
    #[value(name = "utf-8", alias = "utf8")]
    Utf8,
}

impl From<Set> for CharacterSet {
    fn from(set: Set) -> Self {
        match set {
            Set::SimpleLatin => Self::SimpleLatin,
            Set::Latin1 => Self::Latin1,
            Set::Katakana => Self::Katakana,
            Set::Kanji => Self::Kanji,
            Set::Utf8 => Self::Utf8,
        }
    }
}

fn source(word: &str) -> Result<Source, &'static str> {
    match word.to_ascii_lowercase().as_str() {
        "application" => Ok(Source::APPLICATION),
        "system" => Ok(Source::SYSTEM),
        number => number.parse().map(Source).or(Err("write `application` or `system`")),
    }
}

/// `None` unless one of the clauses was given, or `--catalog` names a message group.
pub fn run(arguments: &Arguments, client: &Client, blocks: &[Block]) -> Option<Result<ExitCode>> {
    let pinned = client.pin();
    let served = pinned.index().into_iter().flat_map(|index| index.catalogs());
    let served = served.flat_map(|served| served.blocks()).map(|(_, catalog)| catalog);
    let all = blocks.iter().map(Block::catalog).chain(served);
    let groups = all.filter(|catalog| catalog.uuid().is_some());

    let Arguments { catalog, clauses, raw, follow, fields, .. } = arguments;
    let key = arguments.key();
    let groups: Vec<Catalog<'_>> = groups.collect();
    let names_group = groups.iter().any(|group| Some(group.name()) == catalog.as_deref());
    let is_native = *raw || *follow || fields.is_some() || key.contains('.');
    let is_asked = *clauses != Clauses::default() || names_group && !is_native;
    is_asked.then(|| get_message(arguments, client, &groups))
}

fn get_message(arguments: &Arguments, client: &Client, groups: &[Catalog<'_>]) -> Result<ExitCode> {
    let Arguments { words, catalog, clauses, .. } = arguments;
    let key = arguments.key();
    let group = match clauses.group.as_deref().or(catalog.as_deref()) {
        Some(word) => word.parse().map_or(Group::Name(word), Group::Uuid),
        None => Group::Uuid(Uuid::default()),
    };
    let using: Vec<_> =
        words.iter().map(|word| Field::new(word.as_bytes(), CharacterSet::Utf8)).collect();
    // `--language` is the client's, so it needs no clause.
    let statement = (key.parse().map_or_else(|_| GetMessage::identifier(key), GetMessage::number))
        .in_group(group)
        .source(clauses.source.unwrap_or(Source::APPLICATION))
        .using(&using);

    let set = clauses.into.unwrap_or(Set::Utf8).into();
    let mut field = vec![0; clauses.size.unwrap_or(0) as usize];
    let received = loop {
        let received = statement.into_field(client, &mut field, set);
        let received = received.map_err(|it| explain(it, arguments, client, group, groups))?;
        // An edit between two tries may change the size that is needed.
        if clauses.size.is_some() || received.needed == field.len() {
            break received;
        }
        field.resize(received.needed, 0);
    };
    print(|out| {
        out.write_all(&field).and_then(|()| writeln!(out))?;
        if clauses.length { writeln!(out, "{}", received.length) } else { Ok(()) }
    })?;
    if !received.has_all_parameters {
        warn(format_args!("{key} takes more arguments than were given"));
    }
    Ok(ExitCode::SUCCESS)
}

/// Adds the remedy.
fn explain(
    exception: Exception,
    arguments: &Arguments,
    client: &Client,
    group: Group<'_>,
    groups: &[Catalog<'_>],
) -> Error {
    let definitions = groups.iter().filter(|catalog| match group {
        Group::Name(name) => name.eq_ignore_ascii_case(catalog.name()),
        Group::Uuid(uuid) => catalog.uuid() == Some(uuid),
    });
    let is_system = arguments.clauses.source == Some(Source::SYSTEM);
    let remedy = match (exception, group) {
        (Exception::CharacterSet(..), _) => "use `--into utf-8`".to_owned(),
        (Exception::Source(_), _) => "write `application` or `system`".to_owned(),
        (Exception::UnknownLanguage, _) if is_system => {
            "use `--language ENGLISH` or JAPANESE".to_owned()
        }
        (Exception::UnknownMessage, _) if is_system => {
            "give the number of an exception class: -10 to -1, or 1 to 9".to_owned()
        }
        _ if is_system => "leave out --in and --catalog".to_owned(),
        (Exception::UnknownLanguage, _) => {
            let mut names: Vec<_> = definitions.map(|it| it.language().to_string()).collect();
            names.sort();
            names.dedup();
            format!("give --language one of {}", names.join(", "))
        }
        (Exception::UnknownMessage, _) => {
            let names = definitions.flat_map(|it| it.entries()).map(|entry| entry.symbol());
            let others = names.filter(|name| !name.eq_ignore_ascii_case(arguments.key()));
            suggest(arguments.key(), others, "`msgctl list` shows the messages of each language")
        }
        _ if arguments.file.is_none() && client.pin().index().is_none() => {
            daemon::absence(client).to_string()
        }
        (_, Group::Name(name)) => {
            suggest(name, groups.iter().map(|it| it.name()), "`msgctl status` lists the catalogs")
        }
        (_, Group::Uuid(uuid)) => format!("none has the UUID {uuid}, so name one with --in"),
    };
    anyhow!("{exception}; {remedy}")
}
