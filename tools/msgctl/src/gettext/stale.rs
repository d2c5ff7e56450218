//! Overrides whose msgids their package no longer has. An upgrade that changes a comma in the original
//! leaves the site's wording unused, and nothing else would say so.
//!
//! A package's msgids are those of its installed `.mo` files, in any language, and those of its files
//! in a catalog directory of lower priority, or compiled in the same. The daemon does not watch the
//! first, so it cannot do this.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::{env, fs};

use msgd::sources::{self, read_file};
use msgd_compiler::gettext::{keys_of_mo, label};
use msgd_compiler::{Compiled, Diagnostic, Options, Origin, has_type, nearest};

/// For how many of a file's entries a like msgid is looked for.
const SUGGESTED: usize = 10;

/// One source of a catalog.
pub struct File<'a> {
    pub path: &'a Path,
    pub origin: Origin,
    /// Its catalog directory's place in the list: 0 has the highest priority.
    pub rank: usize,
}

/// The installed `.mo` files, by their stems in lower case. They are listed when first needed.
#[derive(Default)]
pub struct Installed(Option<HashMap<String, Vec<PathBuf>>>);

impl Installed {
    fn of(&mut self, name: &str) -> &[PathBuf] {
        let all = self.0.get_or_insert_with(|| {
            let list = |path: PathBuf| {
                fs::read_dir(path).into_iter().flatten().flatten().map(|it| it.path())
            };
            let roots =
                env::var_os("TEXTDOMAINDIR").into_iter().chain(["/usr/share/locale".into()]);
            let languages = roots.flat_map(|root| list(root.into()));
            let mut all: HashMap<String, Vec<PathBuf>> = HashMap::new();
            for path in languages
                .flat_map(|it| list(it.join("LC_MESSAGES")))
                .filter(|it| has_type(it, "mo"))
            {
                all.entry(stem(&path).to_lowercase()).or_default().push(path);
            }
            all
        });
        all.get(name).map_or(&[], Vec::as_slice)
    }
}

fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|it| it.to_str()).unwrap_or_default()
}

impl File<'_> {
    fn compile(&self) -> Compiled {
        sources::compile(self.path, &self.origin, &read_file(self.path), &Options::default())
    }

    /// Also those that it does not translate.
    fn keys(&self) -> Vec<Vec<u8>> {
        let Compiled { units, unserved, .. } = self.compile();
        let files = units.iter().filter_map(|unit| unit.block.catalog().msgids());
        let served = files.flat_map(|file| file.entries()).map(|entry| entry.key().to_vec());
        served.chain(unserved.into_iter().map(|it| it.key.into_bytes())).collect()
    }
}

/// A package's msgids. Its files are read only as far as is needed, and only once.
struct Package<'a> {
    keys: BTreeSet<Vec<u8>>,
    unread: Box<dyn Iterator<Item = Vec<Vec<u8>>> + 'a>,
}

impl<'a> Package<'a> {
    fn new(served: Vec<&'a File<'a>>, mut installed: Vec<&'a PathBuf>) -> Self {
        // The fullest files first, so that few need be read.
        installed.sort_by_cached_key(|path| Reverse(fs::metadata(path).map_or(0, |it| it.len())));
        let installed = installed.into_iter().filter_map(|it| keys_of_mo(&read_file(it).ok()?));
        let unread = Box::new(served.into_iter().map(File::keys).chain(installed));
        Self { keys: BTreeSet::new(), unread }
    }

    fn lacks(&mut self, key: &[u8]) -> bool {
        while !self.keys.contains(key) {
            let Some(more) = self.unread.next() else { return !self.keys.is_empty() };
            self.keys.extend(more);
        }
        false
    }
}

/// The warnings for the catalog `name`, which has these `files`.
pub fn find(name: &str, files: &[File<'_>], installed: &mut Installed) -> Vec<Diagnostic> {
    if !files.iter().any(|it| has_type(it.path, "po")) {
        return Vec::new();
    }
    let is_compiled = |it: &File<'_>| it.path.with_extension("mo").is_file();
    let all: Vec<(&File<'_>, bool)> = files.iter().map(|it| (it, is_compiled(it))).collect();
    let (installed, mut packages, mut warnings) = (installed.of(name), HashMap::new(), Vec::new());
    for &(file, is_own) in all.iter().filter(|it| has_type(it.0.path, "po")) {
        let is_packages = |(other, is_compiled): &&(&File<'_>, bool)| {
            other.rank > file.rank || other.rank == file.rank && *is_compiled && !is_own
        };
        let lower: Vec<_> = all.iter().filter(is_packages).map(|it| it.0).collect();
        let has_package = !lower.is_empty() || !installed.is_empty();
        let Some(unit) = has_package.then(|| file.compile().units.pop()).flatten() else {
            continue;
        };
        let Some(section) = unit.block.catalog().msgids() else { continue };
        let (domain, name) = (section.domain(), file.path.to_string_lossy());
        let own: Vec<&PathBuf> = installed.iter().filter(|it| stem(it) == domain).collect();
        if let ([], [], [other, ..]) = (&own[..], &lower[..], installed) {
            let cause =
                format!("the installed domain is `{}`, and letter case matters", stem(other));
            warnings.push(Diagnostic::warning(&name, cause, "rename the file"));
        }
        let package = packages
            .entry((domain.to_owned(), file.rank, is_own))
            .or_insert_with(|| Package::new(lower, own));
        let keys = unit.lines.iter().zip(section.entries().map(|it| it.key()));
        let missing: BTreeSet<_> = keys.filter(|(_, key)| package.lacks(key)).collect();
        for (at, (&line, key)) in missing.into_iter().enumerate() {
            let others = package.keys.iter().take_while(|_| at < SUGGESTED);
            let (cause, remedy) = explain(super::text(key), domain, others);
            warnings.push(Diagnostic::warning(&name, cause, remedy).on_line(line));
        }
    }
    warnings
}

fn explain<'a>(
    key: &str,
    domain: &str,
    others: impl Iterator<Item = &'a Vec<u8>>,
) -> (String, String) {
    let cause = format!(
        "the package does not have {}, as far as the translations of `{domain}` show",
        label(key)
    );
    let remedy = match nearest(key, others.map(|it| super::text(it))).first() {
        Some(near) => {
            format!("write the msgid as the program has it now, which may be {}", label(near))
        }
        None => "write the msgid as the program has it now, or move the entry to its own domain"
            .to_owned(),
    };
    (cause, remedy)
}
