//! The asker, and the locales that it runs in.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

pub use msgd_tests::Program;
use msgd_tests::{Run, Site, built, locales, made, project_dir, tool};

pub const UTF8: &str = "de_DE.UTF-8";
pub const LATIN1: &str = "de_DE.ISO-8859-1";

pub fn compile_asker(output: &Path, libraries: &[&Path]) {
    let mut cc = tool("cc");
    cc.args(["-Wall", "-Wextra", "-Werror", "-pthread", "-o"]).arg(output);
    cc.arg(project_dir().join("tests/tests/xopen/asker.c")).args(libraries).run().success();
}

pub static ASKER: LazyLock<PathBuf> =
    LazyLock::new(|| made("xopen-asker", |draft| compile_asker(draft, &[])));

/// A command in `locale` that has the library preloaded.
pub fn preloaded(site: &Site, program: &Path, locale: &str) -> Command {
    let mut command = site.command(program);
    for name in ["LC_ALL", "LC_CTYPE", "LC_MESSAGES", "LANGUAGE", "NLSPATH"] {
        command.env_remove(name);
    }
    if locale.starts_with("de") {
        command.env("LOCPATH", locales(&[UTF8, LATIN1]));
    }
    command.env("LANG", locale).env("LD_PRELOAD", built("libmsgd_nls.so"));
    command
}

/// The asker, which finds packaged catalogs in the site's `packaged/LANGUAGE/`.
pub fn asker(site: &Site, locale: &str) -> Command {
    let mut command = preloaded(site, &ASKER, locale);
    command.env("NLSPATH", site.path("packaged/%l/%N"));
    command
}

/// Installs a catalog as a package would, with glibc's gencat.
pub fn package(site: &Site, language: &str, name: &str, source: &str) {
    let source = site.save(&format!("packaged/{language}/source"), source);
    let mut gencat = tool("gencat");
    gencat.env("LC_ALL", "C.UTF-8").arg(source.with_file_name(name)).arg(&source).run().success();
}

/// The asker, with the catalog `name` open.
#[track_caller]
pub fn with_catalog(command: &mut Command, name: &str) -> Program {
    let mut program = Program::start(command);
    assert_eq!(program.ask(&format!("open 1 {name}")), "ok");
    program
}
