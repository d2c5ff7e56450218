//! `MESSAGE GROUP name LANGUAGE IS "..."; UUID "..."; ... END MESSAGE GROUP;`

use foldhash::HashMap;
use msgd_format::catalog::{Format, Identity};
use msgd_format::{Language, Name, Uuid};

use super::Parser;
use super::scanner::{Kind, Parsed, Token, fault};
use crate::unit::UnitBuilder;

/// The most definitions in one source. Each is a catalog, which costs far more than its few lines.
const MAX_GROUPS: usize = 10_000;
const MAX_NAME: usize = 255;

/// A group whose messages are being read.
pub(super) struct Body {
    pub language: Language,
    pub unit: UnitBuilder,
    /// The line of each identifier, in lower case.
    pub identifiers: HashMap<Box<str>, u32>,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn group(&mut self) {
        let first = self.scanner.take();
        self.scanner.take();
        let identity = self.heading();
        // The messages of a group with a faulty heading are still checked.
        let identity = identity.unwrap_or_else(|| self.context.identity(Format::Stdl));
        let mut body = Body {
            language: identity.language,
            unit: UnitBuilder::new(identity),
            identifiers: HashMap::default(),
        };
        let mut is_empty = true;
        while self.has_more() && !self.is_at_group_end() && !self.is_at_group() {
            self.statement(|parser| parser.message(&mut body));
            is_empty = false;
        }
        if self.is_at_group_end() {
            self.ending();
        } else if !self.context.is_hopeless() {
            let remedy = "put `END MESSAGE GROUP;` after its last message";
            self.context.error(self.scanner.text, first.span(), "this group has no end", remedy);
        }
        if is_empty {
            self.frown(first, "this group has no messages, and ACMSxp wants one");
        }
        match self.context.out.units.len() {
            ..MAX_GROUPS => self.context.out.units.push(body.unit.finish()),
            _ => {
                let cause = "the file has more than the limit of 10,000 message groups";
                self.context.error(self.scanner.text, first.span(), cause, "split it");
                while !self.scanner.is_finished() {
                    self.scanner.take();
                }
            }
        }
    }

    fn ending(&mut self) {
        self.statement(|parser| {
            let remedy = "write `END MESSAGE GROUP;`";
            parser.scanner.take();
            parser.scanner.expect("MESSAGE", remedy)?;
            parser.scanner.expect("GROUP", remedy)?;
            parser.scanner.semicolon(remedy)
        });
    }

    fn heading(&mut self) -> Option<Identity> {
        let name = self.statement(|parser| {
            if parser.scanner.next.is("LANGUAGE") && !parser.scanner.second.is("LANGUAGE") {
                return parser.scanner.unexpected("the group's name", "write `MESSAGE GROUP name`");
            }
            let name = parser.identifier("the group's name", 17)?;
            if parser.scanner.eat(";") {
                parser.frown(parser.scanner.last, "ACMSxp allows no `;` after a group's name");
            }
            Ok(name)
        });
        let has_language = name.is_some() || self.scanner.next.is("LANGUAGE");
        let language = has_language.then(|| self.statement(Self::language)).flatten();
        let has_uuid = self.scanner.next.is("UUID") && !self.is_at_message();
        let uuid = if has_uuid { self.statement(Self::uuid) } else { Some(Uuid::default()) };
        let (name, language, uuid) = (name?, language?, uuid?);
        self.attempt(|parser| parser.register(name, language, uuid))
    }

    pub(super) fn identifier(&mut self, what: &str, vendor_limit: usize) -> Parsed<Token<'a>> {
        let remedy = "a name is a letter, then letters, digits, `-` and `_`";
        if !self.scanner.next.text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let fault = self.scanner.unexpected(what, remedy);
            self.scanner.take();
            return fault;
        }
        let name = self.scanner.take();
        let next = self.scanner.next;
        if next.start == name.span().end && next.kind == Kind::Mark && !next.is(";") {
            return self.scanner.unexpected("the rest of a name", remedy);
        }
        if name.text.len() > MAX_NAME {
            let cause = format!("this name is longer than the limit of {MAX_NAME} characters");
            return Err(fault(name.span(), cause, "shorten it"));
        }
        self.check_name(name, vendor_limit);
        Ok(name)
    }

    fn language(&mut self) -> Parsed<Language> {
        let remedy = "write `LANGUAGE IS \"en_US\";` or the like after the group's name";
        self.scanner.clause("LANGUAGE", remedy)?;
        let literal = self.scanner.token(Kind::Literal, "a language in quotes", remedy)?;
        let language = Language::new(literal.inside()).filter(|language| !language.is_base());
        let Some(language) = language else {
            let remedy = "write a name such as \"en_US\", \"de_DE\", \"ENGLISH\" or \"JAPANESE\"";
            return Err(fault(
                literal.span(),
                format!("{} is not a language", literal.text),
                remedy,
            ));
        };
        self.check_language(literal, language);
        let directory = self.context.origin.language;
        if !directory.is_base() && directory.code() != language.code() {
            let cause =
                format!("this group is served as {language}, not as its directory's {directory}");
            self.warn(literal, cause, "correct its LANGUAGE, or move the file");
        }
        self.scanner.semicolon(remedy).map(|()| language)
    }

    fn uuid(&mut self) -> Parsed<Uuid> {
        let remedy = "write 8-4-4-4-12 hexadecimal digits in double quotes";
        self.scanner.clause("UUID", remedy)?;
        let literal = self.scanner.token(Kind::Literal, "a UUID in quotes", remedy)?;
        let Ok(uuid) = literal.inside().parse() else {
            return Err(fault(literal.span(), format!("{} is not a UUID", literal.text), remedy));
        };
        self.scanner.semicolon("end the UUID clause with `;`").map(|()| uuid)
    }

    /// Checks a group against the earlier ones.
    fn register(&mut self, token: Token<'_>, language: Language, uuid: Uuid) -> Parsed<Identity> {
        let name = token.text.parse::<Name>();
        let name = name.map_err(|bad| fault(token.span(), bad, "rename the group"))?;
        if let Some(line) = self.groups.insert((name.clone(), language), token.line) {
            let what = format!("the group {name} is already defined for {language}");
            return self.repeated(token, &what, line, "join the two, or correct the LANGUAGE");
        }
        let (first, line) = *self.uuids.entry(name.clone()).or_insert((uuid, token.line));
        if first != uuid {
            let what = format!("this translation has the UUID {uuid}, but {name} has {first}");
            return self.repeated(token, &what, line, "give every language the same UUID clause");
        }
        let owner = self.owners.entry(uuid).or_insert_with(|| name.clone());
        if *owner != name {
            let cause =
                format!("the group {owner} has the UUID {uuid} too, and only one can answer to it");
            let remedy = "give each group a UUID of its own; `uuidgen` makes one";
            self.context.frown(self.scanner.text, token.span(), cause, remedy);
        }
        Ok(Identity { name, language, format: Format::Stdl, uuid })
    }
}
