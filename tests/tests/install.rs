//! `make install` and the manuals. `packaging/install-test` tries the release builds.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use msgd_tests::{Run, Site, built, committed_symbols, project_dir, tool};

const LINKERS: [&str; 4] = ["bfd", "gold", "lld", "mold"];
const ARCHIVE: &str = "prefix/lib/libmsgd.a";
const PRINTS_ABORT: &str = "int main(void) { return puts(msgd_text(msgd_open(0, 0), 44)) < 0; }\n";

/// `make` on what the tests have built already.
fn make(goal: &str) -> Command {
    fn command() -> Command {
        let directory = built("");
        let profile = if directory.ends_with("release") { "release" } else { "dev" };
        let mut make = tool("make");
        make.current_dir(project_dir()).env("CARGO_TARGET_DIR", directory.parent().unwrap());
        make.args(["CARGO=true", &format!("PROFILE={profile}")]);
        make
    }
    // Once, so that tests do not write the manuals over one another.
    static ALL: LazyLock<String> = LazyLock::new(|| command().arg("-B").run().success());
    LazyLock::force(&ALL);
    let mut make = command();
    make.arg(goal);
    make
}

fn files_in(directory: &Path) -> String {
    tool("find").arg(directory).args(["!", "-type", "d", "-printf", "%P\n"]).run().success()
}

/// A site with msgd installed in `prefix`, and `app.c`.
fn installed_with(program: &str) -> Site {
    let site = Site::new();
    make("install").env("PREFIX", site.path("prefix")).run().success();
    site.save("app.c", format!("#include <msgd.h>\n{program}"));
    site
}

/// Builds `app.c` with these words of a shell, and gives what it prints.
#[track_caller]
fn build_and_run(site: &Site, flags: &str) -> String {
    let script =
        format!("cc -Wall -Wextra -Werror $(pkg-config --cflags msgd) app.c {flags} && ./a.out");
    let mut shell = site.command("sh");
    shell.args(["-c", &script]).env("PKG_CONFIG_LIBDIR", "prefix/lib/pkgconfig");
    shell.env("LD_LIBRARY_PATH", "prefix/lib").run().success()
}

#[test]
fn a_c_program_builds_against_a_private_prefix_with_pkg_config_alone() {
    let site = installed_with(PRINTS_ABORT);
    assert_eq!(build_and_run(&site, "$(pkg-config --libs msgd)"), "abort\n");

    let unit = fs::read_to_string(site.path("prefix/lib/systemd/system/msgd.service")).unwrap();
    assert!(unit.contains(&format!("ExecStart={}\n", site.path("prefix/bin/msgd").display())));
}

#[test]
fn the_static_library_defines_the_committed_symbols_and_no_others() {
    let site = installed_with("");
    let mut nm = tool("nm");
    nm.args(["--extern-only", "--defined-only", "-j"]).arg(site.path(ARCHIVE));
    let listing = nm.run().success();
    // On AArch64 every message object has this hidden symbol.
    let mut defined: Vec<_> = listing.lines().filter(|&name| name != "msgd_probe").collect();
    defined.sort_unstable();
    assert_eq!(defined, committed_symbols());
    let sections = tool("readelf").arg("-SW").arg(site.path(ARCHIVE)).run().success();
    assert!(!sections.contains(".llvmbc"), "a linker's plug-in would find more in the bitcode");
}

#[test]
fn the_static_library_leaves_the_programs_mathematics_to_libm() {
    let site = installed_with(
        r#"#include <errno.h>
        #include <math.h>
        int main(void) {
            volatile double negative = -4, root;
            msgd_close(msgd_open(0, 0));
            errno = 0;
            root = sqrt(negative);
            return puts(isnan(root) && errno == EDOM ? "EDOM" : "no error") < 0;
        }"#,
    );
    assert_eq!(build_and_run(&site, &format!("{ARCHIVE} -lm")), "EDOM\n");
}

#[test]
fn the_static_library_links_beside_another_rust_library_which_still_catches_its_panics() {
    let site = installed_with(
        r#"int caught(void);
        int main(void) { return printf("%s %d\n", msgd_text(msgd_open(0, 0), 44), caught()) < 0; }"#,
    );
    site.save(
        "other.rs",
        r#"#[no_mangle]
        pub extern "C" fn caught() -> i32 { std::panic::catch_unwind(|| panic!()).is_err().into() }"#,
    );
    // With link-time optimisation it has a run time of its own, as one of another compiler has.
    let mut rustc = site.command(tool("rustc").get_program());
    rustc.args(["-O", "-Clto", "--crate-type=staticlib", "other.rs"]).run().success();
    for linker in LINKERS {
        for libraries in [format!("{ARCHIVE} libother.a"), format!("libother.a {ARCHIVE}")] {
            let flags = format!("-fuse-ld={linker} {libraries}");
            assert_eq!(build_and_run(&site, &flags), "abort 1\n", "{flags}");
        }
    }
}

#[test]
fn the_static_library_links_with_each_linker_and_sheds_what_the_program_does_not_use() {
    let site = installed_with(PRINTS_ABORT);
    for linker in LINKERS {
        for kind in [ARCHIVE, "-static $(pkg-config --static --libs msgd)"] {
            let flags = format!("-fuse-ld={linker} -Wl,--gc-sections {kind}");
            assert_eq!(build_and_run(&site, &flags), "abort\n", "{flags}");
            let kept = tool("nm").arg(site.path("a.out")).run().success();
            assert!(kept.contains(" msgd_text\n") && !kept.contains(" CATOPEN\n"), "{flags}");
        }
    }
}

#[test]
fn a_program_with_a_vendor_routine_of_its_own_links_the_static_library() {
    let site = installed_with(
        r#"int lib$stop(const char *text) { return puts(text) < 0; }
        int main(void) { return lib$stop(msgd_text(msgd_open(0, 0), 44)); }"#,
    );
    assert_eq!(build_and_run(&site, ARCHIVE), "abort\n");
}

#[test]
fn after_make_an_install_runs_neither_cargo_nor_the_linker() {
    let site = Site::new();
    let mut install = make("install");
    install.args(["CARGO=false", "LD=false"]).env("PREFIX", site.path("prefix")).run().success();
    assert!(site.path(ARCHIVE).is_file());
}

#[test]
fn a_staged_install_keeps_the_sites_configuration_and_uninstall_leaves_only_that() {
    let site = Site::new();
    let (stage, own) = (site.path("the stage"), "watch = false\n");
    let config = site.save("the stage/etc/msgd/msgd.toml", own);
    make("install").env("PREFIX", "/usr").env("DESTDIR", &stage).run().success();
    let installed = files_in(&stage);
    for file in [
        "usr/bin/msgctl",
        "usr/lib/libmsgd.a",
        "usr/share/doc/msgd/system.msg",
        "usr/lib/libmsgd_nls.so",
        "usr/include/msgd/openvms/lib$routines.h",
        "usr/lib/systemd/user/msgd.service",
        "usr/lib/sysusers.d/msgd.conf",
        "usr/share/man/man8/msgd.8",
        "usr/share/man/man1/msgctl-set-message.1",
        "usr/share/zsh/site-functions/_msgd",
    ] {
        assert!(installed.lines().any(|line| line == file), "no {file} in\n{installed}");
    }
    let package = fs::read_to_string(stage.join("usr/lib/pkgconfig/msgd.pc")).unwrap();
    assert!(package.starts_with("prefix=/usr\n") && !package.contains('@'), "{package}");

    make("uninstall").env("PREFIX", "/usr").env("DESTDIR", &stage).run().success();
    assert_eq!(files_in(&stage), "etc/msgd/msgd.toml\n");
    assert_eq!(fs::read_to_string(config).unwrap(), own);
}

#[test]
fn the_manuals_describe_the_public_commands_and_no_others() {
    let site = Site::new();
    site.msgctl(["manuals", "share"]).success();
    let read = |name: &str| fs::read_to_string(site.path("share").join(name)).unwrap();
    assert!(read("man/man8/msgd.8").contains(".SH SIGNALS\n.TP\n\\fBHUP\\fR\n"));
    assert!(read("man/man1/msgctl-run.1").contains(r"[DIR]... [\-\- <COMMAND>...]"));
    assert!(!files_in(&site.path("share")).contains("manuals"));

    let complete = "source share/bash-completion/completions/msgctl
        COMP_WORDS=(msgctl '') COMP_CWORD=1; _msgctl msgctl '' msgctl; echo ${COMPREPLY[*]}";
    let offered = site.command("bash").args(["-c", complete]).run().success();
    assert!(offered.contains(" status ") && !offered.contains("manuals"), "{offered}");
}
