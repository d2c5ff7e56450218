//! Which region a client reads, and when an old one can be unmapped. No thread waits for another,
//! so a thread that stops, or vanishes in a `fork`, costs at most one mapping.
//!
//! Each mapping sits in a `Slot`. Slots are reused but not freed while the connection lives, so a
//! reader can always count itself into one, and check afterwards that it is still the current one.
//! The reader's "count, then check" and the replacer's "replace, then look at the counts" are all
//! sequentially consistent, so at least one of the two sees the other.

use std::cell::UnsafeCell;
use std::path::{Path, PathBuf};
use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, AtomicUsize};

use nix::errno::Errno;

use crate::clock::coarse_millis;
use crate::mapping::{Mapping, Purpose, Refusal};
use crate::memo::{Memo, Placing};
use crate::memory::NoMemory;
use crate::memory::pages::Spare;
use crate::unwind::uncancelled;

/// How long to leave between tries to find a region.
const RETRY_MILLIS: u64 = 1000;
/// Threads count themselves on separate cache lines, so that they do not slow each other.
const STRIPES: usize = 16;

// A slot's state only ever rises, so a stale compare-and-swap fails. These are its values modulo 4.
// After `RETIRED` comes a fourth, while one thread unmaps.
const FREE: u64 = 0;
const RETIRED: u64 = 2;

/// A mapped region and what this client has learnt about it.
pub(crate) struct Region {
    pub mapping: Mapping,
    memos: [Memo; 2],
    /// Added to the region's versions, so that they rise even if a daemon lost its state.
    pub version_shift: u64,
    /// Whether the region is retired and its successor could not be mapped.
    stranded: AtomicBool,
}

#[repr(align(64))]
struct Stripe(AtomicUsize);

struct Slot {
    /// Written only by the thread that took the slot from `FREE` or from `RETIRED`.
    region: UnsafeCell<Option<Region>>,
    state: AtomicU64,
    /// Whether a borrow outlives its pin. Only `release` clears it.
    lent: AtomicBool,
    /// Whether its connection is frozen, so that its last reader must not unmap it.
    frozen: AtomicBool,
    next: AtomicPtr<Slot>,
    readers: [Stripe; STRIPES],
}

// SAFETY: a slot's region is written only while the slot has no pin and no loan.
unsafe impl Sync for Slot {}

static SPARE: Spare = Spare::new();

/// Where every connection starts. It counts as lent for good, so it is never reclaimed.
static START: Slot = Slot {
    region: UnsafeCell::new(Some(Region::new(Mapping::nothing(), [const { Memo::none() }; _], 0))),
    state: AtomicU64::new(FREE),
    lent: AtomicBool::new(true),
    frozen: AtomicBool::new(true),
    next: AtomicPtr::new(ptr::null_mut()),
    readers: [const { Stripe(AtomicUsize::new(0)) }; _],
};

const fn start() -> AtomicPtr<Slot> {
    AtomicPtr::new(ptr::from_ref(&START).cast_mut())
}

impl Slot {
    /// A free slot. It is mapped, because a lookup may need one and `malloc` takes locks.
    fn allocate() -> Option<NonNull<Slot>> {
        let slot = SPARE.take(size_of::<Slot>())?.cast::<Slot>();
        // SAFETY: the pages are this thread's, and are aligned and large enough. Every other field
        // is made of atomics, which start as zeros.
        unsafe { (&raw mut (*slot.as_ptr()).region).write(UnsafeCell::new(None)) };
        Some(slot)
    }

    /// # Safety
    /// `slot` is from [`Slot::allocate`], and nothing uses it any more.
    unsafe fn free(slot: NonNull<Slot>) {
        // SAFETY: the slot is the caller's alone.
        unsafe {
            slot.drop_in_place();
            SPARE.give_back(slot.cast(), size_of::<Slot>(), size_of::<Slot>());
        }
    }

    fn advance(&self, from: u64) -> bool {
        self.state.compare_exchange(from, from + 1, SeqCst, Relaxed).is_ok()
    }

    fn retire(&self) {
        self.state.fetch_add(1, SeqCst);
        self.reclaim();
    }

    /// Unmaps the region if it is retired and nothing reads it.
    #[cold]
    fn reclaim(&self) {
        let state = self.state.load(SeqCst);
        // `lent` is set under a pin, so it must be read after the counts.
        let unused =
            || self.readers.iter().all(|n| n.0.load(SeqCst) == 0) && !self.lent.load(SeqCst);
        if state % 4 == RETIRED && unused() && self.advance(state) {
            // SAFETY: the slot is not current, so no new pin succeeds; it has no pins or loans; and
            // only one thread can advance it from this state.
            unsafe { *self.region.get() = None };
            self.state.fetch_add(1, SeqCst);
        }
    }
}

/// Keeps a region mapped.
pub(crate) struct Pin<'c> {
    slot: &'c Slot,
    count: &'c AtomicUsize,
}

impl<'c> Pin<'c> {
    #[inline]
    pub fn region(&self) -> &Region {
        // SAFETY: the borrow ends before the pin does.
        unsafe { self.region_unbounded() }
    }

    /// # Safety
    /// Nothing borrowed from the result may be used once the pin is dropped, unless it is lent.
    #[inline]
    pub unsafe fn region_unbounded(&self) -> &'c Region {
        // SAFETY: a `Pin` leaves this file only once its slot was seen to be current, after it was
        // counted. A current slot has a region, and a counted one keeps it.
        unsafe { (*self.slot.region.get()).as_ref().unwrap_unchecked() }
    }
}

impl Drop for Pin<'_> {
    #[inline]
    fn drop(&mut self) {
        self.count.fetch_sub(1, SeqCst);
        if self.slot.state.load(SeqCst) % 4 == RETIRED && !self.slot.frozen.load(Relaxed) {
            self.slot.reclaim();
        }
    }
}

pub(crate) struct Connection {
    current: AtomicPtr<Slot>,
    /// The slot that lent last. It stays mapped until `release`, so it is read with no pin.
    lender: AtomicPtr<Slot>,
    slots: AtomicPtr<Slot>,
    next_try: AtomicU64,
    link: PathBuf,
    frozen: bool,
}

impl Connection {
    /// A connection that has not looked for a region.
    pub const fn new(link: PathBuf, frozen: bool) -> Self {
        let (slots, next_try) = (AtomicPtr::new(ptr::null_mut()), AtomicU64::new(0));
        Self { current: start(), lender: start(), slots, next_try, link, frozen }
    }

    pub fn open(link: PathBuf, frozen: bool) -> Self {
        let connection = Self::new(link, frozen);
        if connection.refresh().is_err() {
            // For a memo of the linked and the built-in messages.
            let _ = connection.install(Mapping::nothing(), &connection.pin_current());
        }
        connection
    }

    pub fn link(&self) -> &Path {
        &self.link
    }

    /// The slot that `current` or `lender` leads to.
    #[inline(always)]
    fn slot(&self, pointer: &AtomicPtr<Slot>) -> &Slot {
        // SAFETY: it is `START` or from `Slot::allocate`, and is freed only by `drop`.
        unsafe { &*pointer.load(Acquire) }
    }

    fn all_slots(&self) -> impl Iterator<Item = &Slot> {
        // SAFETY: it is null or from `Slot::allocate`, and is freed only by `drop`.
        let follow = |pointer: &AtomicPtr<Slot>| unsafe { pointer.load(Acquire).as_ref() };
        std::iter::successors(follow(&self.slots), move |slot| follow(&slot.next))
    }

    /// Pins the region that is mapped now, without looking for a newer one.
    #[inline(always)]
    fn pin_current(&self) -> Pin<'_> {
        loop {
            let slot = self.slot(&self.current);
            let count = &slot.readers.get(stripe()).unwrap_or(&slot.readers[0]).0;
            count.fetch_add(1, SeqCst);
            let pin = Pin { slot, count };
            if ptr::eq(self.current.load(SeqCst), slot) {
                return pin;
            }
        }
    }

    /// Pins the newest region that can be had.
    #[inline(always)]
    pub fn pin(&self) -> Pin<'_> {
        let pin = self.pin_current();
        if pin.region().is_abandoned() { self.follow(pin) } else { pin }
    }

    #[cold]
    fn follow<'c>(&'c self, mut pin: Pin<'c>) -> Pin<'c> {
        // The daemon may move on again while this thread maps; but never chase it for ever.
        for _ in 0..4 {
            if self.frozen || !(pin.region().has_successor() || self.take_turn()) {
                let is_overtaken = !ptr::eq(self.current.load(Acquire), pin.slot);
                return if is_overtaken { self.pin_current() } else { pin };
            }
            let switched = self.switch(&pin, Purpose::Lookup).is_ok();
            pin = self.pin_current();
            if !switched || !pin.region().has_successor() {
                break;
            }
        }
        pin
    }

    /// Whether it is time to look for a daemon, and this thread is the one to do it.
    fn take_turn(&self) -> bool {
        let (now, next) = (coarse_millis(), self.next_try.load(Relaxed));
        now >= next
            && self.next_try.compare_exchange(next, now + RETRY_MILLIS, Relaxed, Relaxed).is_ok()
    }

    /// Follows the daemon in a call that is not a lookup. It also makes the system calls that
    /// later ones would have to, since the program may sandbox itself next.
    pub fn refresh(&self) -> Result<(), Refusal> {
        let result = match self.pin_current() {
            pin if pin.region().is_abandoned() => self.switch(&pin, Purpose::Refresh),
            _ => Ok(()),
        };
        self.pin_current().region().mapping.has_daemon(&self.link);
        self.reclaim();
        result
    }

    /// Maps what the link leads to in place of `old`. The caller's `errno` is left alone.
    fn switch(&self, old: &Pin<'_>, purpose: Purpose) -> Result<(), Refusal> {
        let errno = Errno::last_raw();
        let region = old.region();
        let had_successor = region.has_successor();
        let open = || uncancelled(|| Mapping::open(&self.link, &region.mapping, purpose));
        // A region can be retired and unlinked between reading the link and opening its target.
        let mapping = open().or_else(|refusal| if had_successor { open() } else { Err(refusal) });
        let result = mapping.and_then(|mapping| self.install(mapping, old));
        if result.is_err() {
            self.next_try.store(coarse_millis() + RETRY_MILLIS, Relaxed);
            region.stranded.fetch_or(had_successor, Relaxed);
        }
        Errno::set_raw(errno);
        result
    }

    fn install(&self, mapping: Mapping, old: &Pin<'_>) -> Result<(), Refusal> {
        let least = old.region().version().saturating_add(1);
        let version_shift = mapping.version().map_or(0, |version| least.saturating_sub(version));
        let slot = self.take_slot().ok_or(Refusal::Io(NoMemory.into()))?;
        let memos = Memo::for_region(mapping.header().root().end as usize);
        let region = Region::new(mapping, memos, version_shift);
        // SAFETY: this thread took the slot from `FREE`, and no pin succeeds until it is current.
        unsafe { *slot.region.get() = Some(region) };
        slot.frozen.store(self.frozen, Relaxed);
        // The pin keeps the old slot from being reused, so an equal pointer is the same region.
        let [expected, new] = [old.slot, slot].map(|slot| ptr::from_ref(slot).cast_mut());
        match self.current.compare_exchange(expected, new, SeqCst, Relaxed) {
            Ok(_) => old.slot.retire(),
            Err(_) => slot.retire(),
        }
        Ok(())
    }

    fn take_slot(&self) -> Option<&Slot> {
        loop {
            let take = |slot: &&Slot| {
                let state = slot.state.load(Relaxed);
                state % 4 == FREE && slot.advance(state)
            };
            if let Some(slot) = self.all_slots().find(take) {
                return Some(slot);
            }
            let new = Slot::allocate()?.as_ptr();
            // SAFETY: it is freed only by `drop`.
            let next = unsafe { &(*new).next };
            let _ = self.slots.fetch_update(AcqRel, Acquire, |first| {
                next.store(first, Relaxed);
                Some(new)
            });
        }
    }

    /// The newest region, if it has lent before and so needs no pin.
    #[inline(always)]
    pub fn lender(&self) -> Option<&Region> {
        // SAFETY: the slot was marked as lent under a pin, so it keeps its region until `release`,
        // which cannot run while `self` is borrowed.
        let region = unsafe { (*self.slot(&self.lender).region.get()).as_ref().unwrap_unchecked() };
        (!region.is_abandoned()).then_some(region)
    }

    /// The newest region that can be had, kept mapped until `release`.
    pub fn lend(&self) -> &Region {
        let pin = self.pin();
        if !pin.slot.lent.load(Relaxed) {
            pin.slot.lent.store(true, SeqCst);
        }
        let slot = ptr::from_ref(pin.slot).cast_mut();
        if self.lender.load(Relaxed) != slot {
            self.lender.store(slot, Release);
        }
        // SAFETY: it is marked as lent, and `release` cannot run while `self` is borrowed.
        unsafe { pin.region_unbounded() }
    }

    pub fn release(&mut self) {
        self.lender = start();
        self.all_slots().for_each(|slot| slot.lent.store(false, SeqCst));
        self.reclaim();
    }

    /// Empties the only memos that can still be read.
    pub fn forget(&mut self) {
        self.lender = start();
        self.pin_current().region().memos.iter().for_each(Memo::clear);
    }

    /// Unmaps the old regions that nothing reads. Unless it is frozen, their last readers have.
    fn reclaim(&self) {
        self.all_slots().for_each(Slot::reclaim);
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let mut next = *self.slots.get_mut();
        while let Some(mut slot) = NonNull::new(next) {
            // SAFETY: each slot is from `Slot::allocate` and is in the list once, and no pin
            // outlives the connection.
            unsafe {
                next = *slot.as_mut().next.get_mut();
                Slot::free(slot);
            }
        }
    }
}

impl Region {
    const fn new(mapping: Mapping, memos: [Memo; 2], version_shift: u64) -> Self {
        Self { mapping, memos, version_shift, stranded: AtomicBool::new(false) }
    }

    #[inline(always)]
    pub fn memo(&self, placing: Placing) -> &Memo {
        let [in_runs, scattered] = &self.memos;
        if matches!(placing, Placing::InRuns) { in_runs } else { scattered }
    }

    #[inline(always)]
    fn is_abandoned(&self) -> bool {
        self.mapping.header().is_abandoned()
    }

    pub fn version(&self) -> u64 {
        self.mapping.version().unwrap_or(0).saturating_add(self.version_shift)
    }

    /// Whether the link leads to a newer region that has not been tried.
    pub fn has_successor(&self) -> bool {
        self.mapping.header().is_retired() && !self.stranded.load(Relaxed)
    }
}

/// Tells threads apart by their stacks. Thread-local storage would cost a call in a shared library,
/// and could allocate.
#[inline]
fn stripe() -> usize {
    let marker = 0_u8;
    let megabyte = ptr::from_ref(&marker).addr() >> 20;
    ((megabyte as u32).wrapping_mul(0x9E37_79B9) >> 28) as usize % STRIPES
}
