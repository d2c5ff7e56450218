//! Keeps unwinding from passing between C and Rust, which would abort the whole program.

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

const PTHREAD_CANCEL_DISABLE: c_int = 1;

unsafe extern "C" {
    safe fn pthread_setcancelstate(state: c_int, old: &mut c_int) -> c_int;
}

/// Runs `body`, which opens, closes, reads, writes or sleeps, with cancellation put off: it stays
/// pending. `pthread_cancel` ends a thread by unwinding it.
#[inline]
pub fn uncancelled<T>(body: impl FnOnce() -> T) -> T {
    let mut state = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &mut state);
    let result = body();
    pthread_setcancelstate(state, &mut 0);
    result
}

/// Runs the body of a function that C calls. If it panics, the result is `failure`.
#[inline(always)]
pub fn guard<T>(failure: T, body: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(failure)
}
