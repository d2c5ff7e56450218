//! The OpenVMS routines, given vectors of each width and calls with no count.

use msgd_tests::{Run, tool};

use crate::depot::{Depot, include_dir};

#[test]
fn vectors_and_lists_of_both_widths_work_from_c() {
    let depot = Depot::new();
    for flags in [&["-O0"][..], &["-O2"], &["-O2", "-no-pie"]] {
        depot.build_with("vectors.c", flags);
        assert_eq!(depot.run().success(), format!("4 nuts\n{}\n\n5 nuts\n", "-".repeat(700)));
    }
}

#[test]
fn vectors_and_lists_of_both_widths_work_from_cobol() {
    let outcome = Depot::new().build("vectors.cob").command("./program").run().exits(2);
    let expected = "\
%DEPOT-E-SHORT, only 7 of <!AS?> left
1 7         \n1+7         \n8 9         \n2 3         \nbay 4       \n\
%DEPOT-E-CLOSED, the depot is closed
";
    assert_eq!(outcome.out, expected);
}

#[test]
fn a_vector_whose_type_does_not_show_its_width_draws_a_warning_with_the_remedy() {
    let depot = Depot::new();
    let warnings = |compiler: &str, level: &str, declaration: &str, call: &str| {
        let source = format!(
            "#include <starlet.h>\n#include <lib$routines.h>\n#include <stddef.h>\n\
             {declaration};\nvoid f(void) {{ {call}; }}\n"
        );
        let mut command = tool(compiler);
        command.args([level, "-Wall", "-Wextra", "-c", "-o", "/dev/null", "-I"]);
        command.arg(include_dir().join("openvms")).arg(depot.site.save("w.c", source));
        command.run().exits(0).err
    };
    for (compiler, level) in [("gcc", "-O0"), ("gcc", "-O2"), ("g++", "-O0")] {
        for (declaration, call) in [
            ("void *v", "sys$putmsg(v)"),
            ("char v[16]", "sys$faol(0, 0, 0, v)"),
            ("long v", "lib$sys_faol(0, 0, 0, v)"),
            ("struct { short n, o; int code; void *text; } v", "sys$putmsg(&v, 0, 0, 0)"),
            ("struct { short n, o; int code; short m, p; void *a[64]; } v", "sys$putmsg(&v)"),
        ] {
            let said = warnings(compiler, level, declaration, call);
            assert!(
                said.contains("Cast its address to (int *)"),
                "{compiler} {declaration}: {said}"
            );
        }
        for (declaration, call) in [
            ("void *v", "sys$putmsg((int *)v), sys$putmsg((intptr_t *)v)"),
            ("struct { short n, o; long code; } v", "sys$putmsg((intptr_t *)&v)"),
            ("void *v[3]", "sys$putmsg(v), sys$faol(0, 0, 0, NULL), sys$faol(0, 0, 0, 0)"),
            ("struct V { short n, o; int code, rest[]; } *v", "sys$putmsg(v)"),
        ] {
            assert_eq!(
                warnings(compiler, level, declaration, call),
                "",
                "{compiler} {declaration}"
            );
        }
    }
}

#[test]
fn a_call_with_no_count_follows_no_bad_address() {
    let depot = Depot::new();
    let signals = "%DEPOT-E-SHORT, only !UL of !AS left\n".repeat(5);
    let expected = |closed| {
        let closed = "%DEPOT-E-CLOSED, the depot is closed\n".repeat(closed);
        format!("%DEPOT-E-SHORT, only 3 of nuts left\n{signals}{closed}")
    };
    for level in ["-O0", "-O2"] {
        depot.build_with("stale.c", &[level]);
        assert_eq!(depot.command("./program").run().success(), expected(3));
        assert_eq!(depot.command("./program").arg("no-descriptors").run().success(), expected(2));
    }
}

#[test]
fn a_line_that_cannot_be_written_has_a_failing_status() {
    let depot = Depot::new();
    let source = "#include <descrip.h>\n#include <lib$routines.h>\n\
                  int main(void) { $DESCRIPTOR(d, \"x\"); return lib$put_output(&d) != 114964; }\n";
    let path = depot.site.save("full.c", source);
    depot
        .build(path.to_str().unwrap())
        .command("sh")
        .args(["-c", "./program >/dev/full"])
        .run()
        .success();
}
