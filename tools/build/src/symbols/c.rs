//! A header for C and C++.

use std::fmt::{self, Write};

use super::spelling::{Spelling, escaping};
use super::{NOTICE, Symbol, comment};

/// The keywords of both languages, and the macros that nearly every program already has.
const RESERVED: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char \
    char16_t char32_t char8_t class co_await co_return co_yield compl concept const const_cast \
    consteval constexpr constinit continue decltype default defined delete do double dynamic_cast \
    else enum explicit export extern false float for friend goto if inline int long mutable \
    namespace new noexcept not not_eq nullptr operator or or_eq private protected public register \
    reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast \
    struct switch template this thread_local throw true try typedef typeid typename typeof \
    typeof_unqual union unsigned using virtual void volatile wchar_t while xor xor_eq \
    BUFSIZ EOF NULL assert errno linux main offsetof size_t stderr stdin stdout unix";

pub(super) fn write(
    out: &mut String,
    tag: u64,
    symbols: &[Symbol<'_>],
    table: Option<&[u8]>,
) -> fmt::Result {
    writeln!(out, "/* {NOTICE} */")?;
    writeln!(out, "#ifndef MSGD_SYMBOLS_{tag:016X}\n#define MSGD_SYMBOLS_{tag:016X}\n")?;
    if let Some(table) = table {
        write_table(out, tag, table)?;
    }
    let avoid = &escaping(RESERVED);
    let spelling = Spelling { keeps_dollars: true, upper_case: false, max_len: usize::MAX, avoid };
    for (symbol, name) in symbols.iter().zip(spelling.apply(symbols.iter().map(|s| &*s.name))) {
        match symbol.value {
            // The literal 2147483648 is a `long`.
            i32::MIN => write!(out, "#define {name} (-{} - 1)", i32::MAX)?,
            value if value < 0 => write!(out, "#define {name} ({value})")?,
            _ => write!(out, "#define {name} {}", symbol.literal())?,
        }
        match comment::about(symbol, &name, 120) {
            Some(comment) => writeln!(out, " /* {comment} */")?,
            None => writeln!(out)?,
        }
    }
    writeln!(out, "\n#endif")
}

/// Each file that includes the header links the table, and all but the first time change nothing.
fn write_table(out: &mut String, tag: u64, table: &[u8]) -> fmt::Result {
    writeln!(out, "#include <msgd.h>\n")?;
    writeln!(out, "__attribute__((__constructor__(101))) static void msgd_link_{tag:016x}(void)")?;
    writeln!(out, "{{\n    static const unsigned char msgd_table[] = {{")?;
    for row in table.chunks(24) {
        out.push_str("        ");
        row.iter().try_for_each(|byte| write!(out, "{byte},"))?;
        out.push('\n');
    }
    writeln!(out, "    }};\n    msgd_link(msgd_table, sizeof msgd_table);\n}}\n")
}
