//! The domains that the program has named, and what it has bound them to. They are kept for good.

use std::ffi::{CStr, c_char, c_int};
use std::ptr;
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::Relaxed;

use msgd_client::memory::{List, NoMemory};
use nix::errno::Errno;

use super::theirs;
use super::view::{Bindings, Locale, Settings, View, Views};
use crate::hidden::Hidden;
use crate::kept::{Kept, Slot, keeping_errno, next_number};

type Text = *const c_char;

pub struct Domain {
    pub name: &'static Kept,
    pub number: u64,
    pub directory: Slot<Kept>,
    pub codeset: Slot<Kept>,
    pub views: Views,
    /// The C library's count of changes when it last gave this as its default.
    default_at: AtomicI32,
}

static ALL: List<Domain> = List::new();
/// The one that the C library last gave as its default. Some callers set that behind this library's back.
static DEFAULT: Slot<Domain> = Slot::new();
/// By the address that a name was last passed at. That may hold another name by now.
static HINTS: [Slot<Domain>; 64] = [const { Slot::new() }; _];

impl Domain {
    fn named(name: &CStr) -> Result<&'static Self, NoMemory> {
        let make = || {
            let (directory, codeset, views) = (Slot::new(), Slot::new(), Views::new());
            Ok(Self {
                name: Kept::of(name.to_bytes())?,
                number: next_number(),
                directory,
                codeset,
                views,
                default_at: AtomicI32::new(0),
            })
        };
        ALL.find_or_add(|it| it.name.bytes() == name.to_bytes(), make)
    }

    /// The one that a lookup means. `None` for want of memory.
    ///
    /// # Safety
    /// `name` is null or ends in NUL.
    #[inline(always)]
    pub unsafe fn of(name: Text, locale: Locale) -> Option<&'static Self> {
        if name.is_null() {
            let known = DEFAULT.get().filter(|it| it.default_at.load(Relaxed) == locale.changes);
            return known.or_else(|| Self::learn_default(locale));
        }
        let hint = HINTS.get((name.addr() as u32).wrapping_mul(0x9E37_79B9) as usize >> 26)?;
        // SAFETY: the name ends in NUL.
        unsafe {
            hint.get()
                .filter(|it| it.name.is(name))
                .or_else(|| Self::learn(CStr::from_ptr(name), hint))
        }
    }

    #[cold]
    fn learn_default(locale: Locale) -> Option<&'static Self> {
        // SAFETY: with null it only asks, and gives null or a name that ends in NUL.
        let name = unsafe {
            CStr::from_ptr(Some(theirs::textdomain(ptr::null())).filter(|it| !it.is_null())?)
        };
        let domain = keeping_errno(|| Self::named(name).ok())?;
        domain.default_at.store(locale.changes, Relaxed);
        DEFAULT.set(Some(domain));
        Some(domain)
    }

    #[cold]
    fn learn(name: &CStr, hint: &Slot<Self>) -> Option<&'static Self> {
        let domain = keeping_errno(|| Self::named(name).ok());
        hint.set(domain);
        domain
    }

    #[inline(always)]
    fn settings(&self, category: c_int, locale: Locale) -> Settings {
        let bindings = Bindings { directory: self.directory.get(), codeset: self.codeset.get() };
        Settings { domain: self.number, category, locale, bindings }
    }

    /// The calling thread's.
    #[inline(always)]
    pub fn view(&'static self, category: c_int, locale: Locale) -> Option<&'static View> {
        self.views.get(self.settings(category, locale))
    }

    /// Whether that is this one.
    #[inline(always)]
    pub fn is_in(&self, view: &View, category: c_int, locale: Locale) -> bool {
        view.is_for(self.settings(category, locale))
    }

    /// As `bindtextdomain` or `bind_textdomain_codeset`. It fails as they do for want of memory.
    ///
    /// # Safety
    /// `routine` is the C library's own of those two. Each string is null or ends in NUL.
    pub unsafe fn bind(
        name: Text,
        value: Text,
        routine: &Hidden,
        slot: fn(&Self) -> &Slot<Kept>,
    ) -> Text {
        // SAFETY: the caller's promise.
        unsafe {
            if name.is_null() || value.is_null() {
                return theirs::bind(routine, name, value);
            }
            let (given, kept) = (CStr::from_ptr(name), CStr::from_ptr(value).to_bytes());
            let Ok((domain, kept)) =
                keeping_errno(|| Ok::<_, NoMemory>((Self::named(given)?, Kept::of(kept)?)))
            else {
                Errno::ENOMEM.set();
                return ptr::null();
            };
            let result = theirs::bind(routine, name, value);
            if !result.is_null() {
                slot(domain).set(Some(kept));
            }
            result
        }
    }
}
