//! `LIB$SIGNAL` and `LIB$STOP`, as the default handler ends them, and `LIB$MATCH_COND`.

use msgd_client::{Code, Severity};

use super::putmsg::{print, report};
use super::slots::{Caller, Slots};
use super::{Outcome, status};

/// The number of values to compare with that `(LIB$ROUTINES)` declares.
const FORTRAN_COMPARISONS: usize = 16;

fn signal(code: Code, rest: Slots) -> Outcome {
    let outcome = match code.is_inhibited() {
        true => Ok(status::NORMAL),
        false => print(code, |take| report(0, None, code, rest, take)),
    };
    if code.severity() == Some(Severity::Fatal) {
        // SAFETY: the program asked to end. C's `exit` lets FORTRAN and C flush their files.
        unsafe { libc::exit(Severity::Fatal as i32) };
    }
    outcome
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

/// `LIB$MATCH_COND match-condition-value, compare-condition-value...`
pub fn lib_match_cond(call: Slots) -> Outcome {
    let comparisons = match call.caller {
        Caller::Fortran => FORTRAN_COMPARISONS,
        _ => call.skip(1).count().unwrap_or(0),
    };
    let code = call.load(0).map(Code).ok_or(0_u32)?;
    // A shared message is the same condition whichever facility reports it.
    let is_same = |other: Code| match code.is_shared() {
        true => other.is_shared() && other.number() == code.number(),
        false => other.id() == code.id(),
    };
    let found = (1..=comparisons).find(|&at| call.load(at).map(Code).is_some_and(is_same));
    Ok(found.unwrap_or(0) as u32)
}
