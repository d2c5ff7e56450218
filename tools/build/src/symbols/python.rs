//! A Python module.

use std::fmt::{self, Write};

use super::spelling::{Spelling, escaping};
use super::{NOTICE, Symbol, comment};

const KEYWORDS: &str = "False None True and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return try \
    while with yield";

pub(super) fn write(out: &mut String, symbols: &[Symbol<'_>]) -> fmt::Result {
    writeln!(out, "\"\"\"{NOTICE}\"\"\"\n")?;
    let avoid = &escaping(KEYWORDS);
    let spelling = Spelling { keeps_dollars: false, upper_case: false, max_len: usize::MAX, avoid };
    for (symbol, name) in symbols.iter().zip(spelling.apply(symbols.iter().map(|s| &*s.name))) {
        if let Some(comment) = comment::about(symbol, &name, 86) {
            writeln!(out, "# {comment}")?;
        }
        writeln!(out, "{name} = {}", symbol.literal())?;
    }
    Ok(())
}
