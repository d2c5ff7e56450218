mod hits;
mod line;
mod msgids;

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

use crate::list::raw_line;
use crate::terminal::{print, table, warn};
use crate::{daemon, gettext};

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
    let index = daemon::served(&client, &pinned)?;
    let mut hits = hits::best(&line, index);
    let (mut paragraphs, mut by_msgid) = (Vec::new(), Vec::new());
    if !hits.iter().any(|hit| line.names(hit.1)) {
        let (fit, found) = msgids::best(&line, index);
        let other = hits.first().map(|hit| line.fit(hit.1)).unwrap_or_default();
        hits.retain(|_| other >= fit);
        by_msgid.extend(found.into_iter().filter(|_| fit >= other));
        let by_prefix = line.prefixes.iter().find_map(|prefix| prefix.system_code(&pinned));
        let code = by_prefix.or(line.code).or_else(|| pinned.get(text.trim())?.code());
        paragraphs.extend(code.and_then(|code| built_in(code, &pinned)));
        // A number or a symbol may also be part of a served message's line, but a prefix is not.
        if by_prefix.is_some() && !paragraphs.is_empty() {
            hits.clear();
            by_msgid.clear();
        }
    }
    let count = hits.len() + by_msgid.len();
    if count == 0 && paragraphs.is_empty() {
        bail!("no served message reads like that; try fewer words");
    }
    if count > 0 {
        let mut sources = Sources {
            status: Status::read(&runtime_dir()).unwrap_or_default(),
            compiled: HashMap::new(),
        };
        for &(served, entry) in hits.iter().take(SHOWN) {
            paragraphs.push(describe(served, entry, &line, &mut sources));
        }
        for &hit in by_msgid.iter().take(SHOWN.saturating_sub(hits.len())) {
            paragraphs.push(describe_msgid(hit, &mut sources));
        }
    }
    print(|out| write!(out, "{}", paragraphs.join("\n")))?;
    if count > SHOWN {
        warn(format!("{} more messages fit as well; give more of the line", count - SHOWN));
    }
    Ok(ExitCode::SUCCESS)
}

fn built_in(code: Code, pinned: &Snapshot<'_>) -> Option<String> {
    let rows =
        [["code".to_owned(), taken_apart(code)], ["source".to_owned(), "built in".to_owned()]];
    Some(paragraph(raw_line(pinned.get(code)?.entry()), &rows))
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
    let is_wanted = |other: Entry<'_>| match (other.symbol(), entry.symbol()) {
        ("", _) | (_, "") => other.id() == entry.id(),
        (symbol, wanted) => symbol == wanted,
    };
    let line_in = |unit: &Unit| Some(unit.messages().find(|(other, _)| is_wanted(*other))?.1);
    sources.places(served.name(), &line_in).into_iter().for_each(|place| row("source", place));
    paragraph(raw_line(entry), &rows)
}

fn describe_msgid(hit: msgids::Hit<'_>, sources: &mut Sources) -> String {
    let (name, (context, msgid)) = (hit.served.name(), hit.entry.name());
    let line_in = |unit: &Unit| {
        let at =
            unit.block.catalog().msgids()?.entries().position(|it| it.key() == hit.entry.key())?;
        Some(unit.lines.get(at).copied().unwrap_or(0))
    };
    let (languages, places) = (hit.languages(), sources.places(name, &line_in));
    let plural = hit.entry.plural().map(gettext::text);
    let facts = [
        ("catalog", Some(name)),
        ("context", context),
        ("msgid", Some(msgid)),
        ("plural", plural),
        ("languages", Some(&languages)),
    ];
    let facts = facts.into_iter().chain(places.iter().map(|place| ("source", Some(&**place))));
    let rows: Vec<_> =
        facts.filter_map(|(name, value)| Some([name, value?].map(printable))).collect();
    paragraph(printable(hit.text), &rows)
}

fn paragraph(heading: String, rows: &[[String; 2]]) -> String {
    table(rows).fold(heading + "\n", |all, line| all + "  " + &line + "\n")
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
    fn places(&mut self, name: &str, line_in: &dyn Fn(&Unit) -> Option<u32>) -> Vec<String> {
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
                let Some(line) = line_in(unit) else { continue };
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
