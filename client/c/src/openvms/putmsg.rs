//! `SYS$PUTMSG`.

use msgd_client::format::template::Sink;
use msgd_client::memory::lossy_pieces;
use msgd_client::{Buffer, Code};

use super::mappings::Access;
use super::output::{LONGEST, Take, print};
use super::process::client;
use super::report::{RMS, report};
use super::slots::{Caller, Slots, Width};
use super::status::{self, Outcome};

// The positions of the arguments.
const VECTOR: usize = 0;
const ACTION: usize = 1;
const FACILITY: usize = 2;
const PARAMETER: usize = 3;

/// `SYS$PUTMSG msgvec, [actrtn], [facnam], [actprm]`
pub fn sys_putmsg(call: Slots) -> Outcome {
    let vector = call.vector(VECTOR, width_of(call)).ok_or(status::ACCVIO)?;
    let header = vector.longword(0).ok_or(status::ACCVIO)?;
    let messages = vector.skip(1).take(header as usize & 0xFFFF);
    let Some(first) = messages.longword(0).map(Code) else { return Ok(status::NORMAL) };

    let optional = call.guessed().take(PARAMETER + 1);
    let has_action = optional.has(ACTION, Access::Execute);
    // What follows a stale register is stale too.
    let is_stale = call.count().is_none() && !has_action && call.value(ACTION) != Some(0);
    let optional = if is_stale { optional.take(ACTION) } else { optional };

    let mut room = [0; LONGEST];
    let mut name = Buffer::new(&mut room);
    let given = optional.string(FACILITY, 0).map(|name| name.bytes());
    let is_name = |name: &&[u8]| call.count().is_some() || !name.iter().any(u8::is_ascii_control);
    lossy_pieces(given.filter(is_name).unwrap_or_default()).for_each(|it| name.put(it.as_bytes()));
    let name = match call.caller {
        // Their strings are padded.
        Caller::Fortran | Caller::Cobol => name.as_str().trim_end(),
        _ => name.as_str(),
    };
    let facility = Some(name).filter(|name| !name.is_empty());
    let mut lines = |take: Take<'_>| report(header >> 16, facility, first, messages.skip(1), take);
    if !has_action {
        return print(first, &mut lines);
    }
    lines(&mut |line| {
        let verdict = call.call_back(ACTION, line, PARAMETER);
        if verdict.is_some_and(|status| Code(status).is_success()) {
            let _ = print(first, &mut |take| {
                take(line);
                Ok(status::NORMAL)
            });
        }
    })
}

/// The vector's second 32 bits are the first code of a narrow vector. In a wide one they are zero, or
/// else the padding of a C structure, which may hold anything. Its first code is the third 32 bits.
fn width_of(call: Slots) -> Width {
    let longword = |at: usize| {
        let bytes = call.data_if_there(VECTOR, 4 * at + 4).map(|field| field.bytes());
        Code(bytes.and_then(<[u8]>::last_chunk).map_or(0, |&last| u32::from_ne_bytes(last)))
    };
    let is_known = |code| client().pin().text(code).is_some();
    let is_padding = |second: Code| {
        if second.0 != status::NORMAL && is_known(second) {
            return false;
        }
        // After the code of a facility that is not the system's comes a count and its flags.
        let (takes_count, third) = (second.facility() > RMS && second.0 >> 29 == 0, longword(2));
        is_known(third) && !(takes_count && third.0 & 0xFFF0_FF00 == 0)
    };
    let is_wide = match (call.width, longword(1), call.caller) {
        (Some(Width::Wide), ..) | (None, Code(0), _) => true,
        // A wide vector that was passed on as a narrow one.
        (Some(Width::Narrow), Code(0), _) => is_known(longword(2)),
        (None, second, Caller::C | Caller::Macro) => is_padding(second),
        _ => false,
    };
    if is_wide { Width::Wide } else { Width::Narrow }
}

/// What the C headers call to draw a warning from the compiler.
pub fn unknown_slots(_: Slots) -> Outcome {
    Ok(status::NORMAL)
}
