//! A compiled catalog: one language of one catalog, as an immutable block of bytes.
//!
//! The same bytes sit in the region, in a `.msgc` file, in the daemon's saved state and in a linked
//! object. [`Catalog::open`] is cheap and its result is safe to read whatever the bytes are;
//! [`Catalog::verified`] also proves them sound.

mod entry;
#[doc(hidden)]
pub mod msgid;
mod plan;
mod read;
pub(crate) mod table;
mod verify;
mod write;

pub use entry::{Details, Entry};
pub use read::{Catalog, Format, MAGIC, VERSION};
pub use table::Table;
pub use write::{Block, CatalogWriter, Definition, Identity, Refused};
