//! Files that get a catalog's name, but are something else.

const MOVE: &str = "move it out of the catalog directory";
const SAVE: &str = "save it as plain text";

/// How each kind begins, what it is, and what to do.
const KINDS: [(&[&[u8]], &str, &str); 11] = [
    (
        &[b"\xD0\xCF\x11\xE0"],
        "this is an Outlook message or an Office document, not a message source",
        MOVE,
    ),
    (
        &[b"Received: ", b"Return-Path: ", b"Delivered-To: ", b"MIME-Version: "],
        "this is an e-mail, not a message source",
        MOVE,
    ),
    (
        &[b"\xDE\x08\x04\x96", b"\x96\x04\x08\xDE"],
        "this is a compiled gencat catalog, not its source",
        "turn it into source with `msgctl expand`",
    ),
    (&[b"\x7FELF"], "this is a binary program or object, not a message source", MOVE),
    (
        &[b"PK\x03\x04"],
        "this is a binary zip archive or Office document, not a message source",
        "unpack it, or save it as plain text",
    ),
    (&[b"\x1F\x8B"], "this is a binary gzip file, not a message source", "unpack it"),
    (&[b"{\\rtf"], "this is a rich-text document, not a message source", SAVE),
    (&[b"%PDF-"], "this is a PDF document, not a message source", SAVE),
    (
        &[b"<!DOCTYPE html", b"<!DOCTYPE HTML", b"<!doctype html", b"<html", b"<HTML"],
        "this is a web page, not a message source",
        "download the raw file, and not the page that shows it",
    ),
    (
        &[b"version https://git-lfs."],
        "this is a Git LFS pointer, not the file that it stands for",
        "fetch the file with `git lfs pull`",
    ),
    (&[b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"], "the file is UTF-32", "save it as UTF-8"),
];

/// The cause and the remedy, if `bytes` are plainly no source that can be read.
pub(super) fn kind(bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    let blank_lines = bytes.iter().take_while(|byte| b"\r\n".contains(byte)).count();
    let start = &bytes[blank_lines..];
    let known = KINDS.iter().find(|(marks, ..)| marks.iter().any(|mark| start.starts_with(mark)));
    known.map(|&(_, cause, remedy)| (cause, remedy)).or_else(|| {
        let remedy = "convert it, as with `iconv -f IBM1047 -t UTF-8`, or copy it in text mode";
        is_ebcdic(bytes).then_some(("the file is EBCDIC", remedy))
    })
}

/// There a blank is 0x40, and letters and digits are above 0x80. No source in another set can do
/// without ASCII's blank, tab and line ends.
fn is_ebcdic(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(4096)];
    let count = |wanted: fn(&u8) -> bool| sample.iter().filter(|byte| wanted(byte)).count();
    !sample.iter().any(|byte| b" \t\n\0".contains(byte))
        && count(|&byte| byte == 0x40) >= 2
        && 2 * count(|&byte| byte == 0x40 || byte > 0x80) > sample.len()
}
