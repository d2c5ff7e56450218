//! The front end for gettext's files.

mod arguments;
mod charsets;
mod grammar;
mod mo;
mod paths;
mod plurals;

use std::process::Command;

use msgd_compiler::{Compiled, Input, Options, Origin, expand};
use msgd_format::catalog::Catalog;
use msgd_format::catalog::msgid::Section;

const HEADER: &str = "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n";

fn compile_as(name: &str, bytes: impl AsRef<[u8]>) -> Compiled {
    let (origin, bytes) = (Origin::of(name.as_ref()).unwrap(), bytes.as_ref());
    msgd_compiler::compile(&[Input { name, bytes }], &origin, &Options::default())
}

/// What has no error must verify, and come back from its own expansion.
fn compile(bytes: impl AsRef<[u8]>) -> Compiled {
    let compiled = compile_as("de/shop.po", bytes);
    for unit in &compiled.units {
        let source = expand(Catalog::verified(unit.block.as_bytes()).unwrap()).unwrap();
        assert_eq!(entries(&compile_as("de/shop.po", &source)), entries(&compiled), "{source}");
    }
    compiled
}

#[track_caller]
fn section(compiled: &Compiled) -> Section<'_> {
    assert!(!compiled.has_errors(), "{:#?}", compiled.diagnostics);
    compiled.units[0].block.catalog().msgids().unwrap()
}

/// Each as `key=form/form`, sorted.
#[track_caller]
fn entries(compiled: &Compiled) -> Vec<String> {
    let text = |bytes| String::from_utf8(Vec::from(bytes)).unwrap();
    let entries = section(compiled).entries().map(|entry| {
        let forms: Vec<_> = entry.forms().map(|form| text(form.text)).collect();
        format!("{}={}", text(entry.key()), forms.join("/"))
    });
    let mut entries: Vec<_> = entries.collect();
    entries.sort();
    entries
}

fn said(compiled: &Compiled) -> String {
    compiled.diagnostics.iter().map(|it| format!("{}: {it}\n", it.level.name())).collect()
}

/// What GNU msgfmt writes.
fn msgfmt(source: &str, flags: &[&str]) -> Vec<u8> {
    let mut shell = Command::new("sh");
    shell.args(["-c", "printf %s \"$0\" | msgfmt -o - \"$@\" -", source]).args(flags);
    let output = shell.output().unwrap();
    assert!(output.status.success(), "this test needs `msgfmt`; ./test installs it: {output:?}");
    output.stdout
}
