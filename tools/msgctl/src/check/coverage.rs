//! How much of each catalog each language has.

use std::collections::HashMap;
use std::io::{self, Write};

use msgd::service::Service;
use msgd_compiler::layers::Misfit;
use msgd_compiler::printable;
use serde::Serialize;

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
}

/// The missing messages of many small translations far outnumber the input, so only JSON `names_all`.
pub fn of(service: &Service, names_all: bool) -> Vec<Coverage> {
    let mut all = Vec::new();
    for offer in service.offers() {
        let blocks = offer.blocks();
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
            let names = printable(&names[..names.len().min(NAMED)].join(" "));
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
