//! Writes the saved state.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{FORMAT, MANIFEST, Manifest};
use crate::blob::{Blob, Role, Store};
use crate::home::{is_same_file, make_directory, random_name, replace_file};

/// How far a pack may grow past twice what is live before it is written afresh.
const SLACK: u64 = 64 << 10;

/// The pack that this daemon writes. It never appends to an earlier daemon's.
pub(super) struct Pack {
    store: Arc<Store>,
    path: PathBuf,
    end: u64,
}

/// Saves a version, and leaves in `current` the pack that the next save can add to.
pub(super) fn save(
    directory: &Path,
    version: u64,
    blobs: &[&Blob],
    current: &mut Option<Pack>,
) -> io::Result<()> {
    let live: u64 = blobs.iter().map(|blob| blob.len() as u64).sum();
    let removed = current.take_if(|pack| !is_same_file(&pack.store.file, &pack.path));
    current.take_if(|pack| pack.store.is_damaged());
    if let Some(pack) = current.as_mut().filter(|pack| pack.end <= 2 * live + SLACK) {
        let manifest = pack.append(version, blobs)?;
        return manifest.commit(directory);
    }
    save_afresh(directory, version, blobs, current).inspect_err(|_| {
        // A removed pack takes its room for as long as it is open, and the next try may need that.
        if let Some(Pack { store, .. }) = &removed {
            blobs.iter().for_each(|blob| blob.leave(store));
        }
    })
}

fn save_afresh(
    directory: &Path,
    version: u64,
    blobs: &[&Blob],
    current: &mut Option<Pack>,
) -> io::Result<()> {
    make_directory(directory, 0o700)?;
    let path = directory.join(format!("{}.pack", &random_name()?[..16]));
    let store = Store::new(File::create_new(&path)?, Role::Pack);
    let mut pack = Pack { store, path, end: 0 };
    let named = |manifest| sync(directory).map(|()| manifest);
    let manifest = pack.append(version, blobs).and_then(named);
    let manifest = manifest.inspect_err(|_| _ = fs::remove_file(&pack.path))?;
    // A commit that fails may have taken effect all the same, so the pack stays.
    let pack = current.insert(pack);
    manifest.commit(directory)?;
    remove_all_but(directory, &pack.path)
}

impl Pack {
    /// Puts the blobs that it lacks on the disk. If that fails, the next try writes over them.
    fn append(&mut self, version: u64, blobs: &[&Blob]) -> io::Result<Manifest> {
        let mut out = BufWriter::with_capacity(128 << 10, &self.store.file);
        let mut end = out.seek(SeekFrom::Start(self.end))?;
        let (mut written, mut spans) = (Vec::new(), Vec::with_capacity(blobs.len()));
        for blob in blobs {
            let known = blob.offset_in(&self.store);
            spans.push((known.unwrap_or(end), blob.len()));
            if known.is_none() {
                out.write_all(blob.content().as_bytes())?;
                written.push((blob, end));
                end += blob.len() as u64;
            }
        }
        out.flush()?;
        self.store.file.sync_data()?;
        written.into_iter().for_each(|(blob, offset)| blob.place(&self.store, offset));
        self.end = end;
        let pack = self.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Manifest { format: FORMAT, version, pack, spans, blobs: Vec::new() })
    }
}

impl Manifest {
    fn commit(&self, directory: &Path) -> io::Result<()> {
        replace_file(&directory.join(MANIFEST), self, true)?;
        sync(directory)
    }
}

fn sync(directory: &Path) -> io::Result<()> {
    File::open(directory)?.sync_all()
}

/// Removes the earlier packs, and the files of format 1.
fn remove_all_but(directory: &Path, pack: &Path) -> io::Result<()> {
    let is_ours = |name: &str| {
        let stem = name.strip_suffix(".pack").or(name.strip_suffix(".blob"));
        stem.is_some_and(|stem| stem.len() == 16 && u64::from_str_radix(stem, 16).is_ok())
    };
    let entries = fs::read_dir(directory)?.flatten();
    let ours = entries.filter(|entry| entry.file_name().to_str().is_some_and(is_ours));
    ours.map(|entry| entry.path()).filter(|path| path != pack).try_for_each(fs::remove_file)
}
