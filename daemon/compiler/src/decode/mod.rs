//! Bytes as people and other systems save them, to text. This is the one place that does it.

pub(crate) mod choice;
mod container;
pub(crate) mod encoding;
mod foreign;
pub(crate) mod guess;
pub(crate) mod names;
mod tables;

use std::borrow::Cow;

use msgd_format::Language;
use msgd_format::catalog::Format;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(crate) use container::{Unwrapped, unwrap_start};
pub(crate) use encoding::is_utf8;

use choice::{Clues, Reason};

use crate::context::Context;
use crate::{Diagnostic, Input, MAX_SOURCE, Text, detect, stdl};

/// Decodes every input. The first decides the format.
pub(crate) fn all(inputs: &[Input<'_>], context: &mut Context<'_>) -> Option<(Format, Vec<Text>)> {
    let mut format = context.options.format;
    let mut texts: Vec<Text> = Vec::new();
    for &input in inputs {
        match one(input, &mut format, context) {
            Ok(mut text) => {
                text.lines_before =
                    texts.last().map_or(0, |last| last.lines_before + last.line_count());
                texts.push(text);
            }
            Err(diagnostic) => context.report(*diagnostic),
        }
    }
    format
        .filter(|_| texts.len() == inputs.len() && !texts.is_empty())
        .map(|format| (format, texts))
}

fn one(
    input: Input<'_>,
    format: &mut Option<Format>,
    context: &mut Context<'_>,
) -> Result<Text, Box<Diagnostic>> {
    let error = |cause: &str, remedy: &str| Box::new(Diagnostic::error(input.name, cause, remedy));
    let (bytes, marked) = filled_lines_of(input)?;
    let format = *format.get_or_insert_with(|| detect::format(&bytes, context.origin.format));
    let bytes = if format == Format::Mpe { crate::mpe::with_line_ends(bytes) } else { bytes };
    if format != Format::Mpe && has_lost_line_ends(&bytes) {
        return Err(error(
            "the file has no line ends, and looks like records of a fixed length",
            "copy it again in text mode, or give `fold -b -w` the length",
        ));
    }
    let language = match format {
        Format::Stdl => stdl::telling_language(&bytes),
        _ => detect::setting(&bytes, "language").and_then(Language::new),
    };
    let clues = Clues {
        file: input.name,
        origin: context.origin,
        format,
        is_marked: marked.is_some(),
        option: context.options.encoding.as_deref(),
        comment: detect::setting(&bytes, "codeset"),
        language: language.filter(|_| format == Format::Stdl || context.origin.language.is_base()),
    };
    let choice = clues.choose(&bytes);
    let (content, is_lossy) =
        encoding::decode(&bytes, &choice.name).ok_or_else(|| choice.unknown(input.name))?;
    let is_utf8 = encoding::is_utf8(&choice.name);
    if !is_utf8 && !bytes.is_ascii() && str::from_utf8(&bytes).is_ok() {
        let (name, clause) = (&choice.name, choice.reason.clause());
        context.report(Diagnostic::warning(
            input.name,
            format!("the file is read as {name}, {clause}, but it looks like UTF-8"),
            "if it was saved as UTF-8, declare `codeset=UTF-8`",
        ));
    }
    let content = if is_utf8 { composed(content) } else { content };
    let mut text = Text::new(input.name, &choice.name, content.into_owned());
    (text.reason, text.is_lossy) = (choice.reason, is_lossy);
    // It may be part of a text, but in a comment it would hide the statement after it.
    if let Some(at) = memchr::memchr(b'\r', text.as_str().as_bytes()) {
        let cause = "this carriage return ends no line, since the others end in line feeds";
        context.warn(&text, at..at + 1, cause, "save the file with one kind of line end");
    }
    without_conflicts(text)
}

fn has_lost_line_ends(bytes: &[u8]) -> bool {
    const PADDING: &[u8] = &[b' '; 16];
    let words = bytes.trim_ascii();
    bytes.ends_with(PADDING)
        && memchr::memchr(b'\n', words).is_none()
        && memchr::memmem::find(words, PADDING).is_some()
}

pub(crate) fn check_size(input: Input<'_>) -> Result<(), Box<Diagnostic>> {
    let cause = "the file is larger than the limit of 256 MiB";
    let error = || Diagnostic::error(input.name, cause, "split it into several catalogs").into();
    (input.bytes.len() <= MAX_SOURCE).then_some(()).ok_or_else(error)
}

/// A source's lines, not yet decoded.
pub(crate) fn lines_of(input: Input<'_>) -> Result<Unwrapped<'_>, Box<Diagnostic>> {
    check_size(input)?;
    container::unwrap(input.bytes).map_err(|fault| fault.diagnostic(input.name))
}

/// The same, if there are any.
pub(crate) fn filled_lines_of(input: Input<'_>) -> Result<Unwrapped<'_>, Box<Diagnostic>> {
    let remedy = "put messages in it, or delete it to withdraw the catalog";
    let error = || Diagnostic::error(input.name, "the file is empty", remedy).into();
    Some(lines_of(input)?).filter(|(bytes, _)| !bytes.trim_ascii().is_empty()).ok_or_else(error)
}

/// Decodes a configuration file, which people save in the same ways as they do sources.
pub fn decode_settings(input: Input<'_>) -> Result<Text, Box<Diagnostic>> {
    let (bytes, _) =
        container::unwrap(input.bytes).map_err(|fault| fault.diagnostic(input.name))?;
    // Line by line, so that a stray byte in a comment cannot garble a path.
    let content = bytes.split_inclusive(|&byte| byte == b'\n').map(|line| {
        let encoding = if str::from_utf8(line).is_ok() { "UTF-8" } else { "WINDOWS-1252" };
        encoding::decode(line, encoding).unwrap_or_default().0
    });
    without_conflicts(Text::new(input.name, "UTF-8", content.collect()))
}

pub(crate) fn without_conflicts(text: Text) -> Result<Text, Box<Diagnostic>> {
    let Some(at) = conflict_marker(text.as_str()) else { return Ok(text) };
    let (cause, remedy) =
        ("the file holds merge-conflict markers", "resolve the conflict and remove them");
    Err(Box::new(Diagnostic::error(&text.name, cause, remedy).at(&text, at..at + 7)))
}

fn conflict_marker(text: &str) -> Option<usize> {
    let at_line_start = |marker: &'static str| {
        memchr::memmem::find_iter(text.as_bytes(), marker)
            .find(|&at| at == 0 || text.as_bytes()[at - 1] == b'\n')
    };
    // One alone may be a line of a text.
    let middle = at_line_start("=======\n")?;
    at_line_start("<<<<<<< ").or_else(|| at_line_start(">>>>>>> ").and(Some(middle)))
}

/// Whether decoding may join `c` to the character before it.
pub(crate) fn joins(c: char) -> bool {
    c >= '\u{300}' && (is_combining_mark(c) || ('\u{1160}'..='\u{11FF}').contains(&c))
}

/// Joins letters with the accents that follow them, so that widths count what a reader sees.
/// Full normalization would also replace characters that the author chose, such as the ohm sign.
fn composed(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.is_ascii() || !text.contains(joins) {
        return text;
    }
    let mut out = String::with_capacity(text.len());
    let mut rest = &*text;
    while let Some(first) = rest.chars().next() {
        let marks =
            rest[first.len_utf8()..].find(|c| !joins(c)).unwrap_or(rest.len() - first.len_utf8());
        let (cluster, after) = rest.split_at(first.len_utf8() + marks);
        // Syntax such as `<` must not join with a mark that begins a text.
        if marks > 0 && first.is_alphabetic() {
            out.extend(cluster.nfc())
        } else {
            out.push_str(cluster)
        }
        rest = after;
    }
    Cow::Owned(out)
}

/// Reports a guessed encoding or bad bytes, if a message's text depends on them.
pub(crate) fn check_assumptions(texts: &[Text], context: &mut Context<'_>) {
    for text in texts.iter().filter(|text| text.reason == Reason::Guess || text.is_lossy) {
        let own_lines = text.lines_before + 1..=text.lines_before + text.line_count();
        let first_with = |wanted: fn(char) -> bool| {
            let messages = context.out.units.iter().flat_map(|unit| unit.messages());
            let lines = messages
                .filter(|(entry, line)| own_lines.contains(line) && entry.text().contains(wanted));
            let start =
                text.line_span(lines.map(|(_, line)| line).min()? - text.lines_before).start;
            let at = start + text.as_str()[start..].find(wanted).unwrap_or(0);
            Some(at..text.as_str().ceil_char_boundary(at + 1))
        };
        let remedy = text.reason.remedy();
        if let Some(span) = first_with(|c| c == '\u{FFFD}').filter(|_| text.is_lossy) {
            context.error(
                text,
                span,
                format!(
                    "this text has bytes that are not {}, {}",
                    text.encoding,
                    text.reason.clause()
                ),
                remedy,
            );
        } else if let Some(span) =
            first_with(|c| !c.is_ascii()).filter(|_| text.reason == Reason::Guess)
        {
            context.warn(
                text,
                span,
                format!("the file is not UTF-8, so it is assumed to be {}", text.encoding),
                remedy,
            );
        }
    }
}
