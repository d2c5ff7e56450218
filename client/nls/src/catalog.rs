//! An open catalog, and the order in which its sources answer.

use std::ffi::{CStr, c_char, c_int};
use std::ptr::{self, NonNull};

use msgd_client::memory::{self, NoMemory};
use msgd_client::{Client, Note, PathBuffer, Settings, Snapshot};
use msgd_format::catalog::{Entry, Format};
use msgd_format::index::Served;
use msgd_format::template::printf::{self, Demand};
use msgd_format::{Id, Language, Languages, Name};
use nix::errno::Errno;

use crate::answer::{Answer, Answers, Check};
use crate::encoder::Encoder;
use crate::locale;
use crate::packaged::Packaged;
use crate::search_path;

/// The name that the daemon would serve a catalog under. A path has none.
pub fn served_name(name: &CStr) -> Result<Option<Name>, NoMemory> {
    let Ok(name) = name.to_str() else { return Ok(None) };
    let stem = name.rsplit_once('.').filter(|(_, extension)| extension.eq_ignore_ascii_case("cat"));
    Ok(Name::try_parse(stem.map_or(name, |(stem, _)| stem))?.ok())
}

pub struct Catalog {
    answers: Answers,
    client: Client,
    name: Name,
    /// The user's language and its more general forms; none in the C locale.
    languages: Languages,
    encoder: Encoder,
    /// What the program would have without msgd.
    packaged: Option<Packaged>,
    /// Whether that is a translation, which comes before the served base.
    is_translated: bool,
    /// The C library's catalog for the C locale, if that is another.
    packaged_base: Option<Packaged>,
}

// Programs share a descriptor between threads, and the compiler cannot see them do it.
const _: fn(&Catalog) -> &dyn Sync = |catalog| catalog;

fn served<'a>(pinned: &'a Snapshot<'_>, name: &str) -> Option<Served<'a>> {
    let has_sets = |served: &Served<'_>| {
        served.blocks().any(|(_, it)| matches!(it.format(), Some(Format::XOpen | Format::Mpe)))
    };
    pinned.index()?.named(name).filter(has_sets)
}

impl Catalog {
    /// Opens a catalog that the daemon or the C library has. The daemon may serve it only later.
    pub fn open(name: Name, as_given: &CStr, flag: c_int) -> Result<Box<Self>, Errno> {
        let packaged = Packaged::open(as_given, flag);
        let only = served_name(as_given)?;
        let settings = Settings { only, languages: Some(Languages::BASE), ..Settings::default() };
        let client = settings.open().map_err(|_| Errno::ENOMEM)?;
        let locale = locale::of_messages(flag)?;
        let language =
            str::from_utf8(&locale).ok().and_then(Language::new).unwrap_or(Language::BASE);
        let is_c = matches!(locale.as_slice(), b"POSIX" | b"C" | [b'C', b'.', ..]);
        let is_settled = is_c && packaged.is_ok();
        let path = &mut PathBuffer::default();
        let mut find =
            |locale| (!is_settled).then(|| search_path::find(as_given, locale, path)).flatten();
        let (own, base) = (find(&locale), find(b"C"));
        let is_same = own.as_ref().zip(base.as_ref()).is_some_and(|(a, b)| a.file == b.file);
        // A file that is there is never left out for want of memory, since others would answer for it.
        let packaged = match packaged {
            Err(Errno::ENOMEM) if own.is_some() => return Err(Errno::ENOMEM),
            Err(error) if served(&client.pin(), &name).is_none() => return Err(error),
            packaged => packaged.ok(),
        };
        let packaged_base =
            match base.filter(|_| !is_same).map(|_| Packaged::open(path.as_c_str(), flag)) {
                Some(Err(Errno::ENOMEM)) => return Err(Errno::ENOMEM),
                opened => opened.and_then(Result::ok),
            };
        Ok(memory::boxed(Self {
            answers: Answers::new(),
            client,
            name,
            languages: Languages::from(language).without_base(),
            encoder: Encoder::new(&locale::codeset()?),
            packaged,
            is_translated: !is_c && !is_same && own.is_none_or(|own| own.depends_on_locale),
            packaged_base,
        })?)
    }

    /// As `catgets`.
    ///
    /// # Safety
    /// `default` is null or ends in NUL.
    #[inline]
    pub unsafe fn get(&self, set: c_int, number: c_int, default: *const c_char) -> *const c_char {
        let (pinned, id) = (self.client.pin(), Id::in_set(set as u32, number as u32));
        let best = pinned.remember(id, || self.best(&pinned, set, number));
        // SAFETY: `answers` keeps an answer until the catalog is closed. The caller vouches for
        // `default`.
        unsafe {
            let answer = |address| &*ptr::with_exposed_provenance::<Answer>(address as usize);
            match best {
                Some(Note(text, check)) if check == 0 || answer(check).is_known_to_fit(default) => {
                    text.as_ptr().cast()
                }
                None => default,
                _ if default.is_null() => self.search(&pinned, set, number, c"").unwrap_or(default),
                _ => self.search(&pinned, set, number, CStr::from_ptr(default)).unwrap_or(default),
            }
        }
    }

    /// The best text of all, with the address of its answer if it may not suit every default.
    fn best(&self, pinned: &Snapshot<'_>, set: c_int, number: c_int) -> Option<Note> {
        let (text, answer) = self.first(pinned, set, number, None)?;
        let check = answer
            .filter(|it| it.check != Check::None)
            .map(|it| ptr::from_ref(it).expose_provenance());
        Some(Note(NonNull::new(text.cast_mut().cast())?, check.unwrap_or(0) as u64))
    }

    /// The best text that may stand in for `default`.
    #[cold]
    fn search(
        &self,
        pinned: &Snapshot<'_>,
        set: c_int,
        number: c_int,
        default: &CStr,
    ) -> Option<*const c_char> {
        self.first(pinned, set, number, Some(default)).map(|(text, _)| text)
    }

    /// The first text that fits any `default`, and its answer if the catalog is served. It sets
    /// `errno` only if there is none.
    #[inline(never)]
    fn first<'a>(
        &'a self,
        pinned: &'a Snapshot<'_>,
        set: c_int,
        number: c_int,
        default: Option<&CStr>,
    ) -> Option<(*const c_char, Option<&'a Answer>)> {
        let errno = Errno::last_raw();
        // A text that cannot be had for now ends the search, or a worse one would pass for it.
        let is_last = |answer: &Result<&Answer, _>| {
            answer.ok().zip(default).is_none_or(|(answer, default)| answer.fits(default))
        };
        let found = match served(pinned, &self.name) {
            Some(served) => (self.in_order(served, set, number).find(is_last))
                .map_or(Err(Errno::ENOMSG), |answer| answer.map(|it| (it.as_ptr(), Some(it)))),
            None => self.unserved(set, number).map(|text| (text, None)),
        };
        Errno::set_raw(found.err().map_or(errno, |error| error as c_int));
        found.ok()
    }

    fn unserved(&self, set: c_int, number: c_int) -> Result<*const c_char, Errno> {
        self.packaged
            .as_ref()
            .and_then(|it| it.text(set, number))
            .map(CStr::as_ptr)
            .ok_or(Errno::ENOMSG)
    }

    /// Every text of a message that could be returned, best first.
    fn in_order<'a>(
        &'a self,
        served: Served<'a>,
        set: c_int,
        number: c_int,
    ) -> impl Iterator<Item = Result<&'a Answer, Errno>> {
        let key = u64::from(set as u32) << 32 | u64::from(number as u32);
        let copy = move |entry: Entry<'_>| {
            // Checked as the program will get it: conversion can turn `％` into `%`.
            let Some(text) = self.encoder.encode(entry.text_bytes())? else { return Ok(None) };
            let check = match printf::demand(&text) {
                Demand::Writes => return Ok(None),
                Demand::Nothing => Check::None,
                Demand::Reads if entry.template().is_marked() => Check::Marked,
                Demand::Reads => Check::Ordinary,
            };
            Ok(self.answers.intern(key, &text, check)?)
        };
        let from_daemon = move |languages: &'a Languages, takes: fn(&Self, Language) -> bool| {
            let blocks =
                served.speaking(languages).filter(move |(_, it)| takes(self, it.language()));
            blocks.filter_map(move |(_, catalog)| {
                copy(catalog.get(Id::in_set(set as u32, number as u32))?).transpose()
            })
        };
        let from_package = move |packaged: Option<&'a Packaged>| {
            packaged.into_iter().filter_map(move |packaged| {
                let answer =
                    self.answers.intern(key, packaged.text(set, number)?.to_bytes(), Check::None);
                answer.map_err(Errno::from).transpose()
            })
        };
        let packaged = self.packaged.as_ref();
        // English that stands in for a base may be one line, so the C library's real base comes before it.
        from_daemon(&self.languages, |this, own| own.is_base() || this.languages.takes(own))
            .chain(from_package(packaged.filter(|_| self.is_translated)))
            .chain(from_daemon(&Languages::BASE, |_, own| own.is_base()))
            .chain(from_package(packaged.filter(|_| !self.is_translated)))
            .chain(from_package(self.packaged_base.as_ref()))
            .chain(from_daemon(&Languages::BASE, |_, own| !own.is_base()))
    }
}
