//! Runs a template. The directives that few texts have are in `rare`.

use super::output::take_chars;
use super::printf::write::Stars;
use super::{Action, Arguments, Capital, Clock, Kind, Op, Output, Piece, Sink, Template, number};

impl Template<'_> {
    /// Writes the text with `arguments` filled in, and says whether they all fitted.
    ///
    /// An argument is never expanded again. One that is missing leaves its directive as `<!AS?>`,
    /// and one of the wrong type as `<!UL? value>`.
    pub fn expand<A, S>(self, arguments: &A, clock: Clock, mut sink: &mut S) -> bool
    where
        A: Arguments + ?Sized,
        S: Sink + ?Sized,
    {
        let out = &mut Output::new(&mut sink);
        let fitted = self.write(arguments, clock, out);
        out.finish();
        fitted
    }

    /// As [`Template::expand`], for a line that may have a prefix.
    #[doc(hidden)]
    #[inline(always)]
    pub fn write<A>(self, arguments: &A, clock: Clock, out: &mut Output<'_>) -> bool
    where
        A: Arguments + ?Sized,
    {
        if arguments.counts_slots() {
            out.refilter(|filter| filter.unstaged = true);
        }
        let mut rest = self.text.bytes;
        let mut fitted = true;
        if let Some(first) = self.ops.first() {
            let is_prepared = out.capital == Capital::UnlessArgument && first.literal.get() == 0;
            let writer = &mut Writer { clock, state: State { is_prepared, ..State::default() } };
            for op in self.ops {
                let literal = op.literal.get().into();
                let Some((taken, after)) = rest.split_at_checked(literal + usize::from(op.written))
                else {
                    break;
                };
                out.put_piece(Piece { bytes: rest, len: literal });
                let written = taken.get(literal..).unwrap_or_default();
                match writer.state.is_prepared {
                    false => writer.act(op, written, arguments, out),
                    true => writer.act_as_prepared(*op, written, &arguments, out),
                }
                rest = after;
            }
            fitted = !writer.state.has_misfit;
        }
        let len = self.text.len.wrapping_sub(self.text.bytes.len() - rest.len());
        out.put_piece(Piece { bytes: rest, len });
        if out.filter().field.is_some() {
            out.end_field();
        }
        fitted
    }
}

pub(super) struct Writer {
    pub clock: Clock,
    pub state: State,
}

#[derive(Default)]
pub(super) struct State {
    /// The position of the next argument.
    pub next: usize,
    pub last_number: Option<u64>,
    pub has_misfit: bool,
    /// Whether the next directive depends on what came before it.
    pub is_prepared: bool,
    pub count: Option<u16>,
    pub width: Option<u16>,
    pub stars: Stars,
    /// Whether a branch of the open choice has been written.
    pub chosen: bool,
    /// How often directives have been repeated.
    pub steps: u32,
}

impl Writer {
    /// Runs a directive once.
    #[inline(always)]
    pub fn act<A>(&mut self, op: &Op, written: &[u8], arguments: &A, out: &mut Output<'_>)
    where
        A: Arguments + ?Sized,
    {
        let kind = op.kind().unwrap_or(Kind::Unused);
        if op.is(Action::Text)
            && op.detail != Op::PRINTABLE
            && let Some(text) = arguments.text(self.state.next, kind)
        {
            self.advance(kind, arguments);
            match op.width() {
                None => out.put(text),
                Some(width) => put_to_width(text, width.into(), out),
            }
        } else if op.is(Action::Number)
            && let Some(bits) = arguments.integer(self.state.next, kind)
        {
            self.advance(kind, arguments);
            let value = number::value(op, bits);
            if !out.filter().muted {
                self.state.last_number = Some(value);
            }
            number::put(op, value, out);
        } else {
            self.act_otherwise(*op, written, &arguments, out);
        }
    }

    #[inline(never)]
    fn act_otherwise(
        &mut self,
        op: Op,
        written: &[u8],
        arguments: &dyn Arguments,
        out: &mut Output<'_>,
    ) {
        match (op.action(), op.kind()) {
            (Some(Action::Nothing), None) => {}
            (Some(Action::Seek), _) => self.state.next = op.amount(),
            // Callers that pass slots are the vendor's routines, whose line break is CR LF.
            (Some(Action::Character), None) if op.detail == b'\n' && arguments.counts_slots() => {
                out.put_ascii(*b"\r\n");
            }
            (Some(Action::Character), None) => out.put_ascii([op.detail & 0x7F]),
            (Some(Action::Plural), None) if self.state.last_number == Some(1) => {}
            (Some(Action::Plural), None) => {
                out.put_ascii(if out.is_after_capital() { *b"S" } else { *b"s" });
            }
            (Some(Action::Printf), Some(kind)) => {
                let argument = arguments.get(self.state.next, kind);
                self.advance(kind, arguments);
                let stars = std::mem::take(&mut self.state.stars);
                if argument
                    .and_then(|it| super::printf::write::put(written, stars, it, out))
                    .is_none()
                {
                    self.put_misfit(kind, argument, op.width(), written, out);
                }
            }
            _ => self.act_rarely(op, written, arguments, out),
        }
    }

    /// Steps over an argument.
    #[inline(always)]
    pub fn advance<A: Arguments + ?Sized>(&mut self, kind: Kind, arguments: &A) {
        let slots = if arguments.counts_slots() && kind == Kind::Data { 2 } else { 1 };
        self.state.next = self.state.next.wrapping_add(slots);
    }
}

#[inline(never)]
fn put_to_width(text: &[u8], width: usize, out: &mut Output<'_>) {
    let (text, count) = take_chars(text, width);
    out.put(text);
    out.pad(b' ', width - count);
}
