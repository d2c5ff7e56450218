/// The most bytes that widths and repeats can make one text grow to. The rest is dropped.
pub const MAX_OUTPUT: usize = 4 << 20;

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

/// The longest start of `text` with at most `most` characters, and how many it has. A byte that is
/// not part of a UTF-8 character counts as one.
pub(super) fn take_chars(text: &[u8], most: usize) -> (&[u8], usize) {
    let lengths = text.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(char::len_utf8).chain(chunk.invalid().iter().map(|_| 1))
    });
    let (end, count) = lengths.take(most).fold((0, 0), |(end, count), len| (end + len, count + 1));
    (text.get(..end).unwrap_or(text), count)
}

/// The longest start of `text` that has at most `most` bytes and does not end inside a character.
#[cold]
fn take_bytes(text: &[u8], most: usize) -> &[u8] {
    let begins_character = |&at: &usize| text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
    let end = (most.saturating_sub(3)..=most).rfind(begins_character).unwrap_or(most);
    text.get(..end).unwrap_or(text)
}

/// What stands between the directives and the sink: fields, branches not taken, and the limit.
pub(super) struct Output<'s> {
    sink: &'s mut dyn Sink,
    /// The characters left in the open `!n<` field.
    pub field: Option<usize>,
    /// The characters left in the width of the directive being written.
    cell: Option<usize>,
    pub muted: bool,
    /// Whether the last character written was a capital.
    pub after_capital: bool,
    room: usize,
}

impl<'s> Output<'s> {
    pub fn new(sink: &'s mut dyn Sink) -> Self {
        Self { sink, field: None, cell: None, muted: false, after_capital: false, room: MAX_OUTPUT }
    }

    pub fn is_full(&self) -> bool {
        self.room == 0
    }

    pub fn has_begun(&self) -> bool {
        self.room < MAX_OUTPUT
    }

    /// Writes `character` `count` times.
    pub fn repeat(&mut self, character: &[u8], count: usize) {
        for _ in 0..count {
            if self.muted || self.is_full() || self.field == Some(0) {
                break;
            }
            self.put(character);
        }
    }

    /// Cuts or pads what `write` writes to `width`, if there is one.
    pub fn left_justified(&mut self, width: Option<usize>, write: impl FnOnce(&mut Self)) {
        self.cell = width;
        write(self);
        let padding = self.cell.take().unwrap_or(0);
        self.repeat(b" ", padding);
    }

    pub fn end_field(&mut self) {
        self.repeat(b" ", self.field.unwrap_or(0));
        self.field = None;
    }
}

impl Sink for Output<'_> {
    fn put(&mut self, mut bytes: &[u8]) {
        if self.muted {
            return;
        }
        for left in [&mut self.cell, &mut self.field].into_iter().flatten() {
            let (start, count) = take_chars(bytes, *left);
            (bytes, *left) = (start, *left - count);
        }
        if bytes.len() > self.room {
            (bytes, self.room) = (take_bytes(bytes, self.room), 0);
        }
        self.room = self.room.saturating_sub(bytes.len());
        let tail = bytes.get(bytes.len().saturating_sub(4)..).unwrap_or_default();
        if let Some(chunk) = tail.utf8_chunks().last() {
            self.after_capital = chunk.valid().ends_with(char::is_uppercase);
        }
        self.sink.put(bytes);
    }
}
