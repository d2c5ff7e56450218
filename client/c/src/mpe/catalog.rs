//! The catalogs that CATOPEN has opened.

use std::io::ErrorKind;
use std::ops::Range;

use msgd_client::format::catalog::Format;
use msgd_client::format::mpe::split_name;
use msgd_client::format::template::{Kind, Sink};
use msgd_client::format::{Group, Language};
use msgd_client::{
    Arg, Arguments, Client, Error, Languages, Message, Own, Settings, local_time, parse_name,
};

use super::name;
use super::outcome::{INTERNAL, Outcome};

// The errors of CATOPEN.
const NOT_FOUND: i16 = 1;
const NOT_ACCESSIBLE: i16 = 2;
const NOT_MPE: i16 = 3;
// Those of CATREAD that depend on the catalog.
const UNREADABLE: i16 = 2;
const NO_SET: i16 = 3;
const NO_MESSAGE: i16 = 4;

pub struct Opened(Client);

/// The error of CATOPEN for a failure to load a file, or to open a client.
fn refusal(error: &Error) -> i16 {
    match error {
        Error::Io(_, error) if error.kind() == ErrorKind::OutOfMemory => INTERNAL,
        Error::Io(_, error) if error.kind() == ErrorKind::NotFound => NOT_FOUND,
        Error::Io(..) => NOT_ACCESSIBLE,
        Error::Value(_) => NOT_FOUND,
        _ => NOT_MPE,
    }
}

impl Opened {
    /// Opens a served catalog, or a `.msgc` file.
    pub fn open(designator: &[u8]) -> Outcome<Self> {
        let is_file =
            designator.last_chunk::<5>().is_some_and(|end| end.eq_ignore_ascii_case(b".msgc"));
        let client = if is_file { load(designator) } else { find(designator) }?;
        if client.any_catalog(|catalog| catalog.format() == Some(Format::Mpe)) != Some(true) {
            return Err(NOT_MPE);
        }
        Ok(Self(client))
    }

    pub fn read<'a>(
        &'a self,
        set: u32,
        number: u32,
        parms: [Option<&'a [u8]>; 5],
    ) -> Outcome<Text<'a>> {
        let Some(message) = self.0.get((set, number)) else {
            let has_set =
                self.0.any_catalog(|catalog| catalog.table_offset(Group::set(set)).is_some());
            return Err(if has_set.ok_or(UNREADABLE)? { NO_MESSAGE } else { NO_SET });
        };
        Ok(Text { message, parameters: Parameters(parms) })
    }
}

fn load(path: &[u8]) -> Outcome<Client> {
    let own = Own::open(path).map_err(|error| refusal(&error))?;
    let name = parse_name(own.loaded().next().ok_or(NOT_MPE)?.name().as_bytes());
    let open = |name| Settings { only: Some(name), own: Some(own), ..Settings::default() }.open();
    name.and_then(open).map_err(|error| refusal(&error))
}

fn find(designator: &[u8]) -> Outcome<Client> {
    let whole = name::file_part(designator).0;
    let numbered = split_name(whole).map(|(stem, language)| served(stem, Some(language)));
    numbered.filter(|it| !matches!(it, Err(NOT_FOUND))).unwrap_or_else(|| served(whole, None))
}

fn served(name: &str, language: Option<Language>) -> Outcome<Client> {
    let name = || parse_name(name.as_bytes()).map_err(|error| refusal(&error));
    let settings = Settings {
        only: Some(name()?),
        languages: language.map(Into::into),
        ..Settings::default()
    };
    let client = settings.open().map_err(|error| refusal(&error))?;
    let pinned = client.pin();
    let served = pinned.index().ok_or(NOT_ACCESSIBLE)?.named(&name()?).ok_or(NOT_FOUND)?;
    // On MPE each language is a file of its own, and programs handle its absence.
    if let Some(language) = language.filter(|language| !language.is_base()) {
        let wanted = Languages::from(language).without_base();
        served.blocks().find(|(_, catalog)| wanted.takes(catalog.language())).ok_or(NOT_FOUND)?;
    }
    drop(pinned);
    Ok(client)
}

struct Parameters<'a>([Option<&'a [u8]>; 5]);

impl Arguments for Parameters<'_> {
    fn get(&self, position: usize, _: Kind) -> Option<Arg<'_>> {
        self.0.get(position)?.map(Arg::Text)
    }

    /// Then the text comes piece by piece from where it is stored, which [`Returning`] relies on.
    fn counts_slots(&self) -> bool {
        true
    }
}

/// A message with its parameters.
pub struct Text<'a> {
    message: Message<'a>,
    parameters: Parameters<'a>,
}

impl Text<'_> {
    /// Writes it with CR LF for each `%`, as on MPE.
    pub fn for_buffer(&self, sink: &mut dyn Sink) {
        let template = self.message.entry().template();
        let stored = template.text().as_ptr_range();
        template.expand(&self.parameters, local_time, &mut Returning { sink, stored });
    }

    /// Writes it with a line feed at the end of each line.
    pub fn for_file(&self, sink: &mut dyn Sink) {
        self.message.entry().template().expand(&self.parameters, local_time, sink);
        sink.put(b"\n");
    }
}

/// Puts a carriage return before each line feed of the catalog's.
struct Returning<'s> {
    sink: &'s mut dyn Sink,
    /// Tells the catalog's own pieces from the parameters, which are left as they are.
    stored: Range<*const u8>,
}

impl Sink for Returning<'_> {
    fn put(&mut self, piece: &[u8]) {
        if !self.stored.contains(&piece.as_ptr()) {
            return self.sink.put(piece);
        }
        for (at, line) in piece.split(|&byte| byte == b'\n').enumerate() {
            self.sink.put(if at == 0 { b"" } else { b"\r\n" });
            self.sink.put(line);
        }
    }
}
