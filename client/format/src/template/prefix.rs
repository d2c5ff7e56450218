//! Writes the `%FACILITY-L-IDENT, ` of a line.

use super::output::{Output, Piece, Sink};
use crate::code::Code;
use crate::fields::Fields;

/// The longest that a prefix is likely to be.
const BLOCK: usize = 48;

/// A prefix with all its fields, as a catalog stores it.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Prefix<'a> {
    pub(crate) stored: Piece<'a>,
    pub(crate) facility_len: usize,
}

impl Prefix<'_> {
    pub const UNKNOWN: Self = Self { stored: Piece::whole(b"%-E-NOMSG, "), facility_len: 0 };

    /// Writes its `fields`, with `code`'s letter. It begins with `mark`.
    #[inline(always)]
    pub fn put(
        self,
        facility: Option<&str>,
        code: Code,
        mark: u8,
        fields: Fields,
        out: &mut Output<'_>,
    ) {
        let (Self { stored, facility_len }, letter) = (self, code.letter() as u8);
        let at = out.stage.len();
        if fields != Fields::ALL || facility.is_some() || out.try_block::<BLOCK>(stored).is_none() {
            put_fields(stored.as_bytes(), facility_len, facility, [mark, letter], fields, out);
        } else if let Some([first, .., severity]) = out.stage.get_mut(at..at + facility_len + 3) {
            (*first, *severity) = (mark, letter);
        }
    }
}

#[inline(never)]
fn put_fields(
    stored: &[u8],
    facility_len: usize,
    facility: Option<&str>,
    [mut mark, letter]: [u8; 2],
    fields: Fields,
    out: &mut Output<'_>,
) {
    let part = |range| stored.get(range).unwrap_or_default();
    let parts = [
        (Fields::FACILITY, facility.map_or(part(1..facility_len + 1), str::as_bytes)),
        (Fields::SEVERITY, &[letter]),
        (Fields::IDENT, part(facility_len + 4..stored.len().saturating_sub(2))),
    ];
    for (field, part) in parts {
        if fields.contains(field) {
            out.put_ascii([std::mem::replace(&mut mark, b'-')]);
            out.put(part);
        }
    }
    if fields.contains(Fields::TEXT) {
        out.put_ascii(*b", ");
    }
}
