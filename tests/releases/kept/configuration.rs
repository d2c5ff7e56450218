//! The keys of `msgd.toml` and their values, which the daemon lists when it is given a wrong one.

use msgd_tests::{Run, Site};

use super::assert_kept;
use crate::installation::Installation;

/// Too unlike any real word for the daemon to suggest that one alone.
const WRONG: &str = "zzzzzzzzzzzzzzzzzzzz";

/// The words that the daemon offers in place of [`WRONG`].
fn offered(installation: &Installation, setting: &str) -> Vec<String> {
    let site = Site::new();
    site.save("msgd.toml", setting);
    // This cannot be a directory, so the daemon ends even if the setting is sound.
    let mut daemon = installation.daemon(&site);
    let complaint = daemon.args(["--runtime-dir", "msgd.toml/run"]).run().err;
    let choices = complaint.split_once(&format!("`{WRONG}`")).map_or("", |(_, rest)| rest);
    choices.split('`').skip(1).step_by(2).map(str::to_owned).collect()
}

/// `key = 'value'` for each value, if the key takes one of a few words.
fn settings(installation: &Installation, key: &str) -> Vec<String> {
    let values = offered(installation, &format!("{key} = '{WRONG}'"));
    values.iter().map(|value| format!("{key} = '{value}'")).collect()
}

/// A setting for each place where the daemon can keep its region.
pub fn region_settings(installation: &Installation) -> Vec<String> {
    let found = settings(installation, "region");
    assert!(found.len() >= 2, "{installation} offers only {found:?}");
    found
}

#[test]
fn no_configuration_key_or_value_has_gone() {
    assert_kept(&["rescan_seconds", "held_changes = 'publish'"], |it| {
        let keys = offered(it, &format!("{WRONG} = 1"));
        keys.iter().flat_map(|key| settings(it, key)).chain(keys.clone()).collect()
    });
}
