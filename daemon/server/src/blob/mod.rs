//! Immutable bytes that leave the daemon's memory once they are both published and saved.
//!
//! They are read back with `pread` and checked, never mapped. So a region that is cut short or
//! damaged can neither raise SIGBUS here nor pass its damage on: the saved copy takes its place.

mod content;
mod ledger;

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use msgd_format::catalog::Block;

pub(crate) use content::{Content, LINES, PAGE, RECORD};
pub(crate) use ledger::{Changes, Ledger};

/// The two kinds of file that have a copy of every blob, in the order in which they are read.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Region,
    Pack,
}

/// A file that blobs are written to. It stays open for as long as one of them relies on it.
pub(crate) struct Store {
    pub file: File,
    role: Role,
    is_damaged: AtomicBool,
}

impl Store {
    pub fn new(file: File, role: Role) -> Arc<Self> {
        Arc::new(Self { file, role, is_damaged: false.into() })
    }

    /// Whether it has failed to give a blob back.
    pub fn is_damaged(&self) -> bool {
        self.is_damaged.load(Ordering::Relaxed)
    }

    fn read(&self, offset: u64, blob: &Blob) -> Option<Content> {
        let mut bytes = vec![0; blob.len()];
        let read = self.file.read_exact_at(&mut bytes, offset).ok();
        let content = read.and_then(|()| Content::reread(bytes, blob.id()));
        self.is_damaged.fetch_or(content.is_none(), Ordering::Relaxed);
        content
    }
}

/// Stands for some [`Content`], wherever that is now. Clones follow it together.
#[derive(Clone)]
pub(crate) struct Blob(Arc<Shared>);

struct Shared {
    id: u64,
    len: u32,
    messages: u32,
    places: Mutex<Places>,
}

#[derive(Clone, Default)]
struct Places {
    memory: Option<Arc<Content>>,
    /// A store and an offset for each [`Role`].
    copies: [Option<(Arc<Store>, u64)>; 2],
}

impl From<Content> for Blob {
    fn from(content: Content) -> Self {
        let (id, len) = (content.id(), content.as_bytes().len() as u32);
        let messages = content.block().map_or(0, |block| block.catalog().size() as u32);
        let places = Places { memory: Some(content.into()), ..Places::default() }.into();
        Self(Arc::new(Shared { id, len, messages, places }))
    }
}

impl From<&Block> for Blob {
    fn from(block: &Block) -> Self {
        Content::Block(block.clone()).into()
    }
}

impl Blob {
    /// Equal for equal content.
    pub fn id(&self) -> u64 {
        self.0.id
    }

    pub fn len(&self) -> usize {
        self.0.len as usize
    }

    /// How many it has, if it is a compiled catalog.
    pub fn messages(&self) -> usize {
        self.0.messages as usize
    }

    fn places(&self) -> MutexGuard<'_, Places> {
        self.0.places.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_in_memory(&self) -> bool {
        self.places().memory.is_some()
    }

    pub fn offset_in(&self, store: &Arc<Store>) -> Option<u64> {
        let places = self.places();
        let (known, offset) = places.copies[store.role as usize].as_ref()?;
        Arc::ptr_eq(known, store).then_some(*offset)
    }

    /// Notes that it has been written to `store`, which takes the place of an earlier one in its role.
    pub fn place(&self, store: &Arc<Store>, offset: u64) {
        let mut places = self.places();
        places.copies[store.role as usize] = Some((store.clone(), offset));
        if places.copies.iter().all(Option::is_some) {
            places.memory = None;
        }
    }

    /// Stops relying on `store`, so that its file can be closed.
    pub fn leave(&self, store: &Arc<Store>) {
        self.places().copies[store.role as usize].take_if(|(known, _)| Arc::ptr_eq(known, store));
    }

    /// If both copies are lost, the daemon ends: only a start rebuilds everything from the sources.
    pub fn content(&self) -> Content {
        let Places { memory, copies } = self.places().clone();
        let read = || copies.iter().flatten().find_map(|(store, at)| store.read(*at, self));
        memory.map(Arc::unwrap_or_clone).or_else(read).unwrap_or_else(|| {
            tracing::error!(
                "error: both the region and the saved state have been damaged; start msgd again, \
                 and it rebuilds them from the sources"
            );
            std::process::exit(1)
        })
    }
}
