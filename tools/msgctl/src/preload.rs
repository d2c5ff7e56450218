//! Has a command load `libmsgd_nls.so`.

use std::env;
use std::ffi::OsString;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, anyhow, bail};

const NAME: &str = "libmsgd_nls.so";

/// The library of the same build or installation as `msgctl`.
pub fn library(msgctl: &Path) -> Result<PathBuf> {
    let multiarch = format!("lib/{}-linux-gnu", env::consts::ARCH);
    let (beside, prefix) = (msgctl.parent(), msgctl.ancestors().nth(2));
    let installed =
        prefix.into_iter().flat_map(|it| ["lib", &multiarch, "lib64"].map(|lib| it.join(lib)));
    let searched = env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
    let searched = env::split_paths(&searched).filter(|it| it.is_absolute());
    let places = beside.map(Path::to_owned).into_iter().chain(installed).chain(searched);
    places.map(|it| it.join(NAME)).find(|it| it.is_file()).ok_or_else(|| {
        anyhow!(
            "{NAME} is neither beside {} nor in the lib directory above it; \
             build it with `cargo build`, or name its directory in LD_LIBRARY_PATH",
            msgctl.display()
        )
    })
}

/// Puts `library` first in each of `variables`. `scratch` is a directory that outlasts the command.
pub fn set_up(
    command: &mut Command,
    library: &Path,
    variables: &[&str],
    scratch: Option<&Path>,
) -> Result<()> {
    // The loader parts its lists at these, and has no way to quote them.
    let is_plain =
        |path: &Path| !path.as_os_str().as_encoded_bytes().iter().any(|it| b" :$".contains(it));
    let path = match scratch.map(|it| it.join(NAME)) {
        _ if is_plain(library) => library.to_owned(),
        Some(link) if is_plain(&link) => symlink(library, &link).map(|()| link)?,
        _ => bail!(
            "{} cannot be preloaded, since its path has a blank, `:` or `$`; move it",
            library.display()
        ),
    };
    for name in variables {
        let mut list = OsString::from(&path);
        if let Some(others) = env::var_os(name).filter(|it| !it.is_empty()) {
            list.extend([":".into(), others]);
        }
        command.env(name, list);
    }
    Ok(())
}
