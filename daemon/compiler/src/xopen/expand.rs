//! A compiled catalog back to source. Comments are not stored, so they are lost.

use std::fmt::Write;

use msgd_format::catalog::Catalog;
use unicode_normalization::is_nfc;

use super::directive::NOT_FOR_PRINTF;
use super::draft::{is_name, prefix};
use super::message::ESCAPES;
use crate::decode::joins;

pub(super) const HEADING: &str = "$ format=xopen\n$ codeset=UTF-8\n$quote \"\n";

pub(crate) fn source(catalog: Catalog<'_>) -> String {
    let mut out = HEADING.to_owned();
    let mut entries = catalog.entries().peekable();
    let mut last_set = 0;
    for (group, name) in catalog.groups() {
        let Some(set) = group.as_set() else { continue };
        // A name gets the number after the highest so far, so a gap before it must be spelt out.
        let name = Some(name).filter(|name| is_name(name));
        let _ = match name {
            Some(name) if set > last_set + 1 => writeln!(out, "\n$set {}\n$set {name}", set - 1),
            Some(name) => writeln!(out, "\n$set {name}"),
            None => writeln!(out, "\n$set {set}"),
        };
        last_set = set;
        let (prefix, mut last) = (prefix(set, name), 0);
        while let Some(entry) = entries.next_if(|entry| entry.id().group == group) {
            let number = entry.id().number;
            let name = entry.symbol().strip_prefix(&prefix).filter(|name| is_name(name));
            if name.is_some() && number > last + 1 {
                let _ = writeln!(out, "{}", number - 1);
            }
            if entry.template().is_marked() {
                let _ = writeln!(out, "$ {NOT_FOR_PRINTF}");
            }
            let _ = write!(out, "{} ", name.map_or_else(|| number.to_string(), str::to_owned));
            last = number;
            quoted(entry.text_bytes(), &mut out);
        }
    }
    out
}

/// Writes a text in quotes and ends the line. Bytes that are not UTF-8 are written in octal.
pub(super) fn quoted(text: &[u8], out: &mut String) {
    let octal = |bytes: &[u8], out: &mut String| {
        bytes.iter().for_each(|byte| _ = write!(out, "\\{byte:03o}"));
    };
    out.push('"');
    for chunk in text.utf8_chunks() {
        // Reading a source joins an accent to the letter before it, also to the `n` of `\n`.
        let is_composed = is_nfc(chunk.valid());
        let mut follows_escape = false;
        for c in chunk.valid().chars() {
            let is_octal = c.is_control() || joins(c) && (follows_escape || !is_composed);
            match ESCAPES.iter().find(|(_, control)| *control == c) {
                Some(&(letter, _)) => out.extend(['\\', letter]),
                None if matches!(c, '"' | '\\') => out.extend(['\\', c]),
                None if is_octal => octal(c.encode_utf8(&mut [0; 4]).as_bytes(), out),
                None => out.push(c),
            }
            follows_escape = is_octal;
        }
        octal(chunk.invalid(), out);
    }
    out.push_str("\"\n");
}
