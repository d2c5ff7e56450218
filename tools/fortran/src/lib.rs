//! The work of `msgctl fortran`, with no I/O: it makes a FORTRAN source's calls of the OpenVMS message
//! routines say how many arguments they have. Use it through that command.

// A source is cut into `lines`, and those are joined into `statement`s, with no blanks or comments.
// `walk` goes through them, and keeps a `scope` for each of their `units`. `call` and `include` make
// `edits`, `statuses` finds names that nothing defines, and `edits` writes the result.

#![forbid(unsafe_code)]

mod argument;
mod call;
mod edits;
mod finding;
mod include;
mod lines;
mod routines;
mod scope;
mod statement;
mod statuses;
mod structure;
mod syntax;
mod units;
mod walk;

#[doc(hidden)]
pub use lines::Form;
#[doc(hidden)]
pub use walk::{Options, Rewritten, Source, rewrite};
