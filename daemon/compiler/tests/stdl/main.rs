//! The front end for ACMSxp message groups.

mod errors;
mod grammar;
mod properties;
mod untidy;

use msgd_compiler::{Compiled, Input, Options, Origin, compile};

fn compile_at(path: &str, bytes: impl AsRef<[u8]>, strict: bool) -> Compiled {
    let origin = Origin::of(path.as_ref()).unwrap();
    let options = Options { strict, ..Options::default() };
    compile(&[Input { name: path, bytes: bytes.as_ref() }], &origin, &options)
}

fn compiled(bytes: impl AsRef<[u8]>) -> Compiled {
    compile_at("yard.stdl", bytes, false)
}

#[track_caller]
fn clean(bytes: impl AsRef<[u8]>) -> Compiled {
    let compiled = compiled(bytes);
    assert_eq!(compiled.diagnostics, []);
    compiled
}

/// A group whose `body` begins on line 2.
fn group(body: &str) -> String {
    format!("MESSAGE GROUP yard LANGUAGE IS \"en_US\";\n{body}\nEND MESSAGE GROUP;\n")
}

fn message(name: &str, value: impl std::fmt::Display, text: &str) -> String {
    format!("{name} VALUE IS {value} CLASS IS NO-OUTPUT-ERROR TEXT IS {text};")
}

/// A group of one message, on line 2.
fn with_text(text: &str) -> String {
    group(&message("gate", 1, text))
}

#[track_caller]
fn assert_only(compiled: &Compiled, line: u32, words: &str) {
    let [only] = &compiled.diagnostics[..] else { panic!("{:#?}", compiled.diagnostics) };
    assert!(only.line == Some(line) && only.to_string().contains(words), "{only}");
}

#[track_caller]
fn assert_error(source: impl AsRef<[u8]>, line: u32, words: &str) {
    let compiled = compiled(source);
    assert_only(&compiled, line, words);
    assert!(compiled.has_errors() && compiled.units.is_empty());
}
