//! Opens a client.

use std::ffi::{CStr, OsString};
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use msgd_format::{Languages, Name, region};

use crate::connection::Connection;
use crate::memory::{self, NoMemory};
use crate::own::Own;
use crate::search::Scope;
use crate::{Client, Error, environment, zone};

/// What [`Options`](crate::Options) says, in a form that the C libraries can fill in with no
/// allocation that could abort. What is `None` comes from the environment.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Settings<'a> {
    pub only: Option<Name>,
    pub languages: Option<Languages>,
    pub own: Option<Own>,
    pub runtime_dir: Option<&'a [u8]>,
    pub frozen: bool,
    pub strict: bool,
}

impl Settings<'_> {
    /// Unless it is strict, it fails only for want of memory.
    pub fn open(self) -> Result<Client, Error> {
        if self.strict {
            environment::initial_fields()?;
        }
        let languages = match self.languages {
            Some(languages) => languages,
            None => (environment::chosen_languages())
                .or_else(|error| if self.strict { Err(error) } else { Ok(None) })?
                .unwrap_or_else(environment::locale_languages),
        };
        let own = match self.own {
            // A sound catalog is never passed over, or another one would answer for its codes.
            None if self.only.is_none() => environment::own_catalog().or_else(|error| {
                if self.strict || error.is_no_memory() { Err(error) } else { Ok(None) }
            })?,
            own => own,
        };
        let link =
            self.runtime_dir.map_or_else(|| environment::with_runtime_dir(link_in), link_in)?;
        // Read now, so that no lookup has to.
        environment::fields();
        zone::load();
        Ok(Client::new(
            Connection::open(link, self.frozen),
            Scope { only: self.only, own, languages },
        ))
    }
}

impl Client {
    /// A client for a library that only reads the index. Of the environment it reads the runtime
    /// directory alone.
    #[doc(hidden)]
    pub fn bare() -> Result<Self, NoMemory> {
        let connection = Connection::open(environment::with_runtime_dir(link_in)?, false);
        Ok(Self::new(connection, Scope { only: None, own: None, languages: Languages::BASE }))
    }
}

/// The path of the region's link. It is absolute, since the program may change directory later.
#[inline(never)]
fn link_in(directory: &[u8]) -> Result<PathBuf, NoMemory> {
    let mut room = [0; libc::PATH_MAX as usize];
    let is_relative = !directory.starts_with(b"/")
        // SAFETY: the pointer comes with its length.
        && !unsafe { libc::getcwd(room.as_mut_ptr().cast(), room.len()) }.is_null();
    let current = CStr::from_bytes_until_nul(&room)
        .ok()
        .filter(|_| is_relative)
        .unwrap_or_default()
        .to_bytes();
    let slash = |before: &[u8]| if matches!(before, [] | [.., b'/']) { &b""[..] } else { b"/" };
    let parts =
        [current, slash(current), directory, slash(directory), region::LINK_NAME.as_bytes()];
    Ok(OsString::from_vec(memory::joined(&parts)?).into())
}
