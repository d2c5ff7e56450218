use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs};

/// The root of the checkout.
pub fn project_dir() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("tests/ is in the checkout")
}

/// A program or library of this workspace, such as `msgctl` or `libmsgd.so`.
///
/// `cargo test` does not build other packages' programs and shared libraries, so the first call does,
/// unless `MSGD_TESTS_BUILT` is set. `libmsgd.a` is the archive that is installed, not cargo's.
pub fn built(name: &str) -> PathBuf {
    static ARCHIVE: LazyLock<PathBuf> = LazyLock::new(|| {
        let archive = DIRECTORY.join("static/libmsgd.a");
        if env::var_os("MSGD_TESTS_BUILT").is_none() || !archive.exists() {
            let mut script = Command::new(project_dir().join("packaging/static-library"));
            script.arg(DIRECTORY.join("libmsgd.a")).arg(&archive).run().success();
        }
        archive
    });
    static DIRECTORY: LazyLock<PathBuf> = LazyLock::new(|| {
        let program = env::current_exe().expect("the test has a path");
        let directory = program.parent().expect("it is in a directory");
        let directory = if directory.ends_with("deps") {
            directory.parent().expect("in target/")
        } else {
            directory
        };
        if env::var_os("MSGD_TESTS_BUILT").is_some() {
            return directory.to_owned();
        }
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet"]).current_dir(project_dir());
        // Build scripts watch some of what cargo tells a test, and would run again.
        for (name, _) in
            env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("CARGO_PKG_"))
        {
            cargo.env_remove(name);
        }
        cargo.args(directory.ends_with("release").then_some("--release")).run().success();
        directory.to_owned()
    });
    if name == "libmsgd.a" { ARCHIVE.clone() } else { DIRECTORY.join(name) }
}

/// The symbols that libmsgd is to define, sorted: its functions and the system statuses.
pub fn committed_symbols() -> Vec<String> {
    let read = |list| fs::read_to_string(project_dir().join(list)).expect("a list of symbols");
    let lists = ["client/c/exports.txt", "client/c/statuses/symbols.txt"].map(read).concat();
    let names = lists.lines().filter_map(|line| line.split(' ').next());
    let mut names: Vec<_> = names.map(str::to_owned).collect();
    names.sort_unstable();
    names
}

/// A program from the system, such as a compiler. A test that lacks it fails, and says why.
#[track_caller]
pub fn tool(name: &str) -> Command {
    let path = env::var_os("PATH").unwrap_or_default();
    let is_there = env::split_paths(&path).any(|directory| directory.join(name).is_file());
    assert!(is_there, "this test needs `{name}`; ./test installs it");
    Command::new(name)
}

/// How a program ended.
#[derive(Debug)]
pub struct Outcome {
    /// Its exit status, or `None` if a signal ended it.
    pub code: Option<i32>,
    /// Its standard output.
    pub out: String,
    /// Its standard error.
    pub err: String,
}

impl Outcome {
    /// The standard output of a program that must have exited with 0.
    #[track_caller]
    pub fn success(self) -> String {
        self.exits(0).out
    }

    /// The outcome of a program that must have exited with `code`.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(
            self.code,
            Some(code),
            "standard output:\n{}\nstandard error:\n{}",
            self.out,
            self.err
        );
        self
    }
}

/// Runs a command to its end.
pub trait Run {
    /// Runs it with no input.
    fn run(&mut self) -> Outcome;
}

impl Run for Command {
    #[track_caller]
    fn run(&mut self) -> Outcome {
        let output = self.stdin(Stdio::null()).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {self:?}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}
