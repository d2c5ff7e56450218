//! A file for VSI BASIC's `%INCLUDE`.

use std::fmt::{self, Write};

use super::spelling::Spelling;
use super::{NOTICE, Symbol};

/// Texts are left out: in some versions of the language, a directive's `!` would end the comment.
pub(super) fn write(out: &mut String, symbols: &[Symbol<'_>]) -> fmt::Result {
    writeln!(out, "\t! {NOTICE}")?;
    // No keyword has a `_`, and a final `$` would make the name a string's.
    let avoid = &|name: &mut String| {
        if !name.contains('_') || name.ends_with('$') {
            name.push('_');
        }
    };
    let spelling = Spelling { keeps_dollars: true, upper_case: true, max_len: 31, avoid };
    for (symbol, name) in symbols.iter().zip(spelling.apply(symbols.iter().map(|s| &*s.name))) {
        // Without `%` a literal is a floating-point number, too short for a code.
        match symbol.value {
            i32::MIN => writeln!(out, "\tDECLARE LONG CONSTANT {name} = -{}% - 1%", i32::MAX)?,
            value => writeln!(out, "\tDECLARE LONG CONSTANT {name} = {value}%")?,
        }
    }
    Ok(())
}
