//! Gives `libmsgd.so` its soname and the symbols of the system statuses.

mod statuses;

use std::path::PathBuf;
use std::{env, io};

const SONAME: &str = "libmsgd.so.0";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={}", statuses::LIST);
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
    // Linked tables and the vendor routines' client belong to the process. Unloading the library
    // with a plug-in would lose the first and leak the second.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");

    let out_dir = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    // Only on these does `src/symbols` check what a program's linker makes of the symbols.
    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|it| it == "x86_64" || it == "aarch64") {
        for argument in statuses::link_arguments(&out_dir)? {
            println!("cargo::rustc-cdylib-link-arg={argument}");
        }
    }

    // A program linked in the build tree asks the loader for the soname. Cargo does not say where
    // the library goes, but OUT_DIR is beneath that place. Installing does not rely on this link.
    let build = out_dir.ancestors().find(|directory| directory.ends_with("build"));
    if let Some(build) = build {
        let _ = std::os::unix::fs::symlink("libmsgd.so", build.with_file_name(SONAME));
    }
    Ok(())
}
