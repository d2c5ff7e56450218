//! The status for people.

use std::io::{self, Write, stdout};

use msgd::status::{CatalogStatus, State, unix_now};
use msgd_compiler::printable;

use super::Report;
use crate::terminal::{GREEN, RED, YELLOW, counted, paint, quoted, table, write_notes};

pub fn write(Report { alive, status, .. }: &Report, out: &mut dyn Write) -> io::Result<()> {
    let life = match alive {
        true => format!(
            "{}, pid {}, for {}",
            paint(&stdout(), GREEN, "running"),
            status.pid,
            age(status.started)
        ),
        false => {
            format!("{}; programs keep what it last served", paint(&stdout(), RED, "not running"))
        }
    };
    let region = &status.region;
    writeln!(out, "msgd {}: {life}", status.release)?;
    writeln!(out, "version {}, digest {}", status.version, status.digest)?;
    let [used, live, size] = [region.used, region.live, region.size].map(bytes);
    writeln!(out, "memory: {used} used, {live} of it live, in a region of {size}\n")?;

    if status.catalogs.is_empty() {
        let directories: Vec<_> =
            status.directories.iter().map(|it| it.to_string_lossy()).collect();
        writeln!(out, "no catalogs; save one in {}", printable(&directories.join(" or ")))?;
    } else {
        let heading = ["CATALOG", "STATE", "MESSAGES", "LANGUAGES", "AGE", "SOURCE"];
        let mut rows = vec![heading.map(str::to_owned)];
        rows.extend(status.catalogs.iter().map(row));
        let states = [State::Served].into_iter().chain(status.catalogs.iter().map(|it| it.state));
        for (line, state) in table(&rows).zip(states) {
            match state {
                State::Served => writeln!(out, "{line}"),
                State::Broken => writeln!(out, "{}", paint(&stdout(), RED, line)),
                _ => writeln!(out, "{}", paint(&stdout(), YELLOW, line)),
            }?;
        }
    }
    let mut notes = status.catalogs.iter().flat_map(|catalog| &catalog.notes).peekable();
    if notes.peek().is_some() {
        writeln!(out)?;
        write_notes(notes, out)?;
    }
    let of_catalogs =
        status.catalogs.iter().map(|it| (format!("{} is {}", it.name, it.state), &it.problems));
    let general = [("problems", &status.problems), ("waiting for", &status.waiting)];
    for (heading, problems) in
        general.map(|it| (it.0.to_owned(), it.1)).into_iter().chain(of_catalogs)
    {
        if !problems.is_empty() {
            writeln!(out, "\n{heading}:")?;
            problems.iter().try_for_each(|problem| writeln!(out, "  {problem}"))?;
        }
    }
    match status.catalogs.iter().map(|catalog| catalog.warnings).sum() {
        0 => Ok(()),
        count => {
            let there = status.directories.iter().filter(|directory| directory.is_dir());
            let words: Vec<_> = there.map(|it| printable(&quoted(&it.to_string_lossy()))).collect();
            writeln!(out, "\n{}; see: msgctl check {}", counted(count, "warning"), words.join(" "))
        }
    }
}

fn row(catalog: &CatalogStatus) -> [String; 6] {
    let mut source =
        catalog.sources.first().map(|it| printable(&it.path.to_string_lossy())).unwrap_or_default();
    if let more @ 1.. = catalog.sources.iter().skip(1).count() {
        source += &format!(" and {more} more");
    }
    let (languages, age) = match &catalog.languages[..] {
        [] => ("-".to_owned(), "-".to_owned()),
        languages => (languages.join(" "), age(catalog.changed)),
    };
    [
        catalog.name.clone(),
        catalog.state.to_string(),
        catalog.messages.to_string(),
        languages,
        age,
        source,
    ]
}

fn age(since: u64) -> String {
    match unix_now().saturating_sub(since) {
        seconds @ 0..120 => format!("{seconds} s"),
        seconds @ 120..7200 => format!("{} min", seconds / 60),
        seconds @ 7200..172_800 => format!("{} h", seconds / 3600),
        seconds => format!("{} days", seconds / 86_400),
    }
}

fn bytes(count: usize) -> String {
    match count {
        0..0x10_0000 => format!("{} KiB", count.div_ceil(1024)),
        _ => format!("{:.1} MiB", count as f64 / f64::from(0x10_0000)),
    }
}
