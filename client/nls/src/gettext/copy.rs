//! The entries that a program has been given, in its encoding. None is ever freed, and none keeps a
//! region mapped.
//!
//! A program passes the same literal again and again, so a copy is first looked for by the msgid's
//! address. That is only a hint: a buffer may hold another msgid each time, so the text is compared.

use std::ffi::{CStr, CString, c_char};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI32, AtomicU64};

use msgd_client::Version;
use msgd_client::memory::{self, NoMemory};
use msgd_format::catalog::msgid::{Entry, Form, Rule, Section, Step};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::call::Call;
use super::view::{Locale, View};
use crate::encoder::Encoder;
use crate::kept::{Slot, copied};
use crate::trie::Trie;

type Text = *const c_char;

static TEXTS: Trie<CString> = Trie::new();
static COPIES: Trie<Copy> = Trie::new();
/// The kernel backs only the pages that are written.
static HINTS: [Slot<Copy>; 1 << 15] = [const { Slot::new() }; _];

/// A form, unless it is empty or cannot be shown; and whether it suits any `msgid_plural`.
type Shown = Option<(&'static CStr, bool)>;

pub struct Copy {
    /// The last version in which it was seen to be the first in its view's order.
    confirmed: AtomicU64,
    /// The C library's count of changes at that time.
    changes: AtomicI32,
    pub view: &'static View,
    key: CString,
    first: Shown,
    pub is_rewording: bool,
    /// Whether the C library has the message in a language that the user likes better.
    pub is_second_best: bool,
    others: Vec<Shown>,
    rule: (Vec<Step>, u32),
    /// The forms for the counts below 200, if those stand for all. Otherwise it is empty.
    forms: Vec<u8>,
}

impl Copy {
    /// The calling thread is in `view`. `None` for want of memory.
    pub fn of(
        view: &'static View,
        file: Section<'_>,
        entry: Entry<'_>,
        is_second_best: bool,
    ) -> Option<&'static Self> {
        let (encoder, mut forms) =
            (view.encoder(entry.forms().all(|it| it.text.is_ascii())), entry.forms());
        let show = |form: Form<'_>| {
            Some(shown(form.text, &encoder).ok()?.map(|it| (it, !form.needs_its_plural)))
        };
        let (first, mut others) =
            (show(forms.next()?)?, memory::room(entry.forms().count() - 1).ok()?);
        forms.try_for_each(|form| show(form).map(|it| others.push(it)))?;
        let rule = if others.is_empty() { Rule { steps: &[], forms: 0 } } else { file.rule() };
        let is_rewording = file.language().is_base();
        let is_it = |it: &Self| {
            (it.view.number, it.key.to_bytes(), it.first, &it.others)
                == (view.number, entry.key(), first, &others)
                && (it.rule(), it.is_rewording, it.is_second_best)
                    == (rule, is_rewording, is_second_best)
        };
        let make = || {
            let (key, confirmed) = (copied(entry.key())?, AtomicU64::new(0));
            let forms = tabulated(rule)?;
            let (others, rule) = (cloned(&others)?, (cloned(rule.steps)?, rule.forms));
            Ok(Self {
                confirmed,
                changes: AtomicI32::new(0),
                view,
                key,
                first,
                is_rewording,
                is_second_best,
                others,
                rule,
                forms,
            })
        };
        // With the texts in the hash, a message that is edited again and again does not make a chain.
        let seed = others
            .iter()
            .chain([&first])
            .flatten()
            .fold(view.number, |sum, it| sum.rotate_left(7) ^ it.0.as_ptr().addr() as u64);
        let key = Some(entry.key()).filter(|key| !key.contains(&0))?;
        COPIES.intern(xxh3_64_with_seed(key, seed), is_it, make).ok()
    }

    #[inline(always)]
    fn rule(&self) -> Rule<'_> {
        Rule { steps: &self.rule.0, forms: self.rule.1 }
    }

    #[inline(always)]
    fn form(&self, count: Option<u64>) -> Shown {
        let Some(count) = count.filter(|_| !self.others.is_empty()) else { return self.first };
        let known = self.forms.get((if count < 100 { count } else { 100 + count % 100 }) as usize);
        let number = known.map(|&it| it.into()).or_else(|| self.rule().form(count))?;
        *self.others.get(number.wrapping_sub(1)).unwrap_or(&self.first)
    }

    /// For a call whose `msgid_plural` has been checked.
    pub fn text(&self, count: Option<u64>) -> Option<Text> {
        Some(self.form(count)?.0.as_ptr())
    }

    /// The copy that last answered for this msgid in this version, and its text. Its view may be any.
    #[inline(always)]
    pub fn recall(
        call: Call<'_>,
        locale: Locale,
        version: Version,
    ) -> Option<(&'static Self, Text)> {
        let copy = hint(call, locale)?.get()?;
        if !copy.is_confirmed(version, locale) || !call.asks_for(&copy.key) {
            return None;
        }
        copy.form(call.count()).filter(|it| it.1).map(|it| (copy, it.0.as_ptr()))
    }

    #[inline(always)]
    fn is_confirmed(&self, version: Version, locale: Locale) -> bool {
        self.confirmed.load(Relaxed) == version.0 && self.changes.load(Relaxed) == locale.changes
    }

    /// Notes that nothing comes before it, for any count.
    pub fn confirm(&'static self, call: Call<'_>, locale: Locale, version: Version) {
        if !self.is_confirmed(version, locale) {
            self.changes.store(locale.changes, Relaxed);
            self.confirmed.store(version.0, Relaxed);
        }
        let other =
            hint(call, locale).filter(|it| it.get().is_none_or(|it| !std::ptr::eq(it, self)));
        other.inspect(|hint| hint.set(Some(self)));
    }
}

/// Neighbouring literals get neighbouring places, and each locale has its own.
#[inline(always)]
fn hint(call: Call<'_>, locale: Locale) -> Option<&'static Slot<Copy>> {
    HINTS.get(
        ((call.address() >> 2).wrapping_add(locale.address().wrapping_mul(0x9E37_79B9) >> 16))
            % HINTS.len(),
    )
}

fn tabulated(rule: Rule<'_>) -> Result<Vec<u8>, NoMemory> {
    let counts = 0..if rule.forms > 1 && rule.goes_by_last_digits() { 200 } else { 0 };
    let mut forms = memory::room(counts.end as usize)?;
    forms.extend(counts.map_while(|count| u8::try_from(rule.form(count)?).ok()));
    Ok(forms)
}

fn cloned<T: Clone>(items: &[T]) -> Result<Vec<T>, NoMemory> {
    memory::room(items.len()).map(|mut all| {
        all.extend_from_slice(items);
        all
    })
}

/// The process's one copy of a text in the encoding. `None` if it is empty or cannot be shown. A C
/// library that is short of memory says that it does not know the encoding, so that is an error too.
pub fn shown(text: &[u8], encoder: &Encoder) -> Result<Option<&'static CStr>, NoMemory> {
    // Conversion can turn `％` into `%`, and the text was checked without that.
    let percents = |text: &[u8]| text.iter().filter(|&&byte| byte == b'%').count();
    let is_fit = |it: &[u8]| !it.is_empty() && !it.contains(&0) && percents(it) == percents(text);
    let encoded = encoder.encode(text).ok().filter(|_| !matches!(encoder, Encoder::Unknown));
    let Some(text) = encoded.ok_or(NoMemory)?.filter(|it| is_fit(it)) else {
        return Ok(None);
    };
    let kept = TEXTS.intern(
        xxh3_64_with_seed(&text, 0),
        |it| it.to_bytes() == &*text,
        || copied(&text),
    )?;
    Ok(Some(kept))
}
