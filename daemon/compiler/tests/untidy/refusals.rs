//! What cannot be read is named for what it is, at its line.

use super::*;

/// A name, the form, and what the error says.
type Slip = (&'static str, fn(&Sample) -> Vec<u8>, &'static str);

fn in_place_of_blank(sample: &Sample, mark: char) -> String {
    let word = sample.before_blank;
    sample.source.replace(&format!("{word} "), &format!("{word}{mark}"))
}

fn before_statement(sample: &Sample, text: &str) -> String {
    sample.source.replace(sample.before_blank, &format!("{text}{}", sample.before_blank))
}

const CONFLICT: &str = "<<<<<<< HEAD\n||||||| base\n=======\n>>>>>>> topic\n";

const SLIPS: &[Slip] = &[
    ("a non-breaking space", |it| in_place_of_blank(it, '\u{A0}').into(), "a non-breaking space"),
    (
        "one in Windows-1252",
        |it| encoded(&in_place_of_blank(it, '\u{A0}'), "CP1252"),
        "a non-breaking space",
    ),
    ("one as an indent", |it| before_statement(it, "\u{A0}").into(), "a non-breaking space"),
    ("a wide space", |it| in_place_of_blank(it, '\u{3000}').into(), "a typographic space"),
    ("a smart quote", |it| before_statement(it, "“").into(), "a smart quote"),
    ("one in Windows-1252", |it| encoded(&before_statement(it, "“"), "CP1252"), "a smart quote"),
    ("joined files' mark", |it| before_statement(it, "\u{FEFF}").into(), "an invisible character"),
    ("joined files' Ctrl-Z", |it| before_statement(it, "\x1A").into(), "a Ctrl-Z"),
    ("colour codes", |it| before_statement(it, "\x1B[32m").into(), "a terminal's escape code"),
    ("a conflict", |it| before_statement(it, CONFLICT).into(), "merge-conflict markers"),
    (
        "a conflict with CR LF",
        |it| before_statement(it, CONFLICT).replace('\n', "\r\n").into(),
        "merge-conflict markers",
    ),
    (
        "a conflict half resolved",
        |it| before_statement(it, "=======\n>>>>>>> topic\n").into(),
        "merge-conflict markers",
    ),
    ("a block lost in a crash", |it| before_statement(it, &"\0".repeat(512)).into(), "NUL bytes"),
];

#[test]
fn what_a_word_processor_a_merge_or_a_crash_left_is_named_at_its_line() {
    assert_none(SAMPLES.iter().flat_map(|sample| {
        let line = sample.source.lines().position(|line| line.starts_with(sample.before_blank));
        SLIPS.iter().filter_map(move |(name, form, words)| {
            let saved = compiled(form(sample));
            let is_named = saved.errors().next().is_some_and(|error| {
                error.cause.contains(words) && error.line == line.map(|line| line as u32 + 1)
            });
            (!is_named).then_some((*name, sample.format, saved))
        })
    }));
}

#[test]
fn smart_quotes_around_a_text_are_named() {
    // MPE has no quotes, and in X/Open a text needs none, so there they may be meant.
    for (sample, level) in [(0, Level::Error), (2, Level::Error), (3, Level::Warning)] {
        let source = SAMPLES[sample].source.replace("\"the café is shut\"", "“the café is shut”");
        for bytes in [encoded(&source, "WINDOWS-1252"), source.into()] {
            assert!(says(&compiled(bytes), level, "a smart quote"));
        }
    }
}

#[test]
fn a_source_in_an_encoding_that_is_not_read_is_named() {
    let encodings = [("UTF-32LE", "UTF-32"), ("UTF-32BE", "UTF-32"), ("IBM1047", "EBCDIC")];
    assert_none(SAMPLES.iter().flat_map(|sample| {
        encodings.into_iter().filter_map(|(encoding, words)| {
            let mark = if words == "UTF-32" { "\u{FEFF}" } else { "" };
            let saved = compiled(encoded(&format!("{mark}{}", sample.source), encoding));
            (!says(&saved, Level::Error, words)).then_some((encoding, sample.format, saved))
        })
    }));
}

#[test]
fn records_that_have_lost_their_line_ends_are_read_or_named() {
    assert_none(SAMPLES.iter().filter_map(|sample| {
        let saved =
            compiled(sample.source.lines().map(|it| format!("{it:80}")).collect::<String>());
        let is_right = match sample.format {
            Format::Mpe => blocks(&saved) == blocks(&compiled(sample.source)),
            _ => says(&saved, Level::Error, "no line ends"),
        };
        (!is_right).then_some(("fixed-length records", sample.format, saved))
    }));
}

#[test]
fn another_kind_of_file_is_named_for_what_it_is() {
    let files: [(&[u8], &str); 13] = [
        (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0\0\0\0", "Outlook"),
        (b"Received: from mail\r\nFrom: desk\r\nSubject: lunch\r\n\r\nAt noon\r\n", "an e-mail"),
        (b"\x7FELF\x02\x01\x01\0", "binary program"),
        (b"PK\x03\x04\x14\0", "zip"),
        (b"\x1F\x8B\x08\0", "gzip"),
        (b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR", "binary file"),
        (b"\xDE\x08\x04\x96\x01\0\0\0", "compiled gencat catalog"),
        (b"{\\rtf1\\ansi $set 1}", "rich-text"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\n\n<!DOCTYPE html>\n<html>\n", "a web page"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 90210\n", "Git LFS"),
        (b"", "empty"),
        (&[0; 512], "empty"),
    ];
    for (bytes, words) in files {
        let saved = compiled(bytes);
        assert!(says(&saved, Level::Error, words), "{words}: {:?}", saved.diagnostics);
        assert_eq!(saved.diagnostics.len(), 1);
    }
}
