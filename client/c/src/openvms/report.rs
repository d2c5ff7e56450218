//! The lines of a chain of messages, which `SYS$PUTMSG` and `LIB$SIGNAL` lay out alike.

use msgd_client::format::template::Kind;
use msgd_client::{Arguments, Buffer, Client, Code, Fields, Snapshot, args};

use super::arguments::Untyped;
use super::expected::Expected;
use super::output::{LONGEST, Take};
use super::process::{fields_of, with_client};
use super::slots::Slots;
use super::status::{self, Outcome};

/// The facilities whose messages have no count before their arguments.
const SYSTEM: u32 = 0;
pub const RMS: u32 = 1;

struct Report<'a> {
    client: &'a Client,
    pinned: Snapshot<'a>,
    fields: Fields,
    facility: Option<&'a str>,
    /// Whether nothing says where the arguments end.
    is_guess: bool,
    has_lines: bool,
    take: Take<'a>,
}

/// Gives `take` the lines of `first` and of what follows it in `rest`. If nothing says where `rest`
/// ends, it holds only the arguments of `first`.
pub fn report(
    flags: u32,
    facility: Option<&str>,
    first: Code,
    rest: Slots,
    take: Take<'_>,
) -> Outcome {
    with_client(|client| {
        let (pinned, fields, is_guess) = (client.pin(), fields_of(flags), rest.count().is_none());
        Report { client, pinned, fields, facility, is_guess, has_lines: false, take }
            .add_all(first, rest);
        Ok(status::NORMAL)
    })
}

impl Report<'_> {
    fn add_all(&mut self, first: Code, mut rest: Slots) {
        if self.is_guess {
            return self.add_uncounted(first, rest.guessed());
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

    /// Adds a message, and returns what follows its arguments.
    fn add_counted(&mut self, code: Code, rest: Slots) -> Slots {
        let expected = self.pinned.get(code).map(|it| Expected::of(self.client, code, &it));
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
        let message = self.pinned.get(code);
        let expected = message.as_ref().map(|it| Expected::of(self.client, code, it));
        let fitting = message.zip(expected.as_ref()).filter(|(_, expected)| expected.fits);
        let arguments = fitting.and_then(|(message, expected)| {
            let (needed, signature) = (expected.count(), expected.signature());
            let (rest, count) = match code.facility() {
                _ if needed == 0 => (rest, 0),
                SYSTEM | RMS if message.catalog() == "system" && !is_believed(code, expected) => {
                    return None;
                }
                SYSTEM => (rest, needed),
                RMS => (rest, 1),
                _ => {
                    // A call with only the code leaves anything here, so believe only a likely count.
                    let count = rest.longword(0)? as usize;
                    let declared = message.entry().details().fao_count.into();
                    let likely = if signature.is_variable() {
                        1..=255
                    } else {
                        needed..=needed.max(declared)
                    };
                    likely.contains(&count).then(|| (rest.skip(1), count))?
                }
            };
            Untyped::with_lengths(rest.take(count), 0, signature)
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
        drop(line);
        // One bad address shows that the guess was wrong, so the numbers are not the program's either.
        if self.is_guess && arguments.is_some_and(|arguments| arguments.met_bad_address()) {
            return self.add(code, None);
        }
        if self.fields != Fields::NONE {
            self.has_lines = true;
            (self.take)(bytes.get_mut(..length).unwrap_or_default());
        }
    }
}

/// Whether a call with no count is taken to pass a system message's arguments. Most pass the status
/// alone, and a stale number cannot be told from a real one, as an address can. Programs that were
/// built for the first release rely on it for `SS$_ACCVIO`.
fn is_believed(code: Code, expected: &Expected) -> bool {
    code.id() == Code(status::ACCVIO).id()
        || expected.signature().kinds().any(|kind| kind == Kind::Descriptor)
}
