//! The manual's rules for the names of inputs and outputs.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::terminal::wrong_call;

/// The sources, each with the default type if it has none. A file with that type is preferred to
/// one with no type, which is more likely to be the linked program.
pub fn sources(given: &[PathBuf]) -> Result<Vec<PathBuf>> {
    if given.iter().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err(wrong_call("standard input can be read only once; give `-` once"));
    }
    let complete = |path: &PathBuf| {
        let name = path.file_name().filter(|_| path != "-" && path.extension().is_none());
        let Some(name) = name else { return path.clone() };
        let typed = [
            path.with_extension("msg"),
            path.with_extension("MSG"),
            path.with_file_name(name.to_ascii_lowercase()).with_extension("msg"),
            path.with_file_name(name.to_ascii_uppercase()).with_extension("MSG"),
        ];
        let found = typed.iter().chain([path]).find(|path| path.exists() && !path.is_dir());
        found.unwrap_or(&typed[0]).clone()
    };
    Ok(given.iter().map(complete).collect())
}

/// An output's path. What `given` leaves out of it comes from the working directory, the first
/// source's name and `extension`. `flag` is how to give it.
pub fn output(given: Option<&Path>, source: &Path, extension: &str, flag: &str) -> Result<PathBuf> {
    match given {
        Some(path) if !path.is_dir() && !path.as_os_str().as_encoded_bytes().ends_with(b"/") => {
            let is_stream = path == "-" || path.starts_with("/dev") && path.exists();
            let is_whole = is_stream || path.extension().is_some();
            Ok(if is_whole { path.to_owned() } else { path.with_extension(extension) })
        }
        _ if source == "-" => {
            Err(wrong_call(format!("standard input has no name for the output; give {flag}")))
        }
        directory => {
            let stem = source.file_stem().unwrap_or_default();
            let name: OsString = [stem, OsStr::new("."), extension.as_ref()].into_iter().collect();
            Ok(directory.unwrap_or(Path::new("")).join(name))
        }
    }
}

/// Refuses an output that would take the place of a source.
pub fn keep_apart(output: &Path, sources: &[PathBuf]) -> Result<()> {
    let identity = |path: &Path| {
        let file = fs::metadata(path).ok().filter(|file| path != "-" && file.is_file())?;
        Some((file.dev(), file.ino()))
    };
    let own = identity(output);
    if own.is_some() && sources.iter().any(|source| identity(source) == own) {
        let name = output.display();
        return Err(wrong_call(format!("{name} is a source; give the output another name")));
    }
    Ok(())
}
