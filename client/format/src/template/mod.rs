//! A message's text, parsed into literal runs and typed arguments.
//!
//! A front end fills a [`TemplateBuilder`] when it compiles. At lookup, [`Template::expand`] only
//! runs the stored operations.

mod argument;
mod builder;
pub mod fao;
mod number;
mod op;
mod output;
mod parsed;
mod prefix;
pub mod printf;
mod rare;
mod signature;
mod time;
mod writer;

pub use argument::{Arg, Arguments};
pub use builder::{TemplateBuilder, TooManyArguments};
pub use op::{Action, Op, Radix};
pub(crate) use output::Piece;
pub use output::{Capital, Draft, MAX_OUTPUT, Output, Sink};
pub use parsed::Template;
pub use prefix::Prefix;
pub use signature::{Kind, Signature};
pub use time::{Clock, Time};
