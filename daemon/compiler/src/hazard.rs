//! Whether a new version of a catalog would mislead a program that was built for the old one.

use std::fmt;

use foldhash::HashMap;
use msgd_format::Id;
use msgd_format::catalog::{Catalog, Entry};

use crate::{Diagnostic, Unit};

/// What happens to one served message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Harm {
    /// It would get another number.
    Renumbered {
        /// Its number now.
        from: Id,
        /// Its number then.
        to: Id,
    },
    /// It would be gone, and its number would be another message's.
    Replaced {
        /// The other message.
        by: String,
    },
    /// It would be gone.
    Removed,
    /// It would take other arguments.
    Arguments {
        /// What it takes now.
        from: String,
        /// What it would take.
        to: String,
    },
}

impl Harm {
    /// What it does to the arguments to have `now` in place of `was`.
    #[doc(hidden)]
    pub fn to_arguments(was: Entry<'_>, now: Entry<'_>) -> Option<Self> {
        (!now.signature().fits(was.signature())).then(|| {
            let (from, to) = was.signature().beside(now.signature());
            Self::Arguments { from, to }
        })
    }
}

/// A reason to hold a change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hazard {
    /// The served message's symbol, or else its number.
    pub message: String,
    /// What happens to it.
    pub harm: Harm,
    /// The line of the new source that does it, or 0.
    pub line: u32,
}

impl Hazard {
    #[doc(hidden)]
    pub fn new(message: String, harm: Harm, line: u32) -> Self {
        Self { message, harm, line }
    }

    /// How to make the change harmless.
    pub fn remedy(&self) -> &'static str {
        match self.harm {
            Harm::Renumbered { from, to } if from.group != to.group => {
                "keep the served messages in the facility or set that they were in"
            }
            Harm::Renumbered { .. } => {
                "keep the served messages where they were, and move new lines to the end"
            }
            Harm::Replaced { .. } | Harm::Removed => "put it back, and add new messages at the end",
            Harm::Arguments { .. } => {
                "keep its arguments, and add a new message at the end for the new ones"
            }
        }
    }

    /// The hazard as an error in `file`.
    pub fn diagnostic(&self, file: &str) -> Diagnostic {
        Diagnostic::error(file, self.to_string(), self.remedy()).on_line(self.line)
    }
}

impl fmt::Display for Hazard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = &self.message;
        match &self.harm {
            Harm::Renumbered { from, to } if from.group == to.group => {
                write!(f, "{message} would move from number {} to {}", from.number, to.number)
            }
            Harm::Renumbered { from, to } => write!(f, "{message} would move from {from} to {to}"),
            Harm::Replaced { by } => write!(f, "{message} would lose its number to {by}"),
            Harm::Removed => write!(f, "{message} would disappear"),
            Harm::Arguments { from, to } => {
                write!(f, "{message} would take {to} in place of {from}")
            }
        }
    }
}

/// What `new` would do to the messages of `old`. New wording and added messages do nothing.
pub fn between(old: Catalog<'_>, new: &Unit) -> Vec<Hazard> {
    let catalog = new.block.catalog();
    let mut comparison = Comparison { old, new: catalog, arrivals: None };
    let harms: Vec<_> =
        old.entries().filter_map(|entry| Some((entry, comparison.harm(entry)?))).collect();
    let lines: HashMap<Id, u32> = match harms.is_empty() {
        true => HashMap::default(),
        false => new.messages().map(|(entry, line)| (entry.id(), line)).collect(),
    };
    let hazard = |(entry, harm): (Entry<'_>, Harm)| {
        let id = if let Harm::Renumbered { to, .. } = harm { to } else { entry.id() };
        Hazard { message: entry.label(), harm, line: lines.get(&id).copied().unwrap_or(0) }
    };
    let mut hazards: Vec<Hazard> = harms.into_iter().map(hazard).collect();
    if catalog.uuid() != old.uuid() && old.count() > 0 {
        let by = catalog.uuid().map_or("another format".to_owned(), |uuid| format!("UUID {uuid}"));
        hazards.push(Hazard {
            message: format!("the group {}", old.name()),
            harm: Harm::Replaced { by },
            line: 0,
        });
    }
    hazards
}

struct Comparison<'a> {
    old: Catalog<'a>,
    new: Catalog<'a>,
    /// The texts that are new at their numbers.
    arrivals: Option<HashMap<&'a [u8], Id>>,
}

impl<'a> Comparison<'a> {
    fn harm(&mut self, entry: Entry<'a>) -> Option<Harm> {
        let at_number = self.new.get(entry.id());
        let moved_to = match entry.symbol_bytes() {
            [] if at_number.is_some_and(|now| now.text_bytes() == entry.text_bytes()) => None,
            [] => self.arrival(entry.text_bytes()),
            symbol if at_number.is_some_and(|now| now.symbol_bytes() == symbol) => None,
            symbol => self.new.get_symbol(symbol).map(Entry::id),
        };
        if let Some(to) = moved_to {
            return Some(Harm::Renumbered { from: entry.id(), to });
        }
        let Some(now) = at_number else { return Some(Harm::Removed) };
        if !entry.symbol_bytes().is_empty() && now.symbol_bytes() != entry.symbol_bytes() {
            return Some(Harm::Replaced { by: now.label() });
        }
        Harm::to_arguments(entry, now)
    }

    /// A message with no symbol has only its text to show that it has moved.
    fn arrival(&mut self, text: &[u8]) -> Option<Id> {
        let arrivals = self.arrivals.get_or_insert_with(|| {
            let is_new = |now: &Entry<'_>| {
                self.old.get(now.id()).is_none_or(|was| was.text_bytes() != now.text_bytes())
            };
            self.new.entries().filter(is_new).map(|now| (now.text_bytes(), now.id())).collect()
        });
        arrivals.get(text).copied().filter(|_| !text.is_empty())
    }
}
