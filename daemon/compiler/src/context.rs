use std::ops::Range;

use msgd_format::Uuid;
use msgd_format::catalog::{Format, Identity};

use crate::{Compiled, Diagnostic, Level, Module, Options, Origin, Text};

/// The most errors, and the most warnings, that one source reports.
pub(crate) const MAX_DIAGNOSTICS: usize = 100;

/// What a front end is given, and where it puts its results.
pub(crate) struct Context<'a> {
    pub origin: &'a Origin,
    pub options: &'a Options,
    pub out: Compiled,
    errors: usize,
    warnings: usize,
}

impl<'a> Context<'a> {
    pub fn new(origin: &'a Origin, options: &'a Options) -> Self {
        let out = Compiled {
            name: origin.name.clone(),
            language: origin.language,
            units: Vec::new(),
            constants: Vec::new(),
            module: Module::default(),
            texts: Vec::new(),
            diagnostics: Vec::new(),
        };
        Self { origin, options, out, errors: 0, warnings: 0 }
    }

    /// The identity of the source's one catalog.
    pub fn identity(&self, format: Format) -> Identity {
        Identity {
            name: self.out.name.clone(),
            language: self.out.language,
            format,
            uuid: Uuid::default(),
        }
    }

    /// Counts a diagnostic, and says whether there is room to keep it.
    fn admits(&mut self, level: Level) -> bool {
        let count = if level == Level::Error { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        *count <= MAX_DIAGNOSTICS
    }

    /// Whether further errors would not be shown, so a front end may as well stop.
    pub fn is_hopeless(&self) -> bool {
        self.errors > MAX_DIAGNOSTICS
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.admits(diagnostic.level) {
            self.out.diagnostics.push(diagnostic);
        }
    }

    fn report_at(
        &mut self,
        level: Level,
        text: &Text,
        span: Range<usize>,
        cause: String,
        remedy: String,
    ) {
        if self.admits(level) {
            self.out
                .diagnostics
                .push(Diagnostic::new(level, &text.name, cause, remedy).at(text, span));
        }
    }

    /// For whatever would give a wrong code or a wrong text.
    pub fn error(
        &mut self,
        text: &Text,
        span: Range<usize>,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) {
        self.report_at(Level::Error, text, span, cause.into(), remedy.into());
    }

    /// For what is read, but may not be what the author meant.
    pub fn warn(
        &mut self,
        text: &Text,
        span: Range<usize>,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) {
        self.report_at(Level::Warning, text, span, cause.into(), remedy.into());
    }

    /// For what is harmless here but that the vendor forbids: an error only under `--strict`.
    pub fn frown(
        &mut self,
        text: &Text,
        span: Range<usize>,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) {
        let level = if self.options.strict { Level::Error } else { Level::Warning };
        self.report_at(level, text, span, cause.into(), remedy.into());
    }

    pub fn finish(mut self, texts: Vec<Text>) -> Compiled {
        let name = texts.first().map_or(&*self.origin.name, |text| &text.name);
        let is_empty = self.out.units.iter().all(|unit| unit.block.catalog().count() == 0);
        if self.errors == 0 && is_empty && self.out.constants.is_empty() {
            let remedy = "add a message, or delete the file";
            self.out.diagnostics.push(Diagnostic::warning(
                name,
                "the file defines no messages",
                remedy,
            ));
        }
        for (count, level) in [(self.errors, Level::Error), (self.warnings, Level::Warning)] {
            if count > MAX_DIAGNOSTICS {
                let cause = format!("only the first {MAX_DIAGNOSTICS} {}s are shown", level.name());
                self.out.diagnostics.push(Diagnostic::new(
                    level,
                    name,
                    cause,
                    "mend those to see the rest",
                ));
            }
        }
        if self.errors > 0 {
            self.out.units.clear();
        }
        Compiled { texts, ..self.out }
    }
}
