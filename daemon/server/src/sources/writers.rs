//! Whether a file that was seen to change still has a writer. Setting only its modification time, or
//! `truncate(2)`, raises the same event as a write, and no close follows.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::{fs, io};

use nix::errno::Errno;
use nix::sys::statfs::{FsType, NFS_SUPER_MAGIC, fstatfs};

use super::open_file;

/// These grant no lease unless their server has, so a refusal proves nothing.
const REMOTE: [FsType; 3] = [NFS_SUPER_MAGIC, FsType(0xFF53_4D42), FsType(0xFE53_4D42)];

/// `None` if there is no telling.
pub(super) fn has_writer(path: &Path) -> Option<bool> {
    match open_file(path) {
        Ok((file, _)) => by_lease(&file).or_else(|| by_times(&file.metadata().ok()?)),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            by_times(&fs::metadata(path).ok()?)
        }
        Err(_) => Some(false),
    }
}

/// The kernel grants a read lease only on a file that no one has open for writing. It lets only the
/// file's owner and root ask. A writer that comes in the same instant raises SIGIO here.
fn by_lease(file: &File) -> Option<bool> {
    // SAFETY: the descriptor is open, and the command takes a number.
    let set =
        |kind: i32| Errno::result(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETLEASE, kind) });
    match set(libc::F_RDLCK).and_then(|_| set(libc::F_UNLCK)) {
        Ok(_) => Some(false),
        Err(Errno::EAGAIN) => {
            (!REMOTE.contains(&fstatfs(file).ok()?.filesystem_type())).then_some(true)
        }
        Err(_) => None,
    }
}

/// A write gives both times the present. Times that lie apart were set, which a writer does last.
fn by_times(file: &fs::Metadata) -> Option<bool> {
    (file.mtime().abs_diff(file.ctime()) > 1).then_some(false)
}
