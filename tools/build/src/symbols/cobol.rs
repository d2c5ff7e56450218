//! A copybook, which reads the same in fixed and in free format.

use std::fmt::{self, Write};

use super::spelling::{Spelling, escaping};
use super::{NOTICE, Symbol, comment};

/// What GnuCOBOL reserves, apart from words with a hyphen, which no identifier here has.
const RESERVED: &str = include_str!("cobol-reserved.txt");
/// The last column of a fixed-format line.
const MARGIN: usize = 72;

pub(super) fn write(out: &mut String, symbols: &[Symbol<'_>]) -> fmt::Result {
    writeln!(out, "      *> {NOTICE}")?;
    let escape = escaping(RESERVED);
    // A word may not end in `_`.
    let avoid = &|name: &mut String| {
        escape(name);
        if name.ends_with('_') {
            name.push('M');
        }
    };
    let spelling = Spelling { keeps_dollars: false, upper_case: true, max_len: 61, avoid };
    for (symbol, name) in symbols.iter().zip(spelling.apply(symbols.iter().map(|s| &*s.name))) {
        if let Some(comment) = comment::about(symbol, &name, MARGIN - 9) {
            writeln!(out, "      *> {comment}")?;
        }
        let (head, value) = (format!("       78  {name}"), format!("VALUE {}.", symbol.value));
        let gap = if head.len() + 1 + value.len() > MARGIN { "\n           " } else { " " };
        writeln!(out, "{head}{gap}{value}")?;
    }
    Ok(())
}
