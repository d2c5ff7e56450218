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

use crate::cache::Cache;
use crate::cancel::uncancelled;
use crate::clock::coarse_millis;
use crate::mapping::{Mapping, Purpose, Refusal};
use crate::memory::{NoMemory, pages};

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
    cache: Cache,
}

/// Null, or the pages of the last slot that was freed, all zeros. Fresh pages would cost a program
/// that opens and closes often as much as all the rest of opening.
static SPARE: AtomicPtr<Slot> = AtomicPtr::new(ptr::null_mut());

impl Slot {
    /// A free slot. It is mapped, because a lookup may need one and `malloc` takes locks.
    fn allocate() -> Option<NonNull<Slot>> {
        let spare = NonNull::new(SPARE.swap(ptr::null_mut(), AcqRel));
        let slot = spare.or_else(|| Some(pages::map(size_of::<Slot>())?.cast()))?;
        // SAFETY: the pages are this thread's, and are aligned and large enough. Every other field
        // is made of atomics, which start as zeros.
        unsafe { (&raw mut (*slot.as_ptr()).region).write(UnsafeCell::new(None)) };
        Some(slot)
    }

    /// # Safety
    /// `slot` is from [`Slot::allocate`], and nothing uses it any more.
    unsafe fn free(slot: *mut Slot) {
        // SAFETY: the slot is the caller's alone, and so is a spare that the swap returns.
        unsafe {
            slot.drop_in_place();
            slot.write_bytes(0, 1);
            let surplus = SPARE.swap(slot, AcqRel);
            if !surplus.is_null() {
                pages::unmap(surplus.cast(), size_of::<Slot>());
            }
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
            self.cache.clear();
            self.state.fetch_add(1, SeqCst);
        }
    }
}

/// Keeps a region mapped.
pub(crate) struct Pin<'c> {
    slot: &'c Slot,
    count: &'c AtomicUsize,
}

// SAFETY: a pin only reads its slot's region, which nothing writes while the slot has a pin.
unsafe impl Send for Pin<'_> {}
// SAFETY: as above.
unsafe impl Sync for Pin<'_> {}

impl<'c> Pin<'c> {
    #[inline]
    pub fn region(&self) -> (&Region, &Cache) {
        // SAFETY: the borrow ends before the pin does.
        unsafe { self.region_unbounded() }
    }

    /// # Safety
    /// Nothing borrowed from the result may be used once the pin is dropped.
    #[inline]
    pub unsafe fn region_unbounded(&self) -> (&'c Region, &'c Cache) {
        // SAFETY: a `Pin` leaves this file only once its slot was seen to be current, after it was
        // counted. A current slot has a region, and a counted one keeps it.
        (unsafe { (*self.slot.region.get()).as_ref().unwrap_unchecked() }, &self.slot.cache)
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
        const fn none() -> AtomicPtr<Slot> {
            AtomicPtr::new(ptr::null_mut())
        }
        let next_try = AtomicU64::new(0);
        Self { current: none(), lender: none(), slots: none(), next_try, link, frozen }
    }

    pub fn open(link: PathBuf, frozen: bool) -> Self {
        let connection = Self::new(link, frozen);
        let _ = connection.refresh();
        connection
    }

    pub fn link(&self) -> &Path {
        &self.link
    }

    #[inline]
    fn slot(&self, slot: *mut Slot) -> Option<&Slot> {
        // SAFETY: every slot pointer here is null or from `Slot::allocate`, was loaded with at
        // least acquire ordering, and is freed only by `drop`.
        unsafe { slot.as_ref() }
    }

    fn all_slots(&self) -> impl Iterator<Item = &Slot> {
        let first = self.slot(self.slots.load(Acquire));
        std::iter::successors(first, |slot| self.slot(slot.next.load(Acquire)))
    }

    /// Pins the region that is mapped now, without looking for a newer one.
    #[inline]
    pub fn pin_current(&self) -> Option<Pin<'_>> {
        loop {
            let current = self.current.load(Acquire);
            let slot = self.slot(current)?;
            let count = &slot.readers.get(stripe())?.0;
            count.fetch_add(1, SeqCst);
            let pin = Pin { slot, count };
            if self.current.load(SeqCst) == current {
                return Some(pin);
            }
        }
    }

    /// Pins the newest region that can be had.
    #[inline]
    pub fn pin(&self) -> Option<Pin<'_>> {
        match self.pin_current() {
            Some(pin) if !pin.region().0.mapping.header().is_abandoned() => Some(pin),
            abandoned => self.follow(abandoned),
        }
    }

    #[cold]
    fn follow<'c>(&'c self, mut pin: Option<Pin<'c>>) -> Option<Pin<'c>> {
        // The daemon may move on again while this thread maps; but never chase it for ever.
        for _ in 0..4 {
            let region = pin.as_ref().map(|pin| pin.region().0);
            if self.frozen || !(region.is_some_and(Region::has_successor) || self.take_turn()) {
                return pin;
            }
            let switched = self.switch(pin.as_ref(), Purpose::Lookup).is_ok();
            pin = self.pin_current();
            if !switched || pin.as_ref().is_some_and(|pin| !pin.region().0.has_successor()) {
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
            Some(pin) if !pin.region().0.mapping.header().is_abandoned() => Ok(()),
            abandoned => self.switch(abandoned.as_ref(), Purpose::Refresh),
        };
        self.pin_current().inspect(|pin| _ = pin.region().0.mapping.has_daemon(&self.link));
        self.reclaim();
        result
    }

    /// Maps what the link leads to in place of `old`. The caller's `errno` is left alone.
    fn switch(&self, old: Option<&Pin<'_>>, purpose: Purpose) -> Result<(), Refusal> {
        let errno = Errno::last_raw();
        let region = old.map(|pin| pin.region().0);
        let had_successor = region.is_some_and(Region::has_successor);
        let current = region.map(|region| &region.mapping);
        let open = || uncancelled(|| Mapping::open(&self.link, current, purpose));
        // A region can be retired and unlinked between reading the link and opening its target.
        let mapping = open().or_else(|refusal| if had_successor { open() } else { Err(refusal) });
        let result = mapping.and_then(|mapping| self.install(mapping, old));
        if result.is_err() {
            self.next_try.store(coarse_millis() + RETRY_MILLIS, Relaxed);
            region.inspect(|region| _ = region.stranded.fetch_or(had_successor, Relaxed));
        }
        Errno::set_raw(errno);
        result
    }

    fn install(&self, mapping: Mapping, old: Option<&Pin<'_>>) -> Result<(), Refusal> {
        let last = old.map_or(0, |pin| pin.region().0.version());
        let version_shift = last.saturating_add(1).saturating_sub(mapping.version().unwrap_or(0));
        let slot = self.take_slot().ok_or(Refusal::Io(NoMemory.into()))?;
        let region = Region { mapping, version_shift, stranded: AtomicBool::new(false) };
        // SAFETY: this thread took the slot from `FREE`, and no pin succeeds until it is current.
        unsafe { *slot.region.get() = Some(region) };
        slot.frozen.store(self.frozen, Relaxed);
        // The pin keeps the old slot from being reused, so an equal pointer is the same region.
        let expected = old.map_or(ptr::null(), |pin| ptr::from_ref(pin.slot)).cast_mut();
        let new = ptr::from_ref(slot).cast_mut();
        match self.current.compare_exchange(expected, new, SeqCst, Relaxed) {
            Ok(_) => old.into_iter().for_each(|pin| pin.slot.retire()),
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
            let next = &self.slot(new)?.next;
            let _ = self.slots.fetch_update(AcqRel, Acquire, |first| {
                next.store(first, Relaxed);
                Some(new)
            });
        }
    }

    /// The newest region, if it has lent before and so needs no pin.
    #[inline]
    pub fn lender(&self) -> Option<(&Region, &Cache)> {
        let slot = self.slot(self.lender.load(Acquire))?;
        // SAFETY: the slot was marked as lent under a pin, so it keeps its region until `release`,
        // which cannot run while `self` is borrowed.
        let region = unsafe { (*slot.region.get()).as_ref().unwrap_unchecked() };
        (!region.mapping.header().is_abandoned()).then_some((region, &slot.cache))
    }

    /// Keeps a pinned region mapped until `release`.
    pub fn lend<'c>(&'c self, pin: &Pin<'c>) {
        if !pin.slot.lent.load(Relaxed) {
            pin.slot.lent.store(true, SeqCst);
        }
        let slot = ptr::from_ref(pin.slot).cast_mut();
        if self.lender.load(Relaxed) != slot {
            self.lender.store(slot, Release);
        }
    }

    pub fn release(&mut self) {
        *self.lender.get_mut() = ptr::null_mut();
        self.all_slots().for_each(|slot| slot.lent.store(false, SeqCst));
        self.reclaim();
    }

    /// Unmaps the old regions that nothing reads. Unless it is frozen, their last readers have.
    fn reclaim(&self) {
        self.all_slots().for_each(Slot::reclaim);
    }

    /// Forgets what was cached for another search order or language.
    pub fn clear_caches(&mut self) {
        self.all_slots().for_each(|slot| slot.cache.clear());
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let mut next = *self.slots.get_mut();
        while !next.is_null() {
            let slot = next;
            // SAFETY: each slot is from `Slot::allocate` and is in the list once, and no pin
            // outlives the connection.
            unsafe {
                next = *(*slot).next.get_mut();
                Slot::free(slot);
            }
        }
    }
}

impl Region {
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
    let megabyte = ptr::from_ref(&marker).addr() as u64 >> 20;
    (megabyte.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 60) as usize % STRIPES
}
