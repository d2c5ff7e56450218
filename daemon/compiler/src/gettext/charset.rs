//! Which character set a gettext file is in. A msgid is compared byte for byte, so nothing is composed.

use std::borrow::Cow;

use msgd_format::catalog::Format;

use super::header::Header;
use crate::context::Context;
use crate::decode::choice::{Choice, Clues, Reason};
use crate::decode::{Unwrapped, encoding, without_conflicts};
use crate::{Diagnostic, Input, Origin, Text};

const DECLARE: &str = "write `Content-Type: text/plain; charset=NAME` in the header";

/// `texts` are all of the file's strings, or its lines.
pub(super) fn choose(
    file: &str,
    (texts, is_marked): (&[u8], bool),
    header: &Header,
    context: &mut Context<'_>,
) -> Result<Choice, Box<Diagnostic>> {
    let looks_like_utf8 = !texts.is_ascii() && str::from_utf8(texts).is_ok();
    let is_ascii =
        |name: &&str| matches!(&*encoding::simplified(name), "ASCII" | "USASCII" | "ANSIX341968");
    let mut declared = header.charset();
    if declared.take_if(|name| looks_like_utf8 && is_ascii(name)).is_some() {
        let cause = "the header says ASCII, but the file is UTF-8 and is read so";
        context.report(Diagnostic::warning(file, cause, "write `charset=UTF-8`"));
    }
    let clues = Clues {
        file,
        origin: &Origin { language: context.out.language, ..context.origin.clone() },
        format: Format::Gettext,
        is_marked,
        option: context.options.encoding.as_deref(),
        comment: declared,
        language: None,
    };
    let mut choice = clues.choose(texts);
    if choice.reason == Reason::Comment {
        choice.reason = Reason::Header;
    }
    let name = &choice.name;
    if !encoding::is_known(name) {
        return Err(choice.unknown(file));
    } else if choice.reason == Reason::Guess {
        let cause = format!("the file is not UTF-8, so it is assumed to be {name}");
        context.report(Diagnostic::warning(file, cause, DECLARE));
    } else if looks_like_utf8 && !encoding::is_utf8(name) {
        let cause = format!(
            "the file is read as {name}, {}, but it looks like UTF-8",
            choice.reason.clause()
        );
        context.report(Diagnostic::warning(
            file,
            cause,
            "if it was saved so, write `charset=UTF-8`",
        ));
    }
    Ok(choice)
}

pub(super) fn decode_po(
    input: Input<'_>,
    (bytes, mark): &Unwrapped<'_>,
    header: &Header,
    context: &mut Context<'_>,
) -> Result<Text, Box<Diagnostic>> {
    let choice = choose(input.name, (bytes, mark.is_some()), header, context)?;
    let bytes = match undoubled(bytes, &choice.name) {
        None => Cow::Borrowed(&**bytes),
        Some(bytes) => {
            let cause = "the byte 5C is doubled where it ends a character, so each is read once";
            let remedy = "convert the file to UTF-8 with `msgctl expand`, since msgfmt refuses it";
            context.report(Diagnostic::warning(input.name, cause, remedy));
            Cow::Owned(bytes)
        }
    };
    let (content, is_lossy) = encoding::decode(&bytes, &choice.name).unwrap_or_default();
    let mut text = Text::new(input.name, &choice.name, content.into_owned());
    (text.reason, text.is_lossy) = (choice.reason, is_lossy);
    without_conflicts(text)
}

/// Old tools took a character's second byte 5C for a backslash, so their files have it twice. Such a
/// file has a backslash after most of those characters, and one at least that begins no escape.
fn undoubled(bytes: &[u8], name: &str) -> Option<Vec<u8>> {
    let mut decoder = encoding::Decoder::new(name)?;
    let mut is_character = |bytes: &[u8]| {
        let (text, is_lossy) = decoder.decode(bytes);
        !is_lossy && text.chars().count() == 1
    };
    // Every such set has a character that begins with one of these.
    if ![0x83, 0xB3, 0xE1].into_iter().any(|lead| is_character(&[lead, b'\\'])) {
        return None;
    }
    let is_lead: Vec<bool> = (0..=u8::MAX).map(|byte| !is_character(&[byte])).collect();
    let (mut out, mut single, mut doubled, mut is_proven) = (Vec::new(), 0, 0, false);
    for mut rest in bytes.split_inclusive(|&byte| byte == b'\n') {
        if rest.starts_with(b"#") {
            out.extend_from_slice(std::mem::take(&mut rest));
        }
        while let Some(&first) = rest.first() {
            let len = if is_lead[usize::from(first)] { rest.len().min(2) } else { 1 };
            let character;
            (character, rest) = rest.split_at(len);
            out.extend_from_slice(character);
            match (character, rest) {
                ([_, b'\\'], [b'\\', after @ ..]) => {
                    let is_escape =
                        after.first().is_some_and(|it| b"abfnrtvx01234567\\\"".contains(it));
                    is_proven |= !is_escape || after.trim_ascii_end() == b"\"";
                    (doubled, rest) = (doubled + 1, after);
                }
                ([_, b'\\'], _) => single += 1,
                _ => {}
            }
        }
    }
    (is_proven && doubled > single).then_some(out)
}
