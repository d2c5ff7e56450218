//! Programs that stay running while a test talks to them, and the locales that they run in.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::LazyLock;
use std::{fs, process};

use msgd_tests::{Run, Site, built, project_dir, tool, wait_until};

pub const UTF8: &str = "de_DE.UTF-8";
pub const LATIN1: &str = "de_DE.ISO-8859-1";

fn scratch() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
}

/// Makes something under a name of its own and then renames it, since several runs may race.
fn make(target: &Path, maker: impl FnOnce(&Path)) {
    let draft = target.with_file_name(format!(
        "draft-{}-{}",
        process::id(),
        target.file_name().unwrap().display()
    ));
    fs::create_dir_all(target.parent().unwrap()).unwrap();
    maker(&draft);
    assert!(fs::rename(&draft, target).is_ok() || target.exists());
}

/// A directory for `LOCPATH` with the two German locales.
static LOCALES: LazyLock<PathBuf> = LazyLock::new(|| {
    let directory = scratch().join("xopen-locales");
    for locale in [UTF8, LATIN1].into_iter().filter(|locale| !directory.join(locale).exists()) {
        let (source, charmap) = locale.split_once('.').unwrap();
        make(&directory.join(locale), |draft| {
            tool("localedef").args(["-i", source, "-f", charmap]).arg(draft).run().success();
        });
    }
    directory
});

pub fn compile_asker(output: &Path, libraries: &[&Path]) {
    let mut cc = tool("cc");
    cc.args(["-Wall", "-Wextra", "-Werror", "-pthread", "-o"]).arg(output);
    cc.arg(project_dir().join("tests/tests/xopen/asker.c")).args(libraries).run().success();
}

pub static ASKER: LazyLock<PathBuf> = LazyLock::new(|| {
    let path = scratch().join("xopen-asker");
    make(&path, |draft| compile_asker(draft, &[]));
    path
});

/// A command in `locale` that has the library preloaded.
pub fn preloaded(site: &Site, program: &Path, locale: &str) -> Command {
    let mut command = site.command(program);
    for name in ["LC_ALL", "LC_CTYPE", "LC_MESSAGES", "LANGUAGE", "NLSPATH"] {
        command.env_remove(name);
    }
    if locale.starts_with("de") {
        command.env("LOCPATH", &*LOCALES);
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

/// A program that answers each line with a line.
pub struct Program {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Program {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    /// The asker, with the catalog `name` open.
    #[track_caller]
    pub fn with_catalog(command: &mut Command, name: &str) -> Self {
        let mut program = Self::start(command);
        assert_eq!(program.ask(&format!("open 1 {name}")), "ok");
        program
    }

    #[track_caller]
    pub fn ask_bytes(&mut self, line: &str) -> Vec<u8> {
        self.child.stdin.as_mut().unwrap().write_all(format!("{line}\n").as_bytes()).unwrap();
        let mut answer = Vec::new();
        self.output.read_until(b'\n', &mut answer).unwrap();
        assert_eq!(answer.pop(), Some(b'\n'), "the program ended at {line:?}");
        answer
    }

    #[track_caller]
    pub fn ask(&mut self, line: &str) -> String {
        String::from_utf8(self.ask_bytes(line)).unwrap()
    }

    #[track_caller]
    pub fn wait_for(&mut self, line: &str, answer: &str) {
        wait_until(&format!("{line:?} gives {answer:?}"), || self.ask(line) == answer);
    }

    /// Ends its input, and says whether it then exited with 0.
    pub fn finish(mut self) -> bool {
        self.child.wait().unwrap().success()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
