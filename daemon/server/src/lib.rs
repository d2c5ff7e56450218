//! The msgd daemon: it watches catalog directories, compiles what changed, decides whether the
//! change is safe, and publishes it in shared memory.
//!
//! This library exists for `msgd` and `msgctl`, and is not a stable interface. Programs that want
//! messages use `msgd-client`.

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
    #[cfg(target_env = "gnu")]
    tune_malloc();
    logging::start(arguments.quiet);
    match daemon::run(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!("{}", msgd_compiler::printable(&format!("{error:#}")));
            ExitCode::FAILURE
        }
    }
}

#[cfg(target_env = "gnu")]
fn tune_malloc() {
    use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};
    // SAFETY: it only sets a number, and no other thread is allocating.
    let set = |parameter, value| unsafe { libc::mallopt(parameter, value) };
    // By default glibc keeps freed buffers as large as the largest that it has seen, so an idle
    // daemon would hold on to all that a compile needed.
    set(libc::M_MMAP_THRESHOLD, 256 << 10);
    // It also reserves 64 MiB of address space for each thread.
    if getrlimit(Resource::RLIMIT_AS).is_ok_and(|(limit, _)| limit != RLIM_INFINITY) {
        set(libc::M_ARENA_MAX, 1);
    }
}
