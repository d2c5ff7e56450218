use std::ffi::{c_char, c_int};
use std::fmt::{self, Write};
use std::ptr;
use std::time::Duration;

use msgd_client::format::template::Sink;
use msgd_client::{Buffer, Client, Error, Languages, Own, Settings, Version, memory, parse_name};

use crate::boundary::{self, Errno, INVALID, attempt, guard};

/// A handle on the served messages, in one list of languages.
pub struct msgd(Client);

/// In `msgd_options.flags`: lookups never make a system call, for a program that sandboxes itself.
/// When the daemon moves to a new region, `msgd_is_stale` says so and `msgd_refresh` follows it.
pub const MSGD_FROZEN: u32 = 1;
/// In `msgd_options.flags`: a malformed `MSGD_` variable is an error, and is not passed over.
pub const MSGD_STRICT: u32 = 2;

/// How to open a handle. What is NULL comes from the environment.
#[repr(C)]
pub struct msgd_options {
    /// The only catalog to search, beside the system messages. It need not be served yet.
    pub catalog: *const c_char,
    /// Languages in order of preference, such as "pt_BR:es".
    pub language: *const c_char,
    /// A catalog to search first, as after SET MESSAGE: a served name, or a .msgc file.
    pub supplement: *const c_char,
    /// The daemon's runtime directory.
    pub runtime_dir: *const c_char,
    /// `MSGD_FROZEN`, `MSGD_STRICT`, or 0.
    pub flags: u32,
}

impl msgd_options {
    const UNSET: Self = Self {
        catalog: ptr::null(),
        language: ptr::null(),
        supplement: ptr::null(),
        runtime_dir: ptr::null(),
        flags: 0,
    };
}

/// # Safety
/// `handle` is null or open.
#[inline]
pub(super) unsafe fn client<'a>(handle: *mut msgd) -> Result<&'a Client, Errno> {
    // SAFETY: the caller's promise.
    unsafe { handle.as_ref() }.map(|handle| &handle.0).ok_or(INVALID)
}

/// Writes `value` into the caller's buffer, and gives its length.
fn show(value: impl fmt::Display, buf: &mut [u8]) -> Result<c_int, Errno> {
    struct Words<'a, 'b>(&'a mut Buffer<'b>);
    impl Write for Words<'_, '_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.put(text.as_bytes());
            Ok(())
        }
    }
    boundary::terminated(buf, |buffer| _ = write!(Words(buffer), "{value}"))
}

/// Puts the words of an error into the caller's buffer.
fn explain<T>(result: Result<T, Error>, why: &mut [u8]) -> Result<T, Errno> {
    result.map_err(|error| {
        let _ = show(&error, why);
        Errno::from(&error)
    })
}

/// The caller's buffer for [`explain`], emptied.
///
/// # Safety
/// As for [`boundary::buffer`].
unsafe fn explanation<'a>(why: *mut c_char, size: usize) -> &'a mut [u8] {
    // SAFETY: the caller's promise.
    let why = unsafe { boundary::buffer(why, size) }.unwrap_or_default();
    let _ = boundary::terminated(why, |_| {});
    why
}

/// # Safety
/// Each string is null or ends in NUL.
unsafe fn open(chosen: &msgd_options) -> Result<Box<msgd>, Error> {
    let [catalog, language, supplement, runtime_dir] =
        [chosen.catalog, chosen.language, chosen.supplement, chosen.runtime_dir]
            // SAFETY: the caller's promise.
            .map(|text| unsafe { boundary::bytes(text) });
    let languages = |list| Ok::<_, Error>(memory::lossy(list)?.parse()?);
    let settings = Settings {
        own: supplement.map(Own::open).transpose()?,
        only: catalog.map(parse_name).transpose()?,
        languages: language.map(languages).transpose()?,
        runtime_dir,
        frozen: chosen.flags & MSGD_FROZEN != 0,
        strict: chosen.flags & MSGD_STRICT != 0,
    };
    Ok(memory::boxed(msgd(settings.open()?))?)
}

/// Opens a handle. With NULL and NULL it searches all catalogs in the environment's language.
/// It fails only for a malformed name or language or for want of memory, never for want of a daemon.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_open(catalog: *const c_char, language: *const c_char) -> *mut msgd {
    guard(ptr::null_mut(), || {
        let options = msgd_options { catalog, language, ..msgd_options::UNSET };
        // SAFETY: the header's rules.
        unsafe { msgd_open_with(&options, ptr::null_mut(), 0) }
    })
}

/// Opens a handle with more settings. If it fails, `why` says what to do; it may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_open_with(
    options: *const msgd_options,
    why: *mut c_char,
    size: usize,
) -> *mut msgd {
    attempt(ptr::null_mut(), || {
        // SAFETY: the header's rules.
        let (options, why) = unsafe { (options.as_ref(), explanation(why, size)) };
        let options = options.unwrap_or(&msgd_options::UNSET);
        if options.flags & !(MSGD_FROZEN | MSGD_STRICT) != 0 {
            let _ = boundary::terminated(why, |buffer| buffer.put(b"unknown bits in flags"));
            return Err(INVALID);
        }
        // SAFETY: the header's rules.
        explain(unsafe { open(options) }, why).map(Box::into_raw)
    })
}

/// Closes a handle, and ends the life of every text that it lent. Exclusive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_close(handle: *mut msgd) {
    // SAFETY: it came from `msgd_open_with`, and by the header's rules nothing else uses it.
    guard((), || drop((!handle.is_null()).then(|| unsafe { Box::from_raw(handle) })));
}

/// Ends the life of every text that the handle lent, so that old regions are unmapped. Exclusive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_release(handle: *mut msgd) {
    // SAFETY: by the header's rules nothing else uses the handle.
    guard((), || unsafe { handle.as_mut() }.map_or((), |handle| handle.0.release()));
}

/// Replaces the handle's supplement, or with NULL removes it, as SET MESSAGE does. Unless it fails,
/// it also does what `msgd_release` does. Exclusive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_set_supplement(
    handle: *mut msgd,
    name: *const c_char,
    why: *mut c_char,
    size: usize,
) -> c_int {
    attempt(-1, || {
        // SAFETY: the header's rules, by which nothing else uses the handle.
        let (handle, name, why) =
            unsafe { (handle.as_mut(), boundary::bytes(name), explanation(why, size)) };
        let client = &mut handle.ok_or(INVALID)?.0;
        client.set_own(explain(name.map(Own::open).transpose(), why)?);
        client.release();
        Ok(0)
    })
}

/// Writes the languages that lookups try, best first, as in "pt_BR:pt:C".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_languages(handle: *mut msgd, buf: *mut c_char, size: usize) -> c_int {
    attempt(-1, || {
        // SAFETY: the header's rules.
        let (client, buf) = unsafe { (client(handle)?, boundary::buffer(buf, size)?) };
        show(client.languages(), buf)
    })
}

/// The size of a buffer that holds any list of languages.
#[allow(dead_code, reason = "it is only for the header")]
pub const MSGD_LANGUAGES_SIZE: usize = 192;

/// Turns the value of an HTTP Accept-Language header, as it came, into a list that every call takes
/// as its `language`. A tag that cannot be used is passed over. With none, or NULL, the list is "C".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_accept_language(
    header: *const c_char,
    buf: *mut c_char,
    size: usize,
) -> c_int {
    attempt(-1, || {
        // SAFETY: the header's rules. It is read before `buf`, which may be the same, is borrowed.
        let languages =
            Languages::accepting(unsafe { boundary::bytes(header) }.unwrap_or_default());
        // SAFETY: the header's rules.
        show(languages, unsafe { boundary::buffer(buf, size) }?)
    })
}

/// Counts what the daemon has published. It is 0 until a daemon is found, and never goes back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_version(handle: *mut msgd) -> u64 {
    // SAFETY: the header's rules.
    attempt(0, || Ok(unsafe { client(handle) }?.version().0))
}

/// Sleeps until there is a version later than `seen`, and returns it. After `milliseconds`, unless
/// that is negative, it returns 0 with ETIMEDOUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_wait(handle: *mut msgd, seen: u64, milliseconds: c_int) -> u64 {
    attempt(0, || {
        let timeout = milliseconds.try_into().ok().map(Duration::from_millis);
        // SAFETY: the header's rules.
        let version = unsafe { client(handle) }?.wait(Version(seen), timeout);
        version.map(|version| version.0).ok_or(Errno(libc::ETIMEDOUT))
    })
}

/// Whether edits are not reaching this handle. Lookups go on answering from what was last served.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_is_stale(handle: *mut msgd) -> bool {
    // SAFETY: the header's rules.
    attempt(true, || Ok(unsafe { client(handle) }?.is_stale()))
}

/// The process ID of the daemon, in its own namespace; or 0 if the handle is stale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_daemon_pid(handle: *mut msgd) -> u32 {
    // SAFETY: the header's rules.
    attempt(0, || Ok(unsafe { client(handle) }?.daemon_pid().unwrap_or(0)))
}

/// If the handle is stale, looks for a newer region now. Lookups do so themselves once a second.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_refresh(handle: *mut msgd, why: *mut c_char, size: usize) -> c_int {
    attempt(-1, || {
        // SAFETY: the header's rules.
        let (why, client) = unsafe { (explanation(why, size), client(handle)?) };
        explain(client.refresh(), why).map(|()| 0)
    })
}
