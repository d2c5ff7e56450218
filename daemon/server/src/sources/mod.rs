//! Finds the source files, and knows when each is safe to read.

mod batch;
mod child;
mod events;
mod languages;
mod large;
mod missing;
mod mounts;
mod read;
mod tracker;
mod walk;
mod writers;
mod writing;

pub use child::compile_if_asked;
pub(crate) use events::{Change, Event, Events};
pub use languages::{Place, origin_within, settle_languages};
pub(crate) use mounts::mount_changes;
pub(crate) use read::open_file;
pub use read::{compile, home_of, read_file};
pub(crate) use tracker::{Look, Surroundings, Tracker};
pub use walk::{Found, Tree, walk};
