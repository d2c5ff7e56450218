//! A site serves its own wording over the built-in one.

use std::fs;

use msgd_client::args;

use crate::*;

const SOME: &str = ".FACILITY SYSTEM,0 /SYSTEM /SHARED /PREFIX=SS$_
.BASE 270
ENDOFFILE <our end> /WARNING
.FACILITY SYSTEM,0 /SYSTEM /SHARED /PREFIX=SHR$_
.BASE 531
OPENIN <we cannot read !AS> /WARNING /FAO=1
.FACILITY RMS,1 /SYSTEM
.BASE 79
EOF <our last record> /ERROR
";

const PROGRAM: &str = r#"#include <lib$routines.h>
extern char SS$_ENDOFFILE[], RMS$_EOF[], RMS$_FNF[];
int main(void) {
    lib$signal((long)SS$_ENDOFFILE);
    lib$signal((long)RMS$_EOF);
    lib$signal((long)RMS$_FNF);
}"#;

#[track_caller]
fn assert_has_no_complaint(site: &Site, log: &str) {
    let status = site.msgctl(["status"]).success();
    for word in ["clash", "held", "warning"] {
        assert!(!status.contains(word) && !log.contains(word), "{status}{log}");
    }
}

#[test]
fn programs_that_link_the_symbols_print_the_served_texts_and_the_built_in_rest() {
    let site = Site::new();
    site.save("main.c", PROGRAM);
    run(&site, &format!("{GCC} -fPIC -o shared main.c -lmsgd"));
    run(&site, &format!("{GCC} -fPIC -no-pie -o static main.c {}", built("libmsgd.a").display()));
    let (daemon, client) = (site.start(), site.client());
    let print = |end: &str, last: &str| {
        let lines =
            format!("%SYSTEM-W-ENDOFFILE, {end}\n%RMS-E-EOF, {last}\n%RMS-E-FNF, file not found\n");
        assert_eq!([run(&site, "./shared"), run(&site, "./static")], [&*lines; 2]);
    };
    print("there is nothing more to read", "there are no more records in the file");

    site.save("catalogs/ours.msg", SOME);
    site.wait_for(&client, "RMS$_EOF", "our last record");
    print("our end", "our last record");
    assert_has_no_complaint(&site, &daemon.log());
}

#[test]
fn a_served_shared_message_is_shown_under_every_facility() {
    let site = Site::new();
    site.save("catalogs/ours.msg", SOME);
    let (_daemon, client) = (site.start(), site.client());
    assert_eq!(client.format(0x0095_109A, args!["a"]), "%TYPE-E-OPENIN, we cannot read a");
    assert_eq!(client.format(0x0015_109A, args!["a"]), "%LIB-E-OPENIN, we cannot read a");
}

#[test]
fn an_edited_copy_of_the_whole_source_is_served() {
    let site = Site::new();
    let source = fs::read_to_string(project_dir().join(SOURCE)).unwrap();
    site.save("catalogs/system.msg", source.replace(" <", " <here: "));
    let (daemon, client) = (site.start(), site.client());
    for entry in generated::compiled().units[0].block.catalog().entries() {
        let text = format!("here: {}", entry.text());
        assert_eq!(client.pin().text(entry.code().unwrap()), Some(&*text));
    }
    assert_has_no_complaint(&site, &daemon.log());
    let found = site.msgctl(["search", "%RMS-E-FNF, here: file not found"]).success();
    assert!(found.contains("system.msg:") && !found.contains("built in"), "{found}");
}

#[test]
fn a_catalog_keeps_its_own_symbols_codes_and_facility_names() {
    let site = Site::new();
    let source = ".FACILITY LIBRARY,5 /PREFIX=LIB$_
        NOTFOU <no such book> /ERROR
        .FACILITY STORE,36 /SYSTEM
        .BASE 64
        SHUT <the store is shut> /WARNING
        .FACILITY SYSTEM,0 /SYSTEM /SHARED
        FIRST <the first> /SUCCESS";
    site.save("catalogs/own.msg", source);
    let (daemon, client) = (site.start(), site.client());
    assert_eq!(client.format("LIB$_NOTFOU", args![]), "%LIBRARY-E-NOTFOU, no such book");
    assert_eq!(client.format(0x0024_8200, args![]), "%STORE-W-SHUT, the store is shut");
    assert_eq!(client.format(0x0024_002C, args![]), "%STORE-F-ABORT, abort");
    assert_eq!(client.format(9, args![]), "%SYSTEM-S-FIRST, the first");
    assert_has_no_complaint(&site, &daemon.log());
}
