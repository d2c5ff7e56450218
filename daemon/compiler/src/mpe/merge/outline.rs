//! A file as sets and messages, each with the comments before it.

use std::collections::BTreeMap;
use std::mem::take;

use super::{Job, Line, edit};
use crate::mpe::statement::{Parsed, Statement, after, continued, fault, set_operand, unfinished};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Set(u32),
    Message(u32),
    // The rest are only in maintenance files.
    DeleteSet(u32),
    DeleteMessage(u32),
    Head,
    Tail,
}

/// A directive or a message, and the comments and blank lines before it.
#[derive(Clone, Default)]
pub(super) struct Part<'a> {
    pub comments: Vec<Line<'a>>,
    pub records: Vec<Line<'a>>,
}

#[derive(Clone, Default)]
pub(super) struct Set<'a> {
    pub opening: Part<'a>,
    pub messages: BTreeMap<u32, Part<'a>>,
}

#[derive(Clone, Default)]
pub(super) struct Outline<'a> {
    /// The comments before the first set. They are about the file, so they stay when it goes.
    pub head: Vec<Line<'a>>,
    pub sets: BTreeMap<u32, Set<'a>>,
    /// The comments after the last message.
    pub tail: Vec<Line<'a>>,
}

impl<'a> Outline<'a> {
    /// The outline of a source that compiles.
    pub fn of(lines: &[Line<'a>], job: &mut Job<'_>) -> Self {
        let (parts, rest) = parts(lines, false, job);
        let mut outline = Self::default();
        let mut last = (0, 0);
        for (kind, mut part) in parts {
            let place = match kind {
                Kind::Set(set) => (set, 0),
                Kind::Message(number) => (last.0, number),
                _ => continue,
            };
            if place < last {
                let (line, cause) = (part.records[0], "a merge by number needs ascending numbers");
                job.error(&line, fault(line.record.span(), cause, "move this to its place"));
            }
            if outline.sets.is_empty() {
                outline.head = take(&mut part.comments);
            }
            let set = outline.sets.entry(place.0).or_default();
            if let Kind::Message(number) = kind {
                set.messages.insert(number, part);
            } else {
                set.opening = part;
            }
            last = place;
        }
        *(if outline.sets.is_empty() { &mut outline.head } else { &mut outline.tail }) = rest;
        outline
    }

    pub fn into_lines(self) -> Vec<Line<'a>> {
        let parts = (self.sets.into_values())
            .flat_map(|set| [set.opening].into_iter().chain(set.messages.into_values()));
        let body = parts.flat_map(|part| part.comments.into_iter().chain(part.records));
        self.head.into_iter().chain(body).chain(self.tail).collect()
    }
}

/// The parts of a file, and the comments after the last.
pub(super) fn parts<'a>(
    lines: &[Line<'a>],
    is_maintenance: bool,
    job: &mut Job<'_>,
) -> (Vec<(Kind, Part<'a>)>, Vec<Line<'a>>) {
    let (mut parts, mut comments, mut keeps_empty) = (Vec::new(), Vec::new(), false);
    let mut lines = lines.iter().copied();
    while let Some(line) = lines.next() {
        let mut records = vec![line];
        let kind = match Statement::of(line.record) {
            Statement::Comment if is_maintenance && is_word(&line, "$EMPTY") => {
                keeps_empty = true;
                continue;
            }
            Statement::Comment if is_maintenance => directive(&line),
            Statement::Blank | Statement::Comment => None,
            Statement::Set(number) => Some(number.map(Kind::Set)),
            Statement::Stray(fault) => Some(Err(fault)),
            Statement::Message(head) => {
                let is_deletion = is_maintenance && !keeps_empty && head.digits == line.record.text;
                let kind = if is_deletion { Kind::DeleteMessage } else { Kind::Message };
                let rest = continuations(line, head.text, &mut lines, &mut records);
                Some(rest.and(head.number()).map(kind))
            }
        };
        keeps_empty = false;
        match kind {
            Some(Ok(kind)) => parts.push((kind, Part { comments: take(&mut comments), records })),
            Some(Err(fault)) => job.error(&line, fault),
            None => comments.push(line),
        }
    }
    (parts, comments)
}

fn continuations<'a>(
    mut line: Line<'a>,
    mut text: &'a str,
    lines: &mut impl Iterator<Item = Line<'a>>,
    records: &mut Vec<Line<'a>>,
) -> Parsed<()> {
    while let Some((before, _)) = continued(text) {
        let mark = line.record.span_of(&text[before.len()..]);
        line = lines.next().ok_or_else(|| unfinished(mark, "the file ends"))?;
        text = line.record.text;
        records.push(line);
    }
    Ok(())
}

fn is_word(line: &Line<'_>, word: &str) -> bool {
    line.record.text.eq_ignore_ascii_case(word)
}

/// What a record that a source would take for a comment means in a maintenance file.
fn directive(line: &Line<'_>) -> Option<Parsed<Kind>> {
    if let Some(rest) = after(line.record, "$DELSET") {
        return Some(set_operand(line.record, rest).map(Kind::DeleteSet));
    } else if edit(line).is_some() {
        let cause = "`$EDIT` belongs to a merge by line number";
        return Some(Err(fault(line.record.span(), cause, "merge with --by-line")));
    }
    let words = [("$HEAD", Kind::Head), ("$TAIL", Kind::Tail)];
    words.into_iter().find(|(word, _)| is_word(line, word)).map(|(_, kind)| Ok(kind))
}

/// Whether a maintenance file would take this comment for something else.
pub(super) fn is_reserved(comment: &Line<'_>) -> bool {
    directive(comment).is_some() || is_word(comment, "$EMPTY")
}
