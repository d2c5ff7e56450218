//! Where the C library looks for a catalog. It takes the language only from the process's own
//! settings, so its catalog for another one has to be found here.

use std::env;
use std::ffi::{CStr, CString, OsStr};
use std::fs;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::MetadataExt;

/// glibc tries these after `NLSPATH`.
const DEFAULT: &str = "/usr/share/locale/%L/%N:/usr/share/locale/%L/LC_MESSAGES/%N:\
    /usr/share/locale/%l/%N:/usr/share/locale/%l/LC_MESSAGES/%N";

pub struct Found {
    /// It has a `/`, so that `catopen` takes it as it is.
    pub path: CString,
    /// Its device and inode.
    pub file: (u64, u64),
    /// Whether its template names any part of the locale.
    pub depends_on_locale: bool,
}

/// The first file that the templates give for `name` in `locale`.
pub fn find(name: &CStr, locale: &str) -> Option<Found> {
    // The loader removes NLSPATH from a set-user-ID program's environment.
    let mut templates = env::var_os("NLSPATH").unwrap_or_default().into_vec();
    templates.extend((!templates.is_empty()).then_some(b':'));
    templates.extend_from_slice(DEFAULT.as_bytes());
    templates.split(|&byte| byte == b':').find_map(|template| {
        let (path, depends_on_locale) = fill(template, name.to_bytes(), locale)?;
        let metadata = fs::metadata(OsStr::from_bytes(&path)).ok().filter(fs::Metadata::is_file)?;
        let file = (metadata.dev(), metadata.ino());
        Some(Found { path: CString::new(path).ok()?, file, depends_on_locale })
    })
}

/// `None` if the template has an unknown mark.
fn fill(template: &[u8], name: &[u8], locale: &str) -> Option<(Vec<u8>, bool)> {
    let (rest, codeset) = locale.split_once('.').unwrap_or((locale, ""));
    let (language, territory) = rest.split_once('_').unwrap_or((rest, ""));
    let mut bytes = if template.is_empty() { b"%N" } else { template }.iter();
    let (mut path, mut depends_on_locale) = (Vec::new(), false);
    while let Some(&byte) = bytes.next() {
        if byte != b'%' {
            path.push(byte);
            continue;
        }
        let mark = *bytes.next()?;
        depends_on_locale |= b"Llt".contains(&mark);
        path.extend_from_slice(match mark {
            b'N' => name,
            b'L' => locale.as_bytes(),
            b'l' => language.as_bytes(),
            b't' => territory.as_bytes(),
            b'c' => codeset.as_bytes(),
            b'%' => b"%",
            _ => return None,
        });
    }
    let here: &[u8] = if path.contains(&b'/') { b"" } else { b"./" };
    Some(([here, &path].concat(), depends_on_locale))
}
