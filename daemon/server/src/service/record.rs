//! The stored form of what a service knows. Numbers that stand for blobs are their IDs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Identities;
use crate::blob::{Blob, Content, RECORD};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Record {
    Source(SourceRecord),
    Catalog(CatalogRecord),
    Claims(BTreeMap<String, Vec<u64>>),
    Directories(Identities),
}

impl Record {
    pub fn seal(&self) -> Blob {
        // It fails only for a path that is not UTF-8, and the daemon serves none.
        Content::seal(RECORD, &serde_json::to_vec(self).unwrap_or_default()).into()
    }

    /// `None` for any other blob, and for a kind of record that a later release has added.
    pub fn read(content: &Content) -> Option<Self> {
        serde_json::from_slice(content.body(RECORD)?).ok()
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct SourceRecord {
    pub key: PathBuf,
    pub path: PathBuf,
    pub root: PathBuf,
    pub digest: u64,
    pub warnings: usize,
    /// Each unit's block and lines.
    pub units: Vec<(u64, u64)>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct CatalogRecord {
    pub name: String,
    #[serde(flatten)]
    pub standing: StandingRecord,
    pub seniority: Option<u64>,
    pub changed: u64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct StandingRecord {
    pub chosen: Vec<PathBuf>,
    #[serde(rename = "anchors")]
    pub bases: Vec<BaseRecord>,
    /// A record that lacks them is from a daemon that served every layer's last good version.
    pub layers: Option<Vec<PieceRecord>>,
    #[serde(default)]
    pub stagger: StaggerRecord,
    /// Each language's block.
    pub served: Vec<(String, u64)>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct StaggerRecord {
    /// Each layer, and what it replaced.
    pub ahead: Vec<(PieceRecord, Option<PieceRecord>)>,
    pub early: BTreeSet<u64>,
    pub behind: BTreeSet<u64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct BaseRecord {
    pub language: String,
    #[serde(flatten)]
    pub piece: PieceRecord,
    pub withdrawn: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct PieceRecord {
    pub block: u64,
    #[serde(default)]
    pub lines: u64,
    pub root: PathBuf,
    pub path: PathBuf,
}
