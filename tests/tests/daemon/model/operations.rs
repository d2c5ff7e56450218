//! Random file operations against the real daemon. The model is a second daemon, started afresh.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;

use fastrand::Rng;
use msgd_tests::{Daemon, Signal, Site, built, openvms, wait_until, write_and_close};
use serde_json::Value;

use crate::RESTARTS;

const DIRECTORIES: [&str; 7] = [
    "catalogs",
    "catalogs",
    "catalogs/de",
    "catalogs/x",
    "catalogs/x/fr",
    "overrides",
    "overrides/de",
];
const FILES: [&str; 7] = ["a.msg", "a.msg", "b.msg", "c", "D.MSG;1", "D.MSG;2", "a.msg~"];
/// Where links lead, and where directories are moved out to.
const OUTSIDE: [&str; 2] = ["outside/one", "outside/two"];

struct Run {
    daemon: Option<Daemon>,
    site: Site,
    random: Rng,
    /// The code and arguments of each symbol of each catalog, since changes were last accepted.
    relied_on: BTreeMap<(String, String), (u32, String)>,
}

impl Run {
    fn pick(&mut self, names: &[&str]) -> PathBuf {
        self.site.path(names[self.random.usize(..names.len())])
    }

    fn file(&mut self) -> PathBuf {
        let directory = self.pick(&[&DIRECTORIES[..], &OUTSIDE[..1]].concat());
        let _ = fs::create_dir_all(&directory);
        directory.join(FILES[self.random.usize(..FILES.len())])
    }

    fn existing_file(&mut self) -> PathBuf {
        (0..30).map(|_| self.file()).find(|path| path.exists()).unwrap_or_else(|| self.file())
    }

    fn source(&mut self) -> String {
        let argument = if self.random.u8(..6) == 0 { " !UL" } else { "" };
        let text = format!("words {}{argument}", self.random.u16(..));
        let texts = ["P", "Q", "R"].map(|ident| format!("{ident} {text}"));
        let messages = texts.each_ref().map(|text| (&text[..1], &**text));
        let some = &messages[usize::from(self.random.u8(..6) == 0)..self.random.usize(2..=3)];
        match self.random.u8(..12) {
            0 => ".FACILITY".to_owned(),
            1 => format!("$set 1\n{} {}\n", self.random.u8(1..3), text.replace("!UL", "%d")),
            _ => openvms("F", 1, some),
        }
    }

    /// One operation. It may well fail, as when its file does not exist.
    fn operate(&mut self) {
        let (old, new, source) = (self.existing_file(), self.file(), self.source());
        let (directory, draft) = (self.pick(&DIRECTORIES), self.site.path("draft"));
        let other = self.pick(&[&DIRECTORIES[2..], &OUTSIDE].concat());
        let _ = fs::remove_file(&draft);
        let (what, outcome) = match self.random.u8(..18) {
            0..3 => ("write new", write_and_close(&new, &source)),
            3..6 => ("write old", write_and_close(&old, &source)),
            6 | 7 => (
                "replace old",
                write_and_close(&draft, &source).and_then(|()| fs::rename(&draft, &old)),
            ),
            8 => ("remove old", fs::remove_file(&old)),
            9 | 10 => ("rename old to new", fs::rename(&old, &new)),
            11 => {
                ("link new to old", symlink(&old, &draft).and_then(|()| fs::rename(&draft, &new)))
            }
            12 => ("rename directory to other", {
                let _ = (directory != other).then(|| fs::remove_dir_all(&other));
                fs::rename(&directory, &other)
            }),
            13 => ("rename other to directory", fs::rename(&other, &directory)),
            14 => ("remove other", fs::remove_dir_all(&other)),
            15 => ("link other to outside/one", {
                let _ = fs::remove_dir_all(&other);
                symlink(self.site.path(OUTSIDE[0]), &other)
            }),
            _ => ("restart, writing old meanwhile", {
                let restart = RESTARTS[self.random.usize(..2)];
                restart.stop(&self.site, self.daemon.take().unwrap());
                let outcome = write_and_close(&old, &source);
                self.daemon = Some(self.site.start());
                outcome
            }),
        };
        let paths = format!("old {old:?}, new {new:?}, directory {directory:?}, other {other:?}");
        let paths = paths.replace(self.site.path("").to_str().unwrap(), "");
        println!(
            "{}: {what}: {outcome:?}; {paths}; {source:?}",
            std::thread::current().name().unwrap()
        );
        self.assert_nothing_relied_on_has_changed();
    }

    fn assert_nothing_relied_on_has_changed(&mut self) {
        let client = self.site.client();
        let pinned = client.pin();
        for served in pinned.index().unwrap().catalogs() {
            let named = self.site.options().catalog(served.name()).open().unwrap();
            let named = named.pin();
            let is_served = named.index().unwrap().named(served.name()).is_some();
            for symbol in ["F_P", "F_Q", "F_R"].into_iter().filter(|_| is_served) {
                let now = (named.get(symbol))
                    .map(|it| (it.code().unwrap().0, it.entry().signature().to_string()));
                let key = (served.name().to_owned(), symbol.to_owned());
                if let Some(before) = self.relied_on.get(&key) {
                    assert_eq!(now.as_ref(), Some(before), "{key:?} changed with no accept");
                }
                if let Some((code, _)) = now {
                    self.assert_each_language_means(served.name(), code, &symbol[2..]);
                }
                self.relied_on.extend(now.map(|now| (key, now)));
            }
        }
    }

    fn assert_each_language_means(&self, catalog: &str, code: u32, ident: &str) {
        for language in ["C", "de", "fr"] {
            let client = self.site.options().catalog(catalog).language(language).open().unwrap();
            // The catalog may have been withdrawn this instant, and then another answers.
            let is_served = || client.pin().index().unwrap().named(catalog).is_some();
            let text = crate::text(&client, code).filter(|_| is_served());
            assert!(text.as_ref().is_none_or(|it| it.starts_with(ident)), "{catalog} {text:?}");
        }
    }

    /// Accepts what is held, and waits until the daemon agrees with a fresh one.
    fn compare(&mut self) {
        let fresh = Site::new();
        let mut command = fresh.command(built("msgd"));
        command.args(["--config", "/dev/null"]);
        for root in ["overrides", "catalogs"] {
            command.arg("--catalogs").arg(self.site.path(root));
        }
        drop(Daemon::start(&fresh, command));
        // A last good version or the first of two files with one name may rightly differ.
        let catalogs = fresh.status_file()["catalogs"].as_array().unwrap().clone();
        let has_history = |catalog: &&Value| {
            let problems = catalog["problems"].to_string();
            problems.contains("has the same name") || problems.contains("expected a facility name")
        };
        let excused: Vec<Value> =
            catalogs.iter().filter(has_history).map(|it| it["name"].clone()).collect();
        let expected = answers(&fresh, &excused);

        let (daemon, mut last) = (self.daemon.as_ref().unwrap(), BTreeSet::new());
        wait_until("the daemon agrees with a fresh one", || {
            let status = self.site.status_file();
            if status.to_string().contains("msgctl accept") {
                let catalogs = status["catalogs"].as_array().into_iter().flatten();
                for orphan in catalogs.filter(|catalog| catalog["orphaned"] == true) {
                    self.site.msgctl(["accept", orphan["name"].as_str().unwrap()]);
                }
                daemon.signal(Signal::SIGUSR2);
                // Signals that arrive together are taken in any order, so one answer is not enough.
                (0..2).for_each(|_| ask_for_status(daemon));
                self.relied_on.clear();
            }
            let found = answers(&self.site, &excused);
            if found != last && found != expected {
                println!("for now: {:?}", found.symmetric_difference(&expected));
            }
            last = found;
            std::thread::sleep(std::time::Duration::from_millis(20));
            last == expected
        });
    }
}

fn ask_for_status(daemon: &Daemon) {
    let answers = || daemon.log().matches("status: version").count();
    let before = answers();
    daemon.signal(Signal::SIGUSR1);
    wait_until("the status is logged", || answers() > before);
}

/// Each catalog's sources, and what a program that names it gets in each language.
fn answers(site: &Site, excused: &[Value]) -> BTreeSet<String> {
    let mut answers = BTreeSet::new();
    for catalog in site.status_file()["catalogs"].as_array().unwrap() {
        let name = catalog["name"].as_str().unwrap();
        answers
            .extend(catalog["sources"].as_array().unwrap().iter().map(|it| it["path"].to_string()));
        for language in
            ["C", "de", "fr"].into_iter().filter(|_| !excused.contains(&catalog["name"]))
        {
            let client = site.options().catalog(name).language(language).open().unwrap();
            let by_symbol = ["F_P", "F_Q", "F_R"].map(|symbol| client.get(symbol));
            let messages =
                by_symbol.into_iter().chain([1, 2].map(|number| client.get((1, number))));
            answers.extend(messages.flatten().map(|it| format!("{name} {language} {it:?}")));
        }
    }
    answers
}

fn run(seed: u64) {
    let site = Site::new();
    site.save("msgd.toml", "rescan_seconds = 0\nregion_spare_kib = 0\n");
    let (daemon, random) = (Some(site.start()), Rng::with_seed(seed));
    let mut run = Run { daemon, site, random, relied_on: BTreeMap::new() };
    // Many operations make the daemon walk the tree, which would cover for a missed earlier one.
    for operations in [12, 1, 1, 2, 1, 6, 1, 1, 3, 1, 12, 1] {
        (0..operations).for_each(|_| run.operate());
        run.compare();
    }
}

#[test]
fn any_sequence_of_file_operations_ends_as_a_fresh_start_would() {
    super::with_each_seed(run);
}
