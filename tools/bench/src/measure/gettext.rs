//! The drop-in gettext beside glibc's own, on the installed messages of PostgreSQL's server.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use msgd_tests::{Run, Site, built, project_dir, tool};
use serde_json::Value;

use crate::figures::Samples;

const INSTALLED: &str = "/usr/share/locale";
const LOCALES: [&str; 3] = ["de_DE", "ru_RU", "en_US"];
/// How many messages a program has in use, in the rows that do not take them all.
pub const FEW: usize = 50;
const OVERRIDDEN: usize = 10;
const STARTS: usize = 401;

#[derive(Clone, Copy, PartialEq)]
pub enum Keys {
    Singular,
    Plural,
    /// Each msgid with another ending, so that nothing has it.
    Unknown,
}

/// What the daemon has of the domain.
#[derive(Clone, Copy, PartialEq)]
pub enum Served {
    /// Every installed language.
    Whole,
    /// A few German messages, which are not among the keys.
    Overrides,
    Nothing,
    NoDaemon,
}

pub struct Case {
    pub work: &'static str,
    pub served: Served,
    pub keys: Keys,
    pub locale: &'static str,
    /// Whether the drop-in has the text itself.
    pub is_hit: bool,
}

const fn case(
    work: &'static str,
    served: Served,
    keys: Keys,
    locale: &'static str,
    is_hit: bool,
) -> Case {
    Case { work, served, keys, locale, is_hit }
}

pub const CASES: [Case; 9] = [
    case("`dcgettext`", Served::Whole, Keys::Singular, "de_DE.UTF-8", true),
    case("`dcngettext`, German", Served::Whole, Keys::Plural, "de_DE.UTF-8", true),
    case("`dcngettext`, Russian", Served::Whole, Keys::Plural, "ru_RU.UTF-8", true),
    case("No daemon", Served::NoDaemon, Keys::Singular, "de_DE.UTF-8", false),
    case("The domain is not served", Served::Nothing, Keys::Singular, "de_DE.UTF-8", false),
    case("Ten other messages are served", Served::Overrides, Keys::Singular, "de_DE.UTF-8", false),
    case("… in the C locale", Served::Overrides, Keys::Singular, "C", false),
    case("Only other languages are served", Served::Whole, Keys::Singular, "en_US.UTF-8", false),
    case("No one has the msgid", Served::Whole, Keys::Unknown, "de_DE.UTF-8", false),
];

/// The ways in which a short program is started, each with whether it finds the daemon.
pub const LAUNCHES: [(&str, &str, bool); 3] = [
    ("With no daemon", "de_DE.UTF-8", false),
    ("With its domain served", "de_DE.UTF-8", true),
    ("… and converted to ISO-8859-1", "de_DE", true),
];

/// The start of the names of a case's samples.
pub fn name(case: usize, is_few: bool, threads: usize) -> String {
    format!("{case}_{}_{threads}_", if is_few { "few" } else { "all" })
}

impl Served {
    fn domain(self) -> &'static str {
        match self {
            Self::Whole => "whole",
            Self::Overrides => "overridden",
            Self::Nothing | Self::NoDaemon => "other",
        }
    }
}

/// The installed files of the first domain that begins so, each with its language.
fn installed(start: &str) -> Result<Vec<(String, PathBuf)>> {
    let languages = fs::read_dir(INSTALLED)?.flatten();
    let files = languages.filter_map(|language| {
        let files = fs::read_dir(language.path().join("LC_MESSAGES")).ok()?.flatten();
        let own = files
            .map(|it| it.path())
            .filter(|it| it.file_name().is_some_and(|it| it.to_string_lossy().starts_with(start)));
        Some((language.file_name().into_string().ok()?, own.min()?))
    });
    let files: Vec<_> = files.collect();
    (!files.is_empty()).then_some(files).with_context(|| format!("{INSTALLED} has no {start}*.mo"))
}

fn entries(site: &Site, language: &str) -> Result<Vec<Value>> {
    let listed =
        site.msgctl(["list", "--json", &format!("installed/{language}/LC_MESSAGES/whole.mo")]);
    Ok(listed.out.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}

fn prepare() -> Result<Site> {
    let site = Site::new();
    for (language, path) in installed("postgres-")? {
        for name in
            ["catalogs/*/whole", "installed/*/whole", "installed/*/overridden", "installed/*/other"]
        {
            site.save(
                &(name.replace('*', &format!("{language}/LC_MESSAGES")) + ".mo"),
                fs::read(&path)?,
            );
        }
    }
    for (language, path) in installed("coreutils.")? {
        site.save(&format!("catalogs/{language}/LC_MESSAGES/coreutils.mo"), fs::read(path)?);
    }
    let overrides = entries(&site, "de")?.into_iter().take(OVERRIDDEN);
    let overrides: String =
        overrides.map(|it| format!("msgid {0}\nmsgstr {0}\n", it["msgid"])).collect();
    site.save("catalogs/de/overridden.po", overrides);
    fs::create_dir(site.path("locales"))?;
    let locales = LOCALES.map(|it| (it, "UTF-8", format!("{it}.UTF-8")));
    for (source, set, name) in locales.into_iter().chain([("de_DE", "ISO-8859-1", "de_DE".into())])
    {
        tool("localedef")
            .args(["-i", source, "-f", set])
            .arg(site.path("locales").join(name))
            .run()
            .success();
    }
    let mut compiler = tool("gcc");
    compiler.args(["-O2", "-Wall", "-Wextra", "-Werror", "-pthread", "-o"]).arg(site.path("race"));
    compiler.arg(project_dir().join("tools/bench/native/gettext.c")).run().success();
    Ok(site)
}

fn command(site: &Site, program: &Path, locale: &str, has_daemon: bool) -> Command {
    let mut command = site.command(program);
    command
        .env_remove("LC_ALL")
        .env_remove("LANGUAGE")
        .env("LANG", locale)
        .env("LOCPATH", site.path("locales"));
    command.env("MSGD_RUNTIME_DIR", site.path(if has_daemon { "run" } else { "nowhere" }));
    command
}

pub fn measure(rounds: usize, samples: &mut Samples) -> Result<()> {
    let site = prepare()?;
    let _daemon = site.start();
    for (number, case) in CASES.iter().enumerate() {
        let entries = entries(&site, if case.locale.starts_with("ru") { "ru" } else { "de" })?;
        let key = |entry: &Value| {
            let (msgid, plural) = (entry["msgid"].as_str()?, entry["msgid_plural"].as_str());
            let end = if case.keys == Keys::Unknown { "?" } else { "" };
            (plural.is_some() == (case.keys == Keys::Plural) && entry["context"].is_null())
                .then(|| format!("{msgid}{end}\0{}\0", plural.unwrap_or_default()))
        };
        let all: Vec<String> = entries.iter().skip(OVERRIDDEN).filter_map(key).collect();
        samples.add(&format!("{number}_keys"), all.len() as f64);
        for (is_few, step) in [(true, all.len().div_ceil(FEW)), (false, 1)] {
            let keys = site.save("keys", all.iter().step_by(step).cloned().collect::<String>());
            for threads in [1, 2] {
                let mut race = command(
                    &site,
                    &site.path("race"),
                    case.locale,
                    case.served != Served::NoDaemon,
                );
                race.env("LD_PRELOAD", built("libmsgd_nls.so"))
                    .env("TEXTDOMAINDIR", site.path("installed"));
                race.arg(case.served.domain())
                    .arg(&keys)
                    .args([threads, rounds].map(|it| it.to_string()));
                let printed =
                    race.arg(if case.is_hit { "served" } else { "passed" }).run().success();
                samples.add_printed(&name(number, is_few, threads), &printed)?;
            }
        }
    }
    starts(&site, samples)
}

/// `ls` of a file that is not there looks up three messages.
fn starts(site: &Site, samples: &mut Samples) -> Result<()> {
    for (number, (_, locale, has_daemon)) in LAUNCHES.into_iter().enumerate() {
        for (contender, preload) in [("msgd", built("libmsgd_nls.so")), ("glibc", PathBuf::new())]
            .iter()
            .cycle()
            .take(2 * STARTS)
        {
            let mut ls = command(site, Path::new("/bin/ls"), locale, has_daemon);
            ls.arg("nosuch").env("LD_PRELOAD", preload).stderr(Stdio::null());
            let start = Instant::now();
            ls.status()?;
            samples.add(&format!("start_{number}_{contender}"), start.elapsed().as_nanos() as f64);
        }
    }
    Ok(())
}
