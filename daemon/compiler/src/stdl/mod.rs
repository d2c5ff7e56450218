//! The MESSAGE GROUP definitions of ACMSxp's language, STDL. `docs/acmsxp.md` describes them.

pub(crate) mod expand;
mod group;
mod message;
mod scanner;
mod vendor;

use foldhash::HashMap;
use msgd_format::template::TemplateBuilder;
use msgd_format::{Language, Name, Uuid};

use crate::Text;
use crate::context::Context;
use scanner::{Kind, Parsed, Scanner, Token, fault};

/// What begins the definitions that share a source with message groups.
const OTHER_DEFINITIONS: [&str; 6] = ["TYPE", "RECORD", "TASK", "PROCESSING", "PRESENTATION", "#"];

struct Parser<'a, 'c> {
    texts: &'a [Text],
    scanner: Scanner<'a>,
    context: &'a mut Context<'c>,
    template: TemplateBuilder,
    kanji: vendor::Kanji,
    /// The line of each group in each language.
    groups: HashMap<(Name, Language), u32>,
    /// Each group's UUID, and the line of its first definition.
    uuids: HashMap<Name, (Uuid, u32)>,
    /// The first group that has each UUID.
    owners: HashMap<Uuid, Name>,
}

pub(crate) fn parse(texts: &[Text], context: &mut Context<'_>) {
    let mut parser = Parser {
        texts,
        scanner: Scanner::new(&texts[0]),
        context,
        template: TemplateBuilder::default(),
        kanji: vendor::Kanji::default(),
        groups: HashMap::default(),
        uuids: HashMap::default(),
        owners: HashMap::default(),
    };
    for text in texts {
        parser.scanner = Scanner::new(text);
        while parser.has_more() {
            if parser.is_at_group() { parser.group() } else { parser.other_definitions() }
        }
    }
}

/// The language that says most about the encoding of a source that is not UTF-8. English texts
/// read the same in any.
pub(crate) fn telling_language(bytes: &[u8]) -> Option<Language> {
    let languages = bytes.split(|&byte| byte == b'\n' || byte == b';').filter_map(|statement| {
        let mut parts = statement.splitn(3, |&byte| byte == b'"');
        let before = parts.next()?.split(|&byte| byte == b'!').next()?;
        let mut words = before.rsplit(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let clause = words.find(|word| !word.eq_ignore_ascii_case(b"IS"))?;
        let name = parts.next().filter(|_| clause.eq_ignore_ascii_case(b"LANGUAGE"))?;
        Language::new(str::from_utf8(name).ok()?)
    });
    languages.min_by_key(|language| language.code() == "en")
}

impl Parser<'_, '_> {
    fn has_more(&self) -> bool {
        !self.scanner.is_finished() && !self.context.is_hopeless()
    }

    fn is_at_group(&self) -> bool {
        self.scanner.next.is("MESSAGE") && self.scanner.second.is("GROUP")
    }

    fn is_at_group_end(&self) -> bool {
        self.scanner.next.is("END") && !self.is_at_message()
    }

    fn is_at_message(&self) -> bool {
        let Scanner { next, second, .. } = self.scanner;
        next.kind == Kind::Word && second.is("VALUE")
    }

    /// Passes over whatever stands before the next group.
    fn other_definitions(&mut self) {
        let first = self.scanner.next;
        let is_stdl = OTHER_DEFINITIONS.iter().any(|word| first.is(word));
        if is_stdl {
            let cause =
                "only message groups are read, so what stands before the next is passed over";
            self.warn(first, cause, "keep message groups in a file of their own");
        } else {
            let remedy = "begin a group with `MESSAGE GROUP name`, and a comment with `!`";
            let expected = if self.scanner.eat("MESSAGE") { "`GROUP`" } else { "`MESSAGE GROUP`" };
            self.attempt(|parser| parser.scanner.unexpected::<()>(expected, remedy));
        }
        while self.has_more() && !self.is_at_group() {
            let token = self.scanner.take();
            if token.is("END") && self.is_at_group() {
                self.scanner.take();
                if is_stdl {
                    let remedy = "look for a slip in its `MESSAGE GROUP` line";
                    let cause = "this ends a message group that has no beginning";
                    self.context.error(self.scanner.text, token.span(), cause, remedy);
                }
            }
        }
    }

    /// Runs `step`, and reports its fault.
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let (span, cause, remedy) = match step(self) {
            Ok(value) => return Some(value),
            Err(fault) => *fault,
        };
        self.context.error(self.scanner.text, span, cause, remedy);
        None
    }

    /// Runs `read`. After a fault it moves to the next statement, so that each gets one error.
    fn statement<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let value = self.attempt(read);
        while value.is_none() && self.has_more() {
            let Scanner { last, next, .. } = self.scanner;
            let begins_statement = self.is_at_message()
                || self.is_at_group()
                || ["END", "LANGUAGE", "UUID"].iter().any(|word| next.is(word));
            // On the same line these may be words of a text that has lost its quotes.
            if begins_statement && next.line > last.line || self.scanner.take().is(";") {
                break;
            }
        }
        value
    }

    fn warn(&mut self, token: Token<'_>, cause: impl Into<String>, remedy: &str) {
        self.context.warn(self.scanner.text, token.span(), cause, remedy);
    }

    /// Refuses what repeats something that `line` has.
    fn repeated<T>(&self, token: Token<'_>, what: &str, line: u32, remedy: &str) -> Parsed<T> {
        let place = match Text::locate(self.texts, line) {
            Some((text, line)) if text.name != self.scanner.text.name => {
                format!("{}:{line}", text.name)
            }
            found => format!("line {}", found.map_or(line, |(_, line)| line)),
        };
        Err(fault(token.span(), format!("{what}, at {place}"), remedy))
    }
}
