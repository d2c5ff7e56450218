//! Lines that begin with `$`.

use super::draft::{MAX_NUMBER, is_name_character};
use super::line::Line;
use super::parser::{BLANKS, Parsed, Parser, fault, first, refuse_lookalike};

/// The comment that marks the next message, in gettext's words.
pub(super) const NOT_FOR_PRINTF: &str = "no-c-format";
const DIRECTIVES: [&str; 3] = ["set", "delset", "quote"];

/// How a directive names a set.
enum SetName<'l> {
    Number(u32),
    Name(&'l str),
}

/// The number that `digits` give, if catgets could ask for it.
pub(super) fn number(line: &Line<'_>, digits: &str, what: &str) -> Parsed<u32> {
    digits.parse().ok().filter(|&number| number <= MAX_NUMBER).ok_or_else(|| {
        let cause = format!("this {what} number is larger than the limit of {MAX_NUMBER}");
        fault(line.span_of(digits), cause, "use a smaller one")
    })
}

/// The start of `text` whose characters are all `wanted`, and the rest.
pub(super) fn split_while(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()))
}

impl Parser<'_, '_, '_> {
    /// `rest` follows the `$`.
    pub(super) fn directive(&mut self, line: &Line<'_>, rest: &str) -> Parsed<()> {
        if rest.chars().next().is_none_or(char::is_whitespace) {
            self.is_marked |= rest.split_whitespace().next() == Some(NOT_FOR_PRINTF);
            return Ok(());
        }
        let (word, operand) = split_while(rest, |c| c.is_ascii_alphabetic());
        let (span, operand) = (line.span_of(word), operand.trim_ascii());
        let Some(&known) = DIRECTIVES.iter().find(|known| word.eq_ignore_ascii_case(known)) else {
            return self.unknown_directive(line, rest, word);
        };
        if word != known {
            let cause = format!("glibc's gencat knows `${known}` only in lower case");
            self.context.frown(self.text, span, cause, "write it so");
        }
        match known {
            "set" => self.open_set(line, operand),
            "delset" => self.delete_set(line, operand),
            _ => self.set_quote(line, operand),
        }
    }

    /// A slip in a directive would put texts in the wrong set. Anything else is a comment that
    /// lacks its blank, or another system's directive such as `$len`.
    fn unknown_directive(&mut self, line: &Line<'_>, rest: &str, word: &str) -> Parsed<()> {
        let span = line.span_of(if word.is_empty() { first(rest) } else { word });
        let lower = word.to_ascii_lowercase();
        let is_meant = |known: &&str| {
            lower.starts_with(known) || lower.len() <= 7 && strsim::osa_distance(&lower, known) <= 1
        };
        refuse_lookalike(line, rest)?;
        match DIRECTIVES.into_iter().chain(["codeset", "format", "language"]).find(is_meant) {
            Some(known) => {
                let blank = if DIRECTIVES.contains(&known) { "" } else { " " };
                let cause = format!("`${word}` is not a directive");
                if blank.is_empty() {
                    return Err(fault(span, cause, format!("did you mean `${known}`?")));
                }
                self.context.frown(self.text, span, cause, format!("write `${blank}{known}=`"));
            }
            None => {
                let cause = "this is not a directive, so it is taken for a comment";
                self.context.frown(self.text, span, cause, "put a blank after the `$`");
            }
        }
        Ok(())
    }

    fn set_name<'l>(&mut self, line: &Line<'_>, operand: &'l str) -> Parsed<SetName<'l>> {
        refuse_lookalike(line, operand)?;
        let is_number = operand.starts_with(|c: char| c.is_ascii_digit());
        let (word, rest) = split_while(operand, |c| match is_number {
            true => c.is_ascii_digit(),
            false => is_name_character(c),
        });
        if word.is_empty() {
            let (cause, remedy) =
                ("a set's number or name is expected", "write one, as in `$set 1`");
            return Err(fault(line.span_of(first(operand)), cause, remedy));
        }
        if rest.starts_with(|c: char| !c.is_whitespace()) {
            let cause = format!("the set is taken to be {word}, and the rest to be a comment");
            self.warn(line.span_of(rest), cause, "put a blank before a comment");
        }
        match is_number.then(|| number(line, word, "set")).transpose()? {
            Some(0) => Err(fault(line.span_of(word), "there is no set 0", "number sets from 1")),
            Some(number) => Ok(SetName::Number(number)),
            None => Ok(SetName::Name(word)),
        }
    }

    fn open_set(&mut self, line: &Line<'_>, operand: &str) -> Parsed<()> {
        self.set = None;
        let number = match self.set_name(line, operand)? {
            SetName::Number(number) => number,
            SetName::Name(name) => self.name_next_set(line, name)?,
        };
        self.draft.highest_set = self.draft.highest_set.max(number);
        self.set = Some(number);
        Ok(())
    }

    fn name_next_set(&mut self, line: &Line<'_>, name: &str) -> Parsed<u32> {
        let (span, number) = (line.span_of(name), self.draft.highest_set + 1);
        if self.draft.set_names.contains_key(name) {
            let cause = format!("there is already a set named {name}");
            return Err(fault(span, cause, "give it another name, or join the two"));
        } else if number > MAX_NUMBER {
            return Err(fault(span, "no number is left for this set", "use smaller set numbers"));
        } else if name.len() > 250 {
            let cause = "this name is longer than the limit of 250 bytes";
            return Err(fault(span, cause, "shorten it"));
        }
        self.draft.set_names.insert(name.to_owned(), number);
        self.draft.sets.entry(number).or_default().name = Some((name.to_owned(), self.line));
        Ok(number)
    }

    fn delete_set(&mut self, line: &Line<'_>, operand: &str) -> Parsed<()> {
        let number = match self.set_name(line, operand)? {
            SetName::Number(number) => number,
            SetName::Name(name) => *self.draft.set_names.get(name).ok_or_else(|| {
                let cause = format!("there is no set named {name}");
                fault(line.span_of(name), cause, "give the set's number")
            })?,
        };
        if let Some((name, _)) = self.draft.sets.remove(&number).and_then(|set| set.name) {
            self.draft.set_names.remove(&name);
        }
        self.draft.deleted_sets.insert(number);
        Ok(())
    }

    fn set_quote(&mut self, line: &Line<'_>, operand: &str) -> Parsed<()> {
        refuse_lookalike(line, operand)?;
        let (quote, rest) = operand.split_at(first(operand).len());
        if quote == "\\" {
            let cause = "a backslash cannot be the quote character";
            return Err(fault(line.span_of(quote), cause, "write `$quote \"`"));
        }
        if !rest.is_empty() && !rest.starts_with(BLANKS) {
            let cause = format!("only `{quote}` becomes the quote character");
            self.warn(line.span_of(operand), cause, "give one character, as in `$quote \"`");
        }
        self.quote = quote.chars().next();
        Ok(())
    }
}
