use std::sync::Arc;

use foldhash::HashMap;
use msgd_format::catalog::{Block, Catalog, CatalogWriter, Definition, Entry, Identity, Refused};
use msgd_format::{Group, Id, Language, Name};

/// One compiled catalog, and where in its source each message is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unit {
    /// The compiled catalog. It holds no lines, so editing a comment changes nothing served.
    pub block: Block,
    /// Each message's line, in the block's order. Empty if there is no source.
    pub lines: Arc<[u32]>,
}

impl Unit {
    #[doc(hidden)]
    pub fn new(block: Block, lines: Arc<[u32]>) -> Self {
        Self { block, lines }
    }

    /// A catalog that came compiled.
    pub fn without_lines(block: Block) -> Self {
        Self { block, lines: Arc::default() }
    }

    /// Each message and its line, or 0 if that is not known.
    pub fn messages(&self) -> impl Iterator<Item = (Entry<'_>, u32)> {
        self.block.catalog().entries().zip(self.lines.iter().copied().chain(std::iter::repeat(0)))
    }

    /// The same messages under another name and, unless that is the base, another language.
    #[doc(hidden)]
    pub fn renamed(self, name: &Name, language: Language) -> Self {
        let catalog = self.block.catalog();
        let Some(old) = Identity::of(catalog) else { return self };
        let language = if language.is_base() { old.language } else { language };
        let new = Identity { name: name.clone(), language, ..old.clone() };
        if new == old {
            return self;
        }
        let mut writer = writer_like(catalog, new);
        let fits = catalog.entries().all(|entry| writer.add(entry.into()).is_ok());
        if fits { Self { block: writer.finish(), ..self } } else { self }
    }
}

/// An empty catalog with the facilities and sets of `model`.
pub(crate) fn writer_like(model: Catalog<'_>, identity: Identity) -> CatalogWriter {
    let mut writer = CatalogWriter::new(identity);
    if model.language().is_base() {
        writer.set_written_in(model.written_in());
    }
    model.groups().for_each(|(group, name)| writer.declare(group, name));
    writer
}

/// Collects a front end's messages.
pub(crate) struct UnitBuilder {
    writer: CatalogWriter,
    /// The lines of the messages that came in ascending order, as nearly all do.
    in_order: Vec<(Id, u32)>,
    strays: HashMap<Id, u32>,
}

impl UnitBuilder {
    pub fn new(identity: Identity) -> Self {
        Self {
            writer: CatalogWriter::new(identity),
            in_order: Vec::new(),
            strays: HashMap::default(),
        }
    }

    pub fn written_in(mut self, language: Language) -> Self {
        self.writer.set_written_in(language);
        self
    }

    pub fn declare(&mut self, group: Group, name: &str) {
        self.writer.declare(group, name);
    }

    /// The line of the message that has `id`, if one has.
    pub fn line_of(&self, id: Id) -> Option<u32> {
        if self.is_beyond_all(id) {
            return None;
        }
        match self.in_order.binary_search_by_key(&id, |&(id, _)| id) {
            Ok(at) => Some(self.in_order[at].1),
            Err(_) => self.strays.get(&id).copied(),
        }
    }

    fn is_beyond_all(&self, id: Id) -> bool {
        self.in_order.last().is_none_or(|&(last, _)| last < id)
    }

    /// Adds a message, whose ID and symbol the caller has found to be new.
    pub fn add(&mut self, message: Definition<'_>, line: u32) -> Result<(), Refused> {
        self.writer.add(message)?;
        if self.is_beyond_all(message.id) {
            self.in_order.push((message.id, line));
        } else {
            self.strays.insert(message.id, line);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Unit {
        self.in_order.extend(self.strays);
        self.in_order.sort();
        Unit { block: self.writer.finish(), lines: self.in_order.iter().map(|it| it.1).collect() }
    }
}
