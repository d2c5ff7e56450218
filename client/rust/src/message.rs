use std::fmt;

use msgd_format::catalog::{Catalog, Entry};
use msgd_format::template::Arguments;
use msgd_format::{Code, Language, Severity};

use crate::connection::Pin;
use crate::found::Found;
use crate::resolve::Resolver;
use crate::{Key, Line};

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
    /// These may borrow from `_pin`'s region, so nothing is given out for longer than `&self`.
    found: Found<'a>,
    entry: Entry<'a>,
    code: Option<Code>,
    /// For a shared message, the facility that it is shown under.
    facility: Option<&'a str>,
    _pin: Option<Pin<'a>>,
}

impl<'a> Message<'a> {
    #[inline(always)]
    pub(crate) fn new(resolver: Resolver<'a>, key: Key<'_>, pin: Option<Pin<'a>>) -> Option<Self> {
        let found = resolver.resolve(key)?;
        let (code, facility) = resolver.shown_as(key, found);
        Some(Self { found, entry: found.entry()?, code, facility, _pin: pin })
    }

    /// The text with its directives left in.
    #[inline]
    pub fn text(&self) -> &str {
        text_of(self.entry)
    }

    /// The facility's name, or nothing if this is not an OpenVMS message.
    pub fn facility(&self) -> &str {
        self.facility.unwrap_or_else(|| self.entry.facility())
    }

    /// The ident, or nothing.
    pub fn ident(&self) -> &str {
        self.entry.ident()
    }

    /// The symbol, or nothing.
    pub fn symbol(&self) -> &str {
        self.entry.symbol()
    }

    /// The code that it was looked up by, or else its own. Only OpenVMS messages have one.
    pub fn code(&self) -> Option<Code> {
        self.code
    }

    /// The severity of [`Message::code`].
    pub fn severity(&self) -> Option<Severity> {
        self.code()?.severity()
    }

    /// The name of the catalog that answered.
    pub fn catalog(&self) -> &str {
        Catalog::open(self.found.home().0).map(Catalog::name).unwrap_or_default()
    }

    /// The language that answered.
    pub fn language(&self) -> Language {
        Catalog::open(self.found.home().0).map(Catalog::language).unwrap_or_default()
    }

    /// Whether a [linked](crate::link) table vouches that its arguments are the ones that the
    /// program passes.
    pub fn is_linked(&self) -> bool {
        self.found.is_linked()
    }

    /// The stored message, with its template and what only some formats say.
    #[inline]
    pub fn entry(&self) -> Entry<'_> {
        self.entry
    }

    /// The message as a line, with `arguments` filled in.
    #[inline]
    pub fn line<A: Arguments>(&self, arguments: A) -> Line<'_, A> {
        let key = self.code.map_or_else(|| Key::Number(self.entry.id()), Key::Code);
        Line::new(Some(self.found), key, self.code, self.facility, arguments, None)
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
        self.entry.fmt(f)
    }
}
