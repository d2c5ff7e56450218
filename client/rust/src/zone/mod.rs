//! The local time zone, found as the C library finds it. `localtime_r` would hang a child of `fork`
//! if another thread had been in it, and gives UTC when it runs out of memory.

mod changes;
mod rule;
mod tzif;

use std::io;
use std::os::unix::fs::FileExt;
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64};

use nix::errno::Errno;

use crate::environment::{is_privileged, with_first_variable, with_variable};
use crate::file;
use crate::memory::{self, List};
use crate::unwind::uncancelled;

const DEFAULT: &[u8] = b"/etc/localtime";
const DIRECTORY: &[u8] = b"/usr/share/zoneinfo";
const MAX_FILE: u64 = 1 << 20;

struct Zone {
    name: Vec<u8>,
    /// Empty if it has no file.
    file: Vec<u8>,
    /// The C library's [`changes::mark`] when `TZ` last named it.
    mark: AtomicU64,
}

impl Zone {
    fn offset(&self, time: i64) -> Option<i64> {
        let from_file = tzif::offset(time, &|at, room| {
            room.copy_from_slice(self.file.get(at..)?.get(..room.len())?);
            Some(())
        });
        from_file.or_else(|| rule::offset(&self.name, time))
    }
}

/// Each zone that `TZ` has named.
static ZONES: List<Zone> = List::new();

/// The one that it named last, or null if it is to be read again.
static CURRENT: AtomicPtr<Zone> = AtomicPtr::new(ptr::null_mut());

/// Reads the zone's file now, while the program is surely allowed to.
pub(crate) fn load() {
    with_name(|name| _ = remembered(name));
    CURRENT.store(ptr::null_mut(), Relaxed);
}

/// How many seconds local time is ahead of UTC, at `time` seconds after 1970 began.
pub(crate) fn offset(time: i64) -> i64 {
    let mark = changes::mark();
    // SAFETY: it is null or from `ZONES`, whose items last for ever.
    let current = unsafe { CURRENT.load(Acquire).as_ref() };
    // `getenv` can crash if another thread sets any variable, so it is called only if it is safe or
    // the zone has surely changed.
    let current = current.filter(|it| it.mark.load(Relaxed) == mark && !changes::has_one_thread());
    let anew = |name: &[u8]| match remembered(name) {
        Ok(zone) => {
            zone.mark.store(mark, Relaxed);
            CURRENT.store(ptr::from_ref(zone).cast_mut(), Release);
            zone.offset(time)
        }
        Err(_) => offset_with_no_memory(name, time),
    };
    current.map_or_else(|| with_name(anew), |zone| zone.offset(time)).unwrap_or(0)
}

fn offset_with_no_memory(name: &[u8], time: i64) -> Option<i64> {
    let from_file = with_path(name, |path| {
        uncancelled(|| {
            let (file, _) = file::open_warily(path).ok()?;
            tzif::offset(time, &|at, room| file.read_exact_at(room, at as u64).ok())
        })
    });
    from_file.or_else(|| rule::offset(name, time))
}

/// Lends what `TZ` says: a file, or a rule. The caller's `errno` is left alone.
fn with_name<T>(read: impl FnOnce(&[u8]) -> T) -> T {
    let errno = Errno::last_raw();
    let result = with_variable(c"TZ", |value| {
        read(value.map_or(DEFAULT, |value| value.strip_prefix(b":").unwrap_or(value)))
    });
    Errno::set_raw(errno);
    result
}

/// Lends the parts of the path of a zone's file. A privileged program reads only the system's.
fn with_path<T>(name: &[u8], read: impl FnOnce(&[&[u8]]) -> T) -> T {
    let is_absolute = name.starts_with(b"/");
    let is_within = name.strip_prefix(DIRECTORY).is_some_and(|rest| rest.starts_with(b"/"));
    let is_foreign =
        is_absolute && name != DEFAULT && !is_within || name.windows(3).any(|it| it == b"../");
    with_first_variable(&[c"TZDIR"], |chosen| match chosen.filter(|_| !is_privileged()) {
        _ if is_foreign && is_privileged() => read(&[]),
        _ if is_absolute => read(&[name]),
        chosen => read(&[chosen.unwrap_or(DIRECTORY), b"/", name]),
    })
}

/// Fails if memory or descriptors have run out.
fn remembered(name: &[u8]) -> io::Result<&'static Zone> {
    let may_pass = |error: &io::Error| {
        matches!(error.raw_os_error(), Some(libc::ENOMEM | libc::EMFILE | libc::ENFILE))
    };
    let read = || {
        let file = with_path(name, |path| file::read(path, MAX_FILE));
        let file =
            file.or_else(|error| if may_pass(&error) { Err(error) } else { Ok(Vec::new()) })?;
        Ok(Zone { name: memory::joined(&[name])?, file, mark: AtomicU64::new(0) })
    };
    ZONES.find_or_add(|zone| zone.name == name, read)
}
