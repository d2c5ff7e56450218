//! What a [`Service`] remembers across a restart, as a set of blobs. The same blobs go into the
//! region and into the state directory, and an edit changes only those of its own catalog.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashMap;
use msgd_compiler::Unit;
use msgd_format::catalog::Block;
use msgd_format::index::Claim;
use msgd_format::{Language, Name, checksum};
use serde::{Deserialize, Serialize};

use super::decision::Standing;
use super::edition::{Base, Edition, Piece};
use super::source::{Good, Location, Source};
use super::stagger::{Ahead, Stagger};
use super::{Catalog, Identities, Service};

/// A magic word and format version 1. A checksum of the rest follows.
const RECORD: &[u8; 8] = b"MSGDREC1";
const LINES: &[u8; 8] = b"MSGDLIN1";

/// Immutable bytes, known by their content.
#[derive(Clone, Debug)]
pub enum Blob {
    /// A compiled catalog.
    Block(Block),
    /// A record or a list of lines, with its checksum.
    Sealed(u64, Arc<[u8]>),
}

impl Blob {
    fn seal(magic: &[u8; 8], content: &[u8]) -> Self {
        let id = checksum(content);
        Self::Sealed(id, [magic, &id.to_le_bytes(), content].concat().into())
    }

    /// `None` if the bytes are damaged.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        match bytes.first_chunk().filter(|magic| [RECORD, LINES].contains(magic)) {
            Some(magic) => {
                Some(Self::seal(magic, bytes.get(16..)?)).filter(|blob| blob.as_bytes() == bytes)
            }
            None => Block::verified(bytes).ok().map(Self::Block),
        }
    }

    /// Equal for equal content.
    pub fn id(&self) -> u64 {
        match self {
            Self::Block(block) => block.catalog().checksum(),
            Self::Sealed(id, _) => *id,
        }
    }

    /// The stored form.
    pub fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Block(block) => block.as_bytes(),
            Self::Sealed(_, bytes) => bytes,
        }
    }

    fn content(&self, magic: &[u8; 8]) -> Option<&[u8]> {
        self.as_bytes().strip_prefix(magic)?.get(8..)
    }
}

/// Numbers that stand for blobs are their IDs.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Record {
    Source(SourceRecord),
    Catalog(CatalogRecord),
    Claims(BTreeMap<String, Vec<u64>>),
    Directories(Identities),
}

#[derive(Serialize, Deserialize)]
struct SourceRecord {
    key: PathBuf,
    path: PathBuf,
    root: PathBuf,
    digest: u64,
    warnings: usize,
    /// Each unit's block and lines.
    units: Vec<(u64, u64)>,
}

#[derive(Serialize, Deserialize)]
struct CatalogRecord {
    name: String,
    chosen: Vec<PathBuf>,
    #[serde(rename = "anchors")]
    bases: Vec<BaseRecord>,
    /// A record that lacks them is from a daemon that served every layer's last good version.
    layers: Option<Vec<PieceRecord>>,
    #[serde(default)]
    stagger: StaggerRecord,
    /// Each language's block.
    served: Vec<(String, u64)>,
    seniority: Option<u64>,
    changed: u64,
}

#[derive(Default, Serialize, Deserialize)]
struct StaggerRecord {
    /// Each layer, and what it replaced.
    ahead: Vec<(PieceRecord, Option<PieceRecord>)>,
    early: BTreeSet<u64>,
    behind: BTreeSet<u64>,
}

#[derive(Serialize, Deserialize)]
struct BaseRecord {
    language: String,
    #[serde(flatten)]
    piece: PieceRecord,
    withdrawn: bool,
}

#[derive(Serialize, Deserialize)]
struct PieceRecord {
    block: u64,
    root: PathBuf,
    path: PathBuf,
}

impl Record {
    fn seal(&self) -> Blob {
        // It fails only for a path that is not UTF-8, and the daemon serves none.
        Blob::seal(RECORD, &serde_json::to_vec(self).unwrap_or_default())
    }
}

pub(super) fn of_source(source: &Source) -> Vec<Blob> {
    let Some(good) = &source.good else { return Vec::new() };
    let (mut blobs, mut units) = (Vec::new(), Vec::new());
    for unit in &good.units {
        let lines: Vec<u8> = unit.lines.iter().flat_map(|line| line.to_le_bytes()).collect();
        let pair = [Blob::Block(unit.block.clone()), Blob::seal(LINES, &lines)];
        units.push((pair[0].id(), pair[1].id()));
        blobs.extend(pair);
    }
    let Location { key, path, root } = source.location.clone();
    blobs.push(
        Record::Source(SourceRecord {
            key,
            path,
            root,
            digest: good.digest,
            warnings: good.warnings,
            units,
        })
        .seal(),
    );
    blobs
}

pub(super) fn of_catalog(name: &Name, catalog: &Catalog) -> Vec<Blob> {
    let Edition { bases, layers, blocks, .. } = &*catalog.standing.edition;
    let mut blobs = Vec::new();
    let mut keep = |block: &Block| {
        blobs.push(Blob::Block(block.clone()));
        block.catalog().checksum()
    };
    let served = blocks.iter().map(|(language, it)| (language.to_string(), keep(it))).collect();
    let mut keep = |Piece { root, path, unit }: &Piece| PieceRecord {
        block: keep(&unit.block),
        root: root.clone(),
        path: path.clone(),
    };
    let layers = Some(layers.iter().map(&mut keep).collect());
    let Stagger { ahead, early, behind } = catalog.standing.stagger.clone();
    let ahead = ahead.iter().map(|it| (keep(&it.layer), it.was.as_ref().map(&mut keep))).collect();
    let bases = bases.iter().map(|(language, base)| BaseRecord {
        language: language.to_string(),
        piece: keep(&base.piece),
        withdrawn: base.is_withdrawn,
    });
    let record = CatalogRecord {
        name: name.to_string(),
        chosen: catalog.standing.chosen.clone(),
        bases: bases.collect(),
        layers,
        stagger: StaggerRecord { ahead, early, behind },
        served,
        seniority: catalog.seniority,
        changed: catalog.changed,
    };
    blobs.push(Record::Catalog(record).seal());
    blobs
}

impl Service {
    /// Everything that [`Service::restore`] needs, each blob once.
    pub fn blobs(&self) -> Vec<Blob> {
        let claims =
            self.clashes.claims.iter().map(|(name, claims)| {
                (name.to_string(), claims.iter().map(|claim| claim.0).collect())
            });
        let claims = Record::Claims(claims.collect()).seal();
        let directories = Record::Directories(self.identities.clone()).seal();
        let sources = self.sources.values().flat_map(|source| &source.blobs);
        let catalogs = self.catalogs.values().flat_map(|catalog| &catalog.blobs);
        let mut seen = foldhash::HashSet::default();
        sources
            .chain(catalogs)
            .chain([&claims, &directories])
            .filter(|blob| seen.insert(blob.id()))
            .cloned()
            .collect()
    }

    /// Carries on from an earlier daemon. A record that lacks one of its blobs is passed over.
    pub fn restore(blobs: &[Blob]) -> Self {
        let shelf = Shelf(blobs.iter().map(|blob| (blob.id(), blob)).collect());
        let (mut service, mut catalogs) = (Self::default(), Vec::new());
        for content in blobs.iter().filter_map(|blob| blob.content(RECORD)) {
            match serde_json::from_slice(content) {
                Ok(Record::Source(record)) => {
                    shelf.source(record).into_iter().for_each(|source| service.insert(source))
                }
                Ok(Record::Catalog(record)) => catalogs.push(record),
                Ok(Record::Directories(identities)) => service.identities = identities,
                Ok(Record::Claims(claims)) => {
                    let read = |(name, claims): (String, Vec<u64>)| {
                        Some((name.parse().ok()?, claims.into_iter().map(Claim).collect()))
                    };
                    service.clashes.claims = claims.into_iter().filter_map(read).collect();
                }
                Err(_) => {}
            }
        }
        for record in catalogs {
            let Ok(name) = record.name.parse::<Name>() else { continue };
            let (seniority, changed) = (record.seniority, record.changed);
            let standing = shelf.standing(record, &service.sources);
            let catalog = service.catalogs.entry(name.clone()).or_default();
            (catalog.standing, catalog.seniority, catalog.changed) = (standing, seniority, changed);
            catalog.blobs = of_catalog(&name, catalog);
            service.unsettled.insert(name);
        }
        service
    }
}

struct Shelf<'a>(HashMap<u64, &'a Blob>);

impl Shelf<'_> {
    fn block(&self, id: u64) -> Option<Block> {
        match self.0.get(&id)? {
            Blob::Block(block) => Some(block.clone()),
            Blob::Sealed(..) => None,
        }
    }

    fn source(&self, record: SourceRecord) -> Option<Source> {
        let SourceRecord { key, path, root, digest, warnings, units } = record;
        let unit = |&(block, lines): &(u64, u64)| {
            let lines = self.0.get(&lines).and_then(|blob| blob.content(LINES)).unwrap_or_default();
            let lines = lines.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
            Some(Unit::new(self.block(block)?, lines))
        };
        let good = Good { digest, units: units.iter().map(unit).collect::<Option<_>>()?, warnings };
        Some(Source {
            location: Location { key, path, root },
            good: Some(good),
            broken: None,
            blobs: Vec::new(),
        })
    }

    fn piece(&self, PieceRecord { block, root, path }: PieceRecord) -> Option<Piece> {
        Some(Piece { root, path, unit: Unit::without_lines(self.block(block)?) })
    }

    fn standing(&self, record: CatalogRecord, sources: &BTreeMap<PathBuf, Source>) -> Standing {
        let CatalogRecord { name, chosen, bases, layers, stagger, served, .. } = record;
        let base = |BaseRecord { language, piece, withdrawn }| {
            let base = Base { piece: self.piece(piece)?, is_withdrawn: withdrawn };
            Some((language.parse().ok()?, base))
        };
        let block = |(language, id): (String, u64)| Some((language.parse().ok()?, self.block(id)?));
        let mut edition = Edition {
            bases: bases.into_iter().filter_map(base).collect(),
            blocks: served.into_iter().filter_map(block).collect(),
            ..Edition::default()
        };
        edition.layers = match layers {
            Some(layers) => layers.into_iter().filter_map(|it| self.piece(it)).collect(),
            None => {
                last_good_layers(&name, chosen.iter().filter_map(|it| sources.get(it)), &edition)
            }
        };
        let StaggerRecord { ahead, early, behind } = stagger;
        let ahead = ahead.into_iter().filter_map(|(layer, was)| {
            let was = was.map_or(Some(None), |was| self.piece(was).map(Some))?;
            Some(Ahead { layer: self.piece(layer)?, was })
        });
        let stagger = Stagger { ahead: ahead.collect(), early, behind };
        Standing { edition: Arc::new(edition), stagger, chosen, ..Standing::default() }
    }
}

/// What `sources`, lowest priority first, have for a catalog apart from the file of each of its bases.
fn last_good_layers<'a>(
    name: &str,
    sources: impl Iterator<Item = &'a Source>,
    edition: &Edition,
) -> Vec<Piece> {
    let mut layers: Vec<Piece> = Vec::new();
    for source in sources {
        let Location { root, path, .. } = &source.location;
        let units = source.good.iter().flat_map(|good| &good.units);
        for unit in units.filter(|unit| unit.block.catalog().name() == name) {
            // A file of message groups is listed once for each of its languages.
            if !layers.iter().any(|it| it.path == *path && it.unit.block == unit.block) {
                layers.push(Piece { root: root.clone(), path: path.clone(), unit: unit.clone() });
            }
        }
    }
    let mut bases: Vec<Language> = edition.bases.values().map(|it| it.piece.language()).collect();
    layers.retain(|layer| bases.extract_if(.., |it| *it == layer.language()).count() == 0);
    layers
}
