//! Exports each routine under the names that each language's compiler asks for.
//!
//! Stable Rust cannot define a variadic function. But every argument of these routines is an
//! integer or an address, which Linux passes in registers and then on the stack, whether or not the
//! function is variadic. So each name is a few instructions that save the registers and pass on
//! where they and the stack are.

use super::slots::{Caller, Slots};
use super::{Outcome, acms, fao, getmsg, putmsg, signal, status};
use crate::boundary::guard;

#[cfg(target_arch = "x86_64")]
pub(super) const REGISTERS: usize = 6;
#[cfg(target_arch = "aarch64")]
pub(super) const REGISTERS: usize = 8;

#[cfg(target_arch = "x86_64")]
macro_rules! save_and_call {
    ($body:path) => {
        std::arch::naked_asm!(
            ".cfi_startproc",
            "sub rsp, 56",
            ".cfi_adjust_cfa_offset 56",
            "mov [rsp], rdi",
            "mov [rsp + 8], rsi",
            "mov [rsp + 16], rdx",
            "mov [rsp + 24], rcx",
            "mov [rsp + 32], r8",
            "mov [rsp + 40], r9",
            "mov rdi, rsp",
            "lea rsi, [rsp + 64]",
            "call {body}",
            "add rsp, 56",
            ".cfi_adjust_cfa_offset -56",
            "ret",
            ".cfi_endproc",
            body = sym $body,
        )
    };
}

#[cfg(target_arch = "aarch64")]
macro_rules! save_and_call {
    ($body:path) => {
        std::arch::naked_asm!(
            ".cfi_startproc",
            "stp x29, x30, [sp, #-80]!",
            ".cfi_def_cfa_offset 80",
            ".cfi_offset x29, -80",
            ".cfi_offset x30, -72",
            "mov x29, sp",
            "stp x0, x1, [sp, #16]",
            "stp x2, x3, [sp, #32]",
            "stp x4, x5, [sp, #48]",
            "stp x6, x7, [sp, #64]",
            "add x0, sp, #16",
            "add x1, sp, #80",
            "bl {body}",
            "ldp x29, x30, [sp], #80",
            ".cfi_def_cfa_offset 0",
            ".cfi_restore x29",
            ".cfi_restore x30",
            "ret",
            ".cfi_endproc",
            body = sym $body,
        )
    };
}

/// All the names share this, to keep the library small.
///
/// # Safety
/// As for [`Slots::of_call`].
#[inline(never)]
unsafe fn run(
    registers: *const usize,
    stack: *const usize,
    caller: Caller,
    routine: fn(Slots) -> Outcome,
) -> u32 {
    guard(status::ABORT, || {
        // SAFETY: the caller's promise.
        routine(unsafe { Slots::of_call(registers, stack, caller) }).unwrap_or_else(|status| status)
    })
}

macro_rules! export {
    ($($routine:path { $($caller:ident: $($name:literal),+;)+ })+) => {$($($(
        const _: () = {
            unsafe extern "C" fn body(registers: *const usize, stack: *const usize) -> u32 {
                // SAFETY: `entry` passes its call's arguments, and by the porting guide's rules
                // they are what the routine takes.
                unsafe { run(registers, stack, Caller::$caller, $routine) }
            }

            #[unsafe(naked)]
            #[unsafe(export_name = $name)]
            unsafe extern "C" fn entry() {
                save_and_call!(body)
            }
        };
    )+)+)+};
}

export! {
    getmsg::sys_getmsg {
        Macro: "msgd_sys_getmsg";
        C: "sys$getmsg", "SYS$GETMSG";
        Fortran: "sys$getmsg_";
        Cobol: "sys_24getmsg", "SYS_24GETMSG";
    }
    getmsg::lib_sys_getmsg {
        Macro: "msgd_lib_sys_getmsg";
        C: "lib$sys_getmsg", "LIB$SYS_GETMSG";
        Fortran: "lib$sys_getmsg_";
        Cobol: "lib_24sys_getmsg", "LIB_24SYS_GETMSG";
    }
    getmsg::lib_sfree1_dd {
        C: "lib$sfree1_dd", "LIB$SFREE1_DD";
    }
    putmsg::sys_putmsg {
        Macro: "msgd_sys_putmsg";
        C: "sys$putmsg", "SYS$PUTMSG";
        Fortran: "sys$putmsg_";
        Cobol: "sys_24putmsg", "SYS_24PUTMSG";
    }
    fao::sys_fao {
        Macro: "msgd_sys_fao";
        C: "sys$fao", "SYS$FAO";
        Fortran: "sys$fao_";
        Cobol: "sys_24fao", "SYS_24FAO";
    }
    fao::sys_faol {
        Macro: "msgd_sys_faol";
        C: "sys$faol", "SYS$FAOL";
        Fortran: "sys$faol_";
        Cobol: "sys_24faol", "SYS_24FAOL";
    }
    signal::lib_signal {
        Macro: "msgd_lib_signal";
        C: "lib$signal", "LIB$SIGNAL";
        Fortran: "lib$signal_";
        Cobol: "lib_24signal", "LIB_24SIGNAL";
    }
    signal::lib_stop {
        Macro: "msgd_lib_stop";
        C: "lib$stop", "LIB$STOP";
        Fortran: "lib$stop_";
        Cobol: "lib_24stop", "LIB_24STOP";
    }
    // Nothing tells where an uncounted list of these ends. FORTRAN's include file makes the call
    // with a fixed number of optional arguments.
    signal::lib_match_cond {
        Macro: "msgd_lib_match_cond";
        Fortran: "msgd_fortran_match_cond";
        Cobol: "lib_24match_cond", "LIB_24MATCH_COND";
    }
    acms::processing_status {
        C: "msgd_acms_status";
        Fortran: "msgd_acms_status_";
    }
}
