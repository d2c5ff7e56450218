//! Makes and expands glibc's `.cat` files, which keep their sources' bytes in whatever encoding.

use std::fmt::Write;

use msgd_format::catalog::Format;

pub use super::cat::is_cat;
use super::draft::{self, Draft};
use super::spelling::Spelling;
use super::{cat, expand, parser};
use crate::context::Context;
use crate::decode::choice::{Clues, Reason};
use crate::decode::{self, encoding};
use crate::{Diagnostic, Input, Options, Origin, Text, detect, printable};

/// What gencat makes of its sources.
#[derive(Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The `.cat` file, unless there was an error.
    pub catalog: Option<Vec<u8>>,
    /// C definitions of the named sets and messages.
    pub header: String,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Merges `sources` into the catalog `old`, or into an empty one. Each source's origin gives the
/// encoding to parse it in, if it names none itself.
pub fn generate(sources: &[(Input<'_>, Origin)], old: Option<Input<'_>>) -> Generated {
    let mut generated = Generated { catalog: None, header: String::new(), diagnostics: Vec::new() };
    let Some((first, origin)) = sources.first() else { return generated };
    let options = Options::default();
    let mut context = Context::new(origin, &options);
    let (mut texts, mut spellings) = (Vec::<Text>::new(), Vec::new());
    for (input, origin) in sources {
        match verbatim(*input, origin) {
            Ok((mut text, spelling)) => {
                text.lines_before = texts.last().map_or(0, |t| t.lines_before + t.line_count());
                texts.push(text);
                spellings.push(spelling);
            }
            Err(diagnostic) => context.report(*diagnostic),
        }
    }
    let draft = parser::read(texts.iter().zip(spellings), &mut context);
    let old = old.map(|old| cat::read(old.bytes).ok_or(old.name)).transpose();
    let mut messages = old.map(Option::unwrap_or_default).unwrap_or_else(|name| {
        context.report(unreadable(name, "remove it, or replace it with `--new`"));
        cat::Messages::new()
    });
    messages.retain(|(set, _), _| !draft.deleted_sets.contains(set));
    for (&set, draft) in &draft.sets {
        for (&number, message) in &draft.messages {
            match &message.text {
                Some(text) => messages.insert((set, number), text),
                None => messages.remove(&(set, number)),
            };
        }
    }
    generated.catalog = cat::write(&messages);
    if generated.catalog.is_none() {
        let cause = "the catalog would be too large for the `.cat` format";
        context.report(Diagnostic::error(first.name, cause, "split it into several"));
    }
    generated.catalog.take_if(|_| context.out.has_errors());
    generated.header = header(&draft, &texts);
    generated.diagnostics = context.out.diagnostics;
    generated
}

fn unreadable(name: &str, remedy: &str) -> Diagnostic {
    Diagnostic::error(name, "this is not a whole and sound glibc `.cat` file", remedy)
}

fn clues<'a>(input: Input<'a>, origin: &'a Origin) -> Clues<'a> {
    let (file, format) = (input.name, Format::XOpen);
    Clues { file, origin, format, is_marked: false, option: None, comment: None, language: None }
}

fn verbatim(input: Input<'_>, origin: &Origin) -> Result<(Text, Spelling), Box<Diagnostic>> {
    let (bytes, marked) = decode::lines_of(input)?;
    let clues = Clues {
        is_marked: marked.is_some(),
        comment: detect::setting(&bytes, "codeset"),
        ..clues(input, origin)
    };
    let choice = clues.choose(&bytes);
    // The texts are not decoded, so a locale's encoding need not be known.
    if choice.reason == Reason::Comment && !encoding::is_known(&choice.name) {
        return Err(choice.unknown(input.name));
    }
    let encoding = &choice.name;
    let (spelling, content) = Spelling::verbatim(&bytes, encoding);
    Ok((decode::without_conflicts(Text::new(input.name, encoding, content))?, spelling))
}

/// The same definitions as glibc's, in its order: the newest set first.
fn header(draft: &Draft<'_>, texts: &[Text]) -> String {
    let mut out = String::new();
    let define = |out: &mut String, symbol: &str, value: u32, line: u32| {
        let (file, line) = Text::locate(texts, line).map_or(("", 0), |(t, n)| (&t.name, n));
        let file = printable(file).replace("*/", "* /").replace("/*", "/ *");
        let _ = writeln!(out, "#define {symbol} {value:#x}\t/* {file}:{line} */");
    };
    for (&number, set) in draft.sets.iter().rev() {
        if let Some((name, line)) = &set.name {
            out.push_str(if out.is_empty() { "" } else { "\n" });
            define(&mut out, &format!("{name}Set"), number, *line);
        }
        let prefix = draft::prefix(number, set.name());
        for (&number, message) in &set.messages {
            if let Some(symbol) = message.symbol(&prefix) {
                define(&mut out, &symbol, number, message.line);
            }
        }
    }
    out
}

/// Writes a `.cat` file as UTF-8 source. The file does not record its encoding, so unless
/// `options` or `origin` name one or it is UTF-8, the second result warns of a guess.
pub fn expand(
    input: Input<'_>,
    origin: &Origin,
    options: &Options,
) -> Result<(String, Option<Diagnostic>), Box<Diagnostic>> {
    let messages = cat::read(input.bytes)
        .ok_or_else(|| unreadable(input.name, "install it again, or start from its source"))?;
    let all = messages.values().copied().collect::<Vec<_>>().join(&b'\n');
    let choice = Clues { option: options.encoding.as_deref(), ..clues(input, origin) }.choose(&all);
    let name = &choice.name;
    let mut out = expand::HEADING.to_owned();
    let mut last_set = None;
    let remedy = "name the encoding with `--encoding`";
    let mut warning = (choice.reason == Reason::Guess).then(|| {
        let cause = format!("the catalog is not UTF-8, so it is assumed to be {name}");
        Diagnostic::warning(input.name, cause, remedy)
    });
    for (&(set, number), &bytes) in &messages {
        if last_set.replace(set) != Some(set) {
            let _ = writeln!(out, "\n$set {set}");
        }
        let _ = write!(out, "{number} ");
        match encoding::decode(bytes, name) {
            Some((text, false)) => expand::quoted(text.as_bytes(), &mut out),
            Some((_, true)) => {
                let cause =
                    format!("{set}.{number} is not {name}, so its bytes are shown in octal");
                warning = Some(Diagnostic::warning(input.name, cause, remedy));
                expand::quoted(bytes, &mut out);
            }
            None => {
                let cause = choice.unknown(input.name).cause;
                return Err(Diagnostic::error(input.name, cause, remedy).into());
            }
        }
    }
    Ok((out, warning))
}
