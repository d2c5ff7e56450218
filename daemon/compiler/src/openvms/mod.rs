//! The OpenVMS Message utility's language. `docs/openvms.md` describes it.

mod directive;
pub(crate) mod expand;
mod expression;
mod message;
mod scanner;
mod symbols;

use std::ops::Range;

use foldhash::HashMap;
use msgd_format::catalog::{Format, Refused};
use msgd_format::template::TemplateBuilder;
use msgd_format::{Group, Severity};

use crate::Text;
use crate::context::Context;
use crate::unit::UnitBuilder;
use scanner::{Parsed, Scanner, Word, fault};
use symbols::Symbols;

const SEVERITIES: [(&str, Severity); 6] = [
    ("SUCCESS", Severity::Success),
    ("INFORMATIONAL", Severity::Informational),
    ("WARNING", Severity::Warning),
    ("ERROR", Severity::Error),
    ("SEVERE", Severity::Fatal),
    ("FATAL", Severity::Fatal),
];

struct Facility {
    name: String,
    prefix: String,
    group: Group,
    next_number: u32,
}

/// Where messages go.
enum Scope {
    Outside,
    /// After a `.FACILITY` with an error. Its messages are checked, but each draws no error for it.
    Broken,
    Inside(Facility),
}

struct Parser<'a, 'c> {
    texts: &'a [Text],
    scanner: Scanner<'a>,
    context: &'a mut Context<'c>,
    unit: UnitBuilder,
    symbols: Symbols,
    /// Room for a message's symbol and ident.
    names: String,
    /// The name and first line of each facility number.
    facilities: HashMap<u32, (String, u32)>,
    scope: Scope,
    severity: Option<Severity>,
    template: TemplateBuilder,
    /// The line that the statement begins on.
    line: u32,
}

pub(crate) fn parse(texts: &[Text], context: &mut Context<'_>) {
    let mut parser = Parser {
        texts,
        scanner: Scanner::new(&texts[0]),
        unit: context.unit(Format::OpenVms),
        context,
        symbols: Symbols::default(),
        names: String::new(),
        facilities: HashMap::default(),
        scope: Scope::Outside,
        severity: None,
        template: TemplateBuilder::default(),
        line: 0,
    };
    for text in texts {
        parser.scanner = Scanner::new(text);
        while !parser.scanner.is_finished() && !parser.context.is_hopeless() {
            if let Err(fault) = parser.statement() {
                parser.context.error(text, fault.span, fault.cause, fault.remedy);
            }
            parser.scanner.next_statement();
        }
    }
    let unit = parser.unit.finish();
    context.out.units.push(unit);
}

impl Parser<'_, '_> {
    fn statement(&mut self) -> Parsed<()> {
        self.line = self.scanner.line();
        if self.scanner.at_end() {
            return Ok(());
        }
        if self.scanner.eat(b'.') { self.directive() } else { self.message() }?;
        self.scanner.expect_end("remove it, or put `!` before a comment")
    }

    /// Names a line for a diagnostic about the present one.
    fn place(&self, line: u32) -> String {
        match Text::locate(self.texts, line) {
            Some((text, line)) if self.texts.len() > 1 => format!("{}:{line}", text.name),
            _ => format!("line {line}"),
        }
    }

    fn define(&mut self, name: &str, value: i32, span: Range<usize>) -> Parsed<()> {
        if name.len() > 255 {
            return Err(fault(span, Refused::LongName.to_string(), "shorten it"));
        } else if let Err(earlier) = self.symbols.define(name, value, self.line) {
            let cause = format!("the symbol {name} is already defined, at {}", self.place(earlier));
            return Err(fault(span, cause, "give one of them another name"));
        }
        self.check_length("symbol", name.len(), 31, span);
        Ok(())
    }

    fn check_length(&mut self, what: &str, length: usize, limit: usize, span: Range<usize>) {
        if length > limit {
            let cause = format!("this {what} has {length} characters, and OpenVMS allows {limit}");
            self.context.quibble(
                self.scanner.text,
                span,
                cause,
                "shorten it if the file must compile there too",
            );
        }
    }
}

/// The entry of `table` that `word` is, or is an unambiguous abbreviation of.
fn keyword<T: Copy>(word: Word<'_>, table: &[(&'static str, T)], what: &str) -> Parsed<T> {
    let mut matches = table.iter().filter(|(name, _)| word.abbreviates(name));
    match (matches.next(), matches.next()) {
        (Some(&(_, only)), None) => Ok(only),
        (Some((first, _)), Some((second, _))) => {
            let cause = format!("`{}` could be {first} or {second}", word.text);
            Err(fault(word.span(), cause, "write more of the word"))
        }
        _ => {
            let names = table.iter().map(|&(name, _)| name);
            let remedy = match crate::nearest(word.text, names.clone()).first() {
                Some(name) => format!("did you mean {name}?"),
                None => format!("use one of {}", names.collect::<Vec<_>>().join(", ")),
            };
            Err(fault(word.span(), format!("`{}` is not {what}", word.text), remedy))
        }
    }
}
