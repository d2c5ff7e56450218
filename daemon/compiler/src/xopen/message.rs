//! Message lines: the number or name, quotes and escapes.

use std::borrow::Cow;

use super::directive::{number, split_while};
use super::draft::{Message, is_name};
use super::line::{Line, is_padded};
use super::parser::{BLANKS, Habit, Parsed, Parser, fault, first, refuse_lookalike};
use crate::diagnostic::unclosed;

/// The escapes that have a letter, and what they stand for.
pub(super) const ESCAPES: [(char, char); 6] =
    [('n', '\n'), ('t', '\t'), ('v', '\x0B'), ('b', '\x08'), ('r', '\r'), ('f', '\x0C')];

/// The line's first word, and what follows the one blank after it, if there is a blank.
fn split(content: &str) -> (&str, Option<&str>) {
    let (word, rest) = split_while(content, |c| !c.is_ascii_whitespace());
    (word, rest.get(1..))
}

/// The text before the first `quote` that has no backslash, and the text after it.
fn split_at_quote(text: &str, quote: char) -> Option<(&str, &str)> {
    let mut is_escaped = false;
    text.split_once(|c| {
        let ends = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        ends
    })
}

impl<'a> Parser<'a, '_, '_> {
    pub(super) fn numbered(&mut self, line: &Line<'a>, content: &str) -> Parsed<()> {
        self.follows_number = true;
        let (word, rest) = split(content);
        let (digits, glued) = split_while(word, |c| c.is_ascii_digit());
        let (span, number) = (line.span_of(digits), number(line, digits, "message")?);
        refuse_lookalike(line, glued)?;
        if !glued.is_empty() {
            let remedy = "put one blank between the number and the text";
            if rest.is_none() {
                return Err(fault(line.span_of(glued), "no blank follows the number", remedy));
            }
            self.warn(
                line.span_of(glued),
                "this is joined to the number, so it is dropped",
                remedy,
            );
        }
        let text = rest.map(|rest| self.message_text(line, rest)).transpose()?;
        if number == 0 {
            self.warn(span, "there is no message 0, so it is left out", "number messages from 1");
            return Ok(());
        }
        let Some(set_number) = self.set else { return Ok(()) };
        let message = self.message(text, None);
        let set = self.draft.sets.entry(set_number).or_default();
        let Some(earlier) = set.messages.insert(number, message) else { return Ok(()) };
        if earlier.name.is_some() {
            // As in glibc, a name gives way to a number.
            let next = set.next_number().ok_or_else(|| no_number_left(line, digits))?;
            set.messages.insert(next, earlier);
            return Ok(());
        }
        let now = &set.messages[&number].text;
        // A later file replaces an earlier one's text, as it does a catalog's.
        if earlier.line <= self.text.lines_before || earlier.text.is_none() || now.is_none() {
            return Ok(());
        }
        let is_same = *now == earlier.text;
        let place = self.place(earlier.line);
        let cause = format!("message {set_number}.{number} is already defined, {place}");
        if !is_same {
            return Err(fault(span, cause, "remove one, or give it another number"));
        }
        self.context.frown(self.text, span, cause, "remove one");
        Ok(())
    }

    pub(super) fn named(&mut self, line: &Line<'a>, content: &str) -> Parsed<()> {
        let (name, rest) = split(content);
        let span = line.span_of(name);
        if let Some(at) = name.find(|c: char| !c.is_ascii()) {
            refuse_lookalike(line, &name[at..])?;
        }
        let is_quoted = self.quote.is_some_and(|q| rest.unwrap_or("").trim_start().starts_with(q));
        if !is_name(name) || std::mem::take(&mut self.follows_number) && !is_quoted {
            let cause = format!("this line is read as a message named `{name}`");
            let remedy = "end the line before with `\\` if this continues it";
            self.warn(span.clone(), cause, remedy);
        } else if name == "Set" {
            let cause = "in C, a message named `Set` has the same symbol as its set";
            self.warn(span.clone(), cause, "give it another name");
        }
        let text = Some(self.message_text(line, rest.unwrap_or(&content[content.len()..]))?);
        let Some(set) = self.set else { return Ok(()) };
        let message = self.message(text, Some(name.to_owned()));
        let set = self.draft.sets.entry(set).or_default();
        let number = set.next_number().ok_or_else(|| no_number_left(line, name))?;
        if let Some(earlier) = set.names.insert(name.to_owned(), self.line) {
            let cause = format!("the name {name} is already in this set, {}", self.place(earlier));
            return Err(fault(span, cause, "give one of them another name"));
        }
        set.messages.insert(number, message);
        Ok(())
    }

    fn message(&mut self, text: Option<Cow<'a, [u8]>>, name: Option<String>) -> Message<'a> {
        Message { text, name, line: self.line, is_marked: std::mem::take(&mut self.is_marked) }
    }

    fn message_text(&mut self, line: &Line<'a>, written: &str) -> Parsed<Cow<'a, [u8]>> {
        let text = self.unquoted(line, written)?;
        if text.len() == written.len()
            && text.ends_with(BLANKS)
            && self.is_new(Habit::FinalBlanks)
            && is_padded(self.text.as_str())
        {
            let blanks = line.span_of(&text[text.trim_end_matches(BLANKS).len()..]);
            let cause = "every line ends in blanks, and they are part of each text, as here";
            self.warn(blanks, cause, "remove them, or enclose the texts with `$quote`");
        }
        if !text.contains('\\') {
            return Ok(self.spelling.literal(line.keep(text)));
        }
        let mut out = Vec::with_capacity(text.len());
        let mut rest = text;
        while let Some(at) = rest.find('\\') {
            out.extend_from_slice(&self.spelling.literal(rest[..at].into()));
            rest = self.escape(line, &rest[at..], &mut out)?;
        }
        out.extend_from_slice(&self.spelling.literal(rest.into()));
        if let Some(end) = memchr::memchr(0, &out) {
            out.truncate(end);
            let cause = "`\\0` ends this text, so what follows it is lost";
            self.warn(line.span_of(text), cause, "remove it");
        }
        Ok(Cow::Owned(out))
    }

    fn unquoted<'l>(&mut self, line: &Line<'a>, written: &'l str) -> Parsed<&'l str> {
        let Some(quote) = self.quote else { return Ok(written) };
        let aligned = written.trim_start_matches(BLANKS);
        let (opening, is_aligned) = (line.span_of(first(aligned)), aligned.len() < written.len());
        let inner = aligned.strip_prefix(quote);
        match inner.map(|inner| split_at_quote(inner, quote)) {
            Some(Some((text, after))) if after.trim_ascii().is_empty() => {
                if is_aligned && self.is_new(Habit::AlignedQuotes) {
                    let cause = "glibc's gencat keeps only the blanks of a quoted text that has \
                        several before it, as here";
                    self.warn(opening, cause, "leave one blank if it must compile there too");
                }
                return Ok(text);
            }
            Some(Some((text, after))) if !is_aligned => {
                let remedy = format!("write `\\{quote}` for a quote within the text");
                let cause = "this follows the closing quote, so it is dropped";
                self.warn(line.span_of(after.trim_ascii()), cause, &remedy);
                return Ok(text);
            }
            Some(None) if !is_aligned => {
                let remedy =
                    format!("end the text with `{quote}`, or the line with `\\` and no blank");
                let last = written.trim_ascii_end().chars().next_back();
                let (cause, remedy) = unclosed("this quote is never closed".into(), remedy, last);
                return Err(fault(opening, cause, remedy));
            }
            None if matches!(quote, '"' | '\'') && aligned.starts_with(['“', '”', '„', '‘']) =>
            {
                let cause = "a smart quote begins this text, and stays in it";
                self.warn(opening, cause, &format!("type a plain `{quote}` to enclose the text"));
            }
            _ => {}
        }
        if let Some((before, _)) = split_at_quote(written, quote)
            && self.is_new(Habit::InnerQuotes)
        {
            let cause = "glibc's gencat cuts a text short at a quote character within it, as here";
            let span = line.span_of(first(&written[before.len()..]));
            self.warn(span, cause, "put a backslash before it if it must compile there too");
        }
        Ok(written)
    }

    /// Appends what the escape at the start of `text` stands for, and returns the rest.
    fn escape<'l>(&mut self, line: &Line<'a>, text: &'l str, out: &mut Vec<u8>) -> Parsed<&'l str> {
        // One character may take several octal escapes.
        let (mut rest, mut bytes) = (text, Vec::new());
        while let Some((byte, after)) = octal(rest).filter(|_| self.escaped_quote(rest).is_none()) {
            bytes.push(byte);
            rest = after;
        }
        if !bytes.is_empty() {
            let span = line.span_of(&text[..text.len() - rest.len()]);
            out.extend_from_slice(&self.octal_bytes(bytes, span)?);
            return Ok(rest);
        }
        let (escaped, rest) = text[1..].split_at(first(&text[1..]).len());
        let is_quote = self.escaped_quote(text).is_some();
        let span = line.span_of(&text[..1 + escaped.len()]);
        match ESCAPES.iter().find(|(letter, _)| escaped.starts_with(*letter) && !is_quote) {
            Some(&(_, control)) => out.push(control as u8),
            None => {
                out.extend_from_slice(&self.spelling.literal(escaped.into()));
                let is_last = || {
                    line.span_of(rest).end == line.span_of(&line.content[line.content.len()..]).end
                };
                if escaped.starts_with(BLANKS) && rest.trim_ascii_start().is_empty() && is_last() {
                    let cause = "blanks follow this backslash, so it does not continue the line";
                    self.warn(span, cause, "remove the blanks");
                } else if escaped.starts_with(char::is_alphanumeric)
                    && !is_quote
                    && self.is_new(Habit::UnknownEscapes)
                {
                    let cause = format!("`\\{escaped}` is not an escape, so it gives `{escaped}`");
                    self.warn(span, cause, "write `\\\\` for a backslash, or a byte in octal");
                }
            }
        }
        Ok(rest)
    }

    fn escaped_quote<'l>(&self, text: &'l str) -> Option<&'l str> {
        text.strip_prefix('\\')?.strip_prefix(self.quote?)
    }
}

/// The byte that a backslash and up to three octal digits give, and the rest of `text`.
fn octal(text: &str) -> Option<(u8, &str)> {
    let digits = text.strip_prefix('\\')?;
    let count = digits.bytes().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
    // `\400` is no byte, so its last digit is text.
    (1..=count).rev().find_map(|n| Some((u8::from_str_radix(&digits[..n], 8).ok()?, &digits[n..])))
}

fn no_number_left(line: &Line<'_>, word: &str) -> super::parser::Fault {
    let cause = "no number is left for a named message in this set";
    fault(line.span_of(word), cause, "use smaller message numbers")
}
