//! Users' text inside a comment.

use super::Symbol;

/// One line that says what `identifier` stands for, if there is anything to say: its symbol where
/// that is spelled otherwise, and its text in quotes. It has at most `width` bytes.
///
/// It is safe in a comment of any of the languages, also under the C preprocessor. It begins with a
/// quote, so no tool takes it for a directive, and ends with one, so it continues onto no next line.
pub(super) fn about(symbol: &Symbol<'_>, identifier: &str, width: usize) -> Option<String> {
    let renamed = (symbol.name != identifier).then_some(&*symbol.name);
    let mut line = String::new();
    for part in renamed.into_iter().chain(symbol.message.map(|entry| entry.text())) {
        line.push_str(if line.is_empty() { "\"" } else { ": \"" });
        for c in part.chars().take(width) {
            match (line.chars().next_back(), c) {
                (Some('/'), '*') | (Some('*'), '/') | (Some('?'), '?') => line.extend([' ', c]),
                (_, '"' | '\'') => line.push(c),
                _ => line.extend(c.escape_debug()),
            }
        }
        line.push('"');
    }
    if line.len() > width {
        line.truncate(line.floor_char_boundary(width - 4));
        line.push_str("...\"");
    }
    Some(line).filter(|line| !line.is_empty())
}
