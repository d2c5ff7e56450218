//! The OpenVMS message routines, for C, FORTRAN and COBOL.
//!
//! Each file uses only those that come after it here:
//!
//! - [`entry`] exports each routine under every language's name.
//! - [`acms`], [`fao`], [`getmsg`], [`putmsg`] and [`signal`] have the routines, each written once.
//! - [`report`] makes the lines of a chain, and [`output`] prints them.
//! - [`expected`] says what arguments a message takes, and [`arguments`] gives them to its text.
//! - [`strings`] and [`slots`] read a call, whatever language made it.
//! - [`counted`], [`frame`], [`field`] and [`mappings`] know where things are in memory.
//! - [`process`] and [`status`] have what all routines share.

mod acms;
mod arguments;
mod counted;
mod entry;
mod expected;
mod fao;
mod field;
mod frame;
mod getmsg;
mod mappings;
mod output;
mod process;
mod putmsg;
mod report;
mod signal;
mod slots;
mod status;
mod strings;
