//! Runs a template. The directives that few texts have are in `rare`.

use super::output::take_chars;
use super::rare::{Rare, State};
use super::{Action, Arguments, Capital, Clock, Draft, Kind, Op, Output, Piece, Sink, Template};
use super::{number, printf};

/// Bounds the time that repeats can take while they write nothing.
const MAX_STEPS: u32 = 1 << 20;

impl Template<'_> {
    /// Writes the text with `arguments` filled in, and says whether they all fitted.
    ///
    /// An argument is never expanded again. One that is missing leaves its directive as `<!AS?>`,
    /// and one of the wrong type as `<!UL? value>`.
    pub fn expand<A, S>(self, arguments: &A, clock: Clock, sink: &mut S) -> bool
    where
        A: Arguments + ?Sized,
        S: Sink + ?Sized,
    {
        let out: &mut Output<'_> = &mut Draft::new(sink);
        let fitted = self.write(&arguments, clock, out);
        out.finish();
        fitted
    }

    /// As [`Template::expand`], for a line that may have a prefix.
    #[doc(hidden)]
    #[inline(always)]
    pub fn write(self, arguments: &impl Arguments, clock: Clock, out: &mut Output<'_>) -> bool {
        if arguments.counts_slots() {
            out.refilter(|filter| filter.unstaged = true);
        }
        let (rest, fitted) = match self.ops {
            [] => (self.text.bytes, true),
            ops => run(ops, self.text.bytes, arguments, clock, out),
        };
        let len = self.text.len.wrapping_sub(self.text.bytes.len() - rest.len());
        out.put_piece(Piece { bytes: rest, len });
        if out.filter().field.is_some() {
            out.end_field();
        }
        fitted
    }
}

/// Writes up to the last directive. Returns what is left, and whether the arguments fitted.
#[inline(always)]
fn run<'a>(
    ops: &[Op],
    mut rest: &'a [u8],
    arguments: &impl Arguments,
    clock: Clock,
    out: &mut Output<'_>,
) -> (&'a [u8], bool) {
    let may_begin_with_argument = ops.first().is_some_and(|first| first.literal.get() == 0);
    let is_prepared = out.capital == Capital::UnlessArgument && may_begin_with_argument;
    let state = &mut State { is_prepared, ..State::default() };
    for op in ops {
        let literal = op.literal.get().into();
        let Some((taken, after)) = rest.split_at_checked(literal + usize::from(op.written)) else {
            break;
        };
        out.put_piece(Piece { bytes: rest, len: literal });
        if state.is_prepared || !act(op, state, arguments, out) {
            let written = taken.get(literal..).unwrap_or_default();
            act_otherwise(op, Rare { state, arguments, clock, out, written });
        }
        rest = after;
    }
    (rest, !state.has_misfit)
}

/// Runs a directive if it is for a string or a number, and has been given one.
#[inline(always)]
fn act(op: &Op, state: &mut State, arguments: &impl Arguments, out: &mut Output<'_>) -> bool {
    let kind = op.kind().unwrap_or(Kind::Unused);
    if op.is(Action::Text)
        && op.detail != Op::PRINTABLE
        && let Some(text) = arguments.text(state.next, kind)
    {
        match op.width() {
            None => out.put_argument(text),
            Some(width) => put_to_width(text, width.into(), out),
        }
    } else if op.is(Action::Number)
        && let Some(bits) = arguments.integer(state.next, kind)
    {
        let value = number::value(op, bits);
        if !out.filter().muted {
            state.last_number = Some(value);
        }
        number::put(op, value, out);
    } else {
        return false;
    }
    state.advance(kind, arguments);
    true
}

#[inline(never)]
fn put_to_width(text: &[u8], width: usize, out: &mut Output<'_>) {
    let (text, count) = take_chars(text, width);
    out.put(text);
    out.pad(b' ', width - count);
}

#[inline(never)]
fn act_otherwise(&op: &Op, mut at: Rare<'_, '_>) {
    if at.state.is_prepared { act_as_prepared(op, at) } else { act_once(op, &mut at) }
}

/// Runs a directive that `act` does not.
#[inline(always)]
fn act_once(op: Op, at: &mut Rare<'_, '_>) {
    match (op.action(), op.kind()) {
        (Some(Action::Nothing), None) => {}
        (Some(Action::Seek), _) => at.state.next = op.amount(),
        // Callers that pass slots are the vendor's routines, whose line break is CR LF.
        (Some(Action::Character), None) if op.detail == b'\n' && at.arguments.counts_slots() => {
            at.out.put_ascii(*b"\r\n");
        }
        (Some(Action::Character), None) => at.out.put_ascii([op.detail & 0x7F]),
        (Some(Action::Plural), None) if at.state.last_number == Some(1) => {}
        (Some(Action::Plural), None) => {
            at.out.put_ascii(if at.out.is_after_capital() { *b"S" } else { *b"s" });
        }
        (Some(Action::Printf), Some(kind)) => {
            let (argument, stars) = (at.take(kind), std::mem::take(&mut at.state.stars));
            if argument.and_then(|it| printf::write::put(at.written, stars, it, at.out)).is_none() {
                at.put_misfit(kind, argument, op.width());
            }
        }
        _ => at.act(op),
    }
}

/// Runs a directive with the count and the width that were set for it. If the text may still begin
/// with an argument, it also settles the capital.
#[cold]
fn act_as_prepared(op: Op, mut at: Rare<'_, '_>) {
    let is_undecided = at.out.capital == Capital::UnlessArgument && at.out.written() == 0;
    if is_undecided && op.kind().is_some() {
        at.out.capital = Capital::Never;
    }
    let (count, width) = match op.action() {
        Some(Action::Seek | Action::Repeat | Action::Width | Action::Star) => (None, None),
        _ => (at.state.count.take(), at.state.width.take()),
    };
    // A move's amount is its distance.
    let is_move = op.is(Action::Back) || op.is(Action::Forward);
    let op = width.filter(|_| !is_move).map_or(op, |width| op.with_amount(width));
    for _ in 0..count.unwrap_or(1) {
        at.state.steps = at.state.steps.saturating_add(1);
        if at.state.steps > MAX_STEPS || at.out.is_full() {
            break;
        }
        let is_missing = |kind| count.is_some() && at.arguments.get(at.state.next, kind).is_none();
        let has_run_out = op.kind().is_some_and(is_missing);
        if !act(&op, at.state, &at.arguments, at.out) {
            act_once(op, &mut at);
        }
        if has_run_out {
            break;
        }
    }
    let is_undecided = is_undecided && at.out.written() == 0;
    if is_undecided {
        at.out.capital = Capital::UnlessArgument;
    }
    let State { count, width, steps, .. } = *at.state;
    // A repeat that was cut short has not taken all its arguments, so nothing may read another.
    let has_ended = steps > MAX_STEPS || at.out.is_full();
    at.state.is_prepared = is_undecided || count.is_some() || width.is_some() || has_ended;
}
