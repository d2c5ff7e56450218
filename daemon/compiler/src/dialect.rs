//! Other programs' files that share an extension with catalogs. One error says what such a file is,
//! in place of one for each of its lines.

use msgd_format::catalog::Format;

use crate::context::Context;
use crate::{Diagnostic, Level, Text, detect};

type Sign = fn(&str) -> bool;

/// What each is, and a line that only it has.
const DIALECTS: [(&str, Sign); 7] = [
    ("a Tcl message catalog", |line| line.contains("msgcat::mc") || line.starts_with("mcset ")),
    ("a Windows message file", |line| line.starts_with("MessageId=")),
    ("Objective-C source", |line| {
        line.starts_with("#import ") || line.starts_with("@implementation")
    }),
    ("a MATLAB or Octave program", |line| line.starts_with("function ") && line.ends_with(')')),
    ("a ROS message definition", |line| {
        ["float32 ", "float64 ", "uint8 ", "uint32 ", "int32 ", "Header ", "std_msgs/"]
            .iter()
            .any(|start| line.starts_with(start))
    }),
    ("an Oracle message file", |line| {
        let mut fields = line.splitn(3, ',').map(str::trim);
        let mut is_number = || fields.next().is_some_and(|it| it.parse::<u32>().is_ok());
        is_number() && is_number() && fields.next().is_some_and(|it| it.starts_with('"'))
    }),
    ("a Free Pascal message file", |line| {
        let code = line.split_once('=').and_then(|(_, rest)| rest.split_once('_'));
        code.is_some_and(|(code, _)| code.len() == 5 && code.parse::<u32>().is_ok())
    }),
];

/// Replaces the diagnostics with one error, if they show that the source is not in `format` at all.
pub(crate) fn check(texts: &[Text], format: Format, context: &mut Context<'_>) {
    let errors = context.out.errors().count();
    let ([text], Some(first)) = (texts, context.out.errors().next()) else { return };
    let source = text.as_str();
    let is_told = context.options.format.is_some()
        || context.origin.format.is_some()
        || detect::setting(source.as_bytes(), "format").is_some();
    if is_told {
        return;
    }
    let lines = || source.lines().map(str::trim);
    if lines().any(|line| line.starts_with("msgstr \""))
        && !detect::has_directive(source.as_bytes())
    {
        let cause = "this looks like a gettext PO file, but its name does not end in .po";
        return context.start_over(Diagnostic::error(&text.name, cause, "rename it"));
    }
    let numbered = lines().filter(|line| {
        line.split_once([' ', '\t']).is_some_and(|(word, _)| word.parse::<u32>().is_ok())
    });
    let (is_own, numbered) = (detect::has_directive(source.as_bytes()), numbered.count());
    let known = if is_own {
        // It has gencat's own directives. A comment names each message, and `#` stands for its number.
        let pairs = lines().zip(lines().skip(1));
        let named = pairs.filter(|(name, text)| name.starts_with("$ #") && text.starts_with('#'));
        (named.count() > numbered).then_some("source for Alfalfa's gencat")
    } else {
        DIALECTS.iter().find(|(_, sign)| lines().any(sign)).map(|(name, _)| *name)
    };
    let cause = match known {
        Some(name) => format!("this looks like {name}, a dialect that msgd does not read"),
        None if !is_own && errors > numbered.max(2) => {
            "this is in no format or dialect that msgd reads".to_owned()
        }
        None => return,
    };
    let remedy = format!(
        "convert it, or move it out of the catalog directory; if it is meant as {0} source, a comment \
         that reads `format={0}` shows each fault, of which this is the first: {1}",
        format.name(),
        first.cause
    );
    let place = (first.line, first.excerpt.clone());
    let mut error = Diagnostic::new(Level::Error, &text.name, cause, remedy);
    (error.line, error.excerpt) = place;
    context.start_over(error);
}
