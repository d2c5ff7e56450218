//! The drop-in does its program no harm when memory runs out, or beside `fork` and other threads.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use msgd_tests::{Run, Signal, Site, built, project_dir, tool};

use crate::program::{LATIN1, Program, UTF8, package, preloaded};

/// Builds `name`, and gives the command that runs it.
fn program(site: &Site, name: &str, locale: &str) -> Command {
    let mut cc = tool("cc");
    cc.args(["-Wall", "-Wextra", "-Werror", "-pthread", "-rdynamic", "-o"])
        .arg(site.path("program"));
    cc.arg(project_dir().join("tests/tests/xopen").join(name)).run().success();
    let mut command = preloaded(site, &site.path("program"), locale);
    command.env("NLSPATH", site.path("packaged/%l/%N"));
    command
}

fn starve(locale: &str, setting: &str, supply: &str, only: Option<&str>) {
    let (site, german) = (Site::new(), "1 Größe %s\n");
    site.save("msgd.toml", "region_spare_kib = 4");
    site.save("catalogs/shop.msg", "1 base %s\n2 base\n");
    site.save("catalogs/de/shop.msg", if setting == "moved" { "1 old %s\n" } else { german });
    site.save("next", german);
    site.save("catalogs/plain.msg", "1 plain %s\n");
    site.save("catalogs/many.msg", (1..2000).map(|n| format!("{n} %d\n")).collect::<String>());
    package(&site, "de", "shop", "2 packaged\n");
    package(&site, "C", "shop", "1 packaged C\n2 packaged C\n");
    let _daemon = site.start();

    let mut nm = tool("nm");
    nm.args(["--dynamic", "--defined-only", "--just-symbols"]).arg(built("libmsgd_nls.so"));
    let exports = only.map_or_else(|| nm.run().success(), str::to_owned);
    // gettext/host.rs has the trials of all the others.
    let exports = exports.lines().filter(|name| name.starts_with("cat"));
    let text = if locale == LATIN1 { b"Gr\xF6\xDFe %s" } else { "Größe %s".as_bytes() };
    let mut program = program(&site, "starve.c", locale);
    program.args([setting, supply]).arg(OsStr::from_bytes(text));
    program.args(exports).run().success();
}

#[test]
fn catgets_gives_the_right_text_when_malloc_fails() {
    for locale in [UTF8, LATIN1] {
        starve(locale, "first", "reserve", None);
        starve(locale, "moved", "reserve", Some("catgets"));
    }
}

#[test]
fn catgets_gives_the_right_text_when_the_address_space_is_full() {
    for locale in [UTF8, LATIN1] {
        starve(locale, "first", "real", Some("catgets"));
    }
}

#[test]
fn with_no_memory_at_all_catgets_gives_the_right_text_or_the_default() {
    for locale in [UTF8, LATIN1] {
        starve(locale, "first", "none", None);
        starve(locale, "moved", "none", Some("catgets"));
    }
}

#[test]
fn a_child_of_fork_converts_texts_whatever_locks_other_threads_held() {
    let site = Site::new();
    site.save("catalogs/shop.msg", "1 Größe\n2 über\n");
    package(&site, "C", "tools", "1 packaged\n");
    let _daemon = site.start();
    program(&site, "locks.c", LATIN1).env("NLSPATH", site.path("packaged/C/%N")).run().success();
}

#[test]
fn a_region_that_ends_where_the_last_one_did_is_not_taken_for_it() {
    let site = Site::new();
    site.save("catalogs/shop.msg", "1 old one\n2 old two\n");
    let daemon = site.start();
    // The next region is a copy, made while the header says that it is served, with other words.
    let (first, mut copy) = (site.region(), fs::read(site.region()).unwrap());
    for at in 0..copy.iter().rposition(|&byte| byte != 0).unwrap() {
        if copy[at..].starts_with(b"old one") || copy[at..].starts_with(b"old two") {
            copy[at..at + 3].copy_from_slice(b"new");
        }
    }
    let mut program = Program::start(&mut program(&site, "overtake.c", "C.UTF-8"));
    assert_eq!(program.ask(""), "old one");
    daemon.end(Signal::SIGTERM);
    fs::set_permissions(site.save("run/region", copy), Permissions::from_mode(0o644)).unwrap();
    fs::remove_file(first).unwrap();
    assert_eq!(program.ask(""), "new two, new one");
}
