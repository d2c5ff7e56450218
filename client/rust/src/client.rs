use std::fmt;
use std::path::PathBuf;
use std::sync::atomic::{Ordering, fence};
use std::time::{Duration, Instant};

use msgd_format::catalog::{Catalog, Entry};
use msgd_format::template::{Arguments, Scratch};
use msgd_format::{Code, Fields, Languages};

use crate::cancel::uncancelled;
use crate::connection::Connection;
use crate::line::Subject;
use crate::mapping::Refusal;
use crate::own::Own;
use crate::search::{Scope, Search, View};
use crate::settings::Settings;
use crate::{Chain, Error, Key, Line, Message, Options, Snapshot, Supplement};

/// Counts what the daemon has published. It is 0 until a daemon is found, and never goes back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(pub u64);

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A handle on the served messages, in one set of languages. Threads may share it.
pub struct Client {
    connection: Connection,
    scope: Scope,
}

impl Client {
    pub(crate) fn new(connection: Connection, scope: Scope) -> Self {
        Self { connection, scope }
    }

    /// Opens all catalogs in the environment's language. If no daemon runs yet, it is found later.
    ///
    /// Where [`Options::open`] would fail for want of memory, this client is stale for good, and
    /// knows only the linked and the built-in messages.
    pub fn open() -> Self {
        Settings::default().open().unwrap_or_else(|_| Self::alone())
    }

    /// A client that needs no memory. It knows only the linked and the built-in messages.
    #[doc(hidden)]
    pub const fn alone() -> Self {
        let scope = Scope { only: None, own: None, languages: Languages::BASE };
        Self { connection: Connection::new(PathBuf::new(), true), scope }
    }

    /// Starts to open a client with a catalog, a language or other settings of its own.
    pub fn options() -> Options {
        Options::default()
    }

    /// Pins the current version, for several lookups or for one in another language.
    #[inline(always)]
    pub fn pin(&self) -> Snapshot<'_> {
        Snapshot::new(&self.scope, self.connection.pin())
    }

    /// Looks a message up by code, by symbol or by `(set, number)`.
    #[inline(always)]
    pub fn get<'k>(&self, key: impl Into<Key<'k>>) -> Option<Message<'_>> {
        // SAFETY: the message keeps the pin.
        let (search, pin) = unsafe { self.pin().into_parts() };
        let key = key.into();
        match search.glance(key) {
            Some(found) => Some(Message::new(found, pin)),
            None => Some(Message::new(search.find(key)?, pin)),
        }
    }

    /// A message with its arguments, to be written into a buffer, a writer or a formatter.
    #[inline(always)]
    pub fn line<'a, 'k: 'a, A: Arguments>(
        &'a self,
        key: impl Into<Key<'k>>,
        arguments: A,
    ) -> Line<'a, A> {
        // SAFETY: the line keeps the pin.
        let (search, pin) = unsafe { self.pin().into_parts() };
        Line::new(Subject::Asked(search, key.into()), arguments, pin)
    }

    /// The part of [`Client::line`] that writes the usual line, with nothing kept for the others.
    #[doc(hidden)]
    #[inline(always)]
    pub fn line_at_a_glance<'s>(
        &self,
        code: Code,
        arguments: impl Arguments,
        scratch: &'s mut Scratch,
    ) -> Option<&'s [u8]> {
        let pin = self.connection.pin()?;
        let entry = View::of(pin.region())?.glance(code.into())?.entry;
        let is_as_stored = entry.has_severity_of(code) && crate::fields() == Fields::ALL;
        if is_as_stored { entry.fill(&arguments, scratch) } else { None }
    }

    /// A message's whole [`Line`] as a string.
    pub fn format<'k>(&self, key: impl Into<Key<'k>>, arguments: impl Arguments) -> String {
        self.line(key, arguments).into_string()
    }

    /// Starts a chain of messages.
    pub fn chain(&self) -> Chain<'_> {
        Chain::new(self.pin())
    }

    /// The code to use for `symbol`, if this client would look that code up as the same message.
    pub fn code(&self, symbol: &str) -> Option<Code> {
        let pinned = self.pin();
        let message = pinned.get(symbol)?;
        let code = message.code()?;
        (pinned.get(code)?.symbol() == message.symbol()).then_some(code)
    }

    /// The stored message, borrowed for as long as the client is. This is the fastest lookup, but
    /// each region that has lent stays mapped until [`Client::release`]. A program that runs for
    /// months and cannot call that should use [`Client::get`].
    ///
    /// ```
    /// let mut client = msgd_client::Client::open();
    /// assert_eq!(client.lend(0x2C).map(|entry| entry.text()), Some("abort"));
    /// client.release();
    /// ```
    #[inline(always)]
    pub fn lend<'k>(&self, key: impl Into<Key<'k>>) -> Option<Entry<'_>> {
        let key = key.into();
        match self.lend_at_a_glance(key) {
            None => self.lend_slowly(key),
            entry => entry,
        }
    }

    /// The part of [`Client::lend`] that answers most lookups.
    #[doc(hidden)]
    #[inline(always)]
    pub fn lend_at_a_glance(&self, key: Key<'_>) -> Option<Entry<'_>> {
        Some(View::of(self.connection.lender()?)?.glance(key)?.entry)
    }

    #[inline(never)]
    fn lend_slowly(&self, key: Key<'_>) -> Option<Entry<'_>> {
        if let Some(region) = self.connection.lender() {
            let search = Search { scope: &self.scope, view: View::of(region), languages: None };
            return Some(search.find(key)?.entry);
        }
        // SAFETY: what is found outlives the pin only once its region is marked as lent.
        let (search, pin) = unsafe { self.pin().into_parts() };
        let found = search.find(key)?;
        pin.inspect(|pin| self.connection.lend(pin));
        Some(found.entry)
    }

    /// Lets go of the regions that [`Client::lend`] has kept mapped.
    pub fn release(&mut self) {
        self.connection.release();
    }

    /// The languages that lookups try, best first.
    pub fn languages(&self) -> &Languages {
        &self.scope.languages
    }

    /// Replaces or removes the client's own catalog, as `SET MESSAGE file` and `SET MESSAGE/DELETE` do.
    pub fn set_supplement(&mut self, supplement: Option<Supplement>) {
        self.set_own(supplement.map(Own::from));
    }

    /// As [`Client::set_supplement`].
    #[doc(hidden)]
    pub fn set_own(&mut self, own: Option<Own>) {
        self.scope.own = own;
        self.connection.clear_caches();
    }

    /// Whether any catalog that answers for the name that the client was opened on passes `test`;
    /// or `None` if there is no such catalog.
    #[doc(hidden)]
    pub fn any_catalog(&self, test: impl Fn(Catalog<'_>) -> bool) -> Option<bool> {
        if let Some(own) = self.scope.own.as_ref().filter(|own| own.served().is_none()) {
            return Some(own.loaded().any(test));
        }
        let pinned = self.pin();
        let served = pinned.index()?.named(self.scope.only.as_ref()?)?;
        Some(served.blocks().any(|(_, catalog)| test(catalog)))
    }

    /// The current version.
    pub fn version(&self) -> Version {
        self.pin().version()
    }

    /// Sleeps until there is a version later than `seen`, and returns it. The daemon wakes the
    /// thread; it also wakes once a second, in case the daemon has died or has yet to start.
    ///
    /// ```no_run
    /// let client = msgd_client::Client::open();
    /// let mut seen = client.version();
    /// while let Some(version) = client.wait(seen, None) {
    ///     println!("{}", client.format("ORD_BANNER", msgd_client::args![]));
    ///     seen = version;
    /// }
    /// ```
    pub fn wait(&self, seen: Version, timeout: Option<Duration>) -> Option<Version> {
        const LOOK_AGAIN: Duration = Duration::from_secs(1);
        let start = Instant::now();
        let mut was_moving = false;
        loop {
            let pin = self.connection.pin();
            let region = pin.as_ref().map(|pin| pin.region().0);
            // Read first, so that a publish after this point keeps the futex from sleeping.
            let changes =
                region.map_or(0, |r| r.mapping.header().changes_word().load(Ordering::Relaxed));
            fence(Ordering::Acquire);
            let version = Version(region.map_or(0, |region| region.version()));
            if version > seen {
                return Some(version);
            }
            let left =
                timeout.map_or(LOOK_AGAIN, |timeout| timeout.saturating_sub(start.elapsed()));
            match region {
                _ if left.is_zero() => return None,
                // It was retired since the pin, and that wake-up has been missed.
                Some(region) if region.has_successor() && !was_moving => was_moving = true,
                Some(region) => {
                    region.mapping.wait(changes, left.min(LOOK_AGAIN));
                    was_moving = false;
                }
                None => uncancelled(|| std::thread::sleep(left.min(LOOK_AGAIN))),
            }
        }
    }

    /// Whether edits are not reaching this client: no daemon runs, or its region cannot be mapped.
    /// Lookups go on answering from what was last served.
    pub fn is_stale(&self) -> bool {
        self.daemon_pid().is_none()
    }

    /// The process ID of the daemon that serves this client, in the daemon's own namespace.
    pub fn daemon_pid(&self) -> Option<u32> {
        let pin = self.connection.pin()?;
        let mapping = &pin.region().0.mapping;
        mapping.has_daemon(self.connection.link()).then(|| mapping.header().pid())
    }

    /// If the client is stale, looks for a newer region now, and says why one cannot be used.
    /// Lookups do the same by themselves, once a second.
    pub fn refresh(&self) -> Result<(), Error> {
        let link = self.connection.link();
        match self.connection.refresh() {
            Ok(()) | Err(Refusal::Same) => Ok(()),
            Err(Refusal::Io(error)) => Err(Error::at(link, |link| Error::Io(link, error))),
            Err(Refusal::Untrusted) => Err(Error::at(link, Error::Untrusted)),
            Err(Refusal::Content(error)) => {
                Err(Error::at(link, |link| Error::Content(link, error)))
            }
        }
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client")
            .field("link", &self.connection.link())
            .field("scope", &self.scope)
            .finish()
    }
}
