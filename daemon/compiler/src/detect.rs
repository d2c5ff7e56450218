//! Tells the formats apart by content, since several use `.msg`.

use msgd_format::catalog::{self, Format};

use crate::decode;

/// The lines that are neither blank nor comments of OpenVMS or STDL.
fn statements(bytes: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    lines.filter(|line| !line.is_empty() && line[0] != b'!')
}

fn begins(line: &[u8], word: &str) -> bool {
    line.trim_ascii_start()
        .get(..word.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

fn begins_group(line: &[u8]) -> bool {
    let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.next().is_some_and(|word| word.eq_ignore_ascii_case(b"MESSAGE"))
        && words.next().is_some_and(|word| word.eq_ignore_ascii_case(b"GROUP"))
}

/// Whether `$SET` and a number begin a record. Files off an HP 3000 may have no line ends.
fn has_upper_case_set(bytes: &[u8]) -> bool {
    let is_one_line = memchr::memchr(b'\n', bytes.trim_ascii_end()).is_none();
    memchr::memmem::find_iter(bytes, b"$SET").any(|at| {
        (at == 0 || matches!(bytes[at - 1], b'\n' | b'\x0C') || is_one_line)
            && !bytes[..at].ends_with(b"\\\n")
            && bytes[at + 4..].trim_ascii_start().first().is_some_and(u8::is_ascii_digit)
    })
}

/// The value of the first comment of the form `$ key=value` or `! key=value`.
pub(crate) fn setting<'a>(bytes: &'a [u8], key: &str) -> Option<&'a str> {
    memchr::memmem::find_iter(bytes, key).find_map(|at| {
        let before = &bytes[at.saturating_sub(16)..at];
        let marker = before.rsplit(|&byte| byte == b'\n').next()?;
        let is_comment = matches!(marker.trim_ascii(), b"$" | b"!");
        let value = bytes[at + key.len()..].strip_prefix(b"=").filter(|_| is_comment)?;
        let value = value.split(u8::is_ascii_whitespace).next()?;
        str::from_utf8(value).ok().filter(|value| !value.is_empty())
    })
}

/// The format of a source whose line ends are line feeds. `by_name` is what its extension says.
pub(crate) fn format(bytes: &[u8], by_name: Option<Format>) -> Format {
    let named = |name: &str| {
        Format::ALL.into_iter().find(|format| format.name().eq_ignore_ascii_case(name))
    };
    if let Some(format) = setting(bytes, "format").and_then(named).or(by_name) {
        return format;
    }
    let Some(first) = statements(bytes).next() else { return Format::OpenVms };
    let has_openvms_look =
        first[0] == b'.' || first[0].is_ascii_alphabetic() && first.contains(&b'<');
    match by_directive(bytes) {
        Some(Format::XOpen) | None if has_upper_case_set(bytes) => Format::Mpe,
        Some(format) => format,
        None if has_openvms_look => Format::OpenVms,
        None => Format::XOpen,
    }
}

/// The format of the first line that only one format has. A slip in the very first line should be
/// reported in the terms of the file's own format.
fn by_directive(bytes: &[u8]) -> Option<Format> {
    // An X/Open text can go on in a line that begins with anything.
    let mut is_continued = false;
    let mut statements = statements(bytes)
        .filter(|line| !std::mem::replace(&mut is_continued, line.ends_with(b"\\")));
    statements.find_map(|line| match line {
        [b'.', ..]
            if [".FAC", ".SEV", ".TITLE", ".LIT", ".IDENT"]
                .iter()
                .any(|word| begins(line, word)) =>
        {
            Some(Format::OpenVms)
        }
        [b'$', ..] if begins(line, "$set") || begins(line, "$quote") => Some(Format::XOpen),
        _ if begins_group(line) || begins(line, "LANGUAGE IS \"") => Some(Format::Stdl),
        _ => None,
    })
}

pub(crate) fn has_directive(bytes: &[u8]) -> bool {
    by_directive(bytes).is_some()
}

/// Whether the start of a file is that of an OpenVMS source.
pub fn looks_like_openvms(start: &[u8]) -> bool {
    decode::unwrap_start(start)
        .is_ok_and(|(bytes, _)| by_directive(&bytes) == Some(Format::OpenVms))
}

/// Where a source that is taken for X/Open has MPE's continuation marks or parameters, unless it
/// also has something that only X/Open sources have.
pub(crate) fn sign_of_mpe(source: &str) -> Option<usize> {
    let marks = ["\\\n", "\\n", "$quote", "%s", "%d", "%1$"];
    if marks.iter().any(|mark| memchr::memmem::find(source.as_bytes(), mark.as_bytes()).is_some()) {
        return None;
    }
    let mut end = 0;
    source.split_inclusive('\n').find_map(|line| {
        let start = end;
        end += line.len();
        let line = Some(line.trim_ascii_end()).filter(|line| !line.starts_with('$'))?;
        let goes_on = line.ends_with(['&', '%'])
            && source[end..].starts_with(|c: char| !c.is_ascii_digit() && !"$\n".contains(c));
        // French puts a blank before `!`, but begins the next sentence with a capital.
        let is_parameter = |&at: &usize| match line.as_bytes().split_at(at) {
            (_, [_, b'1'..=b'5', ..]) | ([.., b'~'], _) => true,
            ([.., b' '], [_, b' ', a, b, ..]) => {
                a.is_ascii_lowercase() || a.is_ascii_uppercase() && b.is_ascii_uppercase()
            }
            ([.., b' '], [_, b'.' | b',', ..]) => true,
            _ => false,
        };
        let parameter = memchr::memchr_iter(b'!', line.as_bytes()).find(is_parameter);
        Some(start + parameter.or(goes_on.then(|| line.len() - 1))?)
    })
}

/// Whether the start of a file with no extension is that of a catalog, not of a README or a script.
pub fn looks_like_catalog(start: &[u8]) -> bool {
    if start.starts_with(&catalog::MAGIC) && start.contains(&0) {
        return true;
    }
    let Ok((bytes, _)) = decode::unwrap_start(start) else { return false };
    let mut statements = statements(&bytes);
    match statements.clone().next() {
        Some([b'.', ..]) => statements.any(|line| begins(line, ".FACILITY")),
        Some([b'$', ..]) => {
            has_upper_case_set(&bytes) || memchr::memmem::find(&bytes, b"$set").is_some()
        }
        Some(first) => begins_group(first),
        None => false,
    }
}
