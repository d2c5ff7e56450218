//! The next region, filled on a thread of its own so that edits go on meanwhile.

use std::io;
use std::thread::{self, JoinHandle};

use foldhash::HashMap;

use super::file::RegionFile;
use super::layout::Run;
use crate::blob::Blob;

/// A region with no version yet, and the blobs that it has.
pub(super) struct Draft {
    pub file: RegionFile,
    /// By ID.
    pub offsets: HashMap<u64, usize>,
    pub end: usize,
}

pub(super) struct Successor(Option<JoinHandle<Option<Draft>>>);

impl Successor {
    pub fn start(file: RegionFile, blobs: Vec<Blob>) -> io::Result<Self> {
        let path = file.path.clone();
        let fill = move || {
            let mut run = Run::after(0);
            let offsets = blobs.iter().map(|blob| (blob.id(), run.push(blob))).collect();
            if file.write_blobs(&run.blobs).is_err() {
                file.retire();
                return None;
            }
            Some(Draft { file, offsets, end: run.end })
        };
        let thread = thread::Builder::new().name("successor".to_owned()).spawn(fill);
        Ok(Self(Some(thread.inspect_err(|_| _ = std::fs::remove_file(path))?)))
    }

    pub fn is_finished(&self) -> bool {
        self.0.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Waits for it. `None` if it failed.
    pub fn finish(&mut self) -> Option<Draft> {
        self.0.take()?.join().ok()?
    }
}

impl Drop for Successor {
    fn drop(&mut self) {
        self.finish().into_iter().for_each(|draft| draft.file.retire());
    }
}
