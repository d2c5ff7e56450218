//! The places that a line can be written to.

use std::{fmt, io};

use msgd_format::template::Sink;

use crate::memory::lossy_pieces;

/// Fills a slice. What does not fit is cut between characters, and counted.
///
/// ```
/// use msgd_client::{Client, args};
///
/// let mut bytes = [0; 15];
/// let buffer = Client::open().line(0x2C, args![]).to_buffer(&mut bytes);
/// assert_eq!(buffer.as_str(), "%SYSTEM-F-ABORT");
/// assert_eq!((buffer.is_cut(), buffer.needed()), (true, 22));
/// ```
#[derive(Debug)]
pub struct Buffer<'b> {
    bytes: &'b mut [u8],
    /// The length of everything offered, which may be more than fits.
    needed: usize,
    len: usize,
}

impl<'b> Buffer<'b> {
    /// An empty buffer over `bytes`.
    #[inline]
    pub fn new(bytes: &'b mut [u8]) -> Self {
        Self { bytes, needed: 0, len: 0 }
    }

    /// What was written.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.bytes.get(..self.len).unwrap_or_default()
    }

    /// What was written, up to any argument that is not UTF-8.
    pub fn as_str(&self) -> &str {
        self.as_bytes().utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }

    /// The length in bytes of the whole text.
    #[inline]
    pub fn needed(&self) -> usize {
        self.needed
    }

    /// Whether some of the text did not fit.
    #[inline]
    pub fn is_cut(&self) -> bool {
        self.len < self.needed
    }

    #[cold]
    fn overflow(&mut self, piece: &[u8]) {
        let room = self.bytes.get_mut(self.needed..).unwrap_or_default();
        let begins_character = |&at: &usize| piece.get(at).is_some_and(|byte| byte & 0xC0 != 0x80);
        let end = (room.len().saturating_sub(3)..=room.len())
            .rfind(begins_character)
            .unwrap_or(room.len());
        room.iter_mut().zip(piece).take(end).for_each(|(to, from)| *to = *from);
        (self.len, self.needed) = (self.len + end, self.needed.saturating_add(piece.len()));
    }
}

impl Sink for Buffer<'_> {
    #[inline]
    fn put(&mut self, piece: &[u8]) {
        let rest = self.bytes.get_mut(self.needed..);
        let Some(room) = rest.and_then(|rest| rest.get_mut(..piece.len())) else {
            return self.overflow(piece);
        };
        self.needed += piece.len();
        self.len = self.needed;
        room.copy_from_slice(piece);
    }
}

/// Gathers pieces, so that a line of ordinary length is one `write`.
pub(crate) struct Gathering<W> {
    writer: W,
    pending: [u8; 1024],
    len: usize,
    result: io::Result<()>,
}

impl<W: io::Write> Gathering<W> {
    pub fn new(writer: W) -> Self {
        Self { writer, pending: [0; 1024], len: 0, result: Ok(()) }
    }

    fn flush(&mut self, then: &[u8]) {
        if self.result.is_ok() {
            let pending = self.pending.get(..self.len).unwrap_or_default();
            self.result = self.writer.write_all(pending).and_then(|()| self.writer.write_all(then));
        }
        self.len = 0;
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.flush(&[]);
        self.result
    }
}

impl<W: io::Write> Sink for Gathering<W> {
    fn put(&mut self, piece: &[u8]) {
        match self.pending.get_mut(self.len..self.len + piece.len()) {
            Some(room) => {
                room.copy_from_slice(piece);
                self.len += piece.len();
            }
            None => self.flush(piece),
        }
    }
}

/// Writes to a formatter, with U+FFFD for bytes that are not UTF-8.
pub(crate) struct Lossy<'a, 'f>(pub &'a mut fmt::Formatter<'f>, pub fmt::Result);

impl Sink for Lossy<'_, '_> {
    fn put(&mut self, piece: &[u8]) {
        self.1 = self.1.and_then(|()| lossy_pieces(piece).try_for_each(|it| self.0.write_str(it)));
    }
}
