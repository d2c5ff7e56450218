//! Which character set a file is read in, and on whose word.

use std::path::Path;

use msgd_format::Language;
use msgd_format::catalog::Format;

use super::{guess, names};
use crate::directory::{Certainty, LanguageDirectory, encoding_in, is_written_as_a_locale};
use crate::{Diagnostic, Origin};

/// Why a file is read in one set and not another, weightiest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    ByteOrderMark,
    Option,
    Comment,
    /// A gettext file's `charset=`.
    Header,
    /// As in `ru_RU.KOI8-R.msg`. It counts only if the content bears it out.
    FileName,
    /// Its name, if that is known.
    Directory(Option<String>),
    /// As in `de_DE@euro`. It too must be borne out.
    Euro,
    /// It reads as UTF-8.
    Content,
    Guess,
}

impl Reason {
    /// What follows the set's name in a diagnostic.
    pub fn clause(&self) -> String {
        match self {
            Self::ByteOrderMark => "which the file's byte-order mark names",
            Self::Option => "which `--encoding` names",
            Self::Comment => "which the file's `codeset=` names",
            Self::Header => "which the header's `charset=` names",
            Self::FileName => "which the file's name gives",
            Self::Directory(Some(name)) => return format!("which the directory `{name}` names"),
            Self::Directory(None) => "which the file's directory or locale names",
            Self::Euro => "which `@euro` stands for",
            Self::Content => "which the rest of the file is in",
            Self::Guess => "which is the usual set of the file's language",
        }
        .to_owned()
    }

    /// How to have the file read in another set.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::ByteOrderMark => {
                "save all of the file as UTF-8; or remove the mark, and name its encoding in a comment that reads `codeset=NAME`"
            }
            Self::Option => {
                "give a name that `iconv --list` shows; or leave it out, and let a comment that reads `codeset=NAME` settle it"
            }
            Self::Comment => {
                "make `codeset=` name the file's encoding as `iconv --list` does, such as UTF-8 or ISO-8859-1"
            }
            Self::Header => {
                "make `charset=` name the file's encoding as `iconv --list` does, such as UTF-8 or ISO-8859-1"
            }
            Self::Directory(_) => {
                "a comment in the file that reads `codeset=NAME` settles it, with a name that `iconv --list` shows"
            }
            _ => {
                "save the file as UTF-8, or name its encoding in a comment that reads `codeset=NAME`"
            }
        }
    }
}

/// All that may tell a file's set, apart from its bytes.
pub(crate) struct Clues<'a> {
    pub file: &'a str,
    pub origin: &'a Origin,
    pub format: Format,
    pub is_marked: bool,
    pub option: Option<&'a str>,
    pub comment: Option<&'a str>,
    /// The language that the file says it is in.
    pub language: Option<Language>,
}

pub(crate) struct Choice {
    /// As `iconv` names it, if it knows the set.
    pub name: String,
    pub reason: Reason,
}

impl Clues<'_> {
    pub fn choose(&self, bytes: &[u8]) -> Choice {
        let locale = locale_of_file(self.file);
        let languages = self.language.into_iter().chain([self.origin.language]);
        // `russian/` says what set to expect, whether or not its tree makes it a language.
        let holder = LanguageDirectory::all(Path::new(self.file))
            .find(|it| it.certainty == Certainty::Likely && it.is_within_tree);
        let hints = locale.map(|it| it.0).into_iter().chain(holder.map(|it| it.language));
        let language = languages.chain(hints).find(|it| !it.is_base());
        let language = language.unwrap_or_default();
        let told = |name: &str, reason| Choice {
            name: names::resolve(name, language).unwrap_or_else(|| name.to_owned()),
            reason,
        };
        let is_utf8 = || guess::is_meant_as_utf8(bytes);
        // People save a file as UTF-8 and leave its name as it was.
        let hinted = |name: &str, reason| {
            let is_borne_out =
                |it: &Choice| (bytes.is_ascii() || !is_utf8()) && guess::bears_out(bytes, &it.name);
            Some(told(name, reason)).filter(is_borne_out)
        };
        let directory = |encoding| {
            let mut all = LanguageDirectory::all(Path::new(self.file));
            all.find(|it| it.encoding == Some(encoding)).map(|it| it.name.to_owned())
        };
        (self.is_marked.then(|| told("UTF-8", Reason::ByteOrderMark)))
            .or_else(|| Some(told(self.option?, Reason::Option)))
            .or_else(|| Some(told(self.comment?, Reason::Comment)))
            .or_else(|| hinted(locale?.1?, Reason::FileName))
            .or_else(|| {
                let name = self.origin.encoding.as_deref()?;
                Some(told(name, Reason::Directory(directory(name))))
            })
            .or_else(|| {
                hinted((language.modifier() == "euro").then_some("ISO-8859-15")?, Reason::Euro)
            })
            .unwrap_or_else(|| match is_utf8() {
                true => told("UTF-8", Reason::Content),
                false => told(guess::assume(bytes, self.format, language), Reason::Guess),
            })
    }
}

/// The language and any encoding of a file that is named as a locale is. `hr.msg` may be about staff,
/// and `it.500.msg` about errors, so those say nothing.
fn locale_of_file(file: &str) -> Option<(Language, Option<&str>)> {
    let stem = Path::new(file).file_stem()?.to_str()?;
    let language = Language::new(stem).filter(Language::has_known_code)?;
    let encoding = encoding_in(stem).filter(|name| name.contains(|c: char| !c.is_ascii_digit()));
    let has_more = encoding.is_some() || !language.territory().is_empty();
    let is_locale = is_written_as_a_locale(stem, language) || language.names_its_script();
    (is_locale && has_more).then_some((language, encoding))
}

impl Choice {
    pub fn unknown(&self, file: &str) -> Box<Diagnostic> {
        let cause = format!("the encoding `{}`, {}, is not known", self.name, self.reason.clause());
        Box::new(Diagnostic::error(file, cause, self.reason.remedy()))
    }
}
