//! Nothing that a release offered has gone. Each list is drawn in one way from the release and from
//! today's tree, and today's must have all of the release's.

mod commands;
mod configuration;
mod files;
mod headers;
mod python;
mod reports;
mod variables;

use std::collections::BTreeSet;

pub use commands::flag_values;
pub use configuration::region_settings;

use crate::installation::{Installation, releases, today};

/// `samples` are in every release's list. They show that `list` finds each sort of thing.
#[track_caller]
fn assert_kept(samples: &[&str], list: impl Fn(&Installation) -> Vec<String>) {
    let now = BTreeSet::from_iter(list(&today()));
    for release in releases() {
        let then = BTreeSet::from_iter(list(&release));
        for sample in samples {
            assert!(then.contains(*sample), "`{sample}` was not found in {release}: {then:#?}");
        }
        let gone: Vec<_> = then.difference(&now).map(String::as_str).collect();
        assert!(gone.is_empty(), "gone or changed since {release}:\n  {}", gone.join("\n  "));
    }
}
