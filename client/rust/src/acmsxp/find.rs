//! Finds an application message: first its group, then the language, then the message.

use msgd_format::catalog::Catalog;
use msgd_format::index::{Index, Served};
use msgd_format::template::Template;
use msgd_format::{Id, Language, Languages};

use super::clauses::{Group, Wanted};
use super::exception::Exception;
use crate::own::Own;
use crate::search::Search;

pub(super) fn message<'r>(
    search: &Search<'r>,
    group: Group<'_>,
    languages: &Languages,
    wanted: Wanted<'_>,
) -> Result<(Language, Template<'r>), Exception> {
    let catalog = definition(search, group, languages)?;
    let entry = match wanted {
        Wanted::Number(number) => {
            number.try_into().ok().and_then(|n| catalog.get(Id::in_set(0, n)))
        }
        Wanted::Identifier(identifier) => catalog.get_symbol(identifier.as_bytes()),
    };
    Ok((catalog.language(), entry.ok_or(Exception::UnknownMessage)?.template()))
}

/// The client's own catalogs come first, so it gets its own group even if another has that UUID.
fn definition<'r>(
    search: &Search<'r>,
    group: Group<'_>,
    languages: &Languages,
) -> Result<Catalog<'r>, Exception> {
    let own = search.scope.own.as_ref();
    let loaded = own.into_iter().flat_map(Own::loaded).filter(|&catalog| group.is(catalog));
    if let Some(first) = loaded.clone().next() {
        let all = loaded.filter(|catalog| catalog.name() == first.name());
        let base = all.clone().min_by_key(|catalog| base_rank(catalog.language()));
        let offers = all.map(|it| (it.language(), it)).chain(base.map(|it| (Language::BASE, it)));
        return languages.choose(offers).next().ok_or(Exception::UnknownLanguage);
    }
    let index = search.index.ok_or(Exception::UnknownGroup)?;
    let own = own
        .and_then(Own::served)
        .into_iter()
        .chain(&search.scope.only)
        .filter_map(|name| index.named(name));
    let mut candidates = own.chain(group.served(index));
    let served = candidates.find(|served| served.blocks().any(|(_, catalog)| group.is(catalog)));
    let speaking = served.ok_or(Exception::UnknownGroup)?.speaking(languages).next();
    speaking.map(|(_, catalog)| catalog).ok_or(Exception::UnknownLanguage)
}

/// The language that the daemon would make a group's base comes first.
fn base_rank(language: Language) -> impl Ord {
    (language.as_str() != "en_US", language.code() != "en", language)
}

impl Group<'_> {
    fn is(self, catalog: Catalog<'_>) -> bool {
        catalog.uuid().is_some_and(|uuid| match self {
            Self::Name(name) => name.eq_ignore_ascii_case(catalog.name()),
            Self::Uuid(wanted) => wanted == uuid,
        })
    }

    fn served(self, index: Index<'_>) -> Option<Served<'_>> {
        match self {
            Self::Name(name) => {
                let mut room = [0; 255];
                let lower = room.get_mut(..name.len())?;
                lower.copy_from_slice(name.as_bytes());
                lower.make_ascii_lowercase();
                index.named(str::from_utf8(lower).ok()?)
            }
            Self::Uuid(uuid) => index.with_uuid(uuid),
        }
    }
}
