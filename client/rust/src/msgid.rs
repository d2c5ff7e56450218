//! gettext's messages, which are asked for by their original text.

use std::ptr::NonNull;
use std::slice;

use msgd_format::Language;
use msgd_format::catalog::Catalog;
use msgd_format::catalog::msgid::{Form, Key, MESSAGES, Section};

use crate::memo::Note;
use crate::resolve::Resolver;

/// A message of a gettext domain, as the program's source has it.
///
/// ```
/// use msgd_client::{Client, Msgid};
///
/// let client = Client::open();
/// let files = Msgid::new("shop", "%d file").plural("%d files", 3);
/// // What nothing translates or rewords stays as it is.
/// assert_eq!(client.translate(files), "%d files");
/// let users = "de_AT".parse()?;
/// let pinned = client.pin().speaking(&users);
/// assert_eq!(pinned.translate(Msgid::new("shop", "Open").context("menu")), "Open");
/// # Ok::<(), msgd_client::format::BadValue>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Msgid<'a> {
    domain: &'a str,
    context: Option<&'a str>,
    msgid: &'a str,
    plural: Option<(&'a str, u64)>,
}

impl<'a> Msgid<'a> {
    /// Both heed letter case.
    pub const fn new(domain: &'a str, msgid: &'a str) -> Self {
        Self { domain, context: None, msgid, plural: None }
    }

    /// With a `msgctxt`. An empty one is not the same as none.
    #[must_use]
    pub const fn context(self, context: &'a str) -> Self {
        Self { context: Some(context), ..self }
    }

    /// With a `msgid_plural`, and the count that chooses the form.
    #[must_use]
    pub const fn plural(self, plural: &'a str, count: u64) -> Self {
        Self { plural: Some((plural, count)), ..self }
    }

    /// The text that English has for it.
    pub const fn original(self) -> &'a str {
        match self.plural {
            Some((plural, count)) if count != 1 => plural,
            _ => self.msgid,
        }
    }
}

/// A [`Msgid`] as C has it, in bytes that need not be UTF-8.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Asked<'a> {
    pub domain: &'a [u8],
    pub context: Option<&'a [u8]>,
    pub msgid: &'a [u8],
    pub plural: Option<(&'a [u8], u64)>,
}

#[doc(hidden)]
impl<'a> From<Msgid<'a>> for Asked<'a> {
    #[inline]
    fn from(Msgid { domain, context, msgid, plural }: Msgid<'a>) -> Self {
        Self {
            domain: domain.as_bytes(),
            context: context.map(str::as_bytes),
            msgid: msgid.as_bytes(),
            plural: plural.map(|(plural, count)| (plural.as_bytes(), count)),
        }
    }
}

/// A note of a file, or of there being none.
#[doc(hidden)]
pub fn note_of(file: Option<Section<'_>>) -> Note {
    let bytes = file.map(Section::as_bytes).unwrap_or_default();
    Note(NonNull::from_ref(bytes).cast(), bytes.len() as u64)
}

/// # Safety
/// [`note_of`] made the note, and its file lives for `'a`.
#[doc(hidden)]
#[inline(always)]
pub unsafe fn noted<'a>(Note(start, len): Note) -> Option<Section<'a>> {
    // SAFETY: the caller's promise.
    Section::of(unsafe { slice::from_raw_parts(start.as_ptr(), len as usize) })
}

/// Every text that could answer, best first, with the language of its file.
#[inline]
pub(crate) fn answers<'a>(
    resolver: Resolver<'a>,
    Asked { domain, context, msgid, plural }: Asked<'_>,
) -> impl Iterator<Item = (Language, Form<'a>)> {
    let (key, hash) = (Key::new(context, msgid), msgd_format::checksum(domain));
    let files = (0..).map_while(move |place| {
        let find = || Some(note_of(nth_file(resolver, domain, place)));
        // SAFETY: the note is of this region or of the scope's own catalog, as those of keys are.
        unsafe { noted(resolver.remember_file(hash.wrapping_add(place as u64), find)?) }
    });
    // Another domain may have the same hash.
    files.take_while(move |file| file.is_for(domain, MESSAGES)).filter_map(move |file| {
        let (plural, count) = plural.unzip();
        Some((file.language(), file.form_for(file.get(key)?, count, || plural)?))
    })
}

/// The client's own files come before the served ones.
#[cold]
fn nth_file<'a>(resolver: Resolver<'a>, domain: &[u8], place: usize) -> Option<Section<'a>> {
    let languages = &resolver.spoken.languages.up_to_english();
    let search = resolver.search();
    let own = search.scope.own.iter().flat_map(|own| own.speaking(languages));
    let served = search.index.and_then(|index| index.of_domain(domain));
    let served = served.into_iter().flat_map(|it| it.speaking(languages)).map(|it| it.1);
    own.chain(served)
        .filter_map(Catalog::msgids)
        .filter(|it| it.is_for(domain, MESSAGES))
        .nth(place)
}
