//! Remembers where each group's tables are, so that the search order and the fallback between
//! languages are settled once for each version, not at every lookup.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use msgd_format::catalog::{Entry, Table};
use msgd_format::{Group, Id};

const LINES: usize = 256;
/// How many languages deep a group is cached.
const WAYS: usize = 3;

/// Each word holds a stamp, which names an index, and the offset of a table. A word is used only if
/// the stamp is current and the table is for the wanted group. Every thread would store the same
/// word for those two, so races between threads can cause a miss but never a wrong answer.
pub(crate) struct Cache([[AtomicU64; LINES]; WAYS]);

#[inline]
fn line(group: Group) -> usize {
    // A facility's own messages have the low bit set, so that bit alone would waste half the lines.
    let bits = group.bits() as usize;
    if group.as_set().is_some() { bits % LINES } else { bits / 2 % LINES }
}

impl Cache {
    pub fn new() -> Self {
        Self([const { [const { AtomicU64::new(0) }; LINES] }; WAYS])
    }

    pub fn clear(&self) {
        self.0.iter().flatten().for_each(|word| word.store(0, Relaxed));
    }

    #[inline]
    fn table<'a>(
        &self,
        way: usize,
        stamp: u32,
        data: &'a [u8],
        group: Group,
    ) -> Option<(usize, Table<'a>)> {
        let word = self.0.get(way)?.get(line(group))?.load(Relaxed);
        let offset = (word >> 32) as usize;
        if word as u32 != stamp {
            return None;
        }
        Some((offset, Table::at(data, offset).filter(|table| table.group() == group)?))
    }

    /// The message, and the offset of its catalog. `None` means only that the cache cannot tell.
    #[inline]
    pub fn get<'a>(&self, stamp: u32, data: &'a [u8], id: Id) -> Option<(usize, Entry<'a>)> {
        for way in 0..WAYS {
            let (offset, table) = self.table(way, stamp, data, id.group)?;
            if let Some(entry) = table.get(id.number) {
                return Some((offset.wrapping_sub(table.offset_in_catalog()), entry));
            }
        }
        None
    }

    pub fn knows(&self, stamp: u32, data: &[u8], group: Group) -> bool {
        self.table(0, stamp, data, group).is_some()
    }

    /// Stores the offsets of the first tables that a search of `group` would try, in its order.
    pub fn fill(&self, stamp: u32, group: Group, tables: impl Iterator<Item = usize>) {
        for (word, offset) in self.0.iter().filter_map(|way| way.get(line(group))).zip(tables) {
            word.store((offset as u64) << 32 | u64::from(stamp), Relaxed);
        }
    }
}
