//! Reads a zone's file, whose format is TZif.

use std::ops::RangeInclusive;

use super::rule;

/// Fills a slice with the bytes at an offset of the file.
type Read<'a> = &'a dyn Fn(usize, &mut [u8]) -> Option<()>;

const HEADER: usize = 44;
/// The bytes of a local time type, which begin with its offset.
const TYPE: usize = 6;
/// The offsets that the format allows.
const OFFSETS: RangeInclusive<i32> = -89_999..=93_599;

fn bytes<const N: usize>(read: Read<'_>, at: usize) -> Option<[u8; N]> {
    let mut bytes = [0; N];
    read(at, &mut bytes).map(|()| bytes)
}

/// Where the tables after one header are.
struct Tables {
    transitions: usize,
    /// The bytes of a transition's time.
    width: usize,
    times: usize,
    type_numbers: usize,
    types: usize,
    type_count: usize,
    end: usize,
}

impl Tables {
    fn at(read: Read<'_>, start: usize, width: usize) -> Option<Self> {
        bytes(read, start).filter(|magic| magic == b"TZif")?;
        // The bound keeps the sums below from overflowing.
        let count = |which: usize| {
            let count = u32::from_be_bytes(bytes(read, start + 20 + 4 * which)?);
            (count < 1 << 20).then_some(count as usize)
        };
        let (flags, leaps, transitions) = (count(0)? + count(1)?, count(2)?, count(3)?);
        let times = start + HEADER;
        let type_numbers = times + transitions * width;
        let types = type_numbers + transitions;
        let type_count = count(4)?;
        let end = types + type_count * TYPE + count(5)? + leaps * (width + 4) + flags;
        Some(Self { transitions, width, times, type_numbers, types, type_count, end })
    }

    /// How many transitions there have been by `time`.
    fn passed(&self, read: Read<'_>, time: i64) -> Option<usize> {
        let (mut low, mut high) = (0, self.transitions);
        while low < high {
            let middle = low.midpoint(high);
            let at = self.times + middle * self.width;
            let transition = match self.width {
                4 => i32::from_be_bytes(bytes(read, at)?).into(),
                _ => i64::from_be_bytes(bytes(read, at)?),
            };
            if transition <= time { low = middle + 1 } else { high = middle }
        }
        Some(low)
    }
}

/// The offset from UTC at `time`, unless the file is not a zone's.
pub fn offset(time: i64, read: Read<'_>) -> Option<i64> {
    // After version 1, the tables come again with 64-bit times, and then a rule for later times.
    let first = Tables::at(read, 0, 4)?;
    let tables = if bytes(read, 4)? == [0] { first } else { Tables::at(read, first.end, 8)? };
    let [number] = match tables.passed(read, time)? {
        0 => [0],
        passed => match (passed == tables.transitions).then(|| by_rule(read, tables.end, time)) {
            Some(Some(offset)) => return Some(offset),
            _ => bytes(read, tables.type_numbers + passed - 1)?,
        },
    };
    let number = Some(usize::from(number)).filter(|&number| number < tables.type_count)?;
    let offset = i32::from_be_bytes(bytes(read, tables.types + number * TYPE)?);
    OFFSETS.contains(&offset).then_some(offset.into())
}

/// The rule lies between two line feeds.
fn by_rule(read: Read<'_>, start: usize, time: i64) -> Option<i64> {
    let mut text = [0; 128];
    for (at, place) in text.iter_mut().enumerate() {
        match bytes(read, start + 1 + at)? {
            [b'\n'] => return rule::offset(text.get(..at)?, time),
            [byte] => *place = byte,
        }
    }
    None
}
