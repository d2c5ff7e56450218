//! `msgctl`, as a user calls it.

mod check;
mod get;
mod run;
mod search;
mod status;

use msgd_tests::Site;

const DOCK: &str = ".FACILITY DOCK,5
.SEVERITY ERROR
FULL <berth !UL is taken by !AS> /FAO=2 /USER=9
LATE <!AS is !SL hour!%S late>
SHUT <the \"gate\" is shut> /WARNING
";

/// A site with one catalog and a part of it in German.
fn dock() -> Site {
    let site = Site::new();
    site.save("catalogs/dock.msg", DOCK);
    site.save("catalogs/de/dock.msg", ".FACILITY DOCK,5\nSHUT <das Tor ist zu>/ERROR\n");
    site
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
