//! What each of a catalog's files is taken for, where an operator might expect otherwise.

use std::collections::BTreeMap;
use std::path::Path;

use msgd_compiler::{Certainty, LanguageDirectory};
use msgd_format::Language;
use msgd_format::catalog::Format;

use super::candidate::Part;
use super::edition::Edition;

impl Part {
    /// The directory that may give it a language, and that directory's whole path. A message group
    /// names its own.
    pub fn language_directory(&self) -> Option<(LanguageDirectory<'_>, &Path)> {
        let (path, root) = (&self.location.path, &self.location.root);
        let relative =
            path.strip_prefix(root).ok().filter(|_| self.format() != Some(Format::Stdl))?;
        let directory = LanguageDirectory::of(relative)?;
        let depth = relative.iter().count() - directory.path.iter().count();
        Some((directory, path.ancestors().nth(depth)?))
    }

    /// Why it has the language that it has, as the start of a sentence.
    pub fn why_translation(&self) -> String {
        match self.language_directory().filter(|(it, _)| it.language == self.language) {
            Some((it, _)) => {
                format!("the directory `{}` is taken for the language {}", it.name, it.language)
            }
            None => format!("the file is in the language {}", self.language),
        }
    }

    pub fn directory_note(&self) -> Option<String> {
        let (directory, path) = self.language_directory()?;
        let (language, path) = (directory.language, path.display());
        if language.is_base() {
            None
        } else if self.language == language {
            let is_plain = directory.certainty == Certainty::Sure
                && directory.name.starts_with(language.as_str());
            (!is_plain).then(|| format!("{path} is taken for the language {language}"))
        } else {
            self.language.is_base().then(|| {
                format!(
                    "{path} only groups files, for every language, where their catalog has no base and no \
                     other language; to make them {language}, put them in {path}/LC_MESSAGES"
                )
            })
        }
    }
}

/// `parts` come lowest priority first.
pub(super) fn notes(parts: &[Part], edition: &Edition) -> Vec<String> {
    let mut notes: Vec<String> = parts.iter().filter_map(Part::directory_note).collect();
    let base = edition.bases.get(&Language::BASE).filter(|base| !base.is_withdrawn);
    let stand_in = base.map(|base| &base.piece);
    let stand_in = stand_in.filter(|it| !it.language().is_base() && it.catalog().uuid().is_none());
    notes.extend(stand_in.map(|it| format!("{} stands in for the base", it.file())));
    let mut lower = BTreeMap::new();
    for piece in edition.pieces() {
        let under = lower.insert(piece.language(), piece.file()).filter(|it| *it != piece.file());
        notes.extend(under.map(|under| format!("{} overrides {under}", piece.file())));
    }
    notes
}
