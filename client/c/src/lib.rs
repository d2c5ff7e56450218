//! libmsgd: the C API in `include/msgd.h`, and the vendors' message routines.
//!
//! The headers state what each function needs of its caller, so the `unsafe` functions here do not
//! repeat it. Nothing here may allocate in a way that aborts on failure; see `msgd_client::memory`.

#![allow(clippy::missing_safety_doc, non_camel_case_types)]
#![warn(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

// Where the unwinder is linked statically, its own function would clash with this one.
#[cfg(all(target_env = "gnu", not(target_feature = "crt-static")))]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod backtrace;
mod boundary;
mod gather;
mod libcob;
mod mpe;
mod native;
// Taking a variable number of arguments needs a few instructions for each processor.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod openvms;
mod stdio;
// Message objects are written for these processors.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod symbols;

#[global_allocator]
static ALLOCATOR: msgd_client::memory::Allocator = msgd_client::memory::Allocator;
