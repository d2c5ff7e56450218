use std::fmt::{self, Write};
use std::io;

use msgd_format::Fields;
use msgd_format::template::{Arguments, Sink};

use crate::connection::Pin;
use crate::search::{Found, Search};
use crate::sinks::{Buffer, Capital, Gathering, Lossy};
use crate::{Key, environment, local_time};

/// What a line is about.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Known(Found<'a>),
    Unknown { key: Key<'a>, facility: &'a str },
}

impl<'a> Subject<'a> {
    #[inline]
    pub fn of(search: &Search<'a, '_>, key: Key<'a>) -> Self {
        match (search.find(key), key) {
            (Some(found), _) => Self::Known(found),
            (None, Key::Code(code)) => Self::Unknown { key, facility: search.facility_name(code) },
            (None, _) => Self::Unknown { key, facility: "NONAME" },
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
    subject: Subject<'a>,
    arguments: A,
    fields: Fields,
    facility: Option<&'a str>,
    continued: bool,
    raw: bool,
    _pin: Option<Pin<'a>>,
}

impl<'a, A: Arguments> Line<'a, A> {
    #[inline]
    pub(crate) fn new(subject: Subject<'a>, arguments: A, pin: Option<Pin<'a>>) -> Self {
        let fields = environment::fields();
        Self { subject, arguments, fields, facility: None, continued: false, raw: false, _pin: pin }
    }

    /// Shows these fields in place of the [process's](crate::fields). With only the text left, it
    /// begins with a capital.
    #[inline]
    pub fn fields(mut self, fields: Fields) -> Self {
        self.fields = fields;
        self
    }

    /// Shows `name` as the facility.
    pub fn facility(mut self, name: &'a str) -> Self {
        self.facility = Some(name);
        self
    }

    /// Begins with `-` in place of `%`, as the later lines of a [`Chain`](crate::Chain) do.
    pub fn continued(mut self) -> Self {
        self.continued = true;
        self
    }

    /// Leaves the directives in and the first letter alone, as `$GETMSG` does.
    pub fn raw(mut self) -> Self {
        self.raw = true;
        self
    }

    /// False for the `NOMSG` line.
    #[inline]
    pub fn is_known(&self) -> bool {
        matches!(self.subject, Subject::Known(_))
    }

    /// Writes the line into `bytes`, with no allocation.
    #[inline]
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
    #[inline]
    pub fn put(&self, sink: &mut impl Sink) -> bool {
        let usual =
            self.fields == Fields::ALL && !self.continued && !self.raw && self.facility.is_none();
        match self.subject {
            // The stored prefix is the right one.
            Subject::Known(Found { entry, code, facility: None, .. })
                if usual && code.is_none_or(|code| code.severity() == entry.details().severity) =>
            {
                sink.put(entry.prefix());
                entry.template().expand(&self.arguments, local_time, sink)
            }
            _ => self.put_field_by_field(sink),
        }
    }

    #[inline(never)]
    fn put_field_by_field(&self, sink: &mut dyn Sink) -> bool {
        let (facility, letter, ident) = match self.subject {
            Subject::Known(Found { entry, code, facility, .. }) => (
                facility.unwrap_or(entry.facility()),
                code.or(entry.code()).map(|c| c.letter()),
                entry.ident(),
            ),
            Subject::Unknown { key: Key::Code(code), facility } => {
                (facility, Some(code.letter()), "NOMSG")
            }
            Subject::Unknown { facility, .. } => (facility, Some('E'), "NOMSG"),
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
        let mut sink = Capital { sink, pending: letter.is_some() && !has_prefix && !self.raw };
        match self.subject {
            Subject::Known(found) if self.raw => sink.put(found.entry.text_bytes()),
            Subject::Known(found) => {
                return found.entry.template().expand(&self.arguments, local_time, &mut sink);
            }
            Subject::Unknown { key: Key::Code(code), .. } => {
                _ = write!(sink, "Message number {:08X}", code.0)
            }
            Subject::Unknown { key: Key::Number(id), .. } => {
                _ = write!(sink, "Message number {id}")
            }
            Subject::Unknown { key: Key::Symbol(symbol), .. } => {
                sink.put(b"Message symbol ");
                sink.put(symbol);
            }
        }
        true
    }

    /// As `to_string`, without the formatting machinery.
    pub(crate) fn into_string(self) -> String {
        let mut bytes = Vec::with_capacity(128);
        self.put(&mut bytes);
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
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
