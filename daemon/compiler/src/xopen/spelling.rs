//! How a source's characters become the bytes of a text. msgd serves UTF-8, but a `.cat` file keeps
//! its source's bytes, whatever they are.

use std::borrow::Cow;
use std::ops::Range;

use msgd_format::catalog::Format;
use msgd_iconv::Converter;

use super::parser::{Habit, Parsed, Parser, fault};
use crate::decode::choice::Reason;
use crate::decode::{encoding, guess};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// The source was decoded, so the bytes of octal escapes must be too.
    Decoded,
    /// The source is UTF-8 and is kept as it is.
    Utf8,
    /// Each character stands for the byte in its low 8 bits.
    Bytes,
}

impl Spelling {
    /// A form of `bytes` that can be parsed, and that [`Spelling::literal`] turns back.
    pub fn verbatim(bytes: &[u8], encoding: &str) -> (Self, String) {
        let leads = lead_bytes(encoding);
        if let Some(text) = str::from_utf8(bytes).ok().filter(|_| leads.is_none()) {
            return (Self::Utf8, text.to_owned());
        }
        let mut follows_lead = false;
        let character = |&byte: &u8| {
            let is_second = follows_lead && byte >= b'0';
            follows_lead =
                !is_second && leads.as_ref().is_some_and(|leads| leads[usize::from(byte)]);
            // Beyond Latin-1, a second byte is never taken for a backslash or a quote.
            char::from_u32(u32::from(byte) | u32::from(is_second) << 8).unwrap_or_default()
        };
        (Self::Bytes, bytes.iter().map(character).collect())
    }

    pub fn literal(self, text: Cow<'_, str>) -> Cow<'_, [u8]> {
        match text {
            _ if self == Self::Bytes && !text.is_ascii() => text.chars().map(|c| c as u8).collect(),
            Cow::Borrowed(text) => Cow::Borrowed(text.as_bytes()),
            Cow::Owned(text) => Cow::Owned(text.into_bytes()),
        }
    }
}

/// Which bytes begin a pair, if the encoding is one where `\` can be the second, as in Shift-JIS.
fn lead_bytes(encoding: &str) -> Option<[bool; 256]> {
    let mut converter = Converter::new(encoding, "UTF-8")?;
    let mut converts = |bytes: &[u8]| converter.convert(bytes, &mut Vec::new()).is_ok();
    let leads: [bool; 256] = std::array::from_fn(|byte| byte > 0x80 && !converts(&[byte as u8]));
    (0..=u8::MAX).any(|byte| leads[usize::from(byte)] && converts(&[byte, b'\\'])).then_some(leads)
}

impl Parser<'_, '_, '_> {
    /// What a run of octal escapes puts in the text.
    pub(super) fn octal_bytes(&mut self, bytes: Vec<u8>, span: Range<usize>) -> Parsed<Vec<u8>> {
        if self.spelling != Spelling::Decoded || bytes.is_ascii() {
            return Ok(bytes);
        }
        let decoded = |encoding: &str| match encoding::decode(&bytes, encoding)? {
            (text, false) => Some(text.into_owned().into_bytes()),
            (_, true) => None,
        };
        // Such a source gave no sign of its encoding, and could not bear a hint out.
        let is_open = *self.is_encoding_open.get_or_insert_with(|| {
            matches!(self.text.reason, Reason::Content | Reason::FileName | Reason::Euro)
                && self.text.as_str().is_ascii()
        });
        let as_utf8 = is_open.then(|| decoded("UTF-8")).flatten();
        if let Some(text) = as_utf8.or_else(|| decoded(&self.text.encoding)) {
            return Ok(text);
        }
        let assumed = guess::assume(&bytes, Format::XOpen, self.context.origin.language);
        let remedy = "name the encoding in a comment that reads `$ codeset=NAME`";
        let Some(text) = is_open.then(|| decoded(assumed)).flatten() else {
            let (name, clause) = (&self.text.encoding, self.text.reason.clause());
            let cause = format!("these bytes are not a character in {name}, {clause}");
            return Err(fault(span, cause, format!("write the character itself, or {remedy}")));
        };
        if self.is_new(Habit::AssumedOctal) {
            self.warn(span, format!("these bytes are not UTF-8, so {assumed} is assumed"), remedy);
        }
        Ok(text)
    }
}
