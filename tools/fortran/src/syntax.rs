//! Finds things in a statement's code, which has capitals, no blanks, and `''` for each string.

use std::ops::Range;

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

/// The name that `code` begins with, which may be empty, and the rest.
pub fn split_name(code: &str) -> (&str, &str) {
    code.split_at(code.find(|c| !is_name_part(c)).unwrap_or(code.len()))
}

/// Each name and where it begins. A keyword is joined to the name that follows it.
pub fn names(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + code[at..].find(|c: char| is_name_part(c) && !c.is_ascii_digit())?;
        let name = split_name(&code[start..]).0;
        at = start + name.len();
        Some((start, name))
    })
}

/// Whether the name at `at` is a member, as in `A%B` and `A.B`.
pub fn is_member(code: &str, at: usize) -> bool {
    const OPERATORS: [&str; 12] =
        ["EQ", "NE", "LT", "LE", "GT", "GE", "NOT", "AND", "OR", "XOR", "EQV", "NEQV"];
    let Some(before) = code[..at].strip_suffix('.') else { return code[..at].ends_with('%') };
    !OPERATORS.iter().any(|it| before.strip_suffix(it).is_some_and(|rest| rest.ends_with('.')))
}

/// The characters that are outside all brackets, counting the outermost brackets themselves.
pub fn outermost(code: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut depth = 0;
    code.bytes().enumerate().filter(move |&(_, byte)| {
        let before = depth;
        depth += i64::from(matches!(byte, b'(' | b'[')) - i64::from(matches!(byte, b')' | b']'));
        before.min(depth) <= 0
    })
}

/// For code that begins with `(`: what is inside, and what follows the `)`.
pub fn split_brackets(code: &str) -> Option<(&str, &str)> {
    let (close, byte) = code.starts_with('(').then(|| outermost(code).nth(1))??;
    (byte == b')').then(|| (&code[1..close], &code[close + 1..]))
}

/// What is inside, if `code` is just `word(...)`.
pub fn inside<'a>(word: &str, code: &'a str) -> Option<&'a str> {
    split_brackets(code.strip_prefix(word)?).filter(|(_, rest)| rest.is_empty()).map(|it| it.0)
}

/// The items of a list. An empty list has none.
pub fn items(list: &str) -> Vec<Range<usize>> {
    let commas = outermost(list).filter(|&(_, byte)| byte == b',').map(|(at, _)| at);
    let ends = commas.chain((!list.is_empty()).then_some(list.len()));
    ends.scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end)).collect()
}

/// Whether there is an `=` outside all brackets that is no comparison.
pub fn assigns(code: &str) -> bool {
    outermost(code).any(|(at, byte)| {
        byte == b'='
            && !code[..at].ends_with(['=', '<', '>', '/'])
            && !code[at + 1..].starts_with(['=', '>'])
    })
}

/// What follows the `::` of a declaration.
pub fn after_colons(code: &str) -> Option<&str> {
    outermost(code).find_map(|(at, _)| code[at..].strip_prefix("::"))
}

/// Where the statement of a logical IF begins, and 0 for any other.
pub fn action_of(code: &str) -> usize {
    let action = code.strip_prefix("IF").and_then(split_brackets).map(|(_, action)| action);
    action.filter(|it| !it.starts_with('=')).map_or(0, |action| code.len() - action.len())
}

/// For code that begins with a type: its keyword, its kind or length or name, and the rest.
pub fn split_type(code: &str) -> Option<(&'static str, &str, &str)> {
    const TYPES: [&str; 10] = [
        "INTEGER",
        "LOGICAL",
        "BYTE",
        "CHARACTER",
        "REAL",
        "COMPLEX",
        "DOUBLEPRECISION",
        "DOUBLECOMPLEX",
        "TYPE",
        "CLASS",
    ];
    let (keyword, rest) = TYPES.iter().find_map(|&it| Some((it, code.strip_prefix(it)?)))?;
    let starred = rest.strip_prefix('*');
    let (kind, after) = match (split_brackets(starred.unwrap_or(rest)), starred) {
        (Some(parts), _) => parts,
        (None, Some(rest)) => rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count()),
        (None, None) => ("", rest),
    };
    // `TYPE *, X` prints, and `TYPE NAME` begins a definition.
    let is_type = !matches!(keyword, "TYPE" | "CLASS") || rest.starts_with('(');
    is_type.then_some((keyword, kind.trim_start_matches("KIND="), after))
}
