//! Makes one typed Rust function for each message of a source, so that a wrong argument is a
//! compile error. In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), msgd_build::Error> {
//!     msgd_build::Messages::new("messages/stock.msg").generate()
//! }
//! ```
//!
//! In the program, which depends on `msgd-client`:
//!
//! ```text
//! mod stock {
//!     include!(concat!(env!("OUT_DIR"), "/stock.rs"));
//! }
//!
//! let client = msgd_client::Client::open();
//! eprintln!("{}", stock::stock_low(&client, "bolts", 3));
//! ```
//!
//! The text comes live from the served catalog of the same name. The program finds each message by
//! its symbol, so the catalog may be renumbered, and it carries the text for when no daemon answers.
//!
//! [`symbols`] and [`Table`] are what `msgctl symbols` and `msgctl compile` are made of.

#![forbid(unsafe_code)]

mod error;
mod messages;
pub mod symbols;
mod table;

pub use error::Error;
pub use messages::Messages;
pub use table::{Pointer, Table};
