use xxhash_rust::xxh3::Xxh3Default;

use crate::hash;

/// What an entry is asked for by: its msgid, after any context and a byte 04.
#[derive(Clone, Copy, Debug)]
pub struct Key<'a> {
    context: Option<&'a [u8]>,
    rest: &'a [u8],
    hash: u32,
}

impl<'a> Key<'a> {
    /// Comes between a context and its msgid.
    pub const GLUE: u8 = 4;

    /// A key as C programs pass it, with any context in it.
    #[inline(always)]
    pub fn whole(key: &'a [u8]) -> Self {
        Self { context: None, rest: key, hash: (hash::checksum(key) >> 32) as u32 }
    }

    /// The same from its parts.
    #[inline]
    pub fn new(context: Option<&'a [u8]>, msgid: &'a [u8]) -> Self {
        let Some(before) = context else { return Self::whole(msgid) };
        let mut hasher = Xxh3Default::new();
        [before, &[Self::GLUE], msgid].into_iter().for_each(|part| hasher.update(part));
        Self { context, rest: msgid, hash: (hasher.digest() >> 32) as u32 }
    }

    /// What tables file it under.
    #[inline(always)]
    pub fn hash(self) -> u32 {
        self.hash
    }

    #[inline(always)]
    pub(super) fn is(self, stored: &[u8]) -> bool {
        let rest = match self.context {
            None => Some(stored),
            Some(context) => {
                stored.strip_prefix(context).and_then(|rest| rest.strip_prefix(&[Self::GLUE]))
            }
        };
        rest == Some(self.rest)
    }
}
