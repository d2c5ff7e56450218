mod acmsxp;
pub mod key;
mod msgid;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Error, Result, anyhow};
use msgd_client::{Client, Key, Options, Snapshot, Supplement};
use msgd_format::catalog::{Block, Catalog};
use msgd_format::{Fields, Languages, Name};

use crate::daemon;
use crate::source::Reading;
use crate::terminal::{self, print, suggest, warn, wrong_call};
use crate::words::Words;
use key::{Prefix, Reach};

/// Print a message
///
/// An unknown message prints the NOMSG line, or its msgid, and exits with 1.
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A symbol, FACILITY-L-IDENT, a code (decimal, 0x or %X) or SET.NUMBER
    #[arg(allow_negative_numbers = true, required_unless_present = "msgid")]
    key: Option<String>,
    /// The message's arguments; put `--` before any that begins with a hyphen and a letter
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    words: Vec<OsString>,
    /// Look only in this catalog
    #[arg(long, value_name = "NAME")]
    catalog: Option<Name>,
    /// Load a source or a .msgc file for this process alone, and look there first
    #[arg(long)]
    file: Option<PathBuf>,
    /// Languages in order of preference, such as pt_BR:es [default: the environment's]
    #[arg(long, value_name = "LIST")]
    language: Option<Languages>,
    /// The same as a browser gives it; a tag that cannot be used is passed over
    #[arg(long, value_name = "HEADER", conflicts_with = "language")]
    accept_language: Option<OsString>,
    /// The fields to show: `severity,text`, or qualifiers such as /NOFACILITY
    #[arg(long)]
    fields: Option<String>,
    /// Leave the directives in, as $GETMSG does
    #[arg(long)]
    raw: bool,
    /// Keep running, and print the message again whenever it changes
    #[arg(long)]
    follow: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    original: msgid::Original,
    #[command(flatten)]
    clauses: acmsxp::Clauses,
}

impl Arguments {
    fn key(&self) -> &str {
        self.key.as_deref().unwrap_or_default()
    }

    /// The catalogs in `--file`. Of several message groups, `--catalog` chooses one.
    fn blocks(&self) -> Result<Vec<Block>> {
        let Some(file) = &self.file else { return Ok(Vec::new()) };
        let units = self.reading.load_quietly(file)?.units;
        let mut blocks: Vec<Block> = units.into_iter().map(|unit| unit.block).collect();
        let is_named = |block: &Block| self.catalog.as_deref() == Some(block.catalog().name());
        if blocks.iter().any(is_named) {
            blocks.retain(is_named);
        }
        Ok(blocks)
    }

    fn options(&self, catalog: Option<&str>) -> Options {
        let accepted =
            self.accept_language.iter().map(|it| Languages::accepting(it.as_encoded_bytes()));
        let options =
            accepted.chain(self.language).fold(Client::options().strict(), Options::languages);
        catalog.into_iter().fold(options, Options::catalog)
    }

    fn client(&self, blocks: &[Block]) -> Result<Client> {
        let own = self.file.as_ref().map(|_| Supplement::Loaded(blocks.to_vec()));
        let options =
            own.into_iter().fold(self.options(self.catalog.as_deref()), Options::supplement);
        options.open().map_err(wrong_call)
    }
}

struct Answer {
    line: Vec<u8>,
    /// The arguments that it takes, if they are not those given.
    misfit: Option<String>,
    /// Why it is the NOMSG line.
    failure: Option<Error>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let blocks = arguments.blocks()?;
    let client = arguments.client(&blocks)?;
    if let Some(outcome) = acmsxp::run(arguments, &client, &blocks) {
        return outcome;
    }
    let fields = match &arguments.fields {
        Some(setting) => msgd_client::fields().apply(setting).map_err(wrong_call)?,
        None => msgd_client::fields(),
    };
    let mut shown = None;
    loop {
        let seen = client.version();
        let Answer { line, misfit, failure } = answer(arguments, &client, &blocks, fields)?;
        if shown.as_ref() != Some(&line) {
            print(|out| out.write_all(&line).and_then(|()| writeln!(out)))?;
            misfit.inspect(|misfit| warn(misfit));
            let code = failure.map_or(ExitCode::SUCCESS, |failure| terminal::fail(&failure));
            if !arguments.follow {
                return Ok(code);
            }
            shown = Some(line);
        }
        client.wait(seen, None);
    }
}

fn answer(
    arguments: &Arguments,
    client: &Client,
    blocks: &[Block],
    fields: Fields,
) -> Result<Answer> {
    let pinned = client.pin();
    let reach = reach(arguments, &pinned, blocks);
    if arguments.original.msgid.is_some() {
        return msgid::answer(arguments, client, &pinned, &reach);
    }
    let (key, catalog) = key::resolve(arguments.key(), &pinned, &reach)?;
    let narrower = catalog.map(|name| arguments.options(Some(name)).open()).transpose()?;
    let asked = narrower.as_ref().unwrap_or(client).pin();

    let (mut bytes, line) = (Vec::new(), asked.line(key, Words(&arguments.words)).fields(fields));
    let fitted = if arguments.raw { line.raw() } else { line }.put(&mut bytes);
    let message = asked.get(key);
    let misfit = message.as_ref().filter(|_| !fitted).map(|message| {
        format!("{} takes {}", message.entry().label(), message.entry().signature())
    });
    let failure = message.is_none().then(|| why_unknown(arguments, client, key, &reach));
    Ok(Answer { line: bytes, misfit, failure })
}

fn reach<'a>(arguments: &Arguments, pinned: &'a Snapshot<'_>, blocks: &'a [Block]) -> Reach<'a> {
    let served = pinned.index().into_iter().flat_map(|index| index.catalogs());
    let served =
        served.filter(|it| arguments.catalog.as_deref().is_none_or(|name| name == it.name()));
    let served = served.flat_map(|served| served.blocks()).map(|(_, catalog)| catalog);
    let own = blocks.iter().map(Block::catalog);
    match arguments.catalog {
        Some(_) => Reach { own: own.chain(served).collect(), others: Vec::new() },
        None => Reach { own: own.collect(), others: served.collect() },
    }
}

/// Why nothing could have answered, if that is so.
fn why_unserved(arguments: &Arguments, client: &Client) -> Option<Error> {
    let pinned = arguments.file.is_none().then(|| client.pin())?;
    let Some(index) = pinned.index() else { return Some(daemon::absence(client)) };
    daemon::catalog(index, arguments.catalog.as_ref()?).err()
}

fn why_unknown(arguments: &Arguments, client: &Client, key: Key<'_>, reach: &Reach<'_>) -> Error {
    let word = arguments.key();
    if let Some(error) = why_unserved(arguments, client) {
        return error;
    } else if !reach.own.is_empty() && reach.own.iter().all(|it| it.msgids().is_some()) {
        return anyhow!("a gettext message has no key; give its original text after --msgid");
    }
    let entries = reach.own.iter().chain(&reach.others).copied().flat_map(Catalog::entries);
    let names: Vec<&str> = match (key, Prefix::parse(word)) {
        (Key::Symbol(_), Some(_)) => entries
            .map(|entry| match str::from_utf8(entry.prefix()).unwrap_or_default() {
                "" => entry.symbol(),
                prefix => prefix.trim_matches(['%', ',', ' ']),
            })
            .collect(),
        (Key::Symbol(_), None) => entries.map(|entry| entry.symbol()).collect(),
        _ => Vec::new(),
    };
    anyhow!("there is no message {word}; {}", suggest(word, names, "`msgctl list` shows them all"))
}
