//! The blobs that are in use, and how that set has changed.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::Blob;

/// By ID, each blob that has come, and `None` for each that has gone.
pub(crate) type Changes = BTreeMap<u64, Option<Blob>>;

#[derive(Default)]
pub(crate) struct Ledger {
    /// By ID, with the number of uses.
    blobs: HashMap<u64, (Blob, usize)>,
    pub changes: Changes,
}

impl Ledger {
    /// Counts a use, and makes `blob` the one that stands for its content if there is one already.
    pub fn keep(&mut self, blob: &mut Blob) {
        let (known, uses) = self.blobs.entry(blob.id()).or_insert_with(|| {
            self.changes.insert(blob.id(), Some(blob.clone()));
            (blob.clone(), 0)
        });
        (*blob, *uses) = (known.clone(), *uses + 1);
    }

    /// Ends a use. Keep what replaces a blob first, so that one that stays is no change.
    pub fn release(&mut self, blob: &Blob) {
        if let Entry::Occupied(mut entry) = self.blobs.entry(blob.id()) {
            entry.get_mut().1 -= 1;
            if entry.get().1 == 0 {
                self.changes.insert(entry.remove_entry().0, None);
            }
        }
    }

    /// Puts `new` in `slot`.
    pub fn replace(&mut self, slot: &mut Option<Blob>, mut new: Option<Blob>) {
        new.iter_mut().for_each(|blob| self.keep(blob));
        std::mem::replace(slot, new).iter().for_each(|blob| self.release(blob));
    }

    pub fn blobs(&self) -> impl Iterator<Item = &Blob> {
        self.blobs.values().map(|(blob, _)| blob)
    }
}
