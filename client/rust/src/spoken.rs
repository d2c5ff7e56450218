//! Numbers the lists of languages that single calls ask for, so that a memo can tell them apart.

use std::cell::UnsafeCell;
use std::mem::MaybeUninit;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use msgd_format::{Languages, checksum};

/// How many lists a process numbers. Lookups in further ones are not remembered.
const LISTS: usize = 127;
const PLACES: usize = 16;
/// The longest way of writing a list that is recognised with no parsing.
const SPELLING: usize = 48;

const FREE: u8 = 0;
const BUSY: u8 = 1;
const READY: u8 = 2;

struct List {
    languages: Languages,
    spelling: Option<([u8; SPELLING], usize)>,
}

/// It is written once, by the thread that takes it from `FREE`.
struct Place(AtomicU8, UnsafeCell<MaybeUninit<List>>);

// SAFETY: the list is read only when the place is `READY`, and is not written after that.
unsafe impl Sync for Place {}

static ROSTER: [Place; LISTS] =
    [const { Place(AtomicU8::new(FREE), UnsafeCell::new(MaybeUninit::uninit())) }; _];

/// The languages of a lookup.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Spoken<'a> {
    pub(crate) languages: &'a Languages,
    /// 0 for the client's own.
    pub(crate) number: Option<u8>,
}

impl<'a> Spoken<'a> {
    pub(crate) fn new(languages: &'a Languages) -> Self {
        let make = || Some(List { languages: *languages, spelling: None });
        let is_it = |list: &List| list.languages.as_slice() == languages.as_slice();
        find_or_add(languages.digest(), is_it, make).unwrap_or(Self { languages, number: None })
    }

    /// Reads a list such as `pt_BR:es`. `room` is for one that the process cannot keep.
    #[inline]
    pub fn parse(text: &[u8], room: &'a mut Option<Languages>) -> Option<Self> {
        let parse = || Languages::new(str::from_utf8(text).ok()?);
        let is_it = |list: &List| {
            list.spelling.as_ref().is_some_and(|(bytes, len)| bytes.get(..*len) == Some(text))
        };
        let make = || {
            let mut bytes = [0; SPELLING];
            bytes.get_mut(..text.len())?.copy_from_slice(text);
            Some(List { languages: parse()?, spelling: Some((bytes, text.len())) })
        };
        find_or_add(checksum(text), is_it, make).or_else(|| Some(Self::new(room.insert(parse()?))))
    }
}

#[inline]
fn find_or_add(
    hash: u64,
    is_it: impl Fn(&List) -> bool,
    make: impl Fn() -> Option<List>,
) -> Option<Spoken<'static>> {
    let first = (((hash >> 32) * LISTS as u64) >> 32) as usize;
    for at in (first..first + PLACES).map(|at| at % LISTS) {
        let Place(state, list) = ROSTER.get(at)?;
        if state.load(Relaxed) == FREE {
            let new = make()?;
            if state.compare_exchange(FREE, BUSY, Relaxed, Relaxed).is_ok() {
                // SAFETY: this thread took the place, and no other reads it until it is ready.
                unsafe { (*list.get()).write(new) };
                state.store(READY, Release);
            }
        }
        if state.load(Acquire) == READY {
            // SAFETY: it is ready.
            let list = unsafe { (*list.get()).assume_init_ref() };
            if is_it(list) {
                return Some(Spoken { languages: &list.languages, number: Some(at as u8 + 1) });
            }
        }
    }
    None
}
