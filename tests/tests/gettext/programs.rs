//! Debian's own programs, preloaded and left running.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use msgd_tests::{Program, Run, Signal, Site, built, locales, tool, wait_until};
use nix::sys::signal::kill;
use nix::unistd::{Pid, Uid, User};

use crate::{GERMAN, LATIN1, edit, po, preloaded};

const NOT_FOUND: &str = "%s: command not found";

fn bash(site: &Site, locale: &str) -> Program {
    let mut bash = Program::start(&mut preloaded(site, "bash", locale));
    bash.ask("exec 2>&1; echo");
    bash
}

/// What follows the shell's name and the line's number.
fn complaint(bash: &mut Program, command: &str) -> String {
    bash.ask(command).splitn(3, ": ").last().unwrap().to_owned()
}

#[test]
fn an_edit_reaches_a_running_bash_and_a_harmful_one_does_not() {
    let site = Site::new();
    let _daemon = site.start();
    let (mut english, mut german) = (bash(&site, "C.UTF-8"), bash(&site, GERMAN));
    assert_eq!(complaint(&mut english, "nosuch"), "nosuch: command not found");
    let packaged = complaint(&mut german, "nosuch");
    assert!(packaged.contains("nicht gefunden"), "{packaged}");

    edit(&site, "catalogs/bash.po", po("", &[(NOT_FOUND, "%s: ask the help desk")]));
    assert_eq!(complaint(&mut english, "nosuch"), "nosuch: ask the help desk");
    assert_eq!(complaint(&mut german, "nosuch"), packaged);
    assert_eq!(complaint(&mut english, "LC_ALL=C bash -c nosuch"), "nosuch: command not found");

    edit(&site, "catalogs/de/bash.po", po("", &[(NOT_FOUND, "%s: völlig unbekannt")]));
    assert_eq!(complaint(&mut german, "nosuch"), "nosuch: völlig unbekannt");
    assert!(bash(&site, LATIN1).ask_bytes("nosuch").ends_with(b"v\xF6llig unbekannt"));

    edit(
        &site,
        "overrides/bash.po",
        po("", &[(NOT_FOUND, "%s: %s %s %n"), ("too many arguments", "too much")]),
    );
    assert_eq!(complaint(&mut english, "nosuch"), "nosuch: ask the help desk");
    assert_eq!(complaint(&mut english, "cd a b"), "cd: too much");
    edit(&site, "catalogs/bash.po", "msgid \"%s: command not found\"\nmsgstr \"%s: half of an ed");
    assert_eq!(complaint(&mut english, "nosuch"), "nosuch: ask the help desk");
}

/// A server that listens only on a socket in the site.
struct Postgres(Child);

impl Postgres {
    /// Its programs, and its gettext domain.
    fn installed() -> (PathBuf, String) {
        let versions = fs::read_dir("/usr/lib/postgresql")
            .expect("this test needs PostgreSQL; ./test installs it");
        let versions =
            versions.map(|it| it.unwrap().path()).filter(|it| it.join("bin/postgres").exists());
        let home = versions.max().expect("this test needs PostgreSQL's server; ./test installs it");
        (home.join("bin"), format!("postgres-{}", home.file_name().unwrap().display()))
    }

    fn start(site: &Site, programs: &Path) -> Self {
        // It refuses to run as root, and its account may be unable to read the build.
        site.command("cp")
            .arg("-r")
            .args([built("libmsgd_nls.so"), locales(&[GERMAN])])
            .arg(".")
            .run()
            .success();
        site.command("chmod").args(["-R", "a+rX", "libmsgd_nls.so", "locales"]).run().success();
        fs::create_dir(site.path("db")).unwrap();
        fs::set_permissions(site.path("db"), Permissions::from_mode(0o777)).unwrap();
        let command = |name: &str| {
            let mut command = preloaded(site, programs.join(name), "C.UTF-8");
            command
                .env("LD_PRELOAD", site.path("libmsgd_nls.so"))
                .env("LOCPATH", site.path("locales"));
            if Uid::current().is_root() {
                let user = User::from_name("nobody").unwrap().unwrap();
                command.uid(user.uid.as_raw()).gid(user.gid.as_raw());
            }
            command
        };
        command("initdb")
            .args(["--no-sync", "--auth=trust", "--username=test", "db/data"])
            .run()
            .success();
        let mut server = command("postgres");
        server.args(["-F", "-D", "db/data", "-c", "listen_addresses=", "-k"]).arg(site.path("db"));
        let server = Self(server.stderr(Stdio::null()).spawn().unwrap());
        wait_until("PostgreSQL answers", || {
            psql(site, programs, "postgres").args(["-c", ""]).run().code == Some(0)
        });
        server
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        let _ = kill(Pid::from_raw(self.0.id() as i32), Signal::SIGQUIT);
        let _ = self.0.wait();
    }
}

/// It has no library preloaded.
fn psql(site: &Site, programs: &Path, database: &str) -> Command {
    let mut shell = site.command("sh");
    shell.args(["-c", "exec \"$0\" \"$@\" 2>&1"]).arg(programs.join("psql"));
    shell
        .args(["-XAqt", "-v", "VERBOSITY=terse", "-p", "5432", "-U", "test", "-d", database, "-h"])
        .arg(site.path("db"));
    shell.env("PGCLIENTENCODING", "UTF8");
    shell
}

#[test]
fn an_edit_reaches_an_open_postgresql_connection_and_a_harmful_one_does_not() {
    let (site, (programs, domain)) = (Site::new(), Postgres::installed());
    let _daemon = site.start();
    let _server = Postgres::start(&site, &programs);
    let create = "create database latin encoding 'LATIN1' locale 'C' template template0";
    psql(&site, &programs, "postgres").args(["-c", create]).run().success();
    let [mut unicode, mut latin] =
        ["postgres", "latin"].map(|it| Program::start(&mut psql(&site, &programs, it)));
    let backends = [&mut unicode, &mut latin].map(|it| it.ask("select pg_backend_pid();"));
    assert_eq!(latin.ask("select 1/0;"), "ERROR:  division by zero");

    let missing = r#"relation \"%s\" does not exist"#;
    let entries = [("division by zero", "déjà zéro, 0 €"), (missing, "no table «%s»")];
    edit(&site, &format!("catalogs/{domain}.po"), po("", &entries));
    assert_eq!(unicode.ask("select 1/0;"), "ERROR:  déjà zéro, 0 €");
    assert_eq!(latin.ask("select 1/0;"), "ERROR:  déjà zéro, 0 EUR");
    assert_eq!(latin.ask("table nosuch;"), "ERROR:  no table «nosuch» at character 7");

    edit(
        &site,
        &format!("overrides/{domain}.po"),
        po("", &[("division by zero", "%s by %s"), (missing, "%s %s")]),
    );
    assert_eq!(unicode.ask("select 1/0;"), "ERROR:  déjà zéro, 0 €");
    assert_eq!(unicode.ask("table nosuch;"), "ERROR:  no table «nosuch» at character 7");

    assert_eq!(
        latin.ask(&format!("set lc_messages = '{GERMAN}'; select 1/0;")),
        "FEHLER:  Division durch Null"
    );
    edit(
        &site,
        &format!("catalogs/de/{domain}.po"),
        po("", &[("division by zero", "Null läßt sich nicht")]),
    );
    assert_eq!(latin.ask("select 1/0;"), "FEHLER:  Null läßt sich nicht");
    assert_eq!([&mut unicode, &mut latin].map(|it| it.ask("select pg_backend_pid();")), backends);
}

#[test]
fn php_is_reached_only_with_the_audit() {
    let site = Site::new();
    site.save("catalogs/de/shop.po", po("", &[("size/sizes", "Größe/Größen")]));
    let script =
        "setlocale(LC_ALL, ''); textdomain('shop'); bind_textdomain_codeset('shop', 'ASCII');
                  echo _('size'), ' ', ngettext('size', 'sizes', 2), ' ', `echo child`;";
    let run = |flags: &[&str]| {
        let mut msgctl = preloaded(&site, built("msgctl"), GERMAN);
        msgctl.env_remove("LD_PRELOAD").arg("run").args(flags).args(["catalogs", "--"]);
        msgctl.arg(tool("php").get_program()).args(["-r", script]).run().success()
    };
    assert_eq!(run(&["--preload"]), "size sizes child\n");
    assert_eq!(run(&["--preload", "--audit"]), "Groesse Groessen child\n");
    // With nothing preloaded there is nowhere to send a binding.
    let _daemon = site.start();
    let mut alone = preloaded(&site, "php", GERMAN);
    alone.env_remove("LD_PRELOAD").env("LD_AUDIT", built("libmsgd_nls.so"));
    assert_eq!(alone.args(["-r", script]).run().success(), "size sizes child\n");
}
