//! The languages that a lookup tries.

use std::fmt;
use std::str::FromStr;

use super::meaning::{Distance, Kin, Meaning};
use super::name::{Language, Parts};
use crate::{BadValue, hash};

/// The languages to try for each message, best first.
///
/// ```
/// use msgd_format::Languages;
///
/// let languages: Languages = "pt_BR.UTF-8:es".parse()?;
/// let names: Vec<_> = languages.as_slice().iter().map(|l| l.as_str()).collect();
/// assert_eq!(names, ["pt_BR", "pt", "es", "C"]);
/// # Ok::<(), msgd_format::BadValue>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Languages {
    list: [Language; Self::MOST],
    len: u8,
    /// A bit for each that was named, and is not just the general form of another.
    named: u16,
    /// Whether equivalent names do not count.
    is_exact: bool,
}

impl Languages {
    pub(super) const MOST: usize = 12;

    /// The base language alone.
    pub const BASE: Self = Self::exactly(Language::BASE);

    /// This language and no other, not even the base.
    pub const fn exactly(language: Language) -> Self {
        let is_exact = !matches!(language.0, [0, ..]);
        Self { list: [language; Self::MOST], len: 1, named: 0, is_exact }
    }

    /// Each language, then its more general forms in the same script; the base language last. Only
    /// the first 11 forms are kept.
    pub fn preferring(languages: impl IntoIterator<Item = Language>) -> Self {
        let mut all = Self { len: 0, ..Self::BASE };
        languages.into_iter().take_while(|it| !it.is_base()).for_each(|it| all.add_forms(it));
        all.len += 1;
        all
    }

    #[inline(never)]
    fn add_forms(&mut self, language: Language) {
        if let Some(at) = self.add(language) {
            self.named |= 1 << at;
        }
        let whole @ Parts { territory, modifier, .. } = language.parts();
        let script = Meaning::of(whole).script;
        let forms = [("", modifier), (territory, ""), ("", "")];
        // With no modifier, only the first can be new.
        for (territory, modifier) in forms.into_iter().take(if modifier.is_empty() { 1 } else { 3 })
        {
            let mut form = Parts { territory, modifier, ..whole };
            // `zh` is in another script than `zh_TW`, and `sr` in another than `sr@latin`.
            if ![script, ""].contains(&Meaning::of(form).script) {
                form.script = script;
                if self.as_slice().iter().any(|it| it.meaning() == Meaning::of(form)) {
                    continue;
                }
            }
            form.stored().and_then(|form| self.add(form));
        }
    }

    /// The same, with the general forms counting as named.
    pub(super) fn all_named(self) -> Self {
        Self { named: (1 << self.without_base().len) - 1, ..self }
    }

    /// Its place, unless it is new and there is no room.
    fn add(&mut self, language: Language) -> Option<usize> {
        let end = usize::from(self.len);
        self.as_slice().iter().position(|it| *it == language).or_else(|| {
            *self.list.get_mut(end).filter(|_| end + 1 < Self::MOST)? = language;
            self.len += 1;
            Some(end)
        })
    }

    /// As `parse`, with no allocation.
    #[doc(hidden)]
    pub fn new(list: &str) -> Option<Self> {
        let mut is_sound = true;
        let mut languages = names(list).filter_map(|name| {
            let language = Language::new(name);
            is_sound &= language.is_some();
            language
        });
        let all = Self::preferring(&mut languages);
        // Those after the base are not used, but are checked.
        languages.for_each(drop);
        is_sound.then_some(all)
    }

    /// The same languages with no fallback to the base.
    pub fn without_base(mut self) -> Self {
        self.len -= u8::from(self.as_slice().last() == Some(&Language::BASE));
        self
    }

    /// Without those that come after English, in which a gettext program has every message.
    #[doc(hidden)]
    pub fn up_to_english(mut self) -> Self {
        let list = self.as_slice();
        let start = list.iter().position(Language::is_english).unwrap_or(list.len());
        let end = start + list.iter().skip(start).take_while(|it| it.is_english()).count();
        if let (Some(&last), true) = (list.last(), end < list.len()) {
            self.list.iter_mut().skip(end).for_each(|it| *it = Language::BASE);
            self.len = end as u8 + u8::from(last.is_base());
        }
        self
    }

    /// A hash that tells most lists apart.
    #[doc(hidden)]
    #[inline]
    pub fn digest(&self) -> u64 {
        self.as_slice().iter().fold(0, |sum, language| hash::mix(sum, hash::name(&language.0)))
    }

    /// As `==`, but it reads no more than it must.
    #[doc(hidden)]
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        (self.named, self.is_exact) == (other.named, other.is_exact)
            && self.as_slice() == other.as_slice()
    }

    /// The languages, best first.
    #[inline]
    pub fn as_slice(&self) -> &[Language] {
        self.list.get(..usize::from(self.len)).unwrap_or_default()
    }

    /// Those of `offers` that answer for these languages, best first. For each language that is the
    /// offers of that very name, and then those of equivalent names. One may come more than once.
    #[doc(hidden)]
    #[inline]
    pub fn choose<T>(
        &self,
        offers: impl Iterator<Item = (Language, T)> + Clone,
    ) -> impl Iterator<Item = T> {
        let (mut at, mut near, mut rest) = (0, None::<Near<'_>>, offers.clone());
        std::iter::from_fn(move || {
            loop {
                let wanted = self.as_slice().get(at)?;
                let is_it = |(offered, _): &(Language, T)| match &near {
                    None => offered == wanted,
                    Some(near) => near.distance_of(offered) == Some(near.distance),
                };
                if let Some((_, offer)) = rest.find(is_it) {
                    return Some(offer);
                }
                near = self.further(at, near, offers.clone().map(|(language, _)| language));
                (at, rest) = (at + usize::from(near.is_none()), offers.clone());
            }
        })
    }

    /// Whether a text in `offered` answers for these languages.
    #[doc(hidden)]
    pub fn takes(&self, offered: Language) -> bool {
        self.choose([(offered, ())].into_iter()).next().is_some()
    }

    /// The equivalents of the language `at` a place that come next after the `last`, if it has any more.
    #[inline(never)]
    fn further<'a>(
        &'a self,
        at: usize,
        last: Option<Near<'a>>,
        offers: impl Iterator<Item = Language>,
    ) -> Option<Near<'a>> {
        let wanted = self.list.get(at).filter(|it| !self.is_exact && !it.is_base())?;
        let kin = wanted.kin();
        let mut offers = offers.filter(|it| kin.has(it) && it != wanted).peekable();
        offers.peek()?;
        let near = last.unwrap_or_else(|| {
            let (meaning, is_named) = (wanted.meaning(), self.named >> at & 1 != 0);
            Near { wanted, kin, meaning, is_named, distance: Distance::Synonym }
        });
        let distances = offers.filter_map(|it| near.distance_of(&it));
        let distance = distances.filter(|&it| Some(it) > last.map(|last| last.distance)).min()?;
        Some(Near { distance, ..near })
    }
}

/// The names that are at one distance from a language.
#[derive(Clone, Copy)]
struct Near<'a> {
    wanted: &'a Language,
    kin: Kin,
    meaning: Meaning<'a>,
    is_named: bool,
    distance: Distance,
}

impl Near<'_> {
    #[inline]
    fn distance_of(&self, offered: &Language) -> Option<Distance> {
        let is_kin = self.kin.has(offered) && offered != self.wanted;
        is_kin.then(|| self.meaning.distance(offered.meaning(), self.is_named))?
    }
}

impl From<Language> for Languages {
    fn from(language: Language) -> Self {
        Self::preferring([language])
    }
}

/// Reads languages separated by `:` or `,`.
impl FromStr for Languages {
    type Err = BadValue;

    fn from_str(list: &str) -> Result<Self, BadValue> {
        names(list).try_for_each(|name| name.parse::<Language>().map(drop))?;
        Ok(Self::preferring(names(list).filter_map(Language::new)))
    }
}

/// `pt_BR:pt:C`.
impl fmt::Display for Languages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().iter().enumerate().try_for_each(|(at, language)| {
            f.write_str(if at == 0 { "" } else { ":" })?;
            f.write_str(language.as_str())
        })
    }
}

fn names(list: &str) -> impl Iterator<Item = &str> {
    list.split([':', ',']).map(str::trim).filter(|name| !name.is_empty())
}
