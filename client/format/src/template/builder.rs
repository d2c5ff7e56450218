use std::fmt;
use std::ops::Range;

use super::signature::REPEATED;
use super::{Action, Kind, Op, Piece, Signature, Template};

/// A text asks for more than [`TemplateBuilder::MAX_SLOTS`] arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyArguments;

impl fmt::Display for TooManyArguments {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the text takes more than the limit of {} arguments", TemplateBuilder::MAX_SLOTS)
    }
}

impl std::error::Error for TooManyArguments {}

/// Collects the operations and the signature of one text after another, reusing its memory.
///
/// ```
/// use msgd_format::template::{Arg, TemplateBuilder, Time};
///
/// let text = "part %1 is unknown";
/// let mut builder = TemplateBuilder::default();
/// builder.parameter(text, 5..7, 0)?;
/// let mut out = Vec::new();
/// builder.template(text).expand(&[Arg::from("X7")][..], |_| Time(0), &mut out);
/// assert_eq!(out, b"part X7 is unknown");
/// # Ok::<(), msgd_format::template::TooManyArguments>(())
/// ```
#[derive(Debug, Default)]
pub struct TemplateBuilder {
    pub(super) ops: Vec<Op>,
    pub(super) slots: Vec<u8>,
    /// The next slot.
    pub(super) cursor: usize,
    /// How much of the text the operations cover.
    covered: usize,
    /// Each `!-` and `!+`: its operation, and the slots that it steps over.
    pub(super) moves: Vec<(usize, Range<usize>)>,
}

impl TemplateBuilder {
    /// The most argument slots of one text.
    pub const MAX_SLOTS: usize = 255;
    /// The longest directive, in bytes.
    pub const MAX_DIRECTIVE: usize = 255;

    /// Starts the next text.
    pub fn clear(&mut self) {
        self.ops.clear();
        self.slots.clear();
        self.moves.clear();
        (self.cursor, self.covered) = (0, 0);
    }

    /// Puts `op` in place of the bytes `written` of `text`, which are at most
    /// [`Self::MAX_DIRECTIVE`] and come after all earlier ones. An operation that only prepares
    /// for the next has an empty range. The signature is left to [`Self::take`].
    pub fn push(&mut self, text: &str, written: Range<usize>, mut op: Op) {
        while written.start.saturating_sub(self.covered) > u16::MAX.into() {
            let end = text.floor_char_boundary(self.covered + usize::from(u16::MAX));
            let mut filler = Op::new(Action::Nothing);
            filler.literal.set((end - self.covered) as u16);
            self.ops.push(filler);
            self.covered = end;
        }
        op.literal.set(written.start.saturating_sub(self.covered) as u16);
        op.written = written.len().min(Self::MAX_DIRECTIVE) as u8;
        self.covered = written.start + usize::from(op.written);
        self.ops.push(op);
    }

    /// Records that the next slot is read as `kind`.
    pub fn take(&mut self, kind: Kind) -> Result<(), TooManyArguments> {
        if self.cursor >= Self::MAX_SLOTS {
            return Err(TooManyArguments);
        }
        if self.slots.len() <= self.cursor {
            self.slots.resize(self.cursor + 1, Kind::Unused as u8);
        }
        if let Some(slot) = self.slots.get_mut(self.cursor) {
            let earlier = Kind::from_byte(*slot & !REPEATED).unwrap_or(Kind::Mixed);
            *slot = *slot & REPEATED | combine(earlier, kind) as u8;
        }
        self.cursor += 1;
        Ok(())
    }

    /// Makes `position`, counted from 0, the next slot, for the directive that begins at `at`.
    pub fn seek(&mut self, text: &str, at: usize, position: usize) -> Result<(), TooManyArguments> {
        if position >= Self::MAX_SLOTS {
            return Err(TooManyArguments);
        }
        if position != self.cursor {
            self.push(text, at..at, Op::new(Action::Seek).with_amount(position as u16));
            self.cursor = position;
        }
        Ok(())
    }

    /// Puts the [`Kind::Parameter`] at `position` in place of the bytes `written`.
    pub fn parameter(
        &mut self,
        text: &str,
        written: Range<usize>,
        position: usize,
    ) -> Result<(), TooManyArguments> {
        self.seek(text, written.start, position)?;
        self.push(text, written, Op::new(Action::Text).taking(Kind::Parameter));
        self.take(Kind::Parameter)
    }

    /// The finished template of `text`.
    pub fn template<'a>(&'a self, text: &'a str) -> Template<'a> {
        let signature = Signature::from_bytes(&self.slots);
        Template { text: Piece::whole(text.as_bytes()), ops: &self.ops, signature }
    }
}

/// What a slot is once it has been read in two ways.
fn combine(earlier: Kind, later: Kind) -> Kind {
    match (earlier, later) {
        _ if earlier == later => earlier,
        (Kind::Unused, kind) | (kind, Kind::Skipped) | (Kind::Skipped, kind) => kind,
        // Showing a slot as a 32-bit number follows no pointer, so the other use decides.
        (Kind::Int, kind) | (kind, Kind::Int) => kind,
        _ => Kind::Mixed,
    }
}
