//! What a [`Service`] remembers across a restart, as a set of blobs. The same blobs go into the
//! region and into the state directory, and an edit changes only those of its own catalog.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashMap;
use msgd_compiler::Unit;
use msgd_format::catalog::Block;
use msgd_format::index::Claim;
use msgd_format::{Name, checksum};
use serde::{Deserialize, Serialize};

use super::catalog::{Anchor, Catalog};
use super::{Good, Location, Service, Source};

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
    anchors: Vec<AnchorRecord>,
    /// Each language's block.
    served: Vec<(String, u64)>,
    seniority: Option<u64>,
    changed: u64,
}

#[derive(Serialize, Deserialize)]
struct AnchorRecord {
    language: String,
    block: u64,
    root: PathBuf,
    path: PathBuf,
    withdrawn: bool,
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
    let mut blobs = Vec::new();
    let mut keep = |block: &Block| {
        blobs.push(Blob::Block(block.clone()));
        block.catalog().checksum()
    };
    let served = catalog
        .served
        .iter()
        .map(|(language, block)| (language.to_string(), keep(block)))
        .collect();
    let anchors = catalog.anchors.iter().map(|(language, anchor)| AnchorRecord {
        language: language.to_string(),
        block: keep(&anchor.block),
        root: anchor.root.clone(),
        path: anchor.path.clone(),
        withdrawn: anchor.is_withdrawn,
    });
    let record = CatalogRecord {
        name: name.to_string(),
        chosen: catalog.chosen.clone(),
        anchors: anchors.collect(),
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
        let sources = self.sources.values().flat_map(|source| &source.blobs);
        let catalogs = self.catalogs.values().flat_map(|catalog| &catalog.blobs);
        let mut seen = foldhash::HashSet::default();
        sources
            .chain(catalogs)
            .chain([&claims])
            .filter(|blob| seen.insert(blob.id()))
            .cloned()
            .collect()
    }

    /// Carries on from an earlier daemon. A record that lacks one of its blobs is passed over.
    pub fn restore(blobs: &[Blob]) -> Self {
        let shelf = Shelf(blobs.iter().map(|blob| (blob.id(), blob)).collect());
        let mut service = Self::default();
        for content in blobs.iter().filter_map(|blob| blob.content(RECORD)) {
            match serde_json::from_slice(content) {
                Ok(Record::Source(record)) => shelf
                    .source(record)
                    .into_iter()
                    .for_each(|source| service.insert_source(source)),
                Ok(Record::Catalog(record)) => {
                    let Some((name, restored)) = shelf.catalog(record) else { continue };
                    let catalog = service.catalogs.entry(name.clone()).or_default();
                    *catalog =
                        Catalog { members: std::mem::take(&mut catalog.members), ..restored };
                    service.unsettled.insert(name);
                }
                Ok(Record::Claims(claims)) => {
                    let read = |(name, claims): (String, Vec<u64>)| {
                        Some((name.parse().ok()?, claims.into_iter().map(Claim).collect()))
                    };
                    service.clashes.claims = claims.into_iter().filter_map(read).collect();
                }
                Err(_) => {}
            }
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

    fn catalog(&self, record: CatalogRecord) -> Option<(Name, Catalog)> {
        let anchor = |AnchorRecord { language, block, root, path, withdrawn }| {
            Some((
                language.parse().ok()?,
                Anchor { block: self.block(block)?, root, path, is_withdrawn: withdrawn },
            ))
        };
        let served =
            |(language, block): (String, u64)| Some((language.parse().ok()?, self.block(block)?));
        let catalog = Catalog {
            chosen: record.chosen,
            anchors: record.anchors.into_iter().filter_map(anchor).collect(),
            served: record.served.into_iter().filter_map(served).collect(),
            seniority: record.seniority,
            changed: record.changed,
            ..Catalog::default()
        };
        Some((record.name.parse().ok()?, catalog))
    }
}
