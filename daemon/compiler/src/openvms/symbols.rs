//! The symbols defined so far. Their names share one string, since there may be a million.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

#[derive(Clone)]
pub(super) struct Symbol {
    pub value: i32,
    pub line: u32,
    name: Range<u32>,
}

#[derive(Default)]
pub(super) struct Symbols {
    names: String,
    all: Vec<Symbol>,
    /// Each one's hash and its place in `all`. With the hash at hand, growing reads no name.
    table: HashTable<(u32, u32)>,
    hasher: RandomState,
}

/// The table takes bits from both ends.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Symbols {
    fn name(&self, symbol: &Symbol) -> &str {
        &self.names[symbol.name.start as usize..symbol.name.end as usize]
    }

    fn find(&self, hash: u32, name: &str) -> Option<&Symbol> {
        let symbol = |&(_, at): &(u32, u32)| &self.all[at as usize];
        self.table
            .find(widened(hash), |row| row.0 == hash && self.name(symbol(row)) == name)
            .map(symbol)
    }

    pub fn get(&self, name: &str) -> Option<&Symbol> {
        self.find(self.hasher.hash_one(name) as u32, name)
    }

    /// Fails with the line of an earlier definition.
    pub fn define(&mut self, name: &str, value: i32, line: u32) -> Result<(), u32> {
        let hash = self.hasher.hash_one(name) as u32;
        if let Some(earlier) = self.find(hash, name) {
            return Err(earlier.line);
        }
        let start = self.names.len() as u32;
        self.names.push_str(name);
        self.table
            .insert_unique(widened(hash), (hash, self.all.len() as u32), |row| widened(row.0));
        self.all.push(Symbol { value, line, name: start..self.names.len() as u32 });
        Ok(())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|symbol| self.name(symbol))
    }
}
