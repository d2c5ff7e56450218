use zerocopy::little_endian::U16;

use super::Kind;
use crate::layout::{byte_enum, stored};

byte_enum! {
    /// What an [`Op`] does in place of its directive.
    pub enum Action {
        /// Nothing: the directive is an escape character, or the literal run was too long for one.
        Nothing = 0,
        /// Writes a string, cut or padded on the right to the width.
        Text = 1,
        /// Writes an integer. `detail` holds its size in bytes, and its [`Radix`] times 16.
        Number = 2,
        /// Makes the argument at position `amount` the next one.
        Seek = 3,
        /// Writes the ASCII character in `detail`.
        Character = 4,
        /// Writes the directive's last character to the width.
        Fill = 5,
        /// Starts a field of the width.
        Field = 6,
        /// Pads and ends the field.
        EndField = 7,
        /// Steps back `amount` slots, which are `detail` typed arguments.
        Back = 8,
        /// Steps forward likewise.
        Forward = 9,
        /// Writes `s` unless the last number was 1.
        Plural = 10,
        /// Starts a branch that is written if the last number was `amount`.
        Case = 11,
        /// Starts the branch that is written if no other was.
        Otherwise = 12,
        /// Ends the branches.
        EndChoice = 13,
        /// Writes a date and time.
        Date = 14,
        /// Writes a time of day.
        Time = 15,
        /// Writes a UIC as `[group,member]`.
        Uic = 16,
        /// Writes a rights identifier.
        Identifier = 17,
        /// Runs the next directive `amount` times, or as often as an argument says.
        Repeat = 18,
        /// Takes the next directive's width from an argument.
        Width = 19,
        /// Writes the directive as it stands.
        AsWritten = 20,
        /// Writes an argument as the directive, a printf conversion, says.
        Printf = 21,
        /// Takes the next `Printf`'s width from an argument, or its precision if `detail` is 1.
        Star = 22,
    }
}

byte_enum! {
    /// How an [`Action::Number`] is written.
    pub enum Radix {
        /// Decimal, padded with blanks.
        Unsigned = 0,
        /// Decimal with a sign, padded with blanks.
        Signed = 1,
        /// Decimal, padded with zeros.
        Zeros = 2,
        /// Hexadecimal, with all the digits of its size.
        Hex = 3,
        /// Octal, with all the digits of its size.
        Octal = 4,
    }
}

stored! {
    /// One step of a template: copy a literal run, pass over a directive, and act in its place.
    /// Whatever text is left after the last step is literal.
    pub struct Op {
        pub(super) literal: U16,
        pub(super) written: u8,
        /// An [`Action`], with `HAS_AMOUNT`.
        action: u8,
        /// The [`Kind`] of the argument that it takes, or 0.
        kind: u8,
        pub(super) detail: u8,
        /// A width, a count or a position.
        amount: U16,
    }
}

const HAS_AMOUNT: u8 = 0x80;

impl Op {
    /// In an [`Action::Text`]'s detail: control characters are written as `.`.
    pub const PRINTABLE: u8 = 1;

    /// Begins a text that is not for printf. It is an [`Action::Nothing`] with a detail of 1.
    pub(super) const NOT_FOR_PRINTF: Self =
        Self { literal: U16::ZERO, written: 0, action: 0, kind: 0, detail: 1, amount: U16::ZERO };

    /// An operation that takes no argument.
    pub fn new(action: Action) -> Self {
        Self { action: action as u8, ..Self::default() }
    }

    /// An integer of `size` bytes.
    pub fn number(radix: Radix, size: u8, kind: Kind) -> Self {
        Self::new(Action::Number).taking(kind).with_detail((radix as u8) << 4 | size)
    }

    /// The same, taking an argument.
    pub fn taking(self, kind: Kind) -> Self {
        Self { kind: kind as u8, ..self }
    }

    /// The same, with the byte that its [`Action`] describes.
    pub fn with_detail(self, detail: u8) -> Self {
        Self { detail, ..self }
    }

    /// The same, with a width, count or position.
    pub fn with_amount(self, amount: u16) -> Self {
        Self { action: self.action | HAS_AMOUNT, amount: amount.into(), ..self }
    }

    pub(super) fn as_written(self) -> Self {
        Self { action: Action::AsWritten as u8, kind: 0, ..self }
    }

    #[inline]
    pub(super) fn action(self) -> Option<Action> {
        Action::from_byte(self.action & !HAS_AMOUNT)
    }

    #[inline]
    pub(super) fn is(self, action: Action) -> bool {
        self.action & !HAS_AMOUNT == action as u8
    }

    #[inline]
    pub(super) fn kind(self) -> Option<Kind> {
        Kind::from_byte(self.kind).filter(|&kind| kind != Kind::Unused)
    }

    #[inline]
    pub(super) fn amount(self) -> usize {
        self.amount.get().into()
    }

    #[inline]
    pub(super) fn width(self) -> Option<u16> {
        (self.action & HAS_AMOUNT != 0).then_some(self.amount.get())
    }

    /// An [`Action::Number`]'s size in bytes.
    #[inline]
    pub(super) fn size(self) -> u8 {
        self.detail & 15
    }

    #[inline]
    pub(super) fn radix(self) -> Option<Radix> {
        Radix::from_byte(self.detail >> 4)
    }

    /// Whether it is a plain string, a plain decimal number, or writes nothing.
    pub(super) fn is_simple(self) -> bool {
        match self.action() {
            Some(Action::Nothing | Action::Seek) => true,
            Some(Action::Text) => self.width().is_none() && self.detail == 0,
            Some(Action::Number) => {
                self.width().is_none()
                    && !matches!(self.radix(), Some(Radix::Hex | Radix::Octal) | None)
            }
            _ => false,
        }
    }

    /// Takes the literal run and the directive off the front of `text`.
    #[inline]
    pub(super) fn split<'a>(self, text: &mut &'a [u8]) -> Option<(&'a [u8], &'a [u8])> {
        let (literal, rest) = text.split_at_checked(self.literal.get().into())?;
        let (written, rest) = rest.split_at_checked(self.written.into())?;
        *text = rest;
        Some((literal, written))
    }
}
