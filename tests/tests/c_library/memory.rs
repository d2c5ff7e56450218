//! Every export, as memory runs out. `programs/starve.c` has the trials.

use std::fs;

use msgd_client::format::catalog::Catalog;
use msgd_client::format::link::LinkTable;
use msgd_tests::{Run, built, project_dir};

use crate::depot::Depot;

fn saying(word: &str) -> String {
    format!(".FACILITY DEPOT,7/PREFIX=DEP_\nSHORT <{word} !UL of !AS left>/ERROR\n")
}

/// Writes a table with the text of a `.msgc` file.
fn table(depot: &Depot, name: &str, file: &str, pointer: Option<&str>) {
    let bytes = fs::read(depot.site.path(file)).unwrap();
    let table = LinkTable { catalog: Catalog::open(&bytes).unwrap(), has_text: true, pointer };
    depot.site.save(name, table.to_bytes());
}

fn depot() -> Depot {
    let depot = Depot::configured("region_spare_kib = 4");
    depot.compile("ledger.mpe", "$SET 1\n1 FROM A FILE\n");
    depot.compile("other.msg", ".FACILITY OTHER,8\nONE <from its table>/ERROR\n");
    table(&depot, "other-table", "other.msgc", Some("./other.msgc"));
    depot.compile("other.msg", ".FACILITY OTHER,8\nONE <from its file>/ERROR\n");
    depot.compiler("starve.c").args(["-rdynamic", "-ldl"]).run().success();
    depot
}

fn starve(depot: &Depot, variable: Option<(&str, &str)>, arguments: [&str; 3]) {
    let exports = fs::read_to_string(project_dir().join("client/c/exports.txt")).unwrap();
    let mut program = depot.command("./program");
    program.envs(variable).arg(built("libmsgd.so")).args(arguments);
    program.args(exports.lines()).run().success();
}

#[test]
fn every_export_gives_its_full_result_when_malloc_fails() {
    let depot = depot();
    starve(&depot, None, ["first", "only", "reserve"]);
    depot.site.save("catalogs/fr/depot.msg", saying("encore"));
    let french = depot.site.options().language("fr").open().unwrap();
    depot.site.wait_for(&french, "DEP_SHORT", "encore !UL of !AS left");
    starve(&depot, Some(("MSGD_LANGUAGE", "fr_CA:de")), ["first", "encore", "reserve"]);
}

#[test]
fn every_export_gives_its_result_or_its_error_when_no_memory_at_all_is_left() {
    starve(&depot(), None, ["first", "only", "none"]);
}

#[test]
fn the_processs_own_catalog_is_never_passed_over_for_want_of_memory() {
    let depot = depot();
    // It is too large for the library's reserve.
    let fillers: String = (0..500).map(|n| format!("F{n} <{n:050}>/ERROR\n")).collect();
    depot.compile("own.msg", &(saying("own") + ".BASE 100\n" + &fillers));
    for supply in ["reserve", "none"] {
        starve(&depot, Some(("MSGD_CATALOG", "./own.msgc")), ["first", "own", supply]);
    }
}

#[test]
fn linked_text_needs_no_memory() {
    let depot = depot();
    depot.compile("linked.msg", &saying("linked"));
    table(&depot, "table", "linked.msgc", None);
    starve(&depot, None, ["linked", "linked", "none"]);
}

#[test]
fn a_move_to_a_new_region_needs_no_malloc_and_can_wait_for_memory() {
    for supply in ["reserve", "none"] {
        starve(&depot(), None, ["moved", "newer", supply]);
    }
}

#[test]
fn messages_are_printed_when_the_address_space_is_full() {
    let depot = depot();
    let mut program = depot.command("./program");
    program.arg(built("libmsgd.so")).args(["first", "only", "real"]);
    program.args(["msgd_print_lines", "msgd_get_message", "CATREAD", "msgd_acms_status"]);
    program.args(["lib$signal", "lib$stop", "sys$putmsg", "sys$getmsg", "sys$fao"]);
    program.run().success();
}

#[test]
fn an_export_with_no_trial_fails_the_test() {
    let depot = depot();
    let mut program = depot.command("./program");
    program.arg(built("libmsgd.so")).args(["first", "only", "reserve", "msgd_open", "puts"]);
    assert_eq!(program.run().exits(1).err, "puts has no trial\n");
}
