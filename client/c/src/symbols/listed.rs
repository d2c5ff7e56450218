//! The values of a module's message symbols, which each of its objects lists in a note.

use msgd_client::format::link::{NOTE_OWNER, NOTE_TYPE};

use super::module::Module;

pub struct Listed {
    module: Module,
    /// A bit for each value's hash. Every address in the module is asked about, and this spares
    /// most of them a search of every object's list.
    filter: [u8; 4096],
}

impl Listed {
    pub fn of(module: Module) -> Self {
        let mut filter = [0; _];
        for &value in module.notes(&NOTE_OWNER, NOTE_TYPE).flatten() {
            let (at, bit) = place(value);
            filter.get_mut(at).into_iter().for_each(|byte| *byte |= bit);
        }
        Self { module, filter }
    }

    pub fn contains(&self, value: i64) -> bool {
        let Ok(value) = i32::try_from(value).map(i32::cast_unsigned) else { return false };
        let (at, bit) = place(value);
        let mut lists = self.module.notes(&NOTE_OWNER, NOTE_TYPE);
        self.filter.get(at).is_some_and(|byte| byte & bit != 0)
            && lists.any(|list| list.binary_search(&value).is_ok())
    }
}

fn place(value: u32) -> (usize, u8) {
    let hash = value.wrapping_mul(0x9E37_79B1) >> 17;
    (hash as usize / 8, 1 << (hash % 8))
}
