//! The environment variables: which ones each program looks for, and what msgd's own ones do.

use std::fs;
use std::process::Command;

use msgd_tests::{Daemon, Run, Signal, Site, openvms, tool};

use super::assert_kept;
use crate::catalogs::deploy;
use crate::fixture;
use crate::installation::{Installation, site_with, today};

const GCC: &str = "gcc -Wall -Wextra -Werror";
const NATIVE: &str = r#"#include <msgd.h>
int main(void) { return msgd_print(msgd_open(0, 0), stdout, 0x082A800A, "Ada", 3) < 0; }
"#;
const CATGETS: &str = r#"#include <nl_types.h>
#include <stdio.h>
#include <stdlib.h>
int main(void) { return putenv("LANG=fr") || puts(catgets(catopen("shell", 0), 1, 1, "")) < 0; }
"#;

/// A site with the catalogs, and with a program for each library.
fn workshop(installation: &Installation) -> Site {
    let site = site_with("");
    deploy(&site, installation, 1);
    for (library, source) in [("msgd", NATIVE), ("msgd_nls", CATGETS)] {
        site.save("main.c", source);
        let line = format!("{GCC} -o lib{library} main.c -l{library}");
        installation.compiler(&site, &line).run().success();
    }
    site
}

/// Whether the product's own source names it, and not only a dependency's or the C library's.
fn is_own(installation: &Installation, variable: &str) -> bool {
    let mut grep = tool("grep");
    grep.args(["-rqF", "--include=*.rs", "--include=*.c", &format!("\"{variable}\"")]);
    grep.args(["client", "daemon", "tools"]).current_dir(&installation.source);
    grep.run().code == Some(0)
}

/// `PROGRAM: VARIABLE` for each one that is looked for when almost none is set.
fn looked_for(installation: &Installation) -> Vec<String> {
    let site = workshop(installation);
    let mut build = installation.compiler(&site, &format!("{GCC} -shared -fPIC -o getenv.so"));
    build.arg(fixture("kept/getenv.c")).run().success();
    let watched = |mut command: Command| {
        command.env_clear().env("MSGD_RUNTIME_DIR", site.path("run")).env("TMPDIR", site.path(""));
        command.env("LD_LIBRARY_PATH", installation.path("lib"));
        command.env("LD_PRELOAD", site.path("getenv.so"));
        command
    };
    let mut found = Vec::new();
    let mut note = |program: &str| {
        let asked = fs::read_to_string(site.path("asked")).expect("the preload's list");
        fs::remove_file(site.path("asked")).unwrap();
        let mut names: Vec<_> = asked.lines().collect();
        names.sort_unstable();
        names.dedup();
        let own = names.into_iter().filter(|name| is_own(installation, name));
        found.extend(own.map(|name| format!("{program}: {name}")));
    };

    Daemon::start(&site, watched(installation.daemon(&site))).end(Signal::SIGTERM);
    note("msgd");
    let _daemon = installation.start(&site);
    for library in ["libmsgd", "libmsgd_nls"] {
        watched(site.command(site.path(library))).run().success();
        note(library);
    }
    site.save("warned.msg", "$set 1\n$unknown\n1 one\n");
    for call in ["get ORD_LATE Ada 3", "status", "gencat out.cat warned.msg", "run catalogs"] {
        watched(installation.program(&site, "msgctl")).args(call.split(' ')).run().success();
        note(&format!("msgctl {}", call.split(' ').next().unwrap()));
    }
    found
}

#[test]
fn each_program_looks_for_every_variable_that_it_did() {
    let samples = [
        "msgd: ACMS_APPL_MSGCAT_DIR",
        "msgd: NOTIFY_SOCKET",
        "libmsgd: MSGD_FIELDS",
        "libmsgd_nls: NLSPATH",
        "msgctl get: LC_MESSAGES",
        "msgctl gencat: NO_COLOR",
        "msgctl run: SHELL",
    ];
    assert_kept(&samples, looked_for);
}

#[test]
fn the_released_variables_have_their_effect() {
    let today = today();
    let site = workshop(&today);
    site.save("acms/extra.msg", openvms("EXTRA", 1, &[("ONE", "found")]));
    site.save("own.msg", ".FACILITY ORDERS,42 /PREFIX=ORD_\nLATE <own !AS !UL> /FAO=2 /ERROR\n");
    today.msgctl(&site, "compile -o own.msgc own.msg").success();
    let mut command = today.daemon(&site);
    command.env("ACMS_APPL_MSGCAT_DIR", site.path("acms"));
    let _daemon = Daemon::start(&site, command);
    assert_eq!(today.msgctl(&site, "get EXTRA_ONE").success(), "%EXTRA-E-ONE, found\n");

    for (variable, value, line) in [
        ("MSGD_FIELDS", "severity,text", "%E, Ada waits for 3 orders (1)\n"),
        ("MSGD_LANGUAGE", "es:pt_BR", "%ORDERS-E-LATE, Ada espera 3 (1)\n"),
        ("MSGD_CATALOG", "own.msgc", "%ORDERS-E-LATE, own Ada 3\n"),
        ("MSGD_RUNTIME_DIR", "nowhere", "%NONAME-E-NOMSG, Message number 082A800A\n"),
    ] {
        let mut msgctl = today.program(&site, "msgctl");
        msgctl.args(["get", "0x082A800A", "Ada", "3"]);
        for mut command in [msgctl, today.loading(&site, site.path("libmsgd"))] {
            assert_eq!(command.env(variable, value).run().out, line, "{variable}");
        }
    }
}
