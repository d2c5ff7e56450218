//! The section of a compiled catalog that holds a gettext file's entries. Such a catalog has no
//! numbered messages, so a client that does not know the section finds it empty.

mod key;
mod read;
mod rule;
mod write;

pub use key::Key;
pub use read::{CATEGORIES, Entry, Form, MESSAGES, Section};
pub use rule::{Operator, Rule, Step};
pub use write::{Definition, Heading, Writer};
