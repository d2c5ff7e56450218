use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Renderer, Snippet};

use crate::Text;

/// How much of a long line is shown on each side of the fault, and of the fault itself, in bytes.
const SHOWN: usize = 160;

/// Whether a diagnostic keeps a source out of service.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

impl Level {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// The source around a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The fault's column in characters, counted from 1.
    pub column: u32,
    /// The line, or the part of a long one that is near the fault.
    pub source: String,
    /// The fault's bytes in `source`.
    pub span: Range<usize>,
}

/// Something wrong with a source: where, why, and what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it keeps the source out of service.
    pub level: Level,
    /// The source's name.
    pub file: String,
    /// The line, counted from 1, unless it is about the whole file.
    pub line: Option<u32>,
    /// The source around it.
    pub excerpt: Option<Excerpt>,
    /// What is wrong.
    pub cause: String,
    /// What to do.
    pub remedy: String,
    /// Whether it matters only if the source must compile on the vendor's system too.
    #[doc(hidden)]
    pub is_vendors: bool,
    /// How many more of its kind were found and not kept.
    #[doc(hidden)]
    pub unlisted: usize,
}

impl Diagnostic {
    /// A diagnostic about a whole file.
    pub fn new(
        level: Level,
        file: &str,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        let (cause, remedy) = (printable(&cause.into()), printable(&remedy.into()));
        let (line, excerpt, is_vendors, unlisted) = Default::default();
        Self { level, file: file.to_owned(), line, excerpt, cause, remedy, is_vendors, unlisted }
    }

    /// How many faults it stands for: itself, and the repeats that were too many to keep.
    #[doc(hidden)]
    pub fn count(&self) -> usize {
        1 + self.unlisted
    }

    /// An error about a whole file.
    pub fn error(file: &str, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(Level::Error, file, cause, remedy)
    }

    /// A warning about a whole file.
    pub fn warning(file: &str, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(Level::Warning, file, cause, remedy)
    }

    /// The same, about one line. Line 0 stands for one that is not known.
    pub fn on_line(self, line: u32) -> Self {
        Self { line: (line > 0).then_some(line), ..self }
    }

    /// The same, about some bytes of `text`. Only their first line is shown.
    pub(crate) fn at(self, text: &Text, span: Range<usize>) -> Self {
        let number = text.line_of(span.start);
        let (all, line) = (text.as_str(), text.line_span(number));
        let within = |offset: usize| all.floor_char_boundary(offset.clamp(line.start, line.end));
        let start = within(span.start);
        let end = within(span.end.clamp(start, start + SHOWN));
        let shown = within(start.saturating_sub(SHOWN))..within(end + SHOWN);
        let excerpt = Excerpt {
            column: all[line.start..start].chars().count() as u32 + 1,
            span: start - shown.start..end - shown.start,
            // Terminals obey these, and the renderer lets them through. The mark is as many bytes.
            source: all[shown].replace(|c| ('\u{80}'..='\u{9F}').contains(&c), "¿"),
        };
        Self { line: Some(number), excerpt: Some(excerpt), ..self }
    }

    /// Several lines in the manner of rustc, with a caret under the fault.
    pub fn render(&self, colour: bool) -> String {
        use annotate_snippets::{Level as Style, Origin};
        let style = if self.level == Level::Error { Style::ERROR } else { Style::WARNING };
        let (title, file) = (style.primary_title(&self.cause), printable(&self.file));
        let group = match (&self.excerpt, self.line) {
            (Some(excerpt), Some(line)) => title.element(
                Snippet::source(&excerpt.source)
                    .path(&file)
                    .line_start(line as usize)
                    .annotation(AnnotationKind::Primary.span(excerpt.span.clone())),
            ),
            (_, Some(line)) => title.element(Origin::path(&file).line(line as usize)),
            _ => title.element(Origin::path(&file)),
        };
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.element(Style::HELP.message(&self.remedy))])
    }
}

/// One line: `file:line: cause; remedy`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.file))?;
        self.line.map_or(Ok(()), |line| write!(f, ":{line}"))?;
        write!(f, ": {}; {}", self.cause, self.remedy)
    }
}

/// Users' text made fit for one line of a log or a terminal: control characters are escaped, and
/// the middle of a very long text is left out.
pub fn printable(text: &str) -> String {
    const ENDS: usize = 1000;
    let mut out = String::new();
    let mut push = |part: &str| {
        part.chars()
            .for_each(|c| if c.is_control() { out.extend(c.escape_debug()) } else { out.push(c) });
    };
    if text.len() > 2 * ENDS {
        let (head, tail) =
            (text.floor_char_boundary(ENDS), text.ceil_char_boundary(text.len() - ENDS));
        [&text[..head], "…", &text[tail..]].into_iter().for_each(&mut push);
    } else {
        push(text);
    }
    out
}

/// Up to three of `names` that `wanted` may be a slip for, likeliest first.
pub fn nearest<'a>(wanted: &str, names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let wanted = wanted.to_uppercase();
    let distance = |name: &str| {
        let name = name.to_uppercase();
        let allowed = 1 + wanted.len() / 4;
        let is_close = wanted.len() <= 255 && name.len().abs_diff(wanted.len()) <= allowed;
        let edits =
            is_close.then(|| strsim::osa_distance(&wanted, &name)).filter(|&n| n <= allowed);
        edits.or_else(|| (wanted.len() >= 3 && name.contains(&wanted)).then_some(allowed))
    };
    let mut close: Vec<_> =
        names.into_iter().filter_map(|name| Some((distance(name)?, name))).collect();
    close.sort_unstable();
    close.dedup();
    close.into_iter().take(3).map(|(_, name)| name).collect()
}

/// The cause and the remedy for a text that is not closed, and ends in `last`. Only a quote of
/// another kind can have been meant to close it.
pub(crate) fn unclosed(cause: String, remedy: String, last: Option<char>) -> (String, String) {
    match last.filter(|&last| is_smart_quote(last)).zip(last.and_then(lookalike)) {
        Some((last, (_, remedy))) => {
            let code = u32::from(last);
            (format!("{cause}: a smart quote (U+{code:04X}) ends it"), remedy.to_owned())
        }
        None => (cause, remedy),
    }
}

fn is_smart_quote(found: char) -> bool {
    matches!(found, '“' | '”' | '„' | '‘' | '’' | '«' | '»' | '‹' | '›')
}

/// The cause and the remedy, if `found` is something that a word processor puts in place of syntax.
pub(crate) fn lookalike(found: char) -> Option<(String, &'static str)> {
    let (what, remedy) = match found {
        _ if is_smart_quote(found) => ("a smart quote", "type a plain `\"` in its place"),
        '\u{A0}' | '\u{202F}' | '\u{2007}' => {
            ("a non-breaking space", "type a plain space in its place")
        }
        '\u{2000}'..='\u{200A}' | '\u{3000}' => {
            ("a typographic space", "type a plain space in its place")
        }
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => {
            ("an invisible character", "delete it")
        }
        '\u{2010}'..='\u{2015}' | '\u{2212}' => {
            ("a typographic dash", "type a plain `-` in its place")
        }
        '\x1B' => {
            ("a terminal's escape code", "copy the file itself, and not a screen that shows it")
        }
        '\x1A' => ("a Ctrl-Z", "delete it, and whatever is not source after it"),
        _ => return None,
    };
    Some((format!("{what} (U+{:04X}) stands where syntax is expected", u32::from(found)), remedy))
}
