//! `LIB$SIGNAL` and `LIB$STOP`, as the default handler ends them; `SYS$EXIT`; and `LIB$MATCH_COND`.

use msgd_client::{Code, Severity};

use super::output::print;
use super::report::report;
use super::slots::Slots;
use super::status::{self, Outcome};
use crate::stdio;

/// The number of values to compare with that `(LIB$ROUTINES)` declares.
const DECLARED_COMPARISONS: usize = 16;

fn show(code: Code, rest: Slots) -> Outcome {
    match code.is_inhibited() {
        true => Ok(status::NORMAL),
        false => print(code, &mut |take| report(0, None, code, rest, take)),
    }
}

/// An exit status has only eight bits, and 0 for success. So a failure's is its severity, and a
/// warning's is 1.
fn exit(code: Code) -> ! {
    let status = if code.is_success() { 0 } else { (code.0 & 7).max(1) };
    // SAFETY: the program asked to end. C's `exit` lets FORTRAN and C flush their files.
    unsafe { libc::exit(status as i32) }
}

fn signal(code: Code, rest: Slots) -> Outcome {
    let outcome = show(code, rest);
    if code.severity() == Some(Severity::Fatal) { exit(code) } else { outcome }
}

/// `LIB$SIGNAL condition-value, [number-of-arguments, [FAO-argument]...]...`
pub fn lib_signal(call: Slots) -> Outcome {
    signal(Code(call.longword(0).ok_or(status::INSFARG)?), call.skip(1))
}

/// `LIB$STOP`, with the same arguments.
pub fn lib_stop(call: Slots) -> Outcome {
    let code = Code(call.longword(0).unwrap_or(status::INSFARG));
    signal(code.with_severity(Severity::Fatal), call.skip(1))
}

/// `SYS$EXIT [code]`
pub fn sys_exit(call: Slots) -> Outcome {
    let default = if call.is_out_of_step() { status::BADPARAM } else { status::NORMAL };
    let code = Code(call.longword(0).unwrap_or(default));
    if !code.is_success() {
        let _ = show(code, call.take(0));
    }
    exit(code)
}

/// `LIB$MATCH_COND match-condition-value, compare-condition-value...`
pub fn lib_match_cond(call: Slots) -> Outcome {
    if !call.is_plain_fortran() {
        return Ok(position_of_match(call, call.skip(1).count().unwrap_or(0)));
    }
    // Only the first value to compare with is sure to be there.
    let position = position_of_match(call, 1);
    if position == 0 {
        stdio::to_error(
            b"msgd: LIB$MATCH_COND cannot tell how many arguments it has, and gives 0. \
              Pass the source through `msgctl fortran`.\n",
        );
    }
    Ok(position)
}

/// The same, through the interface in `(LIB$ROUTINES)`, which passes a null for each value left out.
pub fn declared_match_cond(call: Slots) -> Outcome {
    Ok(position_of_match(call, DECLARED_COMPARISONS))
}

fn position_of_match(call: Slots, comparisons: usize) -> u32 {
    let Some(code) = call.load(0).map(Code) else { return 0 };
    // A shared message is the same condition whichever facility reports it.
    let is_same = |other: Code| match code.is_shared() {
        true => other.is_shared() && other.number() == code.number(),
        false => other.id() == code.id(),
    };
    let found = (1..=comparisons).find(|&at| call.load(at).map(Code).is_some_and(is_same));
    found.unwrap_or(0) as u32
}
