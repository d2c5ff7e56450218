//! What holds the lines: RMS records, UTF-16, line ends and padding.

use std::borrow::Cow;

use super::foreign;
use crate::Diagnostic;

/// Why a file holds no lines.
pub(crate) struct Fault {
    pub cause: &'static str,
    pub remedy: &'static str,
    /// 0 for the whole file.
    pub line: u32,
}

impl Fault {
    pub fn diagnostic(&self, file: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(file, self.cause, self.remedy).on_line(self.line))
    }
}

/// Lines that end in line feeds; and the encoding, if the file marked it and they are now UTF-8.
pub(crate) type Unwrapped<'a> = (Cow<'a, [u8]>, Option<&'static str>);

const MARK: &[u8] = "\u{FEFF}".as_bytes();

pub(super) fn unwrap(bytes: &[u8]) -> Result<Unwrapped<'_>, Fault> {
    unwrap_part(bytes, true)
}

/// As `unwrap`, for bytes that may stop anywhere.
pub(crate) fn unwrap_start(bytes: &[u8]) -> Result<Unwrapped<'_>, Fault> {
    unwrap_part(bytes, false)
}

fn unwrap_part(bytes: &[u8], is_whole: bool) -> Result<Unwrapped<'_>, Fault> {
    if let Some((cause, remedy)) = foreign::kind(bytes) {
        return Err(Fault { cause, remedy, line: 0 });
    }
    let (bytes, encoding) = if let Some(rest) = bytes.strip_prefix(MARK) {
        // A tool that takes the mark for text writes its own before it.
        (Cow::Borrowed(rest.strip_prefix(MARK).unwrap_or(rest)), Some("UTF-8"))
    } else if let Some((lines, is_cut)) = rms_records(bytes) {
        if is_cut && is_whole {
            let cause = "the file holds RMS variable-length records, and the last is cut short";
            return Err(Fault {
                cause,
                remedy: "copy it again from OpenVMS",
                line: line_at(&lines, lines.len()),
            });
        }
        (Cow::Owned(lines), None)
    } else if let Some(text) = utf16(bytes, is_whole)? {
        (Cow::Owned(text.into_bytes()), Some("UTF-8"))
    } else {
        (Cow::Borrowed(bytes), None)
    };
    let bytes = with_line_feeds(without_padding(bytes));
    match memchr::memchr(0, &bytes) {
        Some(at) => Err(Fault {
            cause: "this is a binary file, not a message source: it holds NUL bytes",
            remedy: "save it as plain text, or move it out of the catalog directory",
            line: line_at(&bytes, at),
        }),
        None => Ok((bytes, encoding)),
    }
}

fn line_at(bytes: &[u8], offset: usize) -> u32 {
    memchr::memchr_iter(b'\n', &bytes[..offset]).count() as u32 + 1
}

/// The lines of an RMS variable-length file, and whether the last is cut short. Each record is a
/// little-endian length, the bytes, and a pad byte to even length.
fn rms_records(bytes: &[u8]) -> Option<(Vec<u8>, bool)> {
    const END_OF_BLOCK: usize = 0xFFFF;
    // The carriage control that begins each record of a file that DCL has written.
    const NEW_LINE: &[u8] = b"\x01\x8D";
    // In plain text the second byte is never below a tab.
    bytes.get(1).filter(|&&high| high < b'\t')?;
    let (mut lines, mut at, mut count) = (Vec::with_capacity(bytes.len()), 0, 0);
    while let Some(&length) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let length = usize::from(u16::from_le_bytes(length));
        if length == END_OF_BLOCK {
            at = (at + 2).next_multiple_of(512);
            continue;
        }
        let Some(record) = bytes.get(at + 2..at + 2 + length) else {
            return (count >= 2 && !bytes[at + 2..].contains(&0)).then_some((lines, true));
        };
        // UTF-16 can look like records, but has NULs within them.
        if record.contains(&0) {
            return None;
        }
        let record = record.strip_prefix(NEW_LINE).unwrap_or(record);
        lines.extend_from_slice(record.strip_suffix(b"\n").unwrap_or(record));
        lines.push(b'\n');
        (at, count) = ((at + 2 + length).next_multiple_of(2), count + usize::from(length > 0));
    }
    // NUL padding reads as empty records.
    lines.truncate(lines.iter().rposition(|&byte| byte != b'\n')? + 2);
    Some((lines, false))
}

fn utf16(bytes: &[u8], is_whole: bool) -> Result<Option<String>, Fault> {
    let content = &bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    let sample = content[..content.len().min(4096)].as_chunks::<2>().0;
    let ascii_at = |low: usize| {
        sample.iter().filter(|pair| pair[1 - low] == 0 && (9..127).contains(&pair[low])).count()
    };
    let is_mostly =
        |low: usize| ascii_at(low) > (sample.len() / 5).max(4 * ascii_at(1 - low)).max(1);
    let (rest, read): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xFF, 0xFE, rest @ ..] => (rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => (rest, u16::from_be_bytes),
        _ if is_mostly(0) => (bytes, u16::from_le_bytes),
        _ if is_mostly(1) => (bytes, u16::from_be_bytes),
        _ => return Ok(None),
    };
    let (pairs, odd) = rest.as_chunks::<2>();
    let padding = pairs.iter().rev().take_while(|&&pair| pair == [0x1A; 2]).count();
    let pairs = &pairs[..pairs.len() - padding];
    let mut text = String::with_capacity(pairs.len());
    let is_sound = char::decode_utf16(pairs.iter().copied().map(read))
        .all(|c| c.map(|c| text.push(c)).is_ok());
    if is_sound && matches!(odd, [] | [0 | 0x1A | b'\n']) || !is_whole {
        return Ok(Some(text));
    }
    let line = line_at(text.as_bytes(), text.len());
    Err(Fault {
        cause: "the file is UTF-16, but damaged or cut short here",
        remedy: "save it again as UTF-8",
        line,
    })
}

/// Drops a final Ctrl-Z, and what fills a last disk block.
fn without_padding(bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    let tail =
        bytes.iter().rposition(|byte| !b"\0\x1A\r\n ".contains(byte)).map_or(0, |last| last + 1);
    let end = tail + bytes[tail..].iter().take_while(|byte| b"\r\n ".contains(byte)).count();
    match bytes {
        Cow::Borrowed(bytes) => Cow::Borrowed(&bytes[..end]),
        Cow::Owned(mut bytes) => {
            bytes.truncate(end);
            Cow::Owned(bytes)
        }
    }
}

/// Carriage returns before a line feed go. One on its own ends a line only where most lines end so;
/// elsewhere it is part of a text.
fn with_line_feeds(bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    if memchr::memchr(b'\r', &bytes).is_none() {
        // Converting from EBCDIC leaves U+0085 at the end of each line.
        let one_line = memchr::memchr(b'\n', &bytes).is_none().then(|| str::from_utf8(&bytes).ok());
        return match one_line.flatten().filter(|text| text.contains('\u{85}')) {
            Some(text) => Cow::Owned(text.replace('\u{85}', "\n").into_bytes()),
            None => bytes,
        };
    }
    // A file that was caught on its way to a printer has each one after its line feed.
    let is_reversed =
        memchr::memchr_iter(b'\n', &bytes).all(|at| bytes.get(at + 1) == Some(&b'\r'));
    let mut out = Vec::with_capacity(bytes.len());
    let mut line_feeds = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        let line =
            line.strip_prefix(b"\r").filter(|_| is_reversed && line_feeds > 0).unwrap_or(line);
        match line.strip_suffix(b"\n") {
            Some(line) => {
                out.extend_from_slice(
                    &line
                        [..line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1)],
                );
                out.push(b'\n');
                line_feeds += 1;
            }
            None => out.extend_from_slice(line),
        }
    }
    if out.ends_with(b"\r") {
        out.pop();
        out.push(b'\n');
    }
    let runs = memchr::memchr_iter(b'\r', &out).filter(|&at| out.get(at + 1) != Some(&b'\r'));
    if runs.count() > line_feeds {
        out.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    Cow::Owned(out)
}
