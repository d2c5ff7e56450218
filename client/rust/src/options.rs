use std::path::PathBuf;

use msgd_format::Languages;

use crate::settings::Settings;
use crate::{Client, Error, Supplement};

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

impl Client {
    /// Opens all catalogs in the environment's language. If no daemon runs yet, it is found later.
    ///
    /// Where [`Options::open`] would fail for want of memory, this client is stale for good, and
    /// knows only the linked and the built-in messages.
    pub fn open() -> Self {
        Settings::default().open().unwrap_or_else(|_| Self::alone())
    }

    /// Starts to open a client with a catalog, a language or other settings of its own.
    pub fn options() -> Options {
        Options::default()
    }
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
    pub fn open(self) -> Result<Client, Error> {
        let only = self.catalog.as_deref().map(str::parse).transpose()?;
        let listed = self.language.as_deref().map(str::parse).transpose()?;
        let settings = Settings {
            only,
            languages: listed.or(self.languages),
            own: self.supplement.map(Into::into),
            runtime_dir: self.runtime_dir.as_ref().map(|it| it.as_os_str().as_encoded_bytes()),
            frozen: self.frozen,
            strict: self.strict,
        };
        settings.open()
    }
}
