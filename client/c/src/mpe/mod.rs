//! The MPE/iX intrinsics. The comments of the public functions are copied into `msgd.h`.

mod catalog;
mod name;
mod outcome;
mod table;

use std::ffi::{c_char, c_int};
use std::fs::File;
use std::io::Write;
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;

use msgd_client::Buffer;

use crate::boundary::{self, guard};
use crate::gather::{Gather, drafted};
use crate::libcob::Statement;
use crate::stdio;
use catalog::{Opened, Text};
use outcome::{INTERNAL, intrinsic};

/// A `msgdest` that is left out.
pub const MSGD_NO_MSGDEST: c_int = -32768;
/// The `buffersize` when it is left out.
pub const MSGD_DEFAULT_BUFFERSIZE: c_int = 72;

// Error numbers. Those of CATOPEN and NLAPPEND are beside their code.
const BAD_INDEX: i16 = 1;
const OVERFLOW: i16 = 6;
const WRITE_FAILED: i16 = 7;
const SET_TOO_LOW: i16 = 14;
const SET_TOO_HIGH: i16 = 15;
const NUMBER_TOO_LOW: i16 = 16;
const NUMBER_TOO_HIGH: i16 = 17;
const BAD_SIZE: i16 = 18;
const BAD_DESTINATION: i16 = 19;

/// MPE/iX: opens a catalog such as "APCAT008 " or "APCAT000.PUB.SYS", and returns its index, or 0.
/// The name ends at a blank or a NUL. `catstatus` is two words: the error number or 0, and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn CATOPEN(formaldesig: *const c_char, catstatus: *mut i16) -> i32 {
    // SAFETY: the header's rules.
    unsafe {
        intrinsic(catstatus, |index| {
            *index = table::add(Opened::open(name::read(formaldesig))?).ok_or(INTERNAL)?;
            Ok(())
        })
    }
}

/// MPE/iX: closes a catalog.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn CATCLOSE(catindex: i32, catstatus: *mut i16) {
    // SAFETY: the header's rules.
    unsafe { intrinsic(catstatus, |()| table::close(catindex).ok_or(BAD_INDEX)) }
}

/// MPE/iX: adds a language's number to a catalog's name, in place of the three blanks after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn NLAPPEND(formaldesig: *mut c_char, langnum: c_int, error: *mut i16) {
    // SAFETY: the header's rules.
    unsafe { intrinsic(error, |()| name::append(formaldesig, langnum)) }
}

/// MPE/iX: reads a message, and returns its length in the buffer, where no NUL follows it. In C this
/// is a macro, which lets a call leave out any number of the arguments after `catstatus`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn CATREAD(
    catindex: i32,
    setnum: c_int,
    msgnum: c_int,
    catstatus: *mut i16,
    buffer: *mut c_char,
    buffersize: c_int,
    parm1: *const c_char,
    parm2: *const c_char,
    parm3: *const c_char,
    parm4: *const c_char,
    parm5: *const c_char,
    msgdest: c_int,
) -> c_int {
    guard(0, || {
        // A COBOL program passes only the arguments that it names, and the others hold anything.
        let is_this_call = |call: &Statement| {
            !catstatus.is_null() && call.item(3).is_some_and(|item| item.start == catstatus.cast())
        };
        let call = Statement::current().filter(is_this_call);
        let count = call.map_or(usize::MAX, |call| call.count);
        let mut parms = [parm1, parm2, parm3, parm4, parm5];
        parms.iter_mut().skip(count.saturating_sub(6)).for_each(|parm| *parm = std::ptr::null());
        let [a, b, c, d, e] = parms;
        let buffer = if count > 4 { buffer } else { std::ptr::null_mut() };
        let size = if count > 5 { buffersize } else { MSGD_DEFAULT_BUFFERSIZE };
        let msgdest = if count > 11 { msgdest } else { MSGD_NO_MSGDEST };
        // SAFETY: the header's rules.
        let length = unsafe {
            msgd_catread(catindex, setnum, msgnum, catstatus, buffer, size, a, b, c, d, e, msgdest)
        };
        // On AArch64 a tail call would store its last arguments where this call's are. If the caller
        // passed fewer, that is the caller's own frame.
        std::hint::black_box(length)
    })
}

/// The function behind the CATREAD macro.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_catread(
    catindex: i32,
    setnum: c_int,
    msgnum: c_int,
    catstatus: *mut i16,
    buffer: *mut c_char,
    buffersize: c_int,
    parm1: *const c_char,
    parm2: *const c_char,
    parm3: *const c_char,
    parm4: *const c_char,
    parm5: *const c_char,
    msgdest: c_int,
) -> c_int {
    // SAFETY: the header's rules. The parameters are read before the buffer is written, so one may be
    // the buffer.
    unsafe {
        intrinsic(catstatus, |result: &mut c_int| {
            let opened = table::get(catindex).ok_or(BAD_INDEX)?;
            let faults = [
                (setnum < 1, SET_TOO_LOW),
                (setnum > 255, SET_TOO_HIGH),
                (msgnum < 0, NUMBER_TOO_LOW),
                (msgnum > 32766, NUMBER_TOO_HIGH),
                // With no buffer, 0 is how a call passes over the size to reach the parameters.
                (buffersize < c_int::from(!buffer.is_null()), BAD_SIZE),
                (msgdest < -1 && msgdest != MSGD_NO_MSGDEST, BAD_DESTINATION),
            ];
            faults
                .into_iter()
                .try_for_each(|(found, error)| if found { Err(error) } else { Ok(()) })?;
            let parms = [parm1, parm2, parm3, parm4, parm5].map(|parm| boundary::bytes(parm));
            let text = opened.read(setnum as u32, msgnum as u32, parms)?;
            let size = if buffer.is_null() { 0 } else { buffersize as usize };
            let deliver = |draft: &Buffer<'_>, ()| {
                let is_written =
                    msgdest == MSGD_NO_MSGDEST && !buffer.is_null() || write(&text, msgdest);
                let length = match boundary::buffer(buffer, size) {
                    Ok(buffer @ [_, ..]) => boundary::fill(buffer, draft.as_bytes()),
                    _ => draft.needed(),
                };
                *result = length.try_into().unwrap_or(c_int::MAX);
                match is_written {
                    false => Err(WRITE_FAILED),
                    true if length < draft.needed() => Err(OVERFLOW),
                    true => Ok(()),
                }
            };
            drafted(size, |draft| text.for_buffer(draft), deliver).map_err(|_| INTERNAL)?
        })
    }
}

/// Writes a message to CATREAD's `msgdest`, and says whether it could.
fn write(text: &Text<'_>, msgdest: c_int) -> bool {
    let mut gathered = Gather::new(|bytes| match msgdest {
        ..=1 => stdio::to_output(bytes),
        descriptor => {
            // SAFETY: it is the caller's, and is not closed here.
            let mut file = ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) });
            msgd_client::uncancelled(|| file.write_all(bytes)).is_ok()
        }
    });
    text.for_file(&mut gathered);
    gathered.finish().is_some()
}
