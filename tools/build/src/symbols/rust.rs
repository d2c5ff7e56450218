//! Rust constants and, with a table, a typed function for each message.

use std::fmt::{self, Write};

use msgd_format::catalog::Entry;
use msgd_format::template::Kind;

use super::spelling::{Spelling, escaping};
use super::{NOTICE, Symbol, comment};

/// What no function can be called: the keywords of every edition, and the generated `link`.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let link loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

const TEXTS: &[&str] = &[
    "&'a str",
    "&'a ::std::string::String",
    "&'a ::std::borrow::Cow<'a, str>",
    "&'a ::std::path::Path",
    "&'a ::std::path::PathBuf",
    "&'a [u8]",
];
const INTS: &[&str] = &["i8", "i16", "i32", "u8", "u16", "u32", "::msgd_client::Code"];
const TIMES: &[&str] = &["::std::time::SystemTime", "::msgd_client::format::template::Time"];

/// A trait for each sort of argument: its name, what a directive wants, and the types that will do.
const TRAITS: [(&str, &str, &[&[&str]]); 6] = [
    ("Text", "a string", &[TEXTS]),
    ("Int", "an integer of up to 32 bits", &[INTS]),
    ("Long", "an integer", &[INTS, &["i64", "u64", "isize", "usize"]]),
    ("Float", "a floating-point number", &[&["f32", "f64"]]),
    ("Char", "a character", &[&["char"]]),
    ("Time", "a time", &[TIMES]),
];

/// Constants are in capitals and functions in small letters, so the two never clash, and no
/// constant can be mistaken for a parameter.
pub(super) fn write(
    out: &mut String,
    tag: u64,
    symbols: &[Symbol<'_>],
    table: Option<&[u8]>,
) -> fmt::Result {
    // An included file can have no inner attribute, so a module bears the one that all items need.
    let module = format!("msgd_{tag:016x}");
    writeln!(out, "// {NOTICE}\n\n#[allow(unused_imports)]\npub use self::{module}::*;\n")?;
    writeln!(out, "#[allow(dead_code, nonstandard_style, clippy::all, clippy::pedantic)]")?;
    writeln!(out, "#[rustfmt::skip]\nmod {module} {{")?;

    let escape = escaping(RESERVED);
    let avoid = &|name: &mut String| {
        name.make_ascii_lowercase();
        escape(name);
        name.make_ascii_uppercase();
    };
    let spelling = Spelling { keeps_dollars: false, upper_case: true, max_len: usize::MAX, avoid };
    for (symbol, name) in symbols.iter().zip(spelling.apply(symbols.iter().map(|s| &*s.name))) {
        // The fence keeps rustdoc from reading the text as Markdown.
        let doc = match comment::about(symbol, &name, 300) {
            Some(comment) => format!("    /// ```text\n    /// {comment}\n    /// ```"),
            None => format!("    /// `{name}`"),
        };
        let (of, value) = match symbol.message.map(|entry| entry.id()) {
            None => ("i32", symbol.literal().to_string()),
            Some(id) => match id.group.as_set() {
                None => ("u32", symbol.literal().to_string()),
                Some(set) => ("(u32, u32)", format!("({set}, {})", id.number)),
            },
        };
        writeln!(out, "{doc}\n    pub const {name}: {of} = {value};")?;
        if let Some(entry) = symbol.message.filter(|_| table.is_some()) {
            writeln!(out, "{doc}")?;
            write_function(out, &name, entry)?;
        }
    }
    if let Some(table) = table {
        write_link(out, table)?;
        write_traits(out)?;
    }
    writeln!(out, "}}")
}

fn write_function(out: &mut String, constant: &str, entry: Entry<'_>) -> fmt::Result {
    let name = constant.to_ascii_lowercase();
    write!(out, "    pub fn {name}<'a>(client: &'a ::msgd_client::Client")?;
    let (of, arguments) = if entry.signature().is_variable() {
        write!(out, ", arguments: &'a [::msgd_client::Arg<'a>]")?;
        ("&'a [::msgd_client::Arg<'a>]".to_owned(), "arguments".to_owned())
    } else {
        let mut values = Vec::new();
        for kind in entry.signature().kinds().filter(|&kind| kind != Kind::Length) {
            write!(out, ", argument{}: impl {}", values.len() + 1, bound(kind))?;
            values.push(format!("argument{}.into()", values.len() + 1));
        }
        (format!("[::msgd_client::Arg<'a>; {}]", values.len()), format!("[{}]", values.join(", ")))
    };
    // Two catalogs in one program may share a facility number, so the symbol is the surer key.
    let key = match entry.symbol() {
        "" => constant.to_owned(),
        symbol => format!("{symbol:?}"),
    };
    writeln!(out, ") -> ::msgd_client::Line<'a, {of}> {{")?;
    writeln!(out, "        let _ = link();\n        client.line({key}, {arguments})\n    }}")
}

fn bound(kind: Kind) -> &'static str {
    use Kind::*;
    match kind {
        String | Descriptor | Counted | Data | WideString => "argument::Text<'a>",
        Int | Count | ByteRef | WordRef | IntRef => "argument::Int<'a>",
        Long | LongRef | Pointer => "argument::Long<'a>",
        Double | LongDouble => "argument::Float<'a>",
        Char => "argument::Char<'a>",
        Time => "argument::Time<'a>",
        _ => "::std::convert::Into<::msgd_client::Arg<'a>>",
    }
}

fn write_link(out: &mut String, table: &[u8]) -> fmt::Result {
    out.push_str(
        "
    /// Makes these messages known to every client of this process. Each message's function does
    /// that too, so call it only to use the constants, or to learn why a `.msgc` file is not read.
    pub fn link() -> ::std::result::Result<(), &'static ::msgd_client::Error> {
        static OUTCOME: ::std::sync::OnceLock<::std::result::Result<(), ::msgd_client::Error>> =
            ::std::sync::OnceLock::new();
        static TABLE: &[u8] = b\"\\\n",
    );
    for row in table.chunks(32) {
        out.push_str("            ");
        for &byte in row {
            // A continued line loses its leading blanks.
            match byte {
                b' ' => out.push_str("\\x20"),
                _ => write!(out, "{}", byte.escape_ascii())?,
            }
        }
        out.push_str("\\\n");
    }
    writeln!(out, "        \";")?;
    writeln!(out, "        OUTCOME.get_or_init(|| ::msgd_client::link(TABLE)).as_ref().copied()")?;
    writeln!(out, "    }}")
}

fn write_traits(out: &mut String) -> fmt::Result {
    writeln!(out, "\n    /// What the messages' functions take.\n    pub mod argument {{")?;
    for (name, wanted, types) in TRAITS {
        let message = format!("this message takes {wanted} here, not `{{Self}}`");
        writeln!(out, "        /// For a directive that takes {wanted}.")?;
        writeln!(out, "        #[diagnostic::on_unimplemented(message = {message:?})]")?;
        writeln!(out, "        pub trait {name}<'a>: Into<::msgd_client::Arg<'a>> {{}}")?;
        for of in types.iter().copied().flatten() {
            writeln!(out, "        impl<'a> {name}<'a> for {of} {{}}")?;
        }
    }
    writeln!(out, "    }}")
}
