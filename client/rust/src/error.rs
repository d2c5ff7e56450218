use std::path::PathBuf;
use std::{fmt, io};

use msgd_format::{BadBytes, BadValue};

/// Why an option, a file or the daemon's region could not be used. Lookups never fail.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A name, language or field list is malformed.
    Value(BadValue),
    /// A file could not be read.
    Io(PathBuf, io::Error),
    /// A file is not a compiled catalog or a region that this release reads.
    Content(PathBuf, BadBytes),
    /// Someone other than the runtime directory's owner could have written the region.
    Untrusted(PathBuf),
    /// An environment variable has a value that cannot be used.
    Variable(&'static str, Box<Error>),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(error) => error.fmt(f),
            Self::Io(path, error) => write!(f, "cannot read {}: {error}", path.display()),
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
