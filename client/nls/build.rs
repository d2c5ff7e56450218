//! Links the library.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // So that a program linked with it does not record its path.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libmsgd_nls.so");
    // The address of a routine must be this library's own, whoever else has its name.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-Bsymbolic-functions");
    // Programs keep its texts, and its audit copy keeps its address.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
}
