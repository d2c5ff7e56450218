//! Remembers where each group's tables are, so that the search order and the fallback between
//! languages are settled once for each version, not at every lookup.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use msgd_format::Group;
use msgd_format::catalog::{Entry, Table};
use msgd_format::index::Query;

const WORDS: usize = 1024;
/// How many languages deep a group is cached.
const WAYS: usize = 3;

/// Each word holds a stamp, which names an index, and the offset of a table. A word is used only if
/// the stamp is current and the table is for the wanted group. Every thread would store the same
/// word for those two, so races between threads can cause a miss but never a wrong answer. All
/// zeros is an empty cache.
pub(crate) struct Cache([AtomicU64; WORDS]);

/// A message, and the offset of its catalog.
type Hit<'a> = (usize, Entry<'a>);

#[inline(always)]
fn hit<'a>(offset: usize, table: Table<'_>, entry: Entry<'a>) -> Hit<'a> {
    (offset.wrapping_sub(table.offset_in_catalog()), entry)
}

#[inline(always)]
fn read<'a>(word: &AtomicU64, stamp: u32, data: &'a [u8]) -> Option<(usize, Table<'a>)> {
    let word = word.load(Relaxed);
    let offset = (word >> 32) as usize;
    if word as u32 == stamp { Some((offset, Table::at(data, offset)?)) } else { None }
}

impl Cache {
    pub fn clear(&self) {
        self.0.iter().for_each(|word| word.store(0, Relaxed));
    }

    /// A group has two words to choose from for each way, and all six are different.
    #[inline(always)]
    fn word(&self, group: Group, way: usize, choice: usize) -> Option<&AtomicU64> {
        self.0.get((group.bits() as usize + 170 * way + 511 * choice) % WORDS)
    }

    fn table<'a>(
        &self,
        stamp: u32,
        data: &'a [u8],
        group: Group,
        way: usize,
    ) -> Option<(usize, Table<'a>)> {
        let mut tables =
            (0..2).filter_map(|choice| read(self.word(group, way, choice)?, stamp, data));
        tables.find(|(_, table)| table.group() == group)
    }

    /// The whole of most lookups: the first place that [`Cache::get`] would look.
    #[inline(always)]
    pub fn glance<'a>(&self, stamp: u32, data: &'a [u8], query: Query<'_>) -> Option<Hit<'a>> {
        // For the usual lengths, a symbol is two words and needs no loop.
        if matches!(query, Query::Symbol(symbol) if !(8..=16).contains(&symbol.len())) {
            return None;
        }
        let group = query.group();
        let (offset, table) = read(self.word(group, 0, 0)?, stamp, data)?;
        if table.group() == group { Some(hit(offset, table, table.glance(query)?)) } else { None }
    }

    /// `None` means only that the cache cannot tell.
    pub fn get<'a>(&self, stamp: u32, data: &'a [u8], query: Query<'_>) -> Option<Hit<'a>> {
        let group = query.group();
        let mut tables = (0..WAYS).map_while(|way| self.table(stamp, data, group, way));
        tables.find_map(|(offset, table)| Some(hit(offset, table, table.find(query)?)))
    }

    pub fn knows(&self, stamp: u32, data: &[u8], group: Group) -> bool {
        self.table(stamp, data, group, 0).is_some()
    }

    /// Stores the offsets of the first tables that a search of `group` would try, in its order.
    /// No current word is replaced, so two groups never take turns to evict each other.
    pub fn fill(&self, stamp: u32, group: Group, tables: impl Iterator<Item = usize>) {
        for (way, offset) in (0..WAYS).zip(tables) {
            let new = (offset as u64) << 32 | u64::from(stamp);
            let is_free = |word: u64| word as u32 != stamp || word == new;
            let mut words = (0..2).filter_map(|choice| self.word(group, way, choice));
            words.find(|word| is_free(word.load(Relaxed))).inspect(|word| word.store(new, Relaxed));
        }
    }
}
