//! The settings of the whole process.

use std::ffi::{CStr, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use msgd_format::{Fields, Language, Languages, region};

use crate::own::Own;
use crate::{Error, memory};

const UNREAD: u32 = u32::MAX;
static FIELDS: AtomicU32 = AtomicU32::new(UNREAD);

/// The fields that lines show unless a call says otherwise: `MSGD_FIELDS`, until [`set_fields`].
#[inline]
pub fn fields() -> Fields {
    match FIELDS.load(Relaxed) {
        UNREAD => first_fields(),
        bits => Fields::from_bits(bits),
    }
}

#[cold]
fn first_fields() -> Fields {
    let fields = initial_fields().unwrap_or(Fields::ALL);
    let set_meanwhile = FIELDS.compare_exchange(UNREAD, fields.bits(), Relaxed, Relaxed).err();
    set_meanwhile.map_or(fields, Fields::from_bits)
}

/// Sets the fields for the whole process, as `SET MESSAGE` does.
///
/// ```
/// use msgd_client::{Client, Fields, args, fields, set_fields};
///
/// set_fields(fields() - Fields::FACILITY);
/// assert_eq!(Client::open().format(0x2C, args![]), "%F-ABORT, abort");
/// set_fields(Fields::TEXT);
/// assert_eq!(Client::open().format(0x2C, args![]), "Abort");
/// ```
pub fn set_fields(fields: Fields) {
    FIELDS.store(fields.bits(), Relaxed);
}

/// Where clients look for the daemon: `MSGD_RUNTIME_DIR`, or else `/run/msgd`.
pub fn runtime_dir() -> PathBuf {
    with_runtime_dir(|directory| OsStr::from_bytes(directory).into())
}

pub(crate) fn with_runtime_dir<T>(read: impl FnOnce(&[u8]) -> T) -> T {
    with_variable(c"MSGD_RUNTIME_DIR", |chosen| {
        read(
            chosen
                .filter(|it| !it.is_empty() && !is_privileged())
                .unwrap_or(region::RUNTIME_DIR.as_bytes()),
        )
    })
}

/// Lends a variable's value. `std::env` would copy it, under a lock that a `fork` can leave held.
#[doc(hidden)]
pub fn with_variable<T>(name: &CStr, read: impl FnOnce(Option<&[u8]>) -> T) -> T {
    // SAFETY: the name ends in NUL, and so does a value. Whoever changes the environment, from C or
    // from Rust, promises that no other thread reads it meanwhile; and no `read` here changes it.
    read(unsafe {
        let value = libc::getenv(name.as_ptr());
        (!value.is_null()).then(|| CStr::from_ptr(value).to_bytes())
    })
}

/// Lends the value of the first of `names` that is set and not empty.
#[doc(hidden)]
pub fn with_first_variable<T>(names: &[&CStr], read: impl FnOnce(Option<&[u8]>) -> T) -> T {
    let has_value =
        |name: &&&CStr| with_variable(name, |value| value.is_some_and(|it| !it.is_empty()));
    match names.iter().find(has_value) {
        Some(name) => with_variable(name, read),
        None => read(None),
    }
}

/// Whether the program is set-user-ID or the like, so that its caller must not choose its files.
#[doc(hidden)]
pub fn is_privileged() -> bool {
    // SAFETY: it only reads the auxiliary vector.
    unsafe { libc::getauxval(libc::AT_SECURE) != 0 }
}

fn read<T>(
    name: &'static CStr,
    parse: impl FnOnce(&[u8]) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    with_first_variable(&[name], |value| value.map(parse).transpose()).map_err(|error| {
        let name = name.to_str().unwrap_or_default();
        memory::boxed(error).map_or_else(Error::from, |error| Error::Variable(name, error))
    })
}

pub(crate) fn initial_fields() -> Result<Fields, Error> {
    Ok(read(c"MSGD_FIELDS", |value| Ok(memory::lossy(value)?.parse()?))?.unwrap_or(Fields::ALL))
}

pub(crate) fn chosen_languages() -> Result<Option<Languages>, Error> {
    read(c"MSGD_LANGUAGE", |value| Ok(memory::lossy(value)?.parse()?))
}

pub(crate) fn locale_languages() -> Languages {
    let language = |locale: Option<&[u8]>| Language::new(str::from_utf8(locale?).ok()?);
    Languages::preferring(with_first_variable(&[c"LC_ALL", c"LC_MESSAGES", c"LANG"], language))
}

pub(crate) fn own_catalog() -> Result<Option<Own>, Error> {
    let own = read(c"MSGD_CATALOG", |value| {
        let ignored = Own::is_path(value) && is_privileged();
        (!ignored).then(|| Own::open(value)).transpose()
    });
    own.map(Option::flatten)
}
