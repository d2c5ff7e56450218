//! Lines, and the joining of those that end in a backslash.

use std::borrow::Cow;
use std::ops::Range;

/// A line and its continuations, less the backslashes and line feeds between them.
pub(super) struct Line<'a> {
    pub content: Cow<'a, str>,
    /// Where it begins in the source.
    start: usize,
    /// Where in `content` each continuation begins.
    joins: Vec<usize>,
}

impl<'a> Line<'a> {
    /// Where a part of `content`, or an empty slice of it, is in the source.
    pub fn span_of(&self, part: &str) -> Range<usize> {
        let offset = part.as_ptr().addr() - self.content.as_ptr().addr();
        let start = self.start + offset + 2 * self.joins.partition_point(|&join| join <= offset);
        start..start + part.len()
    }

    /// A part of `content` that outlives the line. It is copied only if lines were joined.
    pub fn keep(&self, part: &str) -> Cow<'a, str> {
        let offset = self.span_of(part).start - self.start;
        match self.content {
            Cow::Borrowed(content) => Cow::Borrowed(&content[offset..offset + part.len()]),
            Cow::Owned(_) => Cow::Owned(part.to_owned()),
        }
    }
}

pub(super) fn is_continued(line: &str) -> bool {
    (line.len() - line.trim_end_matches('\\').len()) % 2 == 1
}

/// Whether every line that could has blanks at its end, directives and comments too.
pub(super) fn is_padded(source: &str) -> bool {
    source.lines().all(|line| line.is_empty() || line.ends_with([' ', '\t', '\\']))
        && source.lines().any(|line| line.starts_with('$'))
}

/// The lines of a source that ends in a line feed.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    source: &'a str,
    offset: usize,
    /// How many have been read.
    pub count: u32,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, offset: 0, count: 0 }
    }

    /// The next line, whatever it ends in.
    pub fn single(&mut self) -> Option<Line<'a>> {
        let (start, rest) = (self.offset, &self.source[self.offset..]);
        let len = memchr::memchr(b'\n', rest.as_bytes())?;
        self.offset += len + 1;
        self.count += 1;
        Some(Line { content: Cow::Borrowed(&rest[..len]), start, joins: Vec::new() })
    }

    /// Appends the lines that continue the one just read.
    pub fn complete(&mut self, line: &mut Line<'a>) {
        let mut goes_on = is_continued(&line.content);
        while goes_on {
            let content = line.content.to_mut();
            content.pop();
            let Some(next) = self.single() else { return };
            line.joins.push(content.len());
            content.push_str(&next.content);
            goes_on = is_continued(&next.content);
        }
    }
}
