//! What the C library shows, with no lock, of whether `TZ` needs to be read again.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI32, AtomicUsize};

// `tzset` stores each of these whole, so an atomic load gives the old value or the new.
unsafe extern "C" {
    safe static tzname: [AtomicUsize; 2];
    safe static timezone: AtomicUsize;
    safe static daylight: AtomicI32;
}

/// Changes when `tzset` finds a zone with other abbreviations or another standard time.
pub fn mark() -> u64 {
    let words = tzname.iter().chain([&timezone]).map(|word| word.load(Relaxed) as u64);
    words.fold(daylight.load(Relaxed) as u64, |mark, word| {
        mark.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ word
    })
}

/// Whether the process is known to have no other thread.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub fn has_one_thread() -> bool {
    let flag: *const std::sync::atomic::AtomicU8;
    // Before 2.32 glibc lacks the variable, and only assembly can make a weak reference.
    // SAFETY: it loads the variable's address, or null, from the global offset table.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!(
            ".weak __libc_single_threaded",
            "mov {0}, qword ptr [rip + __libc_single_threaded@GOTPCREL]",
            out(reg) flag,
            options(pure, nomem, nostack, preserves_flags),
        );
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!(
            ".weak __libc_single_threaded",
            "adrp {0}, :got:__libc_single_threaded",
            "ldr {0}, [{0}, :got_lo12:__libc_single_threaded]",
            out(reg) flag,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    // SAFETY: the variable is one byte, and lasts for ever.
    unsafe { flag.as_ref() }.is_some_and(|flag| flag.load(Relaxed) != 0)
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub fn has_one_thread() -> bool {
    false
}
