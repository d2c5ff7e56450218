//! Runs any template.

use std::fmt::Write;

use super::argument::{self, Formatted};
use super::output::{Output, take_chars};
use super::{Action, Arg, Arguments, Clock, Kind, Op, Sink, Template, Time, number, printf};

/// The largest width or repeat count that an argument can give.
const MAX_AMOUNT: usize = u16::MAX as usize;
/// Bounds the time that repeats can take while they write nothing.
const MAX_STEPS: usize = 1 << 20;

pub(super) fn run(
    template: Template<'_>,
    arguments: &dyn Arguments,
    clock: Clock,
    sink: &mut dyn Sink,
) -> bool {
    let mut machine = Machine::new(arguments, clock, sink);
    let mut rest = template.text;
    for &op in template.ops {
        let Some((literal, written)) = op.split(&mut rest) else { break };
        machine.out.put(literal);
        machine.step(op, written);
    }
    machine.out.put(rest);
    machine.out.end_field();
    machine.fitted
}

/// Runs a template as far as its first character, and says whether an argument gave that.
pub(super) fn begins_with_argument(template: Template<'_>, arguments: &dyn Arguments) -> bool {
    struct Nowhere;
    impl Sink for Nowhere {
        fn put(&mut self, _: &[u8]) {}
    }
    let sink = &mut Nowhere;
    let mut machine = Machine::new(arguments, |_| Time(0), sink);
    let mut rest = template.text;
    for &op in template.ops {
        let Some((literal, written)) = op.split(&mut rest) else { break };
        machine.out.put(literal);
        if machine.out.has_begun() {
            break;
        }
        machine.step(op, written);
        if machine.out.has_begun() {
            return op.kind().is_some();
        }
    }
    false
}

struct Machine<'a> {
    arguments: &'a dyn Arguments,
    clock: Clock,
    out: Output<'a>,
    /// The position of the next argument.
    next: usize,
    last_number: Option<u64>,
    /// Whether a branch of the open choice has been written.
    chosen: bool,
    /// For the next directive.
    count: Option<usize>,
    width: Option<usize>,
    stars: printf::write::Stars,
    fitted: bool,
    steps: usize,
}

impl<'a> Machine<'a> {
    fn new(arguments: &'a dyn Arguments, clock: Clock, sink: &'a mut dyn Sink) -> Self {
        Self {
            arguments,
            clock,
            out: Output::new(sink),
            next: 0,
            last_number: None,
            chosen: false,
            count: None,
            width: None,
            stars: [None; 2],
            fitted: true,
            steps: 0,
        }
    }

    /// Runs a directive as often as its repeat count says.
    #[inline(always)]
    fn step(&mut self, op: Op, written: &[u8]) {
        if self.prepare(op) {
            return;
        }
        let width = self.width.take().or(op.width());
        for _ in 0..self.count.take().unwrap_or(1) {
            self.steps += 1;
            if self.steps > MAX_STEPS || self.out.is_full() || !self.act(op, width, written) {
                break;
            }
        }
    }

    fn take(&mut self, op: Op) -> Option<Arg<'a>> {
        let kind = op.kind()?;
        let argument = self.arguments.get(self.next, kind);
        let slots = if kind == Kind::Data && self.arguments.counts_slots() { 2 } else { 1 };
        self.next = self.next.wrapping_add(slots);
        argument
    }

    /// Runs `op` if it only sets something up for the next directive.
    fn prepare(&mut self, op: Op) -> bool {
        match op.action() {
            Some(Action::Seek) => self.next = op.amount(),
            Some(Action::Repeat) => self.count = op.width().or_else(|| self.take_amount(op)),
            Some(Action::Width) => self.width = self.take_amount(op),
            Some(Action::Star) if op.detail == 0 => self.stars[0] = self.take_integer(op, b"*"),
            Some(Action::Star) => self.stars[1] = self.take_integer(op, b"*"),
            _ => return false,
        }
        true
    }

    fn take_amount(&mut self, op: Op) -> Option<usize> {
        self.take_integer(op, b"#").map(|amount| (amount.max(0) as usize).min(MAX_AMOUNT))
    }

    fn take_integer(&mut self, op: Op, written: &[u8]) -> Option<i32> {
        let argument = self.take(op);
        let value = match argument {
            Some(Arg::Signed(value)) => Some(value.clamp(i32::MIN.into(), i32::MAX.into()) as i32),
            Some(Arg::Unsigned(value)) => Some(value.try_into().unwrap_or(i32::MAX)),
            _ => None,
        };
        if value.is_none() {
            self.fitted &= argument::put_other(Kind::Int, argument, written, &mut self.out);
        }
        value
    }

    /// Runs a directive once. False if the arguments have run out, so a repeat should end.
    fn act(&mut self, op: Op, width: Option<usize>, written: &[u8]) -> bool {
        let Some(kind) = op.kind() else {
            self.act_alone(op, width, written);
            return true;
        };
        let argument = self.take(op);
        let stars = std::mem::take(&mut self.stars);
        let converted = argument.and_then(|argument| match op.action()? {
            Action::Printf => printf::write::put(written, stars, argument, &mut self.out),
            _ => self.convert(op, width, argument),
        });
        if converted.is_none() {
            // A mark is never cut to the width, but a value that is fine keeps to it.
            let fine = kind.is_text() && matches!(argument, Some(Arg::Char(_)));
            self.out.left_justified(width.filter(|_| fine), |out| {
                self.fitted &= argument::put_other(kind, argument, written, out);
            });
        }
        argument.is_some()
    }

    /// Runs a directive that takes no argument.
    fn act_alone(&mut self, op: Op, width: Option<usize>, written: &[u8]) {
        let distance = if self.arguments.counts_slots() { op.amount() } else { op.detail.into() };
        match op.action() {
            Some(Action::Nothing) => {}
            // Callers that pass slots are the vendor's routines, whose line break is CR LF.
            Some(Action::Character) if op.detail == b'\n' && self.arguments.counts_slots() => {
                self.out.put(b"\r\n");
            }
            Some(Action::Character) => self.out.put(&[op.detail & 0x7F]),
            Some(Action::Fill) => {
                let start = written.iter().rposition(|byte| byte & 0xC0 != 0x80).unwrap_or(0);
                self.out.repeat(written.get(start..).unwrap_or_default(), width.unwrap_or(0));
            }
            Some(Action::Field) if !self.out.muted => self.out.field = width,
            Some(Action::Field) => {}
            Some(Action::EndField) => self.out.end_field(),
            // Stepping back past the first argument wraps to a position that no caller has.
            Some(Action::Back) => self.next = self.next.wrapping_sub(distance),
            Some(Action::Forward) => self.next = self.next.wrapping_add(distance),
            Some(Action::Plural) if self.last_number == Some(1) => {}
            Some(Action::Plural) => self.out.put(if self.out.after_capital { b"S" } else { b"s" }),
            Some(Action::Case) => self.branch(self.last_number == width.map(|case| case as u64)),
            Some(Action::Otherwise) => self.branch(true),
            Some(Action::EndChoice) => (self.out.muted, self.chosen) = (false, false),
            // `AsWritten`, or an action that a later release added.
            _ => self.out.put(written),
        }
    }

    /// A branch that is not taken still uses up its arguments, so positions never depend on values.
    fn branch(&mut self, matches: bool) {
        self.out.muted = self.chosen || !matches;
        self.chosen |= matches;
    }

    /// Writes an argument, unless it is of the wrong type.
    fn convert(&mut self, op: Op, width: Option<usize>, argument: Arg<'_>) -> Option<()> {
        match (op.action()?, argument) {
            (Action::Text, Arg::Text(text)) => self.out.left_justified(width, |out| {
                if op.detail == Op::PRINTABLE { put_printable(text, out) } else { out.put(text) }
            }),
            (Action::Number, _) => {
                let bits = argument.bits()?;
                if !self.out.muted {
                    self.last_number = Some(number::value(op, bits));
                }
                number::put(op, bits, width, &mut self.out);
            }
            (action @ (Action::Date | Action::Time), _) => {
                let time = match argument {
                    Arg::Moment(moment) => (self.clock)(Some(moment)),
                    Arg::Time(time) => time,
                    _ => Time(argument.bits()? as i64),
                };
                let time = if time == Time(0) { (self.clock)(None) } else { time };
                self.out.left_justified(width, |out| {
                    let _ = match action {
                        Action::Date => write!(Formatted(out), "{time}"),
                        _ => write!(Formatted(out), "{}", time.of_day()),
                    };
                });
            }
            (action @ (Action::Uic | Action::Identifier), _) => {
                let value = argument.bits()? as u32;
                self.out.left_justified(width, |out| {
                    let _ = match action {
                        Action::Identifier if value >> 31 != 0 => {
                            write!(Formatted(out), "%X{value:08X}")
                        }
                        _ => write!(Formatted(out), "[{:o},{:o}]", value >> 16, value & 0xFFFF),
                    };
                });
            }
            _ => return None,
        }
        Some(())
    }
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
