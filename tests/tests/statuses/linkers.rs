//! A program that uses the statuses' symbols has the right values, does not link, or is told so.

use std::env::consts::ARCH;

use crate::*;

const LINKERS: [&str; 4] = ["bfd", "gold", "lld", "mold"];
/// One value is below every address, and the other may be an address in the program.
const RIGHT: &str = "44 98938 T\n";

const PROGRAMS: [(&str, &str); 4] = [
    (
        "code.for",
        "      EXTERNAL SS$_ABORT, RMS$_EOF
      INTEGER, VOLATILE :: ST = 98938
      PRINT '(2(I0,1X),L1)', %LOC(SS$_ABORT), %LOC(RMS$_EOF),
     1  ST .EQ. %LOC(RMS$_EOF)
      END",
    ),
    (
        "code.c",
        r#"#include <stdio.h>
        extern char SS$_ABORT[], RMS$_EOF[];
        volatile long status = 98938;
        int main(void) {
            printf("%ld %ld %c\n", (long)SS$_ABORT, (long)RMS$_EOF, "FT"[status == (long)RMS$_EOF]);
        }"#,
    ),
    (
        "data.c",
        r#"#include <stdio.h>
        extern char SS$_ABORT[], RMS$_EOF[];
        char *volatile stored[] = {SS$_ABORT, RMS$_EOF};
        int main(void) { printf("%ld %ld T\n", (long)stored[0], (long)stored[1]); }"#,
    ),
    (
        "both.f90",
        "external SS$_ABORT
        procedure(), pointer :: stored => SS$_ABORT
        print '(I0,A,L1)', loc(SS$_ABORT), ' 98938 ', associated(stored, SS$_ABORT)
        end",
    ),
];

#[derive(Debug, PartialEq)]
enum Verdict {
    Right,
    Refused,
    Reported,
}

fn workshop() -> Site {
    let site = Site::new();
    for (name, text) in PROGRAMS {
        site.save(name, format!("{text}\n"));
    }
    site
}

fn compile(site: &Site, program: &str, flags: &str) {
    let compiler = if program.ends_with(".c") { GCC } else { GFORTRAN };
    run(site, &format!("{compiler} {flags} -c -o main.o {program}"));
}

/// Links `main.o` and runs it. A wrong value with no complaint fails the test.
#[track_caller]
fn verdict(site: &Site, flags: &str, case: &str) -> Verdict {
    let link = attempt(site, &format!("gfortran main.o {flags}"));
    if link.code != Some(0) {
        assert!(link.err.contains("$_"), "{case}\n{}", link.err);
        return Verdict::Refused;
    }
    let Outcome { out, err, .. } = attempt(site, "./a.out").exits(0);
    if err.is_empty() {
        assert_eq!(out, RIGHT, "{case}");
        return Verdict::Right;
    }
    assert!(err.starts_with("msgd: ") && err.contains("a.out: message codes "), "{case}\n{err}");
    assert_eq!(err.lines().count(), 1, "{case}");
    Verdict::Reported
}

/// Tries every way to build each program. `must_work` is given the flags and the linker.
fn try_all(library: &str, must_work: impl Fn(&str, &str) -> bool) {
    let site = workshop();
    for (program, _) in PROGRAMS {
        for kind in ["-fPIC -pie", "-fPIE -pie", "-fPIC -no-pie", "-fno-pic -no-pie"] {
            for level in ["-O0", "-O2"] {
                compile(&site, program, &format!("{level} {kind}"));
                for linker in LINKERS {
                    let flags = format!("{kind} -fuse-ld={linker} {library}");
                    let case = format!("{program} {level} {flags}");
                    let verdict = verdict(&site, &flags, &case);
                    // In a PIE, the C compiler takes a variable to be near the code.
                    let is_like_pic = kind == "-fPIE -pie" && program != "code.c";
                    let kind = if is_like_pic { "-fPIC -pie" } else { kind };
                    assert!(verdict == Verdict::Right || !must_work(kind, linker), "{case}");
                }
            }
        }
    }
}

#[test]
fn the_shared_librarys_symbols_are_right_refused_or_reported() {
    try_all("-lmsgd", |kind, linker| kind.starts_with("-fPIC") && linker != "gold");
}

#[test]
fn the_static_librarys_symbols_are_right_refused_or_reported() {
    try_all(&built("libmsgd.a").display().to_string(), |kind, linker| {
        let keeps_values = linker == "mold" || ARCH == "x86_64" && linker != "gold";
        kind.ends_with("-no-pie") || kind == "-fPIC -pie" && keeps_values
    });
}

#[test]
fn a_program_may_define_some_or_all_of_the_symbols_itself() {
    let site = workshop();
    site.save("some.msg", ".FACILITY RMS,1 /SYSTEM\n.BASE 79\nEOF <its own> /ERROR\n");
    run(&site, "msgctl compile some.msg");
    run(&site, &format!("msgctl compile -o all.o {}", project_dir().join(SOURCE).display()));
    compile(&site, "code.c", "-O2 -fPIC");
    let archive = built("libmsgd.a").display().to_string();
    for own in ["some.o", "all.o"] {
        for linker in ["bfd", "mold"] {
            for library in ["-lmsgd", &format!("-no-pie {archive}"), &format!("-static {archive}")]
            {
                let flags = format!("-fuse-ld={linker} {own} {library}");
                assert_eq!(verdict(&site, &flags, &flags), Verdict::Right, "{flags}");
            }
        }
    }
}

#[test]
fn a_program_that_takes_the_statuses_from_a_header_has_no_complaint_with_any_linker() {
    let site = Site::new();
    let program = "#include <lib$routines.h>
        #include <rmsdef.h>
        int main(void) { lib$signal(RMS$_FNF); }";
    site.save("main.c", program);
    for linker in LINKERS {
        for library in ["-lmsgd", &built("libmsgd.a").display().to_string()] {
            let build = format!("{GCC} -fuse-ld={linker} -rdynamic main.c {library}");
            run(&site, &build);
            let said = attempt(&site, "./a.out").exits(0).err;
            assert_eq!(said, "%RMS-E-FNF, file not found\n", "{build}");
        }
    }
}
