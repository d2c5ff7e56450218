//! What a [`Service`] tells an operator.

use std::collections::BTreeSet;

use msgd_compiler::Diagnostic;
use msgd_format::{Name, checksum};

use super::catalog::Catalog;
use super::clashes::Loss;
use super::{Service, Source};
use crate::status::{CatalogStatus, SourceStatus, State};

/// The most findings of one kind that the status shows for a catalog.
const SHOWN: usize = 10;

/// Something to know about a catalog, other than a source's own diagnostics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// The state that it puts the catalog in. A mere warning leaves it [`State::Served`].
    pub state: State,
    /// Where, why and what to do.
    pub diagnostic: Diagnostic,
}

impl Service {
    /// The names of the catalogs that have a source.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.catalogs
            .iter()
            .filter(|(_, catalog)| !catalog.members.is_empty())
            .map(|(name, _)| name)
    }

    /// A catalog's held changes, clashes and left-out messages.
    pub fn findings(&self, name: &str) -> Vec<Finding> {
        let Some(catalog) = self.catalogs.get(name) else { return Vec::new() };
        let file = catalog
            .anchors
            .values()
            .next()
            .map(|anchor| anchor.path.to_string_lossy())
            .unwrap_or_default();
        let losses = self.clashes.losses.get(name).into_iter().flatten();
        let clashes = losses.map(|(winner, loss)| Finding {
            state: State::Clashing,
            diagnostic: clash(&file, name, winner, loss),
        });
        catalog.findings.iter().cloned().chain(clashes).collect()
    }

    fn members<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = &'a Source> {
        let mut seen = BTreeSet::new();
        let keys =
            catalog.chosen.iter().chain(&catalog.members).filter(move |key| seen.insert(*key));
        keys.filter_map(|key| self.sources.get(key))
    }

    /// A catalog's line in the status.
    pub fn status_of(&self, name: &str) -> Option<CatalogStatus> {
        let catalog = self.catalogs.get(name).filter(|catalog| !catalog.members.is_empty())?;
        let errors = self
            .members(catalog)
            .filter_map(|source| source.broken.as_ref())
            .flat_map(|(_, _, errors)| errors);
        let errors =
            errors.map(|error| Finding { state: State::Broken, diagnostic: error.clone() });
        let findings: Vec<Finding> = errors.chain(self.findings(name)).collect();
        let of_state = |state| findings.iter().filter(move |finding| finding.state == state);

        let mut problems = Vec::new();
        for state in [State::Broken, State::Held, State::Clashing] {
            problems
                .extend(of_state(state).take(SHOWN).map(|finding| finding.diagnostic.to_string()));
            if let more @ 1.. = of_state(state).skip(SHOWN).count() {
                problems.push(format!("and {more} more"));
            }
            if state == State::Held && catalog.held.is_some() {
                let when = match catalog.is_orphaned {
                    true => "only if it is a whole catalog with numbers of its own",
                    false => "to publish the change as it is",
                };
                problems.push(format!("or, {when}: msgctl accept {name}"));
            }
        }
        // A message group's base is served under its own language too.
        let own_languages = catalog
            .served
            .iter()
            .filter(|(language, block)| *language == block.catalog().language());
        let mut sources: Vec<&Source> = self.members(catalog).collect();
        sources.sort_by_key(|source| {
            !catalog.anchors.values().any(|anchor| anchor.path == source.location.path)
        });
        let source_warnings: usize = sources
            .iter()
            .filter_map(|source| source.good.as_ref())
            .map(|good| good.warnings)
            .sum();
        Some(CatalogStatus {
            name: name.to_owned(),
            state: findings.iter().map(|finding| finding.state).max().unwrap_or_default(),
            languages: own_languages.map(|(language, _)| language.to_string()).collect(),
            messages: catalog.served.first().map_or(0, |(_, block)| block.catalog().count()),
            sources: (sources.iter().map(|source| &source.location))
                .map(|location| SourceStatus {
                    path: location.path.clone(),
                    directory: location.root.clone(),
                })
                .collect(),
            changed: catalog.changed,
            held: catalog.held.map(|digest| format!("{digest:016x}")),
            orphaned: catalog.is_orphaned,
            problems,
            warnings: source_warnings + of_state(State::Served).count(),
        })
    }

    /// Equal on hosts that give the same answers, whatever their paths and history.
    pub fn digest(&self) -> u64 {
        let mut bytes = self.clashes.digest.to_le_bytes().to_vec();
        for (language, block) in self.catalogs.values().flat_map(|catalog| &catalog.served) {
            bytes.extend(language.as_str().bytes().chain(block.catalog().checksum().to_le_bytes()));
        }
        checksum(&bytes)
    }
}

fn clash(file: &str, name: &str, winner: &Name, loss: &Loss) -> Diagnostic {
    let counted = |count, what| {
        (count > 0).then(|| format!("{count} {what}{}", if count == 1 { "" } else { "s" }))
    };
    let lost = [
        counted(loss.codes, "code"),
        counted(loss.symbols, "symbol"),
        loss.uuid.map(|uuid| format!("the UUID {uuid}")),
    ];
    let lost = lost.into_iter().flatten().collect::<Vec<_>>().join(" and ");
    let example = if loss.example.is_empty() {
        String::new()
    } else {
        format!(" ({}, for one)", loss.example)
    };
    let cause = format!(
        "{name} clashes with {winner} over {lost}{example}, so a program that names no catalog gets {winner}'s"
    );
    let own = match loss {
        Loss { codes: 1.., .. } => "facility number",
        Loss { uuid: Some(_), .. } => "UUID",
        _ => "symbols",
    };
    Diagnostic::warning(
        file,
        cause,
        format!("give one of them its own {own}, or have programs name their catalog"),
    )
}
