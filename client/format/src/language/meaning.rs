//! What a name stands for, so that equivalent names find each other.

use super::cldr;
use super::name::{Language, Parts, cut};
use super::spelling::{is_among, shortened};

/// Older codes and narrower ones, each with the code that is usual today.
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
#[derive(Clone, Copy, PartialEq, Eq)]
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

impl Distance {
    pub const ALL: [Self; 4] = [Self::Synonym, Self::Area, Self::Home, Self::Abroad];
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Meaning<'a> {
    code: &'a str,
    /// Empty if the name does not say, and the language is not in the table.
    pub script: &'a str,
    territory: &'a str,
    variant: [u8; 5],
}

/// A language's rows of the table, as scripts and territories.
fn rows(code: &str) -> impl Iterator<Item = (&str, &str)> {
    fn field(row: &[u8; 11], at: usize, len: usize) -> &str {
        cut(row.get(at..at + len).and_then(|it| str::from_utf8(it).ok()).unwrap_or(""), b'.').0
    }
    let table = cldr::LANGUAGES.as_bytes().as_chunks().0;
    let from = table.iter().skip(table.partition_point(|row| field(row, 0, 3) < code));
    from.take_while(move |row| field(row, 0, 3) == code)
        .map(|row| (field(row, 3, 4), field(row, 7, 3)))
}

fn usual_code(code: &str) -> &str {
    SYNONYMS.iter().find(|(other, _)| *other == code).map_or(code, |(_, usual)| usual)
}

impl<'a> Meaning<'a> {
    #[inline(never)]
    pub fn of(Parts { code, script, territory, modifier }: Parts<'a>) -> Self {
        let (code, short) = (usual_code(code), shortened(modifier));
        let is_it = |word: &str| word.get(..2) == modifier.get(..2) && shortened(word) == short;
        let known = MODIFIERS.iter().find(|(word, ..)| is_it(word));
        let by_territory = || {
            let own = rows(code).find(|&(_, it)| it == territory);
            own.or_else(|| rows(code).next()).map_or("", |(script, _)| script)
        };
        let script = match (script, known) {
            ("", Some(&(_, script, _))) if !script.is_empty() => script,
            // As Windows names Traditional Chinese.
            ("", _) if (code, territory) == ("zh", "CHT") => "Hant",
            ("", _) => by_territory(),
            _ => script,
        };
        let variant = known.map_or(short, |(.., variant)| shortened(variant));
        Self { code, script, territory, variant }
    }

    /// The territories that write the language in this script, the usual one first.
    fn homes(self) -> impl Iterator<Item = &'a str> {
        let own = rows(self.code).filter(move |&(script, _)| script == self.script);
        own.map(|(_, territory)| territory)
    }

    /// `None` if a text in `offered` is not for those who ask for this. Unless this `is_named`, it
    /// is only the general form of what they asked for, and `pt_PT` is not to lead to `pt_BR`.
    pub fn distance(self, offered: Meaning<'_>, is_named: bool) -> Option<Distance> {
        let (wanted, is_chinese) = (self.territory, self.code == "zh");
        let mut homes = self.homes().take(1).chain(rows(self.code).take(1).map(|it| it.1));
        match offered.territory {
            _ if (Meaning { territory: wanted, ..offered }) != self => None,
            same if same == wanted => Some(Distance::Synonym),
            "419" if is_among(cldr::LATIN_AMERICA, wanted) => Some(Distance::Area),
            _ if !wanted.is_empty() || !is_named && !is_chinese => None,
            other if homes.any(|home| home == other) => Some(Distance::Home),
            _ => is_chinese.then_some(Distance::Abroad),
        }
    }
}

impl Language {
    pub(super) fn meaning(&self) -> Meaning<'_> {
        Meaning::of(self.parts())
    }

    /// The code, or its usual synonym. Only names that agree in this can find each other.
    #[doc(hidden)]
    #[inline(never)]
    pub fn usual_code(&self) -> &str {
        let len = if matches!(self.0, [_, _, b'a'..=b'z', ..]) { 3 } else { 2 };
        usual_code(self.0.get(..len).and_then(|it| str::from_utf8(it).ok()).unwrap_or(""))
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
        rows(self.usual_code()).next().is_some()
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
        let synonyms = SYNONYMS.iter().filter(|(_, usual)| *usual == own.code).map(|it| it.0);
        let word = MODIFIERS.iter().find(|it| it.1 == own.script).map(|it| it.0);
        let mut territories = vec![own.territory];
        if own.territory.is_empty() || own.code == "zh" {
            territories.extend(own.homes().take(3));
        }
        let has_one_script = rows(own.code).nth(1).is_none();
        let mut names = Vec::new();
        for code in synonyms.chain([own.code]) {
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
