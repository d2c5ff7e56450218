//! What `make install` staged, for a release or for today's tree.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;

use msgd_tests::{Daemon, Outcome, Run, Site, project_dir, tool};

pub struct Installation {
    name: String,
    /// 1 for the first release, and so on. Today's tree is the next release.
    pub number: usize,
    /// What stands for `/`.
    pub root: PathBuf,
    /// The tree that it was built from.
    pub source: PathBuf,
}

fn commits() -> impl Iterator<Item = &'static str> {
    include_str!("commits").lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn staged(relative: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("releases").join(relative);
    assert!(path.is_dir(), "{} is missing; run tests/releases/check", path.display());
    path
}

pub fn today() -> Installation {
    let (name, source) = ("today's tree".to_owned(), project_dir().to_owned());
    Installation { name, number: commits().count() + 1, root: staged("today"), source }
}

/// Each release, oldest first. A test that fails shows which one it had reached.
pub fn releases() -> impl Iterator<Item = Installation> {
    assert!(commits().count() > 0, "tests/releases/commits names no release");
    (1..).zip(commits()).map(|(number, commit)| {
        let name = format!("release {commit:.7}");
        eprintln!("against {name}");
        let [root, source] = ["installed", "source"].map(|it| staged(&format!("{commit}/{it}")));
        Installation { name, number, root, source }
    })
}

impl Installation {
    /// A path beneath its prefix.
    pub fn path(&self, relative: &str) -> PathBuf {
        self.root.join("usr").join(relative)
    }

    /// A command in the site, for a program that is to load this installation's libraries.
    pub fn loading(&self, site: &Site, program: impl AsRef<OsStr>) -> Command {
        let mut command = site.command(program);
        command.env("LD_LIBRARY_PATH", self.path("lib")).env("TZ", "UTC");
        command
    }

    /// A command in the site for `msgd` or `msgctl`.
    pub fn program(&self, site: &Site, name: &str) -> Command {
        site.command(self.path("bin").join(name))
    }

    /// Runs `msgctl` with arguments that have no blanks.
    pub fn msgctl(&self, site: &Site, arguments: &str) -> Outcome {
        self.program(site, "msgctl").args(arguments.split_whitespace()).run()
    }

    /// A compiler's command line, whose words have no blanks, with these headers and libraries.
    pub fn compiler(&self, site: &Site, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = site.command(tool(words.next().expect("a compiler")).get_program());
        command.args(words).arg("-L").arg(self.path("lib"));
        command.arg("-I").arg(self.path("include"));
        command.arg("-I").arg(self.path("include/msgd/openvms"));
        command
    }

    /// The daemon's command. All that it knows of the site is in the file that [`configure`] saves.
    pub fn daemon(&self, site: &Site) -> Command {
        let mut command = self.program(site, "msgd");
        command.args(["--config", "msgd.toml"]).env_remove("MSGD_RUNTIME_DIR");
        command
    }

    /// Starts the daemon, and waits until it serves what is there.
    #[track_caller]
    pub fn start(&self, site: &Site) -> Daemon {
        Daemon::start(site, self.daemon(site))
    }
}

impl fmt::Display for Installation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// Saves the site's `msgd.toml`, with its directories and these further settings.
pub fn configure(site: &Site, settings: &str) {
    let directories = "catalogs = ['overrides', 'catalogs']\nruntime_dir = 'run'\n";
    site.save("msgd.toml", format!("version = 1\n{directories}state_dir = 'state'\n{settings}\n"));
}

/// A new site with these further settings.
pub fn site_with(settings: &str) -> Site {
    let site = Site::new();
    configure(&site, settings);
    site
}
