//! Walks the catalog directories.

use std::cell::LazyCell;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use msgd_compiler::{Candidate, Diagnostic, Origin};

use super::languages::settle_languages;
use super::mounts::is_mount;
use crate::service::{Location, Service};

const MAX_DEPTH: usize = 16;
const MAX_DIRECTORIES: usize = 10_000;
const MAX_SOURCES: usize = 10_000;
/// As the kernel's.
const MAX_LINKS: usize = 40;

/// Differs whenever a file's content may. The change time cannot be set back, as `rsync -a` sets
/// back the modification time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    file: (u64, u64),
    size: u64,
    modified: (i64, i64),
    pub changed: (i64, i64),
}

impl From<&Metadata> for Stamp {
    fn from(metadata: &Metadata) -> Self {
        Self {
            file: (metadata.dev(), metadata.ino()),
            size: metadata.len(),
            modified: (metadata.mtime(), metadata.mtime_nsec()),
            changed: (metadata.ctime(), metadata.ctime_nsec()),
        }
    }
}

/// A file that may be a source.
#[derive(Clone, Debug)]
pub struct Found {
    /// Where it is.
    pub location: Location,
    /// What its path says about it.
    pub origin: Origin,
    /// Whether it has no extension, so that only its content can tell.
    pub is_doubtful: bool,
    /// Its path with links resolved, which is the one that events name.
    pub(super) real: PathBuf,
    pub(super) stamp: Stamp,
    version: u32,
}

/// What is in the catalog directories.
#[derive(Debug, Default)]
pub struct Tree {
    /// By [`Location::key`].
    pub files: BTreeMap<PathBuf, Box<Found>>,
    /// What had to be passed over.
    pub problems: Vec<Diagnostic>,
    /// What could not be listed or looked at. Its sources may well still be there.
    pub(super) unlisted: HashSet<PathBuf>,
    /// The real paths of the directories that were listed.
    pub(super) directories: HashSet<PathBuf>,
    /// The real paths of links, their targets and ancestors, and of files that have other versions: a
    /// change to one changes the tree.
    pub(super) hinges: HashSet<PathBuf>,
    /// For each directory that was listed, what tells it from another at its path.
    pub(super) identities: HashMap<PathBuf, (u64, u64)>,
    /// Those that can be away: the catalog directories, and what is mounted within them.
    pub(super) volumes: Vec<PathBuf>,
    /// The keys of the files that are translations only because they have been served as such.
    pub(super) lingering: Vec<PathBuf>,
}

/// An inode's number may be used again at once, and a device's may differ after a reboot.
fn identity(directory: &Metadata) -> (u64, u64) {
    let born = directory.created().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    (directory.ino(), born.map_or(directory.dev(), |born| born.as_nanos() as u64))
}

/// Lists the files under `roots`, leaving out the `excluded` directories. `watch` is called with
/// each directory that matters before it is looked into, so that no change falls between the two.
/// At a limit, the files and directories that `service` has come first.
pub fn walk(
    roots: &[PathBuf],
    excluded: &[PathBuf],
    service: &Service,
    watch: &mut dyn FnMut(&Path),
) -> Tree {
    let directories = LazyCell::new(|| service.directories());
    let is_in_service = &|path: &Path| service.has(path) || directories.contains(path);
    // A root within another is walked as a root, not as a subdirectory.
    let excluded =
        roots.iter().chain(excluded).filter_map(|path| path.canonicalize().ok()).collect();
    let (tree, ancestors, newcomers) = Default::default();
    let mut walker =
        Walker { tree, watch, is_in_service, excluded, ancestors, visits: 0, newcomers };
    for root in roots {
        let resolved = std::path::absolute(root)
            .and_then(|absolute| walker.resolve(PathBuf::new(), &absolute));
        match resolved.and_then(|(real, found)| walker.directory(root, root, real, &found)) {
            Err(error) if error.kind() != ErrorKind::NotFound => walker.unlisted(root, &error),
            _ => {}
        }
    }
    let excess = walker.tree.files.len().saturating_sub(MAX_SOURCES);
    for key in walker.newcomers.split_off(walker.newcomers.len().saturating_sub(excess)) {
        walker.tree.files.remove(&key);
        walker.past_limit(&key, format!("{MAX_SOURCES} sources"));
    }
    let known = service.sources().map(|location| &*location.key);
    let missing: HashSet<&Path> =
        known.filter(|key| !walker.tree.files.contains_key(*key)).collect();
    let is_translation = |key: &Path| service.is_translation(key, &|it| missing.contains(it));
    let files = walker.tree.files.values_mut().map(|it| (&it.location, &mut it.origin));
    walker.tree.lingering = settle_languages(files, roots, &is_translation);
    for found in walker.tree.files.values_mut() {
        found.origin.may_override = roots.last() != Some(&found.location.root);
    }
    walker.tree
}

struct Walker<'a> {
    tree: Tree,
    watch: &'a mut dyn FnMut(&Path),
    is_in_service: &'a dyn Fn(&Path) -> bool,
    excluded: HashSet<PathBuf>,
    /// The real path and the device of each directory above.
    ancestors: Vec<(PathBuf, u64)>,
    visits: usize,
    /// The keys of the files that are not in service, as they were found.
    newcomers: Vec<PathBuf>,
}

impl Walker<'_> {
    fn problem(&mut self, path: &Path, cause: impl Into<String>, remedy: &str) {
        self.tree.problems.push(Diagnostic::warning(&path.to_string_lossy(), cause, remedy));
    }

    fn unlisted(&mut self, path: &Path, error: &io::Error) {
        self.problem(
            path,
            format!("cannot list the directory: {error}"),
            "make it a directory that msgd can read",
        );
        self.keep_what_was_in(path, error);
    }

    /// A denial or a failing disk hides files that are still there. A loop has none.
    fn keep_what_was_in(&mut self, path: &Path, error: &io::Error) {
        if !matches!(error.raw_os_error(), Some(libc::ELOOP | libc::ENOTDIR)) {
            self.tree.unlisted.insert(path.to_owned());
        }
    }

    /// Leaves out `path`, and keeps what is already served from it. Each limit is reported once.
    fn past_limit(&mut self, path: &Path, limit: String) {
        let cause =
            format!("it is past the limit of {limit}, so it is passed over, as are any more");
        if !self.tree.problems.iter().any(|problem| problem.cause == cause) {
            self.problem(path, cause, "move what is not a catalog out of the catalog directories");
        }
        self.tree.unlisted.insert(path.to_owned());
    }

    /// Notes a hinge, and looks at it only once its directory is watched.
    fn hinge(&mut self, path: &Path) -> io::Result<Metadata> {
        self.tree.hinges.insert(path.to_owned());
        (self.watch)(path.parent().unwrap_or(path));
        fs::symlink_metadata(path)
    }

    /// Follows `path` from the real directory `at`, as the kernel would, and notes each hinge.
    fn resolve(&mut self, mut at: PathBuf, path: &Path) -> io::Result<(PathBuf, Metadata)> {
        let reversed = |path: &Path| path.iter().rev().map(OsString::from).collect::<Vec<_>>();
        let (mut rest, mut links) = (reversed(path), 0);
        while let Some(name) = rest.pop() {
            if name == ".." {
                at.pop();
            } else if name != "." {
                at.push(&name);
                if let Some(directory) = fs::symlink_metadata(&at).ok().filter(Metadata::is_dir) {
                    // It tells of its own renaming. One like /tmp is too busy to watch, and stays put.
                    if directory.mode() & 0o002 == 0 {
                        self.tree.hinges.insert(at.clone());
                        (self.watch)(&at);
                    }
                } else if self.hinge(&at)?.is_symlink() {
                    links += 1;
                    if links > MAX_LINKS {
                        return Err(io::Error::from_raw_os_error(libc::ELOOP));
                    }
                    rest.extend(reversed(&fs::read_link(&at)?));
                    at.pop();
                }
            }
        }
        let metadata = self.hinge(&at)?;
        Ok((at, metadata))
    }

    fn directory(
        &mut self,
        root: &Path,
        path: &Path,
        real: PathBuf,
        found: &Metadata,
    ) -> io::Result<()> {
        self.visits += 1;
        if self.ancestors.len() >= MAX_DEPTH {
            self.past_limit(path, format!("{MAX_DEPTH} levels of directories"));
            return Ok(());
        } else if self.visits > MAX_DIRECTORIES && !(self.is_in_service)(path) {
            self.past_limit(path, format!("{MAX_DIRECTORIES} directories"));
            return Ok(());
        }
        (self.watch)(&real);
        let mut names = fs::read_dir(&real)?
            .map(|entry| Ok(entry?.file_name()))
            .collect::<io::Result<Vec<_>>>()?;
        names.sort();
        self.tree.directories.insert(real.clone());
        self.tree.identities.insert(path.to_owned(), identity(found));
        if self.ancestors.last().is_none_or(|above| above.1 != found.dev()) || is_mount(&real) {
            self.tree.volumes.push(path.to_owned());
        }
        self.ancestors.push((real.clone(), found.dev()));
        for name in names.iter().filter(|name| !name.as_encoded_bytes().starts_with(b".")) {
            let (path, own) = (path.join(name), real.join(name));
            let found =
                fs::symlink_metadata(&own).and_then(|metadata| match metadata.is_symlink() {
                    true => self.resolve(real.clone(), name.as_ref()),
                    false => Ok((own, metadata)),
                });
            let candidate = Candidate::of(name);
            match found {
                _ if name.to_str().is_none() => {
                    self.problem(&path, "the name is not UTF-8, so it is passed over", "rename it")
                }
                Ok((real, metadata)) if metadata.is_dir() => {
                    self.subdirectory(root, &path, real, &metadata)
                }
                Ok((real, metadata)) => candidate
                    .into_iter()
                    .for_each(|it| self.file(root, &path, it, &real, &metadata)),
                Err(error) if error.kind() == ErrorKind::NotFound || candidate.is_none() => {}
                Err(error) => {
                    self.problem(&path, format!("cannot look at it: {error}"), "mend or remove it");
                    self.keep_what_was_in(&path, &error);
                }
            }
        }
        self.ancestors.pop();
        Ok(())
    }

    fn subdirectory(&mut self, root: &Path, path: &Path, real: PathBuf, found: &Metadata) {
        let is_loop = self.ancestors.iter().any(|(above, _)| above.starts_with(&real));
        if !is_loop && !self.excluded.contains(&real) && !path.ends_with("lost+found") {
            match self.directory(root, path, real, found) {
                Err(error) if error.kind() != ErrorKind::NotFound => self.unlisted(path, &error),
                _ => {}
            }
        }
    }

    fn file(
        &mut self,
        root: &Path,
        path: &Path,
        candidate: Candidate<'_>,
        real: &Path,
        metadata: &Metadata,
    ) {
        let key = path.with_file_name(candidate.name);
        let origin = match Origin::of(path.strip_prefix(root).unwrap_or(path)) {
            Ok(origin) if metadata.is_file() => origin,
            _ if candidate.is_doubtful => return,
            Ok(_) => {
                return self.problem(
                    path,
                    "it is not a regular file, so it is passed over",
                    "remove it",
                );
            }
            Err(error) => return self.problem(path, error.to_string(), "rename the file"),
        };
        let found = Box::new(Found {
            location: Location { key: key.clone(), path: path.to_owned(), root: root.to_owned() },
            origin,
            is_doubtful: candidate.is_doubtful,
            real: real.to_owned(),
            stamp: metadata.into(),
            version: candidate.version,
        });
        match self.tree.files.entry(key) {
            Entry::Occupied(mut other) => {
                self.tree.hinges.extend([other.get().real.clone(), real.to_owned()]);
                if other.get().version < found.version {
                    other.insert(found);
                }
            }
            Entry::Vacant(place) if (self.is_in_service)(place.key()) => _ = place.insert(found),
            Entry::Vacant(place) if self.newcomers.len() < MAX_SOURCES => {
                self.newcomers.push(place.key().clone());
                place.insert(found);
            }
            Entry::Vacant(_) => {
                self.past_limit(&found.location.key, format!("{MAX_SOURCES} sources"))
            }
        }
    }
}
