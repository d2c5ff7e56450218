use std::fmt;

use msgd_format::catalog::msgid::Form;
use msgd_format::index::Index;
use msgd_format::template::Arguments;
use msgd_format::{Id, Language, Languages};

use crate::connection::Pin;
use crate::memo::Note;
use crate::message::text_of;
use crate::msgid::{self, Asked, Msgid};
use crate::resolve::Resolver;
use crate::search::Scope;
use crate::spoken::Spoken;
use crate::{Key, Line, Message};

/// Counts what the daemon has published. It is 0 until a daemon is found, and never goes back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(pub u64);

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One version of everything served, for lookups that must agree with each other.
///
/// ```
/// use msgd_client::{Client, args};
///
/// let client = Client::open();
/// let pinned = client.pin();
/// let (heading, detail) = (pinned.line(0x14, args![]), pinned.line(0x2C, args![]));
/// println!("version {}: {heading}; {detail}", pinned.version());
/// ```
pub struct Snapshot<'c> {
    /// It borrows from `pin`'s region, so nothing of it is given out for longer than `&self`.
    resolver: Resolver<'c>,
    pin: Pin<'c>,
}

impl<'c> Snapshot<'c> {
    #[inline(always)]
    pub(crate) fn new(scope: &'c Scope, pin: Pin<'c>) -> Self {
        // SAFETY: the resolver is kept beside the pin. Only `into_parts` lets it out with the
        // lifetime `'c`, and that is unsafe too.
        Self { resolver: Resolver::new(scope, unsafe { pin.region_unbounded() }), pin }
    }

    #[inline(always)]
    pub(crate) fn resolver(&self) -> Resolver<'_> {
        self.resolver
    }

    /// # Safety
    /// Nothing that the resolver finds may be used once the pin is dropped.
    #[inline(always)]
    pub(crate) unsafe fn into_parts(self) -> (Resolver<'c>, Pin<'c>) {
        (self.resolver, self.pin)
    }

    /// Looks up in these languages in place of the client's.
    ///
    /// ```
    /// # use msgd_client::{Client, args};
    /// # let client = Client::open();
    /// let users = "de_AT".parse()?;
    /// let line = client.pin().speaking(&users).format("ORD_SHIPPED", args![17]);
    /// # Ok::<(), msgd_client::format::BadValue>(())
    /// ```
    #[must_use]
    pub fn speaking(self, languages: &'c Languages) -> Self {
        self.in_spoken(Spoken::new(languages))
    }

    /// As [`Snapshot::speaking`].
    #[doc(hidden)]
    #[inline(always)]
    pub fn in_spoken(mut self, spoken: Spoken<'c>) -> Self {
        self.resolver.spoken = spoken;
        self
    }

    /// The version that is pinned.
    #[inline]
    pub fn version(&self) -> Version {
        let shift = self.pin.region().version_shift;
        Version(self.index().map_or(0, |index| index.version().saturating_add(shift)))
    }

    /// As [`Client::get`](crate::Client::get).
    #[inline]
    pub fn get<'k>(&self, key: impl Into<Key<'k>>) -> Option<Message<'_>> {
        Message::new(self.resolver(), key.into(), None)
    }

    /// The text with its directives left in, borrowed with no copy.
    #[inline]
    pub fn text<'k>(&self, key: impl Into<Key<'k>>) -> Option<&str> {
        Some(text_of(self.resolver().resolve(key.into())?.entry()?))
    }

    /// As [`Client::line`](crate::Client::line).
    #[inline(always)]
    pub fn line<'a, 'k: 'a, A: Arguments>(
        &'a self,
        key: impl Into<Key<'k>>,
        arguments: A,
    ) -> Line<'a, A> {
        Line::asked(self.resolver(), key.into(), arguments, None)
    }

    /// As [`Client::format`](crate::Client::format).
    pub fn format<'k>(&self, key: impl Into<Key<'k>>, arguments: impl Arguments) -> String {
        self.line(key, arguments).into_string()
    }

    /// A gettext message in the best language that has it, or else as it is reworded. `None` if no
    /// served file has it. The text is borrowed, and has its conversions left in.
    #[inline]
    pub fn translation(&self, msgid: Msgid<'_>) -> Option<&str> {
        self.answers(msgid.into()).find_map(|(_, form)| str::from_utf8(form.text).ok())
    }

    /// As [`Snapshot::translation`], or else the [original](Msgid::original).
    #[inline]
    pub fn translate<'a>(&'a self, msgid: Msgid<'a>) -> &'a str {
        self.translation(msgid).unwrap_or(msgid.original())
    }

    /// Every text that could answer for a gettext message, best first, with its file's language.
    #[doc(hidden)]
    #[inline]
    pub fn answers(&self, asked: Asked<'_>) -> impl Iterator<Item = (Language, Form<'_>)> {
        msgid::answers(self.resolver(), asked)
    }

    /// Everything that the daemon serves, whatever this client searches. `None` if no region has
    /// been found.
    pub fn index(&self) -> Option<Index<'_>> {
        self.resolver().index()
    }

    /// What `find` gave for `id` in this version. It is called if the client does not remember.
    /// This is for a library that has a search order or texts of its own.
    #[doc(hidden)]
    #[inline(always)]
    pub fn remember(&self, id: Id, find: impl Fn() -> Option<Note>) -> Option<Note> {
        self.resolver.remember(id, find)
    }

    /// The same for a word of the caller's own. One of over 54 bits is not remembered.
    #[doc(hidden)]
    #[inline(always)]
    pub fn remember_word(&self, word: u64, find: impl Fn() -> Option<Note>) -> Option<Note> {
        self.resolver.remember_word(word, find)
    }
}

impl fmt::Debug for Snapshot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Snapshot(version {})", self.version())
    }
}
