//! The state directory: each [`Blob`] in a file named for its content, and a manifest of them.
//!
//! The manifest is replaced last, so a crash leaves the state as it was before or after a save.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam::channel::{Receiver, RecvTimeoutError, Sender, bounded, unbounded};
use msgd_format::checksum;
use serde::{Deserialize, Serialize};

use crate::home::{make_directory, remove_drafts, replace_file};
use crate::service::Blob;
use crate::sources::read_file;

const MANIFEST: &str = "manifest.json";
const FORMAT: u32 = 1;
/// The least time between saves, so that a storm of edits is not a storm of disk flushes.
const PAUSE: Duration = Duration::from_millis(100);
const RETRY: Duration = Duration::from_secs(1);

/// What the daemon needs to carry on from one version.
#[derive(Default)]
pub(crate) struct Memory {
    pub version: u64,
    pub blobs: Vec<Blob>,
}

impl Memory {
    /// Equal for equal blobs.
    pub fn digest(&self) -> u64 {
        checksum(&self.blobs.iter().flat_map(|blob| blob.id().to_le_bytes()).collect::<Vec<_>>())
    }
}

/// The defaults let a later format be read far enough to be named.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Manifest {
    format: u32,
    version: u64,
    blobs: Vec<String>,
}

fn file_name(blob: &Blob) -> String {
    format!("{:016x}.blob", blob.id())
}

fn is_blob(name: &str) -> bool {
    name.strip_suffix(".blob")
        .is_some_and(|id| id.len() == 16 && u64::from_str_radix(id, 16).is_ok())
}

/// Reads whatever is sound. The rest is rebuilt from the sources.
pub(crate) fn load(directory: &Path) -> Memory {
    let path = directory.join(MANIFEST);
    let manifest =
        read_file(&path).and_then(|bytes| Ok(serde_json::from_slice::<Manifest>(&bytes)?));
    let why = match manifest {
        Ok(manifest) if manifest.format == FORMAT => {
            let read = |name: &String| {
                Blob::read(&read_file(&directory.join(name)).ok()?)
                    .filter(|blob| file_name(blob) == *name)
            };
            let blobs: Vec<Blob> = manifest.blobs.iter().filter_map(read).collect();
            if blobs.len() < manifest.blobs.len() {
                tracing::warn!(
                    "some saved state in {} is damaged; it is rebuilt from the sources",
                    directory.display()
                );
            }
            return Memory { version: manifest.version, blobs };
        }
        Ok(manifest) => format!(
            "it has format version {}, and this release reads version {FORMAT}",
            manifest.format
        ),
        Err(error) if error.kind() == ErrorKind::NotFound => return Memory::default(),
        Err(error) => error.to_string(),
    };
    tracing::warn!(
        "cannot use the saved state {}: {why}; it is rebuilt from the sources",
        path.display()
    );
    Memory::default()
}

/// Saves on a thread of its own, so that a slow disk delays no edit.
pub(crate) struct Saver {
    queue: Option<Sender<Memory>>,
    /// For taking back a version that a newer one has overtaken.
    overtaken: Receiver<Memory>,
    /// Each change between saving and failing to: the problem, or `None` once it has gone.
    pub problems: Receiver<Option<String>>,
    thread: Option<JoinHandle<()>>,
}

impl Saver {
    pub fn start(directory: PathBuf) -> Self {
        let (queue, waiting) = bounded(1);
        let (report, problems) = unbounded();
        let overtaken = waiting.clone();
        let thread = thread::spawn(move || keep_saving(&directory, &waiting, &report));
        Self { queue: Some(queue), overtaken, problems, thread: Some(thread) }
    }

    pub fn save(&self, memory: Memory) {
        let _ = self.overtaken.try_recv();
        let _ = self.queue.as_ref().map(|queue| queue.send(memory));
    }
}

/// Finishes the last save.
impl Drop for Saver {
    fn drop(&mut self) {
        self.queue = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn keep_saving(directory: &Path, queue: &Receiver<Memory>, report: &Sender<Option<String>>) {
    remove_drafts(directory);
    let (mut sound, mut problem) = (HashSet::new(), None);
    let mut next = queue.recv().ok();
    while let Some(memory) = next {
        let outcome = save(directory, &memory, &mut sound).err().map(|error| {
            format!("cannot save the state in {}: {error}; until it can, a reboot loses the last good versions", directory.display())
        });
        if outcome != problem {
            problem.clone_from(&outcome);
            let _ = report.send(outcome);
        }
        next = match problem {
            None => {
                drop(memory);
                thread::sleep(PAUSE);
                queue.recv().ok()
            }
            Some(_) => match queue.recv_timeout(RETRY) {
                Err(RecvTimeoutError::Timeout) => Some(memory),
                received => received.ok(),
            },
        };
    }
}

/// `sound` holds the files that are known to have the content that their names stand for.
fn save(directory: &Path, memory: &Memory, sound: &mut HashSet<String>) -> io::Result<()> {
    make_directory(directory, 0o700)?;
    let names =
        fs::read_dir(directory)?.flatten().filter_map(|entry| entry.file_name().into_string().ok());
    let mut unwanted: HashSet<String> = names.filter(|name| is_blob(name)).collect();
    sound.retain(|name| unwanted.contains(name));
    let mut manifest = Manifest { format: FORMAT, version: memory.version, blobs: Vec::new() };
    for blob in &memory.blobs {
        let (name, path) = (file_name(blob), directory.join(file_name(blob)));
        unwanted.remove(&name);
        if !sound.contains(&name) && !read_file(&path).is_ok_and(|bytes| bytes == blob.as_bytes()) {
            replace_file(&path, blob.as_bytes(), true)?;
        }
        sound.insert(name.clone());
        manifest.blobs.push(name);
    }
    File::open(directory)?.sync_all()?;
    replace_file(&directory.join(MANIFEST), &serde_json::to_vec(&manifest)?, true)?;
    File::open(directory)?.sync_all()?;
    unwanted.iter().try_for_each(|name| fs::remove_file(directory.join(name)))
}
