//! Which contender of msgd's is set against which peer, and the aims.

use crate::figures::{Figures, Subject};

#[derive(Clone, Copy)]
pub struct Row {
    pub work: &'static str,
    pub peer: &'static str,
    /// The names of msgd's samples and of the peer's.
    pub names: [&'static str; 2],
    /// The least ratio that is wanted.
    pub aim: Option<f64>,
}

/// The median times of a row.
#[derive(Clone, Copy)]
pub struct Times {
    pub ours: f64,
    pub theirs: f64,
}

impl Times {
    /// How many times as fast msgd is.
    pub fn ratio(self) -> f64 {
        self.theirs / self.ours
    }
}

impl Row {
    const fn new(work: &'static str, peer: &'static str, names: [&'static str; 2]) -> Self {
        Self { work, peer, names, aim: None }
    }

    const fn aim(self, ratio: f64) -> Self {
        Self { aim: Some(ratio), ..self }
    }

    pub fn times(&self, figures: &Figures, subject: Subject) -> Option<Times> {
        let [ours, theirs] = self.names.map(|name| figures.median(subject, name));
        Some(Times { ours: ours?, theirs: theirs? })
    }
}

const PRINTF: &str = "`catgets` + `snprintf`";
const CATGETS: &str = "`catgets`";

const LINE: Row = Row::new("Whole line", PRINTF, ["line", "snprintf"]);
const CODE: Row = Row::new("Text by code", CATGETS, ["code", "catgets"]);
pub const SYMBOL: Row = Row::new("Text by symbol", "tinycdb", ["symbol", "tinycdb"]);
const FIRST_CODE: Row =
    Row::new("Text by code, first after a publish", CATGETS, ["code_first", "catgets_first"]);
const DROP_IN: Row = Row::new("The drop-in library", CATGETS, ["drop_in", "catgets"]);
const OPEN: Row = Row::new("Open, look up, close", "`catopen`", ["open", "catopen"]);

/// The rows that have aims.
pub const AIMED: [Row; 8] = [
    LINE.aim(2.0),
    Row::new("Line with only its text", PRINTF, ["line_alone", "snprintf_alone"]).aim(2.0),
    Row::new("Line through a pointer object", PRINTF, ["pointer_line", "pointer_snprintf"])
        .aim(2.0),
    Row::new("Line, half translated", PRINTF, ["line_half", "snprintf_half"]).aim(2.0),
    Row::new("Line, language given per call", PRINTF, ["line_per_call", "snprintf_half"]).aim(1.5),
    CODE.aim(1.2),
    Row::new("Text by code, half translated", CATGETS, ["code_half", "catgets"]).aim(1.2),
    SYMBOL.aim(1.5),
];

/// The hard cases, and the other peers.
pub const OTHERS: [Row; 8] = [
    Row::new("Line, first after a publish", PRINTF, ["line_first", "snprintf_first"]),
    FIRST_CODE,
    Row::new("Unknown code", CATGETS, ["code_unknown", "catgets_unknown"]),
    DROP_IN,
    OPEN,
    Row::new("Whole line", "`catgets` + {fmt}", ["line", "fmt"]),
    Row::new("Text by symbol", "`dgettext`", ["symbol", "dgettext"]),
    Row::new("Text by symbol", "ICU", ["symbol", "icu"]),
];

pub const RARE: Row = Row { work: "Line with a rare directive (generated)", ..LINE };

pub const LANGUAGES: [Row; 6] = [
    Row::new("Rust: whole line", "fluent-bundle", ["rust_line", "rust_fluent"]),
    Row::new("Rust: `lend` by code", "`HashMap`", ["rust_lend", "rust_map"]),
    Row::new("Rust: `get` by code", "`HashMap`", ["rust_get", "rust_map"]),
    Row::new("Rust: `lend` by symbol", "`HashMap`", ["rust_symbol", "rust_symbol_map"]),
    Row::new("Python: whole line", "`gettext` + `%`", ["python_line", "python_gettext"]),
    Row::new("Python: text by code", "`dict`", ["python_code", "python_dict"]),
];

/// The rows that are shown for each number of generated messages.
pub const BY_SIZE: [Row; 7] = [
    LINE,
    CODE,
    FIRST_CODE,
    SYMBOL,
    DROP_IN,
    OPEN,
    Row::new("Compile", "`msgfmt`", ["compile_msgc", "compile_msgfmt"]),
];
