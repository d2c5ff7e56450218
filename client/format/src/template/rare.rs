//! The directives that few texts have, and the marks for arguments that do not fit.

use std::fmt::{self, Write};

use super::output::take_chars;
use super::printf::write::Stars;
use super::{Action, Arg, Arguments, Clock, Kind, Op, Output, Sink, Time};

/// What a text's directives leave for the ones after them.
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

impl State {
    /// Steps over an argument.
    #[inline(always)]
    pub fn advance(&mut self, kind: Kind, arguments: &impl Arguments) {
        let slots = if arguments.counts_slots() && kind == Kind::Data { 2 } else { 1 };
        self.next = self.next.wrapping_add(slots);
    }
}

/// All that any directive needs.
pub(super) struct Rare<'a, 's> {
    pub state: &'a mut State,
    pub arguments: &'a dyn Arguments,
    pub clock: Clock,
    pub out: &'a mut Output<'s>,
    /// The directive as it stands in the text.
    pub written: &'a [u8],
}

impl<'a> Rare<'a, '_> {
    pub fn take(&mut self, kind: Kind) -> Option<Arg<'a>> {
        let argument = self.arguments.get(self.state.next, kind);
        self.state.advance(kind, &self.arguments);
        argument
    }

    #[cold]
    pub fn act(&mut self, op: Op) {
        let (argument, width) = (op.kind().and_then(|kind| self.take(kind)), op.width());
        let distance = if self.arguments.counts_slots() { op.amount() } else { op.detail.into() };
        self.state.is_prepared |= op.is(Action::Repeat) || op.is(Action::Width);
        match (op.action(), op.kind()) {
            (Some(Action::Repeat), None) => self.state.count = width,
            (Some(Action::Repeat), _) => self.state.count = self.amount(argument),
            (Some(Action::Width), _) => self.state.width = self.amount(argument),
            (Some(Action::Star), _) if op.detail == 0 => {
                self.state.stars[0] = self.integer(argument, b"*")
            }
            (Some(Action::Star), _) => self.state.stars[1] = self.integer(argument, b"*"),
            (_, Some(kind)) => {
                if argument.and_then(|it| self.convert(op, it)).is_none() {
                    self.put_misfit(kind, argument, width);
                }
            }
            (Some(Action::Fill), _) => {
                let start = self.written.iter().rposition(|byte| byte & 0xC0 != 0x80).unwrap_or(0);
                for _ in 0..width.unwrap_or(0) {
                    if self.out.is_blocked() {
                        break;
                    }
                    self.out.put(self.written.get(start..).unwrap_or_default());
                }
            }
            (Some(Action::Field), _) if self.out.filter().muted => {}
            (Some(Action::Field), _) => self.out.refilter(|filter| filter.field = width),
            (Some(Action::EndField), _) => self.out.end_field(),
            // Stepping back past the first argument wraps to a position that no caller has.
            (Some(Action::Back), _) => self.state.next = self.state.next.wrapping_sub(distance),
            (Some(Action::Forward), _) => self.state.next = self.state.next.wrapping_add(distance),
            (Some(Action::Case), _) => self.branch(self.state.last_number == width.map(u64::from)),
            (Some(Action::Otherwise), _) => self.branch(true),
            (Some(Action::EndChoice), _) => {
                self.state.chosen = false;
                self.out.refilter(|filter| filter.muted = false);
            }
            // `AsWritten`, or an action that a later release added.
            _ => self.out.put(self.written),
        }
    }

    /// A width or a repeat count that an argument gives.
    fn amount(&mut self, argument: Option<Arg<'_>>) -> Option<u16> {
        self.integer(argument, b"#").map(|amount| amount.clamp(0, u16::MAX.into()) as u16)
    }

    fn integer(&mut self, argument: Option<Arg<'_>>, mark: &[u8]) -> Option<i32> {
        match argument {
            Some(Arg::Signed(value)) => Some(value.clamp(i32::MIN.into(), i32::MAX.into()) as i32),
            Some(Arg::Unsigned(value)) => Some(value.try_into().unwrap_or(i32::MAX)),
            _ => {
                self.put_mark(mark, argument);
                None
            }
        }
    }

    /// A branch that is not taken still uses up its arguments, so positions never depend on values.
    fn branch(&mut self, matches: bool) {
        self.out.refilter(|filter| filter.muted = self.state.chosen || !matches);
        self.state.chosen |= matches;
    }

    /// Writes an argument, unless it is of the wrong type.
    fn convert(&mut self, op: Op, argument: Arg<'_>) -> Option<()> {
        let mut put = |text: fmt::Arguments<'_>| {
            self.out.left_justified(op.width(), |out| _ = out.write_fmt(text));
        };
        match (op.action()?, argument) {
            (Action::Text, Arg::Text(text)) => {
                self.out.left_justified(op.width(), |out| put_printable(text, out));
            }
            (action @ (Action::Date | Action::Time), _) => {
                let time = match argument {
                    Arg::Moment(moment) => (self.clock)(Some(moment)),
                    Arg::Time(time) => time,
                    _ => Time(argument.bits()? as i64),
                };
                let time = if time == Time(0) { (self.clock)(None) } else { time };
                match action {
                    Action::Date => put(format_args!("{time}")),
                    _ => put(format_args!("{}", time.of_day())),
                }
            }
            (action @ (Action::Uic | Action::Identifier), _) => match argument.bits()? as u32 {
                id if action == Action::Identifier && id >> 31 != 0 => {
                    put(format_args!("%X{id:08X}"))
                }
                uic => put(format_args!("[{:o},{:o}]", uic >> 16, uic & 0xFFFF)),
            },
            _ => return None,
        }
        Some(())
    }

    /// Writes an argument that is not of the type that its directive is for. Some are fine all the
    /// same, and keep to the width. The rest leave a mark, which is never cut.
    #[cold]
    pub fn put_misfit(&mut self, kind: Kind, argument: Option<Arg<'_>>, width: Option<u16>) {
        match argument {
            Some(fine @ Arg::Char(_)) if kind.is_text() => {
                self.out.left_justified(width, |out| put_plain(fine, out));
            }
            Some(fine) if kind == Kind::Parameter => put_plain(fine, self.out),
            _ => self.put_mark(self.written, argument),
        }
    }

    fn put_mark(&mut self, directive: &[u8], argument: Option<Arg<'_>>) {
        self.state.has_misfit |= !self.out.is_full();
        [b"<", directive, b"?"].into_iter().for_each(|part| self.out.put(part));
        if let Some(argument) = argument {
            self.out.put(b" ");
            put_plain(argument, self.out);
        }
        self.out.put(b">");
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
