//! A compiled file back to a `.po`. Comments, and the entries that were not served, are lost.

use std::fmt::Write;

use msgd_format::catalog::msgid::{Definition, Key, Section};

use super::draft::GLUE;
use super::header::AFTER_CHARSET;
use super::po::string::ESCAPES;

/// The source of one entry, after a blank line.
pub fn entry(Definition { key, plural, flags, forms }: &Definition<'_>) -> String {
    let mut out = if flags.is_empty() { "\n".to_owned() } else { format!("\n#, {flags}\n") };
    let glue = key.iter().position(|&byte| byte == Key::GLUE);
    glue.inspect(|&at| field("msgctxt", &key[..at], &mut out));
    field("msgid", &key[glue.map_or(0, |at| at + 1)..], &mut out);
    plural.inspect(|plural| field("msgid_plural", plural, &mut out));
    for (number, form) in forms.iter().enumerate() {
        match plural {
            Some(_) => field(&format!("msgstr[{number}]"), form.text, &mut out),
            None => field("msgstr", form.text, &mut out),
        }
    }
    out
}

/// The header, which now names UTF-8, and the domain and the language.
pub fn heading(section: Section<'_>) -> String {
    let header = section.header().replace(GLUE, "\u{FFFD}");
    let mut header = match header.split_once("charset=") {
        Some((before, rest)) => {
            format!(
                "{before}charset=UTF-8{}",
                rest.trim_start_matches(|c| !AFTER_CHARSET.contains(&c))
            )
        }
        None => format!("Content-Type: text/plain; charset=UTF-8\n{header}"),
    };
    let language = section.language();
    if !language.is_base() && !header.lines().any(|it| it.starts_with("Language:")) {
        header.insert_str(0, &format!("Language: {language}\n"));
    }
    let domain = Some(section.domain()).filter(|it| !it.contains(char::is_whitespace));
    let mut out = domain.map(|it| format!("# domain={it}\n")).unwrap_or_default() + "msgid \"\"\n";
    field("msgstr", header.as_bytes(), &mut out);
    out
}

pub(crate) fn source(section: Section<'_>) -> String {
    [heading(section)].into_iter().chain(section.entries().map(|it| entry(&it.into()))).collect()
}

/// A text of several lines takes a string for each.
fn field(keyword: &str, text: &[u8], out: &mut String) {
    let text = String::from_utf8_lossy(text);
    let is_tall = text.trim_end_matches('\n').contains('\n');
    *out += keyword;
    *out += if is_tall { " \"\"\n\"" } else { " \"" };
    let mut rest = text.chars().peekable();
    while let Some(c) = rest.next() {
        match ESCAPES.iter().find(|(_, control)| *control == c) {
            Some(&(letter, _)) => out.extend(['\\', letter]),
            None if matches!(c, '"' | '\\') => out.extend(['\\', c]),
            None if c.is_ascii_control() => _ = write!(out, "\\{:03o}", c as u8),
            None => out.push(c),
        }
        if is_tall && c == '\n' && rest.peek().is_some() {
            *out += "\"\n\"";
        }
    }
    *out += "\"\n";
}
