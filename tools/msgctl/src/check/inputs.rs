//! Gives files and directories to a [`Service`] as the daemon would.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::Result;
use msgd::service::{Location, Policy, Service};
use msgd::sources::{self, Found, Place};
use msgd::status::SourceStatus;
use msgd_compiler::{
    Candidate, Certainty, Diagnostic, Input, Options, Origin, has_type, looks_like_catalog,
};
use msgd_format::checksum;

use super::coverage::Tally;
use crate::gettext::stale::{self, Installed};
use crate::source::{name_of, place_of, read};
use crate::terminal::wrong_call;

#[derive(Default)]
pub struct Inputs {
    /// Highest priority first.
    roots: Vec<PathBuf>,
    pub files: Vec<(Location, Origin)>,
    problems: Vec<Diagnostic>,
    /// Whether the last file that was named is in a directory such as `new`, which is taken for a language.
    is_language_doubtful: bool,
}

impl Inputs {
    pub fn find(paths: &[PathBuf]) -> Result<Self> {
        let mut inputs = Self::default();
        let directories: Vec<_> = paths.iter().filter(|path| path.is_dir()).cloned().collect();
        let mut visited = BTreeSet::new();
        let mut visit = |directory: &Path| _ = visited.insert(directory.to_owned());
        let tree = sources::walk(&directories, &[], &Service::default(), &mut visit);
        let found: Vec<Found> =
            tree.files.into_values().map(|it| *it).filter(Found::is_source).collect();
        inputs.files.extend(found.iter().map(|it| (it.location.clone(), it.origin.clone())));
        inputs.problems = tree.problems;
        let real: Vec<_> = directories.iter().filter_map(|it| it.canonicalize().ok()).collect();
        visited.retain(|directory| real.iter().any(|root| directory.starts_with(root)));
        let listed = visited.iter().flat_map(fs::read_dir).flatten().flatten();
        inputs.problems.extend(listed.filter_map(|entry| misnamed(&entry.path())));
        for path in paths.iter().filter(|it| !(has_type(it, "pot") && it.is_file())) {
            let root = if path.is_dir() { path.clone() } else { inputs.add_file(path, &found)? };
            if !inputs.roots.contains(&root) {
                inputs.roots.push(root);
            }
        }
        // A file that was named may be the base of one that was found.
        let files = inputs.files.iter_mut().map(|(location, origin)| (&*location, origin));
        sources::settle_languages(files, &inputs.roots, &|_| false);
        Ok(inputs)
    }

    /// Adds a file that was named on its own, and returns its catalog directory.
    fn add_file(&mut self, path: &Path, elsewhere: &[Found]) -> Result<PathBuf> {
        if path != "-" && !path.exists() {
            return Err(wrong_call(format!("there is no file or directory {}", path.display())));
        }
        let Place { origin, certainty, depth, bases } = place_of(path, elsewhere)?;
        self.is_language_doubtful = certainty == Some(Certainty::Doubtful);
        let up = |path: PathBuf, _| match path.parent() {
            Some(parent) if path.file_name().is_some() => parent.to_owned(),
            _ => path.join(".."),
        };
        let root = (0..depth).fold(path.to_owned(), up);
        // A translation can be judged only beside its base.
        let bases = bases.iter().filter(|_| !origin.language.is_base()).map(|base| root.join(base));
        let bases: Vec<_> = bases
            .filter_map(|it| Some((sources::origin_within(&root, &it, true).ok()?, it)))
            .collect();
        let files = [(origin, path.to_owned())].into_iter().chain(bases);
        for (origin, path) in files {
            if !self.files.iter().any(|(known, _)| known.path == path) {
                self.files.push((Location { key: path.clone(), path, root: root.clone() }, origin));
            }
        }
        Ok(root)
    }

    /// Takes the one file that was named for a base, if only the files beside it made it a translation.
    pub fn doubt_language(&mut self) -> Result<()> {
        if self.is_language_doubtful {
            self.files.truncate(1);
            let (Location { path, root, .. }, origin) = &mut self.files[0];
            (*origin, *root) = (Origin::of_file(path)?, path.parent().unwrap_or(path).to_owned());
            self.roots = vec![root.clone()];
        }
        Ok(())
    }

    /// The overrides whose msgids their package no longer has.
    pub fn stale(&self, service: &Service) -> Vec<Diagnostic> {
        let origins: HashMap<_, _> =
            self.files.iter().map(|(it, origin)| (&it.path, origin)).collect();
        let (installed, mut all) = (&mut Installed::default(), Vec::new());
        for catalog in service.names().filter_map(|name| service.status_of(name)) {
            let files =
                catalog.sources.iter().filter_map(|SourceStatus { path, directory, .. }| {
                    let rank = self.roots.iter().position(|it| it == directory)?;
                    Some(stale::File { path, origin: (*origins.get(path)?).clone(), rank })
                });
            all.extend(stale::find(&catalog.name, &files.collect::<Vec<_>>(), installed));
        }
        all
    }

    /// Makes these the only sources of `service`, and returns their diagnostics.
    pub fn serve(
        &self,
        service: &mut Service,
        options: &Options,
        tally: &mut Tally,
    ) -> Vec<Diagnostic> {
        service.configure(&[], Policy::Hold);
        service.configure(&self.roots, Policy::Hold);
        let mut diagnostics = self.problems.clone();
        for (location, origin) in &self.files {
            let name = name_of(&location.path);
            let bytes = read(&location.path);
            let compiled = match &bytes {
                Ok(bytes) => {
                    let (home, input) =
                        (sources::home_of(&location.path), Input { name: &name, bytes });
                    msgd_compiler::compile_at(&home, &[input], origin, options)
                }
                Err(_) => sources::compile(
                    &location.path,
                    origin,
                    &sources::read_file(&location.path),
                    options,
                ),
            };
            diagnostics.extend(compiled.diagnostics.iter().cloned());
            tally.add(&compiled);
            service.update(location.clone(), bytes.map_or(0, |it| checksum(&it)), compiled.into());
        }
        service.settle(0);
        diagnostics
    }
}

/// A warning, if the daemon passes a file over for its name alone, and it is no backup of a source.
fn misnamed(path: &Path) -> Option<Diagnostic> {
    let name = path.file_name().filter(|name| Candidate::of(name).is_none() && path.is_file())?;
    let (name, stem) = (name.to_str()?, path.file_stem()?);
    let is_backup = name.starts_with(['.', '#'])
        || name.ends_with('~')
        || Candidate::of(stem).is_some_and(|source| !source.is_doubtful);
    let mut start = Vec::new();
    File::open(path).ok().filter(|_| !is_backup)?.take(4096).read_to_end(&mut start).ok()?;
    let cause = "the file looks like a catalog, but its name keeps it from being served";
    let remedy = "end the name in .msg, .m, .mpe or .stdl, or give it no extension";
    looks_like_catalog(&start).then(|| Diagnostic::warning(&path.to_string_lossy(), cause, remedy))
}
