//! What the sources have said so far. Later lines can replace, move and delete earlier messages.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

/// The largest set or message number, since catgets takes an `int`.
pub(super) const MAX_NUMBER: u32 = i32::MAX as u32;

#[derive(Default)]
pub(super) struct Draft<'a> {
    pub sets: BTreeMap<u32, Set<'a>>,
    /// The sets that `$delset` has named, for a catalog that the sources are merged into.
    pub deleted_sets: HashSet<u32>,
    pub set_names: HashMap<String, u32>,
    /// The highest set that a `$set` has opened.
    pub highest_set: u32,
}

#[derive(Default)]
pub(super) struct Set<'a> {
    /// Its name, and the line that gives it.
    pub name: Option<(String, u32)>,
    pub messages: BTreeMap<u32, Message<'a>>,
    /// The line of each message name.
    pub names: HashMap<String, u32>,
}

pub(super) struct Message<'a> {
    /// `None` deletes the message.
    pub text: Option<Cow<'a, [u8]>>,
    /// The word that it has in place of a number.
    pub name: Option<String>,
    /// Counted through all inputs.
    pub line: u32,
    /// Whether a comment says that it is not for printf.
    pub is_marked: bool,
}

impl Set<'_> {
    pub fn name(&self) -> Option<&str> {
        self.name.as_ref().map(|(name, _)| name.as_str())
    }

    /// The number that the next named message gets.
    pub fn next_number(&self) -> Option<u32> {
        let highest = self.messages.last_key_value().map_or(0, |(&number, _)| number);
        (highest < MAX_NUMBER).then_some(highest + 1)
    }
}

impl Message<'_> {
    /// Its name in C, if it has one.
    pub fn symbol(&self, prefix: &str) -> Option<String> {
        self.name.as_ref().filter(|name| is_name(name)).map(|name| format!("{prefix}{name}"))
    }
}

/// What the symbols of a set's messages begin with, as in the header that glibc's gencat writes.
pub(super) fn prefix(set: u32, name: Option<&str>) -> String {
    name.map_or_else(|| format!("AutomaticSet{}", u64::from(set) + 1), str::to_owned)
}

pub(super) fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| !c.is_ascii_digit()) && word.chars().all(is_name_character)
}
