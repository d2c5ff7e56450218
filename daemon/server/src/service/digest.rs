//! The digest of all that is served, kept so that an edit visits no other catalog.

use msgd_format::{Name, checksum};

use super::standing::Standing;

pub(super) struct Digest {
    /// The digest of the clashes, then each served block's language and checksum, by catalog.
    bytes: Vec<u8>,
    /// Each served catalog in order, and where its bytes end.
    ends: Vec<(Name, usize)>,
}

const CLASHES: usize = size_of::<u64>();

impl Default for Digest {
    fn default() -> Self {
        Self { bytes: vec![0; CLASHES], ends: Vec::new() }
    }
}

impl Digest {
    pub fn set_clashes(&mut self, digest: u64) {
        self.bytes[..CLASHES].copy_from_slice(&digest.to_le_bytes());
    }

    pub fn set(&mut self, name: &Name, standing: &Standing) {
        let mut own = Vec::new();
        for (language, blob) in standing.served() {
            own.extend(language.as_str().bytes().chain(blob.id().to_le_bytes()));
        }
        let found = self.ends.binary_search_by(|(other, _)| other.cmp(name));
        let (Ok(at) | Err(at)) = found;
        let start = self.ends[..at].last().map_or(CLASHES, |(_, end)| *end);
        if found.is_err() {
            self.ends.insert(at, (name.clone(), start));
        }
        let (new_len, old_len) = (own.len(), self.bytes.splice(start..self.ends[at].1, own).len());
        if new_len != old_len {
            self.ends[at..].iter_mut().for_each(|(_, end)| *end = *end + new_len - old_len);
        }
        if new_len == 0 {
            self.ends.remove(at);
        }
    }

    pub fn get(&self) -> u64 {
        checksum(&self.bytes)
    }
}
