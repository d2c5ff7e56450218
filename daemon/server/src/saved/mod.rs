//! The state directory: the blobs end to end in a pack, and a manifest that says where each is.
//!
//! A save appends to the pack and then replaces the manifest, so a crash leaves the state as it was
//! before or after it. In format 1, which is still read, each blob is a file of its own.

mod load;
mod pack;
mod saver;

use serde::{Deserialize, Serialize};

use crate::blob::Content;
pub(crate) use load::Saved;
pub(crate) use saver::{Report, Saver};

const MANIFEST: &str = "manifest.json";
const FORMAT: u32 = 2;

/// What the daemon needs to carry on from one version.
#[derive(Default)]
pub(crate) struct Memory {
    pub version: u64,
    pub blobs: Vec<Content>,
}

/// The defaults let a later format be read far enough to be named.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Manifest {
    format: u32,
    version: u64,
    /// The pack's name.
    pack: String,
    /// Each blob's offset and length in the pack.
    spans: Vec<(u64, usize)>,
    /// In format 1, each blob's file.
    #[serde(skip_serializing)]
    blobs: Vec<String>,
}
