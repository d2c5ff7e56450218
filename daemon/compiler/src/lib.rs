//! Message sources in, compiled catalogs and diagnostics out. This crate reads no files.
//!
//! ```
//! use msgd_compiler::{Input, Options, Origin, compile};
//!
//! let bytes = b".FACILITY STOCK,7\nLOW <only !UL left> /WARNING\n";
//! let origin = Origin::of_file("stock.msg".as_ref())?;
//! let compiled = compile(&[Input { name: "stock.msg", bytes }], &origin, &Options::default());
//! assert!(compiled.diagnostics.is_empty());
//! let catalog = compiled.units[0].block.catalog();
//! assert_eq!(catalog.get_symbol(b"STOCK_LOW").unwrap().text(), "only !UL left");
//! # Ok::<(), msgd_format::BadValue>(())
//! ```

#![forbid(unsafe_code)]

mod context;
mod decode;
mod detect;
mod diagnostic;
mod dialect;
mod directory;
mod expand;
#[doc(hidden)]
pub mod gettext;
pub mod hazard;
pub mod layers;
pub mod mpe;
mod openvms;
mod origin;
mod repeats;
mod stdl;
mod text;
mod unit;
pub mod xopen;

use msgd_format::catalog::{self, Block, Format};
use msgd_format::{Language, Name};

pub use decode::decode_settings;
pub use detect::looks_like_catalog;
#[doc(hidden)]
pub use detect::looks_like_openvms;
pub use diagnostic::{Diagnostic, Excerpt, Level, nearest, printable};
#[doc(hidden)]
pub use directory::{Certainty, LanguageDirectory};
pub use expand::expand;
pub use origin::{Candidate, Origin};
#[doc(hidden)]
pub use repeats::without_repeats;
pub use text::Text;
pub use unit::Unit;

use context::Context;

/// The largest source, in bytes.
pub const MAX_SOURCE: usize = 256 << 20;

/// One source file's content.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// What diagnostics call it.
    pub name: &'a str,
    /// Its bytes, in whatever encoding.
    pub bytes: &'a [u8],
}

/// What the user said about a source.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The format, where the content should not decide.
    pub format: Option<Format>,
    /// The encoding, by its `iconv` name.
    pub encoding: Option<String>,
    /// Makes errors of what only the vendors' compilers forbid.
    pub strict: bool,
}

/// A named number that is not a message: a literal, a facility's number or a set's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constant {
    /// Its symbol.
    pub name: String,
    /// Its value.
    pub value: i32,
    /// The line that defines it, counted through all inputs.
    pub line: u32,
}

/// What an OpenVMS source says about itself. Parts that it leaves out are empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// The module name in `.TITLE`.
    pub name: String,
    /// The rest of the `.TITLE` line.
    pub title: String,
    /// `.IDENT`.
    pub ident: String,
    /// The lines that hold `.PAGE`.
    pub pages: Vec<u32>,
    /// Each `.FACILITY` line, and its number with the customer bit.
    pub facilities: Vec<(u32, u32)>,
}

/// The outcome of compiling.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The catalog that the source is for. It is known even if the source has errors.
    pub name: Name,
    /// Its language, likewise.
    pub language: Language,
    /// The compiled catalogs: one, or one for each message group. None if there was an error.
    pub units: Vec<Unit>,
    /// The other named numbers, in the order of the source.
    pub constants: Vec<Constant>,
    /// What the source says about itself.
    pub module: Module,
    /// The decoded inputs.
    pub texts: Vec<Text>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// A gettext file's entries that are not among its messages.
    #[doc(hidden)]
    pub unserved: Vec<gettext::Unserved>,
}

impl Compiled {
    /// The outcome for a source that could not even be read.
    pub fn failed(origin: &Origin, error: Diagnostic) -> Self {
        let options = Options::default();
        let mut context = Context::new(origin, &options);
        context.report(error);
        context.finish(Vec::new())
    }

    /// The errors among the diagnostics.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.level == Level::Error)
    }

    /// Whether the source is unfit for use.
    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }
}

/// Compiles `inputs` as one source, and reports every error. A `.msgc` file is verified instead.
pub fn compile(inputs: &[Input<'_>], origin: &Origin, options: &Options) -> Compiled {
    let path = inputs.first().map(|input| input.name).unwrap_or_default().into();
    compile_at(&gettext::Home { path, templates: Vec::new() }, inputs, origin, options)
}

/// Whether the file has this extension, in any letter case.
#[doc(hidden)]
pub fn has_type(path: &std::path::Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

/// As [`compile`], for a caller that has looked around the file. A gettext domain may come from there.
#[doc(hidden)]
pub fn compile_at(
    home: &gettext::Home,
    inputs: &[Input<'_>],
    origin: &Origin,
    options: &Options,
) -> Compiled {
    let mut context = Context::new(origin, options);
    if let [input] = inputs
        && input.bytes.starts_with(&catalog::MAGIC)
        && input.bytes.contains(&0)
    {
        load(*input, home, &mut context);
        return context.finish(Vec::new());
    } else if inputs.first().is_some_and(|&first| gettext::claims(first, &context)) {
        let texts = gettext::compile(inputs, home, &mut context);
        return context.finish(texts);
    }
    let Some((format, texts)) = decode::all(inputs, &mut context) else {
        return context.finish(Vec::new());
    };
    context.read_language(&texts, format);
    match format {
        Format::OpenVms => openvms::parse(&texts, &mut context),
        Format::Mpe => mpe::parse(&texts, &mut context),
        Format::Stdl => stdl::parse(&texts, &mut context),
        Format::XOpen => xopen::parse(&texts, &mut context),
        other => {
            let cause = format!("this release does not read the {} format", other.name());
            context.report(Diagnostic::error(&texts[0].name, cause, "use a later release"));
        }
    }
    decode::check_assumptions(&texts, &mut context);
    dialect::check(&texts, format, &mut context);
    context.finish(texts)
}

fn load(input: Input<'_>, home: &gettext::Home, context: &mut Context<'_>) {
    match Block::read_file(input.bytes) {
        Ok(blocks) => {
            let alone = blocks.len() == 1;
            if alone && blocks[0].catalog().format() == Some(Format::Mpe) {
                mpe::take_language_from_name(context);
            }
            for block in blocks {
                // A message group has its own name and language; other catalogs take their file's.
                let follows_file = alone && block.catalog().uuid().is_none();
                let unit = match block.catalog().msgids() {
                    _ if !follows_file => Unit::without_lines(block),
                    Some(section) => Unit::without_lines(
                        gettext::rehoused(section, home, context).unwrap_or(block),
                    ),
                    None => {
                        Unit::without_lines(block).renamed(&context.out.name, context.out.language)
                    }
                };
                context.out.units.push(unit);
            }
        }
        Err(error) => {
            let cause = format!("this compiled catalog cannot be used: {error}");
            context.report(Diagnostic::error(
                input.name,
                cause,
                "compile it again from its source",
            ));
        }
    }
}
