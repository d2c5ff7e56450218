mod hits;
mod line;

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail};
use msgd::sources;
use msgd::status::{SourceStatus, Status};
use msgd_client::{Client, Snapshot, runtime_dir};
use msgd_compiler::{Options, Origin, Unit, printable};
use msgd_format::catalog::Entry;
use msgd_format::index::Served;
use msgd_format::{Code, Severity};

use crate::daemon;
use crate::list::raw_line;
use crate::terminal::{print, table, warn};

use line::Line;

const SHOWN: usize = 10;

/// Find the message behind a line from a log, and the file and line to edit
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The line, with or without its prefix and with its arguments filled in; or a few of its
    /// words, a symbol or a code
    #[arg(required = true, allow_hyphen_values = true)]
    text: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let (text, client) = (arguments.text.join(" "), Client::open());
    let (line, pinned) = (Line::new(&text), client.pin());
    let mut hits = hits::best(&line, daemon::served(&client, &pinned)?);
    let mut paragraphs = Vec::new();
    if !hits.iter().any(|hit| line.names(hit.1)) {
        let by_prefix = line.prefixes.iter().find_map(|prefix| prefix.system_code(&pinned));
        let code = by_prefix.or(line.code).or_else(|| pinned.get(text.trim())?.code());
        paragraphs.extend(code.and_then(|code| built_in(code, &pinned)));
        // A number or a symbol may also be part of a served message's line, but a prefix is not.
        if by_prefix.is_some() && !paragraphs.is_empty() {
            hits.clear();
        }
    }
    if hits.is_empty() && paragraphs.is_empty() {
        bail!("no served message reads like that; try fewer words");
    }
    if !hits.is_empty() {
        let mut sources = Sources {
            status: Status::read(&runtime_dir()).unwrap_or_default(),
            compiled: HashMap::new(),
        };
        paragraphs.extend(
            hits.iter()
                .take(SHOWN)
                .map(|&(served, entry)| describe(served, entry, &line, &mut sources)),
        );
    }
    print(|out| write!(out, "{}", paragraphs.join("\n")))?;
    if hits.len() > SHOWN {
        warn(format!("{} more messages fit as well; give more of the line", hits.len() - SHOWN));
    }
    Ok(ExitCode::SUCCESS)
}

fn built_in(code: Code, pinned: &Snapshot<'_>) -> Option<String> {
    let rows =
        [["code".to_owned(), taken_apart(code)], ["source".to_owned(), "built in".to_owned()]];
    Some(paragraph(pinned.get(code)?.entry(), &rows))
}

fn describe(
    served: Served<'_>,
    entry: Entry<'_>,
    line: &Line<'_>,
    sources: &mut Sources,
) -> String {
    let mut rows = Vec::new();
    let mut row = |name: &str, value: String| rows.push([name.to_owned(), printable(&value)]);
    row("catalog", served.name().to_owned());
    if !entry.symbol().is_empty() {
        row("symbol", entry.symbol().to_owned());
    }
    // A program may signal a message at another severity than its source gives.
    let logged =
        line.prefixes.iter().find(|prefix| prefix.names(entry)).map(|prefix| prefix.severity);
    match entry.code() {
        Some(code) => row("code", taken_apart(logged.map_or(code, |it| code.with_severity(it)))),
        None => row("number", entry.id().to_string()),
    }
    let speaking = served
        .blocks()
        .filter(|(it, catalog)| *it == catalog.language() && catalog.get(entry.id()).is_some());
    row(
        "languages",
        speaking.map(|(language, _)| language.to_string()).collect::<Vec<_>>().join(" "),
    );
    sources.places(served.name(), entry).into_iter().for_each(|place| row("source", place));
    paragraph(entry, &rows)
}

fn paragraph(entry: Entry<'_>, rows: &[[String; 2]]) -> String {
    table(rows).fold(raw_line(entry) + "\n", |all, line| all + "  " + &line + "\n")
}

fn taken_apart(code: Code) -> String {
    let owner = if code.is_customer() { "" } else { "system " };
    let (facility, number) = (code.facility() & 0x7FF, code.number());
    let severity = code.severity().map_or("reserved", Severity::name);
    format!(
        "{code} ({}): {owner}facility {facility}, message {number}, severity {severity}",
        code.0
    )
}

/// Compiled catalogs hold no line numbers, so the sources are compiled again.
struct Sources {
    status: Status,
    compiled: HashMap<PathBuf, Vec<Unit>>,
}

impl Sources {
    /// Where a message is defined: the base first, then what translates or overrides it.
    fn places(&mut self, name: &str, wanted: Entry<'_>) -> Vec<String> {
        let is_wanted = |entry: Entry<'_>| match (entry.symbol(), wanted.symbol()) {
            ("", _) | (_, "") => entry.id() == wanted.id(),
            (symbol, other) => symbol == other,
        };
        let catalogs = self.status.catalogs.iter().filter(|catalog| catalog.name == name);
        let (mut places, mut seen) = (Vec::new(), Vec::new());
        for SourceStatus { path, directory, language } in
            catalogs.flat_map(|catalog| &catalog.sources)
        {
            let units = self.compiled.entry(path.clone()).or_insert_with(|| {
                let origin =
                    sources::origin_within(directory, path, !["", "C"].contains(&&**language));
                let origin = origin.map(|origin| Origin { may_override: true, ..origin });
                let compile = |it| {
                    sources::compile(path, &it, &sources::read_file(path), &Options::default())
                        .units
                };
                origin.map(compile).unwrap_or_default()
            });
            if units.is_empty() {
                places.push(format!("{} (it does not compile now)", path.display()));
            }
            for unit in units.iter().filter(|unit| unit.block.catalog().name() == name) {
                let Some((_, line)) = unit.messages().find(|(entry, _)| is_wanted(*entry)) else {
                    continue;
                };
                let language = unit.block.catalog().language();
                let line = if line == 0 { String::new() } else { format!(":{line}") };
                let role = if seen.contains(&language) { ", an override" } else { "" };
                places.push(format!("{}{line} ({language}{role})", path.display()));
                seen.push(language);
            }
        }
        places
    }
}
