//! Resolves a key to a record: from the memo, or else by a search whose answer the memo then keeps.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::slice;

use msgd_format::index::{Index, Query};
use msgd_format::region::Root;
use msgd_format::{Code, Id, checksum};

use crate::connection::Region;
use crate::found::Found;
use crate::key::Key;
use crate::memo::{GOLDEN, Note, Placing, Question, Stamp};
use crate::search::{Scope, Search, heeds_severity};
use crate::spoken::Spoken;

/// What a question asks for. Each has its own kind of note.
#[derive(Clone, Copy)]
enum Topic {
    Code,
    Number,
    Symbol,
    FacilityName,
    LinkedCode,
    Callers,
    /// A gettext file, by its domain and its place in the search order.
    File,
    CallersWord,
}

/// Neighbouring numbers get neighbouring rows, so a facility takes few pages and its messages never
/// collide. Of many factors, this one spread the facilities most evenly in tables of every size.
const SPREAD: u64 = 0x11F_FF4C;
/// A question's subject has this many bits, and its topic and languages have the rest.
const SUBJECT: u32 = 54;

/// Answers for one client from one version.
#[derive(Clone, Copy)]
pub(crate) struct Resolver<'a> {
    pub scope: &'a Scope,
    pub spoken: Spoken<'a>,
    region: Borrowed<'a>,
    root: Root,
}

/// A reference that may outlast its region, so long as it is not used. The last pin on a region is
/// often dropped while a resolver is still in scope.
type Borrowed<'a> = MaybeUninit<&'a Region>;

impl<'a> Resolver<'a> {
    /// `region` is from the connection of the client that has `scope`.
    #[inline(always)]
    pub fn new(scope: &'a Scope, region: &'a Region) -> Self {
        let spoken = Spoken::own(&scope.languages);
        Self { scope, spoken, region: Borrowed::new(region), root: region.mapping.header().root() }
    }

    #[inline(always)]
    fn region(self) -> &'a Region {
        // SAFETY: `new` filled it, and a resolver is used only while its region is pinned or lent.
        unsafe { self.region.assume_init() }
    }

    pub fn index(self) -> Option<Index<'a>> {
        // SAFETY: the root was read from this mapping.
        unsafe { self.region().mapping.index(self.root) }
    }

    pub fn search(self) -> Search<'a> {
        Search { scope: self.scope, index: self.index(), languages: self.spoken.languages }
    }

    #[inline(always)]
    pub fn resolve(self, key: Key<'_>) -> Option<Found<'a>> {
        match self.recall(key) {
            None => self.aside(move |this| this.work_out(key)),
            found => found,
        }
    }

    #[inline(always)]
    pub fn recall(self, key: Key<'_>) -> Option<Found<'a>> {
        self.trust(key, self.get(self.question(key)?, true)?)
    }

    /// As `recall`, for the text alone.
    #[inline(always)]
    pub fn recall_text(self, key: Key<'_>) -> Option<*const c_char> {
        let is_symbol = matches!(key, Key::Symbol(_));
        let note = self.get(self.question(key)?, is_symbol)?;
        if is_symbol {
            self.trust(key, note).map(Found::c_text)
        } else {
            Some(note.0.as_ptr().cast())
        }
    }

    #[inline(never)]
    fn work_out(self, key: Key<'_>) -> Option<Found<'a>> {
        // A question has no severity, so it cannot stand for these codes.
        let is_alone = matches!(key, Key::Code(code) if heeds_severity(code));
        let search = || self.search().find(key);
        let note =
            self.learn(self.question(key).filter(|_| !is_alone), &|| Some(search()?.note()))?;
        self.trust(key, note).or_else(search)
    }

    /// What a note on `key` says, unless it is for another symbol with the same hash.
    #[inline(always)]
    fn trust(self, key: Key<'_>, note: Note) -> Option<Found<'a>> {
        // SAFETY: `work_out` made the note. It points into this region, into the process's tables
        // or into the scope's own catalog; and when that is replaced, the note is forgotten.
        let found = unsafe { Found::from_note(note) };
        let Key::Symbol(symbol) = key else { return Some(found) };
        let stored = found.entry()?.symbol_bytes();
        (stored == symbol || stored.eq_ignore_ascii_case(symbol)).then_some(found)
    }

    /// The code that a message is shown with, and the facility if that is not its own.
    #[inline(always)]
    pub fn shown_as(self, key: Key<'_>, found: Found<'a>) -> (Option<Code>, Option<&'a str>) {
        match key {
            Key::Code(code) if found.is_shared() => (Some(code), Some(self.facility_name(code))),
            Key::Code(code) => (Some(code), None),
            Key::Symbol(symbol) if found.is_linked() => {
                (self.aside(move |this| this.linked_code(symbol, found)), None)
            }
            Key::Number(id) if found.is_linked() && id.group.as_set().is_none() => {
                (self.aside(move |this| this.search().linked_code(Query::Id(id))), None)
            }
            _ => (found.entry().and_then(|entry| entry.code()), None),
        }
    }

    /// The code that the program was built with, which an edit may since have changed.
    fn linked_code(self, symbol: &[u8], found: Found<'a>) -> Option<Code> {
        let address = Some(found.c_text().addr() as u64).filter(|address| address >> SUBJECT == 0);
        let question = address.and_then(|address| self.ask(Topic::LinkedCode, address, GOLDEN));
        let code = || self.search().linked_code(Query::Symbol(symbol));
        let find = || Some(Note(NonNull::dangling(), code()?.0.into()));
        Some(Code(self.remembered(question, find)?.1 as u32))
    }

    /// The name shown for a code that has no message of its facility's own.
    #[inline(always)]
    pub fn facility_name(self, code: Code) -> &'a str {
        self.aside(move |this| {
            let question = this.ask(Topic::FacilityName, code.facility().into(), GOLDEN);
            let find = || {
                let name = this.search().facility_name(code.facility())?;
                Some(Note(NonNull::from_ref(name).cast(), name.len() as u64))
            };
            let is_named = code.id() != Code(0).id();
            let Some(Note(name, len)) = is_named.then(|| this.remembered(question, find)).flatten()
            else {
                return "NONAME";
            };
            // SAFETY: the note is of bytes that live as long as those that `recall` finds.
            let name = unsafe { slice::from_raw_parts(name.as_ptr(), len as usize) };
            str::from_utf8(name).unwrap_or_default()
        })
    }

    /// See [`Snapshot::remember`](crate::Snapshot::remember).
    #[inline(always)]
    pub fn remember(self, id: Id, find: impl Fn() -> Option<Note>) -> Option<Note> {
        self.remembered(self.ask_by_number(Topic::Callers, id), find)
    }

    /// See [`Snapshot::remember_word`](crate::Snapshot::remember_word).
    #[inline(always)]
    pub fn remember_word(self, word: u64, find: impl Fn() -> Option<Note>) -> Option<Note> {
        let question = (word >> SUBJECT == 0).then(|| self.ask_by_word(Topic::CallersWord, word));
        self.remembered(question.flatten(), find)
    }

    /// The note of one of a domain's files. Another's may have the same `hash`.
    #[inline(always)]
    pub fn remember_file(self, hash: u64, find: impl Fn() -> Option<Note>) -> Option<Note> {
        self.remembered(self.ask_by_word(Topic::File, hash % (1 << SUBJECT)), find)
    }

    #[inline(always)]
    fn remembered(
        self,
        question: Option<Question>,
        find: impl Fn() -> Option<Note>,
    ) -> Option<Note> {
        match question.and_then(|question| self.get(question, true)) {
            None => self.aside(move |this| this.learn(question, &find)),
            note => note,
        }
    }

    #[inline(always)]
    fn get(self, question: Question, is_whole: bool) -> Option<Note> {
        self.region().memo(question.placing).get(Stamp::of(self.root), question, is_whole)
    }

    fn learn(self, question: Option<Question>, find: &dyn Fn() -> Option<Note>) -> Option<Note> {
        let Some(question) = question else { return find() };
        self.region().memo(question.placing).learn(Stamp::of(self.root), question, find)
    }

    /// Does rare work out of line. The resolver is handed over in parts, or every lookup would have
    /// to keep it in memory for this call's sake.
    #[inline(always)]
    fn aside<T>(self, work: impl FnOnce(Self) -> T) -> T {
        #[cold]
        #[inline(never)]
        fn call<'a, T>(
            (scope, region): (&'a Scope, Borrowed<'a>),
            spoken: Spoken<'a>,
            root: Root,
            work: impl FnOnce(Resolver<'a>) -> T,
        ) -> T {
            work(Resolver { scope, spoken, region, root })
        }
        call((self.scope, self.region), self.spoken, self.root, work)
    }

    /// `None` for a key that is too large for one.
    #[inline(always)]
    fn question(self, key: Key<'_>) -> Option<Question> {
        match key {
            // The severity and the control bits do not choose the message.
            Key::Code(code) => self.ask(Topic::Code, (code.0 | 0xF000_0007).into(), SPREAD),
            Key::Number(id) => self.ask_by_number(Topic::Number, id),
            Key::Symbol(symbol) => self.ask(Topic::Symbol, checksum(symbol) >> (64 - SUBJECT), 1),
        }
    }

    #[inline(always)]
    fn ask_by_number(self, topic: Topic, id: Id) -> Option<Question> {
        let set = u64::from(id.group.as_set().filter(|set| set >> (SUBJECT - 32) == 0)?);
        let question = self.ask(topic, set << 32 | u64::from(id.number), 0)?;
        let as_a_code = (set << 16) + (u64::from(id.number) << 3);
        Some(Question {
            place: question.place.wrapping_add((as_a_code * SPREAD) >> 22),
            ..question
        })
    }

    #[inline(always)]
    fn ask_by_word(self, topic: Topic, word: u64) -> Option<Question> {
        let question = self.ask(topic, word, 0)?;
        let wide = u128::from(question.word) * u128::from(GOLDEN);
        Some(Question { place: wide as u64 ^ (wide >> 64) as u64, ..question })
    }

    #[inline(always)]
    fn ask(self, topic: Topic, subject: u64, spread: u64) -> Option<Question> {
        let context = self.spoken.number()? << 3 | topic as u64;
        let place = subject.wrapping_mul(spread).wrapping_add(context.wrapping_mul(GOLDEN)) >> 22;
        let placing = match topic {
            Topic::Code | Topic::Number | Topic::Callers => Placing::InRuns,
            _ => Placing::Scattered,
        };
        Some(Question { placing, word: context << SUBJECT | subject, place })
    }
}
