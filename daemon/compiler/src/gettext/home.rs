//! Which domain, language and category a file is for.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use msgd_format::catalog::msgid::{CATEGORIES, Heading, MESSAGES};
use msgd_format::{Language, Name};

use super::header::Header;
use crate::context::Context;
use crate::directory::{Certainty, LanguageDirectory};
use crate::{Diagnostic, Origin, has_type};

/// Where a file is.
#[derive(Clone, Debug, Default)]
pub struct Home {
    /// Its path, with as many of the directories above it as are known.
    pub path: PathBuf,
    /// The stems of the `.pot` files beside it. They matter only if it [may be named for a
    /// language](Self::may_name_a_language).
    pub templates: Vec<String>,
}

pub(super) struct Place {
    pub domain: String,
    pub language: Language,
    pub category: u32,
    /// Whether a comment gives the domain.
    is_commented: bool,
    /// Whether it has its directory's name though there are templates beside it.
    has_many_templates: bool,
    /// A directory that stands where a language's would, and is no language's.
    stranger: Option<String>,
}

fn name_of(path: &Path) -> Option<&str> {
    path.file_name()?.to_str()
}

impl Home {
    /// Whether it is a gettext file whose stem may be a language, as in `po/de.po`.
    pub fn may_name_a_language(&self) -> bool {
        let is_gettext = ["po", "mo", "gmo"].iter().any(|it| has_type(&self.path, it));
        is_gettext && self.category().is_none() && Language::new(self.stem()).is_some()
    }

    fn stem(&self) -> &str {
        self.path.file_stem().and_then(OsStr::to_str).unwrap_or_default()
    }

    /// Innermost first.
    fn directories(&self) -> impl Iterator<Item = &str> {
        self.path.ancestors().skip(1).map_while(name_of)
    }

    fn category(&self) -> Option<u32> {
        let holder = self.directories().next()?;
        CATEGORIES.iter().position(|it| it.eq_ignore_ascii_case(holder)).map(|at| at as u32)
    }

    /// What comes before the language in the file's name, and that language.
    fn language_in_name(&self, header: &Header) -> Option<(&str, Language)> {
        let stem = Some(self.stem()).filter(|_| self.category().is_none())?;
        let is_in_po = self.directories().next() == Some("po");
        let splits = stem.match_indices('-').map(|(at, _)| (&stem[..at], &stem[at + 1..]));
        [("", stem)].into_iter().chain(splits).find_map(|(rest, name)| {
            let language = Language::new(name).filter(|it| !it.is_base())?;
            let is_code = name.starts_with(char::is_lowercase) && language.has_known_code();
            let is_borne_out = header.agrees_with(language) || is_in_po && is_code;
            (is_borne_out && language.has_known_territory()).then_some((rest, language))
        })
    }

    /// A directory that [`Origin`] has left in doubt. Taking a translation for a rewording would
    /// show it to everyone, so less evidence will do here.
    fn language_in_directory(&self, header: &Header) -> Option<Language> {
        if self.category().is_some() {
            let name = self.directories().nth(1)?;
            let is_plausible = |it: &Language| it.has_known_code() || header.agrees_with(*it);
            return Language::new(name).filter(is_plausible);
        }
        if let Some("po" | "locale" | "locales") = self.directories().nth(1) {
            let language = Language::new(self.directories().next()?);
            let is_plausible = |it: &Language| it.has_known_code() && it.has_known_territory();
            return language.filter(is_plausible);
        }
        let holder = LanguageDirectory::all(&self.path).find(|it| it.is_within_tree)?;
        let is_borne_out = header.agrees_with(holder.language);
        (holder.certainty == Certainty::Likely || is_borne_out).then_some(holder.language)
    }

    /// Where a language's directory would be.
    fn holder(&self) -> Option<&str> {
        self.directories().nth(self.category().is_some().into())
    }

    /// `comment` is the value of the file's `domain=`.
    pub(super) fn place(&self, header: &Header, comment: Option<&str>, origin: &Origin) -> Place {
        let named = self.language_in_name(header);
        let vouched = self
            .holder()
            .and_then(Language::new)
            .filter(|it| header.agrees_with(*it) && !header.agrees_with(origin.language));
        let language = (named.map(|(_, language)| language))
            .or(vouched)
            .or(Some(origin.language).filter(|it| !it.is_base()))
            .or_else(|| self.language_in_directory(header))
            .unwrap_or_default();
        // The caller may have given the file another name, as it does for standard input.
        let is_renamed = self.stem().parse::<Name>().as_ref() != Ok(&origin.name);
        let (domain, has_many_templates) = match (comment, named, &self.templates[..]) {
            (Some(domain), ..) => (domain, false),
            (_, None, _) => (if is_renamed { &origin.name } else { self.stem() }, false),
            (_, Some(("", _)), [template]) => (template.as_str(), false),
            (_, Some(("", _)), all) => {
                (self.directories().find(|it| *it != "po").unwrap_or("messages"), !all.is_empty())
            }
            (_, Some((rest, _)), _) => (rest, false),
        };
        let is_for_a_language =
            |it: &&str| self.category() == Some(MESSAGES) || header.language_name() == Some(it);
        let above = self.holder().filter(is_for_a_language);
        let stranger = above.filter(|it| language.is_base() && Language::new(it) != Some(language));
        Place {
            domain: domain.to_owned(),
            language,
            category: self.category().unwrap_or(MESSAGES),
            is_commented: comment.is_some(),
            has_many_templates,
            stranger: stranger.map(str::to_owned),
        }
    }

    /// A compiled file keeps what its path does not say.
    pub(super) fn place_of_compiled(&self, own: Heading<'_>, origin: &Origin) -> Place {
        let header = Header(format!("Language: {}", own.language));
        let is_unnamed = matches!(self.language_in_name(&header), Some(("", _)));
        let is_same = is_unnamed || own.domain.to_lowercase() == *origin.name;
        let place = self.place(&header, is_same.then_some(own.domain), origin);
        Place {
            language: if place.language.is_base() { own.language } else { place.language },
            category: self.category().unwrap_or(own.category),
            ..place
        }
    }
}

impl Place {
    /// Says which catalog and language the source is for.
    pub fn name(&self, context: &mut Context<'_>) {
        context.out.name = self.domain.parse().unwrap_or_else(|_| context.origin.name.clone());
        context.out.language = self.language;
    }

    pub fn check(
        &self,
        file: &str,
        header: &Header,
        context: &mut Context<'_>,
    ) -> Result<(), Box<Diagnostic>> {
        let domain = &self.domain;
        if domain.parse::<Name>().is_err() || self.is_commented && domain.contains(' ') {
            let remedy = "write a comment such as `# domain=coreutils`, with no blank, `/` or `..` in the name";
            return Err(Diagnostic::error(file, format!("`{domain}` is no domain"), remedy).into());
        }
        let foreign = header.language().filter(|it| self.language.is_base() && !it.is_english());
        if let Some(name) = &self.stranger {
            let cause = format!(
                "`{name}` is not taken for a language, so the file would reword every language's text"
            );
            let remedy = "name that directory as a locale is named, and serve the one above it; a \
                          rewording goes outside `LC_MESSAGES`, or in `C/LC_MESSAGES`";
            return Err(Diagnostic::error(file, cause, remedy).into());
        } else if let Some(said) = foreign {
            let cause = format!(
                "the header says {said}, but the path gives no language, so the file rewords the \
                 original text for everyone"
            );
            let remedy =
                format!("if it is a translation, put it in a directory `{said}/LC_MESSAGES`");
            context.report(Diagnostic::warning(file, cause, remedy));
        }
        let is_code =
            |it: &Language| it.has_known_code() && (domain.len() == 2 || domain.contains('_'));
        let unproven = Language::new(domain).filter(is_code).filter(|it| it.has_known_territory());
        if let Some(language) = unproven.filter(|_| self.language.is_base() && foreign.is_none()) {
            let cause = format!(
                "nothing bears out that `{domain}` is a language, so it is taken for the domain"
            );
            let remedy =
                format!("if it is a translation, give the header the line `Language: {language}`");
            context.report(Diagnostic::warning(file, cause, remedy));
        }
        if self.has_many_templates {
            let cause = format!(
                "several .pot files are beside it, so its domain is taken to be `{domain}`"
            );
            context.report(Diagnostic::warning(
                file,
                cause,
                "write a comment that reads `# domain=NAME`",
            ));
        }
        Ok(())
    }
}
