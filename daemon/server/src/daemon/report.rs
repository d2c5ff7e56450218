//! Tells the log, the status file and systemd what has happened.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::replace;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{fs, io};

use msgd_compiler::{Diagnostic, Level, printable};
use msgd_format::Name;
use sd_notify::NotifyState;

use super::status_file::StatusFile;
use crate::config::Settings;
use crate::home::Home;
use crate::logging::{self, Throttle};
use crate::service::{Outcome, Service, Settled};
use crate::status::{self, CatalogStatus, RegionStatus, Status, counted};

/// The most diagnostics that are logged for one change.
const LOGGED: usize = 10;
/// How long a start may go on with no status file.
const QUIET_START: Duration = Duration::from_secs(5);
const STARTING: &str = "the daemon is still starting, and does not yet serve all that it found";

/// What can be wrong apart from a catalog.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trouble {
    Configuration,
    Publishing,
    Saving,
    Watching,
    RuntimeDir,
}

pub(super) struct Facts<'a> {
    pub service: &'a Service,
    pub settings: &'a Settings,
    pub region: RegionStatus,
    /// Whether some of what it found at its start has yet to be compiled or decided about.
    pub is_starting: bool,
    pub is_ready: bool,
}

pub(super) struct Reporter {
    /// Without the catalogs.
    status: Status,
    file: StatusFile,
    /// Whether the status file is behind.
    is_stale: bool,
    was_starting: bool,
    quiet_until: Option<Instant>,
    troubles: BTreeMap<Trouble, String>,
    passed_over: Vec<Diagnostic>,
    throttle: Throttle,
    /// The catalogs that have changed since the last version.
    unpublished: BTreeSet<Name>,
}

impl Reporter {
    /// Removes the last daemon's status, which would pass for this one's once it has published.
    pub fn new(runtime_dir: &Path, home: Arc<Home>) -> io::Result<Self> {
        let _ = fs::remove_file(runtime_dir.join(status::FILE));
        let status = Status {
            format: status::FORMAT,
            release: env!("CARGO_PKG_VERSION").to_owned(),
            pid: std::process::id(),
            pid_namespace: status::pid_namespace(),
            started: status::unix_now(),
            ..Status::default()
        };
        Ok(Self {
            status,
            file: StatusFile::start(runtime_dir.to_owned(), home)?,
            is_stale: true,
            was_starting: true,
            quiet_until: Some(Instant::now() + QUIET_START),
            troubles: BTreeMap::new(),
            passed_over: Vec::new(),
            throttle: Throttle::default(),
            unpublished: BTreeSet::new(),
        })
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.throttle.deadline().into_iter().chain(self.quiet_until).min()
    }

    /// Notes that the runtime directory has been claimed again.
    pub fn set_home(&mut self, home: Arc<Home>) {
        self.file.set_home(home);
    }

    /// Has the status written again if something has removed it.
    pub fn mend(&mut self, runtime_dir: &Path) {
        self.is_stale |= !runtime_dir.join(status::FILE).exists();
    }

    /// Records a problem or its end. Each is logged once, however long it lasts.
    pub fn set(&mut self, trouble: Trouble, problem: Option<String>) {
        let problem = problem.as_deref().map(printable);
        if self.troubles.get(&trouble) != problem.as_ref() {
            self.is_stale = true;
            match problem {
                Some(problem) => {
                    tracing::error!("error: {problem}");
                    self.troubles.insert(trouble, problem);
                }
                None => _ = self.troubles.remove(&trouble),
            }
        }
    }

    /// Records what is wrong with the directories and files that is not about one catalog.
    pub fn set_passed_over(&mut self, problems: impl Iterator<Item = Diagnostic>) {
        let problems: Vec<_> = problems.take(LOGGED).collect();
        if problems != self.passed_over {
            let new = problems.iter().filter(|problem| !self.passed_over.contains(problem));
            new.filter(|_| self.throttle.admits("the directory"))
                .for_each(|problem| logging::diagnostic("", problem));
            (self.passed_over, self.is_stale) = (problems, true);
        }
    }

    pub fn set_waiting(&mut self, waits: impl Iterator<Item = Diagnostic>) {
        let waiting: Vec<_> = waits.take(LOGGED).map(|wait| wait.to_string()).collect();
        self.is_stale |= waiting != self.status.waiting;
        self.status.waiting = waiting;
    }

    pub fn compiled(&mut self, outcome: &Outcome) {
        let catalog = &*outcome.name;
        if outcome.diagnostics.is_empty() || !self.throttle.admits(catalog) {
            return;
        }
        let level = if outcome.has_errors() { Level::Error } else { Level::Warning };
        log_some(catalog, outcome.at_level(level));
        if level == Level::Error {
            tracing::warn!(
                catalog,
                "{catalog}: the source has errors, so its last good version, if any, stays in service"
            );
        }
    }

    pub fn published(&mut self, version: u64, digest: u64) {
        (self.status.version, self.status.digest, self.is_stale) =
            (version, format!("{digest:016x}"), true);
    }

    /// Ends a step. `reloaded` is when the reload that it finished began.
    pub fn report(&mut self, facts: &Facts<'_>, settled: Option<Settled>, reloaded: Option<u64>) {
        let service = facts.service;
        if let Some(settled) = settled {
            for name in settled.affected {
                let catalog = service.status_of(&name);
                self.file.set_catalog(name, catalog);
            }
            self.is_stale = true;
            self.unpublished.extend(settled.changed);
            settled.noteworthy.iter().for_each(|name| self.log_findings(service, name));
        }
        if !self.troubles.contains_key(&Trouble::Publishing) {
            let published = std::mem::take(&mut self.unpublished);
            published.iter().for_each(|name| self.log_change(service, name));
        }
        for name in self.throttle.expire() {
            service.status_of(&name).inspect(log_catalog);
        }
        if let Some(began) = reloaded {
            (self.status.reloaded, self.is_stale) = (began, true);
        }
        let becomes_ready = facts.is_ready && !self.status.ready;
        (self.status.ready, self.is_stale) = (facts.is_ready, self.is_stale || becomes_ready);
        self.update_file(facts);
        if !becomes_ready && reloaded.is_none() {
            return;
        }
        let summary = self.file.flush();
        if facts.is_ready {
            let _ = sd_notify::notify(&[NotifyState::Ready]);
        }
        if becomes_ready {
            tracing::info!("ready: {summary}");
        }
        if reloaded.is_some() {
            tracing::info!("reloaded: {summary}");
        }
    }

    /// Scripts take a status file as the sign that the catalogs are served. So there is none during a
    /// start, unless that takes long, and then the file needs attention.
    fn update_file(&mut self, facts: &Facts<'_>) {
        let now = Instant::now();
        self.is_stale |= replace(&mut self.was_starting, facts.is_starting) != facts.is_starting;
        self.quiet_until.take_if(|until| !facts.is_starting || *until <= now);
        if self.quiet_until.is_some() || !replace(&mut self.is_stale, false) {
            return;
        }
        self.status.region = facts.region.clone();
        self.status.directories.clone_from(&facts.settings.catalogs);
        self.status.problems = (facts.is_starting.then(|| STARTING.to_owned()).into_iter())
            .chain(self.troubles.values().cloned())
            .chain(self.passed_over.iter().map(Diagnostic::to_string))
            .collect();
        self.file.write(self.status.clone());
    }

    fn log_change(&mut self, service: &Service, catalog: &str) {
        let version = self.status.version;
        if self.status.ready && self.throttle.admits(catalog) {
            match service.status_of(catalog).filter(|status| !status.languages.is_empty()) {
                Some(status) => tracing::info!(
                    catalog,
                    version,
                    "{catalog}: published in version {version}, with {}",
                    counted(status.messages, "message")
                ),
                None => {
                    tracing::info!(catalog, version, "{catalog}: withdrawn in version {version}")
                }
            }
        }
    }

    fn log_findings(&mut self, service: &Service, catalog: &str) {
        let mut findings = service.findings(catalog);
        if findings.is_empty() || !self.throttle.admits(catalog) {
            return;
        }
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.state));
        log_some(catalog, findings.iter().map(|finding| &finding.diagnostic));
        if service.holds_a_change(catalog) {
            tracing::warn!(
                catalog,
                "{catalog}: the change is held; mend it, or publish it with `msgctl accept {catalog}`"
            );
        }
    }

    pub fn log_status(&mut self, service: &Service) {
        let RegionStatus { path, used, size, .. } = &self.status.region;
        tracing::info!(
            "status: {}; {used} of {size} bytes used in {}",
            self.file.flush(),
            path.display()
        );
        let problems = self.status.problems.iter().chain(&self.status.waiting);
        problems.for_each(|problem| tracing::info!("status: {problem}"));
        service.names().filter_map(|name| service.status_of(name)).for_each(|it| log_catalog(&it));
    }
}

fn log_catalog(status: &CatalogStatus) {
    let CatalogStatus { name: catalog, state, messages, languages, problems, .. } = status;
    let place = if languages.is_empty() { "" } else { " in " };
    let (messages, languages) = (counted(*messages, "message"), languages.join(" "));
    tracing::info!(catalog, "{catalog}: {state}, {messages}{place}{languages}");
    problems.iter().for_each(|problem| tracing::info!(catalog, "{catalog}: {problem}"));
}

fn log_some<'a>(catalog: &str, diagnostics: impl Iterator<Item = &'a Diagnostic>) {
    let diagnostics = msgd_compiler::without_repeats(diagnostics);
    diagnostics.iter().take(LOGGED).for_each(|diagnostic| logging::diagnostic(catalog, diagnostic));
    if let more @ 1.. = diagnostics.len().saturating_sub(LOGGED) {
        tracing::warn!(catalog, "{catalog}: and {more} more; `msgctl check` shows them");
    }
}
