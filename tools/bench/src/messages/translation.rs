//! A translation of every second message, in the catalog's own format.

use super::peers::gencat_escaped;
use super::{Catalog, Format, Message, Place};

/// What the translation adds to the text of the message at `index`.
pub fn mark(index: usize) -> &'static str {
    if index.is_multiple_of(2) { " (de)" } else { "" }
}

/// The source of `de/bench.msg`.
pub fn translation(catalog: &Catalog) -> String {
    let (mut source, end) = match &catalog.format {
        Format::OpenVms => (String::new(), ""),
        Format::XOpen => ("$ format=xopen\n".to_owned(), ""),
        Format::Mpe => ("$ format=mpe\n".to_owned(), ""),
        Format::Acmsxp { uuid } => (
            format!("MESSAGE GROUP {} LANGUAGE \"de\"; UUID \"{uuid}\";\n", catalog.name),
            "END MESSAGE GROUP;\n",
        ),
    };
    let mut last_heading = String::new();
    for (index, message) in catalog.messages.iter().enumerate().filter(|it| !mark(it.0).is_empty())
    {
        let (heading, entry) = entry(&catalog.format, message, message.raw.clone() + mark(index));
        if heading != last_heading {
            source += &heading;
            last_heading = heading;
        }
        source += &entry;
    }
    source + end
}

/// The statement that opens the message's facility or set, and the message's own.
fn entry(format: &Format, message: &Message, raw: String) -> (String, String) {
    let symbol = &message.symbol;
    match (&message.place, format) {
        (Place::Facility { code, facility, ident }, _) => {
            // A translation goes by symbol, so any split into a prefix and a name will do.
            let prefix = symbol.strip_suffix(ident).filter(|it| !it.is_empty());
            let (prefix, name) = symbol.split_at(prefix.map_or(1, str::len));
            let system = if code & 1 << 27 == 0 { "/SYSTEM" } else { "" };
            let text = if raw.contains('>') { format!("\"{raw}\"") } else { format!("<{raw}>") };
            (
                format!(".FACILITY {facility},{} /PREFIX={prefix}{system}\n", code >> 16 & 0x7FF),
                format!(".BASE {}\n{name} {text} /ERROR\n", code >> 3 & 0xFFF),
            )
        }
        (Place::Set { number, .. }, Format::Acmsxp { .. }) => {
            let text = raw.replace('"', "\"\"");
            let entry = format!("{symbol} VALUE {number} CLASS NO-OUTPUT-ERROR TEXT \"{text}\";\n");
            (String::new(), entry)
        }
        (Place::Set { set, number }, Format::Mpe) => {
            (format!("$SET {set}\n"), format!("{number} {}\n", raw.replace('\n', "%\n")))
        }
        (Place::Set { set, number }, _) => {
            (format!("$set {set}\n"), format!("{number} {}\n", gencat_escaped(&raw)))
        }
    }
}
