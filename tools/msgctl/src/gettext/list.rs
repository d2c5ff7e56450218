//! What `msgctl list` prints for gettext's entries.

use std::io::{self, Write};

use msgd_compiler::printable;
use msgd_format::catalog::msgid::{CATEGORIES, Entry, MESSAGES, Section};
use serde::Serialize;

use super::{Stack, text};
use crate::terminal::table;

pub fn write_table(stack: &Stack<'_>, out: &mut dyn Write) -> io::Result<()> {
    let row = |(file, entry): (Section<'_>, Entry<'_>)| {
        let (context, msgid) = entry.name();
        let name = context.map_or(msgid.to_owned(), |context| format!("[{context}] {msgid}"));
        let forms: Vec<&str> = entry.forms().map(|form| text(form.text)).collect();
        [file.domain(), file.language().as_str(), &name, &forms.join(" | ")].map(printable)
    };
    let rows: Vec<_> = stack.entries().map(row).collect();
    table(&rows).try_for_each(|line| writeln!(out, "{line}"))
}

#[derive(Serialize)]
struct Listed<'a> {
    catalog: String,
    domain: &'a str,
    language: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    category: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<&'a str>,
    msgid: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    msgid_plural: Option<&'a str>,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    forms: Option<&'a [&'a str]>,
}

pub fn write_json(stack: &Stack<'_>, out: &mut dyn Write) -> io::Result<()> {
    for (file, entry) in stack.entries() {
        let ((context, msgid), language) = (entry.name(), file.language());
        let forms: Vec<&str> = entry.forms().map(|form| text(form.text)).collect();
        let category =
            CATEGORIES.get(file.category() as usize).filter(|_| file.category() != MESSAGES);
        let listed = Listed {
            catalog: file.domain().to_lowercase(),
            domain: file.domain(),
            language: language.as_str(),
            category: category.copied(),
            context,
            msgid,
            msgid_plural: entry.plural().map(text),
            text: forms.first().unwrap_or(&""),
            forms: entry.plural().map(|_| &forms[..]),
        };
        serde_json::to_writer(&mut *out, &listed)?;
        writeln!(out)?;
    }
    Ok(())
}
