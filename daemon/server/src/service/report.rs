//! What a [`Service`] tells an operator.

use std::collections::BTreeSet;

use msgd_compiler::Diagnostic;
use msgd_format::Name;

use super::clashes::Loss;
use super::{Catalog, Service, Source};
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
    /// Whether it is about a message that is left out.
    pub is_left_out: bool,
}

impl Finding {
    pub(super) fn new(state: State, diagnostic: Diagnostic) -> Self {
        Self { state, diagnostic, is_left_out: false }
    }

    pub(super) fn held(diagnostic: Diagnostic) -> Self {
        Self::new(State::Held, diagnostic)
    }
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
        let base = catalog.standing.bases().next();
        let file = base.and_then(|base| base.path.to_str()).unwrap_or_default();
        let losses = self.clashes.losses.get(name).into_iter().flatten();
        let clashes = losses
            .map(|(winner, loss)| Finding::new(State::Clashing, clash(file, name, winner, loss)));
        let absent = self.absent_members(catalog).map(|key| {
            let cause =
                "the file's directory has gone or is not mounted, so its last version is served";
            let remedy = "bring the directory back";
            Finding::held(Diagnostic::warning(&key.to_string_lossy(), cause, remedy))
        });
        absent.chain(catalog.standing.findings.iter().cloned()).chain(clashes).collect()
    }

    /// What a catalog's files are taken for, where that may be in doubt.
    pub fn roles(&self, name: &str) -> &[String] {
        self.catalogs.get(name).map_or(&[], |catalog| &catalog.standing.roles)
    }

    /// Whether accepting would publish something.
    pub(crate) fn holds_a_change(&self, name: &str) -> bool {
        self.catalogs.get(name).is_some_and(|catalog| catalog.standing.held.is_some())
    }

    /// One for each directory that is away, and whose sources stay in service.
    pub(crate) fn absences(&self) -> impl Iterator<Item = Diagnostic> {
        self.absent.values().collect::<BTreeSet<_>>().into_iter().map(|directory| {
            let cause = "the directory has gone or is not mounted, so its catalogs are served as they were";
            let remedy = "bring it back; or withdraw them with `msgctl accept`, or by taking it out \
                          of the configuration";
            Diagnostic::warning(&directory.to_string_lossy(), cause, remedy)
        })
    }

    fn members<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = &'a Source> {
        let mut seen = BTreeSet::new();
        let keys = catalog
            .standing
            .record
            .chosen
            .iter()
            .chain(&catalog.members)
            .filter(move |key| seen.insert(*key));
        keys.filter_map(|key| self.source(key))
    }

    /// A catalog's line in the status.
    pub fn status_of(&self, name: &str) -> Option<CatalogStatus> {
        let catalog = self.catalogs.get(name).filter(|catalog| !catalog.members.is_empty())?;
        let errors = self
            .members(catalog)
            .filter_map(|source| source.broken.as_ref())
            .flat_map(|broken| &broken.2);
        let errors = errors.map(|error| Finding::new(State::Broken, error.clone()));
        let findings: Vec<Finding> = errors.chain(self.findings(name)).collect();
        let of_state = |state| findings.iter().filter(move |finding| finding.state == state);

        let (held, orphaned) = (self.held_digest(catalog), self.is_orphaned(catalog));
        let mut problems = Vec::new();
        for state in [State::Broken, State::Held, State::Clashing] {
            problems
                .extend(of_state(state).take(SHOWN).map(|finding| finding.diagnostic.to_string()));
            if let more @ 1.. = of_state(state).skip(SHOWN).count() {
                problems.push(format!("and {more} more"));
            }
            if state == State::Held && self.awaits_its_base(catalog) {
                problems.push("the change can be accepted once the base is mended".to_owned());
            } else if state == State::Held && held.is_some() {
                let when = match self.absent_members(catalog).next() {
                    Some(_) => "to withdraw what it held",
                    None if orphaned => "only if it is a whole catalog with numbers of its own",
                    None => "to publish the change as it is",
                };
                problems.push(format!("or, {when}: msgctl accept {name}"));
            }
        }
        let standing = &catalog.standing;
        problems.extend(standing.lags.iter().take(SHOWN).map(Diagnostic::to_string));
        let mut sources: Vec<&Source> = self.members(catalog).collect();
        sources.sort_by_key(|it| !standing.bases().any(|base| base.path == it.location.path));
        let source_warnings: usize = sources
            .iter()
            .filter_map(|source| source.good.as_ref())
            .map(|good| good.warnings)
            .sum();
        Some(CatalogStatus {
            name: name.to_owned(),
            state: findings.iter().map(|finding| finding.state).max().unwrap_or_default(),
            languages: standing.languages.iter().map(|language| language.to_string()).collect(),
            messages: standing.messages(),
            sources: sources.iter().map(|source| source.status(name)).collect(),
            changed: catalog.changed,
            held: held.map(|digest| format!("{digest:016x}")),
            orphaned,
            problems,
            notes: self.roles(name).to_vec(),
            warnings: source_warnings
                + of_state(State::Served).map(|it| it.diagnostic.count()).sum::<usize>(),
        })
    }

    /// Equal on hosts that give the same answers, whatever their paths and history.
    pub fn digest(&self) -> u64 {
        self.digest.get()
    }
}

impl Source {
    fn status(&self, catalog: &str) -> SourceStatus {
        let own = self.contributions().find(|(name, ..)| ***name == *catalog);
        let language = own.map(|(_, language, _)| language).unwrap_or_default().to_string();
        let (path, directory) = (self.location.path.clone(), self.location.root.clone());
        SourceStatus { path, directory, language }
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
    let example = loss.example.as_ref().map(|(_, symbol)| format!(" ({symbol}, for one)"));
    let example = example.unwrap_or_default();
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
