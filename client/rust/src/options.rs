use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::{self, Path, PathBuf};

use msgd_format::catalog::Block;
use msgd_format::{Languages, Name, region};

use crate::cancel::uncancelled;
use crate::connection::Connection;
use crate::mapping::open_warily;
use crate::search::Scope;
use crate::{Client, Error, environment};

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
        if !Self::is_path(name) {
            return Ok(Self::Served(name.to_string_lossy().parse()?));
        }
        let bytes = read(name.as_ref()).map_err(|error| Error::Io(name.into(), error))?;
        Block::read_file(&bytes)
            .map(Self::Loaded)
            .map_err(|error| Error::Content(name.into(), error))
    }

    pub(crate) fn is_path(name: &OsStr) -> bool {
        let extension = Path::new(name).extension().unwrap_or_default();
        name.as_encoded_bytes().contains(&b'/') || extension.eq_ignore_ascii_case("msgc")
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    uncancelled(|| {
        let (file, metadata) = open_warily(path)?;
        if !metadata.is_file() || metadata.len() > MAX_FILE {
            return Err(io::Error::other("it is not a regular file of at most 1 GiB"));
        }
        let mut bytes = Vec::new();
        file.take(MAX_FILE).read_to_end(&mut bytes)?;
        Ok(bytes)
    })
}

/// How to open a [`Client`]. What is not set comes from the environment.
///
/// ```
/// let client = msgd_client::Client::options().catalog("orders").language("pt_BR:es").open()?;
/// # Ok::<(), msgd_client::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    catalog: Option<String>,
    language: Option<String>,
    languages: Option<Languages>,
    supplement: Option<Supplement>,
    runtime_dir: Option<PathBuf>,
    frozen: bool,
    strict: bool,
}

impl Options {
    /// Searches only this catalog, which need not be served yet, and the system messages. Its
    /// codes are then its own, even if another catalog uses the same facility number.
    /// `MSGD_CATALOG` does not apply.
    pub fn catalog(self, name: &str) -> Self {
        Self { catalog: Some(name.to_owned()), ..self }
    }

    /// Languages in order of preference, such as `pt_BR:es`, in place of `MSGD_LANGUAGE`, `LC_ALL`,
    /// `LC_MESSAGES` and `LANG`.
    pub fn language(self, list: &str) -> Self {
        Self { language: Some(list.to_owned()), languages: None, ..self }
    }

    /// As [`Options::language`], for a list that is already made.
    pub fn languages(self, languages: Languages) -> Self {
        Self { language: None, languages: Some(languages), ..self }
    }

    /// The client's own catalog, in place of `MSGD_CATALOG`.
    pub fn supplement(self, supplement: Supplement) -> Self {
        Self { supplement: Some(supplement), ..self }
    }

    /// The daemon's runtime directory, in place of `MSGD_RUNTIME_DIR`.
    pub fn runtime_dir(self, directory: impl Into<PathBuf>) -> Self {
        Self { runtime_dir: Some(directory.into()), ..self }
    }

    /// Keeps lookups from ever making a system call, for a program that sandboxes itself after
    /// opening. Edits still arrive until the daemon moves to a new region; then
    /// [`Client::is_stale`] says so, and [`Client::refresh`] follows it.
    pub fn frozen(self) -> Self {
        Self { frozen: true, ..self }
    }

    /// Makes a malformed `MSGD_` variable an error. Otherwise it is passed over, so that a slip in
    /// the environment cannot stop a program.
    pub fn strict(self) -> Self {
        Self { strict: true, ..self }
    }

    /// Opens the client. It does not fail for want of a daemon.
    pub fn open(mut self) -> Result<Client, Error> {
        let only = self.catalog.as_deref().map(str::parse).transpose()?;
        if let Some(list) = &self.language {
            self.languages = Some(list.parse()?);
        }
        if self.strict {
            environment::initial_fields()?;
            if self.languages.is_none() {
                self.languages = environment::chosen_languages()?;
            }
            if self.supplement.is_none() && only.is_none() {
                self.supplement = environment::supplement()?;
            }
        }
        Ok(self.finish(only))
    }

    pub(crate) fn finish(self, only: Option<Name>) -> Client {
        // Read now, so that no lookup has to.
        environment::fields();
        let languages = (self.languages)
            .or_else(|| environment::chosen_languages().ok()?)
            .unwrap_or_else(environment::locale_languages);
        let from_environment = || only.is_none().then(environment::supplement)?.ok()?;
        let supplement = self.supplement.or_else(from_environment);
        let link =
            self.runtime_dir.unwrap_or_else(environment::runtime_dir).join(region::LINK_NAME);
        // The program may change directory later.
        let link = if link.is_absolute() { link } else { path::absolute(&link).unwrap_or(link) };
        Client::new(Connection::open(link, self.frozen), Scope { only, supplement, languages })
    }
}
