//! Looks messages up in the shared memory of the msgd daemon.
//!
//! When an operator saves a catalog, the next lookup gives the new words. A lookup takes no lock,
//! allocates nothing and makes no system call. The client starts no thread, keeps no descriptor
//! and prints nothing.
//!
//! ```
//! use msgd_client::{Client, Fields, args};
//!
//! // Opening never fails. With no daemon, only the built-in system messages are known.
//! let client = Client::open();
//!
//! let line = client.format("SHR$_OPENIN", args!["stock.dat"]);
//! assert_eq!(line, "%SYSTEM-W-OPENIN, error opening stock.dat as input");
//!
//! let line = client.line(0x2C, args![]).fields(Fields::SEVERITY | Fields::TEXT);
//! assert_eq!(line.to_string(), "%F, abort");
//! ```
//!
//! One [`Client`] serves any number of threads, so it can live in a `static`:
//!
//! ```
//! use std::sync::LazyLock;
//! static MESSAGES: LazyLock<msgd_client::Client> = LazyLock::new(msgd_client::Client::open);
//! # assert!(MESSAGES.get(1).is_some());
//! ```
//!
//! # Search order
//!
//! 1. Text [linked](link) into the program.
//! 2. The process's own catalog: [`Options::supplement`] or `MSGD_CATALOG`.
//! 3. The served catalogs: all, or the one named by [`Options::catalog`].
//! 4. The built-in system messages.
//!
//! # System calls
//!
//! A lookup makes system calls in two cases: once when the daemon has moved to a new region, and at
//! most once a second while it has no daemon's region. They are `openat`, `statx`, `mmap`, `munmap`
//! and `close`. [`Options::frozen`] switches them off. Apart from that, `!%D` and `!%T` read the time
//! zone's file, and allocate for it, if `TZ` has a value that it has not had when a client opened.

#![cfg_attr(
    not(test),
    warn(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]

pub mod acmsxp;
mod chain;
mod client;
mod clock;
mod connection;
mod environment;
mod error;
mod file;
mod found;
mod key;
mod line;
mod linked;
mod mapping;
mod memo;
#[doc(hidden)]
pub mod memory;
mod message;
mod msgid;
mod options;
mod own;
mod resolve;
mod search;
mod settings;
mod sinks;
mod snapshot;
mod spoken;
mod unwind;
mod zone;

pub use chain::Chain;
pub use client::Client;
pub use clock::local_time;
pub use environment::{fields, runtime_dir, set_fields};
pub use error::Error;
pub use key::Key;
pub use line::Line;
pub use linked::link;
pub use message::Message;
pub use msgd_format as format;
pub use msgd_format::template::{Arg, Arguments};
pub use msgd_format::{Code, Fields, Language, Languages, Severity};
pub use msgid::Msgid;
pub use options::Options;
pub use own::Supplement;
pub use sinks::Buffer;
pub use snapshot::{Snapshot, Version};
// For the C libraries.
#[doc(hidden)]
pub use {
    environment::{is_privileged, with_first_variable, with_variable},
    file::{PathBuffer, open_warily},
    memo::Note,
    msgid::{Asked, note_of, noted},
    own::{Own, parse_name},
    settings::Settings,
    spoken::Spoken,
    unwind::{guard, uncancelled},
};

/// Runs the manual's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;

/// Makes the typed arguments of a message from strings, paths, numbers, characters and times.
///
/// ```
/// let path = std::path::Path::new("/var/stock.dat");
/// let arguments = msgd_client::args![path, 3, "x"];
/// assert_eq!(arguments[1], msgd_client::Arg::Signed(3));
/// ```
#[macro_export]
macro_rules! args {
    () => { [$crate::Arg::Signed(0); 0] };
    ($($value:expr),+ $(,)?) => { [$($crate::Arg::from($value)),+] };
}
