//! How much more the daemon can take on. It asks before it takes in anything large, because a failed
//! allocation or the kernel's OOM killer would end the service for every catalog.

use std::fs;
use std::path::{Path, PathBuf};

use msgd_compiler::Diagnostic;
use nix::sys::resource::{Resource, getrlimit};
use nix::sys::statvfs::statvfs;

/// Less than this is not worth asking about.
const TRIFLE: usize = 4 << 20;
/// A compiled catalog is read, copied as it is verified, and copied into the region.
const COPIES: usize = 3;

/// What there is too little of.
#[derive(Clone, Debug)]
pub(crate) enum Shortage {
    Memory,
    Region(PathBuf),
}

impl Shortage {
    /// As an error in `file`.
    pub fn diagnostic(&self, file: &str) -> Diagnostic {
        let (cause, remedy) = match self {
            Self::Memory => {
                ("msgd has too little memory for it".to_owned(), "give msgd more memory")
            }
            Self::Region(directory) => (
                format!(
                    "there is no room for it in {}, or in the 4 GiB served",
                    directory.display()
                ),
                "make room",
            ),
        };
        Diagnostic::error(
            file,
            cause,
            format!("split the file, or {remedy} and run `msgctl reload`"),
        )
    }
}

/// The room for new compiled catalogs.
#[derive(Clone)]
pub(crate) struct Capacity {
    /// Where regions are made.
    pub directory: PathBuf,
    /// The bytes that are served now.
    pub live: usize,
}

impl Capacity {
    /// Whether `size` more compiled bytes can be taken in and published.
    pub fn admits(&self, size: usize) -> Result<(), Shortage> {
        self.admits_work(size, size.saturating_mul(COPIES))
    }

    /// The same for `size` bytes on top of `taken` that are not published yet. Asking takes a moment,
    /// so it is done once for every trifle.
    pub fn admits_more(&self, taken: usize, size: usize) -> Result<(), Shortage> {
        let total = taken + size;
        // What is taken is in memory already, but has yet to be copied into the region.
        let ask = || self.admits_work(total + TRIFLE, total + COPIES * TRIFLE);
        if total / TRIFLE == taken / TRIFLE { Ok(()) } else { ask() }
    }

    /// Whether there is `memory` to make `size` more compiled bytes, and room to publish them.
    pub fn admits_work(&self, size: usize, memory: usize) -> Result<(), Shortage> {
        // The next region is made beside this one.
        let room = || free_space(&self.directory).unwrap_or(usize::MAX).min(u32::MAX as usize);
        if !has_memory(memory) {
            Err(Shortage::Memory)
        } else if size >= TRIFLE && size.saturating_add(self.live) > room() {
            Err(Shortage::Region(self.directory.clone()))
        } else {
            Ok(())
        }
    }
}

/// The bytes that a file system has left, if it has a limit.
pub(crate) fn free_space(path: &Path) -> Option<usize> {
    let space = statvfs(path).ok().filter(|space| space.blocks() > 0)?;
    (space.blocks_available() as usize).checked_mul(space.fragment_size() as usize)
}

/// Whether `size` bytes that an earlier daemon stored can be taken in. Its limits may have been higher.
pub(crate) fn can_restore(size: usize) -> bool {
    has_memory(size.saturating_mul(COPIES))
}

fn has_memory(bytes: usize) -> bool {
    bytes < TRIFLE || own_headroom().chain(shared_headroom()).all(|left| bytes as u64 <= left)
}

/// What this process's own limits leave.
fn own_headroom() -> impl Iterator<Item = u64> {
    let limits = [(Resource::RLIMIT_AS, "VmSize:"), (Resource::RLIMIT_DATA, "VmData:")];
    limits.into_iter().filter_map(|(resource, usage)| {
        let used = number(Path::new("/proc/self/status"), usage)? << 10;
        Some(getrlimit(resource).ok()?.0.saturating_sub(used))
    })
}

/// What is left to this process and its children together: by the host, and by each control group.
pub(crate) fn shared_headroom() -> Option<u64> {
    let host = number(Path::new("/proc/meminfo"), "MemAvailable:").map(|kib| kib << 10);
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let of_groups = groups.lines().filter_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let group = [VERSION_2, VERSION_1].into_iter().find(|it| it.controllers == controllers)?;
        let above = Path::new(path.trim_start_matches('/')).ancestors();
        above.filter_map(|path| group.headroom(&Path::new(group.mount).join(path))).min()
    });
    of_groups.chain(host).min()
}

/// The names in one version of the control groups.
struct ControlGroup {
    controllers: &'static str,
    mount: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The page cache, which counts as used but is given up when memory is needed.
    caches: [&'static str; 2],
}

const VERSION_2: ControlGroup = ControlGroup {
    controllers: "",
    mount: "/sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    caches: ["active_file ", "inactive_file "],
};

const VERSION_1: ControlGroup = ControlGroup {
    controllers: "memory",
    mount: "/sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    caches: ["total_active_file ", "total_inactive_file "],
};

impl ControlGroup {
    fn headroom(&self, group: &Path) -> Option<u64> {
        let (limit, usage) =
            (number(&group.join(self.limit), "")?, number(&group.join(self.usage), "")?);
        let caches = self.caches.iter().filter_map(|name| number(&group.join("memory.stat"), name));
        Some(limit.saturating_sub(usage.saturating_sub(caches.sum())))
    }
}

/// The number on the first line of `file` that begins with `name`.
fn number(file: &Path, name: &str) -> Option<u64> {
    let content = fs::read_to_string(file).ok()?;
    content
        .lines()
        .find_map(|line| line.strip_prefix(name))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}
