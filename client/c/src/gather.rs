//! Holds a text back until it is whole.

use msgd_client::Buffer;
use msgd_client::format::template::Sink;
use msgd_client::memory::NoMemory;

/// Writes a text in one piece, so that threads and processes do not mix theirs. If there is no
/// memory to gather it in, it goes out in several.
pub struct Gather<W> {
    write: W,
    pending: Vec<u8>,
    total: usize,
    has_failed: bool,
}

impl<W: FnMut(&[u8]) -> bool> Gather<W> {
    /// `write` says whether it succeeded.
    pub fn new(write: W) -> Self {
        Self { write, pending: Vec::new(), total: 0, has_failed: false }
    }

    fn flush(&mut self, then: &[u8]) {
        for piece in [&self.pending, then] {
            self.has_failed = self.has_failed || !piece.is_empty() && !(self.write)(piece);
        }
        self.pending.clear();
    }

    /// The length of the text, unless a write failed.
    pub fn finish(mut self) -> Option<usize> {
        self.flush(&[]);
        (!self.has_failed).then_some(self.total)
    }
}

impl<W: FnMut(&[u8]) -> bool> Sink for Gather<W> {
    fn put(&mut self, piece: &[u8]) {
        self.total = self.total.saturating_add(piece.len());
        match self.pending.try_reserve(piece.len()) {
            Ok(()) => self.pending.extend_from_slice(piece),
            Err(_) => self.flush(piece),
        }
    }
}

/// Has `write` make a text for a field of `size` bytes, apart from the field, which may also be one
/// of its arguments. Only a long text needs the heap, and is written twice.
pub fn drafted<W, T>(
    size: usize,
    write: impl Fn(&mut Buffer<'_>) -> W,
    then: impl FnOnce(&Buffer<'_>, W) -> T,
) -> Result<T, NoMemory> {
    const SHORT: usize = 512;
    let (mut short, mut long) = ([0; SHORT], Vec::new());
    let mut draft = Buffer::new(short.get_mut(..size.min(SHORT)).unwrap_or_default());
    let mut outcome = write(&mut draft);
    if draft.is_cut() && size > SHORT {
        let size = size.min(draft.needed());
        long.try_reserve_exact(size)?;
        long.resize(size, 0);
        draft = Buffer::new(&mut long);
        outcome = write(&mut draft);
    }
    Ok(then(&draft, outcome))
}
