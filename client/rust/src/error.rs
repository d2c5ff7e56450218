use std::ffi::{OsStr, OsString};
use std::fmt;
use std::io::{self, ErrorKind};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

use msgd_format::{BadBytes, BadValue};
use nix::errno::Errno;

use crate::memory::{self, NoMemory};

/// Why an option, a file or the daemon's region could not be used. Lookups never fail.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A name, language or field list is malformed.
    Value(BadValue),
    /// A file could not be read. Want of memory is `ENOMEM`, and may have no path.
    Io(PathBuf, io::Error),
    /// A file is not a compiled catalog or a region that this release reads.
    Content(PathBuf, BadBytes),
    /// Someone other than the runtime directory's owner could have written the region.
    Untrusted(PathBuf),
    /// An environment variable has a value that cannot be used.
    Variable(&'static str, Box<Error>),
}

impl Error {
    /// An error about `path`, or else that there is no memory to say so.
    pub(crate) fn at(path: impl AsRef<OsStr>, error: impl FnOnce(PathBuf) -> Self) -> Self {
        let copy = memory::joined(&[path.as_ref().as_bytes()]);
        copy.map_or_else(Self::from, |copy| error(OsString::from_vec(copy).into()))
    }

    /// Whether the call could succeed with more memory.
    pub(crate) fn is_no_memory(&self) -> bool {
        match self {
            Self::Io(_, error) => error.kind() == ErrorKind::OutOfMemory,
            Self::Variable(_, error) => error.is_no_memory(),
            _ => false,
        }
    }
}

/// An `io::Error` allocates to hold words of our own, and also to show the system's, for which it
/// takes the C library's locks as well. So the words are here.
fn describe(error: &io::Error, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match (error.raw_os_error(), error.kind()) {
        _ if error.get_ref().is_some() => write!(f, "{error}"),
        (Some(number), _) => write!(f, "{} (os error {number})", Errno::from_raw(number).desc()),
        (_, ErrorKind::InvalidInput) => f.write_str("it is not a regular file of at most 1 GiB"),
        (_, ErrorKind::PermissionDenied) => {
            f.write_str("a set-user-ID program reads it only by an absolute path")
        }
        (_, kind) => write!(f, "{kind}"),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(error) => error.fmt(f),
            Self::Io(..) if self.is_no_memory() => f.write_str("there is not enough memory"),
            Self::Io(path, error) => {
                write!(f, "cannot read {}: ", path.display())?;
                describe(error, f)
            }
            Self::Content(path, error) => write!(f, "cannot use {}: {error}", path.display()),
            Self::Untrusted(path) => write!(
                f,
                "{} is not a regular file that only its directory's owner can write; restart msgd",
                path.display()
            ),
            Self::Variable(name, error) => write!(f, "{name}: {error}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<BadValue> for Error {
    fn from(error: BadValue) -> Self {
        Self::Value(error)
    }
}

#[doc(hidden)]
impl From<NoMemory> for Error {
    fn from(error: NoMemory) -> Self {
        Self::Io(PathBuf::new(), error.into())
    }
}
