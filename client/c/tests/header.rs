//! The committed header declares what the Rust source defines.

use std::{env, fs};

const BEGIN: &str = "/* Begin generated declarations. */\n";
const END: &str = "/* End generated declarations. */\n";

#[test]
fn the_header_matches_the_source() {
    let config = cbindgen::Config {
        language: cbindgen::Language::C,
        cpp_compat: true,
        no_includes: true,
        usize_is_size_t: true,
        documentation_style: cbindgen::DocumentationStyle::C99,
        ..Default::default()
    };
    let mut generated = Vec::new();
    let builder = cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/native/mod.rs")
        .with_src("src/mpe/mod.rs");
    builder.generate().expect("the source parses").write(&mut generated);
    let generated = String::from_utf8(generated).expect("UTF-8");

    let committed = fs::read_to_string("include/msgd.h").expect("the header");
    let (before, rest) = committed.split_once(BEGIN).expect("the first marker");
    let (_, after) = rest.split_once(END).expect("the second marker");
    let current = format!("{before}{BEGIN}\n{}\n\n{END}{after}", generated.trim());
    if env::var_os("UPDATE_HEADER").is_some() {
        return fs::write("include/msgd.h", &current).expect("a new header");
    }
    assert!(
        current == committed,
        "include/msgd.h is out of date; run `UPDATE_HEADER=1 cargo test -p msgd-c`, and check \
         that programs built with the old header still work"
    );
}
