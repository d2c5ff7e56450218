//! The results as Markdown.

mod chart;
mod gettext;
mod page;
mod rows;
mod tables;
mod units;

use std::fs;
use std::path::Path;

use anyhow::Result;
use msgd_tests::{Run, tool};

pub use page::Page;
pub use tables::details;

use crate::figures::{Figures, Subject};
use crate::messages::Catalog;
use rows::{AIMED, BY_SIZE, LANGUAGES, OTHERS, RARE, Row, Times};
use units::{bytes, grouped, time, times};

pub fn title(subject: Subject) -> String {
    match subject {
        Subject::Real => "the real catalog".to_owned(),
        Subject::Generated(size) => format!("{} generated messages", grouped(size)),
        Subject::Rare => "rare directives".to_owned(),
        Subject::Files(count) => format!("{} source files", grouped(count)),
        Subject::Readers => "two readers".to_owned(),
        Subject::Gettext => "gettext".to_owned(),
    }
}

/// Those of `rows` that were measured.
fn measured(figures: &Figures, subject: Subject, rows: &[Row]) -> Vec<(Row, Times)> {
    rows.iter().filter_map(|row| Some((*row, row.times(figures, subject)?))).collect()
}

pub fn markdown(figures: &Figures, real: Option<(&Path, &Catalog)>, rounds: u16) -> Result<String> {
    // The real catalog if there is one, or else the fewest generated messages.
    let main = figures.subjects().next().map_or(Subject::Real, |(subject, _)| subject);
    let mut from_c = measured(figures, main, &[AIMED, OTHERS].concat());
    from_c.extend(measured(figures, Subject::Rare, &[RARE]));
    let languages = measured(figures, main, &LANGUAGES);

    let mut out = machine()?;
    let mut section = |heading: &str, body: String| {
        if !body.is_empty() {
            out += &format!("## {heading}\n\n{body}");
        }
    };
    section("Worst rows", worst(figures, main, &from_c, &languages));
    let about = real.map_or_else(|| format!("On {}.\n\n", title(main)), described);
    section("The catalog", if from_c.is_empty() && real.is_none() { String::new() } else { about });
    section("From C", tables::races(&from_c) + &noise(figures, main, &from_c, rounds));
    section("From Rust and Python", tables::races(&languages));
    section("Memory", memory(figures));
    section("Generated catalogs", tables::sizes(figures) + &readers(figures).unwrap_or_default());
    section("Many source files", tables::files(figures));
    Ok(out)
}

/// The results of the drop-in gettext, which is measured on its own.
pub fn of_gettext(figures: &Figures) -> Result<String> {
    Ok(machine()? + &gettext::tables(figures).unwrap_or_default())
}

fn machine() -> Result<String> {
    let processors = fs::read_to_string("/proc/cpuinfo")?;
    let model =
        processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or("unknown processor", |(_, name)| name.trim());
    let count = std::thread::available_parallelism()?;
    let libc = tool("getconf").arg("GNU_LIBC_VERSION").run().success();
    Ok(format!("\nMeasured on {count} logical processors ({model}), with {}.\n\n", libc.trim()))
}

/// The lowest ratio in each table.
fn worst(
    figures: &Figures,
    main: Subject,
    from_c: &[(Row, Times)],
    languages: &[(Row, Times)],
) -> String {
    let labelled = |rows: &[(Row, Times)], place: &str| -> Vec<(String, f64)> {
        let label =
            |row: &Row, ratio| format!("{}{place}, at **{}** {}", row.work, times(ratio), row.peer);
        rows.iter().map(|(row, it)| (label(row, it.ratio()), it.ratio())).collect()
    };
    let by_size = figures.subjects().filter(|(it, _)| *it != main).flat_map(|(it, _)| match it {
        Subject::Generated(size) => {
            labelled(&measured(figures, it, &BY_SIZE), &format!(" among {}", grouped(size)))
        }
        _ => Vec::new(),
    });
    let groups = [
        ("From C", labelled(from_c, "")),
        ("From Rust and Python", labelled(languages, "")),
        ("Generated catalogs", by_size.collect()),
    ];
    let lowest = |(heading, rows): (&str, Vec<(String, f64)>)| {
        let (label, _) = rows.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(format!("| {heading} | {label} |\n"))
    };
    let lines: String = groups.into_iter().filter_map(lowest).collect();
    if lines.is_empty() {
        lines
    } else {
        format!("| Table | Its lowest ratio |\n|---|---|\n{lines}\n")
    }
}

fn described((path, catalog): (&Path, &Catalog)) -> String {
    let name = path.file_name().unwrap_or_default().display();
    let (timed, left_out) = (catalog.messages.len(), catalog.left_out.values().sum::<usize>());
    let reasons = catalog.left_out.iter().map(|(why, &count)| format!("{} {why}", grouped(count)));
    let reasons = match left_out {
        0 => "None is left out".to_owned(),
        _ => format!("Left out: {}", reasons.collect::<Vec<_>>().join("; ")),
    };
    let (timed, all) = (grouped(timed), grouped(timed + left_out));
    format!("{timed} of the {all} messages in `{name}` are timed.\n{reasons}.\n\n")
}

fn noise(figures: &Figures, main: Subject, rows: &[(Row, Times)], rounds: u16) -> String {
    let summaries =
        rows.iter().flat_map(|(row, _)| row.names).filter_map(|it| figures.summary(main, it));
    let mut spreads: Vec<_> = summaries.map(|it| 100.0 * it.spread).collect();
    spreads.sort_by(f64::total_cmp);
    let Some((typical, most)) = spreads.get(spreads.len() / 2).zip(spreads.last()) else {
        return String::new();
    };
    format!(
        "Each time is the median of {rounds} rounds. The middle half of the rounds spans ±{typical:.0}% for a \
         typical time,\nand ±{most:.0}% for the least steady.\n\n"
    )
}

fn memory(figures: &Figures) -> String {
    let names = ["region_bytes", "client_bytes", "library_bytes"];
    match names.map(|name| figures.median(Subject::Real, name).map(bytes)) {
        [Some(region), Some(client), Some(library)] => format!(
            "The catalog takes {region} of the region. A client that has read every message has {client} of \
             private memory.\nStripped, `libmsgd.so` is {library}.\n\n"
        ),
        _ => String::new(),
    }
}

fn readers(figures: &Figures) -> Option<String> {
    let median = |name| figures.median(Subject::Readers, name);
    let [one, two, busy] = ["one_reader", "two_readers", "two_readers_publishing"].map(median);
    Some(format!(
        "Among 2,000 messages, a whole line takes one Rust thread {}, and each of two that share a client {}.\n\
         It takes them {} while their catalog is published {:.0} times a second.\n\n",
        time(one?),
        time(two?),
        time(busy?),
        median("publishes_per_second")?
    ))
}
