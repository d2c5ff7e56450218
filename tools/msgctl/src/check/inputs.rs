//! Gives files and directories to a [`Service`] as the daemon would.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::Result;
use msgd::service::{Location, Policy, Service};
use msgd::sources;
use msgd_compiler::{Candidate, Diagnostic, Input, Options, Origin, looks_like_catalog};

use crate::source::{name_of, origin_of, read};
use crate::terminal::wrong_call;

#[derive(Default)]
pub struct Inputs {
    /// Highest priority first.
    roots: Vec<PathBuf>,
    pub files: Vec<(Location, Origin)>,
    problems: Vec<Diagnostic>,
}

impl Inputs {
    pub fn find(paths: &[PathBuf]) -> Result<Self> {
        let mut inputs = Self::default();
        let directories: Vec<_> = paths.iter().filter(|path| path.is_dir()).cloned().collect();
        let mut visited = BTreeSet::new();
        let mut visit = |directory: &Path| _ = visited.insert(directory.to_owned());
        let tree = sources::walk(&directories, &[], &|_| false, &mut visit);
        let found = tree.files.into_values().filter(|found| found.is_source());
        inputs.files.extend(found.map(|found| (found.location, found.origin)));
        inputs.problems = tree.problems;
        let real: Vec<_> = directories.iter().filter_map(|it| it.canonicalize().ok()).collect();
        visited.retain(|directory| real.iter().any(|root| directory.starts_with(root)));
        let listed = visited.iter().flat_map(fs::read_dir).flatten().flatten();
        inputs.problems.extend(listed.filter_map(|entry| misnamed(&entry.path())));
        for path in paths {
            let root = if path.is_dir() { path.clone() } else { inputs.add_file(path)? };
            if !inputs.roots.contains(&root) {
                inputs.roots.push(root);
            }
        }
        Ok(inputs)
    }

    /// Adds a file that was named on its own, and returns its catalog directory.
    fn add_file(&mut self, path: &Path) -> Result<PathBuf> {
        if path != "-" && !path.exists() {
            return Err(wrong_call(format!("there is no file or directory {}", path.display())));
        }
        let origin = origin_of(path)?;
        let mut root = path.parent().unwrap_or(path).to_owned();
        let mut files = vec![(path.to_owned(), origin.clone())];
        if !origin.language.is_base() {
            let up = |root: &Path| match root.parent() {
                Some(parent) if root.file_name().is_some() => parent.to_owned(),
                _ => root.join(".."),
            };
            root = if root.ends_with("LC_MESSAGES") { up(&up(&root)) } else { up(&root) };
            // A translation can be judged only beside its base.
            let name = Path::new(path.file_name().unwrap_or_default());
            let base =
                [root.join(name), root.join("C").join(name)].into_iter().find(|it| it.is_file());
            files.extend(base.zip(Origin::of(name).ok()));
        }
        for (path, origin) in files {
            if !self.files.iter().any(|(known, _)| known.path == path) {
                self.files.push((Location { key: path.clone(), path, root: root.clone() }, origin));
            }
        }
        Ok(root)
    }

    /// Makes these the only sources of `service`, and returns their diagnostics.
    pub fn serve(&self, service: &mut Service, options: &Options) -> Vec<Diagnostic> {
        service.configure(&[], Policy::Hold);
        service.configure(&self.roots, Policy::Hold);
        let mut diagnostics = self.problems.clone();
        for (location, origin) in &self.files {
            let name = name_of(&location.path);
            let compiled = match read(&location.path) {
                Ok(bytes) => {
                    msgd_compiler::compile(&[Input { name: &name, bytes: &bytes }], origin, options)
                }
                Err(_) => sources::compile(
                    &location.path,
                    origin,
                    &sources::read_file(&location.path),
                    options,
                ),
            };
            diagnostics.extend(compiled.diagnostics.iter().cloned());
            service.update(location.clone(), 0, compiled.into());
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
