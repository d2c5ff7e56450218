//! The order in which a lookup's sources answer.

use std::ffi::c_char;

use msgd_client::{Client, memory, with_variable};
use msgd_format::catalog::msgid::Key;
use once_cell::race::OnceBox;

use super::call::Call;
use super::copy::{Copy, shown};
use super::served::{Kind, Served};
use super::view::{Locale, View};
use super::wish;
use crate::kept::keeping_errno;

type Text = *const c_char;

static CLIENT: OnceBox<Client> = OnceBox::new();

#[inline(always)]
pub fn answer(call: Call<'_>) -> Text {
    if !call.is_sound() {
        return call.theirs();
    }
    let locale = Locale::of(call.category);
    // In the C locale the C library's answer is known, and asking it would cost three locks.
    let theirs = || if locale.is_c() { call.original() } else { call.theirs() };
    let Some((client, domain)) = client().zip(call.domain(locale)) else {
        return theirs();
    };
    let pinned = client.pin();
    let (version, is_in) = (pinned.version(), |view| domain.is_in(view, call.category, locale));
    if domain.views.idle(version).is_some_and(|view| is_in(view) && is_wished(view, locale)) {
        return passed_on(call, locale);
    }
    if let Some((copy, text)) = Copy::recall(call, locale, version)
        && is_in(copy.view)
        && (!copy.is_rewording || is_wished(copy.view, locale) && may_reword())
    {
        return text;
    }
    match Served::of(&pinned, domain) {
        Some(served) => Lookup { served, call, locale }.run(),
        None => theirs(),
    }
}

/// The calls that name a domain open it too, as they come before a program gives up its
/// environment or enters a sandbox.
#[inline(always)]
pub fn client() -> Option<&'static Client> {
    CLIENT.get().or_else(open)
}

#[cold]
fn open() -> Option<&'static Client> {
    keeping_errno(|| CLIENT.get_or_try_init(|| memory::boxed(Client::bare()?)).ok())
}

/// Whether `LANGUAGE` is still the view's.
fn is_wished(view: &View, locale: Locale) -> bool {
    locale.is_c() || wish::present() == Some(view.wish)
}

/// Scripts that read a program's output ask for the original in this way.
fn may_reword() -> bool {
    keeping_errno(|| with_variable(c"LC_ALL", |it| !matches!(it, Some(b"C" | b"POSIX"))))
}

struct Lookup<'a> {
    served: Served<'a>,
    call: Call<'a>,
    locale: Locale,
}

impl Lookup<'_> {
    #[inline(always)]
    fn run(&self) -> Text {
        let msgid = self.call.msgid();
        match self.served.may_have(msgid) {
            true => keeping_errno(|| self.in_order(msgid)).unwrap_or(self.call.original()),
            false => passed_on(self.call, self.locale),
        }
    }

    #[inline(never)]
    fn in_order(&self, msgid: &[u8]) -> Option<Text> {
        let view = self.served.domain.view(self.call.category, self.locale);
        let Some(view) = view.filter(|view| self.served.has_files(view)) else {
            view.inspect(|view| view.note_idle(self.served.version()));
            return Some(passed_on(self.call, self.locale));
        };
        if msgid.is_empty() {
            return packaged(self.call, self.locale).or_else(|| self.header(view));
        }
        let (key, mut is_first) = (Key::whole(msgid), true);
        let translated = self.first(view, Kind::Translation, key, &mut is_first);
        let (copy, text) = match translated {
            Some((copy, text)) if !copy.is_second_best => (copy, text),
            _ => match packaged(self.call, self.locale) {
                Some(text) if !is_empty(text) => return Some(text),
                packaged => {
                    is_first &= packaged.is_none();
                    let reworded = || self.first(view, Kind::Rewording, key, &mut is_first);
                    translated.or_else(reworded).filter(|it| !it.0.is_rewording || may_reword())?
                }
            },
        };
        if is_first && !copy.is_second_best && !(copy.is_rewording && view.is_relative()) {
            copy.confirm(self.call, self.locale, self.served.version());
        }
        Some(text)
    }

    /// Clears `is_first` if it passes over an entry, which might answer for another count.
    #[inline(always)]
    fn first(
        &self,
        view: &'static View,
        kind: Kind,
        key: Key<'_>,
        is_first: &mut bool,
    ) -> Option<(&'static Copy, Text)> {
        self.served.files(view, kind).find_map(|file| {
            let entry = file.get(key)?;
            let form = file.form_for(entry, self.call.count(), || self.call.plural());
            let copy = form.and_then(|_| self.served.copy(view, file, entry));
            let answer = copy.and_then(|copy| Some((copy, copy.text(self.call.count())?)));
            *is_first &= answer.is_some();
            answer
        })
    }

    /// The header of a translation, which GLib takes as the sign that there is one. A rewording has
    /// none, since programs pass an empty text by accident too.
    #[cold]
    fn header(&self, view: &View) -> Option<Text> {
        let file = self.served.files(view, Kind::Translation).find(|it| !it.header().is_empty())?;
        let header = file.header();
        Some(shown(header.as_bytes(), &view.encoder(header.is_ascii())).ok()??.as_ptr())
    }
}

/// The C library's translation, if it has one.
#[inline(always)]
fn packaged(call: Call<'_>, locale: Locale) -> Option<Text> {
    (!locale.is_c()).then(|| call.theirs()).filter(|&it| it != call.original())
}

/// The answer in a served domain that has no entry for the call.
#[inline(always)]
fn passed_on(call: Call<'_>, locale: Locale) -> Text {
    packaged(call, locale).filter(|&text| !is_empty(text)).unwrap_or(call.original())
}

/// An empty plural form is no answer.
#[inline(always)]
fn is_empty(packaged: Text) -> bool {
    // SAFETY: it is a string of the C library's.
    unsafe { *packaged == 0 }
}
