//! The helper for `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use msgd_compiler::{Input, Options, Origin, compile, printable};

use crate::symbols::{self, Style};
use crate::{Error, Table};

/// Turns a message source into Rust, from a build script.
#[derive(Clone, Debug)]
#[must_use = "nothing is written until `generate` is called"]
pub struct Messages {
    source: PathBuf,
    options: Options,
    file_name: Option<String>,
    fallback: bool,
}

impl Messages {
    /// For the source at this path, from the package's directory.
    pub fn new(source: impl Into<PathBuf>) -> Self {
        Self { source: source.into(), options: Options::default(), file_name: None, fallback: true }
    }

    /// Takes live text from this served catalog or `.msgc` path, in place of the served catalog
    /// that has the source's name.
    pub fn file_name(self, name: &str) -> Self {
        Self { file_name: Some(name.to_owned()), ..self }
    }

    /// Leaves the text out of the program. When no daemon answers, each message is then `NOMSG`.
    pub fn no_fallback(self) -> Self {
        Self { fallback: false, ..self }
    }

    /// Reads the source with this format, encoding or strictness.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Writes `NAME.rs` into `OUT_DIR`, where `NAME` is the source's stem in lower case. Cargo is
    /// told to watch the source, and is given its warnings.
    pub fn generate(self) -> Result<(), Error> {
        let directory = env::var_os("OUT_DIR")
            .ok_or_else(|| Error("OUT_DIR is not set; call this from build.rs".into()))?;
        let shown = printable(&self.source.to_string_lossy());
        println!("cargo::rerun-if-changed={shown}");
        let bytes = fs::read(&self.source)
            .map_err(|error| Error(format!("cannot read {shown}: {error}")))?;
        let origin =
            Origin::of_file(&self.source).map_err(|error| Error(format!("{shown}: {error}")))?;
        let compiled = compile(&[Input { name: &shown, bytes: &bytes }], &origin, &self.options);
        let report: Vec<String> = compiled.diagnostics.iter().map(|d| d.render(false)).collect();
        if compiled.has_errors() {
            return Err(Error(format!("{shown} does not compile\n{}", report.join("\n"))));
        }
        for line in report.iter().flat_map(|warning| warning.lines()) {
            println!("cargo::warning={line}");
        }

        let pointer = match (self.file_name, compiled.units.first()) {
            (Some(name), _) => name.parse()?,
            // A message group is served under its own name, not its file's.
            (None, unit) => (unit.and_then(|unit| unit.block.catalog().name().parse().ok()))
                .unwrap_or(origin.name)
                .into(),
        };
        let table = if self.fallback { Table::Fallback(pointer) } else { Table::Pointer(pointer) };
        let code = symbols::generate(&compiled, &Style::Rust(Some(table)))?;
        let path = Path::new(&directory).join(format!("{}.rs", compiled.name));
        fs::write(&path, code)
            .map_err(|error| Error(format!("cannot write {}: {error}", path.display())))
    }
}
