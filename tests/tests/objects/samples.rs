//! Files of format version 1 go on working. `files/make-samples` wrote them.

use std::env::consts::ARCH;
use std::fs;

use crate::*;

#[test]
fn a_version_1_object_links_and_follows_its_symbols() {
    let site = workshop();
    fs::copy(fixture(&format!("v1/depot-{ARCH}.o")), site.path("old.o")).unwrap();
    assert_eq!(run(&site, "gcc -fPIC addresses.c old.o -lmsgd\n./a.out"), FIRST_LINES);
    site.save("catalogs/depot.msg", REORDERED);
    let _daemon = site.start();
    assert_eq!(run(&site, "./a.out"), LATER_LINES);
}

#[test]
fn a_version_1_catalog_is_read_by_a_program_and_served_by_the_daemon() {
    let site = workshop();
    site.save("catalogs/depot.msgc", fs::read(fixture("v1/depot.msgc")).unwrap());
    run(&site, "msgctl compile --file-name catalogs/depot.msgc depot");
    assert_eq!(run(&site, "gcc -fPIC addresses.c depot.o -lmsgd\n./a.out"), FIRST_LINES);
    let _daemon = site.start();
    assert_eq!(run(&site, "msgctl get DEP_LOW 3"), "%DEPOT-W-LOW, only 3 pallets left\n");
}

#[test]
fn a_stored_object_that_lists_its_symbols_has_its_codes_and_literals_mended() {
    let site = workshop();
    fs::copy(fixture(&format!("v1-listed/depot-{ARCH}.o")), site.path("old.o")).unwrap();
    let build = "gcc -O2 -fPIC -fuse-ld=gold compares.c old.o -lmsgd\n./a.out";
    assert_eq!(run(&site, build), "equal\n");
}
