//! Gives `libmsgd.so` its soname and the symbols of the system statuses.

use std::path::PathBuf;
use std::{env, fs, io};

const SONAME: &str = "libmsgd.so.0";
const STATUSES: &str = "statuses/symbols.txt";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed={STATUSES}");
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
    // Linked tables and the vendor routines' client belong to the process. Unloading the library
    // with a plug-in would lose the first and leak the second.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");

    let out_dir = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    // Only on these does `src/symbols` check what a program's linker makes of the symbols.
    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|it| it == "x86_64" || it == "aarch64") {
        // The C compiler that runs the linker assembles this.
        let source = out_dir.join("statuses.s");
        fs::write(&source, absolute_symbols(&fs::read_to_string(STATUSES)?))?;
        println!("cargo::rustc-cdylib-link-arg={}", source.display());
    }

    // A program linked in the build tree asks the loader for the soname. Cargo does not say where
    // the library goes, but OUT_DIR is beneath that place. Installing does not rely on this link.
    let build = out_dir.ancestors().find(|directory| directory.ends_with("build"));
    if let Some(build) = build {
        let _ = std::os::unix::fs::symlink("libmsgd.so", build.with_file_name(SONAME));
    }
    Ok(())
}

/// Assembly language for a list of names and values.
///
/// Rust cannot define an absolute symbol, rustc's version script hides all that Rust did not define,
/// and GNU ld takes no second script. But `NAME@` binds a symbol to the library's base version,
/// whatever the script says, and is exported as a plain `NAME`.
fn absolute_symbols(list: &str) -> String {
    let rows = list.lines().filter_map(|line| line.split_once(' '));
    let symbols =
        rows.map(|(name, value)| format!(".globl \"{name}@\"\n.set \"{name}@\", {value}\n"));
    // Without this empty section the linker would make the program's stack executable.
    symbols.collect::<String>() + ".section .note.GNU-stack, \"\", %progbits\n"
}
