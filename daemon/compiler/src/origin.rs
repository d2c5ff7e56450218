//! What a source's path says about it.

use std::ffi::OsStr;
use std::path::Path;

use msgd_format::catalog::Format;
use msgd_format::{BadValue, Language, Name, mpe};

use crate::directory::{Certainty, LanguageDirectory};

const EXTENSIONS: [&str; 7] = ["msg", "m", "mpe", "stdl", "msgc", "po", "mo"];

/// A file whose name allows it to be a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate<'a> {
    /// Its name without any OpenVMS version.
    pub name: &'a str,
    /// The version in `X.MSG;3`. A file with none counts as the newest.
    pub version: u32,
    /// Whether it has no extension, so that only its content can tell.
    pub is_doubtful: bool,
}

impl<'a> Candidate<'a> {
    /// `None` for other kinds of file, and for hidden, backup, swap and package-manager files.
    pub fn of(file_name: &'a OsStr) -> Option<Self> {
        let (name, version) = split_version(file_name.to_str()?);
        let extension =
            name.rsplit_once('.').map(|(_, extension)| extension).filter(|e| !e.is_empty());
        let is_known =
            extension.is_none_or(|e| EXTENSIONS.iter().any(|known| e.eq_ignore_ascii_case(known)));
        // `sed -i` writes the new content to `sedXXXXXX` first.
        let is_temporary = extension.is_none() && name.len() == 9 && name.starts_with("sed");
        let is_left_over =
            name.starts_with(['.', '#', '~']) || name.ends_with('~') || name.ends_with(",v");
        (is_known && !is_temporary && !is_left_over).then_some(Self {
            name,
            version,
            is_doubtful: extension.is_none(),
        })
    }
}

fn split_version(file_name: &str) -> (&str, u32) {
    let versioned =
        file_name.rsplit_once(';').and_then(|(name, digits)| Some((name, digits.parse().ok()?)));
    versioned.unwrap_or((file_name, u32::MAX))
}

/// What a source's path says about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The file's stem in lower case, less any MPE language number.
    pub name: Name,
    /// The language of that number or of its directory, or the base.
    pub language: Language,
    /// The encoding in that directory's name, as in `ru_RU.KOI8-R`.
    pub encoding: Option<String>,
    /// The format, if the extension or the language number belongs to only one.
    pub format: Option<Format>,
    /// Whether its directory has priority over another, so that it may be a site override.
    pub may_override: bool,
}

impl Origin {
    /// For a file at `relative` within a catalog directory. The innermost directory that is
    /// surely a language's counts. One such as `zh-Hans` or `HR` needs the rest of the tree to tell.
    pub fn of(relative: &Path) -> Result<Self, BadValue> {
        Self::under(
            relative,
            LanguageDirectory::of(relative).filter(|it| it.certainty == Certainty::Sure),
        )
    }

    /// For a file whose language directory has been settled.
    #[doc(hidden)]
    pub fn under(path: &Path, directory: Option<LanguageDirectory<'_>>) -> Result<Self, BadValue> {
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let file_name = split_version(&file_name).0;
        let (stem, extension) = file_name
            .rsplit_once('.')
            .filter(|(stem, _)| !stem.is_empty())
            .unwrap_or((file_name, ""));
        let language = directory.map_or(Language::BASE, |it| it.language);
        let encoding = directory.and_then(|it| it.encoding).map(str::to_owned);
        let format = match &*extension.to_ascii_lowercase() {
            "mpe" => Some(Format::Mpe),
            "stdl" => Some(Format::Stdl),
            "po" | "mo" => Some(Format::Gettext),
            _ => None,
        };
        let origin = Self { name: stem.parse()?, language, encoding, format, may_override: false };
        // Files on MPE have no extension.
        let may_be_mpe = extension.is_empty() || format == Some(Format::Mpe);
        Ok(origin.with_language_number().filter(|_| may_be_mpe).unwrap_or(origin))
    }

    /// What the name means on MPE, if it ends in a language's number as `APCAT008` does.
    pub(crate) fn with_language_number(&self) -> Option<Self> {
        let (stem, language) = mpe::split_name(&self.name)?;
        Some(Self {
            name: stem.parse().ok()?,
            language: if language.is_base() { self.language } else { language },
            format: Some(Format::Mpe),
            ..self.clone()
        })
    }

    /// For a file named on its own. A language comes from the directory that holds it, from the one
    /// above `LC_MESSAGES` or `msg`, or from any that is named with a country or an encoding.
    pub fn of_file(path: &Path) -> Result<Self, BadValue> {
        let mut directories = LanguageDirectory::all(path);
        Self::under(
            path,
            directories.find(|it| it.certainty == Certainty::Sure && it.is_within_tree),
        )
    }
}
