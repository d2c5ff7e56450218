//! The tables of results. Each is empty if nothing in it was measured.

use super::rows::{BY_SIZE, Row, SYMBOL, Times};
use super::title;
use super::units::{bytes, grouped, time, times};
use crate::figures::{Figures, Subject};
use crate::measure::files::{FEW, MANY};

/// `columns` has `:` after each heading whose cells stand right.
fn table(columns: &[String], rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let body: String = rows.map(line).collect();
    if body.is_empty() {
        return body;
    }
    let rule: String =
        columns.iter().map(|it| if it.ends_with(':') { "--:|" } else { "---|" }).collect();
    let headings = columns.iter().map(|it| it.trim_end_matches(':').to_owned()).collect();
    format!("{}|{rule}\n{body}\n", line(headings))
}

fn aim(aim: f64, is_met: bool) -> String {
    if is_met { format!("{aim}×") } else { format!("**misses {aim}×**") }
}

/// msgd beside a peer on each row.
pub fn races(rows: &[(Row, Times)]) -> String {
    let has_aims = rows.iter().any(|(row, _)| row.aim.is_some());
    let columns = ["Work", "msgd:", "Peer", "Its time:", "Ratio:", "Aim:"].map(String::from);
    let count = if has_aims { 6 } else { 5 };
    let cells = |(row, it): &(Row, Times)| {
        let aim = row.aim.map(|least| aim(least, it.ratio() >= least)).unwrap_or_default();
        let (work, peer) = (row.work.to_owned(), row.peer.to_owned());
        [work, time(it.ours), peer, time(it.theirs), times(it.ratio()), aim][..count].to_vec()
    };
    table(&columns[..count], rows.iter().map(cells))
}

/// A label, and the cell for a subject.
type Across<'a> = (String, Box<dyn Fn(Subject) -> Option<String> + 'a>);

fn across(corner: &str, subjects: &[(Subject, String)], rows: Vec<Across>) -> String {
    let mut columns = vec![corner.to_owned()];
    columns.extend(subjects.iter().map(|(_, heading)| format!("{heading}:")));
    let row = |(label, cell): Across| {
        let cells: Vec<_> = subjects.iter().map(|&(subject, _)| cell(subject)).collect();
        let has_any = cells.iter().any(Option::is_some);
        let cells = cells.into_iter().map(|cell| cell.unwrap_or("–".to_owned()));
        has_any.then(|| [label].into_iter().chain(cells).collect())
    };
    table(&columns, rows.into_iter().filter_map(row))
}

fn figure<'a>(
    figures: &'a Figures,
    label: &str,
    name: &'a str,
    unit: fn(f64) -> String,
) -> Across<'a> {
    (label.to_owned(), Box::new(move |subject| figures.median(subject, name).map(unit)))
}

fn edit(figures: &Figures) -> Across<'_> {
    let cell = |subject| {
        figures
            .summary(subject, "edit")
            .map(|it| format!("{} / {}", time(it.median), time(it.worst)))
    };
    ("Edit to reader, median / worst".to_owned(), Box::new(cell))
}

/// How the figures grow with the number of messages.
pub fn sizes(figures: &Figures) -> String {
    let heading = |(subject, _)| match subject {
        Subject::Generated(size) => Some((subject, grouped(size))),
        _ => None,
    };
    let race = |row: Row| -> Across {
        let cell = move |subject| {
            let ours = time(figures.median(subject, row.names[0])?);
            let ratio = row.times(figures, subject).map(|it| format!(" ({})", times(it.ratio())));
            Some(ours + &ratio.unwrap_or_default())
        };
        (format!("{} ({})", row.work, row.peer), Box::new(cell))
    };
    let mut rows: Vec<_> = BY_SIZE.into_iter().map(race).collect();
    rows.extend([
        edit(figures),
        figure(figures, "The region", "region_bytes", bytes),
        figure(figures, "The daemon's private memory", "daemon_bytes", bytes),
        figure(figures, "A client's, after reading every message", "client_bytes", bytes),
    ]);
    let subjects: Vec<_> = figures.subjects().filter_map(heading).collect();
    let mut out = across("Messages", &subjects, rows);
    if let Some(it) = SYMBOL.times(figures, Subject::Generated(1_000_000)) {
        out += &verdict(
            "Text by symbol at a million messages should be as fast as tinycdb",
            it.ratio() >= 1.0,
        );
    }
    out
}

/// The daemon beside few source files and beside many.
pub fn files(figures: &Figures) -> String {
    let subjects = [FEW, MANY].map(|count| (Subject::Files(count), grouped(count)));
    let rows = vec![
        edit(figures),
        figure(figures, "`msgctl search` for a symbol", "search_symbol", time),
        figure(figures, "… for a pasted line", "search_line", time),
        figure(figures, "… for a pasted line with no prefix", "search_text", time),
        figure(figures, "The daemon's private memory", "daemon_bytes", bytes),
    ];
    let mut out = across("Source files", &subjects, rows);
    if let [Some(few), Some(many)] = subjects.map(|(subject, _)| figures.median(subject, "edit")) {
        let aim = format!(
            "The median edit takes {} as long at the larger site, and should take at most 2×",
            times(many / few)
        );
        out += &verdict(&aim, many <= 2.0 * few);
    }
    out
}

fn verdict(aim: &str, is_met: bool) -> String {
    format!("{aim}: {}.\n\n", if is_met { "the aim is met" } else { "**the aim is missed**" })
}

/// Every figure, under the name that the timing programs give it.
pub fn details(figures: &Figures) -> String {
    let columns = ["Served", "Figure", "Median:", "Spread:", "Least:", "Most:"].map(String::from);
    let rows = figures.subjects().flat_map(|(subject, samples)| {
        samples.summaries().map(move |(name, it)| {
            let unit: fn(f64) -> String = match name {
                _ if name.ends_with("_bytes") => bytes,
                _ if name.ends_with("_per_second") => |rate| format!("{rate:.0}"),
                _ => time,
            };
            let spread = format!("±{:.0}%", 100.0 * it.spread);
            vec![
                title(subject),
                name.to_owned(),
                unit(it.median),
                spread,
                unit(it.best),
                unit(it.worst),
            ]
        })
    });
    table(&columns, rows)
}
