//! The ways in which comparable systems have failed. docs/testing.md has the numbered list.

mod access;
mod clients;
mod directories;
mod full;
mod leftovers;
mod probe;
mod races;
mod saves;
mod tools;
mod watches;

use msgd_client::Client;
use msgd_tests::{Daemon, Site, saying};

const HELLO: &str = "APP_HELLO";
const APP: &str = "catalogs/app.msg";
/// Makes the daemon move to a new region every few versions.
const SMALL_REGIONS: &str = "region_spare_kib = 0\n";

/// A site that serves [`HELLO`] as "first". It has no safety rescan to cover for a missed event,
/// unless `settings` asks for one.
fn serving(settings: &str) -> (Site, Daemon, Client) {
    let site = configured(settings);
    site.save(APP, saying("first"));
    let (daemon, client) = (site.start(), site.client());
    assert_eq!(text(&client).as_deref(), Some("first"));
    (site, daemon, client)
}

fn configured(settings: &str) -> Site {
    let site = Site::new();
    let no_rescan = if settings.contains("rescan_seconds") { "" } else { "rescan_seconds = 0\n" };
    site.save("msgd.toml", format!("{no_rescan}{settings}"));
    site
}

fn text(client: &Client) -> Option<String> {
    client.get(HELLO).map(|message| message.text().to_owned())
}

/// Saves new words for [`HELLO`], and waits until `client` has them.
#[track_caller]
fn edit(site: &Site, client: &Client, words: &str) {
    site.save(APP, saying(words));
    site.wait_for(client, HELLO, words);
}

/// Waits for a third of a second in which no thread of the daemon runs at all.
#[track_caller]
fn wait_until_idle(daemon: &Daemon) {
    let process = msgd_tests::Process(daemon.pid());
    msgd_tests::wait_until("the daemon is idle", || {
        let before = process.is_asleep().then(|| process.switches());
        std::thread::sleep(std::time::Duration::from_millis(333));
        process.is_asleep() && before == Some(process.switches())
    });
}
