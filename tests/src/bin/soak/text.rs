//! Texts that vouch for themselves. `reader.c` has the same rule.

use std::ops::Range;

use msgd_tests::openvms;

/// One catalog for each facility number.
pub const FACILITIES: Range<u32> = 1..5;
pub const MESSAGES: Range<u32> = 1..21;

pub fn code(facility: u32, message: u32) -> u32 {
    0x0800_8002 | facility << 16 | message << 3
}

/// Every byte of it, and its length, depend on the code and the generation.
pub fn text(code: u32, generation: u64, argument: &str) -> String {
    let seed = generation * 7 + u64::from(code);
    let filler: String =
        (0..seed % 97).map(|at| char::from(b'a' + ((seed + at) % 26) as u8)).collect();
    format!("{generation} {code} {filler} {argument}")
}

pub fn source(facility: u32, generation: u64) -> String {
    let message = |number| (format!("M{number}"), text(code(facility, number), generation, "!UL"));
    let messages: Vec<_> = MESSAGES.map(message).collect();
    let messages: Vec<_> = messages.iter().map(|(ident, text)| (&**ident, &**text)).collect();
    openvms(&format!("F{facility}"), facility, &messages)
}
