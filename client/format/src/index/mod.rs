//! An index: one version of what the region serves.
//!
//! Its size follows the number of catalogs, never the number of messages, so publishing an edit
//! costs the same however much else is served.

mod read;
mod write;

pub use read::{Claim, Index, Route, Served};
pub use write::{IndexWriter, Placed};

pub use crate::catalog::table::Query;
