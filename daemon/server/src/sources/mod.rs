//! Finds the source files, and knows when each is safe to read.

mod batch;
mod events;
mod read;
mod tracker;
mod walk;
mod writing;

pub(crate) use events::{Change, Event, Events};
pub use read::{compile, read_file};
pub(crate) use tracker::{Look, Surroundings, Tracker};
pub use walk::{Found, Tree, walk};
