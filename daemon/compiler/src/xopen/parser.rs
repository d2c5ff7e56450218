//! Sorts lines into messages, directives and comments.

use std::ops::Range;

use super::draft::Draft;
use super::line::{Line, Lines, is_continued};
use super::spelling::Spelling;
use crate::Text;
use crate::context::Context;

pub(super) const BLANKS: [char; 2] = [' ', '\t'];

pub(super) struct Fault {
    pub span: Range<usize>,
    pub cause: String,
    pub remedy: String,
}

pub(super) type Parsed<T> = Result<T, Fault>;

pub(super) fn fault(
    span: Range<usize>,
    cause: impl Into<String>,
    remedy: impl Into<String>,
) -> Fault {
    Fault { span, cause: cause.into(), remedy: remedy.into() }
}

/// What some files do on every line, so that one warning for the file is enough.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Habit {
    AlignedQuotes,
    InnerQuotes,
    UnknownEscapes,
    AssumedOctal,
    Indenting,
    FinalBlanks,
}

pub(super) struct Parser<'a, 'p, 'c> {
    pub context: &'p mut Context<'c>,
    pub draft: Draft<'a>,
    pub text: &'a Text,
    pub spelling: Spelling,
    /// The line that the statement begins on, counted through all inputs.
    pub line: u32,
    /// `None` after a `$set` with an error, whose messages are checked but go nowhere.
    pub set: Option<u32>,
    pub quote: Option<char>,
    /// Whether the line before was a numbered message.
    pub follows_number: bool,
    /// Whether a comment has said that the next message is not for printf.
    pub is_marked: bool,
    /// Whether nothing says what the file's encoding is, once that has been asked.
    pub is_encoding_open: Option<bool>,
    habits: Vec<Habit>,
}

/// Reads the inputs as one source: the set and the quote character carry over.
pub(super) fn read<'a>(
    inputs: impl Iterator<Item = (&'a Text, Spelling)>,
    context: &mut Context<'_>,
) -> Draft<'a> {
    let mut inputs = inputs.peekable();
    let Some(&(text, spelling)) = inputs.peek() else { return Draft::default() };
    let mut parser = Parser {
        context,
        draft: Draft::default(),
        text,
        spelling,
        line: 0,
        set: Some(1),
        quote: None,
        follows_number: false,
        is_marked: false,
        is_encoding_open: None,
        habits: Vec::new(),
    };
    for (text, spelling) in inputs {
        (parser.text, parser.spelling, parser.is_encoding_open) = (text, spelling, None);
        parser.habits.clear();
        let mut lines = Lines::new(text.as_str());
        while let Some(line) = lines.single().filter(|_| !parser.context.is_hopeless()) {
            parser.line = text.lines_before + lines.count;
            if let Err(Fault { span, cause, remedy }) = parser.statement(line, &mut lines) {
                parser.context.error(text, span, cause, remedy);
            }
        }
    }
    parser.draft
}

/// An error if `part` begins with what a word processor puts in place of syntax.
pub(super) fn refuse_lookalike(line: &Line<'_>, part: &str) -> Parsed<()> {
    match part.chars().next().and_then(crate::diagnostic::lookalike) {
        Some((cause, remedy)) => Err(fault(line.span_of(first(part)), cause, remedy)),
        None => Ok(()),
    }
}

/// The first character of `part`.
pub(super) fn first(part: &str) -> &str {
    &part[..part.chars().next().map_or(0, char::len_utf8)]
}

impl<'a> Parser<'a, '_, '_> {
    fn statement(&mut self, mut line: Line<'a>, lines: &mut Lines<'a>) -> Parsed<()> {
        if line.content.trim_ascii_start().starts_with('$') {
            self.follows_number = false;
            self.skip_continuation(&line, lines);
        } else {
            lines.complete(&mut line);
        }
        let content = line.content.trim_start_matches('\x0C');
        let words = content.trim_ascii_start();
        if words.trim_start_matches('\x0B').is_empty() {
            return Ok(());
        }
        refuse_lookalike(&line, words)?;
        let start = line.span_of(first(words));
        if let Some(directive) = words.strip_prefix('$') {
            if words.len() < content.len() && self.is_new(Habit::Indenting) {
                let cause = "glibc's gencat rejects a `$` that is not first on its line";
                self.context.frown(self.text, start, cause, "remove the blanks before it");
            }
            return self.directive(&line, directive);
        }
        let (cause, remedy) = match content.as_bytes()[0] {
            b'0'..=b'9' => return self.numbered(&line, content),
            b'A'..=b'Z' | b'a'..=b'z' | b'_' => return self.named(&line, content),
            b'#' => (
                "a line cannot begin with `#`",
                "begin a comment with `$` and a blank, and a message with its number",
            ),
            b' ' | b'\t' => (
                "this line begins with a blank",
                "remove the blanks, or end the line before with `\\` if this continues it",
            ),
            _ => (
                "this line is not a message, a directive or a comment",
                "begin it with a number or with `$ `, or end the line before with `\\`",
            ),
        };
        Err(fault(start, cause, remedy))
    }

    /// glibc continues a comment that ends in a backslash, and POSIX does not. The next line is
    /// read if it is plainly a statement, and else taken for the rest of a commented-out text.
    fn skip_continuation(&mut self, comment: &Line<'a>, lines: &mut Lines<'a>) {
        let mut ahead = lines.clone();
        let Some(mut next) = is_continued(&comment.content).then(|| ahead.single()).flatten()
        else {
            return;
        };
        let content = next.content.trim_ascii_end();
        let after_number = content.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_statement = after_number.len() < content.len() && after_number.starts_with(BLANKS)
            || ["$set", "$delset", "$quote"].iter().any(|word| content.starts_with(word));
        let cause = if is_statement {
            "glibc's gencat loses the next line, since this one ends in a backslash"
        } else if content.is_empty() || content.starts_with('$') {
            return;
        } else {
            ahead.complete(&mut next);
            *lines = ahead;
            "the next line is taken as part of this comment, which ends in a backslash"
        };
        let span = comment.span_of(&comment.content[comment.content.len() - 1..]);
        let remedy = "remove the backslash, and begin each line of a comment with `$ `";
        self.context.warn(self.text, span, cause, remedy);
    }

    /// Whether this is the first time that the file shows `habit`.
    pub fn is_new(&mut self, habit: Habit) -> bool {
        let is_new = !self.habits.contains(&habit);
        self.habits.extend(is_new.then_some(habit));
        is_new
    }

    pub fn warn(&mut self, span: Range<usize>, cause: impl Into<String>, remedy: &str) {
        self.context.warn(self.text, span, cause, remedy);
    }

    /// Names an earlier line for a diagnostic about the present one.
    pub fn place(&self, line: u32) -> String {
        match line.checked_sub(self.text.lines_before) {
            Some(line @ 1..) => format!("at line {line}"),
            _ => "in an earlier file".to_owned(),
        }
    }
}
