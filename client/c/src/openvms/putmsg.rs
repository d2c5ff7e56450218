//! `SYS$PUTMSG`, and the message vectors that it shares with `LIB$SIGNAL`.

use msgd_client::format::template::Sink;
use msgd_client::memory::lossy_pieces;
use msgd_client::{Arguments, Buffer, Client, Code, Fields, Severity, Snapshot, args};

use super::arguments::Untyped;
use super::expected::Expected;
use super::slots::{Caller, Slots};
use super::{Outcome, fields_of, status, with_client};
use crate::gather::Gather;
use crate::stdio;

/// The longest line. Action routines have buffers that rely on it.
const LONGEST: usize = 255;
/// The facilities whose messages have no count before their arguments.
const SYSTEM: u32 = 0;
const RMS: u32 = 1;

/// Turns the messages of a vector into lines.
struct Report<'a> {
    client: &'a Client,
    pinned: Snapshot<'a>,
    fields: Fields,
    facility: Option<&'a str>,
    has_lines: bool,
    take: &'a mut dyn FnMut(&mut [u8]),
}

/// Gives `take` the lines of `first` and of what follows it in `rest`. If nothing says where `rest`
/// ends, it holds only the arguments of `first`.
pub fn report(
    flags: u32,
    facility: Option<&str>,
    first: Code,
    rest: Slots,
    take: &mut dyn FnMut(&mut [u8]),
) -> Outcome {
    with_client(|client| {
        let (pinned, fields) = (client.pin(), fields_of(flags));
        Report { client, pinned, fields, facility, has_lines: false, take }.add_all(first, rest);
        Ok(status::NORMAL)
    })
}

impl Report<'_> {
    fn add_all(&mut self, first: Code, mut rest: Slots) {
        if rest.count().is_none() {
            return self.add_uncounted(first, rest);
        }
        rest = self.add_counted(first, rest);
        while let Some(code) = rest.longword(0) {
            rest = rest.skip(1);
            // Programs pass a status and its STV whether or not the facility takes one.
            if code != 0 {
                rest = self.add_counted(Code(code), rest);
            }
        }
    }

    fn expected(&self, code: Code) -> Option<Expected> {
        self.pinned.get(code).map(|message| Expected::of(self.client, code, &message))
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
        if self.has_lines {
            line = line.continued();
        } else if let Some(name) = self.facility {
            line = line.facility(name);
        }
        let mut buffer = Buffer::new(&mut bytes);
        line.put(&mut buffer);
        let length = buffer.as_bytes().len();
        if self.fields != Fields::NONE {
            self.has_lines = true;
            (self.take)(bytes.get_mut(..length).unwrap_or_default());
        }
    }
}

/// Writes to SYS$OUTPUT and SYS$ERROR the lines that `make` gives it, in one piece.
pub fn print<T>(first: Code, make: impl FnOnce(&mut dyn FnMut(&mut [u8])) -> T) -> T {
    let mut text = Gather::new(|text| {
        stdio::to_output(text);
        if first.severity() != Some(Severity::Success) {
            stdio::to_error_if_apart(text);
        }
        // One stream's failure does not keep the text from the other.
        true
    });
    let outcome = make(&mut |line| {
        // A line is one piece even if there is no memory to gather several.
        let mut room = [0; LONGEST + 1];
        let mut whole = Buffer::new(&mut room);
        for part in line.split_inclusive(|&byte| byte == b'\n') {
            // On Linux a line ends in a line feed alone.
            let bare = part.strip_suffix(b"\r\n");
            whole.put(bare.unwrap_or(part));
            whole.put(if bare.is_some() { b"\n" } else { b"" });
        }
        whole.put(b"\n");
        text.put(whole.as_bytes());
    });
    text.finish();
    outcome
}

/// `SYS$PUTMSG msgvec, [actrtn], [facnam], [actprm]`
pub fn sys_putmsg(call: Slots) -> Outcome {
    const ACTION: usize = 1;
    let vector = call.vector(0).ok_or(status::ACCVIO)?;
    let header = vector.longword(0).ok_or(status::ACCVIO)?;
    let messages = vector.skip(1).take(header as usize & 0xFFFF);
    let Some(first) = messages.longword(0).map(Code) else { return Ok(status::NORMAL) };

    let mut room = [0; LONGEST];
    let mut name = Buffer::new(&mut room);
    let given = call.string(2, 4).map(|name| name.bytes()).unwrap_or_default();
    lossy_pieces(given).for_each(|piece| name.put(piece.as_bytes()));
    let name = match call.caller {
        // Their strings are padded.
        Caller::Fortran | Caller::Cobol => name.as_str().trim_end(),
        _ => name.as_str(),
    };
    let facility = Some(name).filter(|name| !name.is_empty());
    let lines = |take: &mut dyn FnMut(&mut [u8])| {
        report(header >> 16, facility, first, messages.skip(1), take)
    };
    if call.address::<u8>(ACTION).is_none() {
        return print(first, lines);
    }
    lines(&mut |line| {
        let verdict = call.call_back(ACTION, line, call.value(3).unwrap_or(0));
        if verdict.is_some_and(|status| Code(status).is_success()) {
            print(first, |take| take(line));
        }
    })
}
