//! Files that a release wrote, which every later one must go on reading.
//!
//! With `MSGD_WRITE_SAMPLES=1` the test first writes those of [`NEWEST`]. Once that is released, add
//! a directory for the next version instead.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use msgd_tests::{
    Daemon, Signal, Site, Tmpfs, built, in_own_mounts, openvms, project_dir, saying,
    write_and_close,
};

use crate::text;

/// The samples record paths, so these must be the same each time.
const HOME: &str = "/run/sample";
const SOURCES: [&str; 4] =
    ["catalogs/app.msg", "catalogs/de/app.msg", "overrides/app.msg", "catalogs/rival.msg"];
const SECOND_CODE: u32 = 0x0801_8012;

/// The format version of the saved state.
const NEWEST: u32 = 2;

fn sample(version: u32, name: &str) -> PathBuf {
    project_dir().join(format!("tests/samples/daemon-{version}")).join(name)
}

fn home(name: &str) -> PathBuf {
    Path::new(HOME).join(name)
}

fn copy_files(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for file in fs::read_dir(from).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), to.join(file.file_name())).unwrap();
    }
}

/// A site whose `run` leads to an empty runtime directory in [`HOME`].
fn fresh_site() -> (Site, Tmpfs) {
    let (site, mount) = (Site::new(), Tmpfs::mount("/run", 4096));
    for name in ["run", "catalogs/de", "overrides"] {
        fs::create_dir_all(home(name)).unwrap();
    }
    symlink(home("run"), site.path("run")).unwrap();
    fs::copy(sample(1, "msgd.toml"), home("msgd.toml")).unwrap();
    (site, mount)
}

fn start(site: &Site) -> Daemon {
    let mut command = site.command(built("msgd"));
    command.arg("--config").arg(home("msgd.toml"));
    Daemon::start(site, command)
}

/// Every kind of record: sources, a catalog with layers, a withdrawn one, and a claim to a code.
fn write_samples() {
    let (site, _mount) = fresh_site();
    let daemon = start(&site);
    let save = |name: &str, source: String| {
        write_and_close(home(name), source).unwrap();
        site.msgctl(["reload"]);
    };
    save(SOURCES[0], saying("base !AS"));
    save(SOURCES[1], saying("deutsch !AS"));
    save(SOURCES[2], saying("site !AS"));
    save(SOURCES[3], openvms("RIVAL", 1, &[("A", "rival"), ("B", "rival")]));
    save(SOURCES[0], openvms("APP", 1, &[("HELLO", "base !AS"), ("BYE", "late")]));
    save("catalogs/gone.msg", openvms("GONE", 2, &[("A", "gone")]));
    fs::remove_file(home("catalogs/gone.msg")).unwrap();
    daemon.wait_for_log("gone: withdrawn");
    daemon.end(Signal::SIGTERM);
    let _ = fs::remove_dir_all(sample(NEWEST, "state"));
    copy_files(&home("state"), &sample(NEWEST, "state"));
    for name in ["region", "status.json"] {
        fs::copy(home("run").join(name), sample(NEWEST, name)).unwrap();
    }
}

fn assert_served(site: &Site) {
    let german = site.options().language("de").open().unwrap();
    assert_eq!(text(&site.client(), "APP_HELLO").as_deref(), Some("site !AS"));
    assert_eq!(text(&german, "APP_HELLO").as_deref(), Some("deutsch !AS"));
    assert_eq!(text(&site.client(), SECOND_CODE).as_deref(), Some("rival"));
}

/// Every source is broken, so whatever is served comes from the sample.
fn assert_carried_over(site: &Site) {
    for name in SOURCES {
        write_and_close(home(name), ".FACILITY").unwrap();
    }
    write_and_close(home("catalogs/gone.msg"), openvms("GONE", 2, &[("B", "renumbered")])).unwrap();
    let daemon = start(site);
    assert_served(site);
    assert_eq!(site.catalog("gone")["state"], "held");
    assert_eq!(site.client().version().0, 9);
    // It knows which translation was in service, and has saved all that in today's format.
    write_and_close(home(SOURCES[1]), saying("deutsch !UL")).unwrap();
    assert!(site.msgctl(["reload"]).exits(1).err.contains("would be left out"));
    daemon.end(Signal::SIGTERM);
    assert_eq!(fs::read_dir(home("state")).unwrap().count(), 2);
    fs::remove_file(home("run/region")).unwrap();
    let _daemon = start(site);
    assert_served(site);
}

#[test]
fn each_version_of_the_configuration_state_region_and_status_still_opens() {
    in_own_mounts(|| {
        if std::env::var_os("MSGD_WRITE_SAMPLES").is_some() {
            write_samples();
        }
        (1..=NEWEST).for_each(assert_opens);
    });
}

fn assert_opens(version: u32) {
    let (site, mount) = fresh_site();
    copy_files(&sample(version, "state"), &home("state"));
    assert_carried_over(&site);
    drop((site, mount));

    let (site, _mount) = fresh_site();
    for name in ["region", "status.json"] {
        fs::copy(sample(version, name), home("run").join(name)).unwrap();
        fs::set_permissions(home("run").join(name), Permissions::from_mode(0o644)).unwrap();
    }
    assert_served(&site);
    let (written, read) = (site.status_file(), site.status());
    assert_eq!(written["catalogs"][1]["state"], "clashing");
    assert_includes(&read, &written);
    assert_carried_over(&site);
}

/// Fields may be added within a version.
fn assert_includes(read: &serde_json::Value, written: &serde_json::Value) {
    match (written.as_object(), written.as_array()) {
        (Some(fields), _) => fields.iter().for_each(|(name, it)| assert_includes(&read[name], it)),
        (_, Some(items)) => (0..).zip(items).for_each(|(at, it)| assert_includes(&read[at], it)),
        _ => assert_eq!(read, written),
    }
}
