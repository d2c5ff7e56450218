//! The directories that are named for a language.

use std::path::{Component, Path};

use msgd_format::Language;

use crate::decode::names;

const ISO_639_1: &str = "aa ab ae af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr cs \
    cu cv cy da de dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu \
    hy hz ia id ie ig ii ik io is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln \
    lo lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om or os pa pi pl ps \
    pt qu rm rn ro ru rw sa sc sd se sg si sk sl sm sn so sq sr ss st su sv sw ta te tg th ti tk tl tn to \
    tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu";

/// Bini, Mandingo, Minangkabau and Old Provençal, which as directories are nearly always something else.
const WORDS: [&str; 4] = ["bin", "man", "min", "pro"];

/// What projects put between a language's directory and its sources.
const HOLDERS: [&str; 5] = ["LC_MESSAGES", "msg", "msgs", "messages", "nls"];

/// How far a directory's name shows that it is a language's, surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// It is written as a locale is, as `de` and `pt_BR` are; or it holds `LC_MESSAGES`.
    Sure,
    /// It is hardly anything else: `zh-Hans`, `german`.
    Likely,
    /// It may as well be a word: `HR`, `new`, `to-do`.
    Doubtful,
}

/// A directory in a source's path that may be a language's. Unless that is sure, it is one only if
/// the catalog has other files to show it.
#[derive(Clone, Copy, Debug)]
pub struct LanguageDirectory<'a> {
    /// The source's path, up to this directory.
    pub path: &'a Path,
    /// Its own name.
    pub name: &'a str,
    /// The language of that name.
    pub language: Language,
    /// The encoding in it, as it is written.
    pub encoding: Option<&'a str>,
    /// How far the name shows it.
    pub certainty: Certainty,
    /// Whether the path alone shows it to be within the file's catalog directory. `/home/de` is not.
    pub is_within_tree: bool,
}

impl<'a> LanguageDirectory<'a> {
    /// The one that counts for a file at `relative` within a catalog directory: the innermost of the surest.
    pub fn of(relative: &'a Path) -> Option<Self> {
        Self::all(relative).min_by_key(|it| it.certainty)
    }

    /// All in a file's path, innermost first.
    pub fn all(file: &'a Path) -> impl Iterator<Item = Self> {
        let is_name =
            |path: &&Path| matches!(path.components().next_back(), Some(Component::Normal(_)));
        let paths = file.ancestors().zip(file.ancestors().skip(1).take_while(is_name));
        paths.filter_map(move |(inner, path)| {
            let holds = |name| {
                inner != file && inner.file_name().is_some_and(|it| it.eq_ignore_ascii_case(name))
            };
            let name = path.file_name()?.to_str()?;
            let (language, encoding) = (Language::new(name)?, encoding_in(name));
            let is_real = language.has_known_code() && language.has_known_territory();
            // This opens a converter, and every walk comes here for every file.
            let has_encoding = || encoding.is_some_and(|it| names::resolve(it, language).is_some());
            let locale = name.split(['.', '@']).next()?;
            let certainty = match () {
                _ if is_written_as_a_locale(name, language) => Certainty::Sure,
                _ if language.is_base() => return None,
                // No list has every language of three letters.
                _ if holds(HOLDERS[0]) && (is_real || name.len() == 3) => Certainty::Sure,
                _ if !is_real || WORDS.iter().any(|it| it.eq_ignore_ascii_case(name)) => {
                    return None;
                }
                _ if has_encoding() || name.contains('@') => Certainty::Likely,
                // An alias, a script or a variant.
                _ if locale.split(['_', '-']).any(|subtag| subtag.len() > 3) => Certainty::Likely,
                _ if encoding.is_none() => Certainty::Doubtful,
                _ => return None,
            };
            let has_country = language.territory().starts_with(char::is_alphabetic)
                && locale.contains(['_', '-']);
            let is_within_tree = inner == file
                || HOLDERS.into_iter().any(holds) && inner.parent() == file.ancestors().nth(2)
                || is_real && (has_country || has_encoding());
            Some(Self { path, name, language, encoding, certainty, is_within_tree })
        })
    }
}

/// The encoding in a locale's name.
pub(crate) fn encoding_in(locale: &str) -> Option<&str> {
    locale.split_once('.')?.1.split('@').next()
}

/// Directories such as `db` or `my_app` only group files.
pub(crate) fn is_written_as_a_locale(name: &str, language: Language) -> bool {
    let (rest, modifier) = name.split_once('@').unwrap_or((name, ""));
    let locale = rest.split('.').next().unwrap_or(rest);
    let is_locale = match locale.split_once(['_', '-']) {
        Some((code, territory)) => {
            let is_country =
                territory.len() == 2 && territory.bytes().all(|b| b.is_ascii_uppercase());
            let is_area = territory.len() <= 3 && territory.bytes().all(|b| b.is_ascii_digit());
            code == language.code() && (is_country || is_area)
        }
        None => {
            let is_word = matches!(locale, "C" | "POSIX" | "ENGLISH" | "JAPANESE");
            is_word || ISO_639_1.split(' ').any(|code| code == locale)
        }
    };
    is_locale && (language.is_base() || modifier.eq_ignore_ascii_case(language.modifier()))
}
