use std::ffi::OsStr;
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use msgd_client::{Client, Key, Options};
use tempfile::TempDir;

use crate::{Daemon, Outcome, Run, built, wait_until};

/// A scratch directory laid out as a server is: `overrides/` over `catalogs/`, with `run/` and
/// `state/` for the daemon.
#[derive(Debug)]
pub struct Site {
    directory: TempDir,
}

impl Default for Site {
    fn default() -> Self {
        Self::new()
    }
}

impl Site {
    /// An empty site.
    pub fn new() -> Self {
        let readable = Permissions::from_mode(0o755);
        let directory =
            tempfile::Builder::new().prefix("msgd-test-").permissions(readable).tempdir();
        let site = Self { directory: directory.expect("a scratch directory") };
        for name in ["catalogs", "overrides"] {
            fs::create_dir(site.path(name)).expect("a catalog directory");
        }
        site
    }

    /// A path within the site.
    pub fn path(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.directory.path().join(relative)
    }

    /// Saves a file by renaming it into place, and makes its directory if need be.
    pub fn save(&self, relative: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().expect("a parent")).expect("its directory");
        let draft = path.with_file_name(".draft");
        write_and_close(&draft, content).expect("a draft");
        fs::rename(&draft, &path).expect("a saved file");
        path
    }

    /// A command that runs in the site and finds its daemon, with none of the tester's settings.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for name in [
            "MSGD_FIELDS",
            "MSGD_CATALOG",
            "MSGD_LANGUAGE",
            "ACMS_APPL_MSGCAT_DIR",
            "NOTIFY_SOCKET",
            "JOURNAL_STREAM",
        ] {
            command.env_remove(name);
        }
        command.current_dir(self.directory.path());
        command.env("MSGD_RUNTIME_DIR", self.path("run")).env("LC_ALL", "C.UTF-8");
        command
    }

    /// Runs `msgctl`.
    pub fn msgctl<S: AsRef<OsStr>>(&self, arguments: impl IntoIterator<Item = S>) -> Outcome {
        self.command(built("msgctl")).args(arguments).run()
    }

    /// What `msgctl status --json` says.
    pub fn status(&self) -> serde_json::Value {
        serde_json::from_str(&self.msgctl(["status", "--json"]).out).unwrap_or_default()
    }

    /// The command that serves this site. It reads `msgd.toml` if the site has one.
    pub fn daemon_command(&self) -> Command {
        let mut command = self.command(built("msgd"));
        let config = if self.path("msgd.toml").exists() { "msgd.toml" } else { "/dev/null" };
        command.args(["--config", config, "--catalogs", "overrides", "--catalogs", "catalogs"]);
        command.args(["--runtime-dir", "run", "--state-dir", "state"]);
        command
    }

    /// Starts a daemon, and waits until it serves what is there.
    pub fn start(&self) -> Daemon {
        Daemon::start(self, self.daemon_command())
    }

    /// Removes what a reboot does: the region and the runtime directory.
    pub fn reboot(&self) {
        fs::remove_file(self.region()).expect("a region");
        fs::remove_dir_all(self.path("run")).expect("a runtime directory");
    }

    /// The file that the region's link leads to.
    pub fn region(&self) -> PathBuf {
        self.path("run").join(fs::read_link(self.path("run/region")).expect("the region's link"))
    }

    /// Every region that a daemon of this site has made and that has not been removed.
    pub fn regions(&self) -> Vec<PathBuf> {
        let current = self.region().to_string_lossy().into_owned();
        let (prefix, _random) = current.rsplit_once('-').expect("a region's name");
        let entries = fs::read_dir(Path::new(prefix).parent().expect("its directory"));
        let paths = entries.expect("a listing").flatten().map(|entry| entry.path());
        paths.filter(|path| path.to_string_lossy().starts_with(&format!("{prefix}-"))).collect()
    }

    /// Options for a client of this site, in the base language.
    pub fn options(&self) -> Options {
        Client::options().runtime_dir(self.path("run")).language("C")
    }

    /// A client of all the site's catalogs.
    pub fn client(&self) -> Client {
        self.options().open().expect("sound options")
    }

    /// Waits until `client` gives this text for `key`.
    #[track_caller]
    pub fn wait_for<'k>(&self, client: &Client, key: impl Into<Key<'k>>, text: &str) {
        let key = key.into();
        let _shown_on_failure = OnPanic(|| eprintln!("it reads {:?}", client.get(key)));
        wait_until(&format!("the message reads {text:?}"), || client.pin().text(key) == Some(text));
    }
}

/// As `fs::write`, but returns only when the file has no writer left.
///
/// A child that another thread is starting holds a copy of every descriptor until it calls `exec`,
/// and the daemon does not read a file that is open.
pub fn write_and_close(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> io::Result<()> {
    let mut file = File::create(&path)?;
    file.write_all(content.as_ref())?;
    // The copies share this lock.
    file.lock()?;
    drop(file);
    File::open(path)?.lock_shared()
}

struct OnPanic<F: Fn()>(F);

impl<F: Fn()> Drop for OnPanic<F> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0();
        }
    }
}

/// A stopped daemon leaves its region in service, so the site takes it along.
impl Drop for Site {
    fn drop(&mut self) {
        if let Ok(region) = fs::read_link(self.path("run/region"))
            && region.to_string_lossy().starts_with("/dev/shm/msgd-")
        {
            let _ = fs::remove_file(region);
        }
    }
}
