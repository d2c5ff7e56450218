//! The bytes of msgd: compiled catalogs, the region's index, message codes and templates.
//!
//! Readers take a byte slice and know nothing of files or mappings. They check every offset and
//! never panic on bad bytes, because they run inside other people's programs. `docs/format.md`
//! describes the layouts.
//!
//! Programs want the `msgd-client` crate, which is built on this one.

#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    warn(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]

pub mod catalog;
mod class;
mod code;
mod error;
mod fields;
mod hash;
pub mod index;
mod language;
mod layout;
pub mod link;
pub mod mpe;
mod name;
pub mod region;
pub mod template;

pub use class::Class;
pub use code::{Code, Group, Id, Severity};
pub use error::{BadBytes, BadValue};
pub use fields::Fields;
pub use hash::checksum;
pub use language::{Language, Languages};
pub use layout::Span;
pub use name::{Name, Uuid};
