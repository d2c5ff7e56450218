//! Blobs that have been read into memory, and what records make of them.

use std::sync::Arc;

use foldhash::HashMap;
use msgd_compiler::Unit;
use msgd_format::catalog::Block;

use super::edition::{Base, Edition, Piece};
use super::record::{BaseRecord, PieceRecord, StaggerRecord, StandingRecord};
use super::stagger::{Ahead, Stagger};
use crate::blob::{Blob, Content, LINES};

/// By ID. Whatever needs a block that is not here is passed over.
pub(super) struct Shelf(pub HashMap<u64, Content>);

/// A unit as two blobs: its block and its lines.
pub(super) fn blobs_of(unit: &Unit) -> [Blob; 2] {
    let lines: Vec<u8> = unit.lines.iter().flat_map(|line| line.to_le_bytes()).collect();
    [(&unit.block).into(), Content::seal(LINES, &lines).into()]
}

impl Shelf {
    /// Reads each once.
    pub fn of<'a>(blobs: impl Iterator<Item = &'a Blob>) -> Self {
        let mut shelf = HashMap::default();
        blobs.for_each(|blob| _ = shelf.entry(blob.id()).or_insert_with(|| blob.content()));
        Self(shelf)
    }

    fn block(&self, id: u64) -> Option<Block> {
        self.0.get(&id)?.block()
    }

    pub fn unit(&self, block: u64, lines: u64) -> Option<Unit> {
        let lines = self.0.get(&lines).and_then(|it| it.body(LINES)).unwrap_or_default();
        let lines: Arc<[u32]> =
            lines.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
        Some(Unit::new(self.block(block)?, lines))
    }

    fn piece(&self, PieceRecord { block, lines, root, path }: &PieceRecord) -> Option<Piece> {
        Some(Piece { root: root.clone(), path: path.clone(), unit: self.unit(*block, *lines)? })
    }

    /// It has no notes.
    pub fn edition(&self, record: &StandingRecord) -> Edition {
        let base = |BaseRecord { language, piece, withdrawn }: &BaseRecord| {
            let base = Base { piece: self.piece(piece)?, is_withdrawn: *withdrawn };
            Some((language.parse().ok()?, base))
        };
        let block = |(language, id): &(String, _)| Some((language.parse().ok()?, self.block(*id)?));
        Edition {
            bases: record.bases.iter().filter_map(base).collect(),
            layers: record.layers.iter().flatten().filter_map(|it| self.piece(it)).collect(),
            blocks: record.served.iter().filter_map(block).collect(),
            notes: Vec::new(),
        }
    }

    pub fn stagger(&self, StaggerRecord { ahead, early, behind }: &StaggerRecord) -> Stagger {
        let ahead = ahead.iter().filter_map(|(layer, was)| {
            let was = was.as_ref().map_or(Some(None), |was| self.piece(was).map(Some))?;
            Some(Ahead { layer: self.piece(layer)?, was })
        });
        Stagger { ahead: ahead.collect(), early: early.clone(), behind: behind.clone() }
    }
}
