//! The results as Markdown.

use std::fmt::Write;
use std::fs;

use anyhow::Result;
use msgd_tests::{Run, tool};

use crate::figures::Figures;
use crate::live::EDITED;
use crate::memory;

/// Each work's title, and its contenders' labels and names. msgd's main one comes first.
pub const WORKS: [(&str, &[(&str, &str)]); 6] = [
    (
        "Text by code",
        &[
            ("msgd_text", "code_msgd"),
            ("Rust lend", "code_rust_lend"),
            ("Rust get", "code_rust_get"),
            ("msgd's catgets", "drop_in"),
            ("glibc catgets", "code_catgets"),
            ("a plain array", "code_array"),
        ],
    ),
    (
        "Text by symbol",
        &[
            ("msgd_text_symbol", "symbol_msgd"),
            ("Rust lend", "symbol_rust"),
            ("tinycdb", "symbol_tinycdb"),
            ("ICU", "symbol_icu"),
            ("dgettext", "symbol_dgettext"),
        ],
    ),
    (
        "Whole line",
        &[
            ("msgd_format", "line_msgd"),
            ("Rust line", "line_rust"),
            ("catgets and snprintf", "line_snprintf"),
            ("the prefix apart", "line_two_snprintfs"),
        ],
    ),
    ("Open, look up, close", &[("msgd_open", "open_msgd"), ("catopen", "open_catopen")]),
    (
        "Compile",
        &[
            ("msgctl, to .msgc", "compile_msgc"),
            ("msgctl, to an object", "compile_object"),
            ("msgctl gencat", "compile_msgctl_gencat"),
            ("msgfmt", "compile_msgfmt"),
            ("gencat", "compile_gencat"),
            ("genrb", "compile_genrb"),
            ("cdb", "compile_cdb"),
        ],
    ),
    ("Edit to reader", &[("beside this many", "edit")]),
];

/// The work, the peer, msgd's name, the peer's name, and the least ratios at 2,000 and 20,000.
type Target = (&'static str, &'static str, &'static str, &'static str, [Option<f64>; 2]);

const TARGETS: [Target; 10] = [
    ("Text by code", "glibc `catgets`", "code_msgd", "code_catgets", [Some(1.3), Some(3.0)]),
    ("Text by symbol", "tinycdb", "symbol_msgd", "symbol_tinycdb", [Some(2.0); 2]),
    ("", "`dgettext`", "symbol_msgd", "symbol_dgettext", [Some(8.0); 2]),
    ("", "ICU", "symbol_msgd", "symbol_icu", [None; 2]),
    ("Whole line", "`catgets` and `snprintf`", "line_msgd", "line_snprintf", [Some(4.0); 2]),
    ("", "the same, with the prefix apart", "line_msgd", "line_two_snprintfs", [None; 2]),
    ("Drop-in `catgets`", "glibc's", "drop_in", "code_catgets", [Some(1.0 / 1.5), Some(1.0)]),
    ("Open, look up, close", "`catopen`", "open_msgd", "open_catopen", [Some(0.5), None]),
    ("Compile", "`msgfmt`", "compile_msgc", "compile_msgfmt", [None, Some(5.0)]),
    ("", "`gencat`", "compile_msgc", "compile_gencat", [None; 2]),
];

/// Three figures at most, or the whole number.
fn rounded(value: f64) -> String {
    format!("{value:.*}", [9.995, 99.95].iter().filter(|&&limit| value < limit).count())
}

fn scaled(value: f64, units: &[&str]) -> String {
    let steps = (value.max(1.0).log10() as usize / 3).min(units.len() - 1);
    format!("{} {}", rounded(value / 1000_f64.powi(steps as i32)), units[steps])
}

pub fn time(nanoseconds: f64) -> String {
    scaled(nanoseconds, &["ns", "µs", "ms", "s"])
}

fn bytes(count: f64) -> String {
    if count == 0.0 { "0".to_owned() } else { scaled(count, &["B", "KB", "MB"]) }
}

fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

struct Page<'a> {
    out: String,
    sizes: &'a [usize],
}

impl Page<'_> {
    fn heading(&mut self, title: &str, columns: [&str; 2]) -> Result<()> {
        let sizes: String =
            self.sizes.iter().map(|&size| format!(" {} |", grouped(size))).collect();
        let rule = "--:|".repeat(self.sizes.len());
        Ok(writeln!(self.out, "\n{title}\n\n| {} |{sizes}\n|---|---|{rule}", columns.join(" | "))?)
    }

    fn row(&mut self, labels: [&str; 2], cell: impl Fn(usize) -> Option<String>) -> Result<()> {
        let cells: Vec<_> = self.sizes.iter().map(|&size| cell(size)).collect();
        if cells.iter().any(Option::is_some) {
            let cells: Vec<_> = cells.iter().map(|cell| cell.as_deref().unwrap_or("–")).collect();
            writeln!(self.out, "| {} | {} |", labels.join(" | "), cells.join(" | "))?;
        }
        Ok(())
    }
}

pub fn markdown(figures: &Figures, sizes: &[usize]) -> Result<String> {
    let mut page = Page { out: machine()?, sizes };
    let median = |name, size| figures.median(name, size);
    let timed = |name, size| {
        figures
            .summary(name, size)
            .map(|it| format!("{} ±{:.0}%", time(it.median), 100.0 * it.spread))
    };

    page.heading(
        "How many times as fast msgd is, by number of messages: the ratio of the medians, which is held\nagainst the aim, and that of the best rounds.",
        ["Work", "Peer"],
    )?;
    for (work, peer, ours, theirs, aims) in TARGETS {
        page.row([work, peer], |size| {
            let (ours, theirs) = (figures.summary(ours, size)?, figures.summary(theirs, size)?);
            let ratio = theirs.median / ours.median;
            let both = format!("{}× / {}×", rounded(ratio), rounded(theirs.best / ours.best));
            Some(match [2000, 20_000].iter().position(|&it| it == size).and_then(|at| aims[at]) {
                Some(aim) if ratio >= aim => format!("**{both}** (aim {aim:.1})"),
                Some(aim) => format!("{both} (misses {aim:.1})"),
                None => both,
            })
        })?;
    }

    page.heading("Medians, with half the range between the quartiles:", ["Work", "Contender"])?;
    for (work, contenders) in WORKS {
        for (at, &(label, name)) in contenders.iter().enumerate() {
            page.row([if at == 0 { work } else { "" }, label], |size| timed(name, size))?;
        }
    }

    page.heading("Memory:", ["Of", "What"])?;
    page.row(["The region", "live bytes, and times the source's"], |size| {
        let live = median("region_bytes", size)?;
        Some(format!("{}, {}×", bytes(live), rounded(live / median("source_bytes", size)?)))
    })?;
    page.row(["The idle daemon", "resident, beyond the region"], |size| {
        median("daemon_bytes", size).map(bytes)
    })?;
    page.row(["A client", "private, after reading every message"], |size| {
        median("client_bytes", size).map(bytes)
    })?;

    let mut out = page.out + "\n";
    if let Some(alone) = timed("edit", 0) {
        writeln!(out, "- With nothing else served, an edit reaches a reader in {alone}.")?;
    }
    let readers =
        ["one_reader", "two_readers", "two_readers_publishing"].map(|name| timed(name, EDITED));
    if let ([Some(one), Some(two), Some(busy)], Some(rate)) =
        (readers, median("two_readers_publishing_rate", EDITED))
    {
        writeln!(
            out,
            "- Processor time for a whole line: {one} for one reader, {two} for each of two,"
        )?;
        writeln!(
            out,
            "  and {busy} for each of two while their catalog is published {rate:.0} times a second."
        )?;
    }
    if let Some(size) = median("library_bytes", 0) {
        writeln!(
            out,
            "- Stripped, `libmsgd.so` is {}. It needs {}.",
            bytes(size),
            memory::needed().join(", ")
        )?;
    }
    Ok(out + "\n")
}

fn machine() -> Result<String> {
    let processors = fs::read_to_string("/proc/cpuinfo")?;
    let model =
        processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or("unknown processor", |(_, name)| name.trim());
    let count = std::thread::available_parallelism()?;
    let libc = tool("getconf").arg("GNU_LIBC_VERSION").run().success();
    Ok(format!("\nMeasured on {count} logical processors of an {model}, with {}.\n", libc.trim()))
}
