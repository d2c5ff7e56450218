use std::fmt::{self, Write};
use std::io;

use msgd_format::Fields;
use msgd_format::catalog::Entry;
use msgd_format::template::{Arguments, Scratch, Sink};

use crate::connection::Pin;
use crate::search::{Found, Search};
use crate::sinks::{Buffer, Capital, Gathering, Lossy};
use crate::{Key, environment, local_time};

/// What a line is about. It is looked up only as it is written, so that the usual line never leaves
/// the processor's registers. The search is pinned, so it finds the same whenever it is made.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Known(Found<'a>),
    Asked(Search<'a, 'a>, Key<'a>),
}

/// A key that has no message.
#[derive(Clone, Copy)]
struct Unknown<'a> {
    key: Key<'a>,
    facility: &'a str,
}

impl<'a> Subject<'a> {
    fn find(self) -> Result<Found<'a>, Unknown<'a>> {
        match self {
            Self::Known(found) => Ok(found),
            Self::Asked(search, key) => search.find(key).ok_or_else(|| match key {
                Key::Code(code) => Unknown { key, facility: search.facility_name(code) },
                _ => Unknown { key, facility: "NONAME" },
            }),
        }
    }
}

/// A message with its arguments, ready to be written as `%FACILITY-L-IDENT, text`.
///
/// An unknown key gives the `NOMSG` line. Messages that are not from OpenVMS have only a text. An
/// argument that is missing leaves its directive as `<!AS?>`, and one of the wrong type as
/// `<!UL? value>`.
///
/// ```
/// use msgd_client::{Client, Fields, args};
///
/// let client = Client::open();
/// let line = client.line("SHR$_CREATED", args!["out.log"]).fields(Fields::IDENT | Fields::TEXT);
/// println!("{line}");
/// line.write_to(std::io::stderr())?;
/// assert_eq!(line.to_buffer(&mut [0; 80]).as_str(), "%CREATED, out.log created");
///
/// let unknown = client.line(0x0FFF_8002, args![]);
/// assert_eq!(unknown.to_string(), "%NONAME-E-NOMSG, Message number 0FFF8002");
/// # Ok::<(), std::io::Error>(())
/// ```
#[must_use = "a line does nothing until it is written"]
pub struct Line<'a, A> {
    /// It may borrow from `_pin`'s region, so nothing of it is given out.
    request: Request<'a>,
    arguments: A,
    _pin: Option<Pin<'a>>,
}

/// Which message, and how to show it.
#[derive(Clone, Copy)]
struct Request<'a> {
    subject: Subject<'a>,
    fields: Fields,
    facility: Option<&'a str>,
    continued: bool,
    raw: bool,
    always_capital: bool,
}

impl<'a, A: Arguments> Line<'a, A> {
    #[inline(always)]
    pub(crate) fn new(subject: Subject<'a>, arguments: A, pin: Option<Pin<'a>>) -> Self {
        let fields = environment::fields();
        let request = Request {
            subject,
            fields,
            facility: None,
            continued: false,
            raw: false,
            always_capital: false,
        };
        Self { request, arguments, _pin: pin }
    }

    /// Shows these fields in place of the [process's](crate::fields). With only the text left, it
    /// begins with a capital, unless it begins with an argument.
    #[inline]
    pub fn fields(mut self, fields: Fields) -> Self {
        self.request.fields = fields;
        self
    }

    /// Shows `name` as the facility.
    pub fn facility(mut self, name: &'a str) -> Self {
        self.request.facility = Some(name);
        self
    }

    /// Begins with `-` in place of `%`, as the later lines of a [`Chain`](crate::Chain) do.
    pub fn continued(mut self) -> Self {
        self.request.continued = true;
        self
    }

    /// Leaves the directives in and the first letter alone, as `$GETMSG` does.
    pub fn raw(mut self) -> Self {
        self.request.raw = true;
        self
    }

    /// Gives a text that stands alone its capital as `$PUTMSG` does: also if the line is raw, or
    /// begins with an argument.
    #[doc(hidden)]
    pub fn always_capital(mut self) -> Self {
        self.request.always_capital = true;
        self
    }

    /// False for the `NOMSG` line.
    pub fn is_known(&self) -> bool {
        self.request.subject.find().is_ok()
    }

    /// Writes the line into `bytes`, with no allocation.
    #[inline(always)]
    pub fn to_buffer<'b>(&self, bytes: &'b mut [u8]) -> Buffer<'b> {
        let mut buffer = Buffer::new(bytes);
        self.put(&mut buffer);
        buffer
    }

    /// Writes the line, with no line feed after it. Up to 1,024 bytes go in one `write`.
    pub fn write_to(&self, writer: impl io::Write) -> io::Result<()> {
        let mut sink = Gathering::new(writer);
        self.put(&mut sink);
        sink.finish()
    }

    /// Writes the line to any sink, and says whether the arguments fitted their directives.
    #[inline(always)]
    pub fn put(&self, sink: &mut impl Sink) -> bool {
        let scratch = &mut Scratch::default();
        if let Some(entry) = self.request.glance()
            && let Some(line) = entry.fill(&self.arguments, scratch)
        {
            sink.put(line);
            return true;
        }
        self.request.put(&self.arguments, sink)
    }

    /// As `to_string`, without the formatting machinery.
    pub(crate) fn into_string(self) -> String {
        let mut bytes = Vec::with_capacity(128);
        self.put(&mut bytes);
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }
}

impl<'a> Request<'a> {
    /// The message, if it is found at a glance and its stored prefix is the right one.
    #[inline(always)]
    fn glance(self) -> Option<Entry<'a>> {
        let found = match self.subject {
            Subject::Known(found) => found,
            Subject::Asked(search, key) => search.glance(key)?,
        };
        self.is_as_stored(found).then_some(found.entry)
    }

    #[inline(always)]
    fn is_as_stored(self, found: Found<'_>) -> bool {
        let is_whole = self.fields == Fields::ALL && !self.continued && !self.raw;
        is_whole
            && self.facility.or(found.facility).is_none()
            && found.code.is_none_or(|code| found.entry.has_severity_of(code))
    }

    #[inline(never)]
    fn put(self, arguments: &dyn Arguments, sink: &mut dyn Sink) -> bool {
        let subject = self.subject.find();
        if let Some(found) = subject.ok().filter(|&found| self.is_as_stored(found)) {
            sink.put(found.entry.prefix());
            return found.entry.template().expand(arguments, local_time, sink);
        }
        let (facility, letter, ident) = match subject {
            Ok(Found { entry, code, facility, .. }) => (
                facility.unwrap_or(entry.facility()),
                code.or(entry.code()).map(|c| c.letter()),
                entry.ident(),
            ),
            Err(Unknown { key: Key::Code(code), facility }) => {
                (facility, Some(code.letter()), "NOMSG")
            }
            Err(Unknown { facility, .. }) => (facility, Some('E'), "NOMSG"),
        };
        let mut has_prefix = false;
        if let Some(letter) = letter {
            let parts = [
                (Fields::FACILITY, self.facility.unwrap_or(facility).as_bytes()),
                (Fields::SEVERITY, &[letter as u8]),
                (Fields::IDENT, ident.as_bytes()),
            ];
            for (_, part) in parts.into_iter().filter(|&(field, _)| self.fields.contains(field)) {
                sink.put(if has_prefix || self.continued { b"-" } else { b"%" });
                sink.put(part);
                has_prefix = true;
            }
        }
        if !self.fields.contains(Fields::TEXT) {
            return true;
        } else if has_prefix {
            sink.put(b", ");
        }
        // The caller's data keeps its case: it may be an address or a file's name.
        let is_data = |found: Found<'_>| found.entry.template().begins_with_argument(arguments);
        let pending = letter.is_some()
            && !has_prefix
            && (self.always_capital || !self.raw && !subject.is_ok_and(is_data));
        let mut sink = Capital { sink, pending };
        match subject {
            Ok(found) if self.raw => sink.put(found.entry.text_bytes()),
            Ok(found) => {
                return found.entry.template().expand(
                    arguments,
                    local_time,
                    &mut sink as &mut dyn Sink,
                );
            }
            Err(Unknown { key: Key::Code(code), .. }) => {
                _ = write!(sink, "Message number {:08X}", code.0)
            }
            Err(Unknown { key: Key::Number(id), .. }) => _ = write!(sink, "Message number {id}"),
            Err(Unknown { key: Key::Symbol(symbol), .. }) => {
                sink.put(b"Message symbol ");
                sink.put(symbol);
            }
        }
        true
    }
}

impl<A: Arguments> fmt::Display for Line<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut sink = Lossy(f, Ok(()));
        self.put(&mut sink);
        sink.1
    }
}

impl<A: Arguments> fmt::Debug for Line<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_string().fmt(f)
    }
}
