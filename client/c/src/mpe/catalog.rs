//! The catalogs that CATOPEN has opened.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;

use msgd_client::format::catalog::{Block, Catalog, Format};
use msgd_client::format::mpe::split_name;
use msgd_client::format::template::{Kind, Sink};
use msgd_client::format::{Group, Language};
use msgd_client::{Arg, Arguments, Client, Error, Languages, Supplement, local_time};

use super::{Outcome, name, table};

// The errors of CATOPEN.
const NOT_FOUND: i16 = 1;
const NOT_ACCESSIBLE: i16 = 2;
const NOT_MPE: i16 = 3;
// Those of CATREAD that depend on the catalog.
const UNREADABLE: i16 = 2;
const NO_SET: i16 = 3;
const NO_MESSAGE: i16 = 4;

pub struct Opened {
    client: Client,
    name: String,
    /// Empty for a served catalog.
    file: Vec<Block>,
}

impl Opened {
    /// Opens a served catalog, or a `.msgc` file, and returns its index.
    pub fn open(designator: &[u8]) -> Outcome<i32> {
        let is_file = designator.to_ascii_lowercase().ends_with(b".msgc");
        let opened = if is_file { Self::load(designator) } else { Self::find(designator) }?;
        if opened.any(|catalog| catalog.format() == Some(Format::Mpe)) != Some(true) {
            return Err(NOT_MPE);
        }
        table::add(opened).ok_or(super::INTERNAL)
    }

    fn load(path: &[u8]) -> Outcome<Self> {
        let file = match Supplement::open(OsStr::from_bytes(path)) {
            Ok(Supplement::Loaded(blocks)) => blocks,
            Err(Error::Io(_, error)) if error.kind() == ErrorKind::NotFound => Err(NOT_FOUND)?,
            Err(Error::Io(..)) => Err(NOT_ACCESSIBLE)?,
            _ => Err(NOT_MPE)?,
        };
        let name = file.first().ok_or(NOT_MPE)?.catalog().name().to_owned();
        let options = Client::options().catalog(&name).supplement(Supplement::Loaded(file.clone()));
        Ok(Self { client: options.open().map_err(|_| NOT_MPE)?, name, file })
    }

    fn find(designator: &[u8]) -> Outcome<Self> {
        let whole = name::file_part(designator).0.to_lowercase();
        let numbered =
            split_name(&whole).map(|(stem, language)| Self::served(stem, Some(language)));
        numbered.filter(Result::is_ok).unwrap_or_else(|| Self::served(&whole, None))
    }

    fn served(name: &str, language: Option<Language>) -> Outcome<Self> {
        let mut options = Client::options().catalog(name);
        if let Some(language) = language {
            options = options.languages(language.into());
        }
        let client = options.open().map_err(|_| NOT_FOUND)?;
        let pinned = client.pin();
        let served = pinned.index().ok_or(NOT_ACCESSIBLE)?.named(name).ok_or(NOT_FOUND)?;
        // On MPE each language is a file of its own, and programs handle its absence.
        if let Some(language) = language.filter(|language| !language.is_base()) {
            served.speaking(&Languages::from(language).without_base()).next().ok_or(NOT_FOUND)?;
        }
        drop(pinned);
        Ok(Self { client, name: name.to_owned(), file: Vec::new() })
    }

    /// Whether any language of the catalog passes `test`; or `None` if it is no longer served.
    fn any(&self, test: impl Fn(Catalog<'_>) -> bool) -> Option<bool> {
        if !self.file.is_empty() {
            return Some(self.file.iter().map(Block::catalog).any(test));
        }
        let pinned = self.client.pin();
        Some(pinned.index()?.named(&self.name)?.blocks().any(|(_, catalog)| test(catalog)))
    }

    pub fn read(&self, set: u32, number: u32, parms: [Option<&[u8]>; 5]) -> Outcome<Text> {
        let Some(message) = self.client.get((set, number)) else {
            let has_set = self.any(|catalog| catalog.table_offset(Group::set(set)).is_some());
            return Err(if has_set.ok_or(UNREADABLE)? { NO_MESSAGE } else { NO_SET });
        };
        let template = message.entry().template();
        let stored = template.text().as_ptr_range();
        let mut text = Text { for_buffer: Vec::new(), for_file: Vec::new(), stored };
        template.expand(&Parameters(parms), local_time, &mut text);
        text.for_file.push(b'\n');
        Ok(text)
    }
}

struct Parameters<'a>([Option<&'a [u8]>; 5]);

impl Arguments for Parameters<'_> {
    fn get(&self, position: usize, _: Kind) -> Option<Arg<'_>> {
        self.0.get(position)?.map(Arg::Text)
    }

    /// Then the text comes piece by piece from where it is stored, which [`Text`] relies on.
    fn counts_slots(&self) -> bool {
        true
    }
}

/// A message with its parameters filled in.
pub struct Text {
    /// With CR LF for each `%`, as on MPE.
    pub for_buffer: Vec<u8>,
    /// With a line feed at the end of each line.
    pub for_file: Vec<u8>,
    /// Tells the catalog's own pieces from the parameters, which are left as they are.
    stored: Range<*const u8>,
}

impl Sink for Text {
    fn put(&mut self, piece: &[u8]) {
        self.for_file.put(piece);
        let is_stored = self.stored.contains(&piece.as_ptr());
        for &byte in piece {
            self.for_buffer.extend((is_stored && byte == b'\n').then_some(b'\r'));
            self.for_buffer.push(byte);
        }
    }
}
