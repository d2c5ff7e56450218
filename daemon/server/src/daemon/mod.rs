//! The main loop: events, signals and timers in; versions out.

mod report;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossbeam::channel::{Receiver, at, never, unbounded};
use crossbeam::select;
use msgd_format::region::LINK_NAME;
use sd_notify::NotifyState;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2};
use signal_hook::iterator::Signals;

use crate::config::{Arguments, Settings};
use crate::home::{Home, Taken};
use crate::region::Publisher;
use crate::request;
use crate::saved::{self, Memory, Saver};
use crate::service::Service;
use crate::sources::{Change, Event, Events, Look, Surroundings, Tracker};
use crate::status::{self, boot_clock, unix_now};
use report::{Reporter, Trouble};

/// How long to leave between tries to publish or to mend the runtime directory.
const RETRY: Duration = Duration::from_secs(1);
/// How long to let `rm -r` of the runtime directory finish before making it again.
const MEND_AFTER: Duration = Duration::from_millis(200);

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    // Before any thread starts, so that no signal can find one without the handlers.
    let signals = forward_signals().context("cannot handle signals")?;
    let mut daemon = Daemon::start(arguments)?;
    loop {
        let timer = daemon.deadline().map_or_else(never, at);
        select! {
            recv(signals) -> signal => match signal? {
                SIGHUP => daemon.reload(),
                SIGUSR1 => daemon.reporter.log_status(),
                SIGUSR2 => daemon.service.held().iter().for_each(|(name, digest)| daemon.service.accept(name, *digest)),
                _ => break,
            },
            recv(daemon.events.receiver) -> event => daemon.note(event?),
            recv(daemon.saver.problems) -> problem => daemon.reporter.set(Trouble::Saving, problem?),
            recv(timer) -> _ => {}
        }
        daemon.step()?;
    }
    let _ = sd_notify::notify(&[NotifyState::Stopping]);
    daemon.save();
    tracing::info!("stopping; version {} stays in service", daemon.version);
    Ok(())
}

fn forward_signals() -> std::io::Result<Receiver<i32>> {
    let mut signals = Signals::new([SIGHUP, SIGUSR1, SIGUSR2, SIGTERM, SIGINT])?;
    let (sender, receiver) = unbounded();
    thread::Builder::new()
        .name("signals".to_owned())
        .spawn(move || signals.forever().try_for_each(|signal| sender.send(signal)))?;
    Ok(receiver)
}

/// What is to be done at some time without being asked.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Chore {
    Rescan,
    Mend,
    Publish,
    Watchdog,
}

struct Daemon<'a> {
    arguments: &'a Arguments,
    settings: Settings,
    events: Events,
    tracker: Tracker,
    service: Service,
    reporter: Reporter,
    chores: BTreeMap<Chore, Instant>,
    version: u64,
    /// The digest of the [`Memory`] in the region.
    remembered: u64,
    needs_new_region: bool,
    /// When the reload that is under way began.
    reloading: Option<u64>,
    publisher: Publisher,
    saver: Saver,
    /// Last, so that the lock is held until the rest has stopped.
    home: Home,
}

impl<'a> Daemon<'a> {
    fn start(arguments: &'a Arguments) -> Result<Self> {
        let settings = Settings::load(arguments)?;
        let home = Home::claim(&settings.runtime_dir)?;
        // State is saved after it is published, so the region can only be the newer.
        let mut publisher = Publisher::default();
        let memory = publisher
            .inherit(&settings.runtime_dir)
            .unwrap_or_else(|| saved::load(&settings.state_dir));
        let mut daemon = Self {
            arguments,
            events: Events::new(settings.watch),
            tracker: Tracker::default(),
            service: Service::restore(&memory.blobs),
            reporter: Reporter::new(),
            chores: BTreeMap::from([
                (Chore::Publish, Instant::now()),
                (Chore::Watchdog, Instant::now()),
            ]),
            version: memory.version,
            remembered: 0,
            needs_new_region: true,
            reloading: None,
            publisher,
            saver: Saver::start(settings.state_dir.clone()),
            home,
            settings,
        };
        drop(memory);
        daemon.apply_settings();
        daemon.step()?;
        for missing in daemon.settings.catalogs.iter().filter(|directory| !directory.exists()) {
            tracing::info!("{} does not exist; it is served as soon as it does", missing.display());
        }
        daemon.reporter.ready();
        Ok(daemon)
    }

    fn apply_settings(&mut self) {
        self.service.configure(&self.settings.catalogs, self.settings.policy);
        self.tracker.ask_for(Look::Content);
        self.chores.remove(&Chore::Rescan);
        self.schedule(Chore::Rescan, self.settings.rescan);
        self.schedule(Chore::Mend, Some(Duration::ZERO).filter(|_| !self.needs_new_region));
    }

    fn schedule(&mut self, chore: Chore, after: Option<Duration>) {
        if let Some(when) = after.map(|after| Instant::now() + after) {
            self.chores.entry(chore).and_modify(|set| *set = when.min(*set)).or_insert(when);
        }
    }

    fn is_due(&mut self, chore: Chore) -> bool {
        self.chores.extract_if(chore..=chore, |_, when| *when <= Instant::now()).count() > 0
    }

    fn deadline(&self) -> Option<Instant> {
        self.chores
            .values()
            .copied()
            .chain(self.tracker.deadline())
            .chain(self.reporter.deadline())
            .min()
    }

    fn reload(&mut self) {
        self.reloading = Some(boot_clock());
        let now = NotifyState::monotonic_usec_now();
        let _ =
            sd_notify::notify(&[NotifyState::Reloading].into_iter().chain(now).collect::<Vec<_>>());
        let problem = match Settings::load(self.arguments) {
            Ok(new) if (&new.runtime_dir, &new.state_dir) != (&self.settings.runtime_dir, &self.settings.state_dir) => {
                Some("the runtime and state directories change only on a restart; the running settings stay".to_owned())
            }
            Ok(new) => {
                if new.watch != self.settings.watch {
                    self.events = Events::new(new.watch);
                    self.tracker.note((Change::Overflow, PathBuf::new()));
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

    /// Saves what is published, in case something has removed the state since it last changed.
    fn save(&self) {
        if !self.service.is_unsettled() && !self.chores.contains_key(&Chore::Publish) {
            self.saver.save(Memory { version: self.version, blobs: self.service.blobs() });
        }
    }

    fn publish_anew(&mut self) {
        self.needs_new_region = true;
        self.schedule(Chore::Publish, Some(Duration::ZERO));
    }

    fn note(&mut self, first: Event) {
        // Only what has already arrived, so that a storm of events cannot keep the loop from acting.
        let waiting = self.events.receiver.try_iter().take(self.events.receiver.len());
        for event in [first].into_iter().chain(waiting) {
            self.tracker.note(event);
        }
    }

    fn step(&mut self) -> Result<()> {
        if self.is_due(Chore::Watchdog) {
            let interval = sd_notify::watchdog_enabled();
            let _ = interval.map(|_| sd_notify::notify(&[NotifyState::Watchdog]));
            self.schedule(Chore::Watchdog, interval.map(|interval| interval / 3));
        }
        if self.is_due(Chore::Rescan) {
            self.tracker.ask_for(Look::Walk);
            self.schedule(Chore::Rescan, self.settings.rescan);
            self.schedule(Chore::Mend, Some(Duration::ZERO));
        }
        if self.is_due(Chore::Mend) {
            self.mend()?;
        }
        self.look();

        let settled = self.service.is_unsettled().then(|| self.service.settle(unix_now()));
        let has_changed = settled.as_ref().is_some_and(|settled| !settled.changed.is_empty());
        if self.is_due(Chore::Publish) || has_changed {
            self.publish(Memory { version: self.version + 1, blobs: self.service.blobs() });
        } else if settled.is_some() && !self.chores.contains_key(&Chore::Publish) {
            // Clients have nothing new, but a restart goes by the region and must find this there.
            let memory = Memory { version: self.version, blobs: self.service.blobs() };
            if memory.digest() != self.remembered {
                self.publish(memory);
            }
        }

        self.reporter.set(Trouble::Watching, self.events.problem.clone());
        self.reporter.set_passed_over(self.tracker.problems());
        let facts = report::Facts {
            service: &self.service,
            settings: &self.settings,
            region: self.publisher.status(),
        };
        self.reporter.report(&facts, settled, self.reloading.take());
        Ok(())
    }

    fn look(&mut self) {
        let marker = self.home.lock_path();
        let home = marker.parent().unwrap_or(marker).to_owned();
        let region = self.publisher.status().path;
        let mut surroundings = Surroundings {
            roots: &self.settings.catalogs,
            private: &[self.settings.runtime_dir.clone(), self.settings.state_dir.clone()],
            watched: &[home.clone(), region.clone()],
            marker,
            events: &mut self.events,
        };
        self.tracker.look(&mut surroundings, &mut self.service, |fresh| {
            self.reporter.compiled(&fresh.compiled)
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
            self.schedule(Chore::Mend, Some(MEND_AFTER));
        }
    }

    fn publish(&mut self, memory: Memory) {
        let before = self.publisher.status().path;
        let outcome = self.publisher.publish(
            &self.service.offers(),
            &memory,
            &self.settings,
            self.needs_new_region,
        );
        self.chores.remove(&Chore::Publish);
        let problem = outcome.err().map(|error| {
            format!("cannot publish: {error}; the last version stays in service, and the change goes out once there is room")
        });
        if problem.is_some() {
            self.schedule(Chore::Publish, Some(RETRY));
        } else {
            (self.version, self.needs_new_region) = (memory.version, false);
            self.remembered = memory.digest();
            self.reporter.published(self.version, self.service.digest());
            self.saver.save(memory);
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
                Ok(home) => self.home = home,
                Err(error) if error.is::<Taken>() => {
                    self.publisher.yield_place();
                    return Err(error);
                }
                Err(error) => {
                    self.reporter.set(Trouble::RuntimeDir, Some(format!("{error:#}")));
                    self.schedule(Chore::Mend, Some(RETRY));
                    return Ok(());
                }
            }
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
