//! A compiled catalog back to source. Literals, titles and comments are not stored, so they are lost.

use std::fmt::Write;

use msgd_format::catalog::{Catalog, Entry};
use msgd_format::{Code, Id, Severity};

pub(crate) fn source(catalog: Catalog<'_>) -> String {
    let mut out = String::new();
    let mut entries = catalog.entries().peekable();
    for (group, name) in catalog.groups() {
        let Some(code) = (Id { group, number: 0 }).code(Severity::Warning) else { continue };
        // The prefix, the severity and the next number in force.
        let mut state: Option<(&str, Option<Severity>, u32)> = None;
        while let Some(entry) = entries.next_if(|entry| entry.id().group == group) {
            let prefix = prefix_of(entry, state.map(|state| state.0));
            let (_, severity, next) =
                state.filter(|state| state.0 == prefix).unwrap_or_else(|| {
                    facility(&mut out, name, code, Some(prefix));
                    (prefix, None, 1)
                });
            if let Some(new) = entry.details().severity.filter(|&new| Some(new) != severity) {
                let _ = writeln!(out, ".SEVERITY {}", new.name().to_uppercase());
            }
            if entry.id().number != next {
                let _ = writeln!(out, ".BASE {}", entry.id().number);
            }
            message(&mut out, entry, &entry.symbol()[prefix.len()..]);
            state = Some((prefix, entry.details().severity, entry.id().number + 1));
        }
        if state.is_none() {
            facility(&mut out, name, code, None);
        }
    }
    out + ".END\n"
}

/// Only whole symbols are stored. Any split into a prefix and a name gives the same one.
fn prefix_of<'a>(entry: Entry<'a>, current: Option<&'a str>) -> &'a str {
    let symbol = entry.symbol();
    let is_proper = |prefix: &&str| {
        !prefix.is_empty() && symbol.len() > prefix.len() && symbol.starts_with(prefix)
    };
    (current.filter(is_proper))
        .or(symbol.strip_suffix(entry.ident()).filter(is_proper))
        .or(symbol.split_inclusive('_').next().filter(is_proper))
        .unwrap_or(&symbol[..symbol.ceil_char_boundary(1)])
}

fn facility(out: &mut String, name: &str, code: Code, prefix: Option<&str>) {
    let _ = write!(
        out,
        "{}.FACILITY {name},{}",
        if out.is_empty() { "" } else { "\n" },
        code.facility() & 0x7FF
    );
    out.push_str(if code.is_customer() { "" } else { " /SYSTEM" });
    out.push_str(if code.is_shared() { " /SHARED" } else { "" });
    let default = format!("{name}{}", if code.is_customer() { "_" } else { "$_" });
    if let Some(prefix) = prefix.filter(|&prefix| prefix != default) {
        let _ = write!(out, " /PREFIX={prefix}");
    }
    out.push('\n');
}

fn message(out: &mut String, entry: Entry<'_>, name: &str) {
    let (text, details) = (entry.text(), entry.details());
    let marks = [('<', '>'), ('"', '"')].into_iter().find(|&(_, close)| !text.contains(close));
    let (open, close) = marks.unwrap_or(('\'', '\''));
    let _ = write!(out, "{name:<15} {open}{text}{close}");
    if entry.ident() != name {
        let _ = write!(out, " /IDENTIFICATION={}", entry.ident());
    }
    for (qualifier, value) in [("FAO_COUNT", details.fao_count), ("USER_VALUE", details.user_value)]
    {
        if value != 0 {
            let _ = write!(out, " /{qualifier}={value}");
        }
    }
    out.push('\n');
}
