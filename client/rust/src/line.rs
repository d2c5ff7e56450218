use std::fmt::{self, Write};
use std::io;

use msgd_format::template::{Arguments, Capital, Draft, Output, Prefix, Sink};
use msgd_format::{Code, Fields, Severity};

use crate::connection::Pin;
use crate::found::Found;
use crate::resolve::Resolver;
use crate::sinks::{Buffer, Gathering, Lossy};
use crate::{Key, environment, local_time};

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
    found: Option<Found<'a>>,
    key: Key<'a>,
    /// It gives the letter. With none, there is no prefix.
    code: Option<Code>,
    /// In place of the message's own.
    facility: Option<&'a str>,
    fields: Fields,
    continued: bool,
    raw: bool,
    always_capital: bool,
}

impl<'a, A: Arguments> Line<'a, A> {
    #[inline(always)]
    pub(crate) fn asked(
        resolver: Resolver<'a>,
        key: Key<'a>,
        arguments: A,
        pin: Option<Pin<'a>>,
    ) -> Self {
        let found = resolver.resolve(key);
        let (code, facility) = match (found, key) {
            (Some(found), _) => resolver.shown_as(key, found),
            (None, Key::Code(code)) => (Some(code), Some(resolver.facility_name(code))),
            (None, _) => (Some(Code(0).with_severity(Severity::Error)), Some("NONAME")),
        };
        Self::new(found, key, code, facility, arguments, pin)
    }

    #[inline(always)]
    pub(crate) fn new(
        found: Option<Found<'a>>,
        key: Key<'a>,
        code: Option<Code>,
        facility: Option<&'a str>,
        arguments: A,
        _pin: Option<Pin<'a>>,
    ) -> Self {
        let (fields, [continued, raw, always_capital]) = (environment::fields(), [false; 3]);
        let request =
            Request { found, key, code, facility, fields, continued, raw, always_capital };
        Self { request, arguments, _pin }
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
        self.request.found.is_some()
    }

    /// Writes the line into `bytes`, with no allocation.
    #[inline(always)]
    pub fn to_buffer<'b>(&self, bytes: &'b mut [u8]) -> Buffer<'b> {
        let mut buffer = Buffer::new(bytes);
        self.request.write(&self.arguments, &mut false, &mut buffer);
        buffer
    }

    /// Writes the line, with no line feed after it. Up to 1,024 bytes go in one `write`.
    pub fn write_to(&self, writer: impl io::Write) -> io::Result<()> {
        let mut sink = Gathering::new(writer);
        self.put(&mut sink);
        sink.finish()
    }

    /// Writes the line to any sink, and says whether the arguments fitted their directives.
    pub fn put(&self, sink: &mut impl Sink) -> bool {
        self.put_to_any(sink)
    }

    /// One copy of the writer serves every kind of sink.
    #[inline(never)]
    fn put_to_any(&self, mut sink: &mut dyn Sink) -> bool {
        self.request.write(&self.arguments, &mut false, &mut sink)
    }

    /// As [`Line::put`]. If the chain `has_lines` already, a line feed comes first and the line is
    /// continued. A line with nothing in it leaves no trace.
    #[doc(hidden)]
    #[inline(always)]
    pub fn put_in_chain(self, has_lines: &mut bool, sink: &mut impl Sink) -> bool {
        let Self { request, arguments, _pin } = self;
        request.write(&arguments, has_lines, sink)
    }

    /// As `to_string`, without the formatting machinery.
    #[doc(hidden)]
    pub fn into_string(self) -> String {
        let mut bytes = Vec::new();
        self.put(&mut bytes);
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }
}

impl Request<'_> {
    #[inline(always)]
    fn write(self, arguments: &impl Arguments, has_lines: &mut bool, sink: &mut impl Sink) -> bool {
        let out: &mut Output<'_> = &mut Draft::new(sink);
        let mut fitted = true;
        match self.found.and_then(|found| found.entry()?.parts()) {
            Some((prefix, template)) if self.begin(prefix, *has_lines, out) => match self.raw {
                true => out.put(template.text()),
                false => fitted = template.write(arguments, local_time, out),
            },
            None if self.begin(Prefix::UNKNOWN, *has_lines, out) => {
                put_unknown(self.key, out);
            }
            _ => {}
        }
        if self.prefixed().is_some() || out.written() > 0 {
            *has_lines = true;
            out.finish();
        }
        fitted
    }

    /// The code, if the line has a prefix.
    #[inline(always)]
    fn prefixed(self) -> Option<Code> {
        self.code.filter(|_| self.fields - Fields::TEXT != Fields::NONE)
    }

    /// Writes what comes before the text, and says whether the text is wanted.
    #[inline(always)]
    fn begin(self, prefix: Prefix<'_>, has_lines: bool, out: &mut Output<'_>) -> bool {
        if has_lines {
            out.put_ascii(*b"\n");
        }
        let capital = match self.prefixed() {
            Some(code) => {
                let mark = if self.continued || has_lines { b'-' } else { b'%' };
                prefix.put(self.facility, code, mark, self.fields, out);
                Capital::Never
            }
            None if self.code.is_some() && self.always_capital => Capital::Always,
            None if self.code.is_some() && !self.raw => Capital::UnlessArgument,
            None => Capital::Never,
        };
        out.begin_text(capital);
        self.fields.contains(Fields::TEXT)
    }
}

#[cold]
fn put_unknown(key: Key<'_>, out: &mut Output<'_>) {
    match key {
        Key::Code(code) => _ = write!(out, "Message number {:08X}", code.0),
        Key::Number(id) => _ = write!(out, "Message number {id}"),
        Key::Symbol(symbol) => [b"Message symbol ", symbol].into_iter().for_each(|it| out.put(it)),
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
