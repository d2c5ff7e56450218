//! The lines of a source, as gfortran takes them.

use std::ops::Range;
use std::rc::Rc;

/// The columns before a fixed-form statement.
pub const MARGIN: usize = 6;

/// How a source is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// By columns. Any line may be in tab form.
    Fixed,
    /// With `&` at the end of a line that is continued.
    Free,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Comment,
    /// For the preprocessor, and no marker of a line's number.
    Directive,
    /// In free form, only the line before says whether this one continues it.
    Code,
    Continuation,
}

pub struct Line {
    pub role: Role,
    /// Whether it has a `D` in column 1, so that a flag of the compiler decides if it is code.
    pub is_debug: bool,
    /// With its end.
    pub whole: Range<usize>,
    /// Where the statement is.
    pub field: Range<usize>,
    /// How many blanks the compiler adds to the field.
    pub padding: usize,
    /// What the compiler calls the line's file, and the line.
    pub file: Rc<str>,
    pub number: u32,
}

/// `length` is the last column that fixed form reads.
pub fn lines(name: &str, source: &[u8], form: Form, length: usize) -> Vec<Line> {
    let (mut start, mut file, mut number) = (0, Rc::<str>::from(name), 1_u32);
    let mut lines = Vec::new();
    for whole in source.split_inclusive(|&byte| byte == b'\n') {
        let ending = whole.iter().rev().take_while(|byte| b"\r\n".contains(byte)).count();
        let text = &whole[..whole.len() - ending];
        let marker = text.strip_prefix(b"#").and_then(marker);
        let (role, field, padding) = match (text.trim_ascii_start().first(), form) {
            _ if marker.is_some() => (Role::Comment, 0..0, 0),
            _ if text.starts_with(b"#") => (Role::Directive, 0..text.len(), 0),
            (_, Form::Fixed) => fixed(text, length),
            (None | Some(b'!'), Form::Free) => (Role::Comment, 0..0, 0),
            (_, Form::Free) => (Role::Code, 0..text.len(), 0),
        };
        lines.push(Line {
            role,
            is_debug: form == Form::Fixed && matches!(text, [b'D' | b'd', ..]),
            whole: start..start + whole.len(),
            field: start + field.start..start + field.end,
            padding,
            file: file.clone(),
            number,
        });
        (start, number) = (start + whole.len(), number.saturating_add(1));
        if let Some((next, name)) = marker {
            (number, file) = (next, name.map_or(file, Rc::from));
        }
    }
    pass_over_debug_lines_within_statements(&mut lines);
    lines
}

fn fixed(text: &[u8], length: usize) -> (Role, Range<usize>, usize) {
    let indent = text.len() - text.trim_ascii_start().len();
    let (mark, start) = match text.iter().take(MARGIN).position(|&byte| byte == b'\t') {
        Some(tab) if matches!(text.get(tab + 1), Some(b'1'..=b'9')) => (Some(tab + 1), tab + 2),
        Some(tab) => (None, tab + 1),
        None => (Some(MARGIN - 1), MARGIN),
    };
    let limit = start.saturating_add(length - MARGIN);
    let end = limit.min(text.len());
    let is_comment = matches!(text, [b'C' | b'c' | b'*', ..])
        || indent >= end
        || text[indent] == b'!' && mark != Some(indent);
    // gfortran takes this one statement in any column.
    let is_include = text[indent..].split_at_checked(7).is_some_and(|(word, rest)| {
        word.eq_ignore_ascii_case(b"INCLUDE") && matches!(rest.trim_ascii(), [b'\'' | b'"', ..])
    });
    match mark.and_then(|at| text.get(at)) {
        _ if is_comment => (Role::Comment, 0..0, 0),
        _ if is_include => (Role::Code, indent..end, 0),
        None | Some(b' ' | b'0') => (Role::Code, start.min(end)..end, limit - end.max(start)),
        _ => (Role::Continuation, start..end, limit - end),
    }
}

/// A debugging statement between a line and its continuation can only be meant as a comment.
fn pass_over_debug_lines_within_statements(lines: &mut [Line]) {
    let mut within = Vec::new();
    for at in 0..lines.len() {
        match (lines[at].role, lines[at].is_debug) {
            (Role::Code, true) => within.push(at),
            (Role::Continuation, true) if !within.is_empty() => within.push(at),
            (Role::Code, false) => within.clear(),
            (Role::Continuation, false) => {
                within.drain(..).for_each(|at| lines[at].role = Role::Comment)
            }
            _ => {}
        }
    }
}

/// Reads what follows the `#` of `# 12 "name"` or `#line 12`.
fn marker(text: &[u8]) -> Option<(u32, Option<String>)> {
    let text = String::from_utf8_lossy(text);
    let text = text.trim_start().trim_start_matches("line").trim_start();
    let (number, rest) = text.split_once([' ', '\t']).unwrap_or((text, ""));
    let name = rest.trim_start().strip_prefix('"').map(|quoted| {
        let mut characters = quoted.chars();
        std::iter::from_fn(|| match characters.next()? {
            '"' => None,
            '\\' => characters.next(),
            other => Some(other),
        })
        .collect()
    });
    Some((number.parse().ok()?, name))
}

/// The line that has the byte at `offset`.
pub fn index_of(lines: &[Line], offset: usize) -> usize {
    lines.partition_point(|line| line.whole.end <= offset)
}
