//! Mounts that only one test can see.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, thread};

use nix::mount::{MntFlags, MsFlags, mount, umount2};
use nix::unistd::geteuid;

use crate::{Run, built, tool};

const INSIDE: &str = "MSGD_TESTS_OWN_MOUNTS";

/// Fails a test that needs a second account, which a user namespace does not have.
#[track_caller]
pub fn needs_root(why: &str) {
    assert!(geteuid().is_root(), "this test needs root, {why}");
}

/// Runs the calling test again in a mount namespace of its own, where it calls `test`. Without the
/// privilege for that, it is root in a user namespace too.
pub fn in_own_mounts(test: impl FnOnce()) {
    if env::var_os(INSIDE).is_some() {
        return test();
    }
    built("msgd");
    let ways: [&[&str]; 2] = [&["--mount"], &["--mount", "--map-root-user"]];
    let way = ways.iter().find(|way| tool("unshare").args(**way).arg("true").run().code == Some(0));
    let way = way.expect("this test needs a mount namespace: run it as root, or allow user ones");
    let mut again = tool("unshare");
    again.args(*way).arg(env::current_exe().expect("the test has a path"));
    again.args(["--exact", thread::current().name().expect("the test has a name")]);
    let report = again.env(INSIDE, "1").env("MSGD_TESTS_BUILT", "1").run().success();
    assert!(report.contains("1 passed"), "the test did not run:\n{report}");
}

/// A small file system, within [`in_own_mounts`].
#[derive(Debug)]
pub struct Tmpfs(PathBuf);

impl Tmpfs {
    /// Mounts one of this many KiB, and makes the directory if need be.
    pub fn mount(directory: impl AsRef<Path>, kib: usize) -> Self {
        assert!(env::var_os(INSIDE).is_some(), "mount only within `in_own_mounts`");
        let (directory, options) = (directory.as_ref(), format!("size={kib}k,mode=755"));
        fs::create_dir_all(directory).expect("a mount point");
        mount(Some("tmpfs"), directory, Some("tmpfs"), MsFlags::empty(), Some(&*options))
            .expect("a tmpfs");
        Self(directory.to_owned())
    }

    /// Takes all the room that is left.
    pub fn fill(&self) {
        let file = File::options().create(true).append(true).open(self.0.join(".ballast"));
        let mut file = file.expect("a file");
        while file.write_all(&[0; 4096]).is_ok() {}
    }

    /// Gives back what [`Tmpfs::fill`] took.
    pub fn make_room(&self) {
        fs::remove_file(self.0.join(".ballast")).expect("it was filled");
    }
}

impl Drop for Tmpfs {
    fn drop(&mut self) {
        let _ = umount2(&self.0, MntFlags::MNT_DETACH);
    }
}
