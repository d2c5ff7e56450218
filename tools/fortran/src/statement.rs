//! Joins lines into statements, and takes out what has no bearing on their syntax.

use std::mem::take;
use std::ops::Range;

use crate::argument::{Argument, HOLLERITH};
use crate::lines::{Form, Line, Role};
use crate::syntax;

#[derive(Default)]
pub struct Statement {
    /// In capitals, with no label, blanks or comments, and `''` for each string or Hollerith constant.
    pub code: String,
    /// The same in the source's letter case, and with a mark for each Hollerith constant.
    spelt: String,
    /// Where each byte of the code is in the source.
    pub offsets: Vec<usize>,
    /// What its strings say.
    pub quoted: Vec<u8>,
    /// What its lines have past the last column, apart from comments.
    pub cut_off: Vec<u8>,
}

impl Statement {
    pub fn argument(&self, range: &Range<usize>) -> Argument<'_> {
        Argument { code: &self.code[range.clone()], spelt: &self.spelt[range.clone()] }
    }

    /// Whether each string and bracket is closed.
    pub fn is_whole(&self) -> bool {
        let count = |byte| self.code.bytes().filter(|&it| it == byte).count();
        count(b'\'') % 2 == 0 && count(b'(') == count(b')')
    }
}

#[derive(Default)]
struct Reader {
    done: Vec<Statement>,
    open: Statement,
    /// The quote that will end the string.
    quote: Option<u8>,
    /// How many characters of a Hollerith constant are to come.
    hollerith: usize,
}

pub fn statements(source: &[u8], lines: &[Line], form: Form) -> Vec<Statement> {
    let (mut reader, mut is_continued) = (Reader::default(), false);
    for line in lines.iter().filter(|line| matches!(line.role, Role::Code | Role::Continuation)) {
        if line.role == Role::Code && !is_continued {
            reader.finish();
        }
        match form {
            Form::Fixed => reader.read_fixed(source, line),
            Form::Free => is_continued = reader.read_free(source, line, is_continued),
        }
    }
    reader.finish();
    reader.done
}

impl Reader {
    fn is_in_constant(&self) -> bool {
        self.quote.is_some() || self.hollerith > 0
    }

    fn read_fixed(&mut self, source: &[u8], line: &Line) {
        for at in line.field.clone() {
            if source[at] == b'!' && !self.is_in_constant() {
                return;
            }
            self.push(source[at], at);
        }
        self.hollerith = self.hollerith.saturating_sub(line.padding);
        let rest = &source[line.field.end..line.whole.end];
        self.open.cut_off.extend(rest.iter().take_while(|&&byte| byte != b'!'));
    }

    /// Returns whether the next line continues it.
    fn read_free(&mut self, source: &[u8], line: &Line, is_continued: bool) -> bool {
        let after = |at: usize| source[at..line.field.end].trim_ascii_start();
        let start = match after(line.field.start) {
            [b'&', rest @ ..] if is_continued => line.field.end - rest.len(),
            _ => line.field.start,
        };
        for (at, &byte) in (start..).zip(&source[start..line.field.end]) {
            match (byte, self.is_in_constant()) {
                (b'&', true) if after(at + 1).is_empty() => return true,
                (b'&', false) if matches!(after(at + 1), [] | [b'!', ..]) => return true,
                (b'!', false) => break,
                (byte, _) => self.push(byte, at),
            }
        }
        false
    }

    fn push(&mut self, byte: u8, at: usize) {
        match (byte, self.quote) {
            _ if self.hollerith > 0 => self.hollerith -= 1,
            (_, Some(quote)) if byte != quote => self.open.quoted.push(byte),
            (b'\'' | b'"', quote) => {
                self.quote = quote.is_none().then_some(byte);
                self.add(b'\'', at);
            }
            (b';', _) => self.finish(),
            (b'H' | b'h', _) if self.begin_hollerith(at) => {}
            (b'0'..=b'9', _) if self.open.code.is_empty() => {}
            _ if byte.is_ascii_whitespace() => {}
            _ => self.add(if byte.is_ascii() { byte } else { b'?' }, at),
        }
    }

    fn add(&mut self, byte: u8, at: usize) {
        self.open.code.push(byte.to_ascii_uppercase().into());
        self.open.spelt.push(byte.into());
        self.open.offsets.push(at);
    }

    /// Whether the `H` at `at` follows a count, in a place where a constant may be.
    fn begin_hollerith(&mut self, at: usize) -> bool {
        let code = &self.open.code;
        let before = code.trim_end_matches(|c: char| c.is_ascii_digit());
        let may_be_constant = match before.strip_suffix('*') {
            // `3*4HABCD` repeats one, and `REAL*8 HEIGHT` declares.
            Some(before) => before.ends_with(|c: char| c.is_ascii_digit()),
            None => before.ends_with(['(', '[', ',', '=', '/', '.', '+', '-', '<', '>']),
        };
        let count = code[before.len()..].parse().ok();
        let Some(count) = count.filter(|_| may_be_constant || code.starts_with("FORMAT(")) else {
            return false;
        };
        let (kept, first) = (before.len(), self.open.offsets[before.len()]);
        self.open.code.truncate(kept);
        self.open.offsets.truncate(kept);
        self.add(b'\'', first);
        self.add(b'\'', at);
        self.open.spelt.replace_range(kept.., HOLLERITH);
        self.hollerith = count;
        true
    }

    fn finish(&mut self) {
        (self.quote, self.hollerith) = (None, 0);
        let statement = take(&mut self.open);
        let is_format = syntax::inside("FORMAT", &statement.code).is_some();
        self.done.extend((!statement.code.is_empty() && !is_format).then_some(statement));
    }
}
