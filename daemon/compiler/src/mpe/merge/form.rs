//! How a source is laid out in bytes, so that a merge changes only the records that it means to.

use std::borrow::Cow;

use foldhash::HashMap;
use msgd_iconv::Converter;

use super::{Job, Line};
use crate::decode::choice::Reason;
use crate::mpe::record::{NUMBER_WIDTH, Records};
use crate::mpe::statement::fault;
use crate::{Diagnostic, Text, decode, detect};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// Shorter lines that are all of one length are so by chance.
const NARROWEST: usize = 32;

/// A record to write.
pub(super) struct Row<'a> {
    pub text: Cow<'a, str>,
    pub number: Option<u32>,
    /// `None` for what a collision file says of its own.
    pub from: Option<Line<'a>>,
}

impl Row<'_> {
    pub fn own(text: impl Into<Cow<'static, str>>, number: Option<u32>) -> Self {
        Self { text: text.into(), number, from: None }
    }
}

#[derive(Clone)]
pub(super) struct Form {
    encoding: String,
    has_mark: bool,
    line_end: &'static str,
    has_last_line_end: bool,
    is_numbered: bool,
    /// The length of a fixed record, less its number.
    width: Option<usize>,
    /// Whether that length counts characters, and not bytes.
    in_characters: bool,
}

impl Form {
    /// `is_declared` says whether something outside the source names its encoding.
    pub fn of(
        bytes: &[u8],
        source: &Text,
        maintenance: &Text,
        is_declared: bool,
    ) -> Result<Self, Box<Diagnostic>> {
        if let Some(text) = [source, maintenance].into_iter().find(|text| text.is_lossy) {
            let cause =
                format!("the file has bytes that are not {}, which would be lost", text.encoding);
            let remedy = "mend them, or name its encoding in a comment that reads `codeset=NAME`";
            let line = text.line_of(text.as_str().find('\u{FFFD}').unwrap_or(0));
            return Err(Box::new(Diagnostic::error(&text.name, cause, remedy).on_line(line)));
        }
        // A source that is all ASCII can as well be in the traditional set.
        let is_open = bytes.is_ascii()
            && !is_declared
            && detect::setting(source.as_str().as_bytes(), "codeset").is_none();
        let chosen =
            if is_open && maintenance.reason == Reason::Guess { maintenance } else { source };
        let mut form = Self {
            encoding: chosen.encoding.clone(),
            has_mark: bytes.starts_with(BYTE_ORDER_MARK),
            line_end: line_end(bytes, source),
            has_last_line_end: matches!(bytes.last(), Some(b'\n' | b'\r' | b'\0' | b'\x1A')),
            is_numbered: Records::new(source.as_str()).any(|record| record.number.is_some()),
            width: None,
            in_characters: false,
        };
        form.measure(source);
        if form.width.is_none() && form.line_end.is_empty() {
            form.line_end = "\n";
        }
        Ok(form)
    }

    fn measure(&mut self, source: &Text) {
        let records = || Records::new(source.as_str()).map(|record| record.padded);
        let commonest = |length: &mut dyn FnMut(&str) -> usize| {
            let mut counts: HashMap<usize, usize> = HashMap::default();
            records().for_each(|record| *counts.entry(length(record)).or_default() += 1);
            counts.into_iter().map(|(width, count)| (count, width)).max().unwrap_or_default()
        };
        let mut encoder = Encoder::new(&self.encoding);
        let in_bytes = commonest(&mut |text| encoder.encode(text).map_or(0, |bytes| bytes.len()));
        let in_characters = commonest(&mut |text| text.chars().count());
        self.in_characters = decode::is_utf8(&self.encoding) && in_characters.0 >= in_bytes.0;
        let (count, width) = if self.in_characters { in_characters } else { in_bytes };
        let is_padded = count == source.line_count() as usize
            && width >= NARROWEST
            && records().any(|record| record.ends_with(' '));
        self.width = (self.is_numbered || is_padded || self.line_end.is_empty()).then_some(width);
    }

    /// A collision file is short, and its record length might not show.
    pub fn with_line_ends(&self) -> Self {
        let line_end = if self.line_end.is_empty() { "\n" } else { self.line_end };
        Self { line_end, has_last_line_end: true, ..self.clone() }
    }

    pub fn write(&self, rows: &[Row<'_>], job: &mut Job<'_>) -> Vec<u8> {
        let mut out = if self.has_mark { BYTE_ORDER_MARK.to_vec() } else { Vec::new() };
        let mut encoder = Encoder::new(&self.encoding);
        for row in rows {
            self.record(row, &mut encoder, &mut out, job);
            out.extend_from_slice(self.line_end.as_bytes());
        }
        if !self.has_last_line_end && rows.last().is_some_and(|row| !row.text.is_empty()) {
            out.truncate(out.len() - self.line_end.len());
        }
        out
    }

    fn record(&self, row: &Row<'_>, encoder: &mut Encoder, out: &mut Vec<u8>, job: &mut Job<'_>) {
        let is_old = row.from.is_some_and(|line| !line.is_new);
        let width = self.width.filter(|_| !is_old || self.line_end.is_empty());
        let is_refitted = width.is_some() || !is_old && row.number.is_some();
        let text = if is_refitted { row.text.trim_end_matches(' ') } else { &row.text };
        let Some(bytes) = encoder.encode(text) else {
            let cause = format!("this record has a character that {} lacks", self.encoding);
            let remedy = "reword it, or convert the source to UTF-8";
            let report =
                |line: Line<'_>| job.error(&line, fault(line.record.span(), cause, remedy));
            return row.from.map_or((), report);
        };
        out.extend_from_slice(&bytes);
        let length = if self.in_characters { text.chars().count() } else { bytes.len() };
        let number = row.number.filter(|_| self.is_numbered);
        match (width, row.from) {
            (Some(width), Some(line)) if length > width => {
                let cause =
                    format!("this record takes {length} columns, and the source's have {width}");
                let fault = fault(line.record.span(), cause, "continue it on another with `&`");
                if self.line_end.is_empty() {
                    job.error(&line, fault)
                } else {
                    job.warn(&line, fault)
                }
                out.extend_from_slice(if number.is_some() { b"  " } else { b"" });
            }
            (Some(width), _) => out.resize(out.len() + width.saturating_sub(length), b' '),
            (None, _) => {}
        }
        if let Some(number) = number {
            out.extend_from_slice(format!("{number:0NUMBER_WIDTH$}").as_bytes());
        }
    }
}

fn line_end(bytes: &[u8], source: &Text) -> &'static str {
    let has_several = source.as_str().trim_ascii_end().contains('\n');
    let within = if has_several { bytes.trim_ascii_end() } else { bytes };
    let found = ["\r\n", "\n", "\r"]
        .into_iter()
        .find(|end| memchr::memmem::find(within, end.as_bytes()).is_some());
    found.unwrap_or(if has_several { "" } else { "\n" })
}

struct Encoder(Option<Converter>);

impl Encoder {
    fn new(encoding: &str) -> Self {
        Self(Converter::new("UTF-8", encoding))
    }

    fn encode<'t>(&mut self, text: &'t str) -> Option<Cow<'t, [u8]>> {
        if text.is_ascii() {
            return Some(text.as_bytes().into());
        }
        let mut out = Vec::new();
        self.0.as_mut()?.convert(text.as_bytes(), &mut out).ok()?;
        Some(out.into())
    }
}
