//! Words and marks. Blanks, comments and continued lines never get past here.

use std::ops::Range;

use crate::Text;
use crate::diagnostic::{lookalike, unclosed};

pub(super) struct Fault {
    pub span: Range<usize>,
    pub cause: String,
    pub remedy: String,
}

/// A fault ends its statement; the next one is read afresh.
pub(super) type Parsed<T> = Result<T, Box<Fault>>;

pub(super) fn fault(
    span: Range<usize>,
    cause: impl Into<String>,
    remedy: impl Into<String>,
) -> Box<Fault> {
    Box::new(Fault { span, cause: cause.into(), remedy: remedy.into() })
}

/// A piece of the source.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl Word<'_> {
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn abbreviates(self, name: &str) -> bool {
        name.get(..self.text.len()).is_some_and(|start| start.eq_ignore_ascii_case(self.text))
    }

    pub fn upper(self) -> String {
        self.text.to_ascii_uppercase()
    }
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0B' | b'\x0C' | b'\r')
}

fn is_name(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'$' | b'_')
}

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    pub text: &'a Text,
    at: usize,
    line: u32,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self { text, at: 0, line: text.lines_before + 1 }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_str().as_bytes()[self.at..]
    }

    fn take(&mut self, len: usize) -> Word<'a> {
        self.at += len;
        Word { text: &self.text.as_str()[self.at - len..self.at], start: self.at - len }
    }

    pub fn is_finished(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn line(&self) -> u32 {
        self.line
    }

    /// Where the last word or mark ended.
    pub fn offset(&self) -> usize {
        self.at
    }

    fn next_line(&mut self) {
        self.at += memchr::memchr(b'\n', self.rest()).map_or(self.rest().len(), |end| end + 1);
        self.line += 1;
    }

    /// The next byte of the statement, unless it has ended.
    pub fn peek(&mut self) -> Option<u8> {
        let blanks = |bytes: &[u8]| bytes.iter().take_while(|byte| is_blank(byte)).count();
        loop {
            self.at += blanks(self.rest());
            match self.rest() {
                [] | [b'\n' | b'!', ..] => return None,
                [b'-', after @ ..] if matches!(after.get(blanks(after)), Some(b'\n' | b'!')) => {
                    self.next_line()
                }
                [byte, ..] => return Some(*byte),
            }
        }
    }

    pub fn at_end(&mut self) -> bool {
        self.peek().is_none()
    }

    pub fn eat(&mut self, mark: u8) -> bool {
        let found = self.peek() == Some(mark);
        self.at += usize::from(found);
        found
    }

    /// Letters, digits, `$` and `_`.
    pub fn word(&mut self) -> Option<Word<'a>> {
        self.peek().filter(is_name)?;
        Some(self.take(self.rest().iter().take_while(|byte| is_name(byte)).count()))
    }

    pub fn expect_word(&mut self, what: &str, remedy: &str) -> Parsed<Word<'a>> {
        self.word().ok_or_else(|| self.unexpected(what, remedy))
    }

    pub fn expect_end(&mut self, remedy: &str) -> Parsed<()> {
        if self.at_end() {
            Ok(())
        } else {
            Err(self.unexpected("the end of the statement", remedy))
        }
    }

    /// What stands between the next byte, which is ASCII, and `close` on the same line.
    pub fn delimited(&mut self, close: u8) -> Parsed<Word<'a>> {
        let start = self.at;
        self.at += 1;
        let inside =
            self.take(memchr::memchr2(close, b'\n', self.rest()).unwrap_or(self.rest().len()));
        if self.rest().first() == Some(&close) {
            self.at += 1;
            return Ok(inside);
        }
        let close = char::from(close);
        let what = if close == '"' { "quote" } else { "text" };
        let (cause, remedy) = unclosed(
            format!("this {what} has no closing `{close}`"),
            format!("end it with `{close}` on the same line"),
            inside.text.trim_end().chars().next_back(),
        );
        Err(fault(start..self.at, cause, remedy))
    }

    /// The rest of the line, where neither `!` nor `-` is special.
    pub fn rest_of_line(&mut self) -> Word<'a> {
        self.at += self.rest().iter().take_while(|byte| is_blank(byte)).count();
        let word = self.take(memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len()));
        Word { text: word.text.trim_end(), ..word }
    }

    /// Moves to the next statement, past whatever is left of this one.
    pub fn next_statement(&mut self) {
        while let Some(byte) = self.peek() {
            match byte {
                b'<' => _ = self.delimited(b'>'),
                b'"' => _ = self.delimited(b'"'),
                _ => self.at = self.text.as_str().ceil_char_boundary(self.at + 1),
            }
        }
        self.next_line();
    }

    pub fn unexpected(&mut self, expected: &str, remedy: &str) -> Box<Fault> {
        let found = self.peek().and_then(|_| self.text.as_str()[self.at..].chars().next());
        let Some(found) = found else {
            return fault(
                self.at..self.at,
                format!("expected {expected}, but the line ends"),
                remedy,
            );
        };
        let word = self.clone().word().unwrap_or_else(|| self.clone().take(found.len_utf8()));
        match lookalike(found) {
            Some((cause, remedy)) => fault(word.span(), cause, remedy),
            None => {
                fault(word.span(), format!("expected {expected}, found `{}`", word.text), remedy)
            }
        }
    }
}
