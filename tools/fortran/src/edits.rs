//! Writes a source out with its changes.
//!
//! What is inserted ends its line, and the rest goes on in the same columns of a new one. So no text
//! crosses the margin, a string that is continued keeps its blanks, and the compiler's messages have
//! the right column. A marker before each new line gives them the right file and number.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::lines::{Form, Line, MARGIN, Role};

/// The last column that is sure to be read. Free form needs one more for its `&`.
const LAST_FIXED: usize = 72;
const LAST_FREE: usize = 131;

/// The changes to one file.
#[derive(Default)]
pub struct Edits {
    /// By the offset that they go before. A line may end between two words, and not within one.
    insertions: BTreeMap<usize, Vec<String>>,
    overwritten: Vec<(usize, u8)>,
    /// By the first line's index: the last line's, and what takes their place.
    replacements: BTreeMap<usize, (usize, Vec<u8>)>,
}

impl Edits {
    pub fn is_empty(&self) -> bool {
        self.insertions.is_empty() && self.overwritten.is_empty() && self.replacements.is_empty()
    }

    pub fn insert(&mut self, before: usize, words: impl IntoIterator<Item = impl Into<String>>) {
        words
            .into_iter()
            .for_each(|word| self.insertions.entry(before).or_default().push(word.into()));
    }

    pub fn overwrite(&mut self, offsets: impl IntoIterator<Item = usize>, text: &str) {
        self.overwritten
            .extend(offsets.into_iter().zip(text.bytes().chain(std::iter::repeat(b' '))));
    }

    pub fn replace(&mut self, lines: RangeInclusive<usize>, text: Vec<u8>) {
        self.replacements.insert(*lines.start(), (*lines.end(), text));
    }

    pub fn apply(&self, name: &str, source: &[u8], lines: &[Line], form: Form) -> Vec<u8> {
        let mut source = source.to_vec();
        self.overwritten.iter().for_each(|&(at, byte)| source[at] = byte);
        let (mut out, mut at) = (marker(name, 1), 0);
        while let Some(line) = lines.get(at) {
            let text = &source[line.whole.clone()];
            // The preprocessor counts the lines that it skips, and does not read their markers.
            let mut is_lost = line.role == Role::Directive && !self.is_empty() && ends_skip(text);
            match self.replacements.get(&at) {
                Some((last, text)) => {
                    out.extend(text);
                    out.extend((!text.ends_with(b"\n")).then_some(b'\n'));
                    (at, is_lost) = (*last, true);
                }
                None => self.write_line(&mut out, &source, line, form),
            }
            at += 1;
            if let Some(next) = lines.get(at).filter(|_| is_lost) {
                out.extend(marker(&next.file, next.number));
            }
        }
        out
    }

    fn write_line(&self, out: &mut Vec<u8>, source: &[u8], line: &Line, form: Form) {
        let (margin, last) =
            if form == Form::Fixed { (MARGIN, LAST_FIXED) } else { (0, LAST_FREE) };
        let begin_line = |out: &mut Vec<u8>, indent: usize| {
            out.extend(if form == Form::Fixed { &b"\n"[..] } else { b"&\n" });
            out.extend(marker(&line.file, line.number));
            let start = match form {
                Form::Fixed if line.is_debug => format!("{:indent$}", "D    &"),
                Form::Fixed => format!("{:indent$}", "     &"),
                Form::Free => " ".repeat(indent.saturating_sub(1)) + "&",
            };
            out.extend(start.bytes());
            start.len()
        };
        let mut from = line.whole.start;
        for (&at, words) in self.insertions.range(line.whole.clone()) {
            let indent = margin + at - line.field.start;
            out.extend(&source[from..at]);
            let mut used = indent.max(1);
            for word in words {
                if used + word.len() > last {
                    used = begin_line(out, 0);
                }
                out.extend(word.bytes());
                used += word.len();
            }
            begin_line(out, indent);
            from = at;
        }
        out.extend(&source[from..line.whole.end]);
    }
}

fn ends_skip(directive: &[u8]) -> bool {
    let word = directive[1..].trim_ascii_start();
    word.starts_with(b"el") || word.starts_with(b"endif")
}

fn marker(file: &str, number: u32) -> Vec<u8> {
    let file = file.replace('\\', r"\\").replace('"', "\\\"").replace(char::is_control, "?");
    format!("# {number} \"{file}\"\n").into_bytes()
}
