//! The msgd daemon: it watches catalog directories, compiles what changed, decides whether the
//! change is safe, and publishes it in shared memory.
//!
//! This library exists for `msgd` and `msgctl`, and is not a stable interface. Programs that want
//! messages use `msgd-client`.

mod config;
mod daemon;
mod home;
mod logging;
mod region;
pub mod request;
mod saved;
pub mod service;
pub mod sources;
pub mod status;

use std::process::ExitCode;

pub use config::Arguments;

/// Runs the daemon until it is told to stop. Call it before starting any thread.
pub fn main(arguments: &Arguments) -> ExitCode {
    // By default glibc keeps freed buffers as large as the largest that it has seen, so an idle
    // daemon would hold on to all that a compile needed.
    #[cfg(target_env = "gnu")]
    // SAFETY: it only sets a number, and no other thread is allocating.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 256 << 10);
    }
    logging::start(arguments.quiet);
    match daemon::run(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!("{}", msgd_compiler::printable(&format!("{error:#}")));
            ExitCode::FAILURE
        }
    }
}
