//! `make install` and the manuals. `packaging/install-test` tries the release builds.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use msgd_tests::{Run, Site, built, project_dir, tool};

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

#[test]
fn a_c_program_builds_against_a_private_prefix_with_pkg_config_alone() {
    let site = Site::new();
    make("install").env("PREFIX", site.path("prefix")).run().success();
    site.save(
        "app.c",
        "#include <msgd.h>\nint main(void) { return puts(msgd_text(msgd_open(0, 0), 44)) < 0; }\n",
    );
    let script = "cc -Wall -Wextra -Werror app.c $(pkg-config --cflags --libs msgd) && ./a.out";
    let mut shell = site.command("sh");
    shell.args(["-c", script]).env("PKG_CONFIG_LIBDIR", "prefix/lib/pkgconfig");
    assert_eq!(shell.env("LD_LIBRARY_PATH", "prefix/lib").run().success(), "abort\n");

    let unit = fs::read_to_string(site.path("prefix/lib/systemd/system/msgd.service")).unwrap();
    assert!(unit.contains(&format!("ExecStart={}\n", site.path("prefix/bin/msgd").display())));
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
    assert!(read("man/man1/msgctl-run.1").contains(r"<DIR>... [\-\- <COMMAND>...]"));
    assert!(!files_in(&site.path("share")).contains("manuals"));

    let complete = "source share/bash-completion/completions/msgctl
        COMP_WORDS=(msgctl '') COMP_CWORD=1; _msgctl msgctl '' msgctl; echo ${COMPREPLY[*]}";
    let offered = site.command("bash").args(["-c", complete]).run().success();
    assert!(offered.contains(" status ") && !offered.contains("manuals"), "{offered}");
}
