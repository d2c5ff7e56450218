//! An entry as either kind of file has it, before it is judged.

use msgd_format::catalog::msgid::Key;

use crate::context::Context;
use crate::{Diagnostic, Level, Text};

/// How much of a msgid a diagnostic quotes, in characters.
const QUOTED: usize = 60;
pub(super) const GLUE: char = Key::GLUE as char;

#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    /// The msgid, after any context and [`GLUE`].
    pub key: String,
    pub plural: Option<String>,
    pub forms: Vec<String>,
    pub flags: Vec<String>,
    /// Where its `msgid` and its first `msgstr` are in a `.po` file.
    pub at: (usize, usize),
    /// Whether U+FFFD stands in for bytes that are no character.
    pub is_garbled: bool,
    /// Whether its key had a name such as `<PRIu64>`, and so may have come to equal another.
    pub is_expanded: bool,
}

impl Draft {
    pub fn msgid(&self) -> &str {
        self.key.split_once(GLUE).map_or(&self.key, |(_, msgid)| msgid)
    }

    pub fn strings(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.key).chain(&self.plural).chain(&self.forms)
    }

    pub fn is_header(&self) -> bool {
        self.key.is_empty()
    }

    pub fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|it| it == flag)
    }

    pub fn text(&self) -> Option<&str> {
        self.forms.first().map(String::as_str).filter(|it| !it.is_empty())
    }

    /// Whether msgfmt would keep it.
    pub fn is_translated(&self) -> bool {
        !self.is_header() && self.text().is_some() && !self.has("fuzzy")
    }
}

/// What diagnostics call the entry that has `key`.
pub fn label(key: &str) -> String {
    let quoted = |text: &str| match text.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("`{}…`", text[..end].replace('`', "'")),
        None => format!("`{}`", text.replace('`', "'")),
    };
    match key.split_once(GLUE) {
        Some((context, msgid)) => format!("{} in the context {}", quoted(msgid), quoted(context)),
        None => quoted(key),
    }
}

/// What `<PRIu64>` and its like stand for where a `long` has 64 bits.
pub(super) fn conversion_for(name: &str) -> Option<String> {
    let (letter, size) = name.strip_prefix("PRI")?.split_at_checked(1)?;
    let length = match size {
        "8" | "16" | "32" | "LEAST8" | "LEAST16" | "LEAST32" | "FAST8" => "",
        "64" | "LEAST64" | "FAST16" | "FAST32" | "FAST64" | "MAX" | "PTR" => "l",
        _ => return None,
    };
    "diouxX".contains(letter).then(|| format!("{length}{letter}"))
}

/// With each such name as a program passes it.
pub(super) fn without_names(mut rest: &str) -> String {
    let (mut out, is_end) = (String::new(), |c: char| !c.is_ascii_alphanumeric());
    while let Some(start) = rest.find('%') {
        let after = rest[start + 1..].trim_start_matches(|c| "0123456789$*.-+ #'I".contains(c));
        out += &rest[..rest.len() - after.len()];
        let name = after.strip_prefix('<').and_then(|it| it.split_at_checked(it.find(is_end)?));
        let named =
            name.and_then(|(name, after)| Some((conversion_for(name)?, after.strip_prefix('>')?)));
        let percent = || Some(("%".to_owned(), after.strip_prefix('%')?));
        let conversion;
        (conversion, rest) = named.or_else(percent).unwrap_or((String::new(), after));
        out += &conversion;
    }
    out + rest
}

/// The file that drafts come from. A `.mo` file has no text to point into.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub name: &'a str,
    pub text: Option<&'a Text>,
}

impl Source<'_> {
    /// 0 in a `.mo` file.
    pub fn line(self, draft: &Draft) -> u32 {
        self.text.map_or(0, |text| text.line_of(draft.at.0))
    }

    /// Reports something about the line that holds the byte `at`.
    pub fn report(
        self,
        (level, at): (Level, usize),
        cause: impl Into<String>,
        remedy: impl Into<String>,
        context: &mut Context<'_>,
    ) {
        match self.text {
            Some(text) => {
                context.report_at(level, text, at..usize::MAX, cause.into(), remedy.into())
            }
            None => context.report(Diagnostic::new(level, self.name, cause, remedy)),
        }
    }
}
