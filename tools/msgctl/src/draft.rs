//! Output that replaces a file whole or not at all.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use crate::terminal;

/// An output that is ready to take its place. Dropping it leaves the old one as it was.
pub struct Draft<'a> {
    path: &'a Path,
    content: &'a [u8],
    /// The hidden copy and the file that it replaces. Standard output and devices have none.
    file: Option<(NamedTempFile, PathBuf)>,
}

impl<'a> Draft<'a> {
    /// For `path`, or for standard output if that is `-`.
    pub fn new(path: &'a Path, content: &'a [u8]) -> Result<Self> {
        let old = fs::metadata(path).ok();
        let is_stream = path == "-" || old.as_ref().is_some_and(|old| !old.is_file());
        let write = || -> io::Result<_> {
            // A symbolic link stays one.
            let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            let mut file = tempfile::Builder::new()
                .prefix(".msgctl-")
                .permissions(Permissions::from_mode(0o666))
                .tempfile_in(real.parent().unwrap_or(Path::new("")))
                // Its own error names the hidden file, which the user knows nothing of.
                .map_err(|error| io::Error::from(error.kind()))?;
            old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
            file.as_file_mut().write_all(content)?;
            Ok((file, real))
        };
        let file = (!is_stream).then(write).transpose().with_context(|| failure(path))?;
        Ok(Self { path, content, file })
    }

    /// Puts each in its place. Streams go first, since they may yet fail and cannot be undone.
    pub fn commit_all(drafts: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut drafts: Vec<Self> = drafts.into_iter().collect();
        drafts.sort_by_key(|draft| draft.file.is_some());
        drafts.into_iter().try_for_each(Self::commit)
    }

    pub fn commit(self) -> Result<()> {
        let outcome = match self.file {
            Some((file, real)) => file.persist(real).map(drop).map_err(io::Error::from),
            None if self.path == "-" => return terminal::print(|out| out.write_all(self.content)),
            None => fs::write(self.path, self.content),
        };
        outcome.with_context(|| failure(self.path))
    }
}

fn failure(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
