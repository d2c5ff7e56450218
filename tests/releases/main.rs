//! Today's tree keeps its promises to each release. `tests/releases/check` builds and installs them
//! all, and then runs these tests. See `docs/releases.md`.

mod catalogs;
mod clients;
mod installation;
mod kept;
mod library;
mod objects;
mod programs;
mod reader;
mod region;
mod upgrade;
mod writer;

use std::path::PathBuf;

/// A file in this directory.
fn fixture(name: &str) -> PathBuf {
    msgd_tests::project_dir().join("tests/releases").join(name)
}
