//! The functions of `msgd.h`. Their comments are copied into it; see `tests/header.rs`.

mod acmsxp;
mod argument;
mod format;
mod handle;
mod lookup;
mod msgid;
mod process;
