//! The header of the shared region.
//!
//! ```text
//! header │ catalog A │ catalog B │ index 1 │ catalog A′ │ index 2 │ free …
//!    └── root ───────────────────────────────────────────▲
//! ```
//!
//! Only the header's words ever change. Everything after it is written once, before a root that
//! covers it is stored, so a reader can never see half of anything.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64, fence};

use crate::BadBytes;

/// The name of the link to the region, in the runtime directory.
pub const LINK_NAME: &str = "region";
/// The system daemon's runtime directory.
pub const RUNTIME_DIR: &str = "/run/msgd";
/// The format version of the header and the index.
pub const VERSION: u16 = 1;
/// Where the data begins. All offsets count from here.
pub const HEADER_SIZE: usize = 128;

const MAGIC: u64 = u64::from_le_bytes(*b"MSGDREGN");
/// `FUTEX_OWNER_DIED`, which the kernel sets in a robust futex when its holder ends.
const OWNER_DIED: u32 = 0x4000_0000;

/// Where the current index is. It is the last thing published, so it also bounds every offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Root {
    /// The offset of the index.
    pub index: u32,
    /// The offset after its last byte.
    pub end: u32,
}

/// The start of a region. Its words are in the host's byte order, as futexes must be.
///
/// Readers map it read-only, where Rust allows only relaxed loads; fences supply the ordering.
#[derive(Debug)]
#[repr(C)]
pub struct Header {
    magic: AtomicU64,
    version: AtomicU32,
    pid: AtomicU32,
    size: AtomicU64,
    root: AtomicU64,
    owner: AtomicU32,
    retired: AtomicU32,
    changes: AtomicU32,
    locked: AtomicU32,
}

const _: () = assert!(size_of::<Header>() <= HEADER_SIZE);

impl Header {
    /// The header of a region that has nothing, and never will.
    #[doc(hidden)]
    pub const fn abandoned() -> Self {
        Self {
            magic: AtomicU64::new(0),
            version: AtomicU32::new(0),
            pid: AtomicU32::new(0),
            size: AtomicU64::new(0),
            root: AtomicU64::new(0),
            owner: AtomicU32::new(OWNER_DIED),
            retired: AtomicU32::new(0),
            changes: AtomicU32::new(0),
            locked: AtomicU32::new(0),
        }
    }

    /// Fills in a new region, before any reader can find it.
    pub fn initialize(&self, size: usize, pid: u32) {
        self.version.store(VERSION.into(), Relaxed);
        self.pid.store(pid, Relaxed);
        self.size.store(size as u64, Relaxed);
        self.magic.store(MAGIC, Release);
    }

    /// Checks that this heads a whole region of `size` bytes that this release can read.
    pub fn check(&self, size: usize) -> Result<(), BadBytes> {
        if self.magic.load(Relaxed) != MAGIC {
            return Err(BadBytes::Foreign);
        }
        fence(Acquire);
        let version = u16::try_from(self.version.load(Relaxed)).unwrap_or(u16::MAX);
        BadBytes::check_version(version, VERSION)?;
        if self.size.load(Relaxed) == size as u64 { Ok(()) } else { Err(BadBytes::Truncated) }
    }

    /// The current root. The bytes below its end are safe to read from then on.
    #[inline]
    pub fn root(&self) -> Root {
        let word = self.root.load(Relaxed);
        fence(Acquire);
        Root { index: word as u32, end: (word >> 32) as u32 }
    }

    /// Makes everything written so far current. The caller then wakes [`Header::changes_word`].
    pub fn publish(&self, root: Root) {
        self.root.store(u64::from(root.end) << 32 | u64::from(root.index), Release);
        self.changes.fetch_add(1, Release);
    }

    /// Whether no daemon will publish here again: it stopped, died or moved on.
    #[inline]
    pub fn is_abandoned(&self) -> bool {
        self.owner.load(Relaxed) & OWNER_DIED != 0
    }

    /// Whether the link already leads to a newer region.
    pub fn is_retired(&self) -> bool {
        let retired = self.retired.load(Relaxed) != 0;
        fence(Acquire);
        retired
    }

    /// Marks the region as abandoned and, if a newer one has the link, as retired. The caller then
    /// wakes [`Header::changes_word`].
    pub fn abandon(&self, retired: bool) {
        self.retired.fetch_or(retired.into(), Release);
        self.owner.store(OWNER_DIED, Release);
        self.changes.fetch_add(1, Release);
    }

    /// The daemon's process ID, in its own namespace.
    pub fn pid(&self) -> u32 {
        self.pid.load(Relaxed)
    }

    /// Says that the daemon holds a write lock on the file for as long as it serves it. A power cut
    /// marks no futex, so only the lock shows that a region on a disk has a daemon.
    #[doc(hidden)]
    pub fn announce_lock(&self) {
        self.locked.store(1, Relaxed);
    }

    #[doc(hidden)]
    pub fn has_announced_lock(&self) -> bool {
        self.locked.load(Relaxed) != 0
    }

    /// The robust futex that a thread of the daemon holds for as long as it serves this region.
    pub fn owner_word(&self) -> &AtomicU32 {
        &self.owner
    }

    /// The futex that changes with every publish, and when the region is abandoned in good order.
    pub fn changes_word(&self) -> &AtomicU32 {
        &self.changes
    }
}
