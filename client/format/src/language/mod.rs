//! Languages: how they are written and stored, and which answer for which.

mod accept;
mod cldr;
mod list;
mod meaning;
mod name;
mod spelling;

pub use list::Languages;
pub use name::Language;
