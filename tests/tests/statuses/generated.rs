//! Everything that is made from `system.msg`. With `UPDATE_STATUSES` set, the test writes it again.

use std::{env, fs};

use msgd_compiler::{Compiled, Input, Options, Origin};
use msgd_tests::{Site, project_dir};

use crate::SOURCE;

const NOTICE: &str = "Generated from system.msg. Do not edit.";

/// Each prefix, the name of its header and FORTRAN module, and what they hold.
pub const MODULES: [(&str, &str, &str); 6] = [
    ("SS$_", "ssdef", "The statuses of the system services."),
    ("RMS$_", "rmsdef", "The statuses of the Record Management Services."),
    ("SHR$_", "shrdef", "The shared messages. Add a facility, shifted by 16, and a severity."),
    ("LIB$_", "libdef", "The statuses of the LIB$ routines."),
    ("STR$_", "strdef", "The statuses of the STR$ routines."),
    ("CLI$_", "climsgdef", "The statuses of the command language interpreter."),
];

/// A name and its value.
pub type Status = (String, u32);

pub fn compiled() -> Compiled {
    let bytes = &fs::read(project_dir().join(SOURCE)).unwrap();
    let origin = Origin::of_file("system.msg".as_ref()).unwrap();
    let options = Options { strict: true, ..Options::default() };
    let compiled = msgd_compiler::compile(&[Input { name: SOURCE, bytes }], &origin, &options);
    assert!(compiled.diagnostics.is_empty(), "{:#?}", compiled.diagnostics);
    compiled
}

/// The messages and the literals, in the order of their values.
pub fn statuses() -> Vec<Status> {
    let compiled = compiled();
    let messages = compiled.units[0].block.catalog().entries();
    let messages = messages.map(|it| (it.symbol().to_owned(), it.code().unwrap().0));
    let literals = compiled.constants.iter().filter(|it| !it.name.ends_with("$_FACILITY"));
    let literals = literals.map(|it| (it.name.clone(), it.value.cast_unsigned()));
    let mut all: Vec<_> = messages.chain(literals).collect();
    all.sort_by_key(|&(_, value)| value);
    all
}

fn lines(statuses: &[Status], line: impl Fn(&str, u32) -> String) -> String {
    statuses.iter().map(|(name, value)| line(name, *value) + "\n").collect()
}

fn sorted(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    lines.sort_unstable();
    lines.join("\n") + "\n"
}

/// A released program may repeat a `#define`, so the spelling of the values must not change.
fn header(module: &str, about: &str, statuses: &[Status]) -> String {
    let guard = format!("MSGD_{}_H", module.to_uppercase());
    let body = lines(statuses, |name, value| format!("#define {name} 0x{value:X}"));
    format!("/* {about}\n * {NOTICE} */\n\n#ifndef {guard}\n#define {guard}\n\n{body}\n#endif\n")
}

fn fortran_module(about: &str, statuses: &[Status]) -> String {
    let line =
        |name: &str, value| format!("      INTEGER, PARAMETER :: {name} = INT(Z'{value:X}')");
    format!("! {about}\n! For gfortran -fdollar-ok. {NOTICE}\n{}", lines(statuses, line))
}

/// A COBOL word has no `$`. The names are those that `msgctl symbols` would give.
fn copybook(statuses: &[Status]) -> String {
    let line = |name: &str, value| format!("       78  {} VALUE {value}.", name.replace('$', ""));
    format!("      *> The system statuses. {NOTICE}\n{}", lines(statuses, line))
}

/// What `libmsgd.so` exports: each name as C and as gfortran spell it.
fn symbols(statuses: &[Status]) -> String {
    let both = |name: &str, value| format!("{name} {value}\n{}_ {value}", name.to_lowercase());
    sorted(&lines(statuses, both))
}

/// The same symbols for `libmsgd.a`. They are committed because a cross build cannot run its
/// `msgctl`. They come from literals, to leave out the facilities' own symbols.
fn object(target: &str, statuses: &[Status]) -> Vec<u8> {
    let site = Site::new();
    site.save("statuses.msg", lines(statuses, |name, value| format!(".LITERAL {name} = {value}")));
    let flags = ["--format", "openvms", "--no-text", "--target", target];
    site.msgctl(["compile", "statuses.msg"].into_iter().chain(flags)).success();
    fs::read(site.path("statuses.o")).unwrap()
}

/// Each file's path and content.
fn files() -> Vec<(String, Vec<u8>)> {
    let all = statuses();
    let mut files = Vec::new();
    let mut add = |path: &str, content: &[u8]| files.push((path.to_owned(), content.to_vec()));
    add("client/rust/src/system.msgc", compiled().units[0].block.as_bytes());
    let include = "client/c/include/openvms";
    for (prefix, module, about) in MODULES {
        let own: Vec<_> =
            all.iter().filter(|(name, _)| name.starts_with(prefix)).cloned().collect();
        add(&format!("{include}/{module}.h"), header(module, about, &own).as_bytes());
        let path = format!("{include}/(${})", module.to_uppercase());
        add(&path, fortran_module(about, &own).as_bytes());
    }
    add(&format!("{include}/statuses.cpy"), copybook(&all).as_bytes());
    add("client/c/statuses/symbols.txt", symbols(&all).as_bytes());
    for target in ["x86_64", "aarch64"] {
        add(&format!("client/c/statuses/{target}.o"), &object(target, &all));
    }
    add("tools/fortran/src/statuses.txt", sorted(&lines(&all, |name, _| name.into())).as_bytes());
    files
}

#[test]
fn the_generated_files_match_the_source() {
    let mut stale = Vec::new();
    for (name, content) in files() {
        let path = project_dir().join(&name);
        if fs::read(&path).is_ok_and(|committed| committed == content) {
            continue;
        }
        match env::var_os("UPDATE_STATUSES") {
            Some(_) => fs::write(path, content).unwrap(),
            None => stale.push(name),
        }
    }
    assert!(
        stale.is_empty(),
        "{stale:?} are out of date; run `UPDATE_STATUSES=1 cargo test --test statuses generated`"
    );
}
