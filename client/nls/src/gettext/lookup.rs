//! The order in which a lookup's sources answer. What it works out about one version of the region
//! is kept in the client's memo.

use std::cell::Cell;
use std::ffi::c_char;
use std::ptr::NonNull;

use msgd_client::memory;
use msgd_client::{Client, Note, Snapshot, note_of, noted, with_variable};
use msgd_format::catalog::Catalog;
use msgd_format::catalog::msgid::{Key, Section};
use msgd_format::index::Served;
use msgd_format::{Language, Languages};
use once_cell::race::OnceBox;

use super::call::Call;
use super::domain::{Domain, keeping_errno};
use super::view::{Locale, Settings, View};
use super::{installed, wish};
use crate::answer::{Answers, Check};
use crate::encoder::Encoder;
use crate::kept::Kept;

type Text = *const c_char;

/// A domain with more served entries has no filter, which would let nearly every msgid through.
const MOST_FILTERED: usize = 2048;

static CLIENT: OnceBox<Client> = OnceBox::new();
/// Every text that has been returned. None is ever freed, and none keeps a region mapped.
static ANSWERS: Answers = Answers::new();

/// What a note is about.
#[derive(Clone, Copy)]
enum Topic {
    /// With 0, how many entries a domain has. Otherwise a word of its filter.
    Domain,
    /// One of a view's translations, by its place.
    Translation,
    /// The same for the rewordings.
    Rewording,
    /// A view's copy of the text at an address.
    Copy,
}

/// A text as the program gets it.
#[derive(Clone, Copy)]
struct Copy {
    text: Text,
    /// Whether the C library has the message in a language that the user likes better.
    is_second_best: bool,
}

#[inline(always)]
pub fn answer(call: Call<'_>) -> Text {
    if !call.is_sound() {
        return call.theirs();
    }
    let locale = Locale::of(call.category);
    let served = keeping_errno(|| {
        let client = CLIENT.get_or_try_init(|| memory::boxed(Client::bare()?)).ok()?;
        let domain = call.domain()?;
        Lookup { pinned: &client.pin(), call, domain, locale }.run()
    });
    // In the C locale the C library's answer is known, and asking it would cost three locks.
    served.unwrap_or_else(|| if locale.is_c() { call.original() } else { call.theirs() })
}

struct Lookup<'a> {
    pinned: &'a Snapshot<'a>,
    call: Call<'a>,
    domain: &'static Domain,
    locale: Locale,
}

impl<'a> Lookup<'a> {
    #[inline(always)]
    fn remember(
        &self,
        (topic, owner, subject): (Topic, u64, u32),
        find: impl Fn() -> Option<Note>,
    ) -> Option<Note> {
        self.pinned.remember_word(owner << 34 | (topic as u64) << 32 | u64::from(subject), find)
    }

    #[inline(always)]
    fn remember_number(&self, subject: u32, find: impl Fn() -> u64) -> u64 {
        let find = || Some(Note(NonNull::dangling(), find()));
        self.remember((Topic::Domain, self.domain.number, subject), find).map_or(0, |note| note.1)
    }

    fn served(&self) -> Option<Served<'a>> {
        self.pinned.index()?.of_domain(self.domain.name.bytes())
    }

    /// In every language and category.
    fn all_files(&self) -> impl Iterator<Item = Section<'a>> {
        let files =
            self.served().into_iter().flat_map(Served::blocks).filter_map(|it| it.1.msgids());
        files.filter(|it| it.is_for(self.domain.name.bytes(), it.category()))
    }

    /// `None` if the domain is not served.
    #[inline(always)]
    fn run(&self) -> Option<Text> {
        let entries = self.remember_number(0, || self.count_entries());
        (entries != 0).then(|| self.among_served(entries as usize))
    }

    /// Each file's header counts. It stops soon after [`MOST_FILTERED`].
    #[cold]
    fn count_entries(&self) -> u64 {
        let mut total = 0;
        let _ = self.all_files().any(|file| {
            total += file.count() + 1;
            total > MOST_FILTERED
        });
        total as u64
    }

    /// Most sites reword a few messages. The others pass through with no look at the settings.
    #[inline(always)]
    fn may_have(&self, key: Key<'_>) -> bool {
        let (word, bit) = (|hash: u32| hash >> 26, |hash: u32| 1 << (hash % u64::BITS));
        let bits = self.remember_number(1 + word(key.hash()), || {
            let hashes = self.all_files().flat_map(Section::hashes);
            hashes.filter(|&it| word(it) == word(key.hash())).fold(0, |all, it| all | bit(it))
        });
        bits & bit(key.hash()) != 0
    }

    #[inline(always)]
    fn packaged(&self) -> Option<Text> {
        if self.locale.is_c() { None } else { self.call.their_translation() }
    }

    #[inline(always)]
    fn among_served(&self, entries: usize) -> Text {
        let msgid = self.call.msgid();
        let key = Key::whole(msgid);
        let text = match () {
            _ if msgid.is_empty() => self.packaged().or_else(|| self.header()),
            _ if entries <= MOST_FILTERED && !self.may_have(key) => self.packaged(),
            _ => self.in_order(key),
        };
        text.unwrap_or(self.call.original())
    }

    #[inline(always)]
    fn view(&self, wish: &'static Kept) -> Option<&'static View> {
        let (category, locale, bindings) =
            (self.call.category, self.locale, self.domain.bindings());
        let characters = Locale::of(libc::LC_CTYPE);
        self.domain.views.get(Settings { category, locale, characters, wish, bindings })
    }

    #[inline(always)]
    fn in_order(&self, key: Key<'_>) -> Option<Text> {
        let Some(mut view) = wish::remembered().and_then(|wish| self.view(wish)) else {
            return self.packaged();
        };
        let is_new = Cell::new(false);
        let mut translated = self.first(view, Topic::Translation, key, &is_new);
        if (translated.is_none() || is_new.get()) && !self.locale.is_c() {
            let changed = wish::present().filter(|wish| *wish != view.wish);
            if let Some(present) = changed.and_then(|wish| self.view(wish)) {
                (view, translated) = (present, self.again(present, Topic::Translation, key));
            }
        }
        match translated {
            Some(Copy { text, is_second_best: false }) => Some(text),
            Some(Copy { text, .. }) => self.packaged().or(Some(text)),
            None => self.packaged().or_else(|| {
                let reworded = self.again(view, Topic::Rewording, key)?;
                // Scripts that read a program's output ask for the original in this way.
                let is_forbidden =
                    with_variable(c"LC_ALL", |it| matches!(it, Some(b"C" | b"POSIX")));
                (!is_forbidden).then_some(reworded.text)
            }),
        }
    }

    /// Sets `is_new` unless the text has been returned before.
    #[inline(always)]
    fn first(&self, view: &View, topic: Topic, key: Key<'_>, is_new: &Cell<bool>) -> Option<Copy> {
        let mut files = (0..).map_while(|place| self.file(view, topic, place));
        files.find_map(|file| self.copy(view, file, self.call.in_file(file, key)?.text, is_new))
    }

    /// As `first`, out of line.
    #[inline(never)]
    fn again(&self, view: &View, topic: Topic, key: Key<'_>) -> Option<Copy> {
        self.first(view, topic, key, &Cell::new(false))
    }

    /// The header of a translation, which GLib takes as the sign that there is one. A rewording has
    /// none, since programs pass an empty text by accident too.
    #[cold]
    fn header(&self) -> Option<Text> {
        let view = self.view(wish::present()?)?;
        let mut files = (0..).map_while(|place| self.file(view, Topic::Translation, place));
        let file = files.find(|file| !file.header().is_empty())?;
        Some(self.copy(view, file, file.header().as_bytes(), &Cell::new(false))?.text)
    }

    #[inline(always)]
    fn file(&self, view: &View, topic: Topic, place: u32) -> Option<Section<'a>> {
        let find = || Some(note_of(self.nth_file(view, topic, place)));
        // SAFETY: the note is of a file in the version that is pinned.
        unsafe { noted(self.remember((topic, view.number, place), find)?) }
    }

    #[cold]
    fn nth_file(&self, view: &View, topic: Topic, mut place: u32) -> Option<Section<'a>> {
        let (served, base) = (self.served()?, [(Language::BASE, 0)]);
        let languages = if matches!(topic, Topic::Rewording) { &base[..] } else { &view.languages };
        languages.iter().find_map(|&(language, _)| {
            let exactly = Languages::exactly(language);
            let files = served.speaking(&exactly).map(|it| it.1).filter_map(Catalog::msgids);
            files.filter(|it| it.is_for(self.domain.name.bytes(), view.category as u32)).find(
                |_| {
                    let is_it = place == 0;
                    place = place.wrapping_sub(1);
                    is_it
                },
            )
        })
    }

    /// `None` if the text cannot be shown, or there is no memory for it now.
    #[inline(always)]
    fn copy(
        &self,
        view: &View,
        file: Section<'_>,
        text: &[u8],
        is_new: &Cell<bool>,
    ) -> Option<Copy> {
        // A region is smaller than 4 GiB, so the low half of an address tells its texts apart.
        let Note(text, is_second_best) =
            self.remember((Topic::Copy, view.number, text.as_ptr().addr() as u32), || {
                is_new.set(true);
                self.make_copy(view, file.language(), text)
            })?;
        Some(Copy { text: text.as_ptr().cast(), is_second_best: is_second_best != 0 })
    }

    #[cold]
    fn make_copy(&self, view: &View, language: Language, text: &[u8]) -> Option<Note> {
        let encoder = Some(view.encoder()).filter(|it| !matches!(it, Encoder::Unknown))?;
        // Conversion can turn `％` into `%`, and the text was checked without that.
        let percents = |text: &[u8]| text.iter().filter(|&&byte| byte == b'%').count();
        let encoded = encoder.encode(text).ok()?.filter(|it| percents(it) == percents(text))?;
        let answer = ANSWERS.intern(0, &encoded, Check::None).ok()??;
        let own = view.languages.iter().find(|it| it.0 == language).map_or(0, |it| it.1);
        let mut better = view.languages.iter().filter(|it| it.1 < own);
        let is_second_best =
            better.any(|it| installed::has(view, it.0, self.domain.name, self.call.msgid()));
        Some(Note(NonNull::new(answer.as_ptr().cast_mut().cast())?, is_second_best.into()))
    }
}
