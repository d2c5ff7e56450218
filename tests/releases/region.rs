//! The words of the region's header that wake a client and send it on. A released client that
//! misread them would still find the right answers, but late, so no question shows the fault.

use std::fs::File;
use std::os::unix::fs::FileExt;

use msgd_tests::{Signal, saying};

use crate::installation::{configure, releases, site_with, today};

const OWNER: u64 = 32;
const RETIRED: u64 = 36;
const CHANGES: u64 = 40;
const OWNER_DIED: u32 = 0x4000_0000;

fn word(region: &File, offset: u64) -> u32 {
    let mut bytes = [0; 4];
    region.read_exact_at(&mut bytes, offset).unwrap();
    u32::from_ne_bytes(bytes)
}

/// Whether it is abandoned, and whether it is retired.
fn state(region: &File) -> (bool, bool) {
    (word(region, OWNER) & OWNER_DIED != 0, word(region, RETIRED) != 0)
}

#[test]
fn every_daemon_announces_an_edit_a_move_and_a_stop_in_the_same_words() {
    for server in releases().chain([today()]) {
        let site = site_with("region = 'shm'");
        let daemon = server.start(&site);
        let first = File::open(site.region()).unwrap();
        let changes = word(&first, CHANGES);
        site.save("catalogs/app.msg", saying("hello"));
        server.msgctl(&site, "reload").success();
        assert_ne!(word(&first, CHANGES), changes, "{server} would wake no client for an edit");
        assert_eq!(state(&first), (false, false), "{server}, while it serves");

        configure(&site, "region = 'file'");
        server.msgctl(&site, "reload").success();
        assert_eq!(state(&first), (true, true), "{server}, once it has moved");

        let second = File::open(site.region()).unwrap();
        daemon.end(Signal::SIGTERM);
        assert_eq!(state(&second), (true, false), "{server}, once it has stopped");
    }
}
