//! A blob's bytes.

use std::sync::Arc;

use msgd_format::catalog::Block;
use msgd_format::checksum;

/// What sealed bytes are. Each is a magic word and format version 1, which a checksum of the rest follows.
pub(crate) type Kind = &'static [u8; 8];

pub(crate) const RECORD: Kind = b"MSGDREC1";
pub(crate) const LINES: Kind = b"MSGDLIN1";
/// A page of a region's annex.
pub(crate) const PAGE: Kind = b"MSGDANX1";

/// Immutable bytes, in memory.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    /// A compiled catalog.
    Block(Block),
    /// Anything else, with its checksum.
    Sealed(u64, Arc<[u8]>),
}

impl Content {
    pub fn seal(kind: &[u8; 8], body: &[u8]) -> Self {
        let id = checksum(body);
        Self::Sealed(id, [kind, &id.to_le_bytes(), body].concat().into())
    }

    /// Verifies what another daemon stored. `None` if the bytes are damaged.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        Self::read_sealed(bytes).or_else(|| Block::verified(bytes).ok().map(Self::Block))
    }

    /// Takes back what this daemon stored, for which the checksum is proof enough.
    pub(super) fn reread(bytes: Vec<u8>, id: u64) -> Option<Self> {
        let sealed = Self::read_sealed(&bytes).filter(|content| content.id() == id);
        sealed.or_else(|| Block::reread(bytes, id).map(Self::Block))
    }

    fn read_sealed(bytes: &[u8]) -> Option<Self> {
        let kind = bytes.first_chunk().filter(|kind| [RECORD, LINES, PAGE].contains(kind))?;
        Some(Self::seal(kind, bytes.get(16..)?)).filter(|content| content.as_bytes() == bytes)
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

    pub fn block(&self) -> Option<Block> {
        match self {
            Self::Block(block) => Some(block.clone()),
            Self::Sealed(..) => None,
        }
    }

    /// What was sealed, if it is of this kind.
    pub fn body(&self, kind: Kind) -> Option<&[u8]> {
        self.as_bytes().strip_prefix(kind)?.get(8..)
    }
}
