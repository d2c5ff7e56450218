//! The drop-in beside glibc, on the `.mo` files that Debian has installed.
//!
//! With `MSGD_ALL_LANGUAGES=1` it takes every language, which wants `--release`.

use std::collections::{BTreeMap, BTreeSet};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{env, fs};

use msgd_tests::Site;
use serde_json::Value;

use crate::{GERMAN, compile, preloaded};

const INSTALLED: &str = "/usr/share/locale";

/// Each with the directories that it falls back through, and a codeset beside UTF-8.
const LANGUAGES: [(&str, &[&str], &str); 7] = [
    ("de_AT", &["de"], "ISO-8859-1"),
    ("pt_BR", &["pt_BR", "pt"], "ASCII"),
    ("pl", &["pl"], "ISO-8859-2"),
    ("ja", &["ja"], "EUC-JP"),
    ("ar", &["ar"], "CP1256"),
    ("fa", &["fa"], "ISO-8859-6"),
    ("be@latin", &["be@latin", "be"], "KOI8-R"),
];

fn names_in(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).into_iter().flatten().flatten();
    entries.filter_map(|it| it.file_name().into_string().ok()).collect()
}

fn plan() -> Vec<(String, Vec<String>, &'static str)> {
    if env::var_os("MSGD_ALL_LANGUAGES").is_none() {
        let owned = |names: &[&str]| names.iter().map(|&it| it.to_owned()).collect();
        return LANGUAGES
            .map(|(wish, names, codeset)| (wish.to_owned(), owned(names), codeset))
            .into();
    }
    let all = names_in(INSTALLED.as_ref())
        .into_iter()
        .filter(|it| Path::new(INSTALLED).join(it).is_dir());
    let codesets = LANGUAGES.iter().map(|it| it.2).cycle();
    let with_code = |name: &str| {
        BTreeSet::from([name, name.split(['_', '@']).next().unwrap()].map(str::to_owned))
    };
    all.zip(codesets)
        .map(|(name, codeset)| (name.clone(), with_code(&name).into_iter().collect(), codeset))
        .collect()
}

/// The keys that `msgctl check` says are left out, by catalog and language.
fn left_out(site: &Site) -> BTreeSet<(String, String, String)> {
    let report: Value =
        serde_json::from_str(&site.msgctl(["check", "--json", "catalogs"]).success()).unwrap();
    let of_row = |row: &Value| {
        let (catalog, language) =
            (row["catalog"].as_str().unwrap(), row["language"].as_str().unwrap());
        let keys =
            row["left_out"].as_array().unwrap().iter().map(|it| it.as_str().unwrap().to_owned());
        keys.map(|key| (catalog.to_owned(), language.to_lowercase(), key)).collect::<Vec<_>>()
    };
    report["coverage"].as_array().unwrap().iter().flat_map(of_row).collect()
}

fn served(site: &Site, domain: &str, language: &str, msgid: &str) -> String {
    site.msgctl(["get", "--catalog", domain, "--language", language, "--msgid", msgid]).out
}

#[test]
fn only_entries_that_are_left_out_for_a_stated_reason_differ() {
    let (site, plan) = (Site::new(), plan());
    for name in plan.iter().flat_map(|it| &it.1).collect::<BTreeSet<_>>() {
        symlink(Path::new(INSTALLED).join(name), site.path("catalogs").join(name)).unwrap();
    }
    let (_daemon, left_out) = (site.start(), left_out(&site));
    compile("differ.c", &site.path("differ"), &[]);
    let (mut translated, mut reasons, mut unexplained) =
        (0, BTreeMap::<_, BTreeSet<_>>::new(), Vec::new());
    for (wish, directories, codeset) in &plan {
        let mut domains: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
        for directory in
            directories.iter().map(|it| Path::new(INSTALLED).join(it).join("LC_MESSAGES"))
        {
            for name in names_in(&directory) {
                let files =
                    name.strip_suffix(".mo").map(|it| domains.entry(it.to_owned()).or_default());
                files.into_iter().for_each(|files| files.push(directory.join(&name)));
            }
        }
        for ((domain, files), codeset) in
            domains.iter().flat_map(|it| [(it, "UTF-8"), (it, codeset)])
        {
            let mut differ = preloaded(&site, site.path("differ"), GERMAN);
            let output =
                differ.env("LANGUAGE", wish).args([codeset, domain]).args(files).output().unwrap();
            assert!(output.status.success(), "{wish} {domain}: {output:?}");
            let mut reports = output.stdout.split(|&byte| byte == 0);
            translated +=
                str::from_utf8(reports.next_back().unwrap()).unwrap().parse::<usize>().unwrap();
            for (kind, key) in reports.map(|it| (it[0], &it[1..])) {
                let shown = String::from_utf8_lossy(key).replace('\u{4}', "|");
                let is_named = |language: &String| {
                    left_out.contains(&(
                        domain.to_lowercase(),
                        language.to_lowercase(),
                        shown.clone(),
                    ))
                };
                let place = (
                    directories.iter().find(|it| is_named(it)).unwrap_or(wish),
                    domain.clone(),
                    shown.clone(),
                );
                let reason = match kind {
                    _ if directories.iter().any(is_named) => {
                        "`msgctl check` says that it is left out"
                    }
                    b'E' => "glibc shows an empty text",
                    b'M' if codeset != "UTF-8"
                        && served(&site, domain, wish, &shown).contains('％') =>
                    {
                        "conversion would give it a `%`"
                    }
                    _ => {
                        unexplained
                            .push(format!("{} {wish} {domain} {codeset}: {shown:?}", kind as char));
                        continue;
                    }
                };
                reasons.entry(reason).or_default().insert(place);
            }
        }
    }
    let counts: BTreeMap<_, _> =
        reasons.iter().map(|(reason, places)| (reason, places.len())).collect();
    eprintln!("{translated} translated lookups; entries that differ: {counts:#?}");
    assert!(translated > 20_000, "{INSTALLED} has few .mo files; does dpkg leave them out here?");
    assert!(unexplained.is_empty(), "{} differ:\n{}", unexplained.len(), unexplained.join("\n"));
    assert!(counts.values().sum::<usize>() < translated / 1000, "{reasons:#?}");
}
