//! Exports each routine under the names that each language's compiler asks for.
//!
//! Stable Rust cannot define a variadic function. But every argument of these routines is an
//! integer or an address, which Linux passes in registers and then on the stack, whether or not the
//! function is variadic. So each name is a few instructions that save the registers and pass on
//! where they and the stack are.

use super::frame::Frame;
use super::slots::{Caller, Slots};
use super::status::{self, Outcome};
use super::{acms, fao, getmsg, output, putmsg, signal, strings};
use crate::boundary::guard;
use crate::stdio;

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
/// As for [`Frame::new`] and [`Slots::of_call`].
#[inline(never)]
unsafe fn run(
    registers: *const usize,
    stack: *const usize,
    caller: Caller,
    routine: fn(Slots) -> Outcome,
) -> u32 {
    guard(status::ABORT, || {
        // SAFETY: the caller's promise.
        let call = unsafe { Slots::of_call(Frame::new(registers, stack), caller) };
        if call.is_out_of_step() {
            stdio::to_error(
                b"msgd: a message routine was given %VAL of a REAL, and cannot read its arguments. \
                  Declare that variable INTEGER.\n",
            );
        }
        routine(call).unwrap_or_else(|status| status)
    })
}

macro_rules! export {
    ($($routine:path { $($caller:ident: $($name:literal),+;)+ })+) => {$($(
        const _: () = {
            unsafe extern "C" fn body(registers: *const usize, stack: *const usize) -> u32 {
                // SAFETY: `entry` passes its call's arguments, and by the porting guide's rules
                // they are what the routine takes.
                unsafe { run(registers, stack, Caller::$caller, $routine) }
            }

            $(const _: () = {
                #[unsafe(naked)]
                #[unsafe(export_name = $name)]
                unsafe extern "C" fn entry() {
                    save_and_call!(body)
                }
            };)+
        };
    )+)+};
}

// `msgctl fortran` puts `MSGD_` before the name in a CALL, since gfortran refuses to call what has
// been declared as a function. The `MSGD_F_` names are those that the modules declare for it.
export! {
    getmsg::sys_getmsg {
        Macro: "msgd_sys_getmsg";
        C: "sys$getmsg", "SYS$GETMSG";
        Fortran: "sys$getmsg_", "msgd_sys$getmsg_";
        Cobol: "sys_24getmsg", "SYS_24GETMSG";
    }
    getmsg::lib_sys_getmsg {
        Macro: "msgd_lib_sys_getmsg";
        C: "lib$sys_getmsg", "LIB$SYS_GETMSG";
        Fortran: "lib$sys_getmsg_", "msgd_lib$sys_getmsg_";
        Cobol: "lib_24sys_getmsg", "LIB_24SYS_GETMSG";
    }
    strings::lib_sfree1_dd {
        C: "lib$sfree1_dd", "LIB$SFREE1_DD";
    }
    putmsg::sys_putmsg {
        Macro: "msgd_sys_putmsg", "msgd_sys_putmsg_sized";
        C: "sys$putmsg", "SYS$PUTMSG";
        Fortran: "sys$putmsg_", "msgd_sys$putmsg_";
        Cobol: "sys_24putmsg", "SYS_24PUTMSG";
    }
    putmsg::unknown_slots {
        C: "msgd_unknown_slots_";
    }
    fao::sys_fao {
        Macro: "msgd_sys_fao";
        C: "sys$fao", "SYS$FAO";
        Fortran: "sys$fao_", "msgd_sys$fao_";
        Cobol: "sys_24fao", "SYS_24FAO";
    }
    fao::sys_faol {
        Macro: "msgd_sys_faol", "msgd_sys_faol_sized";
        C: "sys$faol", "SYS$FAOL";
        Fortran: "sys$faol_", "msgd_sys$faol_";
        Cobol: "sys_24faol", "SYS_24FAOL";
    }
    fao::lib_sys_fao {
        Macro: "msgd_lib_sys_fao";
        C: "lib$sys_fao", "LIB$SYS_FAO";
        Fortran: "lib$sys_fao_", "msgd_lib$sys_fao_", "msgd_f_lib$sys_fao_";
        Cobol: "lib_24sys_fao", "LIB_24SYS_FAO";
    }
    fao::lib_sys_faol {
        Macro: "msgd_lib_sys_faol_sized";
        C: "lib$sys_faol", "LIB$SYS_FAOL";
        Fortran: "lib$sys_faol_", "msgd_lib$sys_faol_", "msgd_f_lib$sys_faol_";
        Cobol: "lib_24sys_faol", "LIB_24SYS_FAOL";
    }
    output::lib_put_output {
        C: "lib$put_output", "LIB$PUT_OUTPUT";
        Fortran: "lib$put_output_", "msgd_lib$put_output_", "msgd_f_lib$put_output_";
        Cobol: "lib_24put_output", "LIB_24PUT_OUTPUT";
    }
    signal::sys_exit {
        C: "sys$exit", "SYS$EXIT";
        Fortran: "sys$exit_", "msgd_sys$exit_", "msgd_f_sys$exit_";
        Cobol: "sys_24exit", "SYS_24EXIT";
    }
    signal::lib_signal {
        Macro: "msgd_lib_signal";
        C: "lib$signal", "LIB$SIGNAL";
        Fortran: "lib$signal_", "msgd_lib$signal_";
        Cobol: "lib_24signal", "LIB_24SIGNAL";
    }
    signal::lib_stop {
        Macro: "msgd_lib_stop";
        C: "lib$stop", "LIB$STOP";
        Fortran: "lib$stop_", "msgd_lib$stop_";
        Cobol: "lib_24stop", "LIB_24STOP";
    }
    // Nothing tells where an uncounted list of these ends, so C has no name for one.
    signal::lib_match_cond {
        Macro: "msgd_lib_match_cond";
        Fortran: "lib$match_cond_", "msgd_lib$match_cond_", "msgd_f_lib$match_cond_";
        Cobol: "lib_24match_cond", "LIB_24MATCH_COND";
    }
    signal::declared_match_cond {
        Fortran: "msgd_fortran_match_cond";
    }
    acms::processing_status {
        C: "msgd_acms_status";
        Fortran: "msgd_acms_status_";
    }
}
