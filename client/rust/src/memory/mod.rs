//! Allocation that reports failure. The standard library's aborts the program, so whatever a C
//! caller can reach allocates only through these functions or after a `try_reserve`.

mod allocator;
mod fallible;
mod list;
pub(crate) mod pages;
mod reserve;

pub use allocator::Allocator;
pub use fallible::{NoMemory, boxed, joined, lossy, lossy_pieces, room};
pub use list::List;
