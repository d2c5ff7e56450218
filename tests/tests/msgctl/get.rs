//! `get`, `list`, `fao` and `set-message`.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use msgd_tests::{Run, Site, built};
use serde_json::json;

use crate::{DOCK, assert_has, dock};

#[test]
fn a_key_is_a_symbol_a_prefix_or_a_code_in_any_base() {
    let site = dock();
    let _daemon = site.start();
    for key in [
        "DOCK_LATE",
        "dock_late",
        "DOCK-E-LATE",
        "%DOCK-E-LATE,",
        "134578194",
        "0x8058012",
        "%X08058012",
    ] {
        let line = site.msgctl(["get", key, "Ida", "-2"]).success();
        assert_eq!(line, "%DOCK-E-LATE, Ida is -2 hours late\n", "for {key}");
    }
    assert_eq!(site.msgctl(["get", "dock-f-shut", "--fields", "severity"]).success(), "%F\n");
    assert_eq!(site.msgctl(["get", "SYSTEM-W-ABORT"]).success(), "%SYSTEM-W-ABORT, abort\n");
}

#[test]
fn a_prefix_finds_its_own_message_where_two_catalogs_share_a_code() {
    let site = dock();
    site.save("catalogs/yard.msg", ".FACILITY YARD,5\nWET <rain>/ERROR\n");
    let _daemon = site.start();
    assert_eq!(site.msgctl(["get", "YARD-I-WET"]).success(), "%YARD-I-WET, rain\n");
    assert_eq!(
        site.msgctl(["get", "--catalog", "yard", "0x0805800A"]).success(),
        "%YARD-E-WET, rain\n"
    );
}

#[test]
fn a_bare_set_and_number_is_answered_only_if_one_catalog_has_it() {
    let site = Site::new();
    site.save("catalogs/a.msg", "$set 1\n1 a one\n2 a two\n");
    site.save("catalogs/b.msg", "$set 1\n1 b one\n");
    let _daemon = site.start();
    assert_eq!(site.msgctl(["get", "1.2"]).success(), "a two\n");
    assert_has(
        &site.msgctl(["get", "1.1"]).exits(1).err,
        "1.1 is in a and b; choose one with --catalog",
    );
    assert_eq!(site.msgctl(["get", "--catalog", "b", "1"]).success(), "b one\n");
}

#[test]
fn the_environment_chooses_fields_and_language_and_flags_win() {
    let site = dock();
    let _daemon = site.start();
    let get = |variables: &[(&str, &str)], flags: &[&str]| {
        site.command(built("msgctl"))
            .envs(variables.iter().copied())
            .args(["get", "DOCK_SHUT"])
            .args(flags)
            .run()
    };
    let german = [("LC_ALL", "de_AT.UTF-8"), ("MSGD_FIELDS", "/NOFAC/NOID")];
    assert_eq!(get(&german, &[]).success(), "%W, das Tor ist zu\n");
    assert_eq!(
        get(&german, &["--language", "C", "--fields", "/NOSEV"]).success(),
        "The \"gate\" is shut\n"
    );
    assert_eq!(
        get(&[("MSGD_LANGUAGE", "fr:de")], &["--fields", "text"]).success(),
        "Das Tor ist zu\n"
    );
    assert_has(
        &get(&[("MSGD_FIELDS", "txet")], &[]).exits(2).err,
        "MSGD_FIELDS: `TXET` is not a message field",
    );
}

#[test]
fn an_unknown_name_prints_nomsg_and_suggests_the_nearest() {
    let site = dock();
    let _daemon = site.start();
    let outcome = site.msgctl(["get", "0x08058322"]).exits(1);
    assert_eq!(outcome.out, "%DOCK-E-NOMSG, Message number 08058322\n");
    assert_has(&site.msgctl(["get", "DOCK_FUL"]).exits(1).err, "did you mean DOCK_FULL");
    assert_has(&site.msgctl(["get", "DOCK-E-FUL"]).exits(1).err, "did you mean DOCK-E-FULL");
    assert_has(&site.msgctl(["get", "--catalog", "dokc", "X"]).exits(1).err, "did you mean dock?");
    assert_has(&site.msgctl(["get", "0xFFFFFFFFF"]).exits(2).err, "is not a message code");
}

#[test]
fn wrong_arguments_leave_marks_and_a_warning() {
    let outcome =
        dock().msgctl(["get", "--file", "catalogs/dock.msg", "DOCK_FULL", "two"]).exits(0);
    assert_eq!(outcome.out, "%DOCK-E-FULL, berth <!UL? two> is taken by <!AS?>\n");
    assert_has(&outcome.err, "DOCK_FULL takes (integer, string)");
}

#[test]
fn with_no_daemon_the_error_says_how_to_start_one() {
    for words in
        [&["get", "A_B"][..], &["list"], &["status"], &["reload"], &["accept"], &["search", "x"]]
    {
        assert_has(&Site::new().msgctl(words).exits(1).err, "`systemctl start msgd`");
    }
}

#[test]
fn follow_prints_each_new_wording() {
    let site = dock();
    let _daemon = site.start();
    let mut command = site.command(built("msgctl"));
    let mut child =
        command.args(["get", "--follow", "DOCK_SHUT"]).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let first = lines.next();
    site.save("catalogs/dock.msg", DOCK.replace("is shut", "is locked"));
    let second = lines.next();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(first.unwrap().unwrap(), "%DOCK-W-SHUT, the \"gate\" is shut");
    assert_eq!(second.unwrap().unwrap(), "%DOCK-W-SHUT, the \"gate\" is locked");
}

#[test]
fn list_gives_one_json_object_a_line_for_files_and_for_what_is_served() {
    let site = dock();
    let _daemon = site.start();
    let objects = |words: &[&str]| -> Vec<serde_json::Value> {
        site.msgctl(words)
            .success()
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    };
    let from_file = objects(&["list", "--json", "catalogs/dock.msg"]);
    let first = json!({
        "catalog": "dock", "language": "C", "symbol": "DOCK_FULL", "code": 0x0805_800A,
        "facility": "DOCK", "ident": "FULL", "severity": "error", "fao_count": 2, "user_value": 9,
        "text": "berth !UL is taken by !AS",
    });
    assert_eq!((&from_file[0], &from_file[2]["text"]), (&first, &json!("the \"gate\" is shut")));
    assert_eq!(objects(&["list", "--json", "--language", "C"]), from_file);
    assert_eq!(objects(&["list", "--json"]).len(), 4);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let site = Site::new();
    let messages: String =
        (0..4000).map(|n| format!("M{n} <a text of some length>/ERROR\n")).collect();
    site.save("big.msg", format!(".FACILITY BIG,1\n{messages}"));
    let mut command = site.command(built("msgctl"));
    command.args(["list", "big.msg"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 1]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (None, &b""[..]));
}

#[test]
fn fao_types_its_words_by_their_directives() {
    let site = Site::new();
    let line = site
        .msgctl(["fao", "!AS !UL !XB !SL !UL", "010", "010", "%X1F", "-0x10", "%O10"])
        .success();
    assert_eq!(line, "010 10 1F -16 8\n");
    assert_has(&site.msgctl(["fao", "ok !Q"]).exits(1).err, "`!Q`, in column 4");
}

#[test]
fn set_message_prints_lines_that_a_shell_takes_as_they_are() {
    let site = Site::new();
    let script = r#"
        eval "$("$0" set-message "it's \$(x)/NOFAC" /NOID)"; echo "$MSGD_CATALOG"; "$0" get 0x2C
        eval "$("$0" set-message /FAC/DELETE)"; echo "${MSGD_CATALOG-none}"; "$0" get 0x2C"#;
    let out = site.command("sh").args(["-c", script]).arg(built("msgctl")).run().success();
    assert_eq!(out, "it's $(x)\n%F, abort\nnone\n%SYSTEM-F, abort\n");
    assert_has(
        &site.msgctl(["set-message", "/NOFAX"]).exits(2).err,
        "`NOFAX` is not a message field",
    );
}
