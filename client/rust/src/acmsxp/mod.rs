//! ACMSxp's GET MESSAGE statement. `docs/acmsxp.md` describes it.
//!
//! ```
//! use msgd_client::Client;
//! use msgd_client::acmsxp::{CharacterSet, Exception, Field, GetMessage, Group, Source};
//!
//! let client = Client::open();
//! let mut text = [0; 40];
//!
//! // GET MESSAGE NUMBER 8 SOURCE IS SYSTEM LANGUAGE IS "ENGLISH" LENGTH IS ... INTO text;
//! let statement = GetMessage::number(8).source(Source::SYSTEM).language("ENGLISH");
//! let received = statement.into_field(&client, &mut text, CharacterSet::Latin1)?;
//! assert_eq!(&text, b"The input is not valid                  ");
//! assert_eq!(received.length, 22);
//!
//! // GET MESSAGE NUMBER no-such-part IN unheard-of USING part INTO text;
//! let using = [Field::from("X7")];
//! let statement =
//!     GetMessage::identifier("no-such-part").in_group(Group::Name("unheard-of")).using(&using);
//! let exception = statement.into_field(&client, &mut text, CharacterSet::Utf8).unwrap_err();
//! assert_eq!(exception.class().name(), "NO-OUTPUT-ERROR");
//! # Ok::<(), Exception>(())
//! ```
//!
//! The statement takes no lock and allocates nothing.

mod character_set;
mod clauses;
mod equivalents;
mod exception;
mod find;
mod kanji;
mod receiver;
mod system;

use msgd_format::template::{Arg, Template, Time};
pub use msgd_format::{Class, Uuid};
use msgd_format::{Language, Languages};

use crate::Client;
use crate::search::Search;
pub use character_set::{CharacterSet, Field};
use clauses::Wanted;
pub use clauses::{Group, MAX_USING, Source};
pub use exception::Exception;
pub use receiver::Received;
use receiver::{PLACEHOLDERS, Receiver};

/// A GET MESSAGE statement, built clause by clause in any order. Names may have trailing blanks,
/// as they do in a fixed field.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct GetMessage<'a> {
    wanted: Wanted<'a>,
    group: Group<'a>,
    source: Source,
    language: Option<&'a str>,
    using: &'a [Field<'a>],
}

fn unpadded(name: &str) -> &str {
    name.trim_end_matches([' ', '\0'])
}

impl<'a> GetMessage<'a> {
    /// `GET MESSAGE NUMBER` with a message's value.
    pub fn number(number: i32) -> Self {
        Self {
            wanted: Wanted::Number(number),
            group: Group::Uuid(Uuid::default()),
            source: Source::APPLICATION,
            language: None,
            using: &[],
        }
    }

    /// `GET MESSAGE NUMBER` with a message's identifier, in any letter case.
    pub fn identifier(identifier: &'a str) -> Self {
        Self { wanted: Wanted::Identifier(unpadded(identifier)), ..Self::number(0) }
    }

    /// `IN`. The default is the group whose UUID is all zeros.
    pub fn in_group(self, group: Group<'a>) -> Self {
        let group = if let Group::Name(name) = group { Group::Name(unpadded(name)) } else { group };
        Self { group, ..self }
    }

    /// `SOURCE IS`. The default is [`Source::APPLICATION`].
    pub fn source(self, source: Source) -> Self {
        Self { source, ..self }
    }

    /// `LANGUAGE IS`: a name such as `de_DE`, `ENGLISH` or `JAPANESE`. The default is the client's,
    /// which is the environment's unless it was opened with another. No other language stands in.
    pub fn language(self, language: &'a str) -> Self {
        Self { language: Some(unpadded(language)), ..self }
    }

    /// `USING`: what `%1` to `%9` stand for.
    pub fn using(self, using: &'a [Field<'a>]) -> Self {
        Self { using, ..self }
    }

    /// `INTO` and `LENGTH IS`: runs the statement. The text is cut between characters if `field` is
    /// too short, and the rest of `field` is filled with blanks. An exception leaves it untouched.
    pub fn into_field(
        self,
        client: &Client,
        field: &mut [u8],
        character_set: CharacterSet,
    ) -> Result<Received, Exception> {
        let pinned = client.pin();
        let (language, template) = self.find(&pinned.resolver().search())?;
        let using = if self.source == Source::SYSTEM { &[] } else { self.using };
        // The excess is ignored, whatever it holds.
        let count = using.len().min(template.signature().kinds().len()).min(MAX_USING);
        let using = using.get(..count).unwrap_or_default();
        let mut sets = using.iter().map(|field| field.character_set).chain([character_set]);
        if let Some(set) = sets.find(|set| !set.can_hold(language)) {
            return Err(Exception::CharacterSet(set, language));
        }
        let arguments = PLACEHOLDERS.each_ref().map(|byte| Arg::Text(std::slice::from_ref(byte)));
        let arguments = arguments.get(..count).unwrap_or_default();
        let mut receiver = Receiver::new(field, character_set, language, using);
        let has_all_parameters = template.expand(arguments, |_| Time(0), &mut receiver);
        Ok(receiver.finish(has_all_parameters))
    }

    fn find<'r>(&self, search: &Search<'r>) -> Result<(Language, Template<'r>), Exception> {
        let languages = match self.language.map(Language::new) {
            Some(Some(language)) => Languages::exactly(language),
            Some(None) => Languages::BASE.without_base(),
            None if search.scope.languages.as_slice().len() == 1 => search.scope.languages,
            None => search.scope.languages.without_base(),
        };
        match self.source {
            Source::APPLICATION => find::message(search, self.group, &languages, self.wanted),
            Source::SYSTEM => system::message(self.group, &languages, self.wanted),
            Source(other) => Err(Exception::Source(other)),
        }
    }
}
