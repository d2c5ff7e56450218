//! A catalog between two decisions. It answers for the index and the status without its blocks, which
//! need not be in memory.

use std::collections::BTreeSet;
use std::path::PathBuf;

use msgd_compiler::Diagnostic;
use msgd_compiler::layers::Note;
use msgd_format::Language;
use msgd_format::catalog::Block;
use msgd_format::index::Route;

use super::edition::{Edition, Piece};
use super::holdings::Holdings;
use super::record::{BaseRecord, PieceRecord, StaggerRecord, StandingRecord};
use super::shelf::blobs_of;
use super::stagger::Stagger;
use super::{Finding, aliases};
use crate::blob::Blob;

/// What a catalog serves, and why that is not simply what its files say.
#[derive(Clone, Default)]
pub(super) struct Standing {
    /// Its edition, its stagger and the keys of the sources in use, lowest priority first. The
    /// other sources have lost to one of the same name.
    pub record: StandingRecord,
    /// All that the record names, by ID.
    pub blobs: Box<[Blob]>,
    /// The digest of the files, if they are held.
    pub held: Option<u64>,
    /// Whether what is held is an override or a translation whose base has gone. It becomes the
    /// base only if it is accepted by name.
    pub is_orphaned: bool,
    /// Whether the files have yet to be considered, for want of memory.
    pub is_put_off: bool,
    pub findings: Vec<Finding>,
    /// The layers' messages that do not fit their base.
    pub notes: Box<[Note]>,
    /// One for each layer that is behind its base.
    pub lags: Box<[Diagnostic]>,
    /// Of the served blocks' texts.
    pub languages: Box<[Language]>,
    /// The further names of the served blocks, each with a block's ID.
    pub aliases: Box<[(Language, u64)]>,
    /// What the files are taken for.
    pub roles: Box<[String]>,
    /// All that lead to a served block, ascending.
    pub routes: Box<[Route]>,
    pub holdings: Holdings,
}

impl Standing {
    /// With nothing held and no findings.
    pub fn of(edition: Edition, stagger: Stagger, mut chosen: Vec<PathBuf>) -> Self {
        let Edition { bases, layers, blocks, .. } = &edition;
        let mut blobs: Vec<Blob> = blocks.iter().map(|(_, block)| block.into()).collect();
        let mut keep = |Piece { root, path, unit }: &Piece| {
            let pair = blobs_of(unit);
            let [block, lines] = pair.each_ref().map(Blob::id);
            blobs.extend(pair);
            PieceRecord { block, lines, root: root.clone(), path: path.clone() }
        };
        let lags = stagger.warnings(&edition).collect();
        let Stagger { ahead, early, behind } = stagger;
        let ahead = ahead.iter().map(|it| (keep(&it.layer), it.was.as_ref().map(&mut keep)));
        let stagger = StaggerRecord { ahead: ahead.collect(), early, behind };
        let layers = Some(layers.iter().map(&mut keep).collect());
        let bases = bases.iter().map(|(language, base)| BaseRecord {
            language: language.to_string(),
            piece: keep(&base.piece),
            withdrawn: base.is_withdrawn,
        });
        let mut bases: Vec<_> = bases.collect();
        bases.shrink_to_fit();
        chosen.shrink_to_fit();
        blobs.sort_by_key(Blob::id);
        blobs.dedup_by_key(|blob| blob.id());

        let catalogs = || blocks.iter().map(|(language, block)| (*language, block.catalog()));
        let served = catalogs().map(|(language, it)| (language.to_string(), it.checksum()));
        // A message group's base is served under its own language too.
        let own = catalogs().filter(|(language, it)| *language == it.language());
        let mut seen = BTreeSet::new();
        let languages = own.map(|(language, _)| language).filter(|it| seen.insert(*it)).collect();
        let mut routes: Vec<Route> = catalogs().flat_map(|(_, it)| Route::all_to(it)).collect();
        routes.sort_unstable();
        routes.dedup();
        Self {
            record: StandingRecord { chosen, bases, layers, stagger, served: served.collect() },
            blobs: blobs.into(),
            lags,
            languages,
            aliases: aliases::of(blocks),
            routes: routes.into(),
            holdings: catalogs().next().map(|(_, base)| Holdings::of(base)).unwrap_or_default(),
            notes: edition.notes.into(),
            ..Self::default()
        }
    }

    pub fn blob(&self, id: u64) -> Option<&Blob> {
        self.blobs.get(self.blobs.binary_search_by_key(&id, Blob::id).ok()?)
    }

    pub fn is_served(&self) -> bool {
        !self.record.served.is_empty()
    }

    /// What programs read, each with the language that it answers for.
    pub fn served(&self) -> impl Iterator<Item = (Language, &Blob)> {
        let served = self.record.served.iter();
        served.filter_map(|(language, id)| Some((language.parse().ok()?, self.blob(*id)?)))
    }

    /// The same, and then again under their other names.
    pub fn indexed(&self) -> impl Iterator<Item = (Language, &Blob)> {
        let aliases = self.aliases.iter();
        self.served().chain(aliases.filter_map(|&(language, id)| Some((language, self.blob(id)?))))
    }

    /// How many the base has; or, of gettext's files, which have none, the fullest.
    pub fn messages(&self) -> usize {
        let mut counts = self.served().map(|(_, blob)| blob.messages());
        let has_base = self.record.bases.iter().any(|base| !base.withdrawn);
        if has_base { counts.next() } else { counts.max() }.unwrap_or(0)
    }

    /// What is served, read into memory one by one.
    pub fn blocks(&self) -> impl Iterator<Item = (Language, Block)> {
        self.served().filter_map(|(language, blob)| Some((language, blob.content().block()?)))
    }

    /// In service or remembered.
    pub fn bases(&self) -> impl Iterator<Item = &PieceRecord> {
        self.record.bases.iter().map(|base| &base.piece)
    }

    /// What is in service: the bases, then the layers.
    pub fn pieces(&self) -> impl Iterator<Item = &PieceRecord> {
        let bases = self.record.bases.iter().filter(|base| !base.withdrawn);
        bases.map(|base| &base.piece).chain(self.record.layers.iter().flatten())
    }
}
