//! The quoted strings after a keyword.

use super::{Fault, GLUE, Parser};
use crate::decode::encoding;
use crate::diagnostic::unclosed;

/// The letters that stand for control characters.
pub(in crate::gettext) const ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0C'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0B'),
];

/// Text, and the bytes of the numeric escapes that end it so far. Several may make one character.
struct Joined<'a> {
    text: String,
    bytes: Vec<u8>,
    encoding: &'a str,
    is_garbled: &'a mut bool,
}

impl Joined<'_> {
    fn push(&mut self, more: &str) {
        if !more.is_empty() {
            self.flush();
            self.text += more;
        }
    }

    fn flush(&mut self) {
        if !self.bytes.is_empty() {
            let encoding = if self.bytes.is_ascii() { "UTF-8" } else { self.encoding };
            let (text, is_lossy) = encoding::decode(&self.bytes, encoding).unwrap_or_default();
            self.text += &text;
            *self.is_garbled |= is_lossy;
            self.bytes.clear();
        }
    }
}

impl Parser<'_> {
    /// One or more, joined.
    pub(super) fn strings(&mut self, is_garbled: &mut bool) -> Result<String, Box<Fault>> {
        let (text, bytes) = Default::default();
        let mut joined = Joined { text, bytes, encoding: self.encoding, is_garbled };
        self.skip_blanks();
        let start = self.at;
        while self.rest().starts_with('"') {
            self.string(&mut joined)?;
            self.skip_blanks();
        }
        joined.flush();
        if self.at == start {
            Err(self.unexpected("a string"))
        } else if joined.text.contains(GLUE) {
            let cause = "the string has the byte 04, which parts a context from its msgid";
            Err(Fault::new(start..self.at, cause, "remove it; a context goes after `msgctxt`"))
        } else {
            Ok(joined.text)
        }
    }

    fn string(&mut self, joined: &mut Joined<'_>) -> Result<(), Box<Fault>> {
        let (start, len) = (self.at, joined.text.len());
        self.at += 1;
        loop {
            let rest = self.rest();
            let end = memchr::memchr3(b'"', b'\\', b'\n', rest.as_bytes()).unwrap_or(rest.len());
            joined.push(&rest[..end]);
            self.at += end;
            match rest.as_bytes().get(end) {
                Some(b'\\') => self.escape(joined)?,
                Some(b'"') => break,
                _ => {
                    let (cause, remedy) = unclosed(
                        "the string is not closed on its line".to_owned(),
                        "end it with `\"`, and write `\\n` for a new line".to_owned(),
                        rest[..end].chars().next_back(),
                    );
                    return Err(Fault::new(start..self.at, cause, remedy));
                }
            }
        }
        self.at += 1;
        // As in C, `\0` ends a string.
        if joined.bytes.contains(&0) {
            joined.flush();
        }
        if let Some(end) = joined.text[len..].find('\0') {
            joined.text.truncate(len + end);
        }
        Ok(())
    }

    fn escape(&mut self, joined: &mut Joined<'_>) -> Result<(), Box<Fault>> {
        let rest = &self.rest()[1..];
        let letter = rest.chars().next().unwrap_or('\n');
        let (skipped, radix, most) = if letter == 'x' { (1, 16, usize::MAX) } else { (0, 8, 3) };
        let digits = rest[skipped..].chars().map_while(|c| c.to_digit(radix)).take(most);
        let fold = |(count, sum): (usize, u32), digit| (count + 1, (sum * radix + digit) & 0xFF);
        if let (count @ 1.., byte) = digits.fold((0, 0), fold) {
            joined.bytes.push(byte as u8);
            self.at += 1 + skipped + count;
            return Ok(());
        }
        match ESCAPES.iter().find(|(known, _)| *known == letter) {
            Some((_, control)) => joined.push(control.encode_utf8(&mut [0])),
            None if letter == '\n' => {}
            None if letter == '"' || letter == '\\' => joined.push(&rest[..1]),
            None => {
                let span = self.at..self.at + 1 + letter.len_utf8();
                let remedy = "write the character itself, or `\\\\` for a backslash";
                return Err(Fault::new(span, format!("`\\{letter}` is no escape"), remedy));
            }
        }
        self.at = (self.at + 2).min(self.text.len());
        Ok(())
    }
}
