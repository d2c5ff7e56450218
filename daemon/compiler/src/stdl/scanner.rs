//! Words, literals and marks. Blanks, line ends and comments never get past here.

use std::ops::Range;

use crate::Text;
use crate::diagnostic::{lookalike, unclosed};

/// A fault ends its statement. It holds the place, the cause and the remedy.
pub(super) type Parsed<T> = Result<T, Fault>;
type Fault = Box<(Range<usize>, String, String)>;

pub(super) fn fault(at: Range<usize>, cause: impl ToString, remedy: impl ToString) -> Fault {
    Box::new((at, cause.to_string(), remedy.to_string()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Letters, digits, `-` and `_`.
    Word,
    /// A string, with its quotes.
    Literal,
    /// A string that its line ends in.
    Unclosed,
    /// Any other character.
    Mark,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    /// Counted through all inputs.
    pub line: u32,
}

impl<'a> Token<'a> {
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether it is this reserved word or mark.
    pub fn is(self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    /// What stands between a literal's quotes, as it is written.
    pub fn inside(self) -> &'a str {
        &self.text[1..self.text.len() - 1]
    }
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_')
}

fn literal(bytes: &[u8]) -> (Kind, usize) {
    let mut len = 1;
    loop {
        len += memchr::memchr2(b'"', b'\n', &bytes[len..]).unwrap_or(bytes.len() - len);
        match bytes[len..] {
            [b'"', b'"', ..] => len += 2,
            [b'"', ..] => return (Kind::Literal, len + 1),
            _ => return (Kind::Unclosed, len),
        }
    }
}

/// The first token at or after `start`, which is on `line`.
fn scan(all: &str, mut start: usize, mut line: u32) -> Token<'_> {
    let (kind, len) = loop {
        let rest = &all.as_bytes()[start..];
        match rest {
            [] => break (Kind::End, 0),
            [b'\n', ..] => (start, line) = (start + 1, line + 1),
            [b' ' | b'\t' | b'\x0B' | b'\x0C' | b'\r', ..] => start += 1,
            [b'!', ..] => start += memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            [b'"', ..] => break literal(rest),
            [first, ..] if is_word(first) => {
                break (Kind::Word, rest.iter().take_while(|byte| is_word(byte)).count());
            }
            _ => break (Kind::Mark, all.ceil_char_boundary(start + 1) - start),
        }
    };
    Token { kind, text: &all[start..start + len], start, line }
}

pub(super) struct Scanner<'a> {
    pub text: &'a Text,
    /// The token that `take` gives.
    pub next: Token<'a>,
    /// The one after it.
    pub second: Token<'a>,
    /// The one that was taken last.
    pub last: Token<'a>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a Text) -> Self {
        let first = scan(text.as_str(), 0, text.lines_before + 1);
        let second = scan(text.as_str(), first.span().end, first.line);
        Self { text, next: first, second, last: Token { kind: Kind::End, text: "", ..first } }
    }

    pub fn is_finished(&self) -> bool {
        self.next.kind == Kind::End
    }

    pub fn take(&mut self) -> Token<'a> {
        let third = scan(self.text.as_str(), self.second.span().end, self.second.line);
        (self.last, self.next, self.second) = (self.next, self.second, third);
        self.last
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let is_there = self.next.is(word);
        if is_there {
            self.take();
        }
        is_there
    }

    pub fn expect(&mut self, word: &str, remedy: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { self.unexpected(&format!("`{word}`"), remedy) }
    }

    /// A clause's reserved word, and the `IS` that may follow it.
    pub fn clause(&mut self, word: &str, remedy: &str) -> Parsed<()> {
        self.expect(word, remedy)?;
        self.eat("IS");
        Ok(())
    }

    pub fn token(&mut self, kind: Kind, what: &str, remedy: &str) -> Parsed<Token<'a>> {
        if self.next.kind == kind { Ok(self.take()) } else { self.unexpected(what, remedy) }
    }

    /// The `;` that ends a statement. One that is missing belongs where the statement stopped.
    pub fn semicolon(&mut self, remedy: &str) -> Parsed<()> {
        let is_new_line = self.next.line > self.last.line;
        if is_new_line && matches!(self.next.kind, Kind::Word | Kind::End) {
            let end = self.last.span().end;
            return Err(fault(end..end, "this statement has no closing `;`", "end it with `;`"));
        }
        self.expect(";", remedy)
    }

    pub fn unexpected<T>(&self, expected: &str, remedy: &str) -> Parsed<T> {
        let found = self.next;
        Err(match (found.text.chars().next().and_then(lookalike), found.kind) {
            (_, Kind::Unclosed) => {
                let (cause, remedy) = unclosed(
                    "this quote has no closing `\"`".into(),
                    "end it with `\"` on the same line; join the parts of a long text with `&`"
                        .into(),
                    found.text.trim_end().trim_end_matches(';').chars().next_back(),
                );
                fault(found.span(), cause, remedy)
            }
            (Some((cause, remedy)), _) => fault(found.span(), cause, remedy),
            (_, Kind::End) => {
                fault(self.last.span(), format!("expected {expected}, but the file ends"), remedy)
            }
            _ => {
                fault(found.span(), format!("expected {expected}, found `{}`", found.text), remedy)
            }
        })
    }
}
