//! How well a message accounts for a line from a log.

use msgd_format::catalog::Entry;
use msgd_format::{Code, Id};

use crate::get::key::Prefix;

/// The least of a text, in bytes, that is evidence when the rest is not there.
const TELLING: usize = 12;

/// The fields are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    /// See [`Line::names`].
    is_named: bool,
    /// How many of the line's bytes its text accounts for.
    explained: usize,
    /// Whether that is all of its fixed text.
    is_whole: bool,
}

pub struct Line<'a> {
    folded: String,
    /// The words that may be symbols.
    pub symbols: Vec<&'a str>,
    number: Option<Id>,
    pub prefixes: Vec<Prefix<'a>>,
    pub code: Option<Code>,
}

/// Logs change the first letter's case, and wrap and pad lines.
fn folded(text: &str) -> String {
    let text = text.trim();
    // With no early exit, it compiles to vector instructions.
    let is_plain = text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte));
    match is_plain && !text.contains("  ") {
        true => text.to_ascii_lowercase(),
        false => text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase(),
    }
}

impl<'a> Line<'a> {
    pub fn new(text: &'a str) -> Self {
        let words = text.split(|c: char| !c.is_alphanumeric() && !"$_-%".contains(c));
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let in_nomsg = text.split_once("Message number ").and_then(|(_, rest)| rest.get(..8));
        let in_nomsg = in_nomsg.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        // Among other words, a short or decimal number is more likely an argument.
        let is_status = |word: &&&str| word.len() == 10 && word.contains(['x', 'X']);
        let status = words.iter().filter(is_status).find_map(|word| word.parse().ok());
        let number = text
            .trim()
            .split_once('.')
            .and_then(|(set, number)| Some(Id::in_set(set.parse().ok()?, number.parse().ok()?)));
        Self {
            folded: folded(text),
            symbols: words
                .iter()
                .copied()
                .filter(|it| words.len() == 1 || it.contains('_'))
                .collect(),
            number,
            prefixes: words.iter().filter_map(|word| Prefix::parse(word)).collect(),
            code: in_nomsg.map(Code).or(text.trim().parse().ok()).or(status),
        }
    }

    /// What its code or its number stands for.
    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.code.map(Code::id).into_iter().chain(self.number)
    }

    /// Whether it has the message's prefix, symbol or code.
    pub fn names(&self, entry: Entry<'_>) -> bool {
        self.prefixes.iter().any(|prefix| prefix.names(entry))
            || self.ids().any(|id| id == entry.id())
            || self
                .symbols
                .iter()
                .any(|it| it.as_bytes().eq_ignore_ascii_case(entry.symbol_bytes()))
    }

    pub fn fit(&self, entry: Entry<'_>) -> Fit {
        let fit = self.fit_of_text(entry.text(), &entry.template().fixed_runs());
        Fit { is_named: self.names(entry), ..fit }
    }

    /// `runs` are the parts of `text` that every line made from it has.
    pub fn fit_of_text(&self, text: &str, runs: &[&[u8]]) -> Fit {
        let runs = runs.iter().flat_map(|run| run.split(|&byte| byte == b'\n'));
        let runs: Vec<_> = runs.map(|run| folded(&String::from_utf8_lossy(run))).collect();
        if let Some(explained) = self.explained_by_all(&runs) {
            return Fit { is_named: false, explained, is_whole: true };
        }
        let explained = match folded(text).contains(&self.folded) {
            true => self.folded.len(),
            false => runs.iter().map(|run| self.explained_by(run)).sum(),
        };
        Fit { is_named: false, explained, is_whole: false }
    }

    fn explained_by_all<'s>(&'s self, runs: &[String]) -> Option<usize> {
        // Most runs are not there, which `contains` tells much sooner than `split_once` does.
        let after = |rest: &'s str, run| rest.contains(run).then(|| rest.split_once(run))?;
        runs.iter().try_fold(&*self.folded, |rest, run| Some(after(rest, run)?.1))?;
        let explained = runs.iter().map(String::len).sum();
        let letters =
            runs.iter().flat_map(|run| run.chars()).filter(|c| c.is_alphanumeric()).count();
        // A text such as `!AS: !UL` would fit nearly any line.
        (letters >= 4 || letters >= 2 && 2 * explained >= self.folded.len()).then_some(explained)
    }

    /// A log may hold just one line of a text, or cut it short.
    fn explained_by(&self, run: &str) -> usize {
        if run.len() >= TELLING && self.folded.contains(run) {
            return run.len();
        }
        let mut starts =
            (TELLING..run.len().min(self.folded.len() + 1)).rev().filter_map(|end| run.get(..end));
        starts.find(|start| self.folded.ends_with(start)).map_or(0, str::len)
    }
}
