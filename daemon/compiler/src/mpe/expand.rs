//! A compiled catalog back to source. Comments and line numbers are not stored, so they are lost.

use std::fmt::Write;

use msgd_format::catalog::Catalog;

use super::statement::continued;

/// The editor's usual line on MPE.
const WIDTH: usize = 72;

pub(crate) fn source(catalog: Catalog<'_>) -> String {
    let mut out = String::from("$ format=mpe\n$ codeset=UTF-8\n");
    let mut entries = catalog.entries().peekable();
    for (group, _) in catalog.groups() {
        let _ = writeln!(out, "$SET {}", group.as_set().unwrap_or_default());
        while let Some(entry) = entries.next_if(|entry| entry.id().group == group) {
            message(&mut out, entry.id().number, entry.text());
        }
    }
    out
}

fn message(out: &mut String, number: u32, text: &str) {
    let head = format!("{number}{}", if text.is_empty() { "" } else { " " });
    out.push_str(&head);
    let mut last = "";
    for (index, mut line) in text.split('\n').enumerate() {
        let mut room = WIDTH - head.len();
        if index > 0 {
            out.push_str("%\n");
            room = WIDTH;
            // Whole, this would be taken for a directive.
            if line.starts_with("$SET") || line.starts_with("$set") {
                out.push_str("$&\n");
                line = &line[1..];
            }
        }
        while let Some(at) = fold(line, room) {
            out.extend([&line[..at], "&\n"]);
            (line, room) = (&line[at..], WIDTH);
        }
        out.push_str(line);
        last = line;
    }
    // Such an end would be taken for padding or a mark, so an empty record has to follow it.
    if last.ends_with(|c: char| c == ' ' || c.is_ascii_control()) || continued(last).is_some() {
        out.push_str("&\n");
    }
    out.push('\n');
}

/// Where to end a record that has `room` columns, mark and all: after a blank if there is one.
fn fold(line: &str, room: usize) -> Option<usize> {
    let (limit, _) = line.char_indices().nth(room - 1)?;
    let places = || {
        let places = line[..limit].char_indices().rev().map(|(at, c)| at + c.len_utf8());
        places.filter(|&at| {
            !line[..at].ends_with(['~', '!'])
                && !line[at..].starts_with(|c: char| matches!(c, '$' | '\x0C' | '0'..='9'))
        })
    };
    places().find(|&at| line[..at].ends_with(' ')).or_else(|| places().next())
}
