//! Writes the saved state.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::{FORMAT, MANIFEST, Manifest, Memory};
use crate::home::{is_same_file, make_directory, random_name, replace_file};

/// How far a pack may grow past twice what is live before it is written afresh.
const SLACK: u64 = 64 << 10;

/// The pack that this daemon writes. It never appends to an earlier daemon's.
pub(super) struct Pack {
    file: File,
    path: PathBuf,
    /// The offset of each blob of the last save, by ID.
    offsets: HashMap<u64, u64>,
    end: u64,
}

/// Saves `memory`, and leaves in `current` the pack that the next save can add to.
pub(super) fn save(
    directory: &Path,
    memory: &Memory,
    current: &mut Option<Pack>,
) -> io::Result<()> {
    let live: u64 = memory.blobs.iter().map(|blob| blob.as_bytes().len() as u64).sum();
    current.take_if(|pack| !is_same_file(&pack.file, &pack.path));
    if let Some(pack) = current.as_mut().filter(|pack| pack.end <= 2 * live + SLACK) {
        let manifest = pack.append(memory)?;
        return manifest.commit(directory);
    }
    make_directory(directory, 0o700)?;
    let path = directory.join(format!("{}.pack", &random_name()?[..16]));
    let file = File::create_new(&path)?;
    let mut pack = Pack { file, path, offsets: HashMap::default(), end: 0 };
    let named = |manifest| sync(directory).map(|()| manifest);
    let manifest = pack.append(memory).and_then(named);
    let manifest = manifest.inspect_err(|_| _ = fs::remove_file(&pack.path))?;
    // A commit that fails may have taken effect all the same, so the pack stays.
    let pack = current.insert(pack);
    manifest.commit(directory)?;
    remove_all_but(directory, &pack.path)
}

impl Pack {
    /// Puts the blobs that it lacks on the disk. If that fails, the next try writes over them.
    fn append(&mut self, memory: &Memory) -> io::Result<Manifest> {
        let mut out = BufWriter::with_capacity(256 << 10, &self.file);
        let mut end = out.seek(SeekFrom::Start(self.end))?;
        let (mut offsets, mut spans) = (HashMap::default(), Vec::new());
        for blob in &memory.blobs {
            let (known, bytes) = (self.offsets.get(&blob.id()).copied(), blob.as_bytes());
            offsets.insert(blob.id(), known.unwrap_or(end));
            spans.push((known.unwrap_or(end), bytes.len()));
            if known.is_none() {
                out.write_all(bytes)?;
                end += bytes.len() as u64;
            }
        }
        out.flush()?;
        self.file.sync_data()?;
        (self.offsets, self.end) = (offsets, end);
        let pack = self.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Manifest { format: FORMAT, version: memory.version, pack, spans, blobs: Vec::new() })
    }
}

impl Manifest {
    fn commit(&self, directory: &Path) -> io::Result<()> {
        replace_file(&directory.join(MANIFEST), &serde_json::to_vec(self)?, true)?;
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
