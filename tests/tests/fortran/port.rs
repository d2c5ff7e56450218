//! A directory with a message object, in which sources are rewritten, built and run.

use std::fs;

use msgd_tests::{Outcome, Run, Site, built, project_dir, tool};

const MESSAGES: &str = "\
.FACILITY DOCK,9 /PREFIX=DOCK_
.SEVERITY WARNING
SHUT <berth !AS is shut> /FAO=1
LATE <ship !UL is late> /FAO=1
CALM <the dock is calm>
MOVED <!AD moved !SL to !AS> /FAO=4
LIST <!#(3UL) of !AS> /FAO=3
SKIP <!+only !AS> /FAO=2
";

pub struct Port {
    pub site: Site,
}

impl Port {
    pub fn new() -> Self {
        let site = Site::new();
        site.save("dock.msg", MESSAGES);
        site.msgctl(["compile", "dock.msg"]).success();
        fs::create_dir(site.path("out")).unwrap();
        Self { site }
    }

    /// Saves a source, and rewrites it into `out/`.
    pub fn rewrite(&self, name: &str, source: &str, flags: &[&str]) -> Outcome {
        self.site.save(name, source);
        self.site.msgctl([&["fortran", "-o", &format!("out/{name}"), name], flags].concat())
    }

    pub fn rewritten(&self, name: &str) -> String {
        fs::read_to_string(self.site.path("out").join(name)).unwrap()
    }

    pub fn compile(&self, path: &str, flags: &[&str]) -> Outcome {
        let mut gfortran = tool("gfortran");
        gfortran.current_dir(self.site.path(".")).env("LC_ALL", "C");
        gfortran.args(["-w", "-fdollar-ok", "-fallow-argument-mismatch", "-I.", "-I"]);
        gfortran.arg(project_dir().join("client/c/include/openvms")).args(flags);
        gfortran.args(["-o", "program", path, "dock.o", "-L"]).arg(built("")).arg("-lmsgd").run()
    }

    pub fn run(&self) -> Outcome {
        let mut program = self.site.command("sh");
        program.env("LD_LIBRARY_PATH", built("")).env("GFORTRAN_UNBUFFERED_PRECONNECTED", "y");
        program.args(["-c", "./program 2>&1"]).run()
    }

    /// What a file does, which must be the same with and without optimisation.
    #[track_caller]
    pub fn outcome(&self, path: &str, flags: &[&str]) -> Outcome {
        let [plain, optimised] = ["-O0", "-O2"].map(|level| {
            self.compile(path, &[flags, &[level]].concat()).success();
            self.run()
        });
        assert_eq!((plain.code, &plain.out), (optimised.code, &optimised.out), "-O0, then -O2");
        plain
    }

    /// What a source does once it is rewritten, which must draw no warning.
    #[track_caller]
    pub fn ported(&self, name: &str, source: &str, flags: &[&str]) -> Outcome {
        assert_eq!(self.rewrite(name, source, &[]).exits(0).err, "");
        self.outcome(&format!("out/{name}"), flags)
    }
}

/// A fixed-form main program, from statements that have no margin. A line that begins with `&`
/// continues the one before.
pub fn program(statements: &str) -> String {
    let line = |text: &str| match text.trim_start() {
        text if text.starts_with('&') => format!("     {text}\n"),
        text => format!("      {text}\n"),
    };
    statements.trim().lines().chain(["END"]).map(line).collect()
}

/// What that program prints once it is rewritten.
#[track_caller]
pub fn printed(statements: &str) -> String {
    Port::new().ported("main.for", &program(statements), &["-fdec-structure"]).success()
}
