//! Other accounts, and files that cannot be trusted.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::Path;

use msgd_client::{Client, Error};
use msgd_tests::{Daemon, Run, Signal, Site, Tmpfs, built, in_own_mounts, needs_root, saying};
use nix::sys::stat::Mode;
use nix::unistd::mkfifo;

use crate::probe::PROBE;
use crate::{APP, configured, edit, serving, text};

/// An ID that the tests use for their own files and processes. It needs no entry in /etc/passwd.
const STRANGER: u32 = 61_234;

#[test]
fn fault_08_under_umask_077_another_account_can_read_and_do_nothing_else() {
    needs_root("to act as another account");
    for settings in ["region = 'shm'", "region = 'file'"] {
        let site = configured(settings);
        site.save(APP, saying("first"));
        let (plain, mut masked) = (site.daemon_command(), site.command("sh"));
        masked.args(["-c", "umask 077 && exec \"$@\"", "sh"]);
        masked.arg(plain.get_program()).args(plain.get_args());
        let mut daemon = Daemon::start(&site, masked);
        site.save(APP, saying("now with !AS"));
        site.wait_for_state("app", "held");

        // The checkout may be out of the other account's reach.
        copy_program(built("msgctl"), site.path("msgctl"));
        let stranger = |script: &str| {
            site.command("sh").args(["-c", script]).uid(STRANGER).gid(STRANGER).run()
        };
        assert!(stranger("./msgctl get APP_HELLO").success().contains("first"));
        assert!(stranger("./msgctl status").exits(1).out.contains("held"));
        for script in ["./msgctl reload", "./msgctl accept"] {
            assert!(stranger(script).exits(1).err.contains("only the daemon's owner and root"));
        }
        let kill = format!("kill -USR2 {}", daemon.pid());
        let writes = [": >> run/region", ": > run/new", ": > run/requests/new", ": < run/lock"];
        for script in writes.into_iter().chain(["rm -f run/region", ": > state/new", &kill]) {
            let refusal = stranger(script).err;
            assert!(refusal.contains("denied") || refusal.contains("not permitted"), "{script}");
        }
        assert!(daemon.is_running());
        assert_eq!(text(&site.client()).unwrap(), "first");
    }
}

#[test]
fn fault_08_what_the_daemons_account_cannot_read_is_reported_and_stays_in_service() {
    needs_root("to run the daemon under another account");
    let site = configured("");
    let translation = "catalogs/de_DE.UTF-8/app.msg";
    site.save(APP, saying("first"));
    site.save(translation, saying("erste"));
    chown(site.path(""), Some(STRANGER), None).unwrap();
    copy_program(built("msgd"), site.path("msgd"));
    let mut command = site.command("sh");
    command.args(["-c", "exec ./msgd \"$@\"", "sh"]).args(site.daemon_command().get_args());
    command.uid(STRANGER).gid(STRANGER);
    let _daemon = Daemon::start(&site, command);
    let german = site.options().language("de_DE").open().unwrap();
    let set_mode =
        |path, mode| fs::set_permissions(site.path(path), Permissions::from_mode(mode)).unwrap();

    set_mode(APP, 0o600);
    assert!(site.wait_for_state("app", "broken").contains("let everyone read it"));
    assert_eq!(text(&site.client()).unwrap(), "first");
    set_mode(APP, 0o644);
    site.wait_for_state("app", "served");

    set_mode("catalogs/de_DE.UTF-8", 0o700);
    site.wait_for_problem("cannot list the directory");
    site.save(translation, saying("zweite"));
    site.trace();
    assert_eq!(text(&german).unwrap(), "erste");
    set_mode("catalogs/de_DE.UTF-8", 0o755);
    site.wait_for(&german, crate::HELLO, "zweite");
}

/// Puts a sound region that says "planted" in the region's place, and lets `spoil` alter it.
fn is_refused_and_replaced(spoil: impl Fn(&Path)) {
    let (site, daemon, client) = serving("region = 'file'");
    edit(&site, &client, "planted");
    daemon.end(Signal::SIGTERM);
    fs::remove_dir_all(site.path("state")).unwrap();
    fs::rename(site.region(), site.path("run/region")).unwrap();
    assert_eq!(text(&site.client()).unwrap(), "planted");
    spoil(&site.path("run/region"));

    let client = site.client();
    assert_eq!(text(&client), None);
    assert!(matches!(client.refresh(), Err(Error::Untrusted(_))));
    site.save(APP, ".FACILITY");
    let daemon = site.start();
    assert!(daemon.log().contains("refusing the region"));
    assert_eq!(text(&site.client()), None, "the daemon carried the planted text over");
    edit(&site, &client, "genuine");
}

#[test]
fn fault_10_a_region_that_others_can_write_is_refused() {
    for mode in [0o646, 0o664] {
        is_refused_and_replaced(|path| {
            fs::set_permissions(path, Permissions::from_mode(mode)).unwrap()
        });
    }
}

#[test]
fn fault_10_another_accounts_region_is_refused() {
    needs_root("to give a file to another account");
    is_refused_and_replaced(|path| chown(path, Some(STRANGER), None).unwrap());
}

#[test]
fn fault_10_a_fifo_in_the_regions_place_is_refused_with_no_hang() {
    is_refused_and_replaced(|path| {
        fs::remove_file(path).unwrap();
        mkfifo(path, Mode::S_IRWXU).unwrap();
    });
    is_refused_and_replaced(|path| {
        fs::remove_file(path).unwrap();
        mkfifo(&path.with_file_name("pipe"), Mode::S_IRWXU).unwrap();
        symlink("pipe", path).unwrap();
    });
}

#[test]
fn fault_10_a_second_daemon_is_refused() {
    let (site, _daemon, client) = serving("");
    assert!(site.daemon_command().run().exits(1).err.contains("another msgd already serves"));
    edit(&site, &client, "second");
}

#[test]
fn fault_10_a_runtime_directory_that_all_can_write_is_refused() {
    let site = Site::new();
    fs::create_dir(site.path("run")).unwrap();
    fs::set_permissions(site.path("run"), Permissions::from_mode(0o1777)).unwrap();
    assert!(site.daemon_command().run().exits(1).err.contains("writable by all"));
}

#[test]
fn fault_14_a_set_user_id_client_ignores_variables_that_name_a_path() {
    needs_root("to make a program that is set-user-ID to another account");
    in_own_mounts(|| {
        // The usual runtime directory is now this test's own.
        let _run = Tmpfs::mount("/run", 256 << 10);
        let system = Site::new();
        system.save(APP, saying("the system's"));
        let mut command = system.command(built("msgd"));
        command.args(["--config", "/dev/null", "--catalogs", "catalogs", "--state-dir", "state"]);
        command.args(["--runtime-dir", "/run/msgd"]);
        let _daemon = Daemon::start(&system, command);
        let region = fs::read_link("/run/msgd/region").unwrap();
        symlink("/run/msgd", system.path("run")).unwrap();

        let (user, _daemon, _) = serving("");
        user.msgctl(["compile", "-o", "own.msgc", APP]).success();
        let own = user.path("own.msgc");
        copy_program(PROBE, "/run/probe");
        let texts = || {
            let by_directory = user.command("/run/probe").arg("print").run().success();
            let by_file = system.command("/run/probe").arg("print").env("MSGD_CATALOG", &own).run();
            [by_directory, by_file.success()]
        };
        assert_eq!(texts(), ["first\n"; 2]);
        chown("/run/probe", Some(STRANGER), None).unwrap();
        fs::set_permissions("/run/probe", Permissions::from_mode(0o4755)).unwrap();
        assert_eq!(texts(), ["the system's\n"; 2]);
        assert_eq!(system.region(), region);
    });
}

#[test]
fn fault_14_languages_and_names_that_are_paths_are_refused() {
    let (site, _daemon, _) = serving("");
    for path in ["../de", "de/../..", "/tmp/de", "..", "de_DE.../x", "de@../x"] {
        assert!(Client::options().language(path).open().is_err(), "the language {path}");
        assert!(Client::options().catalog(path).open().is_err(), "the name {path}");
        for variable in ["MSGD_LANGUAGE", "LC_ALL"] {
            assert_eq!(
                site.command(PROBE).arg("print").env(variable, path).run().success(),
                "first\n"
            );
        }
    }
}

/// By another process. A file that this one wrote may still be open in a child, and then cannot be run.
fn copy_program(from: impl AsRef<OsStr>, to: impl AsRef<OsStr>) {
    std::process::Command::new("cp").arg("-p").arg(from).arg(to).run().success();
}
