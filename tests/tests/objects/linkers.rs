//! Whatever the linker does to the symbols, a program has the right codes or is told that it has not.

use std::env::consts::ARCH;

use crate::linking::GFORTRAN;
use crate::*;

const LINKERS: [&str; 4] = ["bfd", "gold", "lld", "mold"];
const WRONG: &str = ": message codes are wrong: ";

/// A workshop with `depot.o`.
fn compiled() -> Site {
    let site = workshop();
    run(&site, "msgctl compile depot");
    site
}

/// Builds `a.out`, and tells whether it ran with no complaint. If so it must have printed `right`.
#[track_caller]
fn is_right_or_says_not(site: &Site, build: &str, right: &str) -> bool {
    run(site, build);
    let Outcome { out, err, .. } = attempt(site, "./a.out");
    let complaints: Vec<_> = err.lines().filter(|line| line.starts_with("msgd: ")).collect();
    match complaints[..] {
        [] => assert_eq!(out, right, "{build}"),
        [line] => assert!(line.contains(WRONG), "{build}\n{out}{line}"),
        _ => panic!("{build}\n{err}"),
    }
    complaints.is_empty()
}

/// Whether the linker may turn the load of a symbol into an instruction, which is past mending.
fn rewrites_loads(linker: &str) -> bool {
    matches!((ARCH, linker), ("x86_64", "gold") | ("aarch64", "lld"))
}

#[test]
fn c_and_fortran_programs_print_the_right_messages_or_say_that_their_codes_are_wrong() {
    let site = compiled();
    for linker in LINKERS {
        for compile in ["gcc -fPIC addresses.c", &format!("{GFORTRAN} -O2 externals.for")] {
            for kind in ["-pie", "-pie -Wl,--gc-sections,-z,now", "-no-pie"] {
                let build = format!("{compile} -fuse-ld={linker} {kind} depot.o -lmsgd");
                let is_right = is_right_or_says_not(&site, &build, FIRST_LINES);
                assert!(is_right || rewrites_loads(linker) && kind != "-no-pie", "{build}");
            }
        }
    }
}

#[test]
fn statuses_equal_the_symbols_and_literals_from_the_first_constructor_on() {
    let site = compiled();
    run(&site, "msgctl compile --no-text -o names depot");
    let archive = built("libmsgd.a").display().to_string();
    for linker in LINKERS {
        for inputs in ["depot.o -rdynamic -lmsgd", "names.o -lmsgd", &format!("depot.o {archive}")]
        {
            let build = format!("gcc -O2 -fPIC -fuse-ld={linker} compares.c {inputs}");
            let is_right = is_right_or_says_not(&site, &build, "equal\n");
            assert!(is_right || ARCH == "aarch64" && rewrites_loads(linker), "{build}");
        }
    }
    let build = format!("gcc -O2 -fPIC -static-pie compares.c depot.o {archive}");
    assert!(is_right_or_says_not(&site, &build, "equal\n"));
}

#[test]
fn the_symbols_of_every_object_in_a_program_are_mended() {
    let site = compiled();
    site.save("yard.msg", ".FACILITY YARD,13\nFULL <the yard is full>/ERROR\n");
    run(&site, "msgctl compile yard\nld -r -o both.o yard.o depot.o");
    for objects in ["yard.o depot.o", "depot.o yard.o", "both.o"] {
        let build = format!("gcc -O2 -fPIC -fuse-ld=gold compares.c {objects} -lmsgd\n./a.out");
        assert_eq!(run(&site, &build), "equal\n", "{objects}");
    }
}

#[test]
fn a_library_that_binds_the_symbols_itself_is_mended_too() {
    let site = compiled();
    for linker in LINKERS {
        let build = format!(
            "gcc -O2 -fPIC -fuse-ld={linker} -shared -Wl,-Bsymbolic -o libapp.so compares.c depot.o -lmsgd
             gcc ./libapp.so -lmsgd"
        );
        let is_right = is_right_or_says_not(&site, &build, "equal\n");
        assert!(is_right || ARCH == "aarch64" && rewrites_loads(linker), "{build}");
    }
}

#[test]
#[cfg(target_arch = "x86_64")] // GNU ld 2.40 packs no relocations for AArch64.
fn words_are_mended_also_where_the_relocations_are_packed() {
    let site = compiled();
    let link = "gcc -O2 -fPIC -fuse-ld=bfd -Wl,-z,pack-relative-relocs compares.c depot.o -lmsgd";
    let library = "-shared -Wl,-Bsymbolic -o libapp.so\ngcc ./libapp.so -lmsgd";
    for (kind, file) in
        [("-rdynamic", "a.out"), ("-rdynamic -Wl,--no-relax", "a.out"), (library, "libapp.so")]
    {
        assert_eq!(run(&site, &format!("{link} {kind}\n./a.out")), "equal\n", "{kind}");
        assert!(run(&site, &format!("readelf --dynamic {file}")).contains("(RELR)"), "{kind}");
    }
}

#[test]
fn a_symbol_that_is_declared_hidden_is_refused_or_reported() {
    let site = compiled();
    let hidden = "extern const char DEP_NOBAY[] __attribute__((visibility(\"hidden\")));";
    site.save("hidden.h", hidden);
    for linker in LINKERS {
        let build =
            format!("gcc -O2 -fPIC -fuse-ld={linker} -include hidden.h compares.c depot.o -lmsgd");
        let link = attempt(&site, &build);
        match link.code {
            Some(0) => assert!(!is_right_or_says_not(&site, &build, "equal\n"), "{build}"),
            _ => assert!(link.err.contains("DEP_NOBAY"), "{build}\n{}", link.err),
        }
    }
}

#[test]
fn mended_words_are_read_only_again() {
    let site = compiled();
    let program = r#"
        #include <msgd.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        extern const char DEP_NOBAY[], _DYNAMIC[];
        static volatile intptr_t nobay = 0x080C800A;
        int main(void) {
            if (nobay != (intptr_t)DEP_NOBAY || !msgd_fields()) return 2;
            /* The kernel refuses to store into a read-only page. The GOT is next to _DYNAMIC. */
            return syscall(SYS_getcwd, _DYNAMIC, 4096) != -1;
        }"#;
    site.save("relro.c", program);
    let build = "gcc -O2 -fPIC -fuse-ld=gold -Wl,-z,relro,-z,now relro.c depot.o -lmsgd\n./a.out";
    assert_eq!(run(&site, build), "");
}

#[test]
fn a_program_that_loses_the_symbols_of_a_shared_library_says_so() {
    let site = compiled();
    run(&site, "gcc -shared -o libdepot.so depot.o -lmsgd");
    for (flags, is_right) in [
        ("-fPIC -fuse-ld=bfd", true),
        ("-fPIC -fuse-ld=lld", true),
        ("-fPIC -fuse-ld=mold", true),
        // It gives the stored symbol the value 0.
        ("-fPIC -fuse-ld=gold", false),
        // It makes variables of them.
        ("-fno-pic -no-pie -fuse-ld=bfd", false),
    ] {
        let build = format!("gcc -O2 {flags} compares.c ./libdepot.so -lmsgd");
        assert_eq!(is_right_or_says_not(&site, &build, "equal\n"), is_right, "{build}");
    }
    let build = format!("{GFORTRAN} -fuse-ld=gold externals.for ./libdepot.so -lmsgd");
    assert!(is_right_or_says_not(&site, &build, FIRST_LINES));
}

#[test]
fn a_program_that_takes_its_codes_from_a_header_has_no_complaint_with_any_linker() {
    let site = compiled();
    run(&site, "msgctl symbols --as c -o depot.h depot");
    site.save("only-main", "{ global: main; local: *; };");
    for linker in LINKERS {
        let link =
            format!("gcc -fPIC -fuse-ld={linker} -Wl,--fatal-warnings header.c depot.o -lmsgd");
        let library = "-shared -o libapp.so -Wl,--no-relax,--version-script=only-main\ngcc ./libapp.so -lmsgd";
        for kind in ["", "-rdynamic", "-Wl,--no-relax", library] {
            let build = format!("{link} {kind}\n./a.out");
            assert_eq!(run(&site, &build), FIRST_LINES, "{build}");
        }
    }
}

#[test]
fn a_true_pointer_that_equals_a_code_is_left_alone() {
    let site = compiled();
    let program = r#"
        #include <msgd.h>
        char large[200 << 20];
        char *volatile pointer = large + OFFSET;
        extern const char __ehdr_start[] __attribute__((visibility("hidden")));
        int main(void) {
            volatile uintptr_t start = (uintptr_t)large, offset = OFFSET;
            printf("%ld", (long)(start - (uintptr_t)__ehdr_start));
            return !msgd_fields() || (uintptr_t)pointer != start + offset;
        }"#;
    site.save("large.c", program);
    let build = |offset: i64| format!("gcc -fuse-ld=gold -DOFFSET={offset} large.c depot.o -lmsgd");
    let start: i64 = run(&site, &format!("{}\n./a.out", build(0x0800_0000))).parse().unwrap();
    run(&site, &build(0x080C_800A - start));
    attempt(&site, "./a.out").exits(0);
}

#[test]
fn a_program_so_large_that_a_code_could_be_an_address_is_told_of_the_doubt() {
    let site = compiled();
    site.save("large.c", "char large[200 << 20];");
    run(&site, "gcc -c large.c");
    for program in [&format!("{GFORTRAN} externals.for"), "gcc -O2 -fPIC -DNO_LITERALS compares.c"]
    {
        run(&site, &format!("{program} -fuse-ld=gold large.o depot.o -lmsgd"));
        let said = attempt(&site, "./a.out").err;
        assert!(said.contains("a.out: message codes may be wrong: "), "{program}: {said}");
        assert!(said.contains(" 0x080C80") && said.contains("-no-pie"), "{program}: {said}");
    }
}

#[test]
fn the_codes_of_a_version_1_object_are_mended_or_reported_too() {
    let site = workshop();
    fs::copy(fixture(&format!("v1/depot-{ARCH}.o")), site.path("old.o")).unwrap();
    // Its constructor has the first priority that a program may use, so it must be linked first.
    let build = "gcc -O2 -fPIC -DNO_LITERALS -fuse-ld=gold old.o compares.c -lmsgd";
    assert!(is_right_or_says_not(&site, build, "equal\n"));
    for linker in LINKERS {
        let build = format!("{GFORTRAN} -fuse-ld={linker} externals.for old.o -lmsgd");
        let is_right = is_right_or_says_not(&site, &build, FIRST_LINES);
        assert!(is_right || rewrites_loads(linker), "{build}");
    }
}

#[test]
fn an_object_needs_nothing_of_libmsgd_but_msgd_link() {
    let site = compiled();
    let program =
        "int calls; int msgd_link(void) { return ++calls; } int main(void) { return calls != 1; }";
    site.save("own.c", program);
    for linker in LINKERS {
        for kind in ["-pie", "-no-pie", "-static"] {
            assert_eq!(
                run(&site, &format!("gcc -fuse-ld={linker} {kind} own.c depot.o\n./a.out")),
                ""
            );
        }
    }
}
