//! Leaves Rust's backtrace printer out of the library.
//!
//! With `RUST_BACKTRACE` set, a panic would walk the host program's stack and read its debugging
//! information. The code for that would be over a quarter of the library, and only the callback that Rust hands
//! to `_Unwind_Backtrace` reaches it. So the library has a private one that calls nothing back, and
//! link-time optimisation drops the rest. Raising and catching a panic do not use this function.

use std::ffi::{c_int, c_void};

use crate::boundary::guard;

const END_OF_STACK: c_int = 5;

// The program and its other libraries keep libgcc's. `packaging/static-library` makes this one local.
std::arch::global_asm!(".hidden _Unwind_Backtrace");

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Backtrace(_callback: *const c_void, _data: *mut c_void) -> c_int {
    guard(END_OF_STACK, || END_OF_STACK)
}
