use std::ffi::c_char;
use std::path::PathBuf;
use std::sync::atomic::{Ordering, fence};
use std::time::{Duration, Instant};
use std::{fmt, ptr};

use msgd_format::catalog::{Catalog, Entry};
use msgd_format::template::Arguments;
use msgd_format::{Code, Languages};

use crate::connection::Connection;
use crate::found::Found;
use crate::mapping::Refusal;
use crate::msgid::{self, Asked, Msgid};
use crate::own::Own;
use crate::resolve::Resolver;
use crate::search::Scope;
use crate::spoken::Spoken;
use crate::unwind::guard;
use crate::{Chain, Error, Key, Line, Message, Snapshot, Supplement, Version};

/// A handle on the served messages, in one set of languages. Threads may share it.
pub struct Client {
    connection: Connection,
    scope: Scope,
}

impl Client {
    pub(crate) fn new(connection: Connection, scope: Scope) -> Self {
        Self { connection, scope }
    }

    /// A client that needs no memory. It knows only the linked and the built-in messages.
    #[doc(hidden)]
    pub const fn alone() -> Self {
        let scope = Scope { only: None, own: None, languages: Languages::BASE };
        Self { connection: Connection::new(PathBuf::new(), true), scope }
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
        let (resolver, pin) = unsafe { self.pin().into_parts() };
        Message::new(resolver, key.into(), Some(pin))
    }

    /// A message with its arguments, to be written into a buffer, a writer or a formatter.
    #[inline(always)]
    pub fn line<'a, 'k: 'a, A: Arguments>(
        &'a self,
        key: impl Into<Key<'k>>,
        arguments: A,
    ) -> Line<'a, A> {
        // SAFETY: the line keeps the pin.
        let (resolver, pin) = unsafe { self.pin().into_parts() };
        Line::asked(resolver, key.into(), arguments, Some(pin))
    }

    /// A message's whole [`Line`] as a string.
    pub fn format<'k>(&self, key: impl Into<Key<'k>>, arguments: impl Arguments) -> String {
        self.line(key, arguments).into_string()
    }

    /// A gettext message as [`Snapshot::translate`] gives it, which makes no copy.
    pub fn translate(&self, msgid: Msgid<'_>) -> String {
        self.pin().translate(msgid).to_owned()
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
        self.lender().and_then(|it| it.recall(key)).or_else(|| self.resolve_and_lend(key))?.entry()
    }

    /// As [`Client::lend`], for the text as a C string. It is null if the message is unknown.
    #[doc(hidden)]
    #[inline(always)]
    pub fn lend_c_text<'k>(&self, key: impl Into<Key<'k>> + Copy) -> *const c_char {
        // It cannot unwind, so the call to it is a mere jump, and its caller needs no frame.
        #[cold]
        #[inline(never)]
        extern "C" fn resolve<'k>(client: &Client, key: impl Into<Key<'k>>) -> *const c_char {
            guard(ptr::null(), || {
                client.resolve_and_lend(key.into()).map_or(ptr::null(), Found::c_text)
            })
        }
        self.lender()
            .and_then(|it| it.recall_text(key.into()))
            .unwrap_or_else(|| resolve(self, key))
    }

    /// As [`Client::lend`], for a gettext message in any languages. A NUL follows the text.
    #[doc(hidden)]
    #[inline]
    pub fn lend_answer<'a>(
        &'a self,
        asked: Asked<'_>,
        spoken: Option<Spoken<'a>>,
    ) -> Option<&'a [u8]> {
        let region = self.connection.lender().unwrap_or_else(|| self.connection.lend());
        let mut resolver = Resolver::new(&self.scope, region);
        resolver.spoken = spoken.unwrap_or(resolver.spoken);
        msgid::answers(resolver, asked).next().map(|(_, form)| form.text)
    }

    /// A region that has lent stays mapped, so its memo is read with no pin.
    #[inline(always)]
    fn lender(&self) -> Option<Resolver<'_>> {
        Some(Resolver::new(&self.scope, self.connection.lender()?))
    }

    #[cold]
    fn resolve_and_lend(&self, key: Key<'_>) -> Option<Found<'_>> {
        let region = self.connection.lender().unwrap_or_else(|| self.connection.lend());
        Resolver::new(&self.scope, region).resolve(key)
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
        self.connection.forget();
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
            let region = pin.region();
            // Read first, so that a publish after this point keeps the futex from sleeping.
            let changes = region.mapping.header().changes_word().load(Ordering::Relaxed);
            fence(Ordering::Acquire);
            let version = Version(region.version());
            if version > seen {
                return Some(version);
            }
            let left =
                timeout.map_or(LOOK_AGAIN, |timeout| timeout.saturating_sub(start.elapsed()));
            if left.is_zero() {
                return None;
            }
            // If it was retired since the pin, that wake-up has been missed.
            was_moving = region.has_successor() && !was_moving;
            if !was_moving {
                region.mapping.wait(changes, left.min(LOOK_AGAIN));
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
        let pin = self.connection.pin();
        let mapping = &pin.region().mapping;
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
