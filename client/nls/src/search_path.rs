//! Where the C library looks for a catalog. It takes the language only from the process's own
//! settings, so its catalog for another one has to be found here.

use std::ffi::CStr;
use std::mem::MaybeUninit;

use msgd_client::{PathBuffer, with_first_variable};

/// glibc tries these after `NLSPATH`.
const DEFAULT: &str = "/usr/share/locale/%L/%N:/usr/share/locale/%L/LC_MESSAGES/%N:\
    /usr/share/locale/%l/%N:/usr/share/locale/%l/LC_MESSAGES/%N";

pub struct Found {
    /// Its device and inode.
    pub file: (libc::dev_t, libc::ino64_t),
    /// Whether its template names any part of the locale.
    pub depends_on_locale: bool,
}

/// The first file that the templates give for `name` in `locale`. It leaves the file's path in
/// `path`, with a `/` so that `catopen` takes it as it is.
pub fn find(name: &CStr, locale: &[u8], path: &mut PathBuffer) -> Option<Found> {
    // The loader removes NLSPATH from a set-user-ID program's environment.
    with_first_variable(&[c"NLSPATH"], |chosen| {
        let lists = chosen.into_iter().chain([DEFAULT.as_bytes()]);
        lists.flat_map(|list| list.split(|&byte| byte == b':')).find_map(|template| {
            let depends_on_locale = fill(b"", template, name.to_bytes(), locale, path)?;
            if !path.as_c_str().to_bytes().contains(&b'/') {
                fill(b"./", template, name.to_bytes(), locale, path)?;
            }
            Some(Found { file: regular_file(path.as_c_str())?, depends_on_locale })
        })
    })
}

/// Its device and inode.
pub fn regular_file(path: &CStr) -> Option<(libc::dev_t, libc::ino64_t)> {
    let mut status = MaybeUninit::uninit();
    // SAFETY: the path ends in NUL; and `stat` has filled the status if it returns 0.
    let status = unsafe {
        (libc::stat64(path.as_ptr(), status.as_mut_ptr()) == 0).then(|| status.assume_init())
    }?;
    (status.st_mode & libc::S_IFMT == libc::S_IFREG).then_some((status.st_dev, status.st_ino))
}

/// What comes before the first `mark`, and what comes after it.
fn split(text: &[u8], mark: u8) -> (&[u8], &[u8]) {
    let mut parts = text.splitn(2, |&byte| byte == mark);
    (parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
}

/// Makes `path` of `start` and the template, and says whether it depends on the locale. `None` if
/// the template has an unknown mark, or gives too long a path.
fn fill(
    start: &[u8],
    template: &[u8],
    name: &[u8],
    locale: &[u8],
    path: &mut PathBuffer,
) -> Option<bool> {
    let (rest, codeset) = split(locale, b'.');
    let (language, territory) = split(rest, b'_');
    let mut bytes = if template.is_empty() { b"%N" } else { template }.iter();
    let mut depends_on_locale = false;
    path.clear();
    path.push(start).ok()?;
    while let Some(&byte) = bytes.next() {
        if byte != b'%' {
            path.push(&[byte]).ok()?;
            continue;
        }
        let mark = *bytes.next()?;
        depends_on_locale |= b"Llt".contains(&mark);
        let part = match mark {
            b'N' => name,
            b'L' => locale,
            b'l' => language,
            b't' => territory,
            b'c' => codeset,
            b'%' => b"%",
            _ => return None,
        };
        path.push(part).ok()?;
    }
    Some(depends_on_locale)
}
