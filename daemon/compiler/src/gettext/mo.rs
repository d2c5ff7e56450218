//! msgfmt's output. Its hash table is not needed, and is not read.

use std::borrow::Cow;

use super::charset;
use super::draft::{Draft, GLUE, conversion_for, without_names};
use super::header::Header;
use crate::context::Context;
use crate::decode::encoding;
use crate::{Diagnostic, Input};

const MAGIC: u32 = 0x9504_12DE;
/// Ends the pieces of a system-dependent string.
const LAST_PIECE: usize = u32::MAX as usize;
/// The most bytes that are read for each byte of the file. Rows can share a string, though no msgfmt
/// makes them.
const MAX_SHARING: usize = 4;

pub(super) fn is_mo(bytes: &[u8]) -> bool {
    [MAGIC.to_le_bytes(), MAGIC.to_be_bytes()].iter().any(|magic| bytes.starts_with(magic))
}

/// The key of each entry of a `.mo` file, in the file's own character set. `None` if it is damaged.
pub fn keys(bytes: &[u8]) -> Option<Vec<Vec<u8>>> {
    let file = File::read(Input { name: "", bytes }).ok()?;
    let key = |(original, _): &Pair<'_>| Some(original.split(|&byte| byte == 0).next()?.to_vec());
    file.pairs.iter().map(key).collect()
}

/// A key with any plural, and the forms. NULs part them.
type Pair<'a> = (Cow<'a, [u8]>, Cow<'a, [u8]>);

pub(super) struct File<'a> {
    pairs: Vec<Pair<'a>>,
}

struct Reader<'a> {
    bytes: &'a [u8],
    /// How much more may be read.
    room: usize,
}

impl<'a> Reader<'a> {
    fn word(&self, at: usize) -> Option<usize> {
        let is_little = self.bytes.starts_with(&MAGIC.to_le_bytes());
        let read = if is_little { u32::from_le_bytes } else { u32::from_be_bytes };
        Some(read(*self.bytes.get(at..)?.first_chunk()?) as usize)
    }

    fn take(&mut self, at: usize, len: usize) -> Option<&'a [u8]> {
        self.room = self.room.checked_sub(len + 1)?;
        self.bytes.get(at..)?.get(..len)
    }

    /// The string of a row in the table whose offset stands at `table`.
    fn row(&mut self, table: usize, row: usize) -> Option<&'a [u8]> {
        let at = self.word(table)? + 8 * row;
        self.take(self.word(at + 4)?, self.word(at)?)
    }

    /// As `row`, for a system-dependent string. Within that, `None` if it has a name that glibc
    /// does not know, and so passes over too.
    fn expanded(&mut self, table: usize, row: usize) -> Option<Option<Vec<u8>>> {
        let start = self.word(self.word(table)? + 4 * row)?;
        let (mut fixed, mut out, mut is_known) = (self.word(start)?, Vec::new(), true);
        for at in (start + 4..).step_by(8) {
            let (len, name) = (self.word(at)?, self.word(at + 4)?);
            out.extend_from_slice(self.take(fixed, len)?);
            fixed += len;
            if name == LAST_PIECE {
                break;
            }
            let name = self.row(32, Some(name).filter(|&it| Some(it) < self.word(28))?)?;
            match str::from_utf8(name).unwrap_or_default().trim_end_matches('\0') {
                "I" => out.push(b'I'),
                name => match conversion_for(name) {
                    Some(conversion) => out.extend(conversion.bytes()),
                    None => is_known = false,
                },
            }
        }
        out.pop_if(|byte| *byte == 0)?;
        Some(is_known.then_some(out))
    }

    fn pairs(&mut self, has_dependent: bool) -> Option<Vec<Pair<'a>>> {
        let mut pairs = Vec::new();
        for row in 0..self.word(8)? {
            pairs.push((self.row(12, row)?.into(), self.row(16, row)?.into()));
        }
        for row in 0..if has_dependent { self.word(36)? } else { 0 } {
            let pair = self.expanded(40, row)?.zip(self.expanded(44, row)?);
            pairs.extend(pair.map(|(original, forms)| (original.into(), forms.into())));
        }
        Some(pairs)
    }
}

impl<'a> File<'a> {
    pub fn read(Input { name, bytes }: Input<'a>) -> Result<Self, Box<Diagnostic>> {
        let mut reader = Reader { bytes, room: MAX_SHARING * bytes.len() };
        let again = "make it again with msgfmt, or copy it again in binary mode";
        let (cause, remedy) = match reader.word(4) {
            _ if !is_mo(bytes) => (
                "this is not a .mo file of gettext's",
                "make it with msgfmt, name a source .po, or move it out of the catalog directory",
            ),
            Some(revision) if revision >> 16 > 1 => {
                ("the .mo file has a revision that glibc does not read either", again)
            }
            revision => match reader.pairs(revision.is_some_and(|it| it & 0xFFFF != 0)) {
                Some(pairs) => return Ok(Self { pairs }),
                None => ("the .mo file is cut short or damaged", again),
            },
        };
        Err(Diagnostic::error(name, cause, remedy).into())
    }

    pub fn header(&self) -> Header {
        let pair = self.pairs.iter().find(|(key, _)| key.is_empty());
        Header(pair.map(|(_, text)| String::from_utf8_lossy(text).into()).unwrap_or_default())
    }

    pub fn drafts(
        &self,
        input: Input<'_>,
        header: &Header,
        context: &mut Context<'_>,
    ) -> Result<Vec<Draft>, Box<Diagnostic>> {
        // The header's names are often in another set than the rest, and nothing shows them.
        let entries = self.pairs.iter().filter(|(key, _)| !key.is_empty());
        let strings = entries.flat_map(|(original, forms)| [&**original, &**forms]);
        let wide = strings.filter(|it| !it.is_ascii()).collect::<Vec<_>>().join(&b'\n');
        let choice = charset::choose(input.name, (&wide, false), header, context)?;
        let mut decoder =
            encoding::Decoder::new(&choice.name).ok_or_else(|| choice.unknown(input.name))?;
        let draft = |(original, forms): &Pair<'_>| {
            let ((original, bad_key), (forms, bad_text)) =
                (decoder.decode(original), decoder.decode(forms));
            let (key, plural) =
                original.split_once('\0').map_or((&*original, None), |it| (it.0, Some(it.1)));
            // glibc chooses among several forms whether or not the key has a plural.
            let msgid = key.split_once(GLUE).map_or(key, |it| it.1);
            let plural = plural.or(forms.contains('\0').then_some(msgid));
            Draft {
                key: key.to_owned(),
                // glibc never looks at it, so msgfmt leaves the names in.
                plural: plural.map(without_names),
                forms: forms.split('\0').map(str::to_owned).collect(),
                is_garbled: bad_key || bad_text,
                ..Draft::default()
            }
        };
        Ok(self.pairs.iter().map(draft).collect())
    }
}
