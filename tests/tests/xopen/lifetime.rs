//! What the drop-in keeps across reloads, restarts, threads and forks.

use std::path::Path;

use msgd_tests::{Signal, Site, tool};

use crate::program::{ASKER, LATIN1, Program, asker, preloaded, with_catalog};

fn save(site: &Site, round: u32) {
    site.save("catalogs/shop.msg", format!("1 {round} %s {round} é\n2 constant\n"));
}

fn wait_for(program: &mut Program, round: u32) {
    msgd_tests::wait_until("the edit arrives", || {
        program.ask("get 1 1 %s").starts_with(&format!("{round} "))
    });
}

#[test]
fn a_text_outlives_reloads_and_regions_and_keeps_none_mapped() {
    let site = Site::new();
    save(&site, 0);
    let mut daemon = site.start();
    let mut program = with_catalog(&mut asker(&site, "C.UTF-8"), "shop");
    let first = program.ask("keep 1 1");
    let regions = program.ask("regions");
    for round in 1..=6 {
        daemon.end(if round % 2 == 0 { Signal::SIGTERM } else { Signal::SIGKILL });
        wait_for(&mut program, round - 1);
        save(&site, round);
        daemon = site.start();
        wait_for(&mut program, round);
    }
    assert_eq!((program.ask("kept"), program.ask("regions")), (first, regions));
    assert_eq!([program.ask("close"), program.ask("regions")], ["ok", "0"]);
}

#[test]
fn reloads_and_misses_that_bring_no_new_text_take_no_memory() {
    let site = Site::new();
    save(&site, 0);
    let _daemon = site.start();
    let mut program = with_catalog(&mut asker(&site, "C.UTF-8"), "shop");
    let mut heap_after = |rounds: std::ops::Range<u32>| {
        for round in rounds {
            save(&site, round % 2);
            wait_for(&mut program, round % 2);
            assert_eq!(program.ask("get 1 2"), "constant");
            assert_eq!(program.ask(&format!("get 2 {round}")), "ENOMSG");
        }
        program.ask("heap")
    };
    assert_eq!(heap_after(1..10), heap_after(10..60));
}

#[test]
fn every_message_of_a_large_catalog_follows_an_edit() {
    let site = Site::new();
    let ids = || (1..=3).flat_map(|set| (1..=500).map(move |n| (set, n * set * set)));
    let source = |word: &str| -> String {
        ids().map(|(set, n)| format!("$set {set}\n{n} {word} {set}.{n}\n")).collect()
    };
    site.save("catalogs/shop.msg", source("old"));
    let _daemon = site.start();
    let mut program = with_catalog(&mut asker(&site, "C"), "shop");
    for word in ["old", "old", "new"] {
        site.save("catalogs/shop.msg", source(word));
        program.wait_for("get 1 1", &format!("{word} 1.1"));
        for (set, n) in ids() {
            assert_eq!(program.ask(&format!("get {set} {n}")), format!("{word} {set}.{n}"));
        }
    }
}

#[test]
fn threads_and_forked_children_read_whole_texts_that_never_go_back() {
    let site = Site::new();
    save(&site, 0);
    let daemon = site.start();
    let mut program = with_catalog(&mut asker(&site, LATIN1), "shop");
    assert_eq!(program.ask("start"), "ok");
    program.fork_through_reloads(&site, daemon, save, wait_for);
}

#[test]
fn it_is_clean_under_valgrind() {
    let site = Site::new();
    save(&site, 0);
    let daemon = site.start();
    let mut command = preloaded(&site, Path::new(tool("valgrind").get_program()), "C.UTF-8");
    command.args(["--quiet", "--error-exitcode=1", "--leak-check=full"]).arg(&*ASKER);
    let mut program = with_catalog(&mut command, "shop");
    let first = program.ask("keep 1 1");
    daemon.end(Signal::SIGTERM);
    let _daemon = site.start();
    save(&site, 1);
    wait_for(&mut program, 1);
    assert_eq!([program.ask("kept"), program.ask("close")], [first, "ok".to_owned()]);
    assert!(program.finish());
}
