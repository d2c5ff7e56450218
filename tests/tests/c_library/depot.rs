//! A site that serves `catalogs/`, and builds and runs `programs/`.

use std::path::PathBuf;
use std::process::Command;

use msgd_tests::{Daemon, Outcome, Run, Site, built, project_dir, tool};

pub struct Depot {
    // It ends before its site is removed.
    _daemon: Daemon,
    pub site: Site,
}

pub fn source(name: &str) -> PathBuf {
    project_dir().join("tests/tests/c_library/programs").join(name)
}

pub fn include_dir() -> PathBuf {
    project_dir().join("client/c/include")
}

impl Depot {
    pub fn new() -> Self {
        Self::configured("")
    }

    pub fn configured(settings: &str) -> Self {
        let site = Site::new();
        site.save("msgd.toml", settings);
        site.save("catalogs/depot.msg", include_str!("catalogs/depot.msg"));
        site.save("catalogs/de/depot.msg", include_str!("catalogs/depot.de.msg"));
        site.save("catalogs/APCAT000", include_str!("catalogs/APCAT000"));
        site.save("catalogs/APCAT008", include_str!("catalogs/APCAT008"));
        site.save("catalogs/stock.stdl", include_str!("catalogs/stock.stdl"));
        Self { _daemon: site.start(), site }
    }

    /// The command that compiles `name` into `program`, less the libraries.
    pub fn compiler(&self, name: &str) -> Command {
        let strict = "-Wall -Wextra -Werror -pedantic -Wshadow -Wconversion -g -pthread";
        let line = match name.rsplit_once('.').expect("an extension").1 {
            "c" => format!("gcc -std=c11 {strict}"),
            "cpp" => format!("g++ -std=c++11 {strict}"),
            "f" => "gfortran -fdollar-ok -fallow-argument-mismatch -g".to_owned(),
            _ => "cobc -x -fstatic-call".to_owned(),
        };
        let mut words = line.split(' ');
        let mut command = tool(words.next().expect("a compiler"));
        command.args(words).current_dir(self.site.path("."));
        command.arg("-I").arg(include_dir()).arg("-I").arg(include_dir().join("openvms"));
        command.args(["-o", "program"]).arg(source(name));
        command
    }

    /// Builds `name` against `libmsgd.so`.
    pub fn build(&self, name: &str) -> &Self {
        self.build_with(name, &[])
    }

    pub fn build_with(&self, name: &str, flags: &[&str]) -> &Self {
        self.compiler(name).args(flags).arg("-L").arg(built("")).arg("-lmsgd").run().success();
        self
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = self.site.command(program);
        command.env("LD_LIBRARY_PATH", built("")).env("TZ", "UTC");
        command
    }

    /// Runs the program under valgrind, which makes it exit with 99 on an error or a leak.
    pub fn run(&self) -> Outcome {
        self.valgrind().arg("./program").run()
    }

    pub fn valgrind(&self) -> Command {
        let mut command = self.command(&tool("valgrind").get_program().to_string_lossy());
        command.args(["-q", "--error-exitcode=99", "--leak-check=full", "--fair-sched=yes"]);
        command.arg(format!("--suppressions={}", source("valgrind.supp").display()));
        command
    }

    /// Compiles a source into a `.msgc` file of the same stem.
    pub fn compile(&self, name: &str, content: &str) {
        let output = self.site.save(name, content).with_extension("msgc");
        self.site.msgctl(["compile", "-o", &output.to_string_lossy(), name]).success();
    }
}
