//! A release's own test programs for libmsgd do today what they did then. The C ones check
//! themselves, through nearly every routine.

use std::fs;
use std::process::Command;

use msgd_tests::{Outcome, Run, Site};

use crate::installation::{Installation, releases, site_with, today};

/// Each program in the release's tree, and its exit status.
const PROGRAMS: [(&str, i32); 9] = [
    ("native.c", 0),
    ("openvms.c", 0),
    ("signal.c", 4),
    ("mpe.c", 0),
    ("acmsxp.c", 0),
    ("native.cpp", 0),
    ("openvms.f", 4),
    ("openvms.cob", 4),
    ("mpe.cob", 0),
];

/// What msgd.pc gives for the static library.
pub const STATIC: &str = "-l:libmsgd.a -lpthread -ldl -lm";

fn compiler(site: &Site, release: &Installation, name: &str, with: &Installation) -> Command {
    let line = match name.rsplit_once('.').expect("an extension").1 {
        "c" => "gcc -std=c11 -Wall -Wextra -Werror -pedantic",
        "cpp" => "g++ -std=c++11 -Wall -Wextra -Werror -pedantic",
        "f" => "gfortran -fdollar-ok -fallow-argument-mismatch",
        _ => "cobc -x -fstatic-call",
    };
    let mut command = with.compiler(site, line);
    command.arg(release.source.join("tests/tests/c_library/programs").join(name));
    command
}

/// Runs `workshop`'s program in a site of its own, since it edits what is served.
fn run(
    workshop: &Site,
    release: &Installation,
    libraries: &Installation,
    server: &Installation,
) -> Outcome {
    let site = site_with("held_changes = 'publish'");
    for file in fs::read_dir(release.source.join("tests/tests/c_library/catalogs")).unwrap() {
        let file = file.unwrap();
        let name = file.file_name().into_string().unwrap().replace("depot.de.", "de/depot.");
        site.save(&format!("catalogs/{name}"), fs::read(file.path()).unwrap());
    }
    site.save("own.msg", ".FACILITY DEPOT,7/PREFIX=DEP_\n.BASE 2\nCLOSED <shut>/ERROR\n");
    site.save("ledger.mpe", "$SET 1\n1 FROM A FILE\n");
    release.msgctl(&site, "compile -o own.msgc own.msg").success();
    release.msgctl(&site, "compile -o ledger.msgc ledger.mpe").success();
    let _daemon = server.start(&site);
    libraries.loading(&site, workshop.path("program")).run()
}

/// Builds each program against its release, and compares what it does there with what `again` gives.
fn compare(again: impl Fn(&Site, &Installation, &str) -> Option<Outcome>) {
    for release in releases() {
        for (name, code) in PROGRAMS {
            eprintln!("{name}");
            let workshop = Site::new();
            let mut build = compiler(&workshop, &release, name, &release);
            build.args(["-o", "program", "-lmsgd"]).run().success();
            let then = run(&workshop, &release, &release, &release).exits(code);
            if let Some(now) = again(&workshop, &release, name) {
                let now = now.exits(code);
                assert_eq!((now.out, now.err), (then.out, then.err), "{name}");
            }
        }
    }
}

#[test]
fn released_programs_run_with_todays_shared_library() {
    compare(|workshop, release, _| Some(run(workshop, release, &today(), &today())));
}

#[test]
fn released_programs_and_their_library_run_with_todays_daemon() {
    compare(|workshop, release, _| Some(run(workshop, release, release, &today())));
}

#[test]
fn released_c_objects_link_with_todays_static_library() {
    compare(|workshop, release, name| {
        name.strip_suffix(".c")?;
        compiler(workshop, release, name, release).args(["-c", "-o", "old.o"]).run().success();
        today().compiler(workshop, &format!("gcc -o program old.o {STATIC}")).run().success();
        Some(run(workshop, release, &today(), &today()))
    });
}

#[test]
fn released_sources_compile_against_todays_headers() {
    compare(|workshop, release, name| {
        let mut build = compiler(workshop, release, name, &today());
        build.args(["-o", "program", "-lmsgd"]).run().success();
        Some(run(workshop, release, &today(), &today()))
    });
}
