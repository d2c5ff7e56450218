//! A message's text: its records joined, and its `!` and `~` parsed.
//!
//! The stored text keeps `!` and `~` as they were written, and has a line feed for each `%`.

use std::ops::Range;

use msgd_format::catalog::{CatalogWriter, Refused};
use msgd_format::template::{Action, Op, Template, TemplateBuilder};

use super::statement::{Fault, Parsed, fault};

const MAX_PARAMETERS: usize = 5;

/// Something about a text that does not keep it from being served.
pub(super) enum Remark {
    Doubtful(Fault),
    /// GENCAT would refuse it.
    Forbidden(Fault),
}

/// Holds one text after another, reusing its memory.
#[derive(Default)]
pub(super) struct MessageText {
    joined: String,
    /// Where each record's part begins, in `joined` and in the source.
    parts: Vec<(usize, usize)>,
    builder: TemplateBuilder,
}

impl MessageText {
    pub fn clear(&mut self) {
        self.joined.clear();
        self.parts.clear();
        self.builder.clear();
    }

    /// Adds `part`, which is at `start` in the source, and then `joint`.
    pub fn push(&mut self, part: &str, start: usize, joint: &str) {
        if self.joined.len() <= CatalogWriter::MAX_TEXT {
            if !part.is_empty() {
                self.parts.push((self.joined.len(), start));
            }
            self.joined.extend([part, joint]);
        }
    }

    fn in_source(&self, span: Range<usize>) -> Range<usize> {
        let part = self.parts.partition_point(|&(at, _)| at <= span.start).saturating_sub(1);
        let (at, start) = self.parts[part];
        start + span.start - at..start + span.end - at
    }

    pub fn parse(&mut self, mut remark: impl FnMut(Remark)) -> Parsed<Template<'_>> {
        if self.joined.len() > CatalogWriter::MAX_TEXT {
            let start = self.parts.first().map_or(0, |&(_, start)| start);
            return Err(fault(start..start, Refused::LongText.to_string(), "shorten or split it"));
        }
        // How many substitutions there have been, and whether they are numbered.
        let (mut next, mut count, mut style) = (0, 0, None);
        while let Some(found) = memchr::memchr2(b'!', b'~', &self.joined.as_bytes()[next..]) {
            let at = next + found;
            let following = self.joined[at + 1..].chars().next();
            if self.joined.as_bytes()[at] == b'~' {
                next = at + 1 + following.map_or(0, char::len_utf8);
                self.quote(at, following).into_iter().for_each(&mut remark);
                continue;
            }
            let digit = following.and_then(|c| c.to_digit(10)).map(|digit| digit as usize);
            next = at + 1 + usize::from(digit.is_some());
            let span = self.in_source(at..next);
            count += 1;
            if digit.is_some_and(|digit| !(1..=MAX_PARAMETERS).contains(&digit)) {
                let cause = format!("`{}` is no parameter", &self.joined[at..next]);
                let remedy = "write `!1` to `!5`, or `!~` before a digit that is part of the text";
                return Err(fault(span, cause, remedy));
            } else if *style.get_or_insert(digit.is_some()) != digit.is_some() {
                let cause = "this message mixes positional `!` and numbered `!1` parameters";
                let remedy = "number all or none; for an exclamation mark, write `~!`";
                return Err(fault(span, cause, remedy));
            } else if count == MAX_PARAMETERS + 1 {
                let cause = "this message has more than five parameter substitutions";
                let remedy = "split the message; for an exclamation mark, write `~!`";
                match digit {
                    Some(_) => remark(Remark::Forbidden(fault(span.clone(), cause, remedy))),
                    None => return Err(fault(span, cause, remedy)),
                }
            }
            (self.builder.parameter(&self.joined, at..next, digit.unwrap_or(count) - 1))
                .map_err(|error| fault(span, error.to_string(), "split the message"))?;
        }
        Ok(self.builder.template(&self.joined))
    }

    fn quote(&mut self, at: usize, quoted: Option<char>) -> Option<Remark> {
        if quoted.is_some() {
            self.builder.push(&self.joined, at..at + 1, Op::new(Action::Nothing));
        }
        let cause = match quoted {
            // A digit or a `$` may need quoting after `!`, or at the start of a record.
            Some('!' | '~' | '%' | '&' | '$' | '0'..='9') => return None,
            Some(_) => "this `~` is before no special character, and will not print",
            None => "this `~` is before nothing, so it will print as written",
        };
        Some(Remark::Doubtful(fault(self.in_source(at..at + 1), cause, "for a tilde, write `~~`")))
    }
}
