use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Component, Path};

use msgd_compiler::gettext::Home;
use msgd_compiler::{
    Compiled, Diagnostic, Input, Options, Origin, compile_at, has_type, looks_like_catalog,
};
use nix::unistd::{Whence, lseek};

use super::Found;

/// The most that is read of any file. A compiled catalog may be larger than a source.
const MAX_FILE: u64 = 1 << 30;
/// How much of a file with no extension is read to tell whether it is a catalog.
const SAMPLE: u64 = 64 << 10;

/// Opens a regular file, and gives its size.
pub(crate) fn open_file(path: &Path) -> io::Result<(File, u64)> {
    // Without these flags, a FIFO would block the daemon and a terminal could adopt it.
    let file =
        File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() {
        Ok((file, metadata.len()))
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

fn read_up_to(file: &File, size: u64, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size.min(limit) as usize + 1)?;
    file.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads a regular file, unless it is beyond the limits for a source and for a compiled catalog.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let (file, size) = open_file(path)?;
    let is_compiled = || read_up_to(&open_file(path)?.0, size, 3).map(|start| start == b"MSG");
    if size > msgd_compiler::MAX_SOURCE as u64 && (size > MAX_FILE || !is_compiled()?) {
        return Err(io::Error::other("it is larger than the limit of 256 MiB"));
    }
    let bytes = read_up_to(&file, size, MAX_FILE);
    // A truncation shows before its event is queued, but holds the inode's lock until then. Reading
    // does not wait for that lock and this does, so the event is there when the caller looks.
    let _ = lseek(&file, 0, Whence::SeekHole);
    bytes
}

/// Enough of a file to tell what it is.
pub(super) fn sample(path: &Path) -> io::Result<Vec<u8>> {
    open_file(path).and_then(|(file, size)| read_up_to(&file, size, SAMPLE))
}

/// Where a file's name leaves it doubtful, its first bytes tell.
pub(super) fn is_source(path: &Path, is_doubtful: bool) -> bool {
    !is_doubtful || sample(path).is_ok_and(|start| looks_like_catalog(&start))
}

impl Found {
    /// Whether its name or its first bytes say that it is a source.
    pub fn is_source(&self) -> bool {
        is_source(&self.location.path, self.is_doubtful)
    }
}

/// Whether it is a gettext template, which is no source but may give the files beside it their domain.
pub(super) fn is_template(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    !is_hidden && has_type(path, "pot")
}

/// What the surroundings of a file say about its gettext domain.
pub fn home_of(path: &Path) -> Home {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    if path.components().any(|it| it == Component::ParentDir) {
        let real = path.parent().and_then(|it| it.canonicalize().ok());
        path = real.zip(path.file_name()).map_or(path.clone(), |(real, name)| real.join(name));
    }
    let mut home = Home { path, templates: Vec::new() };
    let directory = home.path.parent().filter(|_| home.may_name_a_language());
    let beside = directory.into_iter().flat_map(fs::read_dir).flatten().flatten();
    let templates = beside.map(|it| it.path()).filter(|it| is_template(it));
    home.templates =
        templates.filter_map(|it| Some(it.file_stem()?.to_str()?.to_owned())).collect();
    home.templates.sort();
    home
}

/// Compiles what was read from `path`. A file that could not be read is one with an error.
pub fn compile(
    path: &Path,
    origin: &Origin,
    bytes: &io::Result<Vec<u8>>,
    options: &Options,
) -> Compiled {
    let name = path.to_string_lossy();
    match bytes {
        Ok(bytes) => compile_at(&home_of(path), &[Input { name: &name, bytes }], origin, options),
        Err(error) => {
            let remedy = match error.kind() {
                io::ErrorKind::PermissionDenied => {
                    "let everyone read it; what is published is public anyway"
                }
                io::ErrorKind::NotFound => "check its name",
                _ => "mend or remove it",
            };
            Compiled::failed(
                origin,
                Diagnostic::error(&name, format!("cannot read the file: {error}"), remedy),
            )
        }
    }
}
