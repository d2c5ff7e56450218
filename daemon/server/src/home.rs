//! The runtime directory, and the lock that keeps it to one daemon.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, IntoInnerError, Read};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use nix::errno::Errno;
use nix::fcntl::{Flock, FlockArg};
use nix::unistd::geteuid;
use serde::Serialize;

use crate::request;

const LOCK: &str = "lock";

/// Another daemon has the runtime directory.
#[derive(Debug, thiserror::Error)]
#[error("another msgd already serves {0}; stop it, or give this one its own --runtime-dir")]
pub(crate) struct Taken(PathBuf);

pub(crate) struct Home {
    lock: Flock<File>,
    lock_path: PathBuf,
}

impl Home {
    pub fn claim(directory: &Path) -> Result<Self> {
        let unusable = || {
            format!(
                "cannot use the runtime directory {}; choose one with --runtime-dir",
                directory.display()
            )
        };
        make_directory(directory, 0o755).with_context(unusable)?;
        let metadata = fs::metadata(directory).with_context(unusable)?;
        if metadata.mode() & 0o002 != 0
            || !(geteuid().is_root() || metadata.uid() == geteuid().as_raw())
        {
            bail!(
                "the runtime directory {} is another user's or is writable by all, so clients could not trust it; \
                 choose one of your own with --runtime-dir",
                directory.display()
            );
        }
        // No one else may open it, since anyone who could would be able to hold the lock.
        let lock_path = directory.canonicalize()?.join(LOCK);
        let mut options = File::options();
        options
            .write(true)
            .create(true)
            .mode(0o600)
            .custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK);
        let lock = match Flock::lock(
            options.open(&lock_path).with_context(unusable)?,
            FlockArg::LockExclusiveNonblock,
        ) {
            Ok(lock) => lock,
            Err((_, Errno::EWOULDBLOCK)) => bail!(Taken(directory.to_owned())),
            Err((_, error)) => return Err(error).with_context(unusable),
        };
        request::prepare(directory).with_context(unusable)?;
        remove_drafts(directory);
        Ok(Self { lock, lock_path })
    }

    /// With links resolved.
    pub fn lock_path(&self) -> &Path {
        &self.lock_path
    }

    /// Whether the directory is still the one that was claimed.
    pub fn is_intact(&self) -> bool {
        is_same_file(&self.lock, &self.lock_path)
    }

    /// Whether the directory now has another daemon's lock.
    pub fn is_taken(&self) -> bool {
        !self.is_intact() && self.lock_path.exists()
    }
}

/// Whether a daemon has this runtime directory. Only its owner and root can find out.
pub fn is_claimed(runtime_dir: &Path) -> io::Result<bool> {
    let mut options = File::options();
    let lock = options.read(true).custom_flags(libc::O_NONBLOCK).open(runtime_dir.join(LOCK))?;
    Ok(matches!(Flock::lock(lock, FlockArg::LockSharedNonblock), Err((_, Errno::EWOULDBLOCK))))
}

pub(crate) fn is_same_file(file: &File, path: &Path) -> bool {
    let identity = |metadata: fs::Metadata| (metadata.dev(), metadata.ino());
    file.metadata()
        .is_ok_and(|open| fs::metadata(path).is_ok_and(|named| identity(open) == identity(named)))
}

/// Makes a directory and its parents. The umask must not decide who can reach the region.
pub(crate) fn make_directory(path: &Path, mode: u32) -> io::Result<()> {
    if path.is_dir() {
        return Ok(());
    }
    path.parent().map_or(Ok(()), |parent| make_directory(parent, 0o755))?;
    match fs::create_dir(path) {
        Err(_) if path.is_dir() => Ok(()),
        made => made.and_then(|()| fs::set_permissions(path, Permissions::from_mode(mode))),
    }
}

/// 32 hex digits. No one can take a name first if no one can guess it.
pub(crate) fn random_name() -> io::Result<String> {
    let mut random = [0; 16];
    File::open("/dev/urandom")?.read_exact(&mut random)?;
    Ok(format!("{:032x}", u128::from_le_bytes(random)))
}

const DRAFT: &str = ".msgd-draft";

/// Replaces a JSON file in one step. A `durable` one is on the disk first.
pub(crate) fn replace_file(path: &Path, content: &impl Serialize, durable: bool) -> io::Result<()> {
    let draft =
        tempfile::Builder::new().prefix(DRAFT).tempfile_in(path.parent().unwrap_or(path))?;
    draft.as_file().set_permissions(Permissions::from_mode(0o644))?;
    let mut out = BufWriter::with_capacity(64 << 10, draft.as_file());
    serde_json::to_writer(&mut out, content)?;
    out.into_inner().map_err(IntoInnerError::into_error)?;
    if durable {
        draft.as_file().sync_data()?;
    }
    draft.persist(path).map(drop).map_err(|failed| failed.error)
}

/// Removes what `replace_file` was writing when a daemon was killed.
pub(crate) fn remove_drafts(directory: &Path) {
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(DRAFT) {
            let _ = fs::remove_file(entry.path());
        }
    }
}
