//! How much of each catalog each language has.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use msgd::service::Service;
use msgd_compiler::gettext::{Unserved, label};
use msgd_compiler::layers::Misfit;
use msgd_compiler::{Compiled, printable};
use msgd_format::catalog::msgid::MESSAGES;
use msgd_format::{Language, Name};
use serde::Serialize;

use crate::gettext::{Stack, text};
use crate::terminal::table;

/// The most messages of one kind that the table names. JSON has them all.
const NAMED: usize = 10;

#[derive(Serialize)]
pub struct Coverage {
    catalog: String,
    language: String,
    translated: usize,
    total: usize,
    /// The base's messages that fall back.
    missing: Vec<String>,
    /// Messages that the base lacks.
    orphaned: Vec<String>,
    /// Messages whose arguments are not the base's.
    left_out: Vec<String>,
    #[serde(skip)]
    has_msgids: bool,
}

/// For each gettext catalog and language, the entries that its files have and do not serve, each with
/// whether it is left out. With no base, only they tell what is missing.
#[derive(Default)]
pub struct Tally(HashMap<(Name, Language), BTreeMap<String, bool>>);

impl Tally {
    pub fn add(&mut self, compiled: &Compiled) {
        for Unserved { key, is_left_out } in &compiled.unserved {
            let keys = self.0.entry((compiled.name.clone(), compiled.language)).or_default();
            *keys.entry(key.clone()).or_default() |= is_left_out;
        }
    }

    fn coverage(&mut self, name: &Name, stack: &Stack<'_>) -> Coverage {
        let language = stack.0[0].language();
        let mut unserved = self.0.remove(&(name.clone(), language)).unwrap_or_default();
        let translated =
            stack.entries().inspect(|(_, it)| _ = unserved.remove(text(it.key()))).count();
        let named = |key: &String| key.replace('\u{4}', "|");
        Coverage {
            catalog: name.to_string(),
            language: language.to_string(),
            translated,
            total: translated + unserved.len(),
            missing: unserved.keys().map(named).collect(),
            orphaned: Vec::new(),
            left_out: unserved.iter().filter(|it| *it.1).map(|it| named(it.0)).collect(),
            has_msgids: true,
        }
    }
}

/// The missing messages of many small translations far outnumber the input, so only JSON `names_all`.
pub fn of(service: &Service, mut tally: Tally, names_all: bool) -> Vec<Coverage> {
    let mut all = Vec::new();
    for offer in service.offers() {
        let mut blocks = offer.blocks();
        let files: Vec<_> =
            blocks.extract_if(.., |(_, it)| it.catalog().msgids().is_some()).collect();
        let stacks =
            Stack::take(&mut files.iter().map(|(own, it)| (*own, it.catalog())).collect(), None);
        let is_translation =
            |it: &&Stack<'_>| !it.0[0].language().is_base() && it.0[0].category() == MESSAGES;
        all.extend(stacks.iter().filter(is_translation).map(|it| tally.coverage(offer.name, it)));
        let Some((_, base)) = blocks.iter().find(|(it, _)| it.is_base()) else { continue };
        let mut notes: HashMap<_, Vec<String>> = HashMap::new();
        for note in service.notes(offer.name) {
            let is_orphan = note.misfit == Misfit::Orphaned;
            notes.entry((note.language, is_orphan)).or_default().push(note.message.clone());
        }
        for (language, block) in blocks.iter().filter(|(_, block)| block != base) {
            let translated =
                block.catalog().entries().filter(|it| base.catalog().get(it.id()).is_some());
            let missing =
                base.catalog().entries().filter(|it| block.catalog().get(it.id()).is_none());
            let named = if names_all { usize::MAX } else { NAMED + 1 };
            all.push(Coverage {
                catalog: offer.name.to_string(),
                language: language.to_string(),
                translated: translated.count(),
                total: base.catalog().count(),
                missing: missing.take(named).map(|entry| entry.label()).collect(),
                orphaned: notes.remove(&(*language, true)).unwrap_or_default(),
                left_out: notes.remove(&(*language, false)).unwrap_or_default(),
                has_msgids: false,
            });
        }
    }
    all.sort_by(|a, b| (&a.catalog, &a.language).cmp(&(&b.catalog, &b.language)));
    all
}

pub fn write_table(all: &[Coverage], out: &mut dyn Write) -> io::Result<()> {
    if all.is_empty() {
        return Ok(());
    }
    let heading = ["CATALOG", "LANGUAGE", "TRANSLATED", "MISSING", "ORPHANED", "LEFT OUT"];
    let mut rows = vec![heading.map(str::to_owned)];
    rows.extend(all.iter().map(|it| {
        let share =
            format!("{}/{} ({}%)", it.translated, it.total, 100 * it.translated / it.total.max(1));
        let [missing, orphaned, left_out] =
            [it.total - it.translated, it.orphaned.len(), it.left_out.len()].map(|n| n.to_string());
        [it.catalog.clone(), it.language.clone(), share, missing, orphaned, left_out]
    }));
    let mut lines = table(&rows);
    lines.by_ref().take(1).try_for_each(|heading| writeln!(out, "{heading}"))?;
    for (line, coverage) in lines.zip(all) {
        writeln!(out, "{line}")?;
        for (kind, names) in coverage.lists().into_iter().filter(|(_, names)| !names.is_empty()) {
            let more = if names.len() > NAMED { " … (--json names them all)" } else { "" };
            let shown = names.iter().take(NAMED);
            let shown = shown.map(|it| if coverage.has_msgids { label(it) } else { it.clone() });
            let names = printable(&shown.collect::<Vec<_>>().join(" "));
            writeln!(out, "  {kind}: {names}{more}")?;
        }
    }
    Ok(())
}

impl Coverage {
    fn lists(&self) -> [(&str, &[String]); 3] {
        [("missing", &self.missing), ("orphaned", &self.orphaned), ("left out", &self.left_out)]
    }
}
