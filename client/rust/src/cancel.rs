//! `pthread_cancel` ends a thread by unwinding it, which aborts the whole program if it meets Rust's
//! frames. So no call that is a cancellation point may act on a request; it stays pending.

use std::ffi::c_int;

const PTHREAD_CANCEL_DISABLE: c_int = 1;

unsafe extern "C" {
    safe fn pthread_setcancelstate(state: c_int, old: &mut c_int) -> c_int;
}

/// Runs `body`, which opens, closes, reads, writes or sleeps, with cancellation put off.
#[inline]
pub fn uncancelled<T>(body: impl FnOnce() -> T) -> T {
    let mut state = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &mut state);
    let result = body();
    pthread_setcancelstate(state, &mut 0);
    result
}
