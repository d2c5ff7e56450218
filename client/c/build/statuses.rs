//! Has the linker put the system statuses in `libmsgd.so`, as absolute symbols.
//!
//! Rust cannot define such a symbol, so they are in assembly language, which the C compiler that runs
//! the linker takes as an input. But rustc's version script hides all that Rust did not define, and
//! no one way around that suits every linker. The wrong way fails the link.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

pub const LIST: &str = "statuses/symbols.txt";

#[derive(Clone, Copy)]
enum Export {
    /// A second version script, which GNU ld refuses.
    Script,
    /// `NAME@@`, which lld refuses. It binds a symbol to the library's base version, whatever the
    /// script says, and is exported as a plain `NAME`.
    BaseVersion,
}

/// The arguments for the linker. Their files are written in `directory`.
pub fn link_arguments(directory: &Path) -> io::Result<Vec<String>> {
    let list = fs::read_to_string(LIST)?;
    let symbols: Vec<_> = list.lines().filter_map(|line| line.split_once(' ')).collect();
    let by_script = write(Export::Script, &symbols, directory)?;
    match can_link(&by_script, directory)? {
        true => Ok(by_script),
        false => write(Export::BaseVersion, &symbols, directory),
    }
}

fn write(export: Export, symbols: &[(&str, &str)], directory: &Path) -> io::Result<Vec<String>> {
    let save = |name, text: String| {
        let path = directory.join(name);
        fs::write(&path, text).map(|()| path.display().to_string())
    };
    let version = if let Export::BaseVersion = export { "@@" } else { "" };
    let mut source: String = (symbols.iter())
        .map(|(name, value)| {
            format!(".globl \"{name}{version}\"\n.set \"{name}{version}\", {value}\n")
        })
        .collect();
    // Without this empty section the linker would make the program's stack executable.
    source.push_str(".section .note.GNU-stack, \"\", %progbits\n");
    let mut arguments = vec![save("statuses.s", source)?];
    if let Export::Script = export {
        let names: String = symbols.iter().map(|(name, _)| format!("{name};\n")).collect();
        let script = save("statuses.map", format!("{{ global:\n{names}}};\n"))?;
        arguments.extend(["-Xlinker".to_owned(), format!("--version-script={script}")]);
    }
    Ok(arguments)
}

/// Whether an empty library links with these arguments, by the linker that cargo is going to use.
fn can_link(arguments: &[String], directory: &Path) -> io::Result<bool> {
    let setting = |name| env::var(name).unwrap_or_default();
    let source = directory.join("trial.rs");
    fs::write(&source, "")?;
    let mut rustc = Command::new(setting("RUSTC"));
    rustc.args(["--crate-type=cdylib", "--cap-lints=allow", "--target", &setting("TARGET")]);
    rustc.arg("--out-dir").arg(directory).arg(source);
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(setting("CARGO_ENCODED_RUSTFLAGS").split('\x1F').filter(|flag| !flag.is_empty()));
    rustc.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    Ok(rustc.output()?.status.success())
}
