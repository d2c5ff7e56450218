//! The X/Open (POSIX) gencat source format. `docs/xopen.md` describes it.

mod cat;
mod directive;
mod draft;
pub(crate) mod expand;
pub mod gencat;
mod line;
mod message;
mod parser;
mod spelling;

use foldhash::HashMap;
use msgd_format::catalog::{Definition, Format};
use msgd_format::template::{Kind, TemplateBuilder, printf};
use msgd_format::{Group, Id};

use crate::context::Context;
use crate::{Constant, Diagnostic, Level, Text, detect};
use spelling::Spelling;

/// The most symbols that differ only in letter case. They hash alike, so a lookup tries them all.
const MAX_SPELLINGS: usize = 64;

pub(crate) fn parse(texts: &[Text], context: &mut Context<'_>) {
    let is_told = context.options.format.is_some()
        || texts.iter().any(|text| detect::setting(text.as_str().as_bytes(), "format").is_some());
    for text in texts.iter().filter(|_| !is_told) {
        if let Some(at) = detect::sign_of_mpe(text.as_str()) {
            let cause = "the file is read as X/Open source, but this looks like MPE";
            let remedy =
                "begin the file with `$ format=mpe`, or with `$ format=xopen` if it is not";
            context.warn(text, at..at + 1, cause, remedy);
        }
    }
    let draft = parser::read(texts.iter().map(|text| (text, Spelling::Decoded)), context);
    let mut unit = context.unit(Format::XOpen);
    let mut template = TemplateBuilder::default();
    let mut symbols: HashMap<String, Id> = HashMap::default();
    let mut spellings: HashMap<String, usize> = HashMap::default();
    let mut constants = Vec::new();
    let mut report = |level, line: u32, cause: String, remedy: &str| {
        if let Some((text, line)) = Text::locate(texts, line) {
            context.report(Diagnostic::new(level, &text.name, cause, remedy).on_line(line));
        }
    };
    for (&set_number, set) in &draft.sets {
        if let Some((name, line)) = &set.name {
            unit.declare(Group::set(set_number), name);
            constants.push(Constant {
                name: format!("{name}Set"),
                value: set_number as i32,
                line: *line,
            });
        }
        let prefix = draft::prefix(set_number, set.name());
        for (&number, message) in &set.messages {
            let Some(text) = &message.text else { continue };
            let (id, line) = (Id::in_set(set_number, number), message.line);
            let symbol = message.symbol(&prefix).unwrap_or_default();
            if !symbol.is_empty()
                && let Some(other) = symbols.insert(symbol.clone(), id)
            {
                let cause = format!("the symbol {symbol} stands for both {other} and {id}");
                report(Level::Error, line, cause, "give one of them another name");
            }
            if !symbol.is_empty() {
                let count = spellings.entry(symbol.to_ascii_lowercase()).or_default();
                *count += 1;
                if *count > MAX_SPELLINGS {
                    let cause = "more than the limit of 64 symbols differ only in letter case";
                    report(Level::Error, line, cause.to_owned(), "give this one another name");
                    continue;
                }
            }
            let text = String::from_utf8_lossy(text);
            if let Err(excess) = printf::parse(&text, &mut template) {
                report(Level::Error, line, excess.to_string(), "split the message");
                continue;
            }
            let mut template = template.template(&text);
            if message.is_marked && printf::has_string(text.as_bytes()) {
                let cause = format!(
                    "{id} has `%s`, so it is checked as a printf format whatever its comment says"
                );
                report(Level::Warning, line, cause, "remove the comment");
            } else if message.is_marked {
                template = template.marked();
            }
            if template.signature().kinds().any(|kind| kind == Kind::Store) {
                let cause = format!("{id} has `%n`, so catgets will not be given this text");
                report(Level::Warning, line, cause, "write `%%` for a percent sign");
            }
            let definition = Definition { symbol: &symbol, ..Definition::new(id, template) };
            if let Err(refused) = unit.add(definition, line) {
                report(Level::Error, line, refused.to_string(), "shorten it, or split it");
            }
        }
    }
    constants.sort_by_key(|constant| constant.line);
    context.out.constants = constants;
    context.out.units.push(unit.finish());
}
