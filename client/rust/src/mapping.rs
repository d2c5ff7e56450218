//! One read-only mapping of a region.

use std::fs::Metadata;
use std::io;
use std::num::NonZeroUsize;
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::ptr::{self, NonNull};
use std::slice;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::time::Duration;

use msgd_format::BadBytes;
use msgd_format::index::Index;
use msgd_format::region::{HEADER_SIZE, Header, Root};
use nix::sys::mman::{MapFlags, ProtFlags, mmap, munmap};

use crate::file;
use crate::unwind::uncancelled;

/// Why a region was not mapped. It holds no path, so that failing allocates nothing.
#[derive(Debug)]
pub(crate) enum Refusal {
    Io(io::Error),
    Untrusted,
    Content(BadBytes),
    /// The link still leads to the region that is already mapped.
    Same,
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// What a region is mapped for. A lookup keeps to fewer kinds of system call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Lookup,
    Refresh,
}

#[derive(Debug)]
pub(crate) struct Mapping {
    start: NonNull<u8>,
    /// The bytes after the header.
    capacity: usize,
    /// Its device and inode, unless it is [`Mapping::nothing`].
    file: Option<(u64, u64)>,
    /// Whether `is_orphaned` is known.
    is_examined: AtomicBool,
    /// Whether its daemon ended with the machine, so that nothing marked the header.
    is_orphaned: AtomicBool,
}

// SAFETY: the mapping is only ever read, and any thread may unmap it.
unsafe impl Send for Mapping {}
// SAFETY: as above.
unsafe impl Sync for Mapping {}

impl Mapping {
    /// Stands in until a region is found. It is abandoned, and has no index.
    pub const fn nothing() -> Self {
        static HEADER: Header = Header::abandoned();
        Self {
            start: NonNull::from_ref(&HEADER).cast(),
            capacity: 0,
            file: None,
            is_examined: AtomicBool::new(true),
            is_orphaned: AtomicBool::new(false),
        }
    }

    /// Maps the region that `link` leads to. The descriptor is closed again at once.
    pub fn open(link: &Path, current: &Self, purpose: Purpose) -> Result<Self, Refusal> {
        let (file, metadata) = file::open_warily(&[link.as_os_str().as_encoded_bytes()])?;
        let identity = Some((metadata.dev(), metadata.ino()));
        if current.file == identity {
            return Err(Refusal::Same);
        }
        // Whoever can write the region can put any text into this program, or cut the file short
        // and so end it with SIGBUS.
        let owner =
            || file::metadata(link.parent().unwrap_or(link)).map(|directory| directory.uid());
        let trusted = metadata.uid() == 0 || metadata.uid() == owner()?;
        if !metadata.is_file() || metadata.mode() & 0o022 != 0 || !trusted {
            return Err(Refusal::Untrusted);
        }
        let size = usize::try_from(metadata.len()).ok().filter(|&size| size >= HEADER_SIZE);
        let size = size.and_then(NonZeroUsize::new).ok_or(Refusal::Content(BadBytes::Truncated))?;
        // SAFETY: the kernel chooses the address, so no existing memory is affected.
        let start =
            unsafe { mmap(None, size, ProtFlags::PROT_READ, MapFlags::MAP_SHARED, &file, 0) };
        let start = start.map_err(io::Error::from)?.cast();
        let mapping = Self {
            start,
            capacity: size.get() - HEADER_SIZE,
            file: identity,
            // No power cut lies between two regions of one process.
            is_examined: current.file.is_some().into(),
            is_orphaned: false.into(),
        };
        mapping.header().check(size.get()).map_err(Refusal::Content)?;
        if purpose == Purpose::Refresh {
            mapping.examine(|| is_locked(&file));
        }
        match mapping.version() {
            Some(_) => Ok(mapping),
            None => Err(Refusal::Content(BadBytes::Damaged("index"))),
        }
    }

    #[inline]
    pub fn header(&self) -> &Header {
        // SAFETY: `start` is aligned, and leads to a header that lives as long as `self`. The
        // header is all atomics, so the daemon may write it meanwhile, and its readers
        // use only relaxed loads, which are allowed on read-only memory.
        unsafe { self.start.cast().as_ref() }
    }

    /// # Safety
    /// `root` was read from this mapping's header.
    pub unsafe fn index(&self, root: Root) -> Option<Index<'_>> {
        let len = Some(root.end as usize).filter(|end| (1..=self.capacity).contains(end))?;
        // SAFETY: the bytes lie within the mapping. The daemon wrote them before it stored the root
        // with release ordering, `root` has fenced, and published bytes are never written again.
        Index::open(
            unsafe { slice::from_raw_parts(self.start.as_ptr().add(HEADER_SIZE), len) },
            root,
        )
    }

    pub fn version(&self) -> Option<u64> {
        // SAFETY: it is this mapping's root.
        unsafe { self.index(self.header().root()) }.map(Index::version)
    }

    /// Whether a daemon serves it. After a power cut the header of a region on a disk still says so,
    /// so the first call looks for the daemon's lock too. Later ones make no system call.
    pub fn has_daemon(&self, link: &Path) -> bool {
        let is_same = |found: &Metadata| Some((found.dev(), found.ino())) == self.file;
        self.examine(|| {
            let opened = file::open_warily(&[link.as_os_str().as_encoded_bytes()]);
            is_locked(&opened.ok().filter(|(_, found)| is_same(found))?.0)
        });
        !self.header().is_abandoned() && !self.is_orphaned.load(Relaxed)
    }

    /// Finds out, once, whether it is orphaned.
    fn examine(&self, is_locked: impl FnOnce() -> Option<bool>) {
        let header = self.header();
        if !self.is_examined.load(Acquire) && header.has_announced_lock() {
            let is_unlocked = uncancelled(is_locked) == Some(false);
            // The daemon gives the lock up when it moves to its next region.
            self.is_orphaned.fetch_or(is_unlocked && !header.is_retired(), Relaxed);
            self.is_examined.store(true, Release);
        }
    }

    /// Sleeps while the header's count of changes is `seen`, for at most `timeout`.
    pub fn wait(&self, seen: u32, timeout: Duration) {
        let word = self.header().changes_word().as_ptr();
        let timeout =
            libc::timespec { tv_sec: timeout.as_secs() as _, tv_nsec: timeout.subsec_nanos() as _ };
        // SAFETY: FUTEX_WAIT only reads the word and the timeout. Every failure means "look again".
        unsafe {
            libc::syscall(libc::SYS_futex, word, libc::FUTEX_WAIT, seen, ptr::from_ref(&timeout));
        }
    }
}

/// `None` if the file system cannot say.
fn is_locked(file: &impl AsRawFd) -> Option<bool> {
    let (l_type, l_whence) = (libc::F_RDLCK as _, libc::SEEK_SET as _);
    let mut lock = libc::flock { l_type, l_whence, l_start: 0, l_len: 0, l_pid: 0 };
    // SAFETY: the descriptor is open, and the command only fills in `lock`.
    let result = unsafe { libc::fcntl(file.as_raw_fd(), libc::F_OFD_GETLK, &raw mut lock) };
    (result == 0).then_some(lock.l_type != libc::F_UNLCK as libc::c_short)
}

impl Drop for Mapping {
    fn drop(&mut self) {
        if self.file.is_some() {
            // SAFETY: this is the range that `open` mapped, and every borrow of it was one of `self`.
            let _ = unsafe { munmap(self.start.cast(), HEADER_SIZE + self.capacity) };
        }
    }
}
