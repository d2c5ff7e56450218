//! Which directories are languages', where their names alone cannot tell. `HR` is Croatian beside a
//! base or another language of the same catalog, and otherwise only groups files.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, iter};

use msgd_compiler::{Candidate, Certainty, LanguageDirectory, Origin, looks_like_openvms};
use msgd_format::catalog::Format;
use msgd_format::{BadValue, Language, Name};

use super::Found;
use super::read::{is_source, sample};
use crate::service::Location;

/// Another file of the same catalog.
struct Witness<'a> {
    path: &'a Path,
    /// Its path within its catalog directory.
    relative: &'a Path,
    /// What it is in, if its own directory is a language's.
    language: Language,
    is_doubtful: bool,
    /// The higher its catalog directory's priority, the lower.
    rank: usize,
}

impl<'a> Witness<'a> {
    fn new(path: &'a Path, root: &Path, rank: usize) -> Option<Self> {
        let relative = path.strip_prefix(root).ok()?;
        let language = Origin::under(relative, LanguageDirectory::of(relative)).ok()?.language;
        let is_doubtful = Candidate::of(path.file_name()?)?.is_doubtful;
        Some(Self { path, relative, language, is_doubtful, rank })
    }

    fn is_base_or_english(&self) -> bool {
        self.language.is_base() || self.language.is_english()
    }
}

/// Whether `others` show that `file`, in a catalog directory of this `rank`, is a translation.
fn is_vouched_for(
    (file, rank): (&Path, usize),
    directory: &LanguageDirectory<'_>,
    others: &[Witness<'_>],
) -> bool {
    let mut witnesses = others.iter().filter(|other| {
        other.language != directory.language
            // `de/HR/pay.msg` translates `HR/pay.msg`, and a site's `pay.msg` overrides it.
            && !other.relative.iter().any(|name| name == directory.name)
            && other.rank >= rank
            && is_source(other.path, other.is_doubtful)
    });
    // An OpenVMS catalog cannot be served with no base, so the file is more likely to be that.
    let needs_base = || sample(file).is_ok_and(|start| looks_like_openvms(&start));
    let Some(first) = witnesses.next() else { return false };
    first.is_base_or_english() || !needs_base() || witnesses.any(Witness::is_base_or_english)
}

/// The origin of a file in a catalog directory, once it is known whether it is a translation.
pub fn origin_within(root: &Path, path: &Path, is_translation: bool) -> Result<Origin, BadValue> {
    let relative = path.strip_prefix(root).unwrap_or(path);
    match is_translation {
        true => Origin::under(relative, LanguageDirectory::of(relative)),
        false => Origin::of(relative),
    }
}

/// Gives the `files` whose directories prove to be languages' those languages. So it does for the
/// files that `is_translation` says are served as such, which must not become a base when theirs goes.
/// Returns the keys of those that have only that to show.
pub fn settle_languages<'a>(
    files: impl Iterator<Item = (&'a Location, &'a mut Origin)>,
    roots: &[PathBuf],
    is_translation: &dyn Fn(&Path) -> bool,
) -> Vec<PathBuf> {
    let rank = |file: &Location| roots.iter().position(|it| *it == file.root).unwrap_or(0);
    let in_doubt = |Location { path, root, .. }: &'a Location| {
        let directory = LanguageDirectory::of(path.strip_prefix(root).ok()?);
        directory.filter(|it| it.certainty != Certainty::Sure)
    };
    // A message group names its own language.
    let mut files: Vec<_> = files.filter(|(_, it)| it.format != Some(Format::Stdl)).collect();
    files.sort_by(|a, b| a.1.name.cmp(&b.1.name));
    let mut lingering = Vec::new();
    for catalog in files.chunk_by_mut(|a, b| a.1.name == b.1.name) {
        let all: Vec<&Location> = catalog.iter().map(|(file, _)| *file).collect();
        let others = LazyCell::new(|| {
            all.iter()
                .filter_map(|it| Witness::new(&it.path, &it.root, rank(it)))
                .collect::<Vec<_>>()
        });
        let mut verdicts = HashMap::new();
        for (file, origin) in catalog.iter_mut().filter(|(_, it)| it.language.is_base()) {
            let Some(directory) = in_doubt(file) else { continue };
            let is_vouched_for = *(verdicts.entry((directory.name, rank(file))))
                .or_insert_with(|| is_vouched_for((&file.path, rank(file)), &directory, &others));
            if (is_vouched_for || is_translation(&file.key))
                && let Ok(settled) = Origin::under(&file.path, Some(directory))
            {
                **origin = Origin { may_override: origin.may_override, ..settled };
                lingering.extend((!is_vouched_for).then(|| file.key.clone()));
            }
        }
    }
    lingering
}

/// Where a file that is named on its own stands in its tree.
pub struct Place {
    /// What its path says about it.
    pub origin: Origin,
    /// How sure it is that its language's directory is one, if it has such a directory.
    pub certainty: Option<Certainty>,
    /// How many directories up from the file its catalog directory is, at the least.
    pub depth: usize,
    /// Its base, or else each English that may stand in for that, as paths within its catalog directory.
    pub bases: Vec<PathBuf>,
}

impl Place {
    /// Looks at the files beside it, and at `elsewhere`: those of other catalog directories. Nothing
    /// says where the tree begins, so a directory far above needs these witnesses however it is named.
    pub fn of(path: &Path, elsewhere: &[Found]) -> Result<Self, BadValue> {
        let path = &std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let alone = Origin::under(path, None)?;
        for directory in LanguageDirectory::all(path) {
            let root = directory.path.parent().unwrap_or(directory.path);
            let siblings = siblings(path, &directory, &alone.name);
            let mut others: Vec<_> =
                siblings.iter().filter_map(|it| Witness::new(it, root, 0)).collect();
            let sources = others.iter().filter(|it| is_source(it.path, it.is_doubtful));
            let base = (sources.clone().filter(|it| it.language.is_base()))
                .min_by_key(|it| it.path.file_name() != path.file_name());
            let english = sources.filter(|it| base.is_none() && it.language.is_english());
            let bases = base.into_iter().chain(english).map(|it| it.relative.to_owned()).collect();
            let named = elsewhere
                .iter()
                .filter(|it| it.origin.name == alone.name && directory.is_within_tree);
            others.extend(
                named.filter_map(|it| Witness::new(&it.location.path, &it.location.root, 0)),
            );
            let is_sure = directory.certainty == Certainty::Sure && directory.is_within_tree;
            let is_in_doubt =
                alone.format == Some(Format::Stdl) && directory.certainty != Certainty::Sure;
            if is_sure || !is_in_doubt && is_vouched_for((path, 0), &directory, &others) {
                return Ok(Self {
                    origin: Origin::under(path, Some(directory))?,
                    certainty: Some(directory.certainty),
                    depth: path.iter().count() - root.iter().count(),
                    bases,
                });
            }
        }
        Ok(Self { origin: alone, certainty: None, depth: 1, bases: Vec::new() })
    }
}

/// The files of the catalog `name` where trees keep them: beside `directory`, and in the directories
/// beside it that may be languages', at the top or at the place that `file` has in its own.
fn siblings(file: &Path, directory: &LanguageDirectory<'_>, name: &Name) -> Vec<PathBuf> {
    let list = |path: &Path| fs::read_dir(path).into_iter().flatten().flatten().map(|it| it.path());
    let root = directory.path.parent().unwrap_or(directory.path);
    let below = file.parent().and_then(|it| it.strip_prefix(directory.path).ok());
    let mut inner = vec![Path::new(""), Path::new("LC_MESSAGES")];
    inner.extend(below.filter(|below| !inner.contains(below)));
    let may_be_language = |path: &PathBuf| {
        let file = Path::new(path.file_name().unwrap_or_default()).join("source");
        path != directory.path && LanguageDirectory::of(&file).is_some()
    };
    let tops = iter::once(root.to_owned()).chain(list(root).filter(may_be_language));
    let is_named = |file_name: &OsStr| {
        Candidate::of(file_name).is_some()
            && Origin::of(Path::new(file_name)).is_ok_and(|it| it.name == *name)
    };
    let places = tops.flat_map(|top| inner.iter().map(move |inner| top.join(inner)));
    let mut files: Vec<PathBuf> = places
        .flat_map(|place| list(&place).collect::<Vec<_>>())
        .filter(|path| path.file_name().is_some_and(is_named) && path.is_file())
        .collect();
    files.sort();
    files
}
