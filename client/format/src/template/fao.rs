//! Parses `$FAO` control strings. It is here, not in the compiler, because `SYS$FAO` is handed one
//! at run time.

use std::collections::TryReserveError;
use std::ops::Range;

use super::signature::REPEATED;
use super::{Action, Kind, Op, Radix, TemplateBuilder};

/// A directive that `$FAO` would refuse. It is kept as literal text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    /// Its bytes in the control string.
    pub span: Range<usize>,
    /// What is wrong.
    pub cause: &'static str,
    /// What to do.
    pub remedy: &'static str,
}

/// The cause and the remedy.
type Fault = (&'static str, &'static str);

const UNKNOWN: Fault = (
    "this is not an FAO directive",
    "write `!!` for an exclamation mark; directives are in upper case",
);
const LARGE: Fault = ("a width or count is above the limit of 65,535", "use a smaller number");
const MANY: Fault = ("the text takes more than the limit of 255 arguments", "split the message");

/// A builder that has all the memory that [`parse`] will need for `text`.
#[doc(hidden)]
pub fn builder_for(text: &str) -> Result<TemplateBuilder, TryReserveError> {
    let count = |wanted: &[u8]| text.bytes().filter(|byte| wanted.contains(byte)).count();
    let mut builder = TemplateBuilder::default();
    // One for each directive, repeat and width from an argument, and one for each long literal run.
    builder.ops.try_reserve_exact(count(b"!(#") + text.len() / 0xFF00)?;
    builder.slots.try_reserve_exact(TemplateBuilder::MAX_SLOTS)?;
    builder.moves.try_reserve_exact(count(b"-+").min(count(b"!")))?;
    Ok(builder)
}

/// Clears `builder` and parses `text` into it.
pub fn parse(text: &str, builder: &mut TemplateBuilder, mut report: impl FnMut(Malformed)) {
    builder.clear();
    let mut parser = Parser { text, at: 0, builder, field: None, choice: None };
    while let Some(found) = parser.rest().bytes().position(|byte| byte == b'!') {
        let start = parser.at + found;
        parser.at = start + 1;
        if let Err((cause, remedy)) = parser.directive(start) {
            report(Malformed { span: start..parser.at, cause, remedy });
        }
    }
    if let Some(span) = parser.field.clone() {
        report(Malformed { span, cause: "this field is never closed", remedy: "end it with `!>`" });
    }
    if let Some(span) = parser.choice.clone() {
        report(Malformed {
            span,
            cause: "this choice is never closed",
            remedy: "end it with `!%F`",
        });
    }
    parser.finish();
}

#[derive(Clone, Copy, PartialEq)]
enum Amount {
    Fixed(u16),
    /// `#`
    FromArgument,
}

/// The directive that opened a field or a choice.
type Open = Option<Range<usize>>;

struct Parser<'a> {
    text: &'a str,
    at: usize,
    builder: &'a mut TemplateBuilder,
    field: Open,
    choice: Open,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        self.text.get(self.at..).unwrap_or_default()
    }

    fn eat(&mut self, expected: char) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += usize::from(found);
        found
    }

    /// The next character. A `!` is left alone, since it may begin a sound directive.
    fn letter(&mut self) -> Result<char, Fault> {
        let letter = self.rest().chars().next().filter(|&c| c != '!').ok_or(UNKNOWN)?;
        self.at += letter.len_utf8();
        Ok(letter)
    }

    fn amount(&mut self) -> Result<Option<Amount>, Fault> {
        if self.eat('#') {
            return Ok(Some(Amount::FromArgument));
        }
        let len = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        let digits = self.rest().get(..len).unwrap_or_default();
        self.at += len;
        match len {
            0 => Ok(None),
            1..=16 => digits.parse().map(|n| Some(Amount::Fixed(n))).map_err(|_| LARGE),
            _ => Err(LARGE),
        }
    }

    fn directive(&mut self, start: usize) -> Result<(), Fault> {
        if self.eat('!') {
            self.builder.push(self.text, start..start + 1, Op::new(Action::Nothing));
            return Ok(());
        }
        let (mut count, mut width) = (None, self.amount()?);
        if width.is_some() && self.eat('(') {
            (count, width) = (width, self.amount()?);
        }
        let op = self.code(count.is_some(), width.is_some())?;
        if count.is_some() && !self.eat(')') {
            return Err(("this repeat is never closed", "end it with `)`, as in `!3(UL)`"));
        }
        self.emit(start..self.at, op, count, width)
    }

    /// Reads what follows the count and the width.
    fn code(&mut self, repeated: bool, has_width: bool) -> Result<Op, Fault> {
        let character = |byte| Op::new(Action::Character).with_detail(byte);
        if repeated && self.eat('!') {
            return Ok(character(b'!'));
        }
        let text = |kind| Op::new(Action::Text).taking(kind);
        Ok(match self.letter()? {
            'A' => match self.letter()? {
                'S' => text(Kind::Descriptor),
                'C' => text(Kind::Counted),
                'Z' => text(Kind::String),
                'D' => text(Kind::Data),
                'F' => text(Kind::Data).with_detail(Op::PRINTABLE),
                _ => return Err(UNKNOWN),
            },
            '@' => self.letter().and_then(|class| self.number(class, true))?,
            '/' => character(b'\n'),
            '_' => character(b'\t'),
            '^' => character(b'\x0C'),
            '-' => Op::new(Action::Back),
            '+' => Op::new(Action::Forward),
            '*' if has_width && !repeated => {
                self.at += self.rest().chars().next().ok_or(UNKNOWN)?.len_utf8();
                Op::new(Action::Fill)
            }
            '<' if self.field.is_some() => {
                return Err(("fields do not nest", "close the open field with `!>` first"));
            }
            '<' if has_width && !repeated => Op::new(Action::Field),
            '>' if self.field.is_some() && !repeated => Op::new(Action::EndField),
            '>' => return Err(("no field is open", "open one first, as in `!10<`")),
            '%' => match self.letter()? {
                'S' => Op::new(Action::Plural),
                'D' => Op::new(Action::Date).taking(Kind::Time),
                'T' => Op::new(Action::Time).taking(Kind::Time),
                'U' => Op::new(Action::Uic).taking(Kind::Int),
                'I' => Op::new(Action::Identifier).taking(Kind::Int),
                'C' if has_width && !repeated => Op::new(Action::Case),
                'E' if self.choice.is_some() && !repeated => Op::new(Action::Otherwise),
                'F' if self.choice.is_some() && !repeated => Op::new(Action::EndChoice),
                'E' | 'F' => return Err(("no choice is open", "open one first, as in `!1%C`")),
                _ => return Err(UNKNOWN),
            },
            class => self.number(class, false)?,
        })
    }

    fn number(&mut self, class: char, indirect: bool) -> Result<Op, Fault> {
        let radix = match class {
            'U' => Radix::Unsigned,
            'S' => Radix::Signed,
            'Z' => Radix::Zeros,
            'X' => Radix::Hex,
            'O' => Radix::Octal,
            _ => return Err(UNKNOWN),
        };
        let no_size = ("this number has no size", "add B, W, L or Q, as in `!XL`");
        let (size, value, address) = match self.letter().map_err(|_| no_size)? {
            'B' => (1, Kind::Int, Kind::ByteRef),
            'W' => (2, Kind::Int, Kind::WordRef),
            'L' | 'A' | 'I' => (4, Kind::Int, Kind::IntRef),
            'Q' | 'H' | 'J' => (8, Kind::Long, Kind::LongRef),
            _ => return Err(no_size),
        };
        Ok(Op::number(radix, size, if indirect { address } else { value }))
    }

    fn emit(
        &mut self,
        span: Range<usize>,
        mut op: Op,
        count: Option<Amount>,
        width: Option<Amount>,
    ) -> Result<(), Fault> {
        let action = op.action();
        let variable = count == Some(Amount::FromArgument);
        let times = if let Some(Amount::Fixed(times)) = count { usize::from(times) } else { 1 };
        let kinds: &[Kind] = match op.kind() {
            Some(Kind::Data) => &[Kind::Length, Kind::Data],
            Some(kind) => &[kind],
            None if action == Some(Action::Forward) => &[Kind::Skipped],
            None => &[],
        };
        let leading = usize::from(variable) + usize::from(width == Some(Amount::FromArgument));
        if self.builder.cursor + leading + times * kinds.len() > TemplateBuilder::MAX_SLOTS {
            return Err(MANY);
        } else if action == Some(Action::Back) && times > self.builder.cursor + leading {
            return Err(("there is no earlier argument to use again", "remove the `!-`"));
        }

        // The signature will have no slot for it, so it must not seem to read one.
        if times == 0 && op.kind().is_some() {
            op = Op::new(Action::Nothing);
        }
        // What a repeat of unknown length shifts cannot also be read at a fixed position.
        let is_overlaid = self.builder.slots.len() > self.builder.cursor + 1;
        let is_move = matches!(action, Some(Action::Back | Action::Forward));
        match count {
            Some(Amount::FromArgument) => self.prepare(&span, Action::Repeat, Kind::Count),
            Some(Amount::Fixed(times)) if !is_move => {
                let repeat = Op::new(Action::Repeat).with_amount(times);
                self.builder.push(self.text, span.start..span.start, repeat);
            }
            _ => {}
        }
        match width {
            Some(Amount::FromArgument) => self.prepare(&span, Action::Width, Kind::Int),
            Some(Amount::Fixed(width)) => op = op.with_amount(width),
            None => {}
        }
        let first = self.builder.cursor;
        for &kind in kinds.iter().cycle().take(times * kinds.len()) {
            let _ = self.builder.take(kind);
        }
        if variable {
            let slots = self.builder.slots.get_mut(first..self.builder.cursor);
            for slot in slots.unwrap_or_default() {
                *slot = REPEATED | if is_overlaid { Kind::Mixed as u8 } else { *slot };
            }
        }
        if action == Some(Action::Back) {
            self.builder.cursor -= times;
        }
        self.builder.push(self.text, span.clone(), op);
        match action {
            Some(Action::Back | Action::Forward) => self.note_move(first, variable),
            Some(Action::Field) => self.field = Some(span),
            Some(Action::EndField) => self.field = None,
            Some(Action::Case) => self.choice = self.choice.take().or(Some(span)),
            Some(Action::EndChoice) => self.choice = None,
            _ => {}
        }
        Ok(())
    }

    fn prepare(&mut self, directive: &Range<usize>, action: Action, kind: Kind) {
        self.builder.push(
            self.text,
            directive.start..directive.start,
            Op::new(action).taking(kind),
        );
        let _ = self.builder.take(kind);
    }

    fn note_move(&mut self, from: usize, variable: bool) {
        let to = self.builder.cursor;
        let slots = from.min(to)..from.max(to);
        // Where a step back lands is then known only at run time, so no signature describes it.
        for slot in self.builder.slots.get_mut(slots.clone()).unwrap_or_default() {
            if to < from && (variable || *slot & REPEATED != 0) {
                *slot = REPEATED | Kind::Mixed as u8;
            }
        }
        self.builder.moves.push((self.builder.ops.len() - 1, slots));
    }

    fn finish(self) {
        // Typed callers pass `!AD`'s two slots as one, so for them a move is shorter.
        for (index, slots) in self.builder.moves.drain(..) {
            let stepped = self.builder.slots.get(slots.clone()).unwrap_or_default();
            let typed = stepped.iter().filter(|&&slot| slot != Kind::Length as u8).count();
            if let Some(op) = self.builder.ops.get_mut(index) {
                *op = op.with_amount(slots.len() as u16).with_detail(typed as u8);
            }
        }
        // Left open, a field or a choice would swallow the rest of the text.
        for (open, actions) in
            [(self.field, &[Action::Field][..]), (self.choice, &[Action::Case, Action::Otherwise])]
        {
            let Some(open) = open else { continue };
            let mut end = 0;
            for op in &mut self.builder.ops {
                end += usize::from(op.literal.get()) + usize::from(op.written);
                if end > open.start && op.action().is_some_and(|action| actions.contains(&action)) {
                    *op = op.as_written();
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn parsing_never_outgrows_the_builder_that_was_made_for_it(
            text in r"(!(#|[0-9]{1,3})?(\((#|[0-9])?)?(UL|AS|AD|[-+<>/!]|%[CEF])\)?|[-a(#]){0,9}",
            lead in prop_oneof![9 => Just(0_usize), 1 => 65_000..200_000_usize],
        ) {
            let text = "x".repeat(lead) + &text;
            let mut builder = builder_for(&text).unwrap();
            let room = |it: &TemplateBuilder| [it.ops.capacity(), it.slots.capacity(), it.moves.capacity()];
            let before = room(&builder);
            parse(&text, &mut builder, |_| {});
            prop_assert_eq!(room(&builder), before);
        }
    }
}
