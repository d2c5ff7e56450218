//! POSIX shared memory.

use std::io;
use std::path::{Path, PathBuf};

use shared_memory::{ShmemConf, ShmemError};

/// Where Linux keeps POSIX shared memory.
pub(super) const DIRECTORY: &str = "/dev/shm";

/// Creates an object that did not exist, with mode 0600 and no pages. The crate maps all of it, so it
/// is made small, and takes no address space from a daemon that has little.
pub(super) fn create(name: &str) -> io::Result<PathBuf> {
    let mut memory = ShmemConf::new().os_id(format!("/{name}")).size(1).create().map_err(
        |error| match error {
            ShmemError::MapCreateFailed(code) | ShmemError::UnknownOsError(code) => {
                io::Error::from_raw_os_error(code as i32)
            }
            other => io::Error::other(other.to_string()),
        },
    )?;
    // Or it would be unlinked on drop, and clients that start after the daemon stops would find nothing.
    memory.set_owner(false);
    Ok(Path::new(DIRECTORY).join(name))
}
