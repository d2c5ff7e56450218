use std::ops::Range;

use foldhash::HashMap;
use msgd_format::catalog::{Format, Identity};
use msgd_format::{Language, Uuid};

use crate::unit::UnitBuilder;
use crate::{Compiled, Diagnostic, Level, Module, Options, Origin, Text, detect};

/// The most errors, and the most warnings of one kind, that one source reports.
pub(crate) const MAX_DIAGNOSTICS: usize = 100;

/// What a front end is given, and where it puts its results.
pub(crate) struct Context<'a> {
    pub origin: &'a Origin,
    pub options: &'a Options,
    pub out: Compiled,
    errors: usize,
    /// For each kind of warning, how many are kept and where the last is.
    warnings: HashMap<String, (usize, usize)>,
    /// What the source's `language=` says.
    written_in: Language,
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
            unserved: Vec::new(),
        };
        Self {
            origin,
            options,
            out,
            errors: 0,
            warnings: HashMap::default(),
            written_in: Language::BASE,
        }
    }

    /// Takes in the comment that says what language a base is written in.
    pub fn read_language(&mut self, texts: &[Text], format: Format) {
        let said = texts.iter().filter(|_| format != Format::Stdl).find_map(|text| {
            let name = detect::setting(text.as_str().as_bytes(), "language")?;
            let start = name.as_ptr().addr() - text.as_str().as_ptr().addr();
            Some((text, start..start + name.len(), Language::new(name)))
        });
        let own = self.origin.language;
        match said {
            None => {}
            Some((_, _, Some(said))) if own.is_base() && said.has_known_code() => {
                self.written_in = said
            }
            Some((_, _, Some(said))) if said.usual_code() == own.usual_code() => {}
            Some((text, span, Some(_))) if !own.is_base() => {
                let cause = format!("the file is served as {own}, since its path says so");
                self.warn(text, span, cause, "correct the comment, or move the file");
            }
            Some((text, span, _)) => {
                let cause = "this is not a language, so the comment is passed over";
                self.warn(text, span, cause, "write one such as `en` or `pt_BR`");
            }
        }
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

    /// That catalog, with nothing in it yet.
    pub fn unit(&self, format: Format) -> UnitBuilder {
        UnitBuilder::new(self.identity(format)).written_in(self.written_in)
    }

    /// Whether further errors would not be shown, so a front end may as well stop.
    pub fn is_hopeless(&self) -> bool {
        self.errors > MAX_DIAGNOSTICS
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.keep(diagnostic, |it| it);
    }

    /// Keeps a diagnostic as `complete` makes it, or only counts it if there are too many.
    fn keep(&mut self, diagnostic: Diagnostic, complete: impl FnOnce(Diagnostic) -> Diagnostic) {
        let all = &mut self.out.diagnostics;
        if diagnostic.level == Level::Error {
            self.errors += 1;
            return all.extend((self.errors <= MAX_DIAGNOSTICS).then(|| complete(diagnostic)));
        }
        // A kind may hold a word of the source's, so past a limit the rest pass for one kind.
        let kind = diagnostic.kind();
        let has_room = self.warnings.len() < MAX_DIAGNOSTICS || self.warnings.contains_key(&kind);
        let (kept, last) =
            self.warnings.entry(if has_room { kind } else { String::new() }).or_default();
        if *kept < MAX_DIAGNOSTICS {
            (*kept, *last) = (*kept + 1, all.len());
            all.push(complete(diagnostic));
        } else {
            all[*last].unlisted += 1;
        }
    }

    /// Makes `error` the only diagnostic.
    pub fn start_over(&mut self, error: Diagnostic) {
        (self.out.diagnostics, self.errors) = (vec![error], 1);
        self.warnings.clear();
    }

    pub fn report_at(
        &mut self,
        level: Level,
        text: &Text,
        span: Range<usize>,
        cause: String,
        remedy: String,
    ) {
        self.keep(Diagnostic::new(level, &text.name, cause, remedy), |it| it.at(text, span));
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
        self.report_at(self.vendors_level(), text, span, cause.into(), remedy.into());
    }

    /// As [`Context::frown`], for what does not change how the source is read here at all.
    pub fn quibble(
        &mut self,
        text: &Text,
        span: Range<usize>,
        cause: impl Into<String>,
        remedy: &str,
    ) {
        let diagnostic = Diagnostic::new(self.vendors_level(), &text.name, cause, remedy);
        self.keep(Diagnostic { is_vendors: true, ..diagnostic }, |it| it.at(text, span));
    }

    pub fn vendors_level(&self) -> Level {
        if self.options.strict { Level::Error } else { Level::Warning }
    }

    pub fn finish(mut self, texts: Vec<Text>) -> Compiled {
        let name = texts.first().map_or(&*self.origin.name, |text| &text.name);
        // gettext's front end has words of its own for this.
        let mut catalogs = self.out.units.iter().map(|unit| unit.block.catalog());
        let is_empty = catalogs.all(|it| it.count() == 0 && it.msgids().is_none());
        if self.errors == 0 && is_empty && self.out.constants.is_empty() {
            let remedy = "add a message, or delete the file";
            self.out.diagnostics.push(Diagnostic::warning(
                name,
                "the file defines no messages",
                remedy,
            ));
        }
        if self.is_hopeless() {
            let cause = format!("only the first {MAX_DIAGNOSTICS} errors are shown");
            self.out.diagnostics.push(Diagnostic::error(name, cause, "mend those to see the rest"));
        }
        if self.errors > 0 {
            self.out.units.clear();
        }
        Compiled { texts, ..self.out }
    }
}
