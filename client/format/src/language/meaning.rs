//! What a name stands for, so that equivalent names find each other.

use super::cldr;
use super::name::{Language, Parts, cut};
use super::spelling::{is_among, shortened};

/// Older codes and narrower ones, each with the code that is usual today. No code comes twice.
const SYNONYMS: [(&str, &str); 9] = [
    ("cmn", "zh"),
    ("in", "id"),
    ("iw", "he"),
    ("ji", "yi"),
    ("jw", "jv"),
    ("kmr", "ku"),
    ("mo", "ro"),
    ("no", "nb"),
    ("tl", "fil"),
];

/// The modifiers that say something other than a variant of their own name: each with its script
/// and its variant. A script's first is the one that locales use.
const MODIFIERS: [(&str, &str, &str); 16] = [
    ("latin", "Latn", ""),
    ("cyrillic", "Cyrl", ""),
    ("devanagari", "Deva", ""),
    ("arabic", "Arab", ""),
    ("greek", "Grek", ""),
    ("hebrew", "Hebr", ""),
    ("shaw", "Shaw", ""),
    ("latn", "Latn", ""),
    ("cyrl", "Cyrl", ""),
    ("hans", "Hans", ""),
    ("hant", "Hant", ""),
    ("iqtelif", "Latn", ""),
    ("ijeklatin", "Latn", "ijekavsk"),
    ("ijekavian", "", "ijekavsk"),
    ("ije", "", "ijekavsk"),
    ("euro", "", ""),
];

/// How far a catalog's language is from the one that is asked for, nearest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Distance {
    /// Another spelling: `no` and `nb`.
    Synonym,
    /// The area that the territory is in: `es_419` for `es_MX`.
    Area,
    /// The usual territory, where none is asked for: `de_DE` for `de`.
    Home,
    /// Any other territory, for Chinese alone: `zh_HK` for `zh_Hant`.
    Abroad,
}

/// A code or a territory as a number, padded with dots as the table pads it. A lookup that is not
/// remembered compares many.
type Key = u32;

const fn key(part: &[u8]) -> Key {
    let (a, b, c) = match *part {
        [] => (b'.', b'.', b'.'),
        [a] => (a, b'.', b'.'),
        [a, b] => (a, b, b'.'),
        [a, b, c, ..] => (a, b, c),
    };
    u32::from_be_bytes([0, a, b, c])
}

const CHINESE: Key = key(b"zh");

#[inline]
fn usual(code: Key) -> Key {
    let synonym = SYNONYMS.iter().find(|(other, _)| key(other.as_bytes()) == code);
    synonym.map_or(code, |(_, usual)| key(usual.as_bytes()))
}

/// Some rows of the table.
#[derive(Clone, Copy)]
struct Rows(&'static str);

impl Rows {
    const WIDTH: usize = 11;

    fn of(code: Key) -> Self {
        let table = cldr::LANGUAGES.as_bytes().as_chunks::<{ Self::WIDTH }>().0;
        let start = table.partition_point(|row| key(row) < code);
        let count = table.iter().skip(start).take_while(|row| key(*row) == code).count();
        Self(cldr::LANGUAGES.get(start * Self::WIDTH..(start + count) * Self::WIDTH).unwrap_or(""))
    }

    fn bytes(self) -> &'static [[u8; Self::WIDTH]] {
        self.0.as_bytes().as_chunks().0
    }

    fn field(self, row: usize, at: usize, len: usize) -> &'static str {
        let start = row * Self::WIDTH + at;
        cut(self.0.get(start..start + len).unwrap_or(""), b'.').0
    }

    /// The script of a territory, or else the usual one.
    fn script_in(self, territory: Key) -> &'static str {
        let own = self.bytes().iter().position(|&[.., a, b, c, _]| key(&[a, b, c]) == territory);
        self.field(own.unwrap_or(0), 3, 4)
    }

    /// The territories that write in `script`, the usual one first.
    fn territories_of(self, script: &str) -> impl Iterator<Item = &str> {
        let own = (0..self.bytes().len()).filter(move |&row| self.field(row, 3, 4) == script);
        own.map(move |row| self.field(row, 7, 3))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Meaning<'a> {
    code: Key,
    /// Empty if the name does not say, and the language is not in the table.
    pub script: &'a str,
    territory: &'a str,
    variant: [u8; 5],
    rows: Rows,
}

impl PartialEq for Meaning<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.is_but_for_territory(other) && self.territory == other.territory
    }
}

impl<'a> Meaning<'a> {
    #[inline(never)]
    pub fn of(Parts { code, script, territory, modifier }: Parts<'a>) -> Self {
        let (code, short) = (usual(key(code.as_bytes())), shortened(modifier));
        let is_it = |word: &str| {
            word.as_bytes().first_chunk::<2>() == short.first_chunk() && shortened(word) == short
        };
        let known = MODIFIERS.iter().take_while(|_| !modifier.is_empty()).find(|it| is_it(it.0));
        let (rows, place) = (Rows::of(code), key(territory.as_bytes()));
        let script = match (script, known) {
            ("", Some(&(_, script, _))) if !script.is_empty() => script,
            // As Windows names Traditional Chinese.
            ("", _) if (code, place) == (CHINESE, key(b"CHT")) => "Hant",
            ("", _) => rows.script_in(place),
            _ => script,
        };
        let variant = known.map_or(short, |(.., variant)| shortened(variant));
        Self { code, script, territory, variant, rows }
    }

    fn is_but_for_territory(&self, other: &Self) -> bool {
        (self.code, self.variant, self.script) == (other.code, other.variant, other.script)
    }

    /// `None` if a text in `offered` is not for those who ask for this. Unless this `is_named`, it
    /// is only the general form of what they asked for, and `pt_PT` is not to lead to `pt_BR`.
    pub fn distance(self, offered: Meaning<'_>, is_named: bool) -> Option<Distance> {
        let (wanted, is_chinese) = (self.territory, self.code == CHINESE);
        let is_home = |territory| {
            self.rows.field(0, 7, 3) == territory
                || self.rows.territories_of(self.script).next() == Some(territory)
        };
        match offered.territory {
            _ if !offered.is_but_for_territory(&self) => None,
            same if same == wanted => Some(Distance::Synonym),
            "419" if is_among(cldr::LATIN_AMERICA, wanted) => Some(Distance::Area),
            _ if !wanted.is_empty() || !is_named && !is_chinese => None,
            other if is_home(other) => Some(Distance::Home),
            _ => is_chinese.then_some(Distance::Abroad),
        }
    }
}

/// A code and its synonym. Only names that have one of them can find each other.
#[derive(Clone, Copy)]
pub(super) struct Kin([Key; 2]);

impl Kin {
    #[inline]
    pub fn has(self, language: &Language) -> bool {
        let (Self([one, other]), key) = (self, language.key());
        key == one || key == other
    }
}

impl Language {
    pub(super) fn meaning(&self) -> Meaning<'_> {
        Meaning::of(self.parts())
    }

    #[inline]
    fn key(&self) -> Key {
        let [a, b, c, ..] = self.0;
        key(&[a, b, if c.is_ascii_lowercase() { c } else { b'.' }])
    }

    pub(super) fn kin(&self) -> Kin {
        let own = self.key();
        let mut pairs =
            SYNONYMS.iter().map(|(other, usual)| [other, usual].map(|it| key(it.as_bytes())));
        Kin(pairs.find(|pair| pair.contains(&own)).unwrap_or([own; 2]))
    }

    /// The code, or its usual synonym.
    #[doc(hidden)]
    pub fn usual_code(&self) -> &str {
        SYNONYMS.iter().find(|(other, _)| *other == self.code()).map_or(self.code(), |it| it.1)
    }

    /// The ISO 15924 code of the script that it is written in, if that is known.
    #[doc(hidden)]
    pub fn script(&self) -> &str {
        self.meaning().script
    }

    /// Whether it is English in the usual script, as `en@shaw` is not.
    #[doc(hidden)]
    pub fn is_english(&self) -> bool {
        self.code() == "en" && self.script() == "Latn"
    }

    /// Whether CLDR or glibc has the code. A mere word such as `src` is well formed too.
    #[doc(hidden)]
    pub fn has_known_code(&self) -> bool {
        !Rows::of(usual(self.key())).bytes().is_empty()
    }

    /// Whether the territory, if there is one, is a country or a numbered area.
    #[doc(hidden)]
    pub fn has_known_territory(&self) -> bool {
        let territory = self.territory();
        let is_area = territory.len() == 3 && territory.bytes().all(|it| it.is_ascii_digit());
        territory.is_empty() || is_area || is_among(cldr::TERRITORIES, territory)
    }

    /// The locale names under which people ask for it, for clients that know no equivalents. Those
    /// clients also try a name less its territory, so a name that would then mislead is not among them.
    #[doc(hidden)]
    pub fn locale_names(&self) -> Vec<Self> {
        let own = self.meaning();
        let synonyms =
            SYNONYMS.iter().filter(|(_, usual)| *usual == self.usual_code()).map(|it| it.0);
        let word = MODIFIERS.iter().find(|it| it.1 == own.script).map(|it| it.0);
        let mut territories = vec![own.territory];
        if own.territory.is_empty() || own.code == CHINESE {
            territories.extend(own.rows.territories_of(own.script).take(3));
        }
        let has_one_script = own.rows.bytes().len() <= 1;
        let mut names = Vec::new();
        for code in synonyms.chain([self.usual_code()]) {
            for &territory in &territories {
                let parts = Parts { code, script: "", territory, modifier: "" };
                let mut modifiers = ["", self.modifier()].into_iter().chain(word);
                let name = modifiers.find_map(|modifier| {
                    let name = Parts { modifier, ..parts }.stored()?;
                    (name.meaning() == Meaning { territory, ..own }).then_some(name)
                });
                let is_safe = |it: &Self| has_one_script || it.as_str() != code;
                names.extend(name.filter(is_safe));
            }
        }
        names
    }
}
