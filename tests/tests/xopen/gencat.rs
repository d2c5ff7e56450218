//! `msgctl gencat` and `msgctl expand`, with glibc's catgets as the reader.

use std::fs::{self, File};

use msgd_tests::{Site, built};

use crate::program::{asker, with_catalog};

fn read(site: &Site, catalog: &str, ids: &[&str]) -> Vec<String> {
    let mut command = asker(site, "C");
    let mut glibc = with_catalog(command.env_remove("LD_PRELOAD"), &format!("./{catalog}"));
    ids.iter().map(|id| glibc.ask(&format!("get {}", id.replace('.', " ")))).collect()
}

#[test]
fn sources_merge_into_the_catalog_as_posix_says() {
    let site = Site::new();
    site.save("old.msg", "1 kept\n2 replaced\n3 deleted\n4 emptied\n$set 2\n1 in a deleted set\n");
    site.save("a.msg", "$delset 2\n2 from a\n3\n4 \n5 from a\n");
    site.save("b.msg", "5 from b\n");
    let ids = ["1.1", "1.2", "1.3", "1.4", "1.5", "2.1"];
    site.msgctl(["gencat", "x.cat", "old.msg"]).success();
    site.msgctl(["gencat", "x.cat", "a.msg", "b.msg"]).success();
    assert_eq!(read(&site, "x.cat", &ids), ["kept", "from a", "ENOMSG", "", "from b", "ENOMSG"]);
    site.msgctl(["gencat", "--new", "-o", "x.cat", "b.msg"]).success();
    assert_eq!(read(&site, "x.cat", &["1.1", "1.5"]), ["ENOMSG", "from b"]);
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let site = Site::new();
    for arguments in [&["gencat", "-", "-"][..], &["gencat", "-o", "-"]] {
        let input = File::open(site.save("x.msg", "1 piped\n")).unwrap();
        let output = File::create(site.path("x.cat")).unwrap();
        let mut command = site.command(built("msgctl"));
        assert!(command.args(arguments).stdin(input).stdout(output).status().unwrap().success());
        assert_eq!(read(&site, "x.cat", &["1.1"]), ["piped"]);
    }
}

#[test]
fn the_sources_bytes_are_kept_whatever_their_encoding() {
    let site = Site::new();
    for (path, source, text) in [
        ("latin.msg", &b"1 caf\xE9 \\351\x81\n"[..], "caf<E9> <E9><81>"),
        ("decomposed.msg", "1 e\u{301}\n".as_bytes(), "e<CC><81>"),
        (
            "sjis.msg",
            b"$ codeset=sjis\n1 \x95\\n\\n\xB1\\t\x95\\\n2 x\n",
            "<95>\\n<0A><B1><09><95>\\",
        ),
        ("zh_TW.BIG5/x.msg", b"1 \xB3\\n\n", "<B3>\\n"),
    ] {
        site.save(path, source);
        site.msgctl(["gencat", "--new", "x.cat", path]).success();
        assert_eq!(read(&site, "x.cat", &["1.1"]), [text], "{path}");
    }
}

#[test]
fn empty_and_sparse_sources_make_small_catalogs_that_glibc_reads() {
    let site = Site::new();
    site.save("empty.msg", "");
    site.msgctl(["gencat", "x.cat", "empty.msg"]).success();
    assert_eq!(read(&site, "x.cat", &["1.1"]), ["ENOMSG"]);
    let numbers = 1_000_000_000..1_000_000_040;
    let source: String = numbers.clone().map(|number| format!("{number} {number}\n")).collect();
    site.save("sparse.msg", format!("$set 70000\n{source}"));
    site.msgctl(["gencat", "x.cat", "sparse.msg"]).success();
    assert!(fs::metadata(site.path("x.cat")).unwrap().len() < 10_000);
    for number in numbers {
        assert_eq!(read(&site, "x.cat", &[&format!("70000.{number}")]), [number.to_string()]);
    }
}

#[test]
fn an_error_leaves_the_output_as_it_was() {
    let site = Site::new();
    site.save("good.msg", "1 good\n");
    site.save("bad.msg", "1 changed\n? stray\n");
    site.msgctl(["gencat", "x.cat", "good.msg"]).success();
    let outcome = site.msgctl(["gencat", "-H", "x.h", "x.cat", "bad.msg"]).exits(1);
    assert!(outcome.err.contains("bad.msg:2"), "{}", outcome.err);
    assert_eq!(read(&site, "x.cat", &["1.1"]), ["good"]);
    assert!(!site.path("x.h").exists());

    // The arguments are the wrong way round.
    site.msgctl(["gencat", "bad.msg", "good.msg"]).exits(1);
    assert_eq!(fs::read(site.path("bad.msg")).unwrap(), b"1 changed\n? stray\n");
}

#[test]
fn expand_decodes_a_cat_file_and_says_when_it_guesses() {
    let site = Site::new();
    site.save("x.msg", b"$set 2\n3 \xC4\xC1 \"\\n\n");
    site.msgctl(["gencat", "x.cat", "x.msg"]).success();
    let told = site.msgctl(["expand", "--encoding", "KOI8-R", "x.cat"]).exits(0);
    assert!(told.out.ends_with("$set 2\n3 \"да \\\"\\n\"\n") && told.err.is_empty(), "{told:?}");
    let guessed = site.msgctl(["expand", "x.cat"]).exits(0);
    assert!(guessed.out.contains("ÄÁ") && guessed.err.contains("ISO-8859-1"), "{guessed:?}");
}

#[test]
fn expand_takes_sources_compiled_files_and_served_catalogs_of_every_format() {
    let site = Site::new();
    let sources = [
        ("vms.msg", ".FACILITY STOCK,7\n.SEVERITY ERROR\nLOW <only !UL left>\n"),
        ("mpe.mpe", "$SET 3\n4 ONLY ! LEFT\n"),
        ("xopen.msg", "$set Stock\nLow only %d left\n"),
        (
            "group.stdl",
            "MESSAGE GROUP stock\n  LANGUAGE IS \"en_US\";\n  low VALUE IS 1 CLASS IS NO-OUTPUT-ERROR TEXT IS \"only %1 left\";\nEND MESSAGE GROUP;\n",
        ),
    ];
    sources.iter().for_each(|(file, source)| _ = site.save(&format!("catalogs/{file}"), source));
    site.save("catalogs/de/xopen.msg", "$set Stock\nLow nur %d übrig\n");
    let _daemon = site.start();
    for ((file, _), name) in sources.iter().zip(["vms", "mpe", "xopen", "stock"]) {
        let (file, compiled) = (format!("catalogs/{file}"), format!("{name}.msgc"));
        let source = site.msgctl(["expand", &file]).success();
        assert!(source.to_lowercase().contains(" left"), "{source}");
        site.msgctl(["compile", "-o", &compiled, &file]).success();
        assert_eq!(site.msgctl(["expand", &compiled]).success(), source);
        assert_eq!(site.msgctl(["expand", name]).success(), source);
    }
    let german = site.msgctl(["expand", "--catalog", "xopen", "--language", "de"]).success();
    assert!(german.ends_with("Low \"nur %d übrig\"\n"), "{german}");
    let french = site.msgctl(["expand", "xopen", "--language", "fr"]).exits(1);
    assert!(french.err.contains("C, de"), "{}", french.err);
}

#[test]
fn get_formats_conversions_with_typed_arguments() {
    let site = Site::new();
    site.save("x.msg", "$set 2\n5 %3$-5s|%1$04x|%2$.2f%% 100% sure\n");
    let line = site.msgctl(["get", "--file", "x.msg", "2.5", "255", "2.5", "%s"]).success();
    assert_eq!(line, "%s   |00ff|2.50% 100% sure\n");
}
