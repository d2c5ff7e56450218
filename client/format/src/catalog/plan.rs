//! Writes one [`Table`](super::Table).

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, IntoBytes};

use super::table::{SparseRow, TableHeader};
use crate::{Group, hash};

/// A message's place in a table.
pub(super) struct Member {
    pub group: Group,
    /// Its number, or the high half of its symbol's hash.
    pub key: u32,
    /// Its offset among the records.
    pub record: u32,
}

/// A table whose size is known, but not yet its place.
pub(super) struct Plan<'a> {
    header: TableHeader,
    members: &'a [Member],
}

impl<'a> Plan<'a> {
    /// A direct table, unless it would be mostly gaps. `members` ascend.
    pub fn by_number(group: Group, members: &'a [Member]) -> Self {
        let mut header = TableHeader { group: group.0.into(), ..TableHeader::default() };
        match (members.first(), members.last()) {
            (Some(first), Some(last))
                if ((last.key - first.key) as usize) < 8 * members.len() + 16 =>
            {
                header.first.set(first.key);
                header.direct.set(last.key - first.key + 1);
            }
            _ => header.sparse.set(members.len() as u32),
        }
        Self { header, members }
    }

    /// A hash table that is two fifths full.
    pub fn by_symbol(members: &'a [Member], heeds_case: bool) -> Option<Self> {
        let header = TableHeader {
            group: members.first()?.group.0.into(),
            first: u32::from(heeds_case).into(),
            direct: (5 * members.len() as u32).div_ceil(2).into(),
            ..TableHeader::default()
        };
        Some(Self { header, members })
    }

    pub fn group(&self) -> Group {
        Group(self.header.group.get())
    }

    /// Its size in bytes.
    pub fn len(&self) -> usize {
        let slot = size_of::<U32>() + usize::from(self.group().is_stem());
        size_of::<TableHeader>()
            + self.header.direct.get() as usize * slot
            + self.header.sparse.get() as usize * size_of::<SparseRow>()
    }

    /// Appends it to a catalog whose records will begin at `first_record`, and returns its offset.
    pub fn write(&self, out: &mut Vec<u8>, first_record: usize) -> u32 {
        let offset = out.len() as u32;
        out.extend_from_slice(TableHeader { offset: offset.into(), ..self.header }.as_bytes());
        let origin = out.len();
        let record = |member: &Member| U32::new((first_record - origin) as u32 + member.record);
        if self.header.direct.get() == 0 {
            let rows = self
                .members
                .iter()
                .map(|it| SparseRow { number: it.key.into(), record: record(it) });
            rows.for_each(|row| out.extend_from_slice(row.as_bytes()));
            return offset;
        }
        out.resize(offset as usize + self.len(), 0);
        let table = out.get_mut(origin..).unwrap_or_default();
        let split = <[U32]>::mut_from_prefix_with_elems(table, self.header.direct.get() as usize);
        let (slots, tags) = split.unwrap_or_default();
        for member in self.members {
            let hash = u64::from(member.key) << 32;
            let at = match self.group().is_stem() {
                true => {
                    hash::probe(hash, slots.len()).find(|&at| slots.get(at) == Some(&U32::ZERO))
                }
                false => Some((member.key - self.header.first.get()) as usize),
            };
            at.and_then(|at| slots.get_mut(at)).into_iter().for_each(|slot| *slot = record(member));
            at.and_then(|at| tags.get_mut(at)).into_iter().for_each(|tag| *tag = hash::tag(hash));
        }
        offset
    }
}
