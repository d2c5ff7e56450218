//! The statements that begin with a full stop.

use msgd_format::{Group, Severity};

use super::expression::in_range;
use super::scanner::{Parsed, Word, fault};
use super::{Facility, Parser, SEVERITIES, Scope, keyword};
use crate::Constant;

const CUSTOMER: u32 = 0x800;

#[derive(Clone, Copy)]
enum Directive {
    Title,
    Ident,
    Facility,
    Severity,
    Base,
    Literal,
    Page,
    End,
}

const DIRECTIVES: [(&str, Directive); 8] = [
    ("TITLE", Directive::Title),
    ("IDENT", Directive::Ident),
    ("FACILITY", Directive::Facility),
    ("SEVERITY", Directive::Severity),
    ("BASE", Directive::Base),
    ("LITERAL", Directive::Literal),
    ("PAGE", Directive::Page),
    ("END", Directive::End),
];

#[derive(Clone, Copy)]
enum Qualifier {
    Prefix,
    System,
    Shared,
    Macro,
}

const QUALIFIERS: [(&str, Qualifier); 4] = [
    ("PREFIX", Qualifier::Prefix),
    ("SYSTEM", Qualifier::System),
    ("SHARED", Qualifier::Shared),
    ("MACRO", Qualifier::Macro),
];

#[derive(Default)]
struct FacilityQualifiers {
    prefix: Option<String>,
    system: bool,
    shared: bool,
}

impl Parser<'_, '_> {
    pub(super) fn directive(&mut self) -> Parsed<()> {
        let name = self.scanner.expect_word("a directive", "write one such as .FACILITY")?;
        let directive = keyword(name, &DIRECTIVES, "a directive").inspect_err(|_| {
            // It may be a misspelt .FACILITY, which should not fault every message after it.
            if matches!(self.scope, Scope::Outside) {
                self.scope = Scope::Broken;
            }
        })?;
        match directive {
            Directive::Title => self.title()?,
            Directive::Ident => self.ident()?,
            Directive::Facility => self.facility()?,
            Directive::Severity => {
                // So that a slip here does not fault every message after it.
                self.severity = Some(Severity::Error);
                let level = self.scanner.expect_word("a severity", "write one such as ERROR")?;
                self.severity = Some(keyword(level, &SEVERITIES, "a severity")?);
            }
            Directive::Base => self.base(name)?,
            Directive::Literal => self.literals()?,
            Directive::Page => self.context.out.module.pages.push(self.line),
            Directive::End => (self.scope, self.severity) = (Scope::Outside, None),
        }
        Ok(())
    }

    fn title(&mut self) -> Parsed<()> {
        let line = self.scanner.rest_of_line();
        let (name, title) = line.text.split_once(char::is_whitespace).unwrap_or((line.text, ""));
        let (title, end) = (title.trim_start(), line.span().end);
        if name.is_empty() {
            let remedy = "write `.TITLE NAME title`";
            self.context.frown(
                self.scanner.text,
                line.span(),
                "this .TITLE has no module name",
                remedy,
            );
        }
        self.check_length(
            "module name",
            name.chars().count(),
            31,
            line.start..line.start + name.len(),
        );
        self.check_length("title", title.chars().count(), 28, end - title.len()..end);
        let module = &mut self.context.out.module;
        (module.name, module.title) = (name.to_uppercase(), title.to_owned());
        Ok(())
    }

    fn ident(&mut self) -> Parsed<()> {
        let ident = match self.scanner.peek() {
            Some(b'<') => self.scanner.delimited(b'>')?,
            Some(mark) if mark.is_ascii_punctuation() && !b"$_".contains(&mark) => {
                self.scanner.delimited(mark)?
            }
            Some(first) if first.is_ascii() => {
                let line = self.scanner.rest_of_line();
                Word { text: line.text.split('!').next().unwrap_or_default().trim_end(), ..line }
            }
            _ => return Err(self.scanner.unexpected("a version", "write one such as 'V1.0'")),
        };
        self.check_length("version", ident.text.chars().count(), 31, ident.span());
        self.context.out.module.ident = ident.text.to_owned();
        Ok(())
    }

    fn facility(&mut self) -> Parsed<()> {
        (self.scope, self.severity) = (Scope::Broken, None);
        let mut qualifiers = FacilityQualifiers::default();
        self.facility_qualifiers(&mut qualifiers)?;
        let word = self.scanner.expect_word("a facility name", "write `.FACILITY NAME,NUMBER`")?;
        self.facility_qualifiers(&mut qualifiers)?;
        self.scanner.eat(b',');
        let (number, span) = self
            .expression(Some(|word| QUALIFIERS.iter().any(|(name, _)| word.abbreviates(name))))?;
        self.facility_qualifiers(&mut qualifiers)?;

        // Number 0 is the system's own.
        let (lowest, customer) = if qualifiers.system { (0, 0) } else { (1, CUSTOMER) };
        let number =
            in_range(number, span.clone(), "the facility number", lowest..=2047)? | customer;
        let name = word.upper();
        if name.len() > 255 {
            return Err(fault(
                word.span(),
                "this name is longer than the limit of 255 bytes",
                "shorten it",
            ));
        }
        self.check_length("facility name", name.len(), 9, word.span());
        let (owner, line) =
            self.facilities.entry(number).or_insert_with(|| (name.clone(), self.line)).clone();
        if owner != name {
            let cause = format!(
                "this number already belongs to the facility {owner}, at {}",
                self.place(line)
            );
            return Err(fault(span, cause, "give each facility a number of its own"));
        }
        let symbol = format!("{name}$_FACILITY");
        match self.symbols.get(symbol.as_str()) {
            None => self.constant(symbol, number as i32, word)?,
            Some(earlier) if earlier.value != number as i32 => {
                let cause = format!(
                    "{symbol} keeps the value that it has from {}",
                    self.place(earlier.line)
                );
                self.context.warn(
                    self.scanner.text,
                    span,
                    cause,
                    "give this facility a name of its own",
                );
            }
            Some(_) => {}
        }
        let default_prefix = || format!("{name}{}", if qualifiers.system { "$_" } else { "_" });
        let prefix = qualifiers.prefix.unwrap_or_else(default_prefix);
        let group = Group::facility(number, qualifiers.shared);
        self.unit.declare(group, &name);
        self.context.out.module.facilities.push((self.line, number));
        self.scope = Scope::Inside(Facility { name, prefix, group, next_number: 1 });
        Ok(())
    }

    fn facility_qualifiers(&mut self, qualifiers: &mut FacilityQualifiers) -> Parsed<()> {
        while self.scanner.eat(b'/') {
            let word = self.scanner.expect_word("a qualifier", "write one such as /PREFIX=APP_")?;
            match keyword(word, &QUALIFIERS, "a qualifier of .FACILITY")? {
                Qualifier::Prefix => {
                    let prefix = self.qualifier_name("/PREFIX=APP_")?;
                    self.check_length("prefix", prefix.text.len(), 9, prefix.span());
                    qualifiers.prefix = Some(prefix.upper());
                }
                Qualifier::System => qualifiers.system = true,
                Qualifier::Shared => qualifiers.shared = true,
                // It names a module in SDL output, and has no effect on codes or symbols.
                Qualifier::Macro => _ = self.qualifier_name("/MACRO=$APPDEF")?,
            }
        }
        Ok(())
    }

    fn base(&mut self, directive: Word<'_>) -> Parsed<()> {
        let number = self.number("the message number", 0..=4095, None)?;
        match &mut self.scope {
            Scope::Inside(facility) => facility.next_number = number,
            Scope::Broken => {}
            Scope::Outside => {
                return Err(fault(
                    directive.span(),
                    "this .BASE is in no facility",
                    "move it after a .FACILITY line",
                ));
            }
        }
        Ok(())
    }

    fn literals(&mut self) -> Parsed<()> {
        let mut value: i32 = 0;
        loop {
            let name = self.scanner.expect_word("a symbol", "write `.LITERAL NAME=VALUE`")?;
            value = if self.scanner.eat(b'=') {
                self.expression(None)?.0
            } else {
                value.wrapping_add(1)
            };
            self.constant(name.upper(), value, name)?;
            if !self.scanner.eat(b',') {
                return Ok(());
            }
        }
    }

    fn constant(&mut self, name: String, value: i32, written: Word<'_>) -> Parsed<()> {
        self.define(&name, value, written.span())?;
        self.context.out.constants.push(Constant { name, value, line: self.line });
        Ok(())
    }
}
