//! What a release's `msgctl compile` and `msgctl symbols` wrote works with today's everything.

use std::fs;

use msgd_tests::{Run, Site, built, tool};

use crate::catalogs::{assert_msgctl_answers, deploy, kinds, questions};
use crate::installation::{Installation, releases, site_with, today};
use crate::programs::STATIC;

const DEPOT: &str = ".FACILITY DEPOT,12 /PREFIX=DEP_\n.SEVERITY ERROR
NOBAY <no bay is called !AS> /FAO=1\n.LITERAL DEP_BAYS=40\n";
/// The message has another code, and its old code another message.
const REORDERED: &str = ".FACILITY DEPOT,12 /PREFIX=DEP_\n.SEVERITY ERROR
FLOOD <!AS is flooded> /FAO=1\nNOBAY <!AS is not a bay> /FAO=1\n";

const BUILT_IN: &str = "%DEPOT-E-NOBAY, no bay is called B7\n";
const LIVE: &str = "%DEPOT-E-NOBAY, B7 is not a bay\n";
const BY_BARE_CODE: &str = "%DEPOT-E-FLOOD, B7 is flooded\n";
const NO_TEXT: &str = "%DEPOT-E-NOMSG, Message number 080C800A\n";
const UNKNOWN: &str = "%NONAME-E-NOMSG, Message number 080C800A\n";

const PROGRAM: &str = r#"#include <msgd.h>
#include "depot.h"
int main(void) { return msgd_print(msgd_open(0, 0), stdout, DEP_NOBAY, "B7") < 0 || DEP_BAYS != 40; }
"#;
const GCC: &str = "gcc -Wall -Wextra -Werror";

/// A site with the program's source, and the release's `depot.msgc`. `REORDERED` is to be served.
fn workshop(release: &Installation) -> Site {
    let site = site_with("");
    site.save("depot.msg", DEPOT);
    site.save("main.c", PROGRAM);
    site.save("catalogs/depot.msg", REORDERED);
    release.msgctl(&site, "compile -o depot.msgc depot.msg").success();
    site
}

/// What `./main` prints with today's libraries: with no daemon, and then with today's.
fn lines(site: &Site) -> [String; 2] {
    let print = || today().loading(site, site.path("main")).run().success();
    let alone = print();
    let daemon = today().start(site);
    let served = print();
    drop(daemon);
    site.reboot();
    [alone, served]
}

#[test]
fn released_message_objects_work_with_todays_libraries() {
    for release in releases() {
        for (flags, expected) in [
            ("", [BUILT_IN, BUILT_IN]),
            ("--file-name depot", [NO_TEXT, LIVE]),
            ("--file-name depot --fallback", [BUILT_IN, LIVE]),
            ("--file-name ./depot.msgc", [BUILT_IN, BUILT_IN]),
            ("--no-text", [UNKNOWN, BY_BARE_CODE]),
        ] {
            let site = workshop(&release);
            release.msgctl(&site, &format!("compile {flags} depot.msg")).success();
            release.msgctl(&site, "symbols --as c -o depot.h depot.msg").success();
            release.compiler(&site, &format!("{GCC} -c main.c")).run().success();
            for (linker, library) in [(&release, "-lmsgd"), (&today(), STATIC)] {
                let link = format!("gcc -o main main.o depot.o {library}");
                linker.compiler(&site, &link).run().success();
                assert_eq!(lines(&site), expected, "`msgctl compile {flags}` and {library}");
            }
        }
    }
}

#[test]
fn released_c_constants_and_tables_compile_against_todays_headers() {
    for release in releases() {
        for (flags, expected) in [
            ("", [UNKNOWN, BY_BARE_CODE]),
            ("--table", [BUILT_IN, BUILT_IN]),
            ("--file-name depot --fallback", [BUILT_IN, LIVE]),
        ] {
            let site = workshop(&release);
            release.msgctl(&site, &format!("symbols --as c {flags} -o depot.h depot")).success();
            today().compiler(&site, &format!("{GCC} -o main main.c -lmsgd")).run().success();
            assert_eq!(lines(&site), expected, "`msgctl symbols {flags}`");
        }
    }
}

/// They may use what rustdoc hides, which `check-crates` does not see.
#[test]
fn released_rust_functions_compile_against_todays_client() {
    for release in releases() {
        let site = workshop(&release);
        let symbols = "symbols --as rust --file-name depot --fallback -o depot.rs depot";
        release.msgctl(&site, symbols).success();
        let main = r#"println!("{}", depot::dep_nobay(&msgd_client::Client::open(), "B7"))"#;
        site.save("main.rs", format!("mod depot;\nfn main() {{ {main} }}"));
        let mut rustc = site.command(tool("rustc").get_program());
        rustc.args(["--edition", "2024", "main.rs"]);
        rustc.arg(format!("--extern=msgd_client={}", built("libmsgd_client.rlib").display()));
        rustc.arg(format!("-Ldependency={}", built("deps").display())).run().success();
        assert_eq!(lines(&site), [BUILT_IN, LIVE]);
    }
}

#[test]
fn todays_msgctl_reads_and_links_a_released_msgc() {
    let today = today();
    for release in releases() {
        let site = workshop(&release);
        assert_eq!(today.msgctl(&site, "get --file depot.msgc DEP_NOBAY B7").success(), BUILT_IN);
        today.msgctl(&site, "check depot.msgc").success();
        today.msgctl(&site, "compile depot.msgc").success();
        today.msgctl(&site, "symbols --as c -o depot.h depot.msg").success();
        today.compiler(&site, &format!("{GCC} -o main main.c depot.o -lmsgd")).run().success();
        assert_eq!(lines(&site), [BUILT_IN, BUILT_IN]);
    }
}

#[test]
fn todays_daemon_serves_a_released_msgc_of_every_format() {
    for release in releases() {
        let site = site_with("");
        deploy(&site, &release, 1);
        for kind in kinds(&release) {
            let (base, compiled) = (kind.files[0].0, format!("catalogs/{}.msgc", kind.catalog));
            if base != compiled {
                release.msgctl(&site, &format!("compile -o {compiled} {base}")).success();
                fs::remove_file(site.path(base)).unwrap();
            }
        }
        let _daemon = today().start(&site);
        assert_msgctl_answers(&site, &today(), &questions(&release, 1));
    }
}
