//! Message definitions: `NAME <text> /QUALIFIER...`.

use msgd_format::catalog::{Definition, Details};
use msgd_format::template::fao;
use msgd_format::{Id, Severity};

use super::scanner::{Parsed, Word, fault};
use super::{Parser, SEVERITIES, Scope, keyword};

const LAST_NUMBER: u32 = 4095;

#[derive(Clone, Copy)]
enum Qualifier {
    FaoCount,
    Identification,
    UserValue,
    Severity(Severity),
}

const QUALIFIERS: [(&str, Qualifier); 9] = {
    let mut table = [("FAO_COUNT", Qualifier::FaoCount); 9];
    table[1] = ("IDENTIFICATION", Qualifier::Identification);
    table[2] = ("USER_VALUE", Qualifier::UserValue);
    let mut at = 0;
    while at < SEVERITIES.len() {
        table[3 + at] = (SEVERITIES[at].0, Qualifier::Severity(SEVERITIES[at].1));
        at += 1;
    }
    table
};

fn is_qualifier(word: Word<'_>) -> bool {
    QUALIFIERS.iter().any(|(name, _)| word.abbreviates(name))
}

impl<'a> Parser<'a, '_> {
    pub(super) fn message(&mut self) -> Parsed<()> {
        let remedy = "write `NAME <text>`; to continue a statement, end the line before with `-`";
        let name = self.scanner.expect_word("a message name or a directive", remedy)?;
        // A faulty message still takes its number, so that it causes no other errors.
        let id = match &mut self.scope {
            Scope::Inside(facility) => {
                facility.next_number += 1;
                Some(Id { group: facility.group, number: facility.next_number - 1 })
            }
            _ => None,
        };
        let (mut details, mut ident) = (Details::default(), name);
        self.message_qualifiers(&mut details, &mut ident)?;
        let text = match self.scanner.peek() {
            Some(b'<') => self.scanner.delimited(b'>')?,
            Some(quote @ (b'"' | b'\'')) => self.scanner.delimited(quote)?,
            _ => {
                return Err(self
                    .scanner
                    .unexpected("the message's text", "put it in <angle brackets> or \"quotes\""));
            }
        };
        self.message_qualifiers(&mut details, &mut ident)?;
        self.scanner.expect_end(
            "a text ends at its first closing mark; put one that holds `>` in \"quotes\"",
        )?;

        self.check_length("ident", ident.text.len(), 15, ident.span());
        if text.text.len() > 255 {
            self.check_length("text", text.text.chars().count(), 255, text.span());
        }
        fao::parse(text.text, &mut self.template, |malformed| {
            let span = text.start + malformed.span.start..text.start + malformed.span.end;
            let cause = format!("{}, so it will print as written", malformed.cause);
            self.context.warn(self.scanner.text, span, cause, malformed.remedy);
        });
        match (id, &self.scope) {
            (Some(id), _) => self.add(id, name, ident, text, details),
            (None, Scope::Outside) => {
                self.scope = Scope::Broken;
                Err(fault(
                    name.span(),
                    "this message is in no facility",
                    "put `.FACILITY NAME,NUMBER` before it",
                ))
            }
            _ => Ok(()),
        }
    }

    fn add(
        &mut self,
        id: Id,
        name: Word<'_>,
        ident: Word<'_>,
        text: Word<'_>,
        mut details: Details,
    ) -> Parsed<()> {
        details.severity = details.severity.or(self.severity);
        let Some(code) = details.severity.and_then(|severity| id.code(severity)) else {
            let remedy =
                "put `.SEVERITY ERROR` or the like before it, or add a qualifier such as /ERROR";
            return Err(fault(name.span(), "this message has no severity", remedy));
        };
        if id.number > LAST_NUMBER {
            let cause = format!(
                "this message would be number {}, and a facility's last is {LAST_NUMBER}",
                id.number
            );
            return Err(fault(name.span(), cause, "lower the .BASE, or start another facility"));
        }
        if let Some(line) = self.unit.line_of(id) {
            let cause =
                format!("message number {} is already taken, at {}", id.number, self.place(line));
            return Err(fault(name.span(), cause, "move the .BASE to numbers that are free"));
        }
        let Scope::Inside(facility) = &self.scope else { return Ok(()) };
        let mut names = std::mem::take(&mut self.names);
        names.clear();
        names.extend([ident.text, &facility.prefix, name.text]);
        names.make_ascii_uppercase();
        let (ident, symbol) = names.split_at(ident.text.len());
        let message = Definition {
            id,
            symbol,
            facility: &facility.name,
            ident,
            details,
            template: self.template.template(text.text),
        };
        let added = self.unit.add(message, self.line);
        added.map_err(|refused| fault(name.span(), refused.to_string(), "shorten or split it"))?;
        self.define(symbol, code.0 as i32, name.span())?;
        self.names = names;
        Ok(())
    }

    fn message_qualifiers(&mut self, details: &mut Details, ident: &mut Word<'a>) -> Parsed<()> {
        while self.scanner.eat(b'/') {
            let word = self.scanner.expect_word("a qualifier", "write one such as /FAO_COUNT=1")?;
            match keyword(word, &QUALIFIERS, "a qualifier of a message")? {
                Qualifier::FaoCount => {
                    details.fao_count = self.qualifier_byte("the FAO count", "/FAO_COUNT=1")?
                }
                Qualifier::UserValue => {
                    details.user_value = self.qualifier_byte("the user value", "/USER_VALUE=1")?
                }
                Qualifier::Identification => {
                    *ident = self.qualifier_name("/IDENTIFICATION=NAME")?
                }
                Qualifier::Severity(severity) => {
                    if details.severity.replace(severity).is_some_and(|earlier| earlier != severity)
                    {
                        return Err(fault(
                            word.span(),
                            "this message has two severities",
                            "remove one",
                        ));
                    }
                }
            }
        }
        Ok(())
    }

    fn equals(&mut self, example: &str) -> Parsed<()> {
        // As in DCL, a colon does as well.
        let found = self.scanner.eat(b'=') || self.scanner.eat(b':');
        if found {
            Ok(())
        } else {
            Err(self.scanner.unexpected("`=` and a value", &format!("write it like {example}")))
        }
    }

    fn qualifier_byte(&mut self, what: &str, example: &str) -> Parsed<u8> {
        self.equals(example)?;
        Ok(self.number(what, 0..=255, Some(is_qualifier))? as u8)
    }

    pub(super) fn qualifier_name(&mut self, example: &str) -> Parsed<Word<'a>> {
        self.equals(example)?;
        self.scanner
            .word()
            .ok_or_else(|| self.scanner.unexpected("a name", &format!("write it like {example}")))
    }
}
