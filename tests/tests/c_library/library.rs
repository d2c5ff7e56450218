//! What the library shows to the linker and the compilers.

use std::fs;

use msgd_tests::{Run, Site, built, committed_symbols, project_dir, tool};

use crate::depot::include_dir;

#[test]
fn the_exported_symbols_are_the_committed_ones() {
    let mut nm = tool("nm");
    let listing = nm.args(["-D", "--defined-only", "-j"]).arg(built("libmsgd.so")).run().success();
    let mut exported: Vec<_> = listing.lines().collect();
    exported.sort_unstable();
    assert_eq!(exported, committed_symbols(), "a symbol is kept for ever");
}

#[test]
fn it_has_a_soname_and_needs_only_the_c_runtime() {
    let headers = tool("objdump").arg("-p").arg(built("libmsgd.so")).run().success();
    let tagged = |tag| headers.lines().filter_map(move |line| line.trim().strip_prefix(tag));
    assert_eq!(tagged("SONAME").map(str::trim).collect::<Vec<_>>(), ["libmsgd.so.0"]);
    let runtime = ["libc.", "libgcc_s.", "ld-linux", "libm.", "libdl.", "libpthread."];
    for needed in tagged("NEEDED") {
        assert!(runtime.iter().any(|name| needed.trim().starts_with(name)), "it needs {needed}");
    }
}

#[test]
fn each_header_compiles_alone_in_old_and_new_dialects() {
    let site = Site::new();
    let openvms = fs::read_dir(include_dir().join("openvms")).expect("the OpenVMS headers");
    let headers = openvms.map(|entry| entry.expect("an entry").path());
    let headers = headers.filter(|path| path.extension().is_some_and(|extension| extension == "h"));
    for header in headers.chain([include_dir().join("msgd.h")]) {
        let file =
            site.save("alone.c", format!("#include {header:?}\n#include {header:?}\nint x;"));
        for dialect in ["gcc -std=gnu89", "gcc -std=c99", "gcc -std=c2x", "g++ -std=c++20 -xc++"] {
            let (compiler, flags) = dialect.split_once(' ').expect("flags");
            let mut command = tool(compiler);
            command.args(flags.split(' ')).args(["-Wall", "-Wextra", "-Werror", "-fsyntax-only"]);
            command.arg(&file).run().success();
        }
    }
}

#[test]
fn the_fortran_include_files_compile_in_free_form_too() {
    let site = Site::new();
    let names = ["$SSDEF", "$STSDEF", "$LIBDEF", "$SYSSRVNAM", "LIB$ROUTINES"];
    let file =
        site.save("free.f90", names.map(|name| format!("include '({name})'\n")).concat() + "end");
    let mut command = tool("gfortran");
    command.args(["-fdollar-ok", "-fsyntax-only", "-I"]).arg(include_dir().join("openvms"));
    command.arg(file).run().success();
}

#[test]
fn pkg_config_reads_the_template() {
    let site = Site::new();
    let template =
        fs::read_to_string(project_dir().join("client/c/msgd.pc.in")).expect("the template");
    let values =
        [("@PREFIX@", "/p"), ("@LIBDIR@", "/p/l"), ("@INCLUDEDIR@", "/p/i"), ("@VERSION@", "1")];
    let filled = values.iter().fold(template, |text, (name, value)| text.replace(name, value));
    let file = site.save("msgd.pc", filled);
    let ask = |flags: &[&str]| tool("pkg-config").args(flags).arg(&file).run().success();
    assert_eq!(ask(&["--cflags", "--libs"]).trim(), "-I/p/i -L/p/l -lmsgd");
    assert_eq!(ask(&["--variable=openvmsincludedir"]).trim(), "/p/i/msgd/openvms");
}
