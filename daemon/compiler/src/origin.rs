//! What a source's path says about it.

use std::ffi::OsStr;
use std::path::Path;

use msgd_format::catalog::Format;
use msgd_format::{BadValue, Language, Name, mpe};

const EXTENSIONS: [&str; 5] = ["msg", "m", "mpe", "stdl", "msgc"];

const ISO_639_1: &str = "aa ab ae af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr cs \
    cu cv cy da de dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu \
    hy hz ia id ie ig ii ik io is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln \
    lo lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om or os pa pi pl ps \
    pt qu rm rn ro ru rw sa sc sd se sg si sk sl sm sn so sq sr ss st su sv sw ta te tg th ti tk tl tn to \
    tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu";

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
    /// For a file at `relative` within a catalog directory. The innermost language directory counts.
    pub fn of(relative: &Path) -> Result<Self, BadValue> {
        let file_name = relative.file_name().unwrap_or_default().to_string_lossy();
        let file_name = split_version(&file_name).0;
        let (stem, extension) = file_name
            .rsplit_once('.')
            .filter(|(stem, _)| !stem.is_empty())
            .unwrap_or((file_name, ""));
        let mut directories = relative.parent().into_iter().flat_map(|parent| parent.iter().rev());
        let (language, encoding) = directories.find_map(language_directory).unwrap_or_default();
        let format = [Format::Mpe, Format::Stdl]
            .into_iter()
            .find(|f| extension.eq_ignore_ascii_case(f.name()));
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

    /// For a file named on its own. Only the directory that holds it can give a language.
    pub fn of_file(path: &Path) -> Result<Self, BadValue> {
        let depth =
            if path.parent().is_some_and(|parent| parent.ends_with("LC_MESSAGES")) { 3 } else { 2 };
        let outer = path.ancestors().nth(depth).unwrap_or(Path::new(""));
        Self::of(path.strip_prefix(outer).unwrap_or(path))
    }
}

/// Directories such as `db` or `my_app` only group files, so the name must be written as a locale's.
fn language_directory(name: &OsStr) -> Option<(Language, Option<String>)> {
    let name = name.to_str()?;
    let language = Language::new(name)?;
    let name = name.split('@').next()?;
    let (locale, encoding) =
        name.split_once('.').map_or((name, None), |(l, e)| (l, Some(e.to_owned())));
    let is_locale = match locale.split_once(['_', '-']) {
        Some((code, territory)) => {
            let is_country =
                territory.len() == 2 && territory.bytes().all(|b| b.is_ascii_uppercase());
            code == language.code() && (is_country || territory.bytes().all(|b| b.is_ascii_digit()))
        }
        None => {
            let is_word = matches!(locale, "C" | "POSIX" | "ENGLISH" | "JAPANESE");
            is_word || ISO_639_1.split(' ').any(|code| code == locale)
        }
    };
    is_locale.then_some((language, encoding))
}
