//! Files of fixed-length records with no line ends, as a binary transfer from an HP 3000 leaves
//! them. The record length was in the file's label, which does not travel, so it is inferred.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::record::NUMBER_WIDTH;

const WIDTHS: RangeInclusive<usize> = 16..=1024;
/// How much of the file the record length is judged by, in columns.
const SAMPLE: usize = 32 << 10;

/// Puts a line feed after each record of a file that has none. This comes before decoding, since a
/// record's length counts bytes.
pub(crate) fn with_line_ends(bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    let (content, rest) = bytes.split_at(memchr::memchr(b'\n', &bytes).unwrap_or(bytes.len()));
    if !rest.trim_ascii().is_empty() {
        return bytes;
    }
    let by_bytes = likeliest_width(&content[..content.len().min(SAMPLE)], content.len());
    // A file that was converted to UTF-8 on its way has records of so many characters.
    let by_characters = str::from_utf8(content).ok().and_then(|text| {
        let columns: Vec<u8> =
            text.chars().take(SAMPLE).map(|c| u8::try_from(c).unwrap_or(u8::MAX)).collect();
        likeliest_width(&columns, text.chars().count())
    });
    let Some((_, width)) = by_bytes.max(by_characters) else { return bytes };
    let in_characters = by_characters > by_bytes;
    let mut out = Vec::with_capacity(content.len() + content.len() / width + 1);
    let mut column = 0;
    for &byte in content {
        if !in_characters || byte & 0xC0 != 0x80 {
            if column == width {
                out.push(b'\n');
                column = 0;
            }
            column += 1;
        }
        out.push(byte);
    }
    out.push(b'\n');
    Cow::Owned(out)
}

/// The best score, and the width that has it. A multiple of the true width finds fewer records, and
/// any other width finds records that begin with padding or in the middle of a text.
fn likeliest_width(sample: &[u8], length: usize) -> Option<(usize, usize)> {
    let scored = WIDTHS.map(|width| {
        let is_whole = length.is_multiple_of(width);
        let Tally { sound, blank, faulty } = tally(sample, width);
        let surplus = sound.saturating_sub(blank + faulty);
        // The last record may have lost its padding, but an edit may also have shifted the records.
        let is_likely = if is_whole { surplus >= 1 } else { surplus >= 3 && faulty == 0 };
        (2 * surplus + usize::from(is_whole), width, is_likely)
    });
    scored.max().and_then(|(score, width, is_likely)| is_likely.then_some((score, width)))
}

#[derive(Default)]
struct Tally {
    sound: usize,
    blank: usize,
    faulty: usize,
}

fn tally(sample: &[u8], width: usize) -> Tally {
    let (mut tally, mut is_continued) = (Tally::default(), false);
    let (mut was_numbered, mut follows_digit) = (false, false);
    for record in sample.chunks(width) {
        let (text, is_numbered) = match record.split_last_chunk::<NUMBER_WIDTH>() {
            Some((text, number)) if number.iter().all(u8::is_ascii_digit) => (text, true),
            _ => (record, false),
        };
        let text = text.trim_ascii_end();
        let cuts_a_number = follows_digit && !(was_numbered && is_numbered);
        match text.first() {
            None => tally.blank += 1,
            Some(b'$' | b'\x0C') => tally.sound += 1,
            Some(first) if is_continued || first.is_ascii_digit() && !cuts_a_number => {
                tally.sound += 1
            }
            Some(_) => tally.faulty += 1,
        }
        is_continued = matches!(text.last(), Some(b'%' | b'&'));
        (was_numbered, follows_digit) =
            (is_numbered, record.last().is_some_and(u8::is_ascii_digit));
    }
    tally
}
