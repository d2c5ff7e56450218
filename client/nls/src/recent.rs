//! The latest answer for each message that the program has asked for. It is only a hint: an answer
//! names its own key and stamp, so a race between threads can cause a miss but never a wrong text.

use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

use msgd_client::memory::{self, NoMemory};
use once_cell::race::OnceBox;

use crate::answer::{Answer, Key};

const SMALLEST: usize = 256;
const PROBES: usize = 8;

/// Open-addressed tables, each twice the size of the one before. Only the last is in use; the
/// others stay, since a thread may still be reading them.
#[derive(Default)]
pub struct Recent {
    level: AtomicUsize,
    tables: [OnceBox<Table>; 20],
}

struct Table {
    slots: Vec<AtomicPtr<Answer>>,
    used: AtomicUsize,
}

impl Table {
    fn new(size: usize) -> Result<Box<Self>, NoMemory> {
        let mut slots = memory::room(size)?;
        slots.resize_with(size, AtomicPtr::default);
        memory::boxed(Self { slots, used: AtomicUsize::new(0) })
    }

    /// The slots that `key` may be in, each with its answer.
    #[inline]
    fn probe(&self, key: Key) -> impl Iterator<Item = (&AtomicPtr<Answer>, Option<&Answer>)> {
        // The top bits of this product spread a run of numbers evenly.
        let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        let first = ((hash * (self.slots.len() - PROBES) as u64) >> 32) as usize;
        let slots = self.slots.get(first..first + PROBES).unwrap_or_default();
        // SAFETY: a slot is null, or holds an answer that the caller of `put` vouched for.
        slots.iter().map(|slot| (slot, unsafe { slot.load(Acquire).as_ref() }))
    }
}

impl Recent {
    #[inline]
    pub fn get(&self, key: Key) -> Option<&Answer> {
        let table = self.tables.get(self.level.load(Relaxed))?.get()?;
        table.probe(key).map_while(|(_, answer)| answer).find(|answer| answer.key == key)
    }

    /// # Safety
    /// `answer` lives for as long as `self` is used.
    pub unsafe fn put(&self, answer: &Answer) -> Option<()> {
        let level = self.level.load(Relaxed);
        let table =
            self.tables.get(level)?.get_or_try_init(|| Table::new(SMALLEST << level)).ok()?;
        let is_for_it = |held: Option<&Answer>| held.is_none_or(|held| held.key == answer.key);
        let mut slots = table.probe(answer.key);
        let (slot, held) =
            slots.find(|(_, held)| is_for_it(*held)).or_else(|| table.probe(answer.key).last())?;
        slot.store(ptr::from_ref(answer).cast_mut(), Release);
        // The next table starts empty, and lookups fill it.
        if held.is_none()
            && table.used.fetch_add(1, Relaxed) > table.slots.len() / 4
            && level + 1 < self.tables.len()
        {
            self.level.fetch_max(level + 1, Relaxed);
        }
        Some(())
    }
}
