//! The directives that few texts have, and the marks for arguments that do not fit.

use std::fmt::Write;

use super::output::take_chars;
use super::writer::Writer;
use super::{Action, Arg, Arguments, Capital, Kind, Op, Output, Sink, Time};

/// Bounds the time that repeats can take while they write nothing.
const MAX_STEPS: u32 = 1 << 20;

impl Writer {
    /// Runs a directive with the count and the width that were set for it. If the text may still
    /// begin with an argument, it also settles the capital.
    #[cold]
    pub(super) fn act_as_prepared(
        &mut self,
        op: Op,
        written: &[u8],
        arguments: &dyn Arguments,
        out: &mut Output<'_>,
    ) {
        let is_undecided = out.capital == Capital::UnlessArgument && out.written() == 0;
        if is_undecided && op.kind().is_some() {
            out.capital = Capital::Never;
        }
        let (count, width) = match op.action() {
            Some(Action::Seek | Action::Repeat | Action::Width | Action::Star) => (None, None),
            _ => (self.state.count.take(), self.state.width.take()),
        };
        // A move's amount is its distance.
        let is_move = op.is(Action::Back) || op.is(Action::Forward);
        let op = width.filter(|_| !is_move).map_or(op, |width| op.with_amount(width));
        for _ in 0..count.unwrap_or(1) {
            self.state.steps = self.state.steps.saturating_add(1);
            if self.state.steps > MAX_STEPS || out.is_full() {
                break;
            }
            let is_missing =
                |kind| count.is_some() && arguments.get(self.state.next, kind).is_none();
            let has_run_out = op.kind().is_some_and(is_missing);
            self.act(&op, written, arguments, out);
            if has_run_out {
                break;
            }
        }
        let is_undecided = is_undecided && out.written() == 0;
        if is_undecided {
            out.capital = Capital::UnlessArgument;
        }
        let left = &self.state;
        self.state.is_prepared =
            is_undecided || left.count.is_some() || left.width.is_some() || left.steps > MAX_STEPS;
    }

    #[cold]
    pub(super) fn act_rarely(
        &mut self,
        op: Op,
        written: &[u8],
        arguments: &dyn Arguments,
        out: &mut Output<'_>,
    ) {
        let argument = op.kind().and_then(|kind| {
            let argument = arguments.get(self.state.next, kind);
            self.advance(kind, arguments);
            argument
        });
        let width = op.width();
        let distance = if arguments.counts_slots() { op.amount() } else { op.detail.into() };
        match (op.action(), op.kind()) {
            (Some(Action::Repeat), None) => self.prepare_count(width),
            (Some(Action::Repeat), _) => {
                let count = self.amount(argument, out);
                self.prepare_count(count);
            }
            (Some(Action::Width), _) => {
                (self.state.width, self.state.is_prepared) = (self.amount(argument, out), true);
            }
            (Some(Action::Star), _) if op.detail == 0 => {
                self.state.stars[0] = self.integer(argument, b"*", out);
            }
            (Some(Action::Star), _) => self.state.stars[1] = self.integer(argument, b"*", out),
            (_, Some(kind)) => {
                if argument.and_then(|it| self.convert(op, width, it, out)).is_none() {
                    self.put_misfit(kind, argument, width, written, out);
                }
            }
            (Some(Action::Fill), _) => {
                let start = written.iter().rposition(|byte| byte & 0xC0 != 0x80).unwrap_or(0);
                for _ in 0..width.unwrap_or(0) {
                    if out.is_blocked() {
                        break;
                    }
                    out.put(written.get(start..).unwrap_or_default());
                }
            }
            (Some(Action::Field), _) if out.filter().muted => {}
            (Some(Action::Field), _) => out.refilter(|filter| filter.field = width),
            (Some(Action::EndField), _) => out.end_field(),
            // Stepping back past the first argument wraps to a position that no caller has.
            (Some(Action::Back), _) => self.state.next = self.state.next.wrapping_sub(distance),
            (Some(Action::Forward), _) => self.state.next = self.state.next.wrapping_add(distance),
            (Some(Action::Case), _) => {
                self.branch(self.state.last_number == width.map(u64::from), out);
            }
            (Some(Action::Otherwise), _) => self.branch(true, out),
            (Some(Action::EndChoice), _) => {
                self.state.chosen = false;
                out.refilter(|filter| filter.muted = false);
            }
            // `AsWritten`, or an action that a later release added.
            _ => out.put(written),
        }
    }

    fn prepare_count(&mut self, count: Option<u16>) {
        (self.state.count, self.state.is_prepared) = (count, true);
    }

    /// A width or a repeat count that an argument gives.
    fn amount(&mut self, argument: Option<Arg<'_>>, out: &mut Output<'_>) -> Option<u16> {
        self.integer(argument, b"#", out).map(|amount| amount.clamp(0, u16::MAX.into()) as u16)
    }

    fn integer(
        &mut self,
        argument: Option<Arg<'_>>,
        mark: &[u8],
        out: &mut Output<'_>,
    ) -> Option<i32> {
        match argument {
            Some(Arg::Signed(value)) => Some(value.clamp(i32::MIN.into(), i32::MAX.into()) as i32),
            Some(Arg::Unsigned(value)) => Some(value.try_into().unwrap_or(i32::MAX)),
            _ => {
                self.put_misfit(Kind::Int, argument, None, mark, out);
                None
            }
        }
    }

    /// A branch that is not taken still uses up its arguments, so positions never depend on values.
    fn branch(&mut self, matches: bool, out: &mut Output<'_>) {
        out.refilter(|filter| filter.muted = self.state.chosen || !matches);
        self.state.chosen |= matches;
    }

    /// Writes an argument, unless it is of the wrong type.
    fn convert(
        &self,
        op: Op,
        width: Option<u16>,
        argument: Arg<'_>,
        out: &mut Output<'_>,
    ) -> Option<()> {
        match (op.action()?, argument) {
            (Action::Text, Arg::Text(text)) => {
                out.left_justified(width, |out| put_printable(text, out));
            }
            (action @ (Action::Date | Action::Time), _) => {
                let time = match argument {
                    Arg::Moment(moment) => (self.clock)(Some(moment)),
                    Arg::Time(time) => time,
                    _ => Time(argument.bits()? as i64),
                };
                let time = if time == Time(0) { (self.clock)(None) } else { time };
                out.left_justified(width, |out| {
                    let _ = match action {
                        Action::Date => write!(out, "{time}"),
                        _ => write!(out, "{}", time.of_day()),
                    };
                });
            }
            (action @ (Action::Uic | Action::Identifier), _) => {
                let value = argument.bits()? as u32;
                out.left_justified(width, |out| {
                    let _ = match action {
                        Action::Identifier if value >> 31 != 0 => write!(out, "%X{value:08X}"),
                        _ => write!(out, "[{:o},{:o}]", value >> 16, value & 0xFFFF),
                    };
                });
            }
            _ => return None,
        }
        Some(())
    }

    /// Writes an argument that is not of the type that its directive is for. Some are fine all the
    /// same, and keep to the width. The rest leave a mark, which is never cut.
    #[cold]
    pub(super) fn put_misfit(
        &mut self,
        kind: Kind,
        argument: Option<Arg<'_>>,
        width: Option<u16>,
        written: &[u8],
        out: &mut Output<'_>,
    ) {
        match argument {
            Some(fine @ Arg::Char(_)) if kind.is_text() => {
                out.left_justified(width, |out| put_plain(fine, out));
            }
            Some(fine) if kind == Kind::Parameter => put_plain(fine, out),
            _ if out.is_full() => {}
            _ => {
                self.state.has_misfit = true;
                [b"<", written, b"?"].into_iter().for_each(|part| out.put(part));
                if let Some(argument) = argument {
                    out.put(b" ");
                    put_plain(argument, out);
                }
                out.put(b">");
            }
        }
    }
}

impl Output<'_> {
    #[cold]
    pub(super) fn end_field(&mut self) {
        self.pad(b' ', self.filter().field.unwrap_or(0).into());
        self.refilter(|filter| filter.field = None);
    }
}

fn put_plain(argument: Arg<'_>, out: &mut Output<'_>) {
    let _ = match argument {
        Arg::Text(text) => return out.put(text),
        Arg::Signed(value) => write!(out, "{value}"),
        Arg::Unsigned(value) => write!(out, "{value}"),
        Arg::Float(value) => write!(out, "{value}"),
        Arg::Char(value) => write!(out, "{value}"),
        Arg::Moment(moment) => write!(out, "{} UTC", Time::from_moment(moment, 0)),
        Arg::Time(time) => write!(out, "{time}"),
    };
}

/// Writes `.` for each control character, and for each byte that is not part of a character.
fn put_printable(mut text: &[u8], out: &mut Output<'_>) {
    while !text.is_empty() && !out.is_full() {
        let (character, _) = take_chars(text.get(..4).unwrap_or(text), 1);
        let printable = str::from_utf8(character).is_ok_and(|c| !c.starts_with(char::is_control));
        out.put(if printable { character } else { b"." });
        text = text.get(character.len()..).unwrap_or_default();
    }
}
