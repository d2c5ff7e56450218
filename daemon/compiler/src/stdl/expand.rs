//! A compiled message group back to source. Comments are not stored, so they are lost.

use std::fmt::Write;

use msgd_format::catalog::Catalog;
use msgd_format::{Class, Uuid};
use unicode_normalization::is_nfc;

pub(crate) fn source(catalog: Catalog<'_>) -> String {
    let mut out = format!("MESSAGE GROUP {}\n", catalog.name());
    let _ = writeln!(out, "  LANGUAGE IS \"{}\";", catalog.language());
    if let Some(uuid) = catalog.uuid().filter(|&uuid| uuid != Uuid::default()) {
        let _ = writeln!(out, "  UUID \"{uuid}\";");
    }
    for entry in catalog.entries() {
        let class = Class::new(entry.details().class).map_or("", Class::name);
        let _ =
            writeln!(out, "  {} VALUE IS {} CLASS IS {class}", entry.symbol(), entry.id().number);
        let _ = writeln!(out, "    TEXT IS \"{}\";", quoted(entry.text()));
    }
    out + "END MESSAGE GROUP;\n"
}

fn quoted(text: &str) -> String {
    // Reading joins an accent with its letter, unless the two are in different literals.
    let has_loose_accents = !is_nfc(text);
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '"' => out.push('"'),
            '\u{300}'.. if has_loose_accents => out.push_str("\" & \""),
            _ => {}
        }
        out.push(c);
    }
    out
}
