//! gettext's `.po` and `.mo` files. `docs/gettext.md` describes them.

mod arguments;
mod charset;
mod draft;
pub mod expand;
mod header;
mod home;
mod mo;
mod plural;
mod po;
mod sieve;

use std::path::Path;

use msgd_format::catalog::msgid::{Heading, Section, Writer};
use msgd_format::catalog::{Block, Format};

pub use draft::label;
pub use home::Home;
pub use mo::keys as keys_of_mo;

use crate::context::Context;
use crate::{Diagnostic, Input, Text, Unit, decode, has_type};
use draft::Draft;
use header::Header;

/// An entry that a file has and does not serve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unserved {
    /// Its msgid, after any context and a byte 04.
    pub key: String,
    /// Whether it has a translation that is not fuzzy, so that a warning says why.
    pub is_left_out: bool,
}

/// Whether it is named as a `.po` or a `.mo` file.
pub fn has_own_type(path: &Path) -> bool {
    has_type(path, "po") || has_type(path, "mo")
}

/// Whether the input is for this front end. A `.msg` file never is unless the user says so, since
/// its text would reword the original in every language.
pub(crate) fn claims(input: Input<'_>, context: &Context<'_>) -> bool {
    match context.options.format.or(context.origin.format) {
        Some(format) => format == Format::Gettext,
        None if input.name.to_ascii_lowercase().ends_with(".msg") => false,
        None => mo::is_mo(input.bytes) || po::is_po(input.bytes),
    }
}

pub(crate) fn compile(inputs: &[Input<'_>], home: &Home, context: &mut Context<'_>) -> Vec<Text> {
    let mut texts = Vec::new();
    if let Err(error) = read(inputs, home, &mut texts, context) {
        context.report(*error);
    }
    texts
}

fn read(
    inputs: &[Input<'_>],
    home: &Home,
    texts: &mut Vec<Text>,
    context: &mut Context<'_>,
) -> Result<(), Box<Diagnostic>> {
    let input = inputs[0];
    // A broken file too is reported under its domain, as far as its path tells that.
    home.place(&Header::default(), None, context.origin).name(context);
    if let Some(second) = inputs.get(1) {
        let cause = "a gettext file has a header of its own, so it is not read as part of another";
        return Err(Diagnostic::error(second.name, cause, "join them with `msgcat`").into());
    }
    decode::check_size(input)?;
    let is_mo = mo::is_mo(input.bytes) || has_type(&home.path, "mo");
    let lines = (!is_mo).then(|| decode::filled_lines_of(input)).transpose()?;
    let file = is_mo.then(|| mo::File::read(input)).transpose()?;
    let (header, comment) = match (&lines, &file) {
        (Some((bytes, _)), _) => (po::header(bytes), po::domain_comment(bytes)),
        (_, file) => (file.as_ref().map(mo::File::header).unwrap_or_default(), None),
    };
    let place = home.place(&header, comment, context.origin);
    place.name(context);
    place.check(input.name, &header, context)?;
    let drafts = match (&lines, &file) {
        (Some(lines), _) => {
            texts.push(charset::decode_po(input, lines, &header, context)?);
            po::drafts(&texts[0], context)
        }
        (_, Some(file)) => file.drafts(input, &header, context)?,
        _ => Vec::new(),
    };
    let source = draft::Source { name: input.name, text: texts.first() };
    let header = drafts.iter().find(|it| it.is_header());
    let rule = plural::of_file(header, &drafts, source, context);
    let (writer, lines) = sieve::sift(&drafts, &rule, source, context);
    let heading = Heading {
        domain: &place.domain,
        language: place.language,
        category: place.category,
        header: header.and_then(Draft::text).unwrap_or_default(),
        rule: rule.as_rule(),
    };
    context.out.units.extend(writer.finish(heading).map(|block| Unit::new(block, lines.into())));
    Ok(())
}

/// A compiled file under the domain and the language that its path gives.
pub(crate) fn rehoused(
    section: Section<'_>,
    home: &Home,
    context: &mut Context<'_>,
) -> Option<Block> {
    let own = Heading::from(section);
    let place = home.place_of_compiled(own, context.origin);
    place.name(context);
    let mut writer = Writer::default();
    section.entries().try_for_each(|entry| writer.add(&entry.into())).ok()?;
    let (domain, language, category) = (&*place.domain, place.language, place.category);
    writer.finish(Heading { domain, language, category, ..own }).ok()
}
