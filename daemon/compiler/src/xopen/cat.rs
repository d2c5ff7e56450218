//! glibc's compiled catalog, the `.cat` file.
//!
//! Three words in the writer's byte order (magic, width, depth) come before `width * depth` rows
//! of three words (set + 1, number, offset of the text): once little-endian and once big-endian.
//! Then come the texts, each ended by a NUL. A message is in one of the `depth` rows of its column.

use std::collections::BTreeMap;

use super::draft::MAX_NUMBER;

const MAGIC: u32 = 0x9604_08DE;
const HEADER: usize = 12;
const ROW: usize = 12;
/// The most bytes of text that are read for each byte of the file. Rows can share a text, though
/// no gencat makes them.
const MAX_SHARING: usize = 4;
/// The most rows that are written.
const MAX_ROWS: usize = 1 << 25;

/// Texts by set and number.
pub(super) type Messages<'a> = BTreeMap<(u32, u32), &'a [u8]>;

/// Whether `bytes` begin as a glibc `.cat` file does.
pub fn is_cat(bytes: &[u8]) -> bool {
    [MAGIC.to_le_bytes(), MAGIC.to_be_bytes()].iter().any(|magic| bytes.starts_with(magic))
}

/// `None` if the file is of another kind, cut short or damaged.
pub(super) fn read(bytes: &[u8]) -> Option<Messages<'_>> {
    let (header, rest) = bytes.split_at_checked(HEADER).filter(|_| is_cat(bytes))?;
    let &[magic, width, depth] = header.as_chunks().0 else { return None };
    let word = if magic == MAGIC.to_le_bytes() { u32::from_le_bytes } else { u32::from_be_bytes };
    let table = (word(width) as usize).checked_mul(word(depth) as usize)?.checked_mul(ROW)?;
    let (rows, texts) = (rest.get(..table)?, rest.get(table.checked_mul(2)?..)?);
    let (mut messages, mut room) = (Messages::new(), MAX_SHARING * bytes.len());
    for row in rows.as_chunks::<4>().0.as_chunks::<3>().0 {
        let [set, number, offset] = row.map(u32::from_le_bytes);
        if let Some(set) = set.checked_sub(1) {
            let text = texts.get(offset as usize..).filter(|_| set.max(number) <= MAX_NUMBER)?;
            let text = &text[..memchr::memchr(0, text)?];
            room = room.checked_sub(text.len())?;
            messages.entry((set, number)).or_insert(text);
        }
    }
    Some(messages)
}

/// catgets multiplies two `int`s and widens the product, with its sign, before it divides.
fn column((set, number): (u32, u32), width: usize) -> usize {
    set.wrapping_add(1).wrapping_mul(number) as i32 as usize % width
}

/// A width and the depth that it needs. Messages with equal products share a column at any width,
/// so a few prime widths do as well as a search of them all.
fn shape(messages: &Messages<'_>) -> (usize, usize) {
    let is_prime = |n: &usize| (2..=n.isqrt()).all(|factor| !n.is_multiple_of(factor));
    let depth_at = |width: usize| {
        let mut depths = vec![0_u32; width];
        messages.keys().for_each(|&key| depths[column(key, width)] += 1);
        depths.into_iter().max().unwrap_or(0).max(1) as usize
    };
    let widths = [1, 2, 4, 8, usize::MAX]
        .into_iter()
        .flat_map(|share| (messages.len() / share + 1..).filter(is_prime).take(4));
    // A lookup walks down a column, so depth costs more than its bytes.
    let cost = |&(width, depth): &(usize, usize)| (width + messages.len() / 4) * depth;
    widths.map(|width| (width, depth_at(width))).min_by_key(cost).unwrap_or((1, 1))
}

/// `None` if the file would be too large for its own offsets, or mostly empty rows.
pub(super) fn write(messages: &Messages<'_>) -> Option<Vec<u8>> {
    let (width, depth) = shape(messages);
    let mut rows = vec![[0_u32; 3]; Some(width * depth).filter(|&rows| rows <= MAX_ROWS)?];
    let (mut used, mut texts) = (vec![0; width], Vec::new());
    for (&(set, number), text) in messages {
        let column = column((set, number), width);
        rows[used[column] * width + column] = [set + 1, number, texts.len().try_into().ok()?];
        used[column] += 1;
        texts.extend_from_slice(text);
        texts.push(0);
    }
    // glibc refuses a file with no text at all.
    texts.resize(texts.len().max(1), 0);
    let mut out = Vec::with_capacity(HEADER + 2 * ROW * rows.len() + texts.len());
    out.extend([MAGIC, width as u32, depth as u32].map(u32::to_ne_bytes).as_flattened());
    out.extend(rows.as_flattened().iter().flat_map(|word| word.to_le_bytes()));
    out.extend(rows.as_flattened().iter().flat_map(|word| word.to_be_bytes()));
    out.extend(texts);
    Some(out)
}
