//! Whether an installed `.mo` file has a message. The C library does not say which of `LANGUAGE`'s
//! languages it answered in, and a served text for the second must not hide its text for the first.

use std::fs::File;
use std::os::unix::fs::FileExt;

use msgd_client::{open_warily, uncancelled};
use msgd_format::Language;
use msgd_format::catalog::msgid::CATEGORIES;

use super::view::View;
use crate::kept::Kept;

const DEFAULT_DIRECTORY: &[u8] = b"/usr/share/locale";
const MAGIC: u32 = 0x9504_12DE;

pub fn has(view: &View, language: Language, domain: &Kept, msgid: &[u8]) -> bool {
    let directory = view.bindings.directory.map_or(DEFAULT_DIRECTORY, Kept::bytes);
    let category = CATEGORIES.get(view.category as usize).unwrap_or(&"").as_bytes();
    let language = language.as_str().as_bytes();
    let path = [directory, b"/", language, b"/", category, b"/", domain.bytes(), b".mo"];
    uncancelled(|| {
        let (file, _) = open_warily(&path).ok().filter(|(_, metadata)| metadata.is_file())?;
        search(&file, msgid)
    })
    .unwrap_or(false)
}

/// The keys are sorted.
fn search(file: &File, msgid: &[u8]) -> Option<bool> {
    let bytes = |at: u64| {
        let mut word = [0; 4];
        file.read_exact_at(&mut word, at).ok().map(|()| word)
    };
    let magic = bytes(0)?;
    let read =
        [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|it| it(magic) == MAGIC)?;
    let word = |at| bytes(at).map(read).map(u64::from);
    let (mut low, mut high, table) = (0, word(8)?, word(12)?);
    while low < high {
        let middle = low.midpoint(high);
        match compare(file, word(table + 8 * middle + 4)?, msgid)? {
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Equal => return Some(true),
            std::cmp::Ordering::Greater => high = middle,
        }
    }
    // A key with `<PRIu64>` is in no table that can be searched, so glibc gets the benefit of the doubt.
    Some(word(4)? & 0xFFFF != 0 && msgid.contains(&b'%'))
}

/// The string at `offset` with `msgid`.
fn compare(file: &File, mut offset: u64, msgid: &[u8]) -> Option<std::cmp::Ordering> {
    let mut room = [0; 256];
    for ours in msgid.chunks(room.len()).chain([&[0][..]]) {
        let theirs = room.get_mut(..ours.len())?;
        theirs.fill(0);
        file.read_at(theirs, offset).ok()?;
        if *theirs != *ours {
            return Some((*theirs).cmp(ours));
        }
        offset += ours.len() as u64;
    }
    Some(std::cmp::Ordering::Equal)
}
