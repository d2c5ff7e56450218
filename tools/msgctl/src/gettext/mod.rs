//! What several subcommands need of gettext's files.

pub mod expand;
pub mod list;
pub mod stale;

use std::collections::HashSet;

use msgd_format::Language;
use msgd_format::catalog::Catalog;
use msgd_format::catalog::msgid::{Entry, Section};

/// The files that answer the same calls, highest priority first. There is at least one.
pub struct Stack<'a>(pub Vec<Section<'a>>);

impl<'a> Stack<'a> {
    /// Takes the gettext files out of a catalog's `blocks`. With a `language`, only its stacks are kept.
    pub fn take(
        blocks: &mut Vec<(Language, Catalog<'a>)>,
        language: Option<Language>,
    ) -> Vec<Self> {
        let own: Vec<_> = blocks.extract_if(.., |(_, it)| it.msgids().is_some()).collect();
        let nearest =
            language.map(|it| crate::list::nearest_block(&own, it).map(Catalog::language));
        let files = own.iter().filter_map(|(_, it)| it.msgids());
        let mut stacks: Vec<Self> = Vec::new();
        for file in files.filter(|it| nearest.is_none_or(|nearest| nearest == Some(it.language())))
        {
            let is_rival = |Self(files): &&mut Self| {
                files[0].language() == file.language()
                    && files[0].is_for(file.domain().as_bytes(), file.category())
            };
            match stacks.iter_mut().find(is_rival) {
                Some(stack) => stack.0.push(file),
                None => stacks.push(Self(vec![file])),
            }
        }
        stacks
    }

    /// Each entry that no file before its own has, with that file.
    pub fn entries(&self) -> impl Iterator<Item = (Section<'a>, Entry<'a>)> {
        let mut seen = HashSet::new();
        let all = self.0.iter().flat_map(|&file| file.entries().map(move |entry| (file, entry)));
        all.filter(move |(_, entry)| seen.insert(entry.key()))
    }
}

/// A stored text, which is UTF-8 unless it is damaged.
pub fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default()
}
