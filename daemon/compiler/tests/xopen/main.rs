//! The X/Open front end.

mod diagnostics;
mod files;
mod language;
mod properties;

use msgd_compiler::{Compiled, Input, Level, Options, Origin, Unit, compile};

fn compile_as(path: &str, source: impl AsRef<[u8]>, options: &Options) -> Compiled {
    let origin = Origin::of(path.as_ref()).unwrap();
    compile(&[Input { name: path, bytes: source.as_ref() }], &origin, options)
}

fn compiled(source: impl AsRef<[u8]>) -> Compiled {
    compile_as("x.msg", source, &Options::default())
}

#[track_caller]
fn unit(compiled: Compiled) -> Unit {
    assert!(!compiled.has_errors(), "{:#?}", compiled.diagnostics);
    compiled.units[0].clone()
}

/// Each message as `label=text`.
#[track_caller]
fn texts_of(compiled: Compiled) -> Vec<String> {
    unit(compiled).messages().map(|(entry, _)| format!("{}={}", entry.id(), entry.text())).collect()
}

/// The messages of a source that draws no diagnostic.
#[track_caller]
fn texts(source: impl AsRef<[u8]>) -> Vec<String> {
    let compiled = compiled(source);
    assert!(compiled.diagnostics.is_empty(), "{:#?}", compiled.diagnostics);
    texts_of(compiled)
}

#[track_caller]
fn assert_reports(compiled: &Compiled, level: Level, line: u32, words: &str) {
    let mut all = compiled.diagnostics.iter();
    assert!(
        all.any(|it| it.level == level && it.line == Some(line) && it.to_string().contains(words)),
        "no {level:?} with {words:?} at line {line}: {:#?}",
        compiled.diagnostics
    );
}
