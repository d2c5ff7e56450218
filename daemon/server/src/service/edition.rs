//! One version of a whole catalog: a version of each of its files, and the blocks that they make.

use std::collections::BTreeMap;
use std::path::PathBuf;

use msgd_compiler::Unit;
use msgd_compiler::layers::{self, Layer, Note};
use msgd_format::Language;
use msgd_format::catalog::{Block, Catalog};

/// What one version of one file has for a catalog in one language.
#[derive(Clone)]
pub(super) struct Piece {
    /// The catalog directory that the file is in.
    pub root: PathBuf,
    pub path: PathBuf,
    pub unit: Unit,
}

impl Piece {
    pub fn file(&self) -> &str {
        self.path.to_str().unwrap_or_default()
    }

    pub fn catalog(&self) -> Catalog<'_> {
        self.unit.block.catalog()
    }

    pub fn language(&self) -> Language {
        self.catalog().language()
    }

    pub fn checksum(&self) -> u64 {
        self.catalog().checksum()
    }

    /// Whether both are versions of one catalog directory's file in one language.
    pub fn is_in_place_of(&self, other: &Self) -> bool {
        self.root == other.root && self.language() == other.language()
    }
}

/// The last base that was let through. Running programs rely on its numbers and arguments, so it is
/// remembered even after its file has gone.
#[derive(Clone)]
pub(super) struct Base {
    pub piece: Piece,
    pub is_withdrawn: bool,
}

/// One, under the base language; or, where there has never been a base, one for each language.
pub(super) type Bases = BTreeMap<Language, Base>;

#[derive(Default)]
pub(super) struct Edition {
    pub bases: Bases,
    /// The overrides and translations, lowest priority first.
    pub layers: Vec<Piece>,
    /// What programs read, each with the language that it answers for.
    pub blocks: Vec<(Language, Block)>,
    /// The layers' messages that do not fit their base.
    pub notes: Vec<Note>,
}

impl Edition {
    /// Puts the layers over their bases. A layer whose base is not in service is dropped.
    pub fn new(bases: Bases, layers: Vec<Piece>) -> Self {
        let mut edition = Self { bases, ..Self::default() };
        edition.layers = layers.into_iter().filter(|it| edition.base_of(it).is_some()).collect();
        for (&key, base) in edition.bases.iter().filter(|(_, base)| !base.is_withdrawn) {
            let own = edition.layers.iter().filter(|it| key.is_base() || it.language() == key);
            let own: Vec<_> = own.map(|it| Layer { file: it.file(), unit: &it.unit }).collect();
            let layered = layers::apply(&base.piece.unit.block, &own);
            // A message group names its language, and its base answers for the base language too.
            let alias = layered.blocks.first().filter(|it| it.catalog().language() != key);
            edition.blocks.extend(alias.map(|block| (key, block.clone())));
            edition
                .blocks
                .extend(layered.blocks.into_iter().map(|it| (it.catalog().language(), it)));
            edition.notes.extend(layered.notes);
        }
        edition
    }

    fn known_base_of(&self, layer: &Piece) -> Option<&Base> {
        self.bases.get(&Language::BASE).or(self.bases.get(&layer.language()))
    }

    /// The base in service that `layer` would lie over.
    fn base_of(&self, layer: &Piece) -> Option<&Piece> {
        self.known_base_of(layer).filter(|base| !base.is_withdrawn).map(|base| &base.piece)
    }

    /// The base whose numbers `layer` would take, in service or remembered.
    pub fn footing(&self, layer: &Piece) -> Option<Catalog<'_>> {
        self.known_base_of(layer).map(|base| base.piece.catalog())
    }

    /// This edition's version of `layer`'s file.
    pub fn in_place_of(&self, layer: &Piece) -> Option<&Piece> {
        self.layers.iter().find(|it| it.is_in_place_of(layer))
    }

    /// The messages that `layer`'s are matched to. For a translation, those include what overrides add.
    pub fn beneath(&self, layer: &Piece) -> Option<Catalog<'_>> {
        let base = self.base_of(layer)?;
        match base.language() == layer.language() {
            true => Some(base.catalog()),
            false => self.block(Language::BASE),
        }
    }

    pub fn block(&self, language: Language) -> Option<Catalog<'_>> {
        self.blocks.iter().find(|(it, _)| *it == language).map(|(_, block)| block.catalog())
    }

    /// What is in service: the bases, then the layers.
    pub fn pieces(&self) -> impl DoubleEndedIterator<Item = &Piece> + Clone {
        let bases = self.bases.values().filter(|base| !base.is_withdrawn);
        bases.map(|base| &base.piece).chain(&self.layers)
    }
}
