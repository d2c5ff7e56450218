//! The catalog that a client searches before the served ones.

use std::ffi::OsStr;
use std::fmt;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use msgd_format::catalog::{Block, Catalog};
use msgd_format::{Language, Languages, Name};

use crate::memory::{self, NoMemory};
use crate::{Error, file};

/// The largest `.msgc` file that is read.
const MAX_FILE: u64 = 1 << 30;

/// A catalog that is searched before the served ones, as after `SET MESSAGE file`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Supplement {
    /// A served catalog, whose edits still arrive.
    Served(Name),
    /// Compiled catalogs in this process's own memory.
    Loaded(Vec<Block>),
}

impl Supplement {
    /// Loads a `.msgc` file if `name` has a `/` or ends in `.msgc`; else names a served catalog.
    pub fn open(name: impl AsRef<OsStr>) -> Result<Self, Error> {
        let name = name.as_ref();
        if !Own::is_path(name.as_bytes()) {
            return parse_name(name.as_bytes()).map(Self::Served);
        }
        let blocks = Block::read_file(&read(name)?);
        blocks.map(Self::Loaded).map_err(|error| Error::Content(name.into(), error))
    }
}

/// A [`Supplement`] as a client holds it. Making a [`Block`] cannot report want of memory, so a
/// file that the client opens itself stays as it was read.
#[doc(hidden)]
pub enum Own {
    Served(Name),
    Blocks(Vec<Block>),
    /// Verified catalogs, end to end.
    File(Vec<u8>),
}

impl Own {
    /// As [`Supplement::open`].
    pub fn open(name: &[u8]) -> Result<Self, Error> {
        if !Self::is_path(name) {
            return parse_name(name).map(Self::Served);
        }
        let path = OsStr::from_bytes(name);
        let bytes = read(path)?;
        let mut rest = bytes.as_slice();
        loop {
            let damaged = |error| Error::at(path, |path| Error::Content(path, error));
            let length = Catalog::verified(rest).map_err(damaged)?.as_bytes().len();
            match rest.get(length..) {
                Some(more @ [_, ..]) => rest = more,
                _ => return Ok(Self::File(bytes)),
            }
        }
    }

    pub(crate) fn is_path(name: &[u8]) -> bool {
        let extension = Path::new(OsStr::from_bytes(name)).extension().unwrap_or_default();
        name.contains(&b'/') || extension.eq_ignore_ascii_case("msgc")
    }

    /// Its name, if it is served.
    pub(crate) fn served(&self) -> Option<&Name> {
        if let Self::Served(name) = self { Some(name) } else { None }
    }

    /// Its catalogs, unless it is served.
    pub fn loaded(&self) -> impl Iterator<Item = Catalog<'_>> + Clone {
        let (blocks, mut file): (&[Block], &[u8]) = match self {
            Self::Served(_) => (&[], &[]),
            Self::Blocks(blocks) => (blocks, &[]),
            Self::File(file) => (&[], file),
        };
        blocks.iter().map(Block::catalog).chain(std::iter::from_fn(move || {
            let catalog = Catalog::open(file).ok()?;
            file = file.get(catalog.as_bytes().len()..)?;
            Some(catalog)
        }))
    }

    /// Those of its catalogs that answer for `languages`, best first.
    pub(crate) fn speaking(&self, languages: &Languages) -> impl Iterator<Item = Catalog<'_>> {
        let blocks = self.loaded();
        // A file with no base language, such as a translation on its own, answers as the base.
        let has_base = blocks.clone().any(|catalog| catalog.language().is_base());
        let offers = blocks.flat_map(move |catalog| {
            let own = catalog.language();
            let said = own.is_base().then(|| catalog.spoken_as_base()).into_iter().flatten();
            let all = [own].into_iter().chain((!has_base).then_some(Language::BASE)).chain(said);
            all.map(move |language| (language, catalog))
        });
        languages.choose(offers)
    }
}

#[doc(hidden)]
impl From<Supplement> for Own {
    fn from(supplement: Supplement) -> Self {
        match supplement {
            Supplement::Served(name) => Self::Served(name),
            Supplement::Loaded(blocks) => Self::Blocks(blocks),
        }
    }
}

impl fmt::Debug for Own {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.served()).entries(self.loaded()).finish()
    }
}

/// A catalog's name.
#[doc(hidden)]
pub fn parse_name(name: &[u8]) -> Result<Name, Error> {
    Ok(Name::try_parse(&memory::lossy(name)?).map_err(NoMemory::from)??)
}

fn read(path: &OsStr) -> Result<Vec<u8>, Error> {
    let bytes = file::read(&[path.as_bytes()], MAX_FILE);
    bytes.map_err(|error| Error::at(path, |path| Error::Io(path, error)))
}
