use std::ops::Range;
use std::sync::OnceLock;

use crate::decode::choice::Reason;
use crate::diagnostic::{Diagnostic, lookalike};

/// A decoded source: UTF-8, with a line feed ending every line.
#[derive(Clone, Debug)]
pub struct Text {
    /// What diagnostics call it.
    pub name: String,
    /// The encoding that it was read in, by its `iconv` name.
    pub encoding: String,
    /// The lines of the inputs before this one.
    pub lines_before: u32,
    content: String,
    /// Why it was read in that encoding.
    pub(crate) reason: Reason,
    /// Whether U+FFFD stands in for bytes that are no character in the encoding.
    pub(crate) is_lossy: bool,
    /// Only diagnostics need these, so a sound source never pays for them.
    line_ends: OnceLock<Vec<usize>>,
}

impl Text {
    pub(crate) fn new(name: &str, encoding: &str, mut content: String) -> Self {
        if !content.ends_with('\n') {
            content.push('\n');
        }
        Self {
            name: name.to_owned(),
            encoding: encoding.to_owned(),
            lines_before: 0,
            content,
            reason: Reason::Content,
            is_lossy: false,
            line_ends: OnceLock::new(),
        }
    }

    /// The whole text.
    pub fn as_str(&self) -> &str {
        &self.content
    }

    fn line_ends(&self) -> &[usize] {
        self.line_ends.get_or_init(|| memchr::memchr_iter(b'\n', self.content.as_bytes()).collect())
    }

    pub(crate) fn line_count(&self) -> u32 {
        self.line_ends().len() as u32
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub(crate) fn line_of(&self, offset: usize) -> u32 {
        (self.line_ends().partition_point(|&end| end < offset) as u32 + 1).min(self.line_count())
    }

    /// The bytes of a line, without its line feed.
    pub(crate) fn line_span(&self, line: u32) -> Range<usize> {
        let ends = self.line_ends();
        let index = (line.max(1) as usize).min(ends.len()) - 1;
        index.checked_sub(1).map_or(0, |before| ends[before] + 1)..ends[index]
    }

    /// An error that another parser found at `span`. If its line has something that a word
    /// processor put in place of syntax, that is named instead.
    pub fn syntax_error(&self, span: Range<usize>, cause: &str, remedy: &str) -> Diagnostic {
        let line = &self.content[self.line_span(self.line_of(span.start))];
        let (cause, remedy) =
            line.chars().find_map(lookalike).unwrap_or((cause.to_owned(), remedy));
        Diagnostic::error(&self.name, cause, remedy).at(self, span)
    }

    /// The input that holds a line counted through all of `texts`, and the line's number in it.
    pub fn locate(texts: &[Self], line: u32) -> Option<(&Self, u32)> {
        let text = texts.iter().rfind(|text| text.lines_before < line)?;
        Some((text, line - text.lines_before))
    }
}
