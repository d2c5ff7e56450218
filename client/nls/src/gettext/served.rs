//! What one version of the region has for a domain. What is worked out is kept in the client's memo.

use std::ptr::NonNull;

use msgd_client::{Note, Snapshot, Version, note_of, noted};
use msgd_format::catalog::Catalog;
use msgd_format::catalog::msgid::{Entry, Key, Section};
use msgd_format::{Language, Languages, index};

use super::copy::Copy;
use super::domain::Domain;
use super::installed;
use super::view::View;

/// A domain with more entries has no filter, which would let nearly every msgid through.
const MOST_FILTERED: u64 = 2048;

#[derive(Clone, Copy)]
pub enum Kind {
    Translation,
    Rewording,
}

/// What a note is about.
#[derive(Clone, Copy)]
enum Topic {
    /// With 0, how many entries a domain has. Otherwise a word of its filter.
    Domain,
    /// One of a view's files, by its place and its [`Kind`].
    File,
    /// A view's copy of the entry at an address.
    Copy,
}

#[derive(Clone, Copy)]
pub struct Served<'a> {
    pinned: &'a Snapshot<'a>,
    pub domain: &'static Domain,
    /// Each file's header counts. It is exact up to [`MOST_FILTERED`].
    entries: u64,
}

impl<'a> Served<'a> {
    /// `None` if the domain is not served.
    #[inline(always)]
    pub fn of(pinned: &'a Snapshot<'a>, domain: &'static Domain) -> Option<Self> {
        let this = Self { pinned, domain, entries: 0 };
        let entries = this.remember_number(0, move || this.count_entries());
        (entries != 0).then_some(Self { entries, ..this })
    }

    pub fn version(self) -> Version {
        self.pinned.version()
    }

    #[inline(always)]
    fn remember(
        self,
        (topic, owner, subject): (Topic, u64, u32),
        find: impl Fn() -> Option<Note>,
    ) -> Option<Note> {
        self.pinned.remember_word(owner << 34 | (topic as u64) << 32 | u64::from(subject), find)
    }

    #[inline(always)]
    fn remember_number(self, subject: u32, find: impl Fn() -> u64) -> u64 {
        let find = move || Some(Note(NonNull::dangling(), find()));
        self.remember((Topic::Domain, self.domain.number, subject), find).map_or(0, |note| note.1)
    }

    fn catalog(self) -> Option<index::Served<'a>> {
        self.pinned.index()?.of_domain(self.domain.name.bytes())
    }

    /// In every language and category.
    fn all_files(self) -> impl Iterator<Item = Section<'a>> {
        let files = self
            .catalog()
            .into_iter()
            .flat_map(index::Served::blocks)
            .filter_map(|it| it.1.msgids());
        files.filter(move |it| it.is_for(self.domain.name.bytes(), it.category()))
    }

    #[cold]
    fn count_entries(self) -> u64 {
        let mut total = 0;
        let _ = self.all_files().any(|file| {
            total += file.count() as u64 + 1;
            total > MOST_FILTERED
        });
        total
    }

    /// Most sites reword a few messages. The others pass through with no look at the settings.
    #[inline(always)]
    pub fn may_have(self, msgid: &[u8]) -> bool {
        if self.entries > MOST_FILTERED || msgid.is_empty() {
            return true;
        }
        let (word, bit) = (|hash: u32| hash >> 26, |hash: u32| 1 << (hash % u64::BITS));
        let own = Key::whole(msgid).hash();
        let bits = self.remember_number(1 + word(own), move || {
            let hashes = self.all_files().flat_map(Section::hashes);
            hashes.filter(|&it| word(it) == word(own)).fold(0, |all, it| all | bit(it))
        });
        bits & bit(own) != 0
    }

    #[inline(always)]
    pub fn has_files(self, view: &View) -> bool {
        self.file(view, Kind::Translation, 0).is_some()
            || self.file(view, Kind::Rewording, 0).is_some()
    }

    /// Best first.
    #[inline(always)]
    pub fn files(self, view: &View, kind: Kind) -> impl Iterator<Item = Section<'a>> {
        (0..).map_while(move |place| self.file(view, kind, place))
    }

    #[inline(always)]
    fn file(self, view: &View, kind: Kind, place: u32) -> Option<Section<'a>> {
        let find = move || Some(note_of(self.nth_file(view, kind, place)));
        // SAFETY: the note is of a file in the version that is pinned.
        unsafe { noted(self.remember((Topic::File, view.number, place << 1 | kind as u32), find)?) }
    }

    #[cold]
    fn nth_file(self, view: &View, kind: Kind, mut place: u32) -> Option<Section<'a>> {
        let (catalog, base) = (self.catalog()?, [(Language::BASE, 0)]);
        let languages = if matches!(kind, Kind::Rewording) { &base[..] } else { &view.languages };
        languages.iter().find_map(|&(language, _)| {
            let exactly = Languages::exactly(language);
            let files = catalog.speaking(&exactly).map(|it| it.1).filter_map(Catalog::msgids);
            files.filter(|it| it.is_for(self.domain.name.bytes(), view.category as u32)).find(
                |_| {
                    let is_it = place == 0;
                    place = place.wrapping_sub(1);
                    is_it
                },
            )
        })
    }

    /// `None` if there is no memory for it now.
    #[inline(always)]
    pub fn copy(
        self,
        view: &'static View,
        file: Section<'_>,
        entry: Entry<'_>,
    ) -> Option<&'static Copy> {
        // A region is smaller than 4 GiB, so the low half of an address tells its entries apart.
        let question = (Topic::Copy, view.number, entry.key().as_ptr().addr() as u32);
        let note = self.remember(question, move || {
            let own = view.languages.iter().find(|it| it.0 == file.language()).map_or(0, |it| it.1);
            let mut better = view.languages.iter().filter(|it| it.1 < own);
            let is_second_best =
                better.any(|it| installed::has(view, it.0, self.domain.name, entry.key()));
            Some(Note(NonNull::from_ref(Copy::of(view, file, entry, is_second_best)?).cast(), 0))
        })?;
        // SAFETY: the note was made just above, now or earlier.
        Some(unsafe { note.0.cast().as_ref() })
    }
}
