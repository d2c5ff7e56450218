//! The same messages as each peer's source, and as the table that the timing programs read.

use super::translation::mark;
use super::{Catalog, Message, Value};

fn each(catalog: &Catalog, entry: impl Fn(usize, &Message) -> String) -> String {
    catalog.messages.iter().enumerate().map(|(index, message)| entry(index, message)).collect()
}

fn with_symbols(catalog: &Catalog, entry: impl Fn(&Message) -> String) -> String {
    catalog.messages.iter().filter(|it| !it.symbol.is_empty()).map(entry).collect()
}

pub fn gencat_escaped(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r");
    // glibc's gencat passes over the blanks before a text.
    let text = text.replace('\t', "\\t");
    text.strip_prefix(' ').map_or_else(|| text.clone(), |rest| format!("\\040{rest}"))
}

fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace('\n', "\\n").replace('\r', "\\r"))
}

/// One set, where a message's number is its index plus 1.
///
/// Their count is made odd. Only then is glibc's `gencat` sure to choose a hash table with no
/// collisions: for 1,548 messages it chooses one four deep, and `catgets` takes twice as long.
pub fn gencat(catalog: &Catalog, text: impl Fn(usize, &Message) -> String) -> String {
    let entry =
        |index, it: &Message| format!("{} {}\n", index + 1, gencat_escaped(&text(index, it)));
    let count = catalog.messages.len();
    let filler = if count % 2 == 1 { String::new() } else { format!("{} filler\n", count + 1) };
    "$ codeset=UTF-8\n$ format=xopen\n$set 1\n".to_owned() + &each(catalog, entry) + &filler
}

/// The format of the whole line in the half-translated language.
pub fn half_translated(index: usize, message: &Message) -> String {
    message.whole().printf() + mark(index)
}

/// The symbol, or else the number. `msgfmt` demands the text's own line feeds at either end.
fn msgid(message: &Message, format: &str) -> String {
    let feed = |has_one| if has_one { "\n" } else { "" };
    let name = match (message.symbol.as_str(), message.number()) {
        ("", (set, number)) => format!("{set}.{number}"),
        (symbol, _) => symbol.to_owned(),
    };
    [feed(format.starts_with('\n')), &name, feed(format.ends_with('\n'))].concat()
}

/// The formats of whole lines.
pub fn gettext(catalog: &Catalog) -> String {
    let entry = |_, it: &Message| {
        let format = it.whole().printf();
        format!("msgid {}\nmsgstr {}\n", quoted(&msgid(it, &format)), quoted(&format))
    };
    "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n".to_owned()
        + &each(catalog, entry)
}

/// `None` if ICU does not allow the symbols as keys.
pub fn icu(catalog: &Catalog) -> Option<String> {
    let is_key =
        |it: &Message| it.symbol.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
    let entry = |it: &Message| format!("{} {{{}}}\n", quoted(&it.symbol), quoted(&it.raw));
    let source = || format!("root {{\n{}}}\n", with_symbols(catalog, entry));
    catalog.messages.iter().all(is_key).then(source)
}

/// Each text has a NUL, so that it can be used in place.
pub fn cdb(catalog: &Catalog) -> String {
    let entry = |Message { symbol, raw, .. }: &Message| {
        format!("+{},{}:{symbol}->{raw}\0\n", symbol.len(), raw.len() + 1)
    };
    with_symbols(catalog, entry) + "\n"
}

/// Whole lines, named `m0`, `m1` and so on.
pub fn fluent(catalog: &Catalog) -> String {
    each(catalog, |index, it| format!("m{index} = {}\n", it.whole().fluent()))
}

/// The formats of the texts, each ended by a NUL, for `native/defaults.s`.
pub fn defaults(catalog: &Catalog) -> String {
    each(catalog, |_, it| it.text.printf() + "\0")
}

/// The fields of `Message` in `native/messages.h` and in `race.py`, each ended by a NUL.
pub fn table(catalog: &Catalog) -> String {
    let word = |value: &Value| match value {
        Value::String(string) => format!("{string} "),
        Value::Number(number) => format!("{number} "),
    };
    each(catalog, |index, it| {
        let ((set, number), format) = (it.number(), it.whole().printf());
        let fields = [
            it.code().to_string(),
            set.to_string(),
            number.to_string(),
            it.symbol.clone(),
            msgid(it, &format),
            it.raw.clone(),
            format,
            it.line(),
            it.text.alone().filled(&it.arguments),
            mark(index).to_owned(),
            it.arguments.iter().map(word).collect(),
            it.text.uses().map(|(position, _)| word(&it.arguments[position])).collect(),
        ];
        fields.join("\0") + "\0"
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gencat_text_stays_on_its_line_and_keeps_its_blanks() {
        assert_eq!(gencat_escaped("  a\\b\n\tc"), r"\040 a\\b\n\tc");
    }

    #[test]
    fn a_quoted_text_has_no_bare_quote_or_line_feed() {
        assert_eq!(quoted("\"a\\\"\n"), r#""\"a\\\"\n""#);
    }
}
