//! What a site's daemon says about itself.

use std::fs;
use std::sync::atomic::{AtomicU64, Ordering};

use serde_json::Value;

use crate::{Site, openvms, wait_until};

impl Site {
    /// The daemon's own `status.json`, which is quicker to read than to ask `msgctl` for.
    pub fn status_file(&self) -> Value {
        let bytes = fs::read(self.path("run/status.json")).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    }

    /// A catalog's entry in the status, or null.
    pub fn catalog(&self, name: &str) -> Value {
        let status = self.status_file();
        let mut catalogs = status["catalogs"].as_array().into_iter().flatten();
        catalogs.find(|catalog| catalog["name"] == name).cloned().unwrap_or_default()
    }

    /// Waits until a catalog is in this state, and returns its problems as one text.
    #[track_caller]
    pub fn wait_for_state(&self, name: &str, state: &str) -> String {
        let mut catalog = Value::Null;
        wait_until(&format!("{name} is {state}"), || {
            catalog = self.catalog(name);
            catalog["state"] == state
        });
        catalog["problems"].to_string()
    }

    /// Waits until the status has a problem, not of one catalog, that includes `text`.
    #[track_caller]
    pub fn wait_for_problem(&self, text: &str) {
        wait_until(&format!("the status has the problem {text:?}"), || {
            self.status_file()["problems"].to_string().contains(text)
        });
    }

    /// Waits until the daemon has dealt with every event so far, by sending an edit of the catalog
    /// `tracer` after them. That makes one version.
    #[track_caller]
    pub fn trace(&self) {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let text = COUNT.fetch_add(1, Ordering::Relaxed).to_string();
        self.save("catalogs/tracer.msg", openvms("TRACER", 2047, &[("COUNT", &text)]));
        self.wait_for(&self.client(), "TRACER_COUNT", &text);
        let version = self.client().version().0;
        wait_until("the status is current", || {
            self.status_file()["version"].as_u64() >= Some(version)
        });
    }
}
