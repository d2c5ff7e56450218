//! The drop-in gettext does its program no harm across reloads, threads, forks and want of memory.

use msgd_tests::{Program, Run, Signal, Site, built, tool, wait_until};

use crate::{GERMAN, LATIN1, asker, asker_command, compile, po, preloaded, save_mo};

fn save(site: &Site, round: u32) {
    for (language, ending) in [("de", "dé"), ("ru", "ru")] {
        let entries = [("round %s", &*format!("{round} %s {round} {ending}")), ("fixed", "fest")];
        site.save(&format!("catalogs/{language}/shop.po"), po("", &entries));
    }
}

fn wait_for(program: &mut Program, round: u32) {
    wait_until("the edit arrives", || {
        program.ask("get,round %s").starts_with(&format!("{round} "))
    });
}

#[test]
fn a_text_outlives_reloads_and_regions_and_keeps_none_mapped() {
    let site = Site::new();
    save(&site, 0);
    let mut daemon = site.start();
    let mut program = asker(&site, GERMAN);
    assert_eq!(program.ask("keep,round %s"), "0 %s 0 dé");
    for round in 1..=4 {
        daemon.end(if round % 2 == 0 { Signal::SIGTERM } else { Signal::SIGKILL });
        wait_for(&mut program, round - 1);
        save(&site, round);
        daemon = site.start();
        wait_for(&mut program, round);
    }
    assert_eq!((&*program.ask("kept,round %s"), program.process().regions()), ("0 %s 0 dé", 1));
    save(&site, 0);
    program.wait_for("kept,round %s", "0 %s 0 dé, as ever");
}

#[test]
fn reloads_and_misses_that_bring_no_new_text_take_no_memory() {
    let site = Site::new();
    save(&site, 0);
    let _daemon = site.start();
    let mut program = asker(&site, GERMAN);
    let mut heap_after = |rounds: std::ops::Range<u32>| {
        for round in rounds {
            save(&site, round % 2);
            wait_for(&mut program, round % 2);
            assert_eq!(program.ask("get,fixed"), "fest");
            assert_eq!(program.ask(&format!("get,{round}")), format!("={round}"));
        }
        program.ask("heap")
    };
    assert_eq!(heap_after(1..10), heap_after(10..60));
}

#[test]
fn threads_in_two_languages_and_forked_children_read_whole_texts_that_never_go_back() {
    let site = Site::new();
    save(&site, 0);
    let daemon = site.start();
    let mut program = asker(&site, GERMAN);
    program.ask("start");
    program.fork_through_reloads(&site, daemon, save, wait_for);
}

#[test]
fn a_program_may_drop_its_environment_and_its_system_calls_before_its_first_lookup() {
    let site = Site::new();
    site.save("catalogs/shop.po", po("", &[("a", "reworded")]));
    let _daemon = site.start();
    let mut program = asker(&site, "C");
    let answers = ["clearenv", "sandbox", "get,a", "in,a,other"].map(|line| program.ask(line));
    assert_eq!(answers, ["", "", "reworded", "=a"]);
}

#[test]
fn it_is_clean_under_valgrind() {
    let site = Site::new();
    save(&site, 0);
    let daemon = site.start();
    let mut command = preloaded(&site, tool("valgrind").get_program(), "C.UTF-8");
    command.args(["--quiet", "--error-exitcode=1"]).arg(asker_command(&site, "C").get_program());
    let mut program =
        Program::start(command.arg("/nonexistent").env("LANGUAGE", "fr:de").env("LANG", GERMAN));
    wait_for(&mut program, 0);
    daemon.end(Signal::SIGTERM);
    let _daemon = site.start();
    save(&site, 1);
    wait_for(&mut program, 1);
    assert!(program.finish());
}

#[test]
fn with_little_memory_each_routine_gives_the_right_text_and_with_none_the_msgid() {
    let site = Site::new();
    site.save("catalogs/de/shop.po", po("", &[("size/sizes", "Größe/Größen")]));
    save_mo(&site, "installed/fr/LC_MESSAGES/shop.mo", &po("", &[("other", "autre")]));
    let _daemon = site.start();
    compile("starve.c", &site.path("starve"), &["-rdynamic"]);
    let mut nm = tool("nm");
    let exports = nm
        .args(["--dynamic", "--defined-only", "--just-symbols"])
        .arg(built("libmsgd_nls.so"))
        .run()
        .success();
    // The loader's interface allocates nothing, and xopen/host.rs has the trials of `catgets`.
    let exports =
        exports.lines().filter(|name| !name.starts_with("cat") && !name.starts_with("la_"));
    for (locale, supply) in
        [(GERMAN, "reserve"), (LATIN1, "reserve"), (GERMAN, "none"), (LATIN1, "none")]
    {
        let mut program = preloaded(&site, site.path("starve"), locale);
        program.env("LANGUAGE", "fr:de").arg(supply).args(exports.clone()).run().success();
    }
}
