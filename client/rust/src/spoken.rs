//! Numbers the lists of languages that single calls ask for, so that a memo can tell them apart.

use std::array;
use std::cell::UnsafeCell;
use std::mem::MaybeUninit;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use msgd_format::Languages;

use crate::memo::GOLDEN;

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
    /// The [`ends`] of its spelling, and all of that.
    spelling: ((u64, u64, usize), [u8; SPELLING]),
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
    /// 0 for the client's own, and more than `LISTS` if it has none.
    number: usize,
}

impl<'a> Spoken<'a> {
    #[inline(always)]
    pub(crate) fn own(languages: &'a Languages) -> Self {
        Self { languages, number: 0 }
    }

    #[inline]
    pub(crate) fn new(languages: &'a Languages) -> Self {
        let make = || Some(List { languages: *languages, spelling: ((0, 0, usize::MAX), [0; _]) });
        let is_it = |list: &List| list.languages.is(languages);
        find_or_add(languages.digest(), is_it, make)
            .unwrap_or(Self { languages, number: usize::MAX })
    }

    /// Reads a list such as `pt_BR:es`. `room` is for one that the process cannot keep.
    #[inline(always)]
    pub fn parse(text: &[u8], room: &'a mut Option<Languages>) -> Option<Self> {
        let parse = move || Languages::new(str::from_utf8(text).ok()?);
        let ends = ends(text);
        let is_it = move |List { spelling, .. }: &List| {
            spelling.0 == ends && (text.len() <= 16 || spelling.1.starts_with(text))
        };
        let make = move || {
            let mut bytes = [0; SPELLING];
            bytes.get_mut(..text.len())?.copy_from_slice(text);
            Some(List { languages: parse()?, spelling: (ends, bytes) })
        };
        match find_or_add((ends.0 ^ ends.1.rotate_left(29)).wrapping_mul(GOLDEN), is_it, make) {
            None => Some(Self::new(room.insert(parse()?))),
            found => found,
        }
    }

    /// It has seven bits.
    #[inline(always)]
    pub(crate) fn number(self) -> Option<u64> {
        (self.number <= LISTS).then_some(self.number as u64)
    }
}

/// A text's first and last bytes, and its length. For up to 16 bytes they tell all of it.
#[inline(always)]
fn ends(text: &[u8]) -> (u64, u64, usize) {
    fn of<const N: usize>(text: &[u8]) -> Option<(u64, u64, usize)> {
        let word =
            |bytes: &[u8; N]| u64::from_le_bytes(array::from_fn(|at| *bytes.get(at).unwrap_or(&0)));
        Some((word(text.first_chunk()?), word(text.last_chunk()?), text.len()))
    }
    let short = || of::<2>(text).or_else(|| of::<1>(text));
    of::<8>(text).or_else(|| of::<4>(text)).or_else(short).unwrap_or_default()
}

#[inline(always)]
fn find(at: usize, is_it: impl Fn(&List) -> bool) -> Option<Spoken<'static>> {
    let Place(_, list) = ROSTER.get(at).filter(|place| place.0.load(Acquire) == READY)?;
    // SAFETY: it is ready.
    let list = unsafe { (*list.get()).assume_init_ref() };
    is_it(list).then_some(Spoken { languages: &list.languages, number: at + 1 })
}

#[inline(always)]
fn find_or_add(
    hash: u64,
    is_it: impl Fn(&List) -> bool + Copy,
    make: impl Fn() -> Option<List>,
) -> Option<Spoken<'static>> {
    let first = (((hash >> 32) * LISTS as u64) >> 32) as usize;
    match find(first, is_it) {
        None => add(first, is_it, make),
        found => found,
    }
}

#[cold]
fn add(
    first: usize,
    is_it: impl Fn(&List) -> bool,
    make: impl Fn() -> Option<List>,
) -> Option<Spoken<'static>> {
    (first..first + PLACES).map(|at| at % LISTS).find_map(|at| {
        let Place(state, list) = ROSTER.get(at)?;
        if state.load(Relaxed) == FREE
            && let Some(new) = make()
            && state.compare_exchange(FREE, BUSY, Relaxed, Relaxed).is_ok()
        {
            // SAFETY: this thread took the place, and no other reads it until it is ready.
            unsafe { (*list.get()).write(new) };
            state.store(READY, Release);
        }
        find(at, &is_it)
    })
}
