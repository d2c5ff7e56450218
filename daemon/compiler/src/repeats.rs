//! Warnings that say the same thing again and again.

use foldhash::HashMap;

use crate::{Diagnostic, Level};

/// How many of one kind are shown.
const SHOWN: usize = 3;
/// How many of the others have their places named.
const PLACES: usize = 5;

impl Diagnostic {
    /// Equal for repeats of one diagnostic: its remedy, and its cause less names, numbers and quotations.
    pub(crate) fn kind(&self) -> String {
        let is_plain = |word: &&str| word.bytes().all(|it| it.is_ascii_lowercase() || it == b',');
        let outside =
            [&self.cause, &self.remedy].into_iter().flat_map(|it| it.split('`').step_by(2));
        outside.flat_map(str::split_whitespace).filter(is_plain).collect()
    }
}

/// The same diagnostics for a person to read. After the first few warnings of a kind, one more
/// counts the rest.
pub fn without_repeats<'a>(all: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Diagnostic> {
    // Each that is shown, with those that it stands for.
    let mut shown: Vec<(&Diagnostic, Vec<&Diagnostic>)> = Vec::new();
    let mut kinds: HashMap<String, (usize, usize)> = HashMap::default();
    for diagnostic in all {
        if diagnostic.level == Level::Warning {
            let (count, last) = kinds.entry(diagnostic.kind()).or_default();
            *count += 1;
            if *count > SHOWN {
                shown[*last].1.push(diagnostic);
                continue;
            }
            *last = shown.len();
        }
        shown.push((diagnostic, Vec::new()));
    }
    let with_rest = |(diagnostic, rest): (&Diagnostic, Vec<_>)| {
        [diagnostic.clone()].into_iter().chain(summary(&rest))
    };
    shown.into_iter().flat_map(with_rest).collect()
}

fn summary(rest: &[&Diagnostic]) -> Option<Diagnostic> {
    let count: usize = rest.iter().map(|it| it.count()).sum();
    let first = *rest.first()?;
    if count == 1 {
        return Some(first.clone());
    }
    let mut files: Vec<&str> = rest.iter().map(|it| &*it.file).collect();
    files.dedup();
    let lines = rest.iter().filter_map(|it| Some(it.line?.to_string()));
    let (word, mut places): (_, Vec<String>) = match files[..] {
        [_] => ("at lines", lines.take(PLACES + 1).collect()),
        _ => ("in", files.iter().take(PLACES + 1).map(|&it| it.to_owned()).collect()),
    };
    places.iter_mut().skip(PLACES).for_each(|it| *it = "…".to_owned());
    let places =
        if places.is_empty() { String::new() } else { format!(", {word} {}", places.join(", ")) };
    let cause = format!("{count} more like the last{places}");
    Some(Diagnostic::warning(&first.file, cause, "`msgctl check --json` lists them"))
}
