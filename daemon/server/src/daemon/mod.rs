//! The main loop: events, signals and timers in; versions out.

mod chores;
mod recovery;
mod report;
mod status_file;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossbeam::channel::{Receiver, Sender, at, never, unbounded};
use crossbeam::select;
use msgd_format::region::LINK_NAME;
use sd_notify::NotifyState;
use signal_hook::consts::{SIGHUP, SIGINT, SIGIO, SIGTERM, SIGUSR1, SIGUSR2};
use signal_hook::iterator::Signals;

use crate::allocator;
use crate::blob::Changes;
use crate::config::{Arguments, Settings};
use crate::home::{Home, Taken};
use crate::region::Publisher;
use crate::request;
use crate::saved::{Report, Saver};
use crate::service::{Decision, Service, Settled};
use crate::sources::{Change, Event, Events, Look, Surroundings, Tracker, mount_changes};
use crate::status::{self, boot_clock, unix_now};
use crate::workers::Workers;
use chores::{Chore, Chores, RETRY};
use recovery::recover;
use report::{Reporter, Trouble};

/// How long to let `rm -r` of the runtime directory, or a series of mounts, finish.
const SETTLE: Duration = Duration::from_millis(200);
/// How often to look whether the next region is ready.
const MOVE: Duration = Duration::from_millis(20);
/// The least time between two returns of freed memory.
const TRIM: Duration = Duration::from_secs(1);
/// Deciding about a catalog of fewer compiled bytes takes a few hundredths of a second.
const LARGE_CATALOG: usize = 4 << 20;

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    // Before any thread starts, so that no signal can find one without the handlers.
    let signals = forward_signals().context("cannot handle signals")?;
    let mounts = mount_changes();
    let mut daemon = Daemon::start(arguments)?;
    loop {
        daemon.step()?;
        let timer = daemon.deadline().map_or_else(never, at);
        select! {
            recv(signals) -> signal => match signal? {
                SIGHUP => daemon.reload(),
                SIGUSR1 => daemon.reporter.log_status(&daemon.service),
                SIGUSR2 => daemon.service.accept_all(),
                // See `sources::writers`.
                SIGIO => {}
                _ => break,
            },
            recv(daemon.events.receiver) -> event => daemon.note(event?),
            recv(mounts) -> _ => daemon.chores.schedule(Chore::Rescan, daemon.settings.watch.then_some(SETTLE)),
            recv(daemon.tracker.results()) -> result => daemon.tracker.compiled.push(result?),
            recv(daemon.decisions.1) -> decision => daemon.decided.push(decision?),
            recv(daemon.saver.reports) -> report => daemon.note_save(report?),
            recv(timer) -> _ => {}
        }
    }
    let _ = sd_notify::notify(&[NotifyState::Stopping]);
    daemon.save();
    daemon.publisher.leave(daemon.version);
    tracing::info!("stopping; version {} stays in service", daemon.version);
    Ok(())
}

fn forward_signals() -> std::io::Result<Receiver<i32>> {
    let mut signals = Signals::new([SIGHUP, SIGUSR1, SIGUSR2, SIGTERM, SIGINT, SIGIO])?;
    let (sender, receiver) = unbounded();
    thread::Builder::new()
        .name("signals".to_owned())
        .spawn(move || signals.forever().try_for_each(|signal| sender.send(signal)))?;
    Ok(receiver)
}

/// How far the start has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Readiness {
    /// Not all that was found has been compiled and decided about.
    Compiling,
    /// It has, but could not be published.
    Publishing,
    /// It is served, and the saver has yet to answer this request.
    Saving(u64),
    Ready,
}

struct Daemon<'a> {
    arguments: &'a Arguments,
    settings: Settings,
    events: Events,
    tracker: Tracker,
    service: Service,
    workers: Workers,
    /// How the workers' decisions arrive, and those that have.
    decisions: (Sender<Decision>, Receiver<Decision>),
    decided: Vec<Decision>,
    reporter: Reporter,
    chores: Chores,
    version: u64,
    /// Whether a region holds that version. There may be none, or the saved state may be newer.
    is_published: bool,
    /// How that version's blobs differ from those that the saver has been given.
    unsaved: Changes,
    needs_new_region: bool,
    /// The number of the last request that the saver has answered.
    saved: u64,
    readiness: Readiness,
    /// When the reload that is under way began.
    reloading: Option<u64>,
    publisher: Publisher,
    saver: Saver,
    /// Last, so that the lock is held until the rest has stopped.
    home: Arc<Home>,
}

impl<'a> Daemon<'a> {
    fn start(arguments: &'a Arguments) -> Result<Self> {
        let settings = Settings::load(arguments)?;
        let home = Arc::new(Home::claim(&settings.runtime_dir)?);
        let mut publisher = Publisher::default();
        let (memory, is_in_region) = recover(&mut publisher, &settings);
        for missing in settings.catalogs.iter().filter(|directory| !directory.exists()) {
            tracing::info!("{} does not exist; it is served as soon as it does", missing.display());
        }
        let service = Service::restore(memory.blobs);
        let mut daemon = Self {
            arguments,
            events: Events::new(settings.watch),
            tracker: Tracker::default(),
            workers: Workers::start().context("cannot start a thread")?,
            decisions: unbounded(),
            decided: Vec::new(),
            reporter: Reporter::new(&settings.runtime_dir, home.clone())
                .context("cannot start a thread")?,
            chores: Chores::due_now([Chore::Publish, Chore::Watchdog]),
            version: memory.version,
            is_published: is_in_region,
            unsaved: service.ledger().changes.clone(),
            service,
            needs_new_region: true,
            saved: 0,
            readiness: Readiness::Compiling,
            reloading: None,
            publisher,
            saver: Saver::start(settings.state_dir.clone()),
            home,
            settings,
        };
        daemon.apply_settings();
        Ok(daemon)
    }

    fn apply_settings(&mut self) {
        self.service.configure(&self.settings.catalogs, self.settings.policy);
        self.tracker.ask_for(Look::Content);
        self.chores.cancel(Chore::Rescan);
        self.chores.schedule(Chore::Rescan, self.settings.rescan);
        self.chores.schedule(Chore::Mend, (!self.needs_new_region).then_some(Duration::ZERO));
    }

    fn deadline(&self) -> Option<Instant> {
        let deadlines = [self.chores.deadline(), self.tracker.deadline(), self.reporter.deadline()];
        // A catalog may have changed again while a worker decided about it.
        let again = self.service.has_questions().then(Instant::now);
        deadlines.into_iter().flatten().chain(again).min()
    }

    fn reload(&mut self) {
        self.reloading = Some(boot_clock());
        if self.readiness == Readiness::Ready {
            let states =
                [NotifyState::Reloading].into_iter().chain(NotifyState::monotonic_usec_now());
            let _ = sd_notify::notify(&states.collect::<Vec<_>>());
        }
        let problem = match Settings::load(self.arguments) {
            Ok(new) if (&new.runtime_dir, &new.state_dir) != (&self.settings.runtime_dir, &self.settings.state_dir) => {
                Some("the runtime and state directories change only on a restart; the running settings stay".to_owned())
            }
            Ok(new) => {
                if new.watch != self.settings.watch || self.events.has_failed() {
                    self.watch_anew(new.watch);
                }
                if new.place != self.settings.place {
                    self.publish_anew();
                }
                self.settings = new;
                None
            }
            Err(error) => Some(format!("{error:#}; the running settings stay")),
        };
        self.reporter.set(Trouble::Configuration, problem);
        self.apply_settings();
        self.tracker.reload(&self.events, self.home.lock_path());
        self.save();
        for request in request::take_all(&self.settings.runtime_dir) {
            u64::from_str_radix(&request.digest, 16)
                .into_iter()
                .for_each(|digest| self.service.accept(&request.name, digest));
        }
    }

    /// Saves what is published, also in case something has removed the state since it last changed.
    fn save(&mut self) {
        if self.is_published {
            self.saver.save(self.version, std::mem::take(&mut self.unsaved));
        }
    }

    fn note_save(&mut self, Report { request, problem }: Report) {
        self.reporter.set(Trouble::Saving, problem);
        self.saved = request;
        // What is saved has left memory.
        self.chores.schedule(Chore::Trim, Some(TRIM));
    }

    fn watch_anew(&mut self, is_enabled: bool) {
        self.events = Events::new(is_enabled);
        if !self.events.has_failed() {
            self.tracker.note((Change::Overflow, PathBuf::new()));
        }
    }

    fn publish_anew(&mut self) {
        self.needs_new_region = true;
        self.chores.schedule(Chore::Publish, Some(Duration::ZERO));
    }

    fn note(&mut self, first: Event) {
        // Only what has already arrived, so that a storm of events cannot keep the loop from acting.
        let waiting = self.events.receiver.try_iter().take(self.events.receiver.len());
        for event in [first].into_iter().chain(waiting) {
            self.tracker.note(event);
        }
    }

    fn step(&mut self) -> Result<()> {
        self.do_chores()?;
        self.look();
        let settled = self.settle();
        self.publish_if_need_be(settled.as_ref());
        self.tracker.review(&self.service);

        let is_done = !self.tracker.is_busy() && self.service.is_settled();
        if self.readiness == Readiness::Compiling && is_done {
            self.readiness = Readiness::Publishing;
        }
        if self.readiness == Readiness::Publishing && self.is_published {
            // What an earlier daemon published may not have been saved.
            if self.saver.requests == 0 {
                self.save();
            }
            self.readiness = Readiness::Saving(self.saver.requests);
        }
        if matches!(self.readiness, Readiness::Saving(request) if request <= self.saved) {
            self.readiness = Readiness::Ready;
        }

        self.reporter.set(Trouble::Watching, self.events.problem.clone());
        self.reporter.set_passed_over(self.service.absences().chain(self.tracker.problems()));
        self.reporter.set_waiting(self.tracker.waits());
        let facts = report::Facts {
            service: &self.service,
            settings: &self.settings,
            region: self.publisher.status(),
            is_starting: self.readiness == Readiness::Compiling,
            is_ready: self.readiness == Readiness::Ready,
        };
        self.reporter.report(&facts, settled, self.reloading.take_if(|_| is_done));
        Ok(())
    }

    fn do_chores(&mut self) -> Result<()> {
        if self.chores.is_due(Chore::Watchdog) {
            let interval = sd_notify::watchdog_enabled();
            let _ = interval.map(|_| sd_notify::notify(&[NotifyState::Watchdog]));
            self.chores.schedule(Chore::Watchdog, interval.map(|interval| interval / 3));
        }
        if self.chores.is_due(Chore::Watch) && self.events.has_failed() {
            self.watch_anew(true);
        }
        self.chores.schedule(Chore::Watch, self.events.has_failed().then_some(RETRY));
        if self.chores.is_due(Chore::Rescan) {
            self.tracker.ask_for(Look::Walk);
            self.chores.schedule(Chore::Rescan, self.settings.rescan);
            self.chores.schedule(Chore::Mend, Some(Duration::ZERO));
            self.chores.schedule(Chore::Trim, Some(TRIM));
        }
        if self.chores.is_due(Chore::Trim) {
            allocator::trim();
        }
        if self.chores.is_due(Chore::Mend) { self.mend() } else { Ok(()) }
    }

    fn look(&mut self) {
        let marker = self.home.lock_path();
        let home = marker.parent().unwrap_or(marker).to_owned();
        let region = self.publisher.status().path;
        self.tracker.look(&mut Surroundings {
            roots: &self.settings.catalogs,
            private: &[self.settings.runtime_dir.clone(), self.settings.state_dir.clone()],
            watched: &[home.clone(), region.clone()],
            marker,
            events: &mut self.events,
            workers: &self.workers,
            capacity: &self.publisher.capacity(&self.settings),
            service: &mut self.service,
            report: &mut |outcome| self.reporter.compiled(outcome),
        });

        let (status, requests) = (home.join(status::FILE), home.join(request::DIRECTORY));
        let own = [marker.to_owned(), home.join(LINK_NAME), requests, home, region];
        let threatens = |(change, path): Event| match change {
            Change::Overflow => true,
            Change::Created | Change::Written | Change::Closed => false,
            Change::Removed | Change::MovedFrom(_) if path == status => true,
            _ => own.contains(&path),
        };
        if std::mem::take(&mut self.tracker.others).into_iter().any(threatens) {
            self.chores.schedule(Chore::Mend, Some(SETTLE));
        }
    }

    /// Decides about the small catalogs that have changed, and leaves the large ones to the workers.
    fn settle(&mut self) -> Option<Settled> {
        let mut decisions = std::mem::take(&mut self.decided);
        for question in self.service.questions(unix_now()) {
            let (size, capacity) = (question.size(), self.publisher.capacity(&self.settings));
            if size < LARGE_CATALOG {
                decisions.push(question.decide());
                continue;
            }
            self.workers.run(size, &self.decisions.0, move || {
                match capacity.admits_work(question.growth(), question.memory()) {
                    Ok(()) => question.decide(),
                    Err(shortage) => question.put_off(|file| shortage.diagnostic(file)),
                }
            });
        }
        self.service.carry_out(decisions, unix_now())
    }

    fn publish_if_need_be(&mut self, settled: Option<&Settled>) {
        let has_changed = settled.is_some_and(|settled| !settled.changed.is_empty());
        if !self.needs_new_region && self.publisher.is_damaged() {
            tracing::warn!("the region has been damaged; making a new one");
            self.publish_anew();
        }
        let can_move = self.chores.is_due(Chore::Move) && self.publisher.can_move();
        if self.chores.is_due(Chore::Publish) || has_changed {
            self.publish(self.version + 1);
        } else if !self.chores.has(Chore::Publish)
            && (can_move || settled.is_some() && !self.service.ledger().changes.is_empty())
        {
            // Clients have nothing new, but a restart goes by the region and must find this there.
            self.publish(self.version);
        }
        let is_moving = self.publisher.is_moving() && !self.chores.has(Chore::Publish);
        self.chores.schedule(Chore::Move, is_moving.then_some(MOVE));
    }

    fn publish(&mut self, version: u64) {
        let before = self.publisher.status().path;
        let outcome =
            self.publisher.publish(&self.service, version, &self.settings, self.needs_new_region);
        self.chores.cancel(Chore::Publish);
        let problem = outcome.err().map(|error| {
            format!("cannot publish: {error}; the last version stays in service, and the change goes out once there is room")
        });
        if problem.is_some() {
            self.chores.schedule(Chore::Publish, Some(RETRY));
        } else {
            (self.version, self.is_published, self.needs_new_region) = (version, true, false);
            self.unsaved.append(&mut self.service.mark_published());
            self.reporter.published(self.version, self.service.digest());
            self.save();
            let region = self.publisher.status().path;
            if region != before {
                self.events.unwatch(&before);
                self.events.watch(&region);
            }
        }
        self.reporter.set(Trouble::Publishing, problem);
    }

    /// Makes the runtime directory and the region again if something has removed them.
    fn mend(&mut self) -> Result<()> {
        if !self.home.is_intact() {
            match Home::claim(&self.settings.runtime_dir) {
                Ok(home) => self.home = home.into(),
                Err(error) if error.is::<Taken>() => {
                    self.publisher.yield_place();
                    return Err(error);
                }
                Err(error) => {
                    self.reporter.set(Trouble::RuntimeDir, Some(format!("{error:#}")));
                    self.chores.schedule(Chore::Mend, Some(RETRY));
                    return Ok(());
                }
            }
            self.reporter.set_home(self.home.clone());
            self.reporter.set(Trouble::RuntimeDir, None);
            self.tracker.ask_for(Look::Walk);
        }
        let _ = request::prepare(&self.settings.runtime_dir);
        self.reporter.mend(&self.settings.runtime_dir);
        if !self.needs_new_region && !self.publisher.is_linked(&self.settings.runtime_dir) {
            tracing::warn!("the region or its link was removed; making a new one");
            self.publish_anew();
        }
        Ok(())
    }
}
