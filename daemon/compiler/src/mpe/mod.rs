//! The source language of GENCAT on MPE/iX, and its merge. `docs/mpe.md` describes them.

mod blocks;
pub(crate) mod expand;
mod merge;
mod record;
mod statement;
mod text;

use msgd_format::catalog::{Definition, Format};
use msgd_format::{Group, Id};

pub(crate) use blocks::with_line_ends;
pub use merge::{Merged, Method, merge};

use crate::Text;
use crate::context::Context;
use crate::diagnostic::lookalike;
use crate::unit::UnitBuilder;
use record::{Record, Records};
use statement::{Fault, Head, Parsed, Statement, after, continued, fault, set_operand, unfinished};
use text::{MessageText, Remark};

/// Where messages go.
#[derive(Clone, Copy)]
enum Scope {
    Outside,
    /// After a `$SET` with an error. Its messages are checked, but each draws no error for it.
    Broken,
    Inside(u32),
}

struct Parser<'a, 'c> {
    texts: &'a [Text],
    text: &'a Text,
    records: Records<'a>,
    context: &'a mut Context<'c>,
    unit: UnitBuilder,
    /// The line that opens each set, or 0.
    set_lines: [u32; 256],
    scope: Scope,
    last_set: u32,
    last_message: u32,
    message: MessageText,
}

pub(crate) fn parse(texts: &[Text], context: &mut Context<'_>) {
    take_language_from_name(context);
    let mut parser = Parser {
        texts,
        text: &texts[0],
        records: Records::new(""),
        unit: context.unit(Format::Mpe),
        context,
        set_lines: [0; 256],
        scope: Scope::Outside,
        last_set: 0,
        last_message: 0,
        message: MessageText::default(),
    };
    for text in texts {
        (parser.text, parser.records) = (text, Records::new(text.as_str()));
        while let Some(record) = parser.records.next().filter(|_| !parser.context.is_hopeless()) {
            if let Err(fault) = parser.statement(record) {
                parser.error(fault);
            }
        }
    }
    let unit = parser.unit.finish();
    context.out.units.push(unit);
}

/// For `APCAT008.msg` and the like, where only the content shows that the name is one of MPE's.
pub(crate) fn take_language_from_name(context: &mut Context<'_>) {
    if context.origin.format.is_none()
        && let Some(origin) = context.origin.with_language_number()
    {
        (context.out.name, context.out.language) = (origin.name, origin.language);
    }
}

impl<'a> Parser<'a, '_> {
    fn error(&mut self, fault: Fault) {
        self.context.error(self.text, fault.span, fault.cause, fault.remedy);
    }

    fn warn(&mut self, fault: Fault) {
        self.context.warn(self.text, fault.span, fault.cause, fault.remedy);
    }

    fn frown(&mut self, fault: Fault) {
        self.context.frown(self.text, fault.span, fault.cause, fault.remedy);
    }

    /// Names a line for a diagnostic about the present one.
    fn place(&self, line: u32) -> String {
        match Text::locate(self.texts, line) {
            Some((text, line)) if self.texts.len() > 1 => format!("{}:{line}", text.name),
            _ => format!("line {line}"),
        }
    }

    fn statement(&mut self, record: Record<'a>) -> Parsed<()> {
        let is_whole_file =
            record.line == 1 && self.text.as_str().trim_end().lines().nth(1).is_none();
        if is_whole_file && record.padded.len() > 80 && record.text.contains("    ") {
            let cause = "the file has no line ends, and its records have no one length";
            let remedy = "copy it again from MPE; to edit it here, copy it in ASCII mode";
            return Err(fault(record.span(), cause, remedy));
        }
        match Statement::of(record) {
            Statement::Blank => self.blank(record),
            Statement::Comment => self.comment(record),
            Statement::Set(number) => {
                (self.scope, self.last_message) = (Scope::Broken, 0);
                self.set(record, number?)?;
            }
            Statement::Message(head) => self.message(record, head)?,
            Statement::Stray(fault) => return Err(fault),
        }
        Ok(())
    }

    fn blank(&mut self, record: Record<'_>) {
        if !record.padded.contains('\x0C') {
            let remedy = "remove it, or make it a comment with `$`";
            self.frown(fault(record.span(), "GENCAT allows no blank lines", remedy));
        }
    }

    fn comment(&mut self, record: Record<'_>) {
        if after(record, "$DELSET").is_some_and(|rest| set_operand(record, rest).is_ok()) {
            let cause = "`$DELSET` is only a comment in a source";
            self.warn(fault(record.span(), cause, "apply a maintenance file with `msgctl merge`"));
        }
    }

    fn set(&mut self, record: Record<'_>, number: u32) -> Parsed<()> {
        if let line @ 1.. = self.set_lines[number as usize] {
            let cause = format!("set {number} is already defined, at {}", self.place(line));
            return Err(fault(record.span(), cause, "join the two, or renumber one"));
        }
        self.set_lines[number as usize] = self.text.lines_before + record.line;
        self.unit.declare(Group::set(number), "");
        self.scope = Scope::Inside(number);
        let last = std::mem::replace(&mut self.last_set, number);
        if number < last {
            let cause = format!("set {number} follows set {last}, but sets must ascend");
            self.out_of_order(fault(record.span(), cause, "move it to its place"));
        }
        Ok(())
    }

    /// A number that falls back is the only sign of a lost `$SET`. A translation or an override is
    /// checked against its base, so it may be in any order.
    fn out_of_order(&mut self, fault: Fault) {
        let is_base = self.context.out.language.is_base() && !self.context.origin.may_override;
        if is_base { self.error(fault) } else { self.frown(fault) }
    }

    fn message(&mut self, record: Record<'a>, head: Head<'a>) -> Parsed<()> {
        if let Some(lost) = head.overwritten {
            let (cause, remedy) = lost.chars().find_map(lookalike).unwrap_or_else(|| {
                let cause = format!("a blank has replaced the `{lost}` after the message number");
                (cause, "put a blank between the number and the text")
            });
            self.warn(fault(record.span_of(lost), cause, remedy));
        }
        self.join(record, head)?;
        let (number, span) = (head.number()?, record.span_of(head.digits));
        let id = match self.scope {
            Scope::Inside(set) => Some(Id::in_set(set, number)),
            Scope::Broken => None,
            Scope::Outside => {
                self.scope = Scope::Broken;
                return Err(fault(span, "this message is in no set", "put `$SET 1` before it"));
            }
        };
        if let Some(line) = id.and_then(|id| self.unit.line_of(id)) {
            let cause = format!("message {number} is already defined, at {}", self.place(line));
            return Err(fault(span, cause, "renumber one, or put a `$SET` between them"));
        }
        let last = std::mem::replace(&mut self.last_message, number);
        if number < last {
            let cause =
                format!("message {number} follows message {last}, but messages must ascend");
            let remedy = "move it to its place, or put a `$SET` before it";
            self.out_of_order(fault(span.clone(), cause, remedy));
        }
        let (context, text) = (&mut *self.context, self.text);
        let template = self.message.parse(|remark| match remark {
            Remark::Doubtful(it) => context.warn(text, it.span, it.cause, it.remedy),
            Remark::Forbidden(it) => context.frown(text, it.span, it.cause, it.remedy),
        })?;
        let Some(id) = id else { return Ok(()) };
        (self.unit.add(Definition::new(id, template), text.lines_before + record.line))
            .map_err(|refused| fault(span, refused.to_string(), "shorten or split it"))
    }

    /// Gathers the text of the message that begins in `record`.
    fn join(&mut self, mut record: Record<'a>, head: Head<'a>) -> Parsed<()> {
        self.message.clear();
        let mut part = head.text;
        while let Some((before, joint)) = continued(part) {
            self.message.push(before, record.span_of(before).start, joint);
            let mark = record.span_of(&part[before.len()..]);
            record =
                self.records.next().ok_or_else(|| unfinished(mark.clone(), "the file ends"))?;
            part = record.text;
            match Statement::of(record) {
                Statement::Blank => self.blank(record),
                Statement::Set(Ok(set)) => {
                    (self.scope, self.last_message) = (Scope::Broken, 0);
                    return Err(unfinished(mark, &format!("set {set} begins after it")));
                }
                Statement::Message(next) if looks_like_successor(next, head) => {
                    let cause =
                        "this makes the next record, which looks like a message, part of the text";
                    let remedy = "write `~%` or `~&` here, or else `~` before that record's number";
                    self.warn(fault(mark, cause, remedy));
                }
                Statement::Comment if part == "$" || part.starts_with("$ ") => {
                    let cause =
                        "this makes the next record, which looks like a comment, part of the text";
                    let remedy = "write `~%` or `~&` here, or else `~` before that record's `$`";
                    self.warn(fault(mark, cause, remedy));
                }
                _ => {}
            }
        }
        self.message.push(part, record.span_of(part).start, "");
        Ok(())
    }
}

fn looks_like_successor(next: Head<'_>, head: Head<'_>) -> bool {
    next.overwritten.is_none() && next.number().ok() > head.number().ok()
}
