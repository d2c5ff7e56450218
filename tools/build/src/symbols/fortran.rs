//! A file for Fortran's `INCLUDE`, which reads the same in fixed and in free form.

use std::fmt::{self, Write};

use super::spelling::Spelling;
use super::{NOTICE, Symbol, comment};

/// The last column of a fixed-form statement.
const MARGIN: usize = 72;

pub(super) fn write(out: &mut String, symbols: &[Symbol<'_>], dollars: bool) -> fmt::Result {
    writeln!(out, "! {NOTICE}")?;
    // Fortran reserves no words.
    let spelling =
        Spelling { keeps_dollars: dollars, upper_case: true, max_len: 63, avoid: &|_| () };
    for (symbol, name) in symbols.iter().zip(spelling.apply(symbols.iter().map(|s| &*s.name))) {
        if let Some(comment) = comment::about(symbol, &name, MARGIN - 2) {
            writeln!(out, "! {comment}")?;
        }
        let value = match symbol.value {
            // The standard's integers are symmetric, so this one has no literal.
            i32::MIN => "= IBSET(0, 31)".to_owned(),
            value => format!("= {value}"),
        };
        let mut line = "      INTEGER(4), PARAMETER ::".to_owned();
        for word in [name, value] {
            if line.len() + 1 + word.len() > MARGIN {
                // Fixed form sees only the `&` in column 6; free form needs the one past the margin.
                writeln!(out, "{line:MARGIN$}&")?;
                line = "     &".to_owned();
            }
            write!(line, " {word}")?;
        }
        writeln!(out, "{line}")?;
    }
    Ok(())
}
