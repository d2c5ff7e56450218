//! Writes the `%FACILITY-L-IDENT, ` of a line.

use super::{Output, Piece, Sink};
use crate::{Code, Fields};

/// The longest that a prefix is likely to be.
const BLOCK: usize = 48;

impl Output<'_> {
    /// Writes the `fields` of a `stored` prefix, which comes with the length of its facility's name.
    /// It has `code`'s letter, and begins with `mark`.
    #[inline(always)]
    pub fn put_prefix(
        &mut self,
        (stored, facility_len): (Piece<'_>, usize),
        facility: Option<&str>,
        code: Code,
        mark: u8,
        fields: Fields,
    ) {
        let letter = code.letter() as u8;
        if fields == Fields::ALL
            && facility.is_none()
            && let Some(staged) = self.try_block::<BLOCK>(stored)
            && let Some([first, .., severity]) = staged.get_mut(..facility_len + 3)
        {
            (*first, *severity) = (mark, letter);
            return;
        }
        self.put_fields(stored.as_bytes(), facility_len, facility, [mark, letter], fields);
    }

    #[inline(never)]
    fn put_fields(
        &mut self,
        stored: &[u8],
        facility_len: usize,
        facility: Option<&str>,
        [mut mark, letter]: [u8; 2],
        fields: Fields,
    ) {
        let part = |range| stored.get(range).unwrap_or_default();
        let parts = [
            (Fields::FACILITY, facility.map_or(part(1..facility_len + 1), str::as_bytes)),
            (Fields::SEVERITY, &[letter]),
            (Fields::IDENT, part(facility_len + 4..stored.len().saturating_sub(2))),
        ];
        for (field, part) in parts {
            if fields.contains(field) {
                self.put_ascii([std::mem::replace(&mut mark, b'-')]);
                self.put(part);
            }
        }
        if fields.contains(Fields::TEXT) {
            self.put_ascii(*b", ");
        }
    }
}
