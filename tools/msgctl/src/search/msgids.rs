//! The served gettext entries that fit a line best.

use std::collections::{BTreeMap, BTreeSet};

use msgd_format::catalog::msgid::{Entry, Key};
use msgd_format::index::{Index, Served};

use super::line::{Fit, Line};
use crate::gettext::text;

/// An entry, and the one of its texts that fits.
#[derive(Clone, Copy)]
pub struct Hit<'a> {
    pub served: Served<'a>,
    pub entry: Entry<'a>,
    pub text: &'a str,
}

impl Hit<'_> {
    /// The languages that have its msgid.
    pub fn languages(self) -> String {
        let files = self.served.blocks().filter_map(|(_, it)| it.msgids());
        let holders = files.filter(|file| file.get(Key::whole(self.entry.key())).is_some());
        let languages: BTreeSet<_> = holders.map(|file| file.language()).collect();
        languages.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
    }
}

/// A log has the original where the entry was not used, so that is tried too.
pub fn best<'a>(line: &Line<'_>, index: Index<'a>) -> (Fit, Vec<Hit<'a>>) {
    let (mut best, mut hits) = (Fit::default(), BTreeMap::new());
    for served in index.catalogs() {
        let mut seen = BTreeSet::new();
        for entry in served.blocks().filter_map(|(_, it)| it.msgids()).flat_map(|it| it.entries()) {
            let originals = [entry.name().1].into_iter().chain(entry.plural().map(text));
            let originals = seen.insert(entry.key()).then_some(originals).into_iter().flatten();
            for text in entry.forms().map(|form| text(form.text)).chain(originals) {
                let fit = line.fit_of_text(text, &fixed_runs(text));
                if fit > best {
                    (best, hits) = (fit, BTreeMap::new());
                }
                if fit == best && fit != Fit::default() {
                    hits.entry((served.name(), entry.key())).or_insert(Hit { served, entry, text });
                }
            }
        }
    }
    (best, hits.into_values().collect())
}

/// What lies between the places for arguments, in any of the formats that programs use.
fn fixed_runs(mut rest: &str) -> Vec<&[u8]> {
    let mut runs = Vec::new();
    while let Some(at) = rest.find(['%', '{']) {
        runs.push(&rest.as_bytes()[..at]);
        let after = &rest[at + 1..];
        rest = if rest[at..].starts_with('{') {
            let is_name = |(name, _): &(&str, &str)| !name.contains([' ', '|']);
            after.split_once('}').filter(is_name).map_or(after, |(_, more)| more)
        } else {
            let named = after.strip_prefix('(').and_then(|it| it.split_once(')'));
            let after = named.map_or(after, |(_, more)| more);
            let letter = after.trim_start_matches(|c| "0123456789$*.-+#'IhlLqjzt".contains(c));
            letter.strip_prefix(|c: char| c.is_ascii_alphabetic() || c == '%').unwrap_or(letter)
        };
    }
    runs.push(rest.as_bytes());
    runs
}
