use std::ffi::{c_char, c_int};
use std::ptr;

use msgd_client::format::template::Sink;
use msgd_client::{Client, Key, Languages, Message, Snapshot, Spoken};

use super::handle::{client, msgd};
use crate::boundary::{self, Errno, INVALID, attempt, guard};

/// Names a message in one of three ways. Leave the other members zero.
#[repr(C)]
pub struct msgd_key {
    /// An OpenVMS condition value.
    pub code: u32,
    /// With `number`. The handle must name its catalog. An ACMSxp message is in set 0.
    pub set: u32,
    /// The number within `set`.
    pub number: u32,
    /// A symbol.
    pub symbol: *const c_char,
}

impl msgd_key {
    /// # Safety
    /// The symbol is null or ends in NUL.
    pub(super) unsafe fn read(&self) -> Key<'_> {
        // SAFETY: the caller's promise.
        match (unsafe { boundary::bytes(self.symbol) }, self.set, self.number) {
            (Some(symbol), ..) => Key::Symbol(symbol),
            (None, 0, 0) => self.code.into(),
            (None, set, number) => (set, number).into(),
        }
    }
}

/// What is known about a message. What its format lacks is zero or empty.
#[repr(C)]
pub struct msgd_info {
    /// The code that it was asked for by, or else its own.
    pub code: u32,
    /// Its set.
    pub set: u32,
    /// Its number in the set or the facility.
    pub number: u32,
    /// 'S', 'I', 'W', 'E', 'F' or '?'.
    pub severity: c_char,
    /// /FAO_COUNT, as the source gave it.
    pub fao_count: u8,
    /// /USER_VALUE.
    pub user_value: u8,
    /// The ACMSxp exception class.
    pub exception_class: i8,
    /// The language that answered; "C" is the base.
    pub language: [c_char; 32],
    /// The catalog that answered.
    pub catalog: [c_char; 256],
    /// Its symbol.
    pub symbol: [c_char; 256],
    /// Its facility's name.
    pub facility: [c_char; 256],
    /// Its ident.
    pub ident: [c_char; 256],
}

impl From<Message<'_>> for msgd_info {
    fn from(message: Message<'_>) -> Self {
        fn copy<const N: usize>(text: &str) -> [c_char; N] {
            let mut bytes = [0; N];
            let _ = boundary::terminated(&mut bytes, |buffer| buffer.put(text.as_bytes()));
            bytes.map(|byte| byte as c_char)
        }
        let (id, details) = (message.entry().id(), message.entry().details());
        Self {
            code: message.code().map_or(0, |code| code.0),
            set: id.group.as_set().unwrap_or(0),
            number: message.code().map_or(id.number, |code| code.number()),
            severity: message.code().map_or(0, |code| code.letter() as c_char),
            fao_count: details.fao_count,
            user_value: details.user_value,
            exception_class: details.class,
            language: copy(message.language().as_str()),
            catalog: copy(message.catalog()),
            symbol: copy(message.symbol()),
            facility: copy(message.facility()),
            ident: copy(message.ident()),
        }
    }
}

/// Pins the current version, in the languages of one call. `room` may come to hold them.
///
/// # Safety
/// `list` is null or ends in NUL.
#[inline(always)]
pub(super) unsafe fn pin<'a>(
    client: &'a Client,
    list: *const c_char,
    room: &'a mut Option<Languages>,
) -> Result<Snapshot<'a>, Errno> {
    // SAFETY: the caller's promise.
    let spoken =
        unsafe { boundary::bytes(list) }.map(|list| Spoken::parse(list, room).ok_or(INVALID));
    let (spoken, pinned) = (spoken.transpose()?, client.pin());
    Ok(match spoken {
        Some(spoken) => pinned.in_spoken(spoken),
        None => pinned,
    })
}

/// # Safety
/// `handle` is null or open.
#[inline(always)]
unsafe fn lend<'k>(handle: *mut msgd, key: impl Into<Key<'k>> + Copy) -> *const c_char {
    // SAFETY: the caller's promise.
    unsafe { client(handle) }.map_or(ptr::null(), |client| client.lend_c_text(key))
}

/// Lends the text of a code, with its directives left in; or NULL if the code is unknown.
/// cbindgen:prefix=MSGD_DIRECT_
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_text(handle: *mut msgd, code: u32) -> *const c_char {
    // SAFETY: the header's rules.
    guard(ptr::null(), || unsafe { lend(handle, code) })
}

/// As `msgd_text`, by symbol.
/// cbindgen:prefix=MSGD_DIRECT_
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_text_symbol(
    handle: *mut msgd,
    symbol: *const c_char,
) -> *const c_char {
    // SAFETY: the header's rules.
    guard(ptr::null(), || unsafe {
        boundary::bytes(symbol).map_or(ptr::null(), |name| lend(handle, name))
    })
}

/// As `msgd_text`, by set and number. The handle must name its catalog.
/// cbindgen:prefix=MSGD_DIRECT_
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_text_number(
    handle: *mut msgd,
    set: u32,
    number: u32,
) -> *const c_char {
    // SAFETY: the header's rules.
    guard(ptr::null(), || unsafe { lend(handle, (set, number)) })
}

/// The code to use for a symbol, or 0 with ENOENT if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_code(handle: *mut msgd, symbol: *const c_char) -> u32 {
    attempt(0, || {
        // SAFETY: the header's rules.
        let (client, symbol) = unsafe { (client(handle)?, boundary::name(symbol)?) };
        client.code(symbol.ok_or(INVALID)?).map(|code| code.0).ok_or(Errno(libc::ENOENT))
    })
}

/// Fills `info`, or fails with ENOENT. `language`, unless NULL, replaces the handle's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_describe(
    handle: *mut msgd,
    key: *const msgd_key,
    language: *const c_char,
    info: *mut msgd_info,
) -> c_int {
    attempt(-1, || {
        let room = &mut None;
        // SAFETY: the header's rules.
        let (key, pinned) =
            unsafe { (key.as_ref().ok_or(INVALID)?.read(), pin(client(handle)?, language, room)?) };
        if info.is_null() {
            return Err(INVALID);
        }
        let message = pinned.get(key).ok_or(Errno(libc::ENOENT))?;
        // SAFETY: the header's rules.
        unsafe { boundary::store(info, message.into()) };
        Ok(0)
    })
}
