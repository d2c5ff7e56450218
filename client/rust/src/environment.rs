//! The settings of the whole process.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use msgd_format::{Fields, Language, Languages, region};

use crate::{Error, Supplement};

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
    let chosen = variable("MSGD_RUNTIME_DIR").filter(|_| !is_privileged());
    chosen.map_or_else(|| region::RUNTIME_DIR.into(), PathBuf::from)
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// Whether the program is set-user-ID or the like, so that its caller must not choose its files.
pub(crate) fn is_privileged() -> bool {
    // SAFETY: it only reads the auxiliary vector.
    unsafe { libc::getauxval(libc::AT_SECURE) != 0 }
}

fn read<T, E: Into<Error>>(
    name: &'static str,
    parse: impl FnOnce(OsString) -> Result<T, E>,
) -> Result<Option<T>, Error> {
    variable(name)
        .map(parse)
        .transpose()
        .map_err(|error| Error::Variable(name, Box::new(error.into())))
}

pub(crate) fn initial_fields() -> Result<Fields, Error> {
    Ok(read("MSGD_FIELDS", |value| value.to_string_lossy().parse())?.unwrap_or(Fields::ALL))
}

pub(crate) fn chosen_languages() -> Result<Option<Languages>, Error> {
    read("MSGD_LANGUAGE", |value| value.to_string_lossy().parse())
}

pub(crate) fn locale_languages() -> Languages {
    let locale = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable);
    Languages::preferring(locale.and_then(|locale| Language::new(locale.to_str()?)))
}

pub(crate) fn supplement() -> Result<Option<Supplement>, Error> {
    let supplement = read("MSGD_CATALOG", |value| {
        let ignored = Supplement::is_path(&value) && is_privileged();
        (!ignored).then(|| Supplement::open(&value)).transpose()
    });
    supplement.map(Option::flatten)
}
