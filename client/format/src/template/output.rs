//! Puts a line together, and hands it to a sink.
//!
//! A copy of a length that varies costs a mispredicted branch, and a line has several. So a piece is
//! copied as a whole block, and the next piece overwrites the excess. That is why the line is put
//! together here and not in the caller's buffer.

use std::fmt;

use arrayvec::ArrayVec;

/// The most bytes that widths and repeats can make one text grow to. The rest is dropped.
pub const MAX_OUTPUT: usize = 4 << 20;

const BLOCK: usize = 64;
const STAGE: usize = 320;

/// Takes a message piece by piece. A piece never ends inside a character.
pub trait Sink {
    /// Appends `bytes`.
    fn put(&mut self, bytes: &[u8]);
}

impl<S: Sink + ?Sized> Sink for &mut S {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        (**self).put(bytes);
    }
}

impl Sink for Vec<u8> {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }
}

/// The first `len` of some `bytes`. The rest may be read, but are no part of it.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) len: usize,
}

impl<'a> Piece<'a> {
    pub const fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, len: bytes.len() }
    }

    /// Empty if `len` is damaged.
    #[inline]
    pub fn as_bytes(self) -> &'a [u8] {
        self.bytes.get(..self.len).unwrap_or_default()
    }
}

impl fmt::Debug for Piece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_bytes().fmt(f)
    }
}

/// Whether a text's first character is put in upper case.
#[doc(hidden)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Capital {
    #[default]
    Never,
    /// The caller's data keeps its case: it may be an address or a file's name.
    UnlessArgument,
    Always,
}

/// The longest start of `text` with at most `most` characters, and how many it has. A byte that is
/// not part of a UTF-8 character counts as one.
pub(super) fn take_chars(text: &[u8], most: usize) -> (&[u8], usize) {
    let start = text.get(..most).unwrap_or(text);
    if start.is_ascii() {
        return (start, start.len());
    }
    let lengths = text.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(char::len_utf8).chain(chunk.invalid().iter().map(|_| 1))
    });
    let (end, count) = lengths.take(most).fold((0, 0), |(end, count), len| (end + len, count + 1));
    (text.get(..end).unwrap_or(text), count)
}

/// The longest start of `text` that has at most `most` bytes and does not end inside a character.
fn take_bytes(text: &[u8], most: usize) -> &[u8] {
    let begins_character = |&at: &usize| text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
    let end = (most.saturating_sub(3)..=most).rfind(begins_character).unwrap_or(most);
    text.get(..end).unwrap_or(text)
}

fn ends_in_capital(text: &[u8]) -> Option<bool> {
    let tail = text.get(text.len().saturating_sub(4)..)?;
    Some(tail.utf8_chunks().last()?.valid().ends_with(char::is_uppercase))
}

/// What keeps pieces from being copied as they are.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Filter {
    /// The characters left in the open `!n<` field.
    pub field: Option<u16>,
    /// The characters left in the width of the directive being written.
    cell: Option<u16>,
    /// Set in a branch that is not taken.
    pub muted: bool,
    /// Whether the sink must get each piece from where it is stored.
    pub unstaged: bool,
}

#[doc(hidden)]
pub type Output<'s> = Draft<dyn Sink + 's>;

/// One line on its way to a sink. An ordinary line gets there in one piece.
#[doc(hidden)]
pub struct Draft<S: ?Sized> {
    pub(super) stage: ArrayVec<u8, STAGE>,
    /// Whether pieces need more care than a copy.
    is_closed: bool,
    /// Where the text begins on the stage.
    start: usize,
    /// The bytes of the text that the sink has had.
    passed: usize,
    filter: Filter,
    /// `Never`, once the sink has had the first character.
    pub(super) capital: Capital,
    /// Whether what the sink has had ends in a capital.
    after_capital: bool,
    is_full: bool,
    sink: S,
}

impl<S: Sink> Draft<S> {
    #[inline(always)]
    pub fn new(sink: S) -> Self {
        Self {
            stage: ArrayVec::new(),
            is_closed: false,
            start: 0,
            passed: 0,
            filter: Filter::default(),
            capital: Capital::Never,
            after_capital: false,
            is_full: false,
            sink,
        }
    }
}

impl Output<'_> {
    /// Says that what came before was the prefix.
    #[inline(always)]
    pub fn begin_text(&mut self, capital: Capital) {
        (self.start, self.passed, self.capital) = (self.stage.len(), 0, capital);
    }

    /// The bytes of the text so far.
    #[inline]
    pub fn written(&self) -> usize {
        self.passed + self.stage.len() - self.start
    }

    pub(super) fn is_full(&self) -> bool {
        self.is_full || self.written() == MAX_OUTPUT
    }

    #[inline(always)]
    pub(super) fn put_piece(&mut self, piece: Piece<'_>) {
        self.put_block::<BLOCK>(piece);
    }

    /// As `put_piece`, for one that is unlikely to be longer than `N`.
    #[inline(always)]
    pub(super) fn put_block<const N: usize>(&mut self, piece: Piece<'_>) {
        if self.try_block::<N>(piece).is_none() {
            self.put(piece.as_bytes());
        }
    }

    /// Copies a piece as a block if it can. A large block leaves its last byte, so that the compiler
    /// can tell that the piece is shorter than the copy.
    #[inline(always)]
    pub(super) fn try_block<const N: usize>(&mut self, piece: Piece<'_>) -> Option<()> {
        let at = self.stage.len();
        if self.is_closed || at > STAGE - N || piece.len > N - usize::from(N > 16) {
            return None;
        }
        self.stage.try_extend_from_slice(piece.bytes.first_chunk::<N>()?).ok()?;
        self.stage.truncate(at + piece.len);
        Some(())
    }

    /// As `put`, with no call for a string of the usual length.
    #[inline(always)]
    pub(super) fn put_argument(&mut self, bytes: &[u8]) {
        let copied = match bytes.len() {
            16..=32 => self.try_ends::<16>(bytes),
            8..16 => self.try_ends::<8>(bytes),
            4..8 => self.try_ends::<4>(bytes),
            _ => None,
        };
        copied.unwrap_or_else(|| self.put(bytes));
    }

    /// Copies from `N` to twice `N` bytes, as two blocks that overlap.
    #[inline(always)]
    fn try_ends<const N: usize>(&mut self, bytes: &[u8]) -> Option<()> {
        let last = bytes.last_chunk::<N>().filter(|_| self.stage.len() <= STAGE - 2 * N)?;
        self.try_block::<N>(Piece { bytes, len: bytes.len() - N })?;
        self.stage.try_extend_from_slice(last).ok()
    }

    #[inline(always)]
    pub fn put_ascii<const N: usize>(&mut self, bytes: [u8; N]) {
        self.put_block::<N>(Piece::whole(&bytes));
    }

    /// Writes an ASCII character `count` times.
    pub(super) fn pad(&mut self, byte: u8, mut count: usize) {
        while count > 0 && !self.is_blocked() {
            let len = count.min(BLOCK);
            self.put_piece(Piece { bytes: &[byte; BLOCK], len });
            count -= len;
        }
    }

    /// Whether writing would have no effect.
    pub(super) fn is_blocked(&self) -> bool {
        self.filter.muted || self.filter.field == Some(0) || self.is_full()
    }

    /// Cuts or pads what `write` writes to `width`, if there is one.
    pub(super) fn left_justified(&mut self, width: Option<u16>, write: impl FnOnce(&mut Self)) {
        self.refilter(|filter| filter.cell = width);
        write(self);
        let padding = self.refilter(|filter| filter.cell.take());
        self.pad(b' ', padding.unwrap_or(0).into());
    }

    #[inline]
    pub(super) fn filter(&self) -> &Filter {
        &self.filter
    }

    pub(super) fn refilter<T>(&mut self, change: impl FnOnce(&mut Filter) -> T) -> T {
        let result = change(&mut self.filter);
        let is_near_limit = self.is_full || self.passed + STAGE > MAX_OUTPUT;
        self.is_closed = self.filter != Filter::default() || is_near_limit;
        result
    }

    #[cold]
    pub(super) fn end_field(&mut self) {
        self.pad(b' ', self.filter.field.unwrap_or(0).into());
        self.refilter(|filter| filter.field = None);
    }

    /// Whether the last character written was a capital.
    pub(super) fn is_after_capital(&self) -> bool {
        ends_in_capital(&self.stage).unwrap_or(self.after_capital)
    }

    #[cold]
    #[inline(never)]
    fn put_carefully(&mut self, mut bytes: &[u8]) {
        if self.filter.muted || self.is_full {
            return;
        }
        for left in [&mut self.filter.cell, &mut self.filter.field].into_iter().flatten() {
            let (start, count) = take_chars(bytes, usize::from(*left));
            (bytes, *left) = (start, *left - count as u16);
        }
        let room = MAX_OUTPUT.saturating_sub(self.written());
        if bytes.len() > room {
            (bytes, self.is_full) = (take_bytes(bytes, room), true);
        }
        if !self.is_full && !self.filter.unstaged && self.stage.try_extend_from_slice(bytes).is_ok()
        {
            return;
        }
        if self.capital != Capital::Never && self.written() == 0 && !bytes.is_empty() {
            // The capital is given on the stage, which the prefix may have filled.
            let (first, _) = take_chars(bytes.get(..4).unwrap_or(bytes), 1);
            self.pass_on(&[]);
            let _ = self.stage.try_extend_from_slice(first);
            bytes = bytes.get(first.len()..).unwrap_or_default();
        } else if bytes.is_empty() && !self.is_full {
            return;
        }
        self.pass_on(bytes);
    }

    /// Gives the sink what is on the stage and then `more`, to go on with the line.
    fn pass_on(&mut self, more: &[u8]) {
        self.after_capital = ends_in_capital(more).unwrap_or(self.is_after_capital());
        self.finish();
        self.sink.put(more);
        (self.passed, self.start) = (self.written() + more.len(), 0);
        self.stage.clear();
        self.refilter(|_| {});
    }

    /// Gives the sink what is on the stage.
    #[inline(always)]
    pub fn finish(&mut self) {
        let mut staged = self.stage.as_mut_slice();
        if self.capital != Capital::Never
            && let Some(first) = staged.get_mut(self.start)
        {
            self.capital = Capital::Never;
            first.make_ascii_uppercase();
            if !first.is_ascii() {
                staged = put_through_capital(staged, self.start, &mut self.sink);
            }
        }
        self.sink.put(staged);
    }
}

/// Writes `staged` up to and with the character at `start`, whose capital may have another length.
/// Returns the rest.
#[cold]
fn put_through_capital<'a>(
    staged: &'a mut [u8],
    start: usize,
    sink: &mut dyn Sink,
) -> &'a mut [u8] {
    let (prefix, text) = staged.split_at_mut_checked(start).unwrap_or_default();
    sink.put(prefix);
    let Some(first) = text.utf8_chunks().next().and_then(|it| it.valid().chars().next()) else {
        return text;
    };
    first.to_uppercase().for_each(|c| sink.put(c.encode_utf8(&mut [0; 4]).as_bytes()));
    text.get_mut(first.len_utf8()..).unwrap_or_default()
}

impl Sink for Output<'_> {
    #[inline(never)]
    fn put(&mut self, bytes: &[u8]) {
        if self.is_closed || self.stage.try_extend_from_slice(bytes).is_err() {
            self.put_carefully(bytes);
        }
    }
}

impl fmt::Write for Output<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.put(text.as_bytes());
        Ok(())
    }
}
