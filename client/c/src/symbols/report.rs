//! Tells the user that a module has wrong codes, and how to link it.

use std::ffi::{CStr, c_char};
use std::fmt::{self, Display};
use std::io::{Cursor, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use msgd_client::uncancelled;

use super::module::Module;

unsafe extern "C" {
    static mut program_invocation_name: *const c_char;
}

/// What is wrong with a module, from the least certain to the most. A number is a symbol's value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// Gold linked it against a status of `libmsgd.so`, and may have lost the value.
    Gold,
    /// The linker moves symbols, in a way that cannot be followed.
    Untraced,
    /// The linker moves symbols, and this is either a symbol or a true address.
    Doubtful(i64),
    /// The load address is added to this symbol, in a place that cannot be written.
    Moved(i64),
    /// This symbol of a shared library was not left to the loader.
    Imported(i64),
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const RELINK: &str = "Link with -no-pie or another linker, such as mold";
        const UNUSED: &str = "if the codes come from a header, use msgctl compile --no-symbols";
        match *self {
            Self::Gold => f.write_str(
                "message codes may be wrong: gold gives a system status the value 0 in static \
                 data. Link with another linker, or take the statuses from a header or include file.",
            ),
            Self::Untraced => write!(
                f,
                "message codes may be wrong: the linker adds the load address to message symbols. \
                 {RELINK}; or {UNUSED}."
            ),
            Self::Doubtful(value) => write!(
                f,
                "message codes may be wrong: the linker adds the load address to message symbols, \
                 and the one with the value 0x{:08X} cannot be told from an address. \
                 {RELINK}; or {UNUSED}.",
                value as u32
            ),
            Self::Moved(value) => write!(
                f,
                "message codes are wrong: the linker added the load address to the message symbol \
                 with the value 0x{:08X}. {RELINK}.",
                value as u32
            ),
            Self::Imported(value) => write!(
                f,
                "message codes are wrong: the linker lost the value 0x{:08X} of a message symbol \
                 in a shared library. Compile with -fPIC, and do not link with gold.",
                value as u32
            ),
        }
    }
}

/// Writes one line to standard error, unless this process has had one.
pub fn once(module: Module, fault: Fault) {
    static IS_SAID: AtomicBool = AtomicBool::new(false);
    if IS_SAID.swap(true, Relaxed) {
        return;
    }
    // SAFETY: the C library sets this to the program's first argument before any constructor runs.
    let program = unsafe { crate::boundary::bytes(program_invocation_name) };
    let path = Some(module.path).filter(|path| !path.is_empty()).map(CStr::to_bytes);
    let name = path.or(program).unwrap_or_default();

    let mut line = Cursor::new([0; 1024]);
    let _ = line.write_all(b"msgd: ");
    let _ = line.write_all(name.get(name.len().saturating_sub(512)..).unwrap_or_default());
    let _ = writeln!(line, ": {fault}");
    let line = line.get_ref().get(..line.position() as usize).unwrap_or_default();
    // The stream is left alone: the program may yet choose its buffer or its orientation.
    // SAFETY: the pointer comes with its length.
    uncancelled(|| unsafe { libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), line.len()) });
}
