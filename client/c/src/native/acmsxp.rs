use std::ffi::{c_char, c_int};

use msgd_client::acmsxp::{CharacterSet, Field, GetMessage, Group, MAX_USING, Source, Uuid};

use super::handle::{client, msgd};
use crate::boundary::{self, guard};

/// The character set of an ACMSxp text field: UTF-8, for every language.
pub const MSGD_UTF8: u32 = 0;
/// Simple Latin, for English.
pub const MSGD_SIMPLE_LATIN: u32 = 1;
/// ISO Latin-1, for English and the other Western European languages.
pub const MSGD_LATIN1: u32 = 2;
/// JIS X 0201, for English.
pub const MSGD_KATAKANA: u32 = 3;
/// JIS X 0208 in EUC-JP, for English and Japanese.
pub const MSGD_KANJI: u32 = 4;

/// The exception class for an unknown message, language or group.
#[allow(dead_code, reason = "it is only for the header")]
pub const MSGD_NO_OUTPUT_ERROR: c_int = 9;
/// The exception class for a statement that cannot be carried out.
pub const MSGD_AP_EXECUTION_FAULT: c_int = -6;

/// A USING field. The blanks or NULs that pad it are not part of its text.
#[repr(C)]
pub struct msgd_field {
    /// Its bytes, which need not end in NUL.
    pub text: *const c_char,
    /// How many there are.
    pub size: usize,
    /// `MSGD_UTF8`, `MSGD_KANJI` and so on.
    pub character_set: u32,
}

/// The clauses of ACMSxp's GET MESSAGE. One that is NULL is left out.
#[repr(C)]
pub struct msgd_clauses {
    /// NUMBER, unless there is an identifier.
    pub number: i32,
    /// NUMBER, by the message's identifier.
    pub identifier: *const c_char,
    /// IN: a group's name or UUID. The default is the UUID of all zeros.
    pub group: *const c_char,
    /// SOURCE IS: a field that holds 1 for the application, which is the default, or 0 for the system.
    pub source: *const i32,
    /// LANGUAGE IS. The default is the handle's.
    pub language: *const c_char,
    /// USING
    pub fields: *const msgd_field,
    /// How many USING fields there are.
    pub count: usize,
}

/// How much text GET MESSAGE had.
#[repr(C)]
pub struct msgd_received {
    /// LENGTH IS: the characters of the full message, whether or not they all fitted.
    pub length: usize,
    /// The bytes of the INTO field that hold text.
    pub used: usize,
    /// The bytes of the full message. It was cut if this is more than `used`.
    pub needed: usize,
}

fn character_set(number: u32) -> Option<CharacterSet> {
    Some(match number {
        MSGD_UTF8 => CharacterSet::Utf8,
        MSGD_SIMPLE_LATIN => CharacterSet::SimpleLatin,
        MSGD_LATIN1 => CharacterSet::Latin1,
        MSGD_KATAKANA => CharacterSet::Katakana,
        MSGD_KANJI => CharacterSet::Kanji,
        _ => return None,
    })
}

impl msgd_clauses {
    /// `None` if a USING field is malformed.
    ///
    /// # Safety
    /// The header's rules.
    unsafe fn read<'a>(&self, using: &'a mut [Field<'a>]) -> Option<GetMessage<'a>> {
        // No message, group or language has a name that is not UTF-8.
        // SAFETY: the caller's promise.
        let name = |text| unsafe { boundary::name(text) }.unwrap_or(Some("\u{FFFD}"));
        let mut statement =
            name(self.identifier).map_or(GetMessage::number(self.number), GetMessage::identifier);
        if let Some(group) = name(self.group) {
            let uuid = Uuid::new(group.trim_end());
            statement = statement.in_group(uuid.map_or(Group::Name(group), Group::Uuid));
        }
        if let Some(language) = name(self.language) {
            statement = statement.language(language);
        }
        // SAFETY: the caller's promise.
        if let Some(&source) = unsafe { self.source.as_ref() } {
            statement = statement.source(Source(source));
        }
        // SAFETY: the caller's promise.
        let fields = unsafe { boundary::array(self.fields, self.count.min(using.len())) }.ok()?;
        for (to, from) in using.iter_mut().zip(fields) {
            // SAFETY: the caller's promise.
            let bytes = unsafe { boundary::array(from.text.cast(), from.size) }.ok()?;
            *to = Field::new(bytes, character_set(from.character_set)?);
        }
        Some(statement.using(using.get(..fields.len())?))
    }
}

/// ACMSxp's GET MESSAGE. It fills all `size` bytes of `into`, with blanks after the text and no NUL,
/// and `received` unless that is NULL. Returns 0, or else an exception class and changes nothing.
/// A NULL or malformed argument is `MSGD_AP_EXECUTION_FAULT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msgd_get_message(
    handle: *mut msgd,
    clauses: *const msgd_clauses,
    into: *mut c_char,
    size: usize,
    into_character_set: u32,
    received: *mut msgd_received,
) -> c_int {
    guard(MSGD_AP_EXECUTION_FAULT, || {
        let run = || {
            let mut using = [Field::from(""); MAX_USING];
            // SAFETY: the header's rules.
            let (client, statement, into) = unsafe {
                let statement = clauses.as_ref()?.read(&mut using)?;
                (client(handle).ok()?, statement, boundary::buffer(into, size).ok()?)
            };
            Some(match statement.into_field(client, into, character_set(into_character_set)?) {
                Ok(got) => {
                    let got =
                        msgd_received { length: got.length, used: got.used, needed: got.needed };
                    // SAFETY: the header's rules.
                    unsafe { boundary::store(received, got) };
                    0
                }
                Err(exception) => exception.class().number().into(),
            })
        };
        run().unwrap_or(MSGD_AP_EXECUTION_FAULT)
    })
}
