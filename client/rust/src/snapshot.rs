use std::fmt;

use msgd_format::Languages;
use msgd_format::index::Index;
use msgd_format::template::Arguments;

use crate::connection::Pin;
use crate::line::Subject;
use crate::message::text_of;
use crate::search::{Scope, Search, View};
use crate::{Key, Line, Message, Version};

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
    scope: &'c Scope,
    languages: Option<&'c Languages>,
    /// It borrows from `pin`'s region, so nothing of it is given out for longer than `&self`.
    view: Option<View<'c>>,
    pin: Option<Pin<'c>>,
}

impl<'c> Snapshot<'c> {
    #[inline]
    pub(crate) fn new(scope: &'c Scope, pin: Option<Pin<'c>>) -> Self {
        // SAFETY: the view is kept beside the pin. Only `into_parts` lets it out with the lifetime
        // `'c`, and that is unsafe too.
        let view = pin.as_ref().and_then(|pin| View::of(unsafe { pin.region_unbounded() }));
        Self { scope, languages: None, view, pin }
    }

    #[inline]
    fn search(&self) -> Search<'_, '_> {
        Search { scope: self.scope, view: self.view, languages: self.languages }
    }

    /// # Safety
    /// Nothing that the search finds may be used once the pin is dropped.
    #[inline]
    pub(crate) unsafe fn into_parts(self) -> (Search<'c, 'c>, Option<Pin<'c>>) {
        (Search { scope: self.scope, view: self.view, languages: self.languages }, self.pin)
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
        Self { languages: Some(languages), ..self }
    }

    /// The version that is pinned.
    pub fn version(&self) -> Version {
        let shift = self.pin.as_ref().map_or(0, |pin| pin.region().0.version_shift);
        Version(self.index().map_or(0, |index| index.version().saturating_add(shift)))
    }

    /// As [`Client::get`](crate::Client::get).
    #[inline]
    pub fn get<'k>(&self, key: impl Into<Key<'k>>) -> Option<Message<'_>> {
        Some(Message::new(self.search().find(key.into())?, None))
    }

    /// The text with its directives left in, borrowed with no copy.
    #[inline]
    pub fn text<'k>(&self, key: impl Into<Key<'k>>) -> Option<&str> {
        let (search, key) = (self.search(), key.into());
        match search.glance(key) {
            Some(found) => Some(text_of(found.entry)),
            None => Some(text_of(search.find(key)?.entry)),
        }
    }

    /// As [`Client::line`](crate::Client::line).
    #[inline]
    pub fn line<'a, 'k: 'a, A: Arguments>(
        &'a self,
        key: impl Into<Key<'k>>,
        arguments: A,
    ) -> Line<'a, A> {
        Line::new(Subject::Asked(self.search(), key.into()), arguments, None)
    }

    /// As [`Client::format`](crate::Client::format).
    pub fn format<'k>(&self, key: impl Into<Key<'k>>, arguments: impl Arguments) -> String {
        self.line(key, arguments).into_string()
    }

    /// Everything that the daemon serves, whatever this client searches. `None` if no region has
    /// been found.
    pub fn index(&self) -> Option<Index<'_>> {
        self.view?.index()
    }

    /// The start of the region's mapping, which libmsgd_nls maps once more to watch it unpinned.
    #[doc(hidden)]
    pub fn header(&self) -> Option<&msgd_format::region::Header> {
        Some(self.pin.as_ref()?.region().0.mapping.header())
    }
}

impl fmt::Debug for Snapshot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Snapshot(version {})", self.version())
    }
}
