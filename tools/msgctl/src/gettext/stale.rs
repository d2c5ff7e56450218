//! Overrides whose msgids their package no longer has. An upgrade that changes a comma in the original
//! leaves the site's wording unused, and nothing else would say so.
//!
//! A package's msgids are those of its installed `.mo` files, in any language, and those of its files
//! in a catalog directory of lower priority. The daemon does not watch the first, so it cannot do this.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::{env, fs};

use msgd::sources::{self, read_file};
use msgd_compiler::gettext::{keys_of_mo, label};
use msgd_compiler::{Compiled, Diagnostic, Options, Origin, nearest};

use crate::compile::names::has_type;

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

/// The warnings for the catalog `name`, which has these `files`.
pub fn find(name: &str, files: &[File<'_>], installed: &mut Installed) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for file in files.iter().filter(|it| has_type(it.path, "po")) {
        let is_packages = |other: &&File<'_>| match has_type(other.path, "mo") {
            true => other.rank >= file.rank && other.path != file.path.with_extension("mo"),
            false => other.rank > file.rank && has_type(other.path, "po"),
        };
        let (lower, installed): (Vec<_>, _) =
            (files.iter().filter(is_packages).collect(), installed.of(name));
        if !lower.is_empty() || !installed.is_empty() {
            warnings.extend(of_override(file, &lower, installed).unwrap_or_default());
        }
    }
    warnings
}

fn of_override(
    file: &File<'_>,
    lower: &[&File<'_>],
    installed: &[PathBuf],
) -> Option<Vec<Diagnostic>> {
    let (unit, name) = (file.compile().units.pop()?, file.path.to_string_lossy());
    let section = unit.block.catalog().msgids()?;
    let domain = section.domain();
    let mut own: Vec<&PathBuf> = installed.iter().filter(|it| stem(it) == domain).collect();
    if own.is_empty() && lower.is_empty() {
        let cause = format!(
            "the installed domain is `{}`, and letter case matters",
            stem(installed.first()?)
        );
        return Some(vec![Diagnostic::warning(&name, cause, "rename the file")]);
    }
    // The fullest files first, so that few need be read.
    own.sort_by_cached_key(|path| std::cmp::Reverse(fs::metadata(path).map_or(0, |it| it.len())));
    let installed = own.into_iter().filter_map(|path| keys_of_mo(&read_file(path).ok()?));
    let mut packages = lower.iter().map(|it| it.keys()).chain(installed);

    let mut missing: HashMap<&[u8], u32> =
        section.entries().map(|it| it.key()).zip(unit.lines.iter().copied()).collect();
    let mut known = Vec::new();
    while let Some(keys) = (!missing.is_empty()).then(|| packages.next()).flatten() {
        keys.iter().for_each(|key| _ = missing.remove(&key[..]));
        known = if keys.len() > known.len() { keys } else { known };
    }
    let missing: BTreeSet<_> = missing.into_iter().map(|(key, line)| (line, key)).collect();
    let warning = |(at, (line, key)): (usize, (u32, &[u8]))| {
        let (key, others) = (super::text(key), known.iter().map(|it| super::text(it)));
        let cause = format!(
            "the package does not have {}, as far as the translations of `{domain}` show",
            label(key)
        );
        let near = if at < SUGGESTED { nearest(key, others) } else { Vec::new() };
        let remedy = match near.first() {
            Some(near) => {
                format!("write the msgid as the program has it now, which may be {}", label(near))
            }
            None => "write the msgid as the program has it now, or remove the entry".to_owned(),
        };
        Diagnostic::warning(&name, cause, remedy).on_line(line)
    };
    (!known.is_empty()).then(|| missing.into_iter().enumerate().map(warning).collect())
}
