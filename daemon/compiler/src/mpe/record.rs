//! A source's lines, less their padding and line numbers.

use std::iter::Zip;
use std::ops::{Range, RangeFrom};
use std::str::SplitTerminator;

use foldhash::HashMap;

/// The columns that an editor's line number takes: `00002500` is line 2.5.
pub(super) const NUMBER_WIDTH: usize = 8;
pub(super) const BLANKS: [char; 3] = [' ', '\t', '\x0C'];

#[derive(Clone, Copy, Debug)]
pub(super) struct Record<'a> {
    /// All of the line but its number.
    pub padded: &'a str,
    /// What it says.
    pub text: &'a str,
    /// Where `text` is in the source.
    pub start: usize,
    /// Its place in the file, counted from 1.
    pub line: u32,
    /// What its last eight columns hold, if the file is numbered.
    pub number: Option<u32>,
}

impl Record<'_> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Where `part`, which is a slice of the text, is in the source.
    pub fn span_of(&self, part: &str) -> Range<usize> {
        let start = self.start + (part.as_ptr().addr() - self.text.as_ptr().addr());
        start..start + part.len()
    }
}

#[derive(Clone, Copy)]
enum Numbering {
    None,
    /// With the usual length of a record.
    Detected(usize),
    Known,
}

pub(super) struct Records<'a> {
    lines: Zip<SplitTerminator<'a, char>, RangeFrom<u32>>,
    offset: usize,
    numbering: Numbering,
    last_number: u32,
}

impl<'a> Records<'a> {
    pub fn new(source: &'a str) -> Self {
        Self::with(source, numbered_width(source).map_or(Numbering::None, Numbering::Detected))
    }

    /// For a file that is known to be numbered, though it may be too short to show it.
    pub fn numbered(source: &'a str) -> Self {
        Self::with(source, Numbering::Known)
    }

    fn with(source: &'a str, numbering: Numbering) -> Self {
        let lines = source.split_terminator('\n').zip(1..);
        Self { lines, offset: 0, numbering, last_number: 0 }
    }

    /// An editor that knows nothing of line numbers shifts them, and adds lines that have none.
    fn split(&mut self, line: &'a str) -> Option<(&'a str, u32)> {
        const NEAR: u32 = 100_000;
        let width = match self.numbering {
            Numbering::None => return None,
            Numbering::Detected(width) => width,
            Numbering::Known => return final_number(line),
        };
        let (text, number) = final_number(line)?;
        let is_number = text.chars().count() + NUMBER_WIDTH == width
            || text.ends_with("  ")
            || text.ends_with('\t')
            || (self.last_number..=self.last_number + NEAR).contains(&number);
        is_number.then(|| {
            self.last_number = number;
            (text, number)
        })
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let (whole, line) = self.lines.next()?;
        let (padded, number) = self.split(whole).map_or((whole, None), |(text, n)| (text, Some(n)));
        let text = padded.trim_start_matches('\x0C');
        let start = self.offset + padded.len() - text.len();
        self.offset += whole.len() + 1;
        Some(Record { padded, text: text.trim_end_matches(BLANKS), start, line, number })
    }
}

fn final_number(line: &str) -> Option<(&str, u32)> {
    let line = line.trim_end_matches(BLANKS);
    let (text, digits) = line.split_at_checked(line.len().checked_sub(NUMBER_WIDTH)?)?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(())?;
    Some((text, digits.parse().ok()?))
}

/// Of the lines that end in eight digits: how many have the commonest length, and that length.
fn usual_width(source: &str) -> Option<(usize, usize)> {
    let mut counts: HashMap<usize, usize> = HashMap::default();
    for (text, _) in source.split_terminator('\n').filter_map(final_number) {
        *counts.entry(text.chars().count() + NUMBER_WIDTH).or_default() += 1;
    }
    counts.into_iter().map(|(width, count)| (count, width)).max()
}

/// Texts may end in a date or a part number, so it takes more than digits to make a file numbered:
/// a `$` record must have them too, and they must line up or else ascend throughout.
fn numbered_width(source: &str) -> Option<usize> {
    let lines = source.split_terminator('\n').filter(|line| !line.trim_ascii().is_empty());
    lines.clone().filter(|line| line.starts_with('$')).find_map(final_number)?;
    let (aligned, width) = usual_width(source)?;
    let count = lines.clone().count();
    let mut numbers = lines.map(|line| Some(final_number(line)?.1));
    let all_ascend = numbers.try_fold(0, |last, number| number.filter(|&n| n > last)).is_some();
    let is_numbered = width >= 16 && 2 * aligned > count
        || width >= 72 && aligned >= 2
        || count >= 3 && all_ascend;
    is_numbered.then_some(width)
}
