//! What the translation of the empty msgid says about its file.

use msgd_format::Language;

pub(super) const AFTER_CHARSET: [char; 6] = [' ', '\t', '\r', '\n', ';', '"'];

#[derive(Default)]
pub(super) struct Header(pub String);

impl Header {
    /// `CHARSET` is what a template leaves for the translator to fill in.
    pub fn charset(&self) -> Option<&str> {
        let rest = self.0.split_once("charset=")?.1.trim_start_matches([' ', '"']);
        rest.split(AFTER_CHARSET).next().filter(|it| !["", "CHARSET"].contains(it))
    }

    /// As it is written.
    pub fn language_name(&self) -> Option<&str> {
        let name = self.0.lines().find_map(|line| line.strip_prefix("Language:"))?;
        Some(name.trim()).filter(|it| !it.is_empty())
    }

    pub fn language(&self) -> Option<Language> {
        Language::new(self.language_name()?).filter(|it| !it.is_base())
    }

    /// Whether `Language:` has the code of `language`. Real files differ from their paths in the rest.
    pub fn agrees_with(&self, language: Language) -> bool {
        self.language().is_some_and(|it| it.usual_code() == language.usual_code())
    }
}
