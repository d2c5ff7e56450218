//! The msgd daemon: it watches catalog directories, compiles what changed, decides whether the
//! change is safe, and publishes it in shared memory.
//!
//! This library exists for `msgd` and `msgctl`, and is not a stable interface. Programs that want
//! messages use `msgd-client`.

mod allocator;
mod blob;
mod capacity;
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
mod workers;

use std::process::ExitCode;

pub use config::Arguments;
pub use home::is_claimed;
pub use sources::compile_if_asked;

/// Runs the daemon until it is told to stop. Call it before starting any thread, and after
/// [`compile_if_asked`].
pub fn main(arguments: &Arguments) -> ExitCode {
    allocator::tune();
    logging::start(arguments.quiet);
    match daemon::run(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!("{}", msgd_compiler::printable(&format!("{error:#}")));
            ExitCode::FAILURE
        }
    }
}
