use std::fmt;

use msgd_format::catalog::{Catalog, Entry};
use msgd_format::template::Arguments;
use msgd_format::{Code, Language, Severity};

use crate::Line;
use crate::connection::Pin;
use crate::line::Subject;
use crate::search::Found;

/// A message as it was when it was looked up. Its text is borrowed from shared memory, which stays
/// mapped while it lives, so look it up again rather than keep it.
///
/// ```
/// let client = msgd_client::Client::open();
/// let message = client.get("SS$_ABORT").expect("it is built in");
/// assert_eq!((message.facility(), message.ident(), message.text()), ("SYSTEM", "ABORT", "abort"));
/// assert_eq!(message.severity(), Some(msgd_client::Severity::Fatal));
/// ```
pub struct Message<'a> {
    /// It may borrow from `_pin`'s region, so nothing of it is given out for longer than `&self`.
    found: Found<'a>,
    _pin: Option<Pin<'a>>,
}

impl<'a> Message<'a> {
    #[inline]
    pub(crate) fn new(found: Found<'a>, pin: Option<Pin<'a>>) -> Self {
        Self { found, _pin: pin }
    }

    /// The text with its directives left in.
    #[inline]
    pub fn text(&self) -> &str {
        text_of(self.found.entry)
    }

    /// The facility's name, or nothing if this is not an OpenVMS message.
    pub fn facility(&self) -> &str {
        self.found.facility.unwrap_or_else(|| self.found.entry.facility())
    }

    /// The ident, or nothing.
    pub fn ident(&self) -> &str {
        self.found.entry.ident()
    }

    /// The symbol, or nothing.
    pub fn symbol(&self) -> &str {
        self.found.entry.symbol()
    }

    /// The code that it was looked up by, or else its own. Only OpenVMS messages have one.
    pub fn code(&self) -> Option<Code> {
        self.found.code
    }

    /// The severity of [`Message::code`].
    pub fn severity(&self) -> Option<Severity> {
        self.code()?.severity()
    }

    /// The name of the catalog that answered.
    pub fn catalog(&self) -> &str {
        Catalog::open(self.found.home).map(Catalog::name).unwrap_or_default()
    }

    /// The language that answered.
    pub fn language(&self) -> Language {
        Catalog::open(self.found.home).map(Catalog::language).unwrap_or_default()
    }

    /// Whether a [linked](crate::link) table vouches that its arguments are the ones that the
    /// program passes.
    pub fn is_linked(&self) -> bool {
        self.found.linked
    }

    /// The stored message, with its template and what only some formats say.
    #[inline]
    pub fn entry(&self) -> Entry<'_> {
        self.found.entry
    }

    /// The message as a line, with `arguments` filled in.
    #[inline]
    pub fn line<A: Arguments>(&self, arguments: A) -> Line<'_, A> {
        Line::new(Subject::Known(self.found), arguments, None)
    }
}

/// As [`Entry::text`]. Most texts are ASCII, and showing that takes a few wide steps.
#[inline]
pub(crate) fn text_of(entry: Entry<'_>) -> &str {
    let bytes = entry.text_bytes();
    let Some(last) = bytes.last_chunk::<16>() else { return entry.text() };
    let blocks = bytes.as_chunks::<16>().0.iter().chain([last]);
    let all = blocks.fold(0, |all, &block| all | u128::from_ne_bytes(block));
    if all & u128::from_ne_bytes([0x80; 16]) != 0 {
        return entry.text();
    }
    // SAFETY: the whole blocks and the last sixteen bytes cover the text, and all are ASCII.
    unsafe { str::from_utf8_unchecked(bytes) }
}

impl fmt::Debug for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.found.entry.fmt(f)
    }
}
