//! All the settings that a domain's texts depend on, and the languages that they ask for.

use std::ffi::{CStr, c_char, c_int};
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicU64};

use msgd_client::memory::{self, NoMemory};
use msgd_client::{PathBuffer, Version, is_privileged, with_first_variable};
use msgd_format::Language;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{theirs, wish};
use crate::encoder::Encoder;
use crate::kept::{Kept, Slot, next_number};
use crate::trie::Trie;

/// A name, then without its territory, its modifier, and both.
const FORMS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub struct Bindings {
    pub directory: Option<&'static Kept>,
    pub codeset: Option<&'static Kept>,
}

/// The name of the calling thread's locale for a category. Its address may once have held another.
#[derive(Clone, Copy)]
pub struct Locale {
    name: *const c_char,
    /// The C library's count of changes. It is read first, so that it never vouches for an older name.
    pub changes: c_int,
}

impl Locale {
    /// `category` is one of glibc's, and not `LC_ALL`.
    #[inline(always)]
    pub fn of(category: c_int) -> Self {
        let changes = theirs::changes();
        // SAFETY: this is `_NL_LOCALE_NAME`, whose value ends in NUL. It lasts until the locale changes,
        // and POSIX lets no thread call `setlocale` while another uses the locale.
        Self { changes, name: unsafe { libc::nl_langinfo(category << 16 | 0xFFFF) } }
    }

    /// Whether glibc translates nothing in it. `POSIX` has this name too.
    #[inline(always)]
    pub fn is_c(self) -> bool {
        // SAFETY: the second byte is read only if the first is no NUL.
        unsafe { *self.name as u8 == b'C' && *self.name.add(1) == 0 }
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.name.addr()
    }

    #[inline(always)]
    fn is(self, name: &Kept) -> bool {
        // SAFETY: see `of`.
        unsafe { name.is(self.name) }
    }

    fn kept(self) -> Result<&'static Kept, NoMemory> {
        // SAFETY: see `of`.
        Kept::of(unsafe { CStr::from_ptr(self.name) }.to_bytes())
    }
}

/// What a view is made from, apart from `LANGUAGE`.
#[derive(Clone, Copy)]
pub struct Settings {
    /// The domain's number.
    pub domain: u64,
    pub category: c_int,
    pub locale: Locale,
    pub bindings: Bindings,
}

pub struct View {
    pub number: u64,
    domain: u64,
    pub category: c_int,
    /// The C library's count of changes when the process's own locale was last seen to be this one.
    seen_at: AtomicI64,
    /// The last version that was seen to serve no file for it.
    idle_in: AtomicU64,
    pub bindings: Bindings,
    locale: &'static Kept,
    /// `LC_CTYPE` gives the encoding, and the spelling of what that lacks.
    characters: &'static Kept,
    /// `LANGUAGE`.
    pub wish: &'static Kept,
    /// Best first, each with a rank. The forms of a name share one, unless they drop its modifier,
    /// which may be a script.
    pub languages: Vec<(Language, usize)>,
}

/// Those that a domain has been asked in.
pub struct Views {
    all: Trie<View>,
    last: Slot<View>,
}

impl Views {
    pub const fn new() -> Self {
        Self { all: Trie::new(), last: Slot::new() }
    }

    /// The one that was last asked in, if this version is known to serve nothing for it.
    #[inline(always)]
    pub fn idle(&self, version: Version) -> Option<&'static View> {
        self.last.get().filter(|view| view.idle_in.load(Relaxed) == version.0)
    }

    /// The calling thread's. `None` for want of memory.
    #[inline(always)]
    pub fn get(&'static self, settings: Settings) -> Option<&'static View> {
        let wish = wish::present()?;
        let last = self.last.get().filter(|view| view.wish == wish && view.is_for(settings));
        last.or_else(|| self.find(settings, wish))
    }

    #[cold]
    fn find(&'static self, settings: Settings, wish: &'static Kept) -> Option<&'static View> {
        let Settings { domain, category, bindings, .. } = settings;
        let (locale, characters) =
            (settings.locale.kept().ok()?, Locale::of(libc::LC_CTYPE).kept().ok()?);
        let make = || {
            let (number, seen_at) = (next_number(), AtomicI64::new(i64::MIN));
            let languages = languages(locale.bytes(), wish.bytes())?;
            Ok::<_, NoMemory>(View {
                number,
                domain,
                category,
                seen_at,
                idle_in: AtomicU64::new(u64::MAX),
                bindings,
                locale,
                characters,
                wish,
                languages,
            })
        };
        let is_it = |it: &View| {
            (it.category, it.bindings, it.locale, it.characters, it.wish)
                == (category, bindings, locale, characters, wish)
        };
        let names = [locale, characters, wish].into_iter().chain(bindings.directory);
        let hash = names.fold(category as u64, |sum, it| xxh3_64_with_seed(it.bytes(), sum));
        let view = self.all.intern(hash, is_it, make).ok();
        self.last.set(view);
        view
    }
}

impl View {
    /// Reading the environment would cost as much as the rest of a lookup. So, as in glibc, a new
    /// `LANGUAGE` shows here only once some other setting has changed.
    #[inline(always)]
    pub fn is_for(&self, settings: Settings) -> bool {
        // SAFETY: with null it only asks.
        let is_global = || unsafe { libc::uselocale(ptr::null_mut()) }.addr() == usize::MAX;
        let changes = settings.locale.changes.into();
        (self.domain, self.category, self.bindings)
            == (settings.domain, settings.category, settings.bindings)
            && (self.seen_at.load(Relaxed) == changes && is_global()
                || self.has_locale(settings.locale, is_global().then_some(changes)))
    }

    #[inline(never)]
    fn has_locale(&self, locale: Locale, changes: Option<i64>) -> bool {
        let is_so = locale.is(self.locale)
            && Locale::of(libc::LC_CTYPE).is(self.characters)
            && wish::present() == Some(self.wish);
        changes.filter(|_| is_so).inspect(|&changes| self.seen_at.store(changes, Relaxed));
        is_so
    }

    pub fn note_idle(&self, version: Version) {
        if self.idle_in.load(Relaxed) != version.0 {
            self.idle_in.store(version.0, Relaxed);
        }
    }

    /// Whether the installed files are others after a `chdir`.
    pub fn is_relative(&self) -> bool {
        self.bindings.directory.is_some_and(|it| !it.bytes().starts_with(b"/"))
    }

    /// The calling thread is in this view. Every locale's encoding has ASCII, so that alone needs no
    /// converter, which takes a lock to open.
    pub fn encoder(&self, is_ascii: bool) -> Encoder {
        with_first_variable(&[c"OUTPUT_CHARSET"], |chosen| {
            // SAFETY: its result ends in NUL, and is used at once.
            let of_locale = unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) };
            let chosen =
                self.bindings.codeset.map(Kept::bytes).or(chosen.filter(|_| !is_privileged()));
            // What follows a `/` would be an option for iconv.
            let name = chosen.and_then(|it| it.split(|&byte| byte == b'/').next());
            match name.filter(|it| !it.is_empty()) {
                None if is_ascii => Encoder::Utf8,
                name => Encoder::new(name.unwrap_or(of_locale.to_bytes())),
            }
        })
    }
}

/// The directories that glibc would look in. It knows no equivalent names, so none are taken here: a
/// served `pt_BR` must not come before its own `pt`.
fn languages(locale: &[u8], wish: &[u8]) -> Result<Vec<(Language, usize)>, NoMemory> {
    let list = match locale {
        b"C" => locale,
        [b'C', b'.', ..] if glibc_version() >= (2, 39) => b"C",
        _ if wish.is_empty() => locale,
        _ => wish,
    };
    let names =
        list.split(|&byte| byte == b':').take_while(|name| !matches!(*name, b"C" | b"POSIX"));
    let mut all = memory::room::<(Language, usize)>(FORMS * names.clone().count())?;
    for (place, name) in names.enumerate() {
        for form in forms(name).into_iter().flatten() {
            if all.iter().all(|(known, _)| *known != form) {
                all.push((form, 2 * place + usize::from(form.modifier().is_empty())));
            }
        }
    }
    Ok(all)
}

fn forms(name: &[u8]) -> [Option<Language>; FORMS] {
    let name = str::from_utf8(name).unwrap_or_default();
    let (rest, modifier) =
        name.split_at_checked(name.find('@').unwrap_or(name.len())).unwrap_or_default();
    let written = rest.split('.').next().unwrap_or_default();
    let Some(whole) = Language::new(written).filter(|it| !it.is_base()) else { return [None; _] };
    // glibc takes `german`, but not `de-DE` or `DE`.
    let is_alias = written.len() > 3 && written.bytes().all(|byte| byte.is_ascii_alphabetic());
    let is_exact = is_alias || whole.as_str() == written;
    let is_code = is_alias || written.split('_').next() == Some(whole.code());
    let all = [(whole.as_str(), modifier, is_exact), (whole.code(), modifier, is_code)];
    let ([a, b], mut room) = (all, PathBuffer::default());
    [a, b, (a.0, "", a.2), (b.0, "", b.2)].map(|(start, end, is_taken)| {
        room.clear();
        [start, end].iter().try_for_each(|part| room.push(part.as_bytes())).ok()?;
        Language::new(room.as_c_str().to_str().ok()?).filter(|_| is_taken)
    })
}

fn glibc_version() -> (u32, u32) {
    // SAFETY: it gives a constant that ends in NUL.
    let version = unsafe { CStr::from_ptr(libc::gnu_get_libc_version()) };
    let mut numbers =
        version.to_str().unwrap_or_default().split('.').map(|it| it.parse().unwrap_or(0));
    (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0))
}
