//! Names the library, so that a program linked with it does not record its path.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libmsgd_nls.so");
}
