//! The flags, names and files of `msgctl compile`.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::*;

fn names_in(site: &Site) -> Vec<String> {
    let files = fs::read_dir(site.path("")).unwrap();
    let mut names: Vec<_> = files.map(|f| f.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn names_take_the_default_directory_name_and_type() {
    for (arguments, made) in [
        ("src/depot", "depot.o"),
        ("src/DEPOT", "depot.o"),
        ("src/old", "OLD.o"),
        ("src/YARD.MSG;3", "YARD.o"),
        ("-o pointer src/depot", "pointer.o"),
        ("-o depot.obj src/depot", "depot.obj"),
        ("-o src src/depot", "src/depot.o"),
        ("--no-object --listing src/depot", "depot.lis"),
        ("--no-object --listing=out src/depot", "out.lis"),
    ] {
        let site = Site::new();
        for name in ["src/depot.msg", "src/OLD.MSG", "src/YARD.MSG;3"] {
            site.save(name, DEPOT);
        }
        site.save("src/depot", "the linked program");
        assert_eq!(run(&site, &format!("msgctl compile {arguments}")), "");
        fs::remove_file(site.path(made)).unwrap_or_else(|_| panic!("{arguments} makes {made}"));
        assert_eq!(names_in(&site), ["catalogs", "overrides", "src"]);
    }
}

#[test]
fn several_inputs_standard_input_and_another_directory_give_the_same_bytes() {
    let site = workshop();
    let (head, tail) = DEPOT.split_at(DEPOT.find("CLOSED").unwrap());
    site.save("parts/depot.msg", head);
    site.save("parts/rest.msg", tail);
    for kind in ["o", "msgc"] {
        run(&site, &format!("msgctl compile -o whole.{kind} depot"));
        run(&site, &format!("msgctl compile -o joined.{kind} parts/depot parts/rest"));
        let mut piped = site.command(built("msgctl"));
        piped.args(["compile", "-o", &format!("depot.{kind}"), "-"]);
        assert!(
            piped.stdin(File::open(site.path("depot.msg")).unwrap()).status().unwrap().success()
        );
        let bytes = |name: &str| read(&site, &format!("{name}.{kind}"));
        assert!(bytes("whole") == bytes("joined") && bytes("whole") == bytes("depot"), "{kind}");
    }
}

#[test]
fn a_wrong_call_says_what_to_do_and_writes_nothing() {
    let site = workshop();
    let before = names_in(&site);
    for (arguments, remedy) in [
        ("compile -", "-o FILE"),
        ("compile -o x.o --listing -", "--listing=FILE"),
        ("compile -o x.o - -", "once"),
        ("compile --fallback depot", "--file-name"),
        ("compile --file-name x --fallback --no-text depot", "--no-text"),
        ("compile --file-name x --no-object depot", "--no-object"),
        ("compile -o x.o --no-object depot", "--no-object"),
        ("compile --no-text --no-symbols depot", "--no-object"),
        ("compile --file-name x -o x.msgc depot", "for an object"),
        ("compile --file-name depot.msg depot", "served catalog's name"),
        ("compile --target vax depot", "aarch64"),
        ("compile -o ./depot.msg depot", "another name"),
        ("compile -o x.o --listing=./x.o depot", "same name"),
        ("compile --listing out.lis depot", "--listing=out.lis"),
        ("symbols --as c -o depot.msg depot", "another name"),
        ("symbols --as cobol --table depot", "msgctl compile"),
        ("symbols --as c --dollars depot", "fortran"),
    ] {
        let error = attempt(&site, &format!("msgctl {arguments}")).exits(2).err;
        assert!(error.contains(remedy), "{arguments}: {error}");
    }
    assert_eq!((names_in(&site), read_text(&site, "depot.msg")), (before, DEPOT.to_owned()));
}

#[test]
fn a_failure_leaves_every_old_output_alone() {
    let site = workshop();
    site.save("bad.msg", DEPOT.replace("closed>", "closed"));
    let outputs = ["old.o", "old.msgc", "old.lis", "old.h"].map(|name| site.save(name, "old"));
    let before = names_in(&site);
    for (arguments, cause) in [
        ("compile -o old --listing=old bad", "bad.msg:6"),
        ("compile -o old.msgc bad", "bad.msg:6"),
        ("symbols --as c -o old.h bad", "bad.msg:6"),
        ("compile -o old depot missing", "cannot read missing.msg"),
        ("compile -o nowhere/new --listing=old depot", "cannot write nowhere/new.o"),
        ("compile -o old --listing=nowhere/new depot", "cannot write nowhere/new.lis"),
        ("compile -o /dev/full --listing=old depot", "cannot write /dev/full"),
        ("compile -o old --listing=/dev/full depot", "cannot write /dev/full"),
    ] {
        let error = attempt(&site, &format!("msgctl {arguments}")).exits(1).err;
        assert!(error.contains(cause), "{arguments}: {error}");
        assert!(outputs.iter().all(|path| fs::read(path).unwrap() == b"old"), "{arguments}");
    }
    assert_eq!(names_in(&site), before);
}

#[test]
fn an_output_keeps_its_mode_and_its_symbolic_link() {
    let site = workshop();
    let real = site.save("real.msgc", "old");
    fs::set_permissions(&real, Permissions::from_mode(0o640)).unwrap();
    symlink("real.msgc", site.path("link.msgc")).unwrap();
    run(&site, "msgctl compile -o link.msgc depot");
    assert!(site.path("link.msgc").is_symlink() && read(&site, "real.msgc").starts_with(b"MSGC"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn the_listing_has_each_code_beside_its_line_through_all_inputs() {
    let site = workshop();
    site.save("more.msg", ".FACILITY OVERLONGNAME,2\nGO\t<go> /SUCCESS\n");
    let listing = attempt(&site, "msgctl compile --no-object --listing=- depot more").success();
    let pages: Vec<Vec<&str>> = listing.split('\x0C').map(|page| page.lines().collect()).collect();
    let heading = pages[1][0];
    assert_eq!(
        [&heading[..8], &heading[32..53], &heading[116..], &pages[2][1][83..]],
        ["DEPOTMSG", "Messages of the depot", "Page   2", "more.msg"]
    );
    let margin = " ".repeat(25);
    assert_eq!(pages[0][5], format!("{margin}0000080C     3 .FACILITY DEPOT,12 /PREFIX=DEP_"));
    assert_eq!(pages[0][6], format!("{margin}             4 .SEVERITY ERROR"));
    assert!(pages[1][3].starts_with(&format!("{margin}080C8018     8 LOW")));
    assert!(pages[2][4].starts_with("warning: more.msg:1: "), "{listing}");
    assert_eq!(pages[2][5], format!("{margin}08028009    12 GO\t<go> /SUCCESS"));
    assert!(listing.ends_with("0 errors, 1 warnings, and 0 informational messages issued.\n"));
}

#[test]
fn other_formats_compile_to_a_catalog_and_to_an_object_with_no_symbols() {
    let site = Site::new();
    site.save("main.c", include_str!("files/numbered.c"));
    for (name, source) in
        [("a.mpe", "$SET 2\n5 tray is empty\n"), ("b.m", "$set 2\n5 tray is empty\n")]
    {
        site.save(name, source);
        run(&site, &format!("msgctl compile -o out.msgc {name}"));
        assert_eq!(run(&site, "msgctl get --file out.msgc 2.5"), "tray is empty\n");
        let listing = run(&site, &format!("msgctl compile -o out --listing=- {name}"));
        assert!(listing.contains(" 2.5     2 5 tray is empty\n"), "{listing}");
        assert_eq!(run(&site, "nm --extern-only --format=just-symbols out.o"), "msgd_link\n");
        assert_eq!(run(&site, "gcc main.c out.o -lmsgd\n./a.out"), "tray is empty\n");
    }
}
