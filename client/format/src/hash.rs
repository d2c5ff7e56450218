//! The hashes that are part of the stored formats. Changing one changes the format version.

/// The checksum of stored bytes (XXH3, 64 bits).
pub fn checksum(bytes: &[u8]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(bytes)
}

#[inline]
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let wide = u128::from(a ^ 0x9E37_79B9_7F4A_7C15) * u128::from(b ^ 0xD6E8_FEB8_6659_FD93);
    wide as u64 ^ (wide >> 64) as u64
}

/// Hashes a short name. Names that differ only in ASCII case hash alike.
#[inline]
pub(crate) fn name(bytes: &[u8]) -> u64 {
    const FOLD: u64 = 0x2020_2020_2020_2020;
    let mut state = bytes.len() as u64;
    let last = if let Some(last) = bytes.last_chunk::<8>() {
        let mut rest = bytes;
        while let Some((word, more @ [_, ..])) = rest.split_first_chunk::<8>() {
            state = mix(state, u64::from_le_bytes(*word) | FOLD);
            rest = more;
        }
        u64::from_le_bytes(*last)
    } else if let (Some(low), Some(high)) = (bytes.first_chunk::<4>(), bytes.last_chunk::<4>()) {
        u64::from(u32::from_le_bytes(*low)) | u64::from(u32::from_le_bytes(*high)) << 32
    } else {
        bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte))
    };
    // One multiplication leaves names that count upwards in clusters.
    mix(mix(state, last | FOLD), 0)
}

/// Hashes what comes before a symbol's first `_`. A catalog's symbols share a few such stems, so
/// an index can route by them without growing with the number of messages.
#[inline]
pub(crate) fn stem(symbol: &[u8]) -> u64 {
    let end = symbol.iter().position(|&byte| byte == b'_').unwrap_or(0);
    name(symbol.get(..end).unwrap_or_default())
}

/// The slots to try for `hash` in an open-addressed table: each one once, so a full table ends.
#[inline]
pub(crate) fn probe(hash: u64, slots: usize) -> impl Iterator<Item = usize> {
    let first = (((hash >> 32) * slots as u64) >> 32) as usize;
    (first..first + slots).map(move |slot| if slot < slots { slot } else { slot - slots })
}
