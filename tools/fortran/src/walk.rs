//! Goes through a source and the files that it includes.

use std::collections::HashSet;
use std::ops::Range;

use msgd_compiler::Diagnostic;

use crate::call::calls;
use crate::edits::Edits;
use crate::finding::Finding;
use crate::include::Target;
use crate::lines::{Form, Line, MARGIN, Role, index_of, lines};
use crate::statement::{Statement, statements};
use crate::units::Units;
use crate::{routines, statuses};

/// The last column of fixed form, and the last with OpenVMS's `/EXTEND_SOURCE`.
const LENGTHS: [usize; 2] = [72, 132];
const BOM: &[u8] = "\u{FEFF}".as_bytes();

/// A file.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// How to read a source.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The form of the source and of what it includes.
    pub form: Form,
    /// The last column of fixed form. `None` is 72, or 132 for a file that makes sense only so.
    pub line_length: Option<usize>,
    /// Finds the file that an INCLUDE line names.
    pub include: &'a dyn Fn(&str) -> Option<Source>,
}

/// The outcome.
#[derive(Debug)]
pub struct Rewritten {
    /// What to compile, unless there is an error.
    pub bytes: Vec<u8>,
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
}

/// Rewrites a source's calls of libmsgd's routines, and the INCLUDE lines of its modules.
pub fn rewrite(source: &Source, options: Options<'_>) -> Rewritten {
    let walk_with = |own| {
        let (units, diagnostics, reading) = Default::default();
        let mut walk = Walk { options, own, units, diagnostics, reading, length: LENGTHS[0] };
        let bytes = walk.file(source).0;
        (Rewritten { bytes, diagnostics: walk.diagnostics }, walk.units.routines)
    };
    // A routine that the source defines is its own, also in the calls above its definition.
    let (rewritten, mut own) = walk_with(HashSet::new());
    own.retain(|name| routines::named(name).is_some());
    if own.is_empty() { rewritten } else { walk_with(own).0 }
}

struct Walk<'a> {
    options: Options<'a>,
    own: HashSet<String>,
    units: Units,
    diagnostics: Vec<Diagnostic>,
    /// The content of the files that are being read. One may include itself under any name.
    reading: Vec<Vec<u8>>,
    /// The last column, if the options do not say.
    length: usize,
}

/// The file that is being read.
struct File {
    lines: Vec<Line>,
    edits: Edits,
}

impl File {
    /// Whether a flag of the compiler can change what is in this part of a statement.
    fn is_conditional(&self, part: Range<usize>) -> bool {
        let lines =
            &self.lines[index_of(&self.lines, part.start)..=index_of(&self.lines, part.end)];
        let mut read = lines.iter().filter(|line| line.role != Role::Comment);
        read.any(|line| match line.role {
            Role::Directive => true,
            _ => line.is_debug != lines[0].is_debug,
        })
    }
}

impl Walk<'_> {
    /// Returns the new content, and whether it has more changes than its markers.
    fn file(&mut self, Source { name, bytes: whole }: &Source) -> (Vec<u8>, bool) {
        // A mark would no longer be at the start, and it tells gfortran nothing.
        let bytes = whole.strip_prefix(BOM).unwrap_or(whole);
        if let Some((cause, remedy)) = unreadable(bytes) {
            self.diagnostics.push(Diagnostic::error(name, cause, remedy).on_line(1));
            return (Vec::new(), false);
        }
        let (lines, statements) = self.read(name, bytes);
        let mut file = File { lines, edits: Edits::default() };
        self.reading.push(whole.clone());
        let mut passed = 0;
        for statement in &statements {
            let reached = index_of(&file.lines, statement.offsets[0]);
            for line in file.lines[passed..reached].iter().filter(|it| it.role == Role::Directive) {
                self.directive(line, &String::from_utf8_lossy(&bytes[line.field.clone()])[1..]);
            }
            passed = reached;
            self.statement(statement, &mut file);
        }
        self.reading.pop();
        (file.edits.apply(name, bytes, &file.lines, self.options.form), !file.edits.is_empty())
    }

    fn read(&mut self, name: &str, bytes: &[u8]) -> (Vec<Line>, Vec<Statement>) {
        let form = self.options.form;
        let read = |length: usize| {
            let lines = lines(name, bytes, form, length.max(MARGIN + 1));
            let statements = statements(bytes, &lines, form);
            (statements.iter().filter(|it| !it.is_whole()).count(), (lines, statements))
        };
        let (broken, usual) = read(self.options.line_length.unwrap_or(self.length));
        let longer = (broken > 0 && self.options.line_length.is_none()).then(|| read(LENGTHS[1]));
        let longer =
            longer.filter(|(still, _)| *still < broken).inspect(|_| self.length = LENGTHS[1]);
        longer.map_or(usual, |(_, longer)| longer)
    }

    /// The preprocessor runs later, so a call that it brings in is not rewritten.
    fn directive(&mut self, line: &Line, text: &str) {
        self.units.read_directive(text);
        let brought = match text.trim_start().strip_prefix("include") {
            Some(name) => {
                (self.options.include)(name.trim().trim_matches(['"', '<', '>'])).map(|it| it.bytes)
            }
            None => text.trim_start().starts_with("define").then(|| text.into()),
        };
        if let Some(routine) = brought.and_then(|bytes| routines::mentioned(&bytes)) {
            let cause =
                format!("this brings in {}, whose calls there are not rewritten", routine.name);
            let remedy = "preprocess first, as in gfortran -E main.F | msgctl fortran -o main.f -";
            self.diagnostics
                .push(Diagnostic::warning(&line.file, cause, remedy).on_line(line.number));
        }
    }

    fn statement(&mut self, statement: &Statement, file: &mut File) {
        let Statement { code, offsets, .. } = statement;
        if code == "INCLUDE''" {
            return self.include(statement, file);
        }
        if !self.units.read(code) {
            return;
        }
        let mut findings = Vec::from_iter(self.doubt_of_length(statement));
        let scope = self.units.scope();
        findings.extend(statuses::undefined(code, scope));
        for call in calls(code, scope).filter(|call| !self.own.contains(call.routine.name)) {
            findings.extend(call.logical_status(statement, scope));
            match call.rewrite(statement, scope, &mut file.edits) {
                Ok(brackets) => findings.extend(file.is_conditional(brackets).then(|| {
                    let cause = "a D line or a preprocessor line is among its arguments";
                    call.fault(cause, "write the whole call once for each case")
                })),
                Err(finding) => findings.push(finding),
            }
        }
        self.diagnostics.extend(findings.into_iter().map(|it| {
            let line = &file.lines[index_of(&file.lines, offsets[it.at])];
            Diagnostic::new(it.level, &line.file, it.cause, it.remedy).on_line(line.number)
        }));
    }

    /// Warns if what was taken for a sequence number may be part of a call or a status.
    fn doubt_of_length(&self, Statement { code, cut_off, .. }: &Statement) -> Option<Finding> {
        let may_matter = cut_off.contains(&b'$')
            || code.contains('$') && cut_off.iter().any(|byte| b",(".contains(byte));
        (may_matter && self.options.line_length.is_none()).then(|| {
            let cause =
                format!("what this statement has past column {} is passed over", self.length);
            Finding::warning(0, cause, "give --line-length, as you do to the compiler")
        })
    }

    fn include(&mut self, Statement { offsets, quoted, .. }: &Statement, file: &mut File) {
        let &[first, .., open, close] = &offsets[..] else { return };
        let lines = index_of(&file.lines, first)..=index_of(&file.lines, close);
        let quoted = String::from_utf8_lossy(quoted);
        let target = Target::of(&quoted);
        if let Target::Ours(module) = target {
            let spelt = format!("'{}'", module.name);
            if lines.start() != lines.end() {
                file.edits.replace(lines.clone(), format!("      INCLUDE {spelt}").into_bytes());
            } else if quoted != module.name {
                file.edits.overwrite(open..=close, &spelt);
            }
        }
        match ((self.options.include)(target.name()), target) {
            (Some(source), _) if self.reading.contains(&source.bytes) => {}
            (Some(source), _) => {
                // The compiler would read the file as it is, so its new content comes here instead.
                if let (bytes, true) = self.file(&source) {
                    file.edits.replace(lines, bytes);
                }
            }
            (None, Target::Ours(module)) => self.units.scope().include(module),
            (None, Target::System(_)) => self.units.scope().lacks_system_module = true,
            (None, Target::File(name)) => self.units.scope().unread = Some(name.to_owned()),
        }
    }
}

/// Why no call would be seen in these bytes, and what to do.
fn unreadable(bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    let last = bytes.iter().rposition(|&byte| byte != 0).unwrap_or(0);
    if bytes[..last].contains(&0) {
        Some((
            "it has NUL bytes, as UTF-16 and unconverted RMS records do",
            "convert it to plain text with line feeds",
        ))
    } else if bytes.trim_ascii_end().contains(&b'\r') && !bytes.contains(&b'\n') {
        Some(("its lines end in carriage returns alone", "convert them, with tr '\\r' '\\n'"))
    } else {
        None
    }
}
