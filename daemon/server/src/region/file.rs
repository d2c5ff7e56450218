//! Regions as files: making a new one, and dealing with those that an earlier daemon left.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use msgd_format::checksum;
use msgd_format::index::Index;
use msgd_format::region::{HEADER_SIZE, LINK_NAME};
use nix::errno::Errno;
use nix::fcntl::{FallocateFlags, FcntlArg, fallocate, fcntl};
use nix::unistd::geteuid;

use super::header::{MappedHeader, Sentinel};
use super::{annex, posix};
use crate::blob::{Blob, Role, Store};
use crate::capacity::can_restore;
use crate::config::Place;
use crate::home::random_name;
use crate::saved::Memory;

/// Small blobs are written together, up to about this many bytes.
const CHUNK: usize = 64 << 10;

/// Where this runtime directory's regions are.
pub(super) fn directory(runtime_dir: &Path, place: Place) -> &Path {
    match place {
        Place::Shm => Path::new(posix::DIRECTORY),
        Place::File => runtime_dir,
    }
}

/// How their names begin.
fn prefix(runtime_dir: &Path, place: Place) -> String {
    match place {
        Place::Shm => {
            let real = runtime_dir.canonicalize().unwrap_or_else(|_| runtime_dir.to_owned());
            format!("msgd-{:016x}-", checksum(real.as_os_str().as_encoded_bytes()))
        }
        Place::File => format!("{LINK_NAME}-"),
    }
}

/// A region that this daemon writes.
pub(super) struct RegionFile {
    pub store: Arc<Store>,
    pub path: PathBuf,
    pub header: Arc<MappedHeader>,
    /// The bytes after the header.
    pub capacity: usize,
    _sentinel: Sentinel,
}

impl RegionFile {
    pub fn create(runtime_dir: &Path, place: Place, capacity: usize) -> io::Result<Self> {
        let (directory, prefix) = (directory(runtime_dir, place), prefix(runtime_dir, place));
        let name = format!("{prefix}{}", random_name()?);
        let path = match place {
            Place::Shm => posix::create(&name)?,
            Place::File => File::options()
                .write(true)
                .create_new(true)
                .mode(0o600)
                .open(directory.join(&name))
                .map(|_| directory.join(name))?,
        };
        Self::prepare(path.clone(), capacity).inspect_err(|_| _ = fs::remove_file(&path))
    }

    fn prepare(path: PathBuf, capacity: usize) -> io::Result<Self> {
        let file = open_own(&path)?;
        file.set_len((HEADER_SIZE + capacity) as u64)?;
        write(&file, 0, &[0; HEADER_SIZE])?;
        let header = Arc::new(MappedHeader::of(&file)?);
        let _sentinel = Sentinel::start(header.clone())?;
        // No one else can open the file yet, and later they can only read it, so none can have this lock.
        if lock(&file).is_ok() {
            header.announce_lock();
        }
        header.initialize(HEADER_SIZE + capacity, std::process::id());
        file.set_permissions(Permissions::from_mode(0o644))?;
        Ok(Self { store: Store::new(file, Role::Region), path, header, capacity, _sentinel })
    }

    /// Writes data that no root covers yet.
    pub fn write(&self, offset: usize, bytes: &[u8]) -> io::Result<()> {
        write(&self.store.file, HEADER_SIZE + offset, bytes)
    }

    /// The same for blobs that follow each other, each at its offset.
    pub fn write_blobs(&self, blobs: &[(usize, Blob)]) -> io::Result<()> {
        let chunks =
            |(offset, blob): &(usize, Blob)| (offset / CHUNK, (offset + blob.len()) / CHUNK);
        for chunk in blobs.chunk_by(|a, b| chunks(a) == chunks(b)) {
            if let [(offset, blob)] = chunk {
                self.write(*offset, blob.content().as_bytes())?;
                continue;
            }
            let (start, mut bytes) = (chunk[0].0, Vec::new());
            for (offset, blob) in chunk {
                bytes.resize(offset - start, 0);
                bytes.extend_from_slice(blob.content().as_bytes());
            }
            self.write(start, &bytes)?;
        }
        Ok(())
    }

    /// Where `blob` has been written.
    pub fn offset_of(&self, blob: &Blob) -> Option<usize> {
        Some(blob.offset_in(&self.store)? as usize - HEADER_SIZE)
    }

    /// Points the runtime directory's link here, in one step.
    pub fn link(&self, runtime_dir: &Path) -> io::Result<()> {
        // A relative link still leads here where the directory is mounted under another name.
        let target = self.path.strip_prefix(runtime_dir).unwrap_or(&self.path);
        let draft = runtime_dir.join(".link");
        let _ = fs::remove_file(&draft);
        std::os::unix::fs::symlink(target, &draft)?;
        fs::rename(&draft, runtime_dir.join(LINK_NAME))
    }

    /// Sends its clients on to the region that now has the link.
    pub fn retire(&self) {
        self.header.abandon(true);
        self.header.wake();
        let _ = fs::remove_file(&self.path);
    }
}

/// The kernel marks only a word that is still mapped, so a clean stop sets the mark itself.
impl Drop for RegionFile {
    fn drop(&mut self) {
        self.header.abandon(false);
        self.header.wake();
    }
}

/// It belongs to this descriptor, so it lasts when the daemon closes another for the same file.
fn lock(file: &File) -> nix::Result<i32> {
    let (l_type, l_whence) = (libc::F_WRLCK as _, libc::SEEK_SET as _);
    fcntl(
        file,
        FcntlArg::F_OFD_SETLK(&libc::flock { l_type, l_whence, l_start: 0, l_len: 0, l_pid: 0 }),
    )
}

fn write(file: &File, offset: usize, bytes: &[u8]) -> io::Result<()> {
    loop {
        match fallocate(file, FallocateFlags::empty(), offset as _, bytes.len() as _) {
            // Older kernels' tmpfs gives up for any pending signal.
            Err(Errno::EINTR) => {}
            Ok(()) | Err(Errno::EOPNOTSUPP) => return file.write_all_at(bytes, offset as u64),
            Err(error) => return Err(error.into()),
        }
    }
}

/// Opens a file only if it is a regular one that no one else could have written.
fn open_own(path: &Path) -> io::Result<File> {
    let is_own = |found: fs::Metadata| {
        found.is_file() && found.uid() == geteuid().as_raw() && found.mode() & 0o022 == 0
    };
    let refusal = || io::Error::other("it is not a regular file that only this user can write");
    if !is_own(fs::metadata(path)?) {
        return Err(refusal());
    }
    let file = File::options()
        .read(true)
        .write(true)
        .custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY)
        .open(path)?;
    if is_own(file.metadata()?) { Ok(file) } else { Err(refusal()) }
}

/// A region that an earlier daemon made.
pub(crate) struct Inherited {
    file: File,
    header: MappedHeader,
}

impl Inherited {
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = open_own(path)?;
        // Reading a page that was never reserved could raise SIGBUS; `pread` cannot.
        let mut start = [0; 8];
        if file.read_exact_at(&mut start, 0).is_err() || start == [0; 8] {
            return Err(io::Error::other("it is empty"));
        }
        let header = MappedHeader::of(&file)?;
        header.check(file.metadata()?.len() as usize).map_err(io::Error::other)?;
        Ok(Self { file, header })
    }

    /// Whether it was left while its daemon ran, as only a power cut or a copy can leave it.
    pub fn is_cut_off(&self) -> bool {
        !self.header.is_abandoned()
    }

    /// Its content, verified.
    pub fn memory(&self) -> io::Result<Memory> {
        let root = self.header.root();
        let damaged = || io::Error::other("it is damaged");
        if u64::from(root.end) > self.file.metadata()?.len() {
            return Err(damaged());
        }
        if !can_restore(root.end as usize) {
            return Err(io::Error::other("it is too large for msgd's memory"));
        }
        let mut data = vec![0; root.end as usize];
        self.file.read_exact_at(&mut data, HEADER_SIZE as u64)?;
        let index = Index::open(&data, root).ok_or_else(damaged)?;
        let blobs = annex::read(index.annex(), &data).ok_or_else(damaged)?;
        if blobs.is_empty() {
            Err(damaged())
        } else {
            Ok(Memory { version: index.version(), blobs })
        }
    }

    /// Sends its clients on to the region that now has the link.
    pub fn retire(&self) {
        self.header.abandon(true);
        self.header.wake();
    }
}

/// Removes the regions that earlier daemons left for this runtime directory.
pub(super) fn remove_leftovers(runtime_dir: &Path, current: &Path) {
    for place in [Place::Shm, Place::File] {
        let (directory, prefix) = (directory(runtime_dir, place), prefix(runtime_dir, place));
        for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
            let path = entry.path();
            if path == current
                || !entry.file_name().to_string_lossy().starts_with(&prefix)
                || open_own(&path).is_err()
            {
                continue;
            }
            match Inherited::open(&path) {
                // A container that shares /dev/shm may have a runtime directory of the same name.
                Ok(region) if place == Place::Shm && !region.header.is_abandoned() => continue,
                Ok(region) => region.retire(),
                Err(_) => {}
            }
            let _ = fs::remove_file(path);
        }
    }
}
