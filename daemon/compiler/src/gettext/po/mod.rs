//! The grammar of a `.po` file. After a fault it carries on at the next entry.

pub(super) mod string;

use std::ops::Range;

use super::draft::{Draft, GLUE};
use super::header::Header;
use crate::context::Context;
use crate::diagnostic::lookalike;
use crate::{Text, decode};

const KEYWORDS: [&str; 4] = ["msgctxt", "msgid", "msgid_plural", "msgstr"];

struct Fault {
    span: Range<usize>,
    cause: String,
    remedy: String,
}

impl Fault {
    fn new(span: Range<usize>, cause: impl Into<String>, remedy: impl Into<String>) -> Box<Self> {
        Box::new(Self { span, cause: cause.into(), remedy: remedy.into() })
    }
}

struct Parser<'a> {
    text: &'a str,
    /// What the bytes of numeric escapes are in.
    encoding: &'a str,
    at: usize,
}

/// Whether the first line that is no comment begins an entry.
pub(super) fn is_po(bytes: &[u8]) -> bool {
    let Ok((bytes, _)) = decode::unwrap_start(&bytes[..bytes.len().min(1 << 16)]) else {
        return false;
    };
    let mut lines = bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let first = lines.find(|line| !matches!(line, [] | [b'#', ..])).unwrap_or_default();
    [&b"msgid"[..], b"msgctxt"].iter().any(|word| {
        first.strip_prefix(*word).is_some_and(|rest| rest.trim_ascii_start().starts_with(b"\""))
    })
}

/// The header as far as it can be read before the character set is known.
pub(super) fn header(bytes: &[u8]) -> Header {
    let text = String::from_utf8_lossy(bytes);
    let mut drafts = Parser { text: &text, encoding: "UTF-8", at: 0 }.flatten();
    let whole = drafts.find(Draft::is_header).and_then(|it| it.text().map(str::to_owned));
    // A translator's name may have a byte 5C that only the right set explains.
    let lines = text.lines().filter_map(|line| line.trim().strip_prefix('"')?.split('\\').next());
    let telling =
        lines.filter(|it| it.starts_with("Content-Type: text/") || it.starts_with("Language: "));
    Header(whole.unwrap_or_else(|| telling.take(2).collect::<Vec<_>>().join("\n")))
}

/// The value of a comment that reads `# domain=NAME`.
pub(super) fn domain_comment(bytes: &[u8]) -> Option<&str> {
    bytes.split(|&byte| byte == b'\n').find_map(|line| {
        let comment = line.trim_ascii().strip_prefix(b"#")?.trim_ascii_start();
        str::from_utf8(comment.strip_prefix(b"domain=")?.trim_ascii()).ok()
    })
}

pub(super) fn drafts(text: &Text, context: &mut Context<'_>) -> Vec<Draft> {
    let mut drafts = Vec::new();
    for entry in (Parser { text: text.as_str(), encoding: &text.encoding, at: 0 }) {
        match entry {
            Ok(mut draft) => {
                draft.is_garbled |=
                    text.is_lossy && draft.strings().any(|it| it.contains('\u{FFFD}'));
                drafts.push(draft);
            }
            Err(_) if context.is_hopeless() => break,
            Err(fault) => context.error(text, fault.span, fault.cause, fault.remedy),
        }
    }
    drafts
}

impl Iterator for Parser<'_> {
    type Item = Result<Draft, Box<Fault>>;

    fn next(&mut self) -> Option<Self::Item> {
        let flags = self.comments();
        let start = self.at;
        let entry = (!self.rest().is_empty()).then(|| self.entry(flags))?;
        Some(entry.inspect_err(|_| self.recover(start)))
    }
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_blanks(&mut self) {
        let rest = self.rest().trim_start_matches([' ', '\t', '\n', '\r', '\x0B', '\x0C']);
        self.at = self.text.len() - rest.len();
    }

    fn take_line(&mut self) -> &'a str {
        let line = self.rest().split_inclusive('\n').next().unwrap_or_default();
        self.at += line.len();
        line
    }

    /// Passes over the comments before an entry, and returns its flags.
    fn comments(&mut self) -> Vec<String> {
        let mut flags = Vec::new();
        loop {
            self.skip_blanks();
            // Files that were joined have a byte-order mark each.
            self.at = self.text.len() - self.rest().trim_start_matches('\u{FEFF}').len();
            if !self.rest().starts_with('#') {
                return flags;
            }
            let line = self.take_line();
            if line.starts_with("#~") {
                flags.clear();
            } else if let Some(words) = line[1..].strip_prefix([',', '=', '!']) {
                let words = words.replace("range: ", "range:");
                let words = words.split([',', ' ', '\t', '\n', '\r']).filter(|it| !it.is_empty());
                flags.extend(words.map(str::to_owned));
            }
        }
    }

    /// Goes to the next line that may begin an entry, after the one that began at `start`.
    fn recover(&mut self, start: usize) {
        let line_start = self.text[..self.at].rfind('\n').map_or(0, |end| end + 1);
        self.at = line_start.max(start);
        let mut is_after_text = self.text[start..self.at].contains("msgstr");
        while !self.rest().is_empty() {
            let word = self.word();
            let is_blank = self.rest().starts_with('\n');
            if self.at > start
                && (is_blank || word == "msgid" || is_after_text && word == "msgctxt")
            {
                return;
            }
            is_after_text |= word == "msgstr";
            self.take_line();
        }
    }

    fn word(&self) -> &'a str {
        let rest = self.rest().trim_start_matches([' ', '\t']);
        &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len())]
    }

    fn eat(&mut self, keyword: &str) -> bool {
        self.skip_blanks();
        let is_it = self.word() == keyword;
        self.at += if is_it { keyword.len() } else { 0 };
        is_it
    }

    fn entry(&mut self, flags: Vec<String>) -> Result<Draft, Box<Fault>> {
        let mut draft = Draft { flags, ..Draft::default() };
        if self.eat("msgctxt") {
            draft.key = self.strings(&mut draft.is_garbled)? + GLUE.encode_utf8(&mut [0]);
        }
        draft.at.0 = self.expect("msgid")?;
        draft.key += &self.strings(&mut draft.is_garbled)?;
        if self.eat("msgid_plural") {
            draft.plural = Some(self.strings(&mut draft.is_garbled)?);
        }
        draft.at.1 = self.expect("msgstr")?;
        loop {
            self.index(draft.plural.is_some().then_some(draft.forms.len()))?;
            draft.forms.push(self.strings(&mut draft.is_garbled)?);
            if draft.plural.is_none() || !self.eat("msgstr") {
                return Ok(draft);
            }
        }
    }

    /// Reads what follows `msgstr`, which is `[wanted]` in a plural entry.
    fn index(&mut self, wanted: Option<usize>) -> Result<(), Box<Fault>> {
        let start = self.at - "msgstr".len();
        self.skip_blanks();
        let inner = self.rest().strip_prefix('[').and_then(|it| it.split([']', '\n']).next());
        self.at = (self.at + inner.map_or(0, |it| it.len() + 2)).min(self.text.len());
        let (cause, remedy) = match (inner.map(|it| it.trim().parse::<usize>().ok()), wanted) {
            (None, None) => return Ok(()),
            (Some(given), Some(_)) if given == wanted => return Ok(()),
            (Some(_), None) => {
                ("the entry has no `msgid_plural`", "add one, or write `msgstr`".into())
            }
            (_, Some(wanted)) => (
                "a plural entry numbers its forms in order, from 0",
                format!("write `msgstr[{wanted}]`"),
            ),
        };
        Err(Fault::new(start..self.at, cause, remedy))
    }

    /// Returns where the keyword is.
    fn expect(&mut self, keyword: &str) -> Result<usize, Box<Fault>> {
        if self.eat(keyword) {
            return Ok(self.at - keyword.len());
        }
        Err(self.unexpected(&format!("`{keyword}`")))
    }

    fn unexpected(&self, wanted: &str) -> Box<Fault> {
        let (word, first) = (self.word(), self.rest().chars().next());
        let span = self.at..self.at + word.len().max(1);
        if let Some((cause, remedy)) = first.and_then(lookalike) {
            return Fault::new(span, cause, remedy);
        }
        let (cause, remedy) = match first {
            None => ("the file ends within an entry".to_owned(), "finish the entry, or remove it"),
            Some('#') => ("a comment stands within an entry".to_owned(), "move it above the entry"),
            _ if word == "domain" => (
                "`domain` would give the file several domains".to_owned(),
                "give each a file; a comment that reads `# domain=NAME` names one",
            ),
            _ if KEYWORDS.contains(&word) => (
                format!("`{word}` stands where {wanted} is expected"),
                "give the entry a `msgid`, and then a `msgstr`, each with a string",
            ),
            _ => (
                format!("{wanted} is expected here"),
                "put text between `\"` and `\"`, write `\\\"` within it, and begin a comment with `#`",
            ),
        };
        Fault::new(span, cause, remedy)
    }
}
