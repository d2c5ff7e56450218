//! The hashes that are part of the stored formats. Changing one changes the format version.

/// The checksum of stored bytes (XXH3, 64 bits).
pub fn checksum(bytes: &[u8]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(bytes)
}

const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

#[inline]
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let wide = u128::from(a ^ GOLDEN) * u128::from(b ^ 0xD6E8_FEB8_6659_FD93);
    wide as u64 ^ (wide >> 64) as u64
}

/// Makes names that differ only in ASCII case alike.
const FOLD: u64 = 0x2020_2020_2020_2020;

/// A name's first and last eight bytes. A shorter one is padded with zeros.
#[inline(always)]
fn ends(name: &[u8]) -> (u64, u64) {
    match (name.first_chunk(), name.last_chunk()) {
        (Some(&first), Some(&last)) => (u64::from_le_bytes(first), u64::from_le_bytes(last)),
        _ => (name.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)), 0),
    }
}

/// The words between a name's [`ends`].
#[inline(always)]
fn middle(name: &[u8]) -> &[[u8; 8]] {
    if name.len() <= 16 {
        &[]
    } else {
        name.get(8..name.len() - 1).unwrap_or_default().as_chunks().0
    }
}

/// Hashes a name, whatever its letter case. The high bits are the good ones.
#[inline(always)]
pub(crate) fn name(name: &[u8]) -> u64 {
    let (first, last) = ends(name);
    let words = middle(name).iter().map(|&word| u64::from_le_bytes(word) | FOLD);
    let start = words.fold((first | FOLD).wrapping_add(name.len() as u64), mix);
    // Mixing alone leaves names that count upwards in clusters.
    mix(start, last | FOLD).wrapping_mul(GOLDEN)
}

/// Hashes what comes before a symbol's first `_`; or, if its first eight bytes have none, two bytes.
#[inline(always)]
pub(crate) fn stem(symbol: &[u8]) -> u64 {
    let first = ends(symbol).0;
    let marks = find_byte(first, b'_');
    let kept = if marks == 0 { 0xFFFF } else { marks ^ (marks - 1) };
    ((first | FOLD) & kept).wrapping_mul(GOLDEN)
}

/// Zero if `word` lacks `byte`. Otherwise its lowest bit is the top bit of the first such byte.
#[inline(always)]
fn find_byte(word: u64, byte: u8) -> u64 {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let others = word ^ (ONES * u64::from(byte));
    others.wrapping_sub(ONES) & !others & (ONES << 7)
}

/// A byte of `hash` that [`home`] hardly depends on.
#[inline(always)]
pub(crate) fn tag(hash: u64) -> u8 {
    (hash >> 32) as u8
}

/// Where to start looking for `hash` in an open-addressed table.
#[inline(always)]
pub(crate) fn home(hash: u64, slots: usize) -> usize {
    (((hash >> 32) * slots as u64) >> 32) as usize
}

/// The slots to try for `hash`: each one once, so a full table ends.
#[inline]
pub(crate) fn probe(hash: u64, slots: usize) -> impl Iterator<Item = usize> {
    (home(hash, slots)..slots).chain(0..home(hash, slots))
}
