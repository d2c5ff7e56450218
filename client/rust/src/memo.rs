//! What a client has worked out about one region, so that it need not do so again.
//!
//! It is a hash table of rows. A row counts only while its stamp is the current one, so a publish
//! empties the table without touching it. No thread waits for another: a row that is being written
//! is a miss.
//!
//! A reader checks the stamp before and after it reads the rest of a row. That is enough because a
//! row's stamp only rises while it can be read. So a row is written at most once under each
//! stamp.

use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64, AtomicUsize, fence};

use msgd_format::region::Root;

use crate::memory::pages::Spare;

const ROW: usize = size_of::<Row>();
/// The bytes that are in use at first. They double when too many rows are out of place.
const FIRST_SIZE: usize = 32 << 10;
/// They may grow to half the size of what the region serves, within these limits.
const LIMITS: (usize, usize) = (512 << 10, 64 << 20);
/// How many rows a question may be in.
const PLACES: usize = 16;
pub(crate) const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
/// The stamp of a row that is being written.
const BUSY: u64 = u64::MAX;

/// The high half of every stamp.
static EPOCH: AtomicU64 = AtomicU64::new(1 << 32);
static SPARES: [Spare; 2] = [const { Spare::new() }; _];

/// Empties every memo in the process.
pub(crate) fn forget_all() {
    EPOCH.fetch_add(1 << 32, Release);
}

/// Stands for one version of a region, between two calls of [`forget_all`].
#[derive(Clone, Copy)]
pub(crate) struct Stamp(u64);

impl Stamp {
    /// The end of what is published rises with each version.
    #[inline(always)]
    pub fn of(root: Root) -> Self {
        Self(u64::from(root.end) | EPOCH.load(Relaxed))
    }
}

/// A region has a memo for each, so that scattered rows are never in the way of a run.
#[derive(Clone, Copy)]
pub(crate) enum Placing {
    /// Neighbouring numbers have neighbouring rows, so hardly any need be out of place.
    InRuns,
    Scattered,
}

#[derive(Clone, Copy)]
pub(crate) struct Question {
    pub placing: Placing,
    /// Never 0.
    pub word: u64,
    /// Its first place, in bytes. Only some of the low bits count.
    pub place: u64,
}

/// An answer. The memo does not know what it means.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Note(pub NonNull<u8>, pub u64);

#[repr(C, align(32))]
struct Row {
    stamp: AtomicU64,
    question: AtomicU64,
    pointer: AtomicPtr<u8>,
    details: AtomicU64,
}

impl Row {
    #[inline(always)]
    fn read(&self, stamp: Stamp, question: Question, is_whole: bool) -> Option<Note> {
        if self.stamp.load(Acquire) != stamp.0 || self.question.load(Relaxed) != question.word {
            return None;
        }
        let pointer = self.pointer.load(Relaxed);
        let details = if is_whole { self.details.load(Relaxed) } else { 0 };
        fence(Acquire);
        // SAFETY: the row was whole, so this is the pointer of a note.
        (self.stamp.load(Relaxed) == stamp.0)
            .then(|| Note(unsafe { NonNull::new_unchecked(pointer) }, details))
    }
}

pub(crate) struct Memo {
    /// All zeros at first.
    rows: NonNull<Row>,
    /// The offset of the last row that is in use. It is a row less than a power of two.
    last: AtomicUsize,
    /// The bytes that are mapped, or 0 if it remembers nothing.
    size: usize,
    spare: Option<&'static Spare>,
    /// How many rows were put out of place under the stamp `crowded_at`.
    crowding: AtomicUsize,
    crowded_at: AtomicU64,
}

// SAFETY: the rows are all atomics, and any thread may unmap them.
unsafe impl Send for Memo {}
// SAFETY: as above.
unsafe impl Sync for Memo {}

impl Memo {
    pub const fn none() -> Self {
        static EMPTY: Row = Row {
            stamp: AtomicU64::new(0),
            question: AtomicU64::new(0),
            pointer: AtomicPtr::new(ptr::null_mut()),
            details: AtomicU64::new(0),
        };
        Self::new(NonNull::from_ref(&EMPTY), 0, 0, None)
    }

    const fn new(
        rows: NonNull<Row>,
        last: usize,
        size: usize,
        spare: Option<&'static Spare>,
    ) -> Self {
        let (crowding, crowded_at) = (AtomicUsize::new(0), AtomicU64::new(0));
        Self { rows, last: AtomicUsize::new(last), size, spare, crowding, crowded_at }
    }

    /// A memo for each [`Placing`], for a region that has published `bytes`. With no memory, they
    /// remember nothing.
    pub fn for_region(bytes: usize) -> [Self; 2] {
        let size = 1 << (bytes / 2).clamp(LIMITS.0, LIMITS.1).ilog2();
        SPARES.each_ref().map(|spare| match spare.take(size) {
            Some(rows) => Self::new(rows.cast(), FIRST_SIZE - ROW, size, Some(spare)),
            None => Self::none(),
        })
    }

    #[inline(always)]
    fn row(&self, place: u64) -> &Row {
        // SAFETY: `last` is a multiple of the size of a row, and the rows reach beyond it.
        unsafe { self.rows.byte_add(place as usize & self.last.load(Relaxed)).as_ref() }
    }

    /// They come in pairs that share a cache line.
    fn places(&self, question: Question) -> impl Iterator<Item = &Row> {
        let next = |place: &u64| Some((place | 1).wrapping_mul(GOLDEN).rotate_left(32));
        let pairs = std::iter::successors(Some(question.place), next).take(PLACES / 2);
        pairs.flat_map(|place| [place, place ^ ROW as u64]).map(|place| self.row(place))
    }

    /// The answer that was put under `stamp`, if it is in its first place, as nearly all are.
    /// Unless it `is_whole`, only its pointer is read.
    #[inline(always)]
    pub fn get(&self, stamp: Stamp, question: Question, is_whole: bool) -> Option<Note> {
        self.row(question.place).read(stamp, question, is_whole)
    }

    /// The answer from any of its places; or else that of `find`, which it tries to remember.
    #[cold]
    pub fn learn(
        &self,
        stamp: Stamp,
        question: Question,
        find: &dyn Fn() -> Option<Note>,
    ) -> Option<Note> {
        let mut taken = self.places(question).take_while(|row| row.stamp.load(Relaxed) >= stamp.0);
        taken.find_map(|row| row.read(stamp, question, true)).or_else(|| {
            // What `find` sees must be as new as the stamp's epoch says.
            fence(Acquire);
            find().inspect(|&note| self.put(stamp, question, note))
        })
    }

    fn put(&self, stamp: Stamp, question: Question, note: Note) {
        let mut is_out_of_place = false;
        for row in self.places(question).filter(|_| self.size != 0) {
            let held = row.stamp.load(Relaxed);
            if held < stamp.0 && row.stamp.compare_exchange(held, BUSY, Acquire, Relaxed).is_ok() {
                fence(Release);
                row.question.store(question.word, Relaxed);
                row.pointer.store(note.0.as_ptr(), Relaxed);
                row.details.store(note.1, Relaxed);
                row.stamp.store(stamp.0, Release);
                break;
            } else if held == stamp.0 {
                if row.question.load(Relaxed) == question.word {
                    return;
                }
                is_out_of_place = true;
            }
        }
        if is_out_of_place {
            self.count_crowding(stamp);
        }
    }

    /// Doubles the rows in use if one in 256 is out of place. A race only loses a count.
    fn count_crowding(&self, stamp: Stamp) {
        let is_same = self.crowded_at.swap(stamp.0, Relaxed) == stamp.0;
        let count = if is_same { self.crowding.load(Relaxed) + 1 } else { 1 };
        self.crowding.store(count, Relaxed);
        let last = self.last.load(Relaxed);
        if count > last / ROW / 256
            && last + ROW < self.size
            && self.last.compare_exchange(last, 2 * last + ROW, Relaxed, Relaxed).is_ok()
        {
            // Or half of the rows would be in the way, and never be found.
            forget_all();
        }
    }

    /// Empties it, when what its notes point to is to be freed. No other thread may be using its rows.
    pub fn clear(&self) {
        let used = self.size.min(self.last.load(Relaxed) + ROW) as u64;
        for row in (0..used).step_by(ROW).map(|place| self.row(place)) {
            [&row.stamp, &row.question].into_iter().for_each(|word| word.store(0, Relaxed));
        }
        self.crowding.store(0, Relaxed);
    }
}

impl Drop for Memo {
    fn drop(&mut self) {
        if let Some(spare) = self.spare {
            // SAFETY: `for_region` took these pages, and only the rows in use have been written.
            unsafe { spare.give_back(self.rows.cast(), self.size, *self.last.get_mut() + ROW) };
        }
    }
}
