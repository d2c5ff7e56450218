//! Puts site overrides and translations over a base catalog.
//!
//! Their messages are matched to the base's by symbol, or by number where there is none, and take
//! the base's codes. A lookup then only has to try one language's block after another.

use std::collections::BTreeMap;

use msgd_format::catalog::{Block, Catalog, Definition, Entry, Format, Identity};
use msgd_format::template::{Kind, Template, printf};
use msgd_format::{Group, Id, Language};

use crate::context::MAX_DIAGNOSTICS;
use crate::unit::writer_like;
use crate::{Diagnostic, Unit};

/// An override or a translation.
#[derive(Clone, Copy, Debug)]
pub struct Layer<'a> {
    /// What diagnostics call its source.
    pub file: &'a str,
    /// Its messages.
    pub unit: &'a Unit,
}

/// Why a layer's message is worth a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misfit {
    /// The base has no such message.
    Orphaned,
    /// Its arguments are not the base's, or the whole layer is of another format.
    Disagrees,
}

/// A layer's message that does not fit the base.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Note {
    /// The layer's language.
    pub language: Language,
    /// The message's symbol, or else its number.
    pub message: String,
    /// What is wrong.
    pub misfit: Misfit,
    /// The warning, unless the message is served all the same or its file has had too many.
    pub warning: Option<Diagnostic>,
}

/// A catalog as it is served.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layered {
    /// The base with its overrides, then each translation.
    pub blocks: Vec<Block>,
    /// The messages that do not fit.
    pub notes: Vec<Note>,
}

/// Applies `layers`, lowest priority first, to `base`. Those in the base's language are overrides.
/// gettext's files are never merged, so they come back as they are.
pub fn apply(base: &Block, layers: &[Layer<'_>]) -> Layered {
    let mut notes = Vec::new();
    if base.catalog().msgids().is_some() {
        let blocks = [base].into_iter().chain(layers.iter().map(|it| &it.unit.block));
        return Layered { blocks: blocks.cloned().collect(), notes };
    }
    let mut by_language: BTreeMap<Language, Vec<Layer<'_>>> = BTreeMap::new();
    for &layer in layers {
        by_language.entry(layer.unit.block.catalog().language()).or_default().push(layer);
    }
    let own = base.catalog().language();
    let mut merge = |reference: Catalog<'_>, language: Language, layers: Vec<Layer<'_>>| {
        let mut merger = Merger {
            reference,
            language,
            written_in: reference.written_in(),
            messages: BTreeMap::new(),
            added: BTreeMap::new(),
            notes: &mut notes,
        };
        if language == own {
            merger.messages.extend(reference.entries().map(|entry| (entry.id(), entry.into())));
        }
        layers.into_iter().for_each(|layer| merger.add(layer));
        merger.finish()
    };
    let overridden = by_language.remove(&own).and_then(|layers| merge(base.catalog(), own, layers));
    let base = overridden.unwrap_or_else(|| base.clone());
    let translations: Vec<Block> = by_language
        .into_iter()
        .filter_map(|(language, layers)| merge(base.catalog(), language, layers))
        .collect();
    Layered { blocks: [base].into_iter().chain(translations).collect(), notes }
}

/// A layer's message, and where it falls in a base.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Placed<'a> {
    pub entry: Entry<'a>,
    pub line: u32,
    /// Its own number, in the base's numbering of the sets. `None` if the base has no such set.
    pub id: Option<Id>,
    /// The base's message that it stands for.
    pub counterpart: Option<Entry<'a>>,
}

/// Matches each message of a layer to the base's.
#[doc(hidden)]
pub fn place<'a>(layer: &'a Unit, base: Catalog<'a>) -> impl Iterator<Item = Placed<'a>> {
    let moved = moved_sets(layer.block.catalog(), base);
    layer.messages().map(move |(entry, line)| {
        let own = entry.id();
        let id = moved.get(&own.group).map_or(Some(own), |&to| Some(Id { group: to?, ..own }));
        let by_number = id.and_then(|id| base.get(id));
        let counterpart = match entry.symbol_bytes() {
            [] => by_number,
            symbol => {
                base.get_symbol(symbol).or(by_number.filter(|it| it.symbol_bytes().is_empty()))
            }
        };
        Placed { entry, line, id, counterpart }
    })
}

/// The template that `entry` is served with in place of `base`; or why it is
/// left out, and the remedy. It keeps the base's signature, since that is what programs pass.
#[doc(hidden)]
pub fn fit<'a>(
    entry: Entry<'a>,
    base: Entry<'a>,
    format: Option<Format>,
) -> Result<Template<'a>, (String, &'static str)> {
    let (own, wanted) = (entry.signature(), base.signature());
    let (template, text, model) = (entry.template(), entry.text_bytes(), base.text_bytes());
    let is_printf = format == Some(Format::XOpen);
    let is_marked = template.is_marked() || base.template().is_marked();
    // The text may be an override's, which leaves unused a string that programs pass.
    let may_be_excused = is_printf && wanted.kinds().all(|kind| kind != Kind::String);
    let is_excused = |is_marked| may_be_excused && printf::is_excused(text, model, is_marked);
    // A slip such as `%y` for `%s` takes no argument here, but is no text that leaves one unused.
    let is_sound = || !is_printf || printf::is_plain(entry.text()) || printf::fits(text, model);
    if is_marked && is_excused(true) {
        Ok(template.marked().given(wanted))
    } else if own.fits(wanted) {
        Ok(template)
    } else if is_excused(false) {
        Ok(template.as_written().given(wanted))
    } else if own.fits_start_of(wanted) && is_sound() {
        Ok(template.given(wanted))
    } else {
        let remedy = if is_excused(true) {
            "give it the base's arguments; or, if it is not for printf, put `$ no-c-format` before it"
        } else if entry.text().contains("%M:%S") {
            "write `%T` for `%H:%M:%S`, since `%S` is a wide string to printf"
        } else {
            "give it the base's arguments"
        };
        let (own, wanted) = own.beside(wanted);
        Err((format!("it takes {own}, and the base takes {wanted}"), remedy))
    }
}

/// A named X/Open set is numbered by its position, which differs in a partial file. This gives the
/// base's set of the same name, or `None` if the base names its sets and has no such one.
fn moved_sets(layer: Catalog<'_>, base: Catalog<'_>) -> BTreeMap<Group, Option<Group>> {
    let is_named_set = |(group, name): &(Group, &str)| group.as_set().is_some() && !name.is_empty();
    let in_base: BTreeMap<_, _> =
        base.groups().filter(is_named_set).map(|(group, name)| (name, group)).collect();
    let named = layer.groups().filter(|set| is_named_set(set) && !in_base.is_empty());
    named.map(|(group, name)| (group, in_base.get(name).copied())).collect()
}

struct Merger<'a, 'n> {
    reference: Catalog<'a>,
    language: Language,
    /// What the base, or an override of it, says that it is written in.
    written_in: Language,
    messages: BTreeMap<Id, Definition<'a>>,
    /// The numbers of the symbols that layers have added.
    added: BTreeMap<&'a str, Id>,
    notes: &'n mut Vec<Note>,
}

impl<'a> Merger<'a, '_> {
    fn add(&mut self, layer: Layer<'a>) {
        let catalog = layer.unit.block.catalog();
        if catalog.format() != self.reference.format() && catalog.count() > 0 {
            let name = |catalog: Catalog<'_>| catalog.format().map_or("unknown", Format::name);
            let cause = format!(
                "the file is left out: it is in the {} format, and its base in {}",
                name(catalog),
                name(self.reference)
            );
            let remedy = format!(
                "write it in the base's format; a comment that reads `format={}` settles a doubt",
                name(self.reference)
            );
            return self.note(
                "*".to_owned(),
                Misfit::Disagrees,
                Some(Diagnostic::warning(layer.file, cause, remedy)),
            );
        }
        if !catalog.written_in().is_base() {
            self.written_in = catalog.written_in();
        }
        let (first, mut counts) = (self.notes.len(), [0; 2]);
        for Placed { entry, line, id, counterpart } in place(layer.unit, self.reference) {
            let (misfit, why, remedy) =
                match counterpart.map(|base| (base, fit(entry, base, catalog.format()))) {
                    Some((base, Ok(template))) => {
                        self.messages.insert(base.id(), Definition { template, ..base.into() });
                        continue;
                    }
                    Some((_, Err((why, remedy)))) => (Misfit::Disagrees, why, remedy),
                    None if id.is_some_and(|id| self.adopts(entry, id)) => {
                        self.note(entry.label(), Misfit::Orphaned, None);
                        continue;
                    }
                    None => {
                        let remedy = "correct its name, or add it to the base";
                        (Misfit::Orphaned, "the base has no such message".to_owned(), remedy)
                    }
                };
            let count = &mut counts[misfit as usize];
            *count += 1;
            let warning = (*count <= MAX_DIAGNOSTICS).then(|| {
                let cause = format!("{} is left out: {why}", entry.label());
                Diagnostic::warning(layer.file, cause, remedy).on_line(line)
            });
            self.note(entry.label(), misfit, warning);
        }
        for misfit in [Misfit::Orphaned, Misfit::Disagrees] {
            let mut own = self.notes[first..].iter_mut().filter(|note| note.misfit == misfit);
            if let Some(last) =
                own.rfind(|it| it.warning.is_some()).and_then(|it| it.warning.as_mut())
            {
                last.unlisted = counts[misfit as usize].saturating_sub(MAX_DIAGNOSTICS);
            }
        }
    }

    /// Serves a message that the base lacks, where that is safe. An X/Open base may itself be a few
    /// lines over a packaged catalog, and each language of a message group is a whole definition.
    fn adopts(&mut self, entry: Entry<'a>, id: Id) -> bool {
        let symbol = entry.symbol();
        // A number that X/Open derives from a name's position means nothing in a partial file.
        let has_own_number = match self.reference.format() {
            Some(Format::XOpen) => symbol.is_empty(),
            format => format == Some(Format::Stdl),
        };
        let is_free = self.reference.get(id).is_none()
            && self.messages.get(&id).is_none_or(|earlier| earlier.symbol == symbol)
            && (symbol.is_empty() || *self.added.entry(symbol).or_insert(id) == id);
        if has_own_number && is_free {
            self.messages.insert(id, Definition { id, ..entry.into() });
        }
        has_own_number && is_free
    }

    fn note(&mut self, message: String, misfit: Misfit, warning: Option<Diagnostic>) {
        self.notes.push(Note { language: self.language, message, misfit, warning });
    }

    fn finish(self) -> Option<Block> {
        let identity = Identity { language: self.language, ..Identity::of(self.reference)? };
        let mut writer = writer_like(self.reference, identity);
        writer.set_written_in(self.written_in);
        for &message in self.messages.values() {
            if let Err(refused) = writer.add(message) {
                let cause = format!("the language {} is left out: {refused}", self.language);
                let warning =
                    Some(Diagnostic::warning(self.reference.name(), cause, "split the catalog"));
                self.notes.push(Note {
                    language: self.language,
                    message: "*".to_owned(),
                    misfit: Misfit::Disagrees,
                    warning,
                });
                return None;
            }
        }
        Some(writer.finish())
    }
}
