//! The MPE/iX front end, `expand` and `merge`.

mod files;
mod language;
mod merging;
mod properties;

use msgd_compiler::mpe::{Merged, Method, merge};
use msgd_compiler::{Compiled, Diagnostic, Input, Level, Options, Origin, compile};
use msgd_format::Id;
use msgd_format::template::{Arg, Time};

fn compile_with(name: &str, source: impl AsRef<[u8]>, options: &Options) -> Compiled {
    let origin = Origin::of(name.as_ref()).expect("a sound name");
    compile(&[Input { name, bytes: source.as_ref() }], &origin, options)
}

fn compiled(source: impl AsRef<[u8]>) -> Compiled {
    compile_with("t.mpe", source, &Options::default())
}

fn strictly(source: &str) -> Compiled {
    compile_with("t.mpe", source, &Options { strict: true, ..Options::default() })
}

/// A source that must draw no diagnostic at all.
#[track_caller]
fn clean(source: &str) -> Compiled {
    let compiled = strictly(source);
    assert_eq!(compiled.diagnostics, []);
    compiled
}

/// Each message as `set.number text`, with its directives left in.
#[track_caller]
fn listed(compiled: &Compiled) -> Vec<String> {
    assert!(!compiled.has_errors(), "{:#?}", compiled.diagnostics);
    let entries = compiled.units[0].block.catalog().entries();
    entries.map(|entry| format!("{} {}", entry.id(), entry.text())).collect()
}

/// A message as a program would show it.
#[track_caller]
fn shown(compiled: &Compiled, set: u32, number: u32, parameters: &[&str]) -> String {
    assert!(!compiled.has_errors(), "{:#?}", compiled.diagnostics);
    let entry = compiled.units[0].block.catalog().get(Id::in_set(set, number)).expect("a message");
    let arguments: Vec<Arg<'_>> = parameters.iter().copied().map(Arg::from).collect();
    let mut out = Vec::new();
    entry.template().expand(&arguments[..], |_| Time(0), &mut out);
    String::from_utf8(out).expect("UTF-8")
}

/// The diagnostics of one level, as `line: cause`.
fn said(compiled: &Compiled, level: Level) -> Vec<String> {
    let wanted = compiled.diagnostics.iter().filter(|diagnostic| diagnostic.level == level);
    wanted.map(|it| format!("{}: {}", it.line.unwrap_or(0), it.cause)).collect()
}

#[track_caller]
fn refused(source: &str, error: &str) {
    let compiled = compiled(source);
    assert_eq!(said(&compiled, Level::Error), [error], "{source}");
    assert!(compiled.units.is_empty());
}

/// The records as EDIT/3000 keeps them: padded to `width`, which includes any line number.
fn fixed(source: &str, width: usize, is_numbered: bool, line_end: &str) -> String {
    let record = |(line, number): (&str, u32)| match is_numbered {
        true => format!("{line:<0$}{1:08}{line_end}", width - 8, number * 1000),
        false => format!("{line:<width$}{line_end}"),
    };
    source.lines().zip(1..).map(record).collect()
}

/// For texts that have no other letters beyond ASCII than these.
fn roman_8(text: &str) -> Vec<u8> {
    let byte = |c| match c {
        'Ö' => 0xDA,
        'ß' => 0xDE,
        _ => c as u8,
    };
    text.chars().map(byte).collect()
}

fn try_merge(source: &[u8], changes: &[u8], method: Method) -> Result<Merged, Vec<Diagnostic>> {
    let origin = Origin::of("t.mpe".as_ref()).expect("a sound name");
    let (source, changes) =
        (Input { name: "t.mpe", bytes: source }, Input { name: "changes", bytes: changes });
    merge(source, changes, method, &origin, &Options::default())
}

/// Merges, and checks that the collision file gives the old source back, byte for byte.
#[track_caller]
fn merged(source: impl AsRef<[u8]>, changes: impl AsRef<[u8]>, method: Method) -> Merged {
    let shown = |bytes: &[u8]| bytes.escape_ascii().to_string();
    let new = try_merge(source.as_ref(), changes.as_ref(), method).expect("a merge");
    let old = try_merge(&new.source, &new.collision, method).expect("its undoing");
    assert_eq!(shown(&old.source), shown(source.as_ref()), "by {}", shown(&new.collision));
    new
}
