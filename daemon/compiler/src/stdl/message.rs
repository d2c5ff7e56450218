//! `identifier VALUE IS 1 CLASS IS name TEXT IS "text";`

use msgd_format::catalog::{CatalogWriter, Definition, Details, Refused};
use msgd_format::template::{Action, Op};
use msgd_format::{Class, Id};

use super::Parser;
use super::group::Body;
use super::scanner::{Kind, Parsed, Token, fault};

const SHAPE: &str = "write `name VALUE IS 1 CLASS IS INVALID-INPUT-ERROR TEXT IS \"text\";`";

impl<'a> Parser<'a, '_> {
    pub(super) fn message(&mut self, body: &mut Body) -> Parsed<()> {
        let next = self.scanner.next;
        if (next.is("LANGUAGE") || next.is("UUID")) && !self.is_at_message() {
            let remedy = "a group has one LANGUAGE, then at most one UUID, then its messages";
            self.scanner.take();
            return Err(fault(next.span(), format!("`{}` is out of place", next.text), remedy));
        }
        let name = self.identifier("a message identifier", 31)?;
        let key = name.text.to_ascii_lowercase().into();
        if let Some(line) = body.identifiers.insert(key, name.line) {
            let what = format!("the message {} is already defined", name.text);
            return self.repeated(name, &what, line, "give one of them another name");
        }
        let id = self.value()?;
        if let Some(line) = body.unit.line_of(id) {
            let what = format!("the value {} is already taken", id.number);
            return self.repeated(self.scanner.last, &what, line, "use a value that is free");
        }
        let class = self.class()?;
        let text = self.text(body)?;
        let message = Definition {
            symbol: name.text,
            details: Details { class: class.number(), ..Details::default() },
            ..Definition::new(id, self.template.template(&text))
        };
        let added = body.unit.add(message, name.line);
        added.map_err(|refused| fault(name.span(), refused, "shorten or split it"))?;
        self.scanner.semicolon("write `\"\"` for a quote in a text, and `&` between its parts")
    }

    fn value(&mut self) -> Parsed<Id> {
        self.scanner.clause("VALUE", SHAPE)?;
        self.scanner.eat("+");
        let word = self.scanner.token(Kind::Word, "a number", SHAPE)?;
        match word.text.parse::<i32>() {
            Ok(number @ 1..) => Ok(Id::in_set(0, number as u32)),
            _ => {
                let cause = format!("`{}` is not a message's value", word.text);
                Err(fault(word.span(), cause, "use a whole number from 1 to 2147483647"))
            }
        }
    }

    fn class(&mut self) -> Parsed<Class> {
        self.scanner.clause("CLASS", SHAPE)?;
        let word = self.scanner.token(Kind::Word, "an exception class", SHAPE)?;
        let next = self.scanner.next;
        if next.start == word.span().end && next.kind == Kind::Mark && !next.text.is_ascii() {
            return self.scanner.unexpected("the rest of an exception class", SHAPE);
        }
        Class::named(word.text).ok_or_else(|| {
            let names = Class::all().map(Class::name);
            let remedy = match crate::nearest(word.text, names.clone()).first() {
                Some(name) => format!("did you mean {name}?"),
                None => format!("use one of {}", names.collect::<Vec<_>>().join(", ")),
            };
            fault(word.span(), format!("`{}` is not an exception class", word.text), remedy)
        })
    }

    /// Joins the literals of a text, and leaves its parameters in the template.
    fn text(&mut self, body: &Body) -> Parsed<String> {
        self.scanner.clause("TEXT", SHAPE)?;
        let first = self.scanner.next;
        let mut text = String::new();
        loop {
            let literal = self.scanner.token(Kind::Literal, "a text in double quotes", SHAPE)?;
            text.push_str(&literal.inside().replace("\"\"", "\""));
            if text.len() > CatalogWriter::MAX_TEXT {
                return Err(fault(first.span(), Refused::LongText, "shorten or split it"));
            }
            if !self.scanner.eat("&") {
                break;
            }
        }
        self.check_characters(first, &text, body.language);
        self.parameters(first, &text)?;
        Ok(text)
    }

    fn parameters(&mut self, literal: Token<'_>, text: &str) -> Parsed<()> {
        self.template.clear();
        let mut done = 0;
        for at in memchr::memchr_iter(b'%', text.as_bytes()) {
            match text.as_bytes()[at + 1..] {
                _ if at < done => {}
                [b'%', ..] => {
                    self.template.push(text, at..at + 1, Op::new(Action::Nothing));
                    done = at + 2;
                }
                [b'0', ..] => {
                    let cause = "`%0` is no parameter, so it will print as written";
                    self.warn(literal, cause, "number parameters from `%1`; write `%%` for a `%`");
                }
                [digit @ b'1'..=b'9', ..] => {
                    if text.as_bytes().get(at + 2).is_some_and(u8::is_ascii_digit) {
                        let (written, read) = (&text[at..at + 3], &text[at..at + 2]);
                        let cause = format!("`{written}` is read as `{read}` and a digit");
                        self.warn(
                            literal,
                            cause,
                            "a text has at most nine parameters, `%1` to `%9`",
                        );
                    }
                    let added = self.template.parameter(text, at..at + 2, (digit - b'1').into());
                    added.map_err(|many| fault(literal.span(), many, "use fewer"))?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
