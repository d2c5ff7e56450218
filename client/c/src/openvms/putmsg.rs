//! `SYS$PUTMSG`.

use msgd_client::format::template::Sink;
use msgd_client::memory::lossy_pieces;
use msgd_client::{Buffer, Code};

use super::mappings::Access;
use super::output::{LONGEST, Take, print};
use super::process::client;
use super::report::{RMS, SYSTEM, report};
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

/// If the call does not say, the vector's second 32 bits do. They are the first code of a narrow
/// vector. In a wide one they are zero, or else a structure's padding, which may hold anything.
fn width_of(call: Slots) -> Width {
    let longword = |at: usize| {
        let bytes = call.data_if_there(VECTOR, 4 * at + 4)?.bytes();
        bytes.last_chunk().copied().map(u32::from_ne_bytes)
    };
    let second = match call.width {
        Some(width) => return width,
        None => Code(longword(1).unwrap_or(0)),
    };
    let third = || {
        // After the code of a facility that is not the system's comes a count and its flags.
        let takes_count = second.facility() > RMS && second.0 >> 29 == 0;
        longword(2).filter(|third| !takes_count || third & 0xFFF0_FF00 != 0).map(Code)
    };
    let is_padding = || {
        let narrow = likelihood(second);
        narrow < 2 && third().is_some_and(|code| likelihood(code) > narrow)
    };
    let is_wide = second.0 == 0 || is_padding();
    if is_wide { Width::Wide } else { Width::Narrow }
}

/// How far a value looks like a message's code, from 0 to 2. The system's codes are small numbers,
/// which padding may hold by chance.
fn likelihood(code: Code) -> u8 {
    match client().pin().text(code) {
        None => 0,
        Some(_) if code.facility() == SYSTEM => 1,
        Some(_) => 2,
    }
}
