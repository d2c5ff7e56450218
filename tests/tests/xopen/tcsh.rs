//! Debian's own tcsh, preloaded and left running.

use std::path::Path;

use msgd_tests::{Site, tool};

use crate::program::{LATIN1, Program, UTF8, preloaded};

/// Message 13.6.
const WHICH: &str = "which nosuch";
/// Message 13.8.
const BUILT_IN: &str = "where cd";

fn tcsh(site: &Site, locale: &str) -> Program {
    Program::start(preloaded(site, Path::new(tool("tcsh").get_program()), locale).arg("-f"))
}

#[test]
fn a_running_tcsh_says_the_edited_text_and_keeps_its_other_messages() {
    let site = Site::new();
    site.save("catalogs/tcsh.msg", "$set 13\n6 %S: never heard of it.\\n\n");
    let _daemon = site.start();
    let (mut english, mut german) = (tcsh(&site, "C.UTF-8"), tcsh(&site, UTF8));
    assert_eq!(english.ask(WHICH), "nosuch: never heard of it.");
    assert_eq!(english.ask(BUILT_IN), "cd is a shell built-in");
    assert_eq!(german.ask(WHICH), "nosuch: Befehl nicht gefunden.");

    site.save("catalogs/tcsh.msg", "$set 13\n6 %S: ask the help desk.\\n\n");
    english.wait_for(WHICH, "nosuch: ask the help desk.");
    assert_eq!(german.ask(WHICH), "nosuch: Befehl nicht gefunden.");

    site.save("catalogs/de/tcsh.msg", "$set 13\n6 %S: völlig unbekannt.\\n\n");
    german.wait_for(WHICH, "nosuch: völlig unbekannt.");
    assert_eq!(german.ask(BUILT_IN), "cd ist ein eingebauter Shell-Befehl");
    assert_eq!(tcsh(&site, LATIN1).ask_bytes(WHICH), b"nosuch: v\xF6llig unbekannt.");
}

#[test]
fn an_operator_can_start_from_the_installed_catalog() {
    let site = Site::new();
    let source = site.msgctl(["expand", "/usr/share/locale/C/LC_MESSAGES/tcsh.cat"]).success();
    site.save("catalogs/tcsh.msg", source.replace("%S: Command not found.", "%S? No."));
    let _daemon = site.start();
    assert_eq!(tcsh(&site, "C.UTF-8").ask(WHICH), "nosuch? No.");
}
