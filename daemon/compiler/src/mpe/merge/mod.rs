//! GENCAT's merge: a source and a maintenance file in, a new source and a collision file out.

mod by_line;
mod by_number;
mod collision;
mod form;
mod numbering;
mod outline;

use std::borrow::Cow;

use msgd_format::catalog::Format;

use super::record::{Record, Records};
use super::statement::{Fault, after, fault};
use crate::context::Context;
use crate::decode::choice::Reason;
use crate::{Diagnostic, Input, Level, Options, Origin, Text, compile, decode};
use form::{Form, Row};

/// How a maintenance file says what it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// By set and message number.
    ByNumber,
    /// By the line number in each record's last eight columns.
    ByLine,
}

/// The outcome of a merge.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// The new source, in the old one's encoding and record format.
    pub source: Vec<u8>,
    /// The maintenance file that makes the old source of the new one, by the same method.
    pub collision: Vec<u8>,
    /// What is doubtful in the maintenance file.
    pub warnings: Vec<Diagnostic>,
}

/// A record of the new source.
#[derive(Clone, Copy)]
struct Line<'a> {
    record: Record<'a>,
    /// Whether it comes from the maintenance file.
    is_new: bool,
}

impl Line<'_> {
    /// Whether it is `old`, untouched.
    fn is(&self, old: &Self) -> bool {
        !self.is_new
            && (self.record.line, self.record.number) == (old.record.line, old.record.number)
    }
}

/// The two files, and what there is to say about them.
struct Job<'a> {
    source: &'a Text,
    maintenance: &'a Text,
    context: Context<'a>,
}

/// The new source's records, and the collision file's.
type Outcome<'a> = (Vec<Line<'a>>, Vec<Row<'a>>);

/// Applies `maintenance` to the MPE source `source`. It fails unless the old source and the new one
/// both compile.
///
/// ```
/// use msgd_compiler::mpe::{Method, merge};
/// use msgd_compiler::{Input, Options, Origin};
///
/// let source = Input { name: "bins.mpe", bytes: b"$SET 1\n1 EMPTY\n3 FULL\n" };
/// let changes = Input { name: "changes", bytes: b"$SET 1\n1\n2 LOW\n" };
/// let origin = Origin::of_file(source.name.as_ref())?;
/// let merged = merge(source, changes, Method::ByNumber, &origin, &Options::default()).unwrap();
/// assert_eq!(merged.source, b"$SET 1\n2 LOW\n3 FULL\n");
/// # Ok::<(), msgd_format::BadValue>(())
/// ```
pub fn merge(
    source: Input<'_>,
    maintenance: Input<'_>,
    method: Method,
    origin: &Origin,
    options: &Options,
) -> Result<Merged, Vec<Diagnostic>> {
    let options = Options { format: Some(Format::Mpe), ..options.clone() };
    let old = compile(&[source], origin, &options);
    if old.has_errors() {
        return Err(old.errors().cloned().collect());
    }
    let Some(old_text) = old.texts.first() else {
        let cause = "this is a compiled catalog, and a merge needs its source";
        return Err(vec![Diagnostic::error(source.name, cause, "make one with `msgctl expand`")]);
    };
    let changes = read(maintenance, old_text, origin)?;
    let is_declared = options.encoding.is_some() || origin.encoding.is_some();
    let form = Form::of(source.bytes, old_text, &changes, is_declared).map_err(|it| vec![*it])?;
    let mut context = Context::new(origin, &options);
    if changes.reason == Reason::Guess {
        let cause = format!("the file is not UTF-8, so it is assumed to be {}", changes.encoding);
        context.report(Diagnostic::warning(maintenance.name, cause, changes.reason.remedy()));
    }
    let mut job = Job { source: old_text, maintenance: &changes, context };
    let (lines, collision) = match method {
        Method::ByNumber => by_number::merge(&mut job),
        Method::ByLine => by_line::merge(&mut job),
    };
    job.go_on()?;
    let rows: Vec<Row<'_>> = lines.iter().copied().map(Row::from).collect();
    let source = form.write(&rows, &mut job);
    let collision = form.with_line_ends().write(&collision, &mut job);
    job.go_on()?;
    job.check(&source, &lines);
    job.go_on()?;
    Ok(Merged { source, collision, warnings: job.context.out.diagnostics })
}

/// A maintenance file that is not UTF-8, and does not say what it is, is in its source's encoding.
fn read(maintenance: Input<'_>, source: &Text, origin: &Origin) -> Result<Text, Vec<Diagnostic>> {
    let is_inherited =
        str::from_utf8(maintenance.bytes).is_err() && !decode::is_utf8(&source.encoding);
    let origin =
        Origin { encoding: is_inherited.then(|| source.encoding.clone()), ..origin.clone() };
    let options = Options { format: Some(Format::Mpe), ..Options::default() };
    let mut context = Context::new(&origin, &options);
    let text = decode::all(&[maintenance], &mut context).and_then(|(_, mut texts)| texts.pop());
    text.ok_or(context.out.diagnostics)
}

impl<'a> Job<'a> {
    fn old_lines(&self) -> Vec<Line<'a>> {
        Records::new(self.source.as_str()).map(|record| Line { record, is_new: false }).collect()
    }

    fn text(&self, is_new: bool) -> &'a Text {
        if is_new { self.maintenance } else { self.source }
    }

    fn error(&mut self, line: &Line<'_>, fault: Fault) {
        self.context.error(self.text(line.is_new), fault.span, fault.cause, fault.remedy);
    }

    fn warn(&mut self, line: &Line<'_>, fault: Fault) {
        self.context.warn(self.text(line.is_new), fault.span, fault.cause, fault.remedy);
    }

    fn go_on(&mut self) -> Result<(), Vec<Diagnostic>> {
        let failed = self.context.out.has_errors();
        if failed { Err(std::mem::take(&mut self.context.out.diagnostics)) } else { Ok(()) }
    }

    /// Refuses an old record that a collision file could not put back.
    fn unrestorable(&mut self, line: &Line<'_>) {
        let cause =
            "the collision file could not restore this record, which reads as a directive there";
        self.error(line, fault(line.record.span(), cause, "put a blank after its `$`"));
    }

    /// Compiles the new source, and lays each diagnostic at the record's own file and line.
    fn check(&mut self, bytes: &[u8], lines: &[Line<'_>]) {
        let name = format!("{} merged with {}", self.source.name, self.maintenance.name);
        let new =
            compile(&[Input { name: &name, bytes }], self.context.origin, self.context.options);
        if let Some(text) = new.texts.first() {
            let texts = Records::new(text.as_str()).map(|record| record.text);
            if !texts.eq(lines.iter().map(|line| line.record.text)) {
                let cause = "the new source would not read back as it was written";
                let remedy =
                    "save the source as UTF-8 with line ends, and say `$ codeset=UTF-8` in it";
                return self.context.report(Diagnostic::error(&name, cause, remedy));
            }
        }
        for diagnostic in new.diagnostics {
            match diagnostic.line.and_then(|line| lines.get(line as usize - 1)) {
                Some(line) if line.is_new || diagnostic.level == Level::Error => {
                    let file = self.text(line.is_new).name.clone();
                    self.context
                        .report(Diagnostic { file, ..diagnostic }.on_line(line.record.line));
                }
                Some(_) => {}
                None => self.context.report(diagnostic),
            }
        }
    }
}

/// What follows `$EDIT`, if the record is that directive.
fn edit<'a>(line: &Line<'a>) -> Option<&'a str> {
    after(line.record, "$EDIT").map(str::trim_start)
}

impl<'a> From<Line<'a>> for Row<'a> {
    fn from(line: Line<'a>) -> Self {
        Self {
            text: Cow::Borrowed(line.record.padded),
            number: line.record.number,
            from: Some(line),
        }
    }
}
