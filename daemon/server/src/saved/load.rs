//! Reads the saved state, in any format.

use std::fs;
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::{FORMAT, MANIFEST, Manifest, Memory};
use crate::blob::Content;
use crate::capacity::can_restore;
use crate::sources::{open_file, read_file};

/// A state directory whose manifest has been read.
pub(crate) struct Saved<'a> {
    directory: &'a Path,
    manifest: Manifest,
}

impl<'a> Saved<'a> {
    /// A manifest that is missing or cannot be used stands for no state.
    pub fn open(directory: &'a Path) -> Self {
        let path = directory.join(MANIFEST);
        let manifest = read_manifest(&path).unwrap_or_else(|why| {
            if why.kind() != ErrorKind::NotFound {
                tracing::warn!(
                    "cannot use the saved state {}: {why}; it is rebuilt from the sources",
                    path.display()
                );
            }
            Manifest::default()
        });
        Self { directory, manifest }
    }

    /// The version that was saved, or 0.
    pub fn version(&self) -> u64 {
        self.manifest.version
    }

    /// Reads whatever is sound, and says whether that is all. The rest is rebuilt from the sources.
    pub fn load(&self) -> (Memory, bool) {
        let Manifest { version, pack, spans, blobs: files, .. } = &self.manifest;
        let pack = open_file(&self.directory.join(pack)).ok();
        let from_pack = |&(offset, len): &(u64, usize)| {
            let (file, size) = pack.as_ref()?;
            let mut bytes = (len as u64 <= *size && can_restore(len)).then(|| vec![0; len])?;
            file.read_exact_at(&mut bytes, offset).ok()?;
            Content::read(&bytes)
        };
        let from_file = |name: &String| {
            let path = self.directory.join(name);
            fs::metadata(&path).ok().filter(|file| can_restore(file.len() as usize))?;
            Content::read(&read_file(&path).ok()?)
                .filter(|it| format!("{:016x}.blob", it.id()) == *name)
        };
        let blobs: Vec<Content> =
            spans.iter().filter_map(from_pack).chain(files.iter().filter_map(from_file)).collect();
        let is_whole = blobs.len() == spans.len() + files.len();
        if !is_whole {
            tracing::warn!(
                "some saved state in {} is damaged, or too large for msgd's memory; it is rebuilt \
                 from the sources",
                self.directory.display()
            );
        }
        (Memory { version: *version, blobs }, is_whole)
    }
}

fn read_manifest(path: &Path) -> io::Result<Manifest> {
    match serde_json::from_slice(&read_file(path)?)? {
        manifest @ Manifest { format: 1..=FORMAT, .. } => Ok(manifest),
        Manifest { format, .. } => Err(io::Error::other(format!(
            "it has format version {format}, and this release reads versions up to {FORMAT}"
        ))),
    }
}
