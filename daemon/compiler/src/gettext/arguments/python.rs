//! Python's two kinds of format. Each reader gives `None` for a text that Python would refuse.

use super::uses::{ANY, Uses};

fn after_digits(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_ascii_digit())
}

/// What the `%` operator takes.
pub(super) fn percents(mut rest: &str) -> Option<Uses> {
    let (mut uses, mut count, mut has_names) = (Uses::default(), 0, false);
    let mut next = || {
        count += 1;
        format!("#{count}")
    };
    while let Some((_, after)) = rest.split_once('%') {
        if let Some(after) = after.strip_prefix('%') {
            rest = after;
            continue;
        }
        let name;
        (name, rest) = match after.strip_prefix('(') {
            Some(inner) => inner.split_once(')').map(|(name, after)| (Some(name), after))?,
            None => (None, after),
        };
        rest = rest.trim_start_matches(['#', '0', '-', ' ', '+']);
        for mark in ["", "."] {
            let Some(amount) = rest.strip_prefix(mark) else { continue };
            let starred = amount.strip_prefix('*').inspect(|_| uses.add(next(), "integer"));
            rest = starred.unwrap_or(after_digits(amount));
        }
        rest = rest.strip_prefix(['h', 'l', 'L']).unwrap_or(rest);
        let kind = match rest.bytes().next()? {
            b's' | b'r' | b'a' => ANY,
            b'd' | b'i' | b'u' => "number",
            b'o' | b'x' | b'X' => "integer",
            b'e' | b'E' | b'f' | b'F' | b'g' | b'G' => "float",
            b'c' => "character",
            _ => return None,
        };
        has_names |= name.is_some();
        uses.add(name.map_or_else(&mut next, str::to_owned), kind);
        rest = &rest[1..];
    }
    uses.is_tuple = count > 0;
    (!has_names || !uses.is_tuple).then_some(uses)
}

/// What `str.format` takes. An attribute or an index is part of a field's name here.
pub(super) fn braces(mut rest: &str) -> Option<Uses> {
    let (mut uses, mut count, mut is_numbered) = (Uses::default(), 0, false);
    while let Some(at) = rest.find(['{', '}']) {
        if let Some(after) = rest[at..].strip_prefix("{{").or(rest[at..].strip_prefix("}}")) {
            rest = after;
            continue;
        }
        let (inner, mut depth) = (rest[at..].strip_prefix('{')?, 1);
        let end = inner.find(|c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0
        })?;
        let (field, spec) = inner[..end].split_once(':').unwrap_or((&inner[..end], ANY));
        let (name, conversion) = field.split_once('!').unwrap_or((field, "s"));
        let is_name = name.chars().all(|c| c.is_alphanumeric() || "_.[]".contains(c));
        if !is_name || !["r", "s", "a"].contains(&conversion) {
            return None;
        } else if name.is_empty() || name.starts_with(['.', '[']) {
            uses.add(format!("{count}{name}"), spec);
            count += 1;
        } else {
            is_numbered |= name.starts_with(|c: char| c.is_ascii_digit());
            uses.add(name, spec);
        }
        rest = &inner[end + 1..];
    }
    (count == 0 || !is_numbered).then_some(uses)
}
