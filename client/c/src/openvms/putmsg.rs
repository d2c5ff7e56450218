//! `SYS$PUTMSG`, and the message vectors that it shares with `LIB$SIGNAL`.

use msgd_client::{Arguments, Code, Fields, Severity, Snapshot, args};

use super::arguments::Untyped;
use super::expected::Expected;
use super::slots::{Caller, Slots};
use super::{Outcome, client, fields_of, status};
use crate::stdio;

/// The longest line. Action routines have buffers that rely on it.
const LONGEST: usize = 255;
/// The facilities whose messages have no count before their arguments.
const SYSTEM: u32 = 0;
const RMS: u32 = 1;

/// Turns the messages of a vector into lines.
pub struct Report<'a> {
    pinned: Snapshot<'a>,
    fields: Fields,
    facility: Option<&'a str>,
    lines: Vec<Vec<u8>>,
}

impl<'a> Report<'a> {
    pub fn new(flags: u32, facility: Option<&'a str>) -> Self {
        Self { pinned: client().pin(), fields: fields_of(flags), facility, lines: Vec::new() }
    }

    /// The lines of `first` and of what follows it in `rest`. If nothing says where `rest` ends, it
    /// holds only the arguments of `first`.
    pub fn lines(mut self, first: Code, mut rest: Slots) -> Vec<Vec<u8>> {
        if rest.count().is_none() {
            self.add_uncounted(first, rest);
            return self.lines;
        }
        rest = self.add_counted(first, rest);
        while let Some(code) = rest.longword(0) {
            rest = rest.skip(1);
            // Programs pass a status and its STV whether or not the facility takes one.
            if code != 0 {
                rest = self.add_counted(Code(code), rest);
            }
        }
        self.lines
    }

    fn expected(&self, code: Code) -> Option<Expected> {
        self.pinned.get(code).map(|message| Expected::of(code, &message))
    }

    /// Adds a message, and returns what follows its arguments.
    fn add_counted(&mut self, code: Code, rest: Slots) -> Slots {
        let expected = self.expected(code);
        let needed = expected.as_ref().map_or(0, Expected::count);
        let (rest, count) = match code.facility() {
            SYSTEM => (rest, needed),
            RMS => (rest, 1),
            _ => {
                let word = rest.longword(0).unwrap_or(0);
                if Fields::from_bits(word >> 16) != Fields::NONE {
                    self.fields = fields_of(word >> 16);
                }
                (rest.skip(1), word as usize & 0xFFFF)
            }
        };
        let arguments = rest.take(count);
        let fits = expected.is_some_and(|expected| expected.fits);
        let usable = fits && (needed == 0 || arguments.count() != Some(0));
        self.add(code, usable.then(|| Untyped::new(arguments)));
        if let (RMS, 0, Some(stv @ 1..)) = (code.facility(), needed, arguments.longword(0)) {
            self.add_counted(Code(stv), rest.take(0));
        }
        rest.skip(count)
    }

    /// Adds a message, reading no slot that its text does not call for.
    fn add_uncounted(&mut self, code: Code, rest: Slots) {
        let expected = self.expected(code).filter(|expected| expected.fits);
        let arguments = expected.as_ref().and_then(|expected| {
            let (needed, signature) = (expected.count(), expected.signature());
            let (rest, count) = match code.facility() {
                _ if needed == 0 => (rest, 0),
                SYSTEM => (rest, needed),
                RMS => (rest, 1),
                _ => {
                    // A call with only the code leaves anything here, so believe only a likely count.
                    let count = rest.longword(0)? as usize;
                    let declared = self.pinned.get(code)?.entry().details().fao_count.into();
                    let likely = if signature.is_variable() {
                        1..=255
                    } else {
                        needed..=needed.max(declared)
                    };
                    likely.contains(&count).then(|| (rest.skip(1), count))?
                }
            };
            Untyped::with_lengths(rest.take(count), rest.skip(count), signature)
        });
        self.add(code, arguments);
    }

    /// With no `arguments`, the directives stay in.
    fn add(&mut self, code: Code, arguments: Option<Untyped<'_>>) {
        let mut bytes = [0; LONGEST];
        let given: &dyn Arguments = arguments.as_ref().map_or(&args![], |given| given);
        let mut line = self.pinned.line(code, given).fields(self.fields).always_capital();
        if arguments.is_none() {
            line = line.raw();
        }
        if !self.lines.is_empty() {
            line = line.continued();
        } else if let Some(name) = self.facility {
            line = line.facility(name);
        }
        let text = line.to_buffer(&mut bytes);
        drop(line);
        let line = text.as_bytes().to_vec();
        if self.fields != Fields::NONE {
            self.lines.push(line);
        }
    }
}

/// Writes lines to SYS$OUTPUT and SYS$ERROR, in one piece so that threads do not mix theirs.
pub fn print(first: Code, lines: &[Vec<u8>]) {
    let mut text = Vec::new();
    for line in lines {
        for part in line.split_inclusive(|&byte| byte == b'\n') {
            // On Linux a line ends in a line feed alone.
            let bare = part.strip_suffix(b"\r\n");
            text.extend(bare.unwrap_or(part).iter().chain(bare.map(|_| &b'\n')));
        }
        text.push(b'\n');
    }
    if !text.is_empty() {
        stdio::to_output(&text);
        if first.severity() != Some(Severity::Success) {
            stdio::to_error_if_apart(&text);
        }
    }
}

/// `SYS$PUTMSG msgvec, [actrtn], [facnam], [actprm]`
pub fn sys_putmsg(call: Slots) -> Outcome {
    const ACTION: usize = 1;
    let vector = call.vector(0).ok_or(status::ACCVIO)?;
    let header = vector.longword(0).ok_or(status::ACCVIO)?;
    let messages = vector.skip(1).take(header as usize & 0xFFFF);
    let Some(first) = messages.longword(0).map(Code) else { return Ok(status::NORMAL) };

    let facility = call.string(2, 4).map(|name| String::from_utf8_lossy(name.bytes()));
    let facility = match call.caller {
        // Their strings are padded.
        Caller::Fortran | Caller::Cobol => facility.as_deref().map(str::trim_end),
        _ => facility.as_deref(),
    };
    let report = Report::new(header >> 16, facility.filter(|name| !name.is_empty()));
    let lines = report.lines(first, messages.skip(1));
    if call.address::<u8>(ACTION).is_none() {
        print(first, &lines);
        return Ok(status::NORMAL);
    }
    for mut line in lines {
        let verdict = call.call_back(ACTION, &mut line, call.value(3).unwrap_or(0));
        if verdict.is_some_and(|status| Code(status).is_success()) {
            print(first, &[line]);
        }
    }
    Ok(status::NORMAL)
}
