//! What is to be done at some time without being asked.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// How long to leave between tries of something that has failed.
pub(super) const RETRY: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Chore {
    Rescan,
    /// Ask the kernel for events again.
    Watch,
    /// See to the runtime directory and the region's link.
    Mend,
    Publish,
    /// See whether the next region is ready.
    Move,
    /// Give freed memory back.
    Trim,
    Watchdog,
}

pub(super) struct Chores(BTreeMap<Chore, Instant>);

impl Chores {
    pub fn due_now(chores: impl IntoIterator<Item = Chore>) -> Self {
        Self(chores.into_iter().map(|chore| (chore, Instant::now())).collect())
    }

    /// A chore that is due sooner stays so. `None` does nothing.
    pub fn schedule(&mut self, chore: Chore, after: Option<Duration>) {
        if let Some(when) = after.map(|after| Instant::now() + after) {
            self.0.entry(chore).and_modify(|set| *set = when.min(*set)).or_insert(when);
        }
    }

    pub fn cancel(&mut self, chore: Chore) {
        self.0.remove(&chore);
    }

    pub fn has(&self, chore: Chore) -> bool {
        self.0.contains_key(&chore)
    }

    /// Takes the chore off the list if its time has come.
    pub fn is_due(&mut self, chore: Chore) -> bool {
        self.0.extract_if(chore..=chore, |_, when| *when <= Instant::now()).count() > 0
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.0.values().copied().min()
    }
}
