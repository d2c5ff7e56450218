//! The installed files, and what the libraries show to a linker.

use std::fs;

use msgd_tests::{Run, tool};

use super::assert_kept;

#[test]
fn no_installed_file_has_gone() {
    assert_kept(&["usr/bin/msgctl", "usr/lib/libmsgd.so.0", "etc/msgd/msgd.toml"], |it| {
        // `-xtype` follows links, so one that leads nowhere is left out.
        let mut find = tool("find");
        let paths = find.arg(&it.root).args(["-xtype", "f", "-printf", "%P\n"]).run().success();
        // The library's full name has the release's number, and the manual's pages may move.
        let may_change = ["usr/lib/libmsgd.so.0.", "usr/share/doc/msgd/docs/"];
        let lasts = |path: &&str| !may_change.iter().any(|start| path.starts_with(start));
        paths.lines().filter(lasts).map(str::to_owned).collect()
    });
}

#[test]
fn no_export_or_soname_has_gone() {
    let samples =
        ["libmsgd.so: SYS$FAO", "libmsgd_nls.so: catgets", "libmsgd.so: SONAME libmsgd.so.0"];
    assert_kept(&samples, |it| {
        let of = |library: &str| {
            let path = it.path("lib").join(library);
            let exports = tool("nm").args(["-D", "--defined-only", "-j"]).arg(&path).run();
            let headers = tool("objdump").arg("-p").arg(&path).run().success();
            let soname = headers.lines().find_map(|line| line.trim().strip_prefix("SONAME"));
            let names = format!("{}SONAME {}", exports.success(), soname.unwrap_or("").trim());
            names.lines().map(|name| format!("{library}: {name}")).collect::<Vec<_>>()
        };
        ["libmsgd.so", "libmsgd_nls.so"].map(of).concat()
    });
}

#[test]
fn the_static_library_defines_every_released_export() {
    assert_kept(&["msgd_open", "SYS$FAO"], |it| {
        let defined = |flag, library| {
            tool("nm").args([flag, "--defined-only", "-j"]).arg(it.path(library)).run().success()
        };
        let (shared, archive) = (defined("-D", "lib/libmsgd.so"), defined("-g", "lib/libmsgd.a"));
        let in_both = shared.lines().filter(|name| archive.lines().any(|it| it == *name));
        in_both.map(str::to_owned).collect()
    });
}

#[test]
fn no_pkg_config_variable_has_gone() {
    assert_kept(&["openvmsincludedir=${includedir}/msgd/openvms"], |it| {
        let file = fs::read_to_string(it.path("lib/pkgconfig/msgd.pc")).unwrap();
        let is_variable = |line: &&str| line.split(' ').next().is_some_and(|it| it.contains('='));
        file.lines().filter(is_variable).map(str::to_owned).collect()
    });
}
