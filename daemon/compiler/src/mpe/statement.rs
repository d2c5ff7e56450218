//! What a record is, by its first column.

use std::ops::{Range, RangeInclusive};

use super::record::{BLANKS, Record};
use crate::diagnostic::lookalike;

const SETS: RangeInclusive<u32> = 1..=255;
const MESSAGES: RangeInclusive<u32> = 1..=32766;

pub(super) struct Fault {
    pub span: Range<usize>,
    pub cause: String,
    pub remedy: &'static str,
}

pub(super) type Parsed<T> = Result<T, Fault>;

pub(super) fn fault(span: Range<usize>, cause: impl Into<String>, remedy: &'static str) -> Fault {
    Fault { span, cause: cause.into(), remedy }
}

pub(super) enum Statement<'a> {
    Blank,
    Comment,
    Set(Parsed<u32>),
    Message(Head<'a>),
    /// A record that begins as none may.
    Stray(Fault),
}

/// A message's first record.
#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    record: Record<'a>,
    pub digits: &'a str,
    /// The character after the number, if it is lost and is no blank.
    pub overwritten: Option<&'a str>,
    pub text: &'a str,
}

impl<'a> Statement<'a> {
    pub fn of(record: Record<'a>) -> Self {
        match record.text.chars().next() {
            None => Self::Blank,
            Some('$') => set_number(record).map_or(Self::Comment, Self::Set),
            Some('0'..='9') => Self::Message(Head::of(record)),
            Some(first) => Self::Stray(stray(record, first)),
        }
    }
}

impl<'a> Head<'a> {
    fn of(record: Record<'a>) -> Self {
        let (digits, rest) = split_digits(record.text);
        let lost = rest.chars().next().filter(|c| !matches!(c, '%' | '&'));
        let (lost, text) = rest.split_at(lost.map_or(0, char::len_utf8));
        let overwritten = Some(lost).filter(|lost| !lost.trim_matches(BLANKS).is_empty());
        Self { record, digits, overwritten, text }
    }

    pub fn number(&self) -> Parsed<u32> {
        within(self.record, self.digits, "message", MESSAGES)
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn within(record: Record<'_>, digits: &str, what: &str, range: RangeInclusive<u32>) -> Parsed<u32> {
    digits.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
        let cause = format!("a {what} number must be from {} to {}", range.start(), range.end());
        fault(record.span_of(digits), cause, "give it a number in that range")
    })
}

/// What follows `word`, if the record begins with it in any letter case and it is a whole word.
pub(super) fn after<'a>(record: Record<'a>, word: &str) -> Option<&'a str> {
    let (start, rest) = record.text.split_at_checked(word.len())?;
    let is_whole = rest
        .chars()
        .next()
        .is_none_or(|c| BLANKS.contains(&c) || c.is_ascii_digit() || lookalike(c).is_some());
    (start.eq_ignore_ascii_case(word) && is_whole).then_some(rest)
}

/// `None` if the record is a comment, as `$SETTINGS` and `$Set aside` are.
fn set_number(record: Record<'_>) -> Option<Parsed<u32>> {
    let rest = after(record, "$SET")?;
    let word = &record.text[..4];
    if matches!(word, "$SET" | "$set") {
        return Some(set_operand(record, rest));
    }
    let cause = format!("`{word}` is in mixed case");
    (rest.trim_start().starts_with(|c: char| c.is_ascii_digit()))
        .then(|| Err(fault(record.span_of(word), cause, "write `$SET` or `$set`")))
}

/// The set number that `rest` begins with. A comment may follow it.
pub(super) fn set_operand(record: Record<'_>, rest: &str) -> Parsed<u32> {
    let (digits, comment) = split_digits(rest.trim_start_matches(BLANKS));
    let next = comment.chars().next().filter(|c| !BLANKS.contains(c));
    let span = record.span_of(&comment[..next.map_or(0, char::len_utf8)]);
    if let Some((cause, remedy)) = next.and_then(lookalike) {
        Err(fault(span, cause, remedy))
    } else if digits.is_empty() {
        let remedy = "give a number from 1 to 255; if this is a comment, put a blank after the `$`";
        Err(fault(span, "the set number is missing", remedy))
    } else if next.is_some() {
        Err(fault(span, "the set number runs into its comment", "put a blank between them"))
    } else {
        within(record, digits, "set", SETS)
    }
}

fn stray(record: Record<'_>, first: char) -> Fault {
    let span = record.start..record.start + first.len_utf8();
    let is_indented = record
        .text
        .trim_start_matches(BLANKS)
        .starts_with(|c: char| c == '$' || c.is_ascii_digit());
    match lookalike(first) {
        Some((cause, remedy)) => fault(span, cause, remedy),
        None if is_indented => fault(
            span,
            "a `$` or a message number must be in column one",
            "remove the blanks before it",
        ),
        None => fault(
            span,
            "this record begins with neither `$` nor a message number",
            "to continue a message, end the record before it with `&` or `%`",
        ),
    }
}

/// Whether `text` ends in a `~` that has yet to quote anything.
fn ends_in_quote(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'~').count() % 2 == 1
}

/// If the message goes on after `text`: the text without its mark, and what the mark stands for.
pub(super) fn continued(text: &str) -> Option<(&str, &'static str)> {
    let marked = [('%', "\n"), ('&', "")]
        .into_iter()
        .find_map(|(mark, joint)| Some((text.strip_suffix(mark)?, joint)));
    marked.filter(|(before, _)| !ends_in_quote(before))
}

/// For a continuation mark that no text follows, for the reason `why`.
pub(super) fn unfinished(mark: Range<usize>, why: &str) -> Fault {
    let remedy = "to end a text in `%` or `&`, write `~%` or `~&`";
    fault(mark, format!("the message is continued, but {why}"), remedy)
}
