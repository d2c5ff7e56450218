//! Gives `libmsgd.so` its soname.

use std::path::PathBuf;

const SONAME: &str = "libmsgd.so.0";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
    // Linked tables and the vendor routines' client belong to the process. Unloading the library
    // with a plug-in would lose the first and leak the second.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");

    // A program linked in the build tree asks the loader for the soname. Cargo does not say where
    // the library goes, but OUT_DIR is beneath that place. Installing does not rely on this link.
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    let build = out_dir.ancestors().find(|directory| directory.ends_with("build"));
    if let Some(build) = build {
        let _ = std::os::unix::fs::symlink("libmsgd.so", build.with_file_name(SONAME));
    }
}
