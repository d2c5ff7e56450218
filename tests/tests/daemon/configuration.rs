//! `msgd.toml`.

use std::fs;

use msgd_tests::{Daemon, Run, Site, built, saying};

use crate::text;

/// The file names the catalog directories.
fn start(site: &Site) -> Daemon {
    let mut command = site.command(built("msgd"));
    command.args(["--config", "msgd.toml"]);
    Daemon::start(site, command)
}

fn refusal(content: impl AsRef<[u8]>) -> String {
    let site = Site::new();
    site.save("msgd.toml", content);
    let refusal = site.daemon_command().run().exits(1).err;
    assert!(!site.path("run").exists());
    refusal
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_the_remedy() {
    for (line, expected) in [
        ("rescan_second = 5", "did you mean `rescan_seconds`?"),
        ("held-changes = \"hold\"", "did you mean `held_changes`?"),
        ("colour = 1", "`catalogs`"),
        ("region = \"fiel\"", "did you mean `file`?"),
        ("rescan_seconds = -1", "a whole number"),
        ("rescan_seconds = \"5\"", "a whole number"),
        ("catalogs = \"one\"", "a list"),
        ("region = file", "quote"),
        ("region = \u{201C}file\u{201D}", "quot"),
        ("region\u{A0}= \"file\"", "non-breaking space"),
        ("<<<<<<< HEAD\nwatch = true\n=======\nwatch = false\n>>>>>>> theirs", "conflict"),
    ] {
        let refusal = refusal(format!("# Ours.\n{line}\n"));
        assert!(refusal.contains("msgd.toml:2") && refusal.contains(expected), "{line}: {refusal}");
    }
    assert!(refusal(b"\x7FELF\x02\x01\x01\0\0\0\0\0\x01\x02\0\x03").contains("msgd.toml"));
    assert!(refusal("version = 2\nsomething_new = 1\n").contains("upgrade msgd"));
}

#[test]
fn a_file_that_was_asked_for_must_be_there() {
    let site = Site::new();
    let outcome = site.command(built("msgd")).args(["--config", "typo.toml"]).run();
    assert!(outcome.exits(1).err.contains("cannot read the configuration file typo.toml"));
}

#[test]
fn untidy_forms_of_the_file_mean_the_same() {
    let clean = "# Caf\u{E9}\ncatalogs = [\"caf\u{E9} menu\"]\nregion = \"file\"\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{clean}");
    let forms: [(&str, Vec<u8>); 14] = [
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE", utf16(clean, u16::to_le_bytes)),
        ("UTF-16BE", utf16(clean, u16::to_be_bytes)),
        ("Windows-1252", clean.chars().map(|c| c as u8).collect()),
        ("CR LF", clean.replace('\n', "\r\n").into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("no final newline", clean.trim_end().into()),
        ("blanks and tabs", clean.replace('\n', " \t\n").replace(" = ", "\t=\t").into()),
        ("form feeds", clean.replace('\n', "\n\x0C\n").into()),
        ("a final Ctrl-Z", format!("{clean}\x1A").into()),
        ("NUL padding", format!("{clean}{}", "\0".repeat(300)).into()),
        ("decomposed accents", clean.replace('\u{E9}', "e\u{301}").into()),
    ];
    for (form, content) in forms {
        let site = Site::new();
        site.save("caf\u{E9} menu/app.msg", saying("found"));
        site.save("msgd.toml", content);
        let _daemon = start(&site);
        assert_eq!(text(&site.client(), "APP_HELLO").as_deref(), Some("found"), "{form}");
        assert!(site.region().starts_with(site.path("run")), "{form}");
    }
}

#[test]
fn a_directory_whose_name_has_decomposed_accents_can_be_named() {
    let site = Site::new();
    site.save("cafe\u{301}/app.msg", saying("found"));
    site.save("msgd.toml", "catalogs = ['cafe\u{301}']");
    let _daemon = start(&site);
    assert_eq!(text(&site.client(), "APP_HELLO").as_deref(), Some("found"));
}

#[test]
fn a_bad_file_on_hup_leaves_the_running_settings_alone() {
    let site = Site::new();
    let good = "catalogs = ['catalogs']\nheld_changes = 'publish'\n";
    site.save("msgd.toml", good);
    site.save("catalogs/app.msg", saying("first"));
    let (_daemon, client) = (start(&site), site.client());
    for (content, cause, words) in [
        (Some("catalogs = []\nwacth = false\n"), "did you mean `watch`?", "second !AS"),
        (Some("catalogs = []\nstate_dir = 'elsewhere'\n"), "only on a restart", "third !UL"),
        (None, "cannot read", "fourth"),
    ] {
        fs::remove_file(site.path("msgd.toml")).unwrap();
        content.map(|content| site.save("msgd.toml", content));
        let complaint = site.msgctl(["reload"]).exits(1).err;
        assert!(complaint.contains(cause) && complaint.contains("the running settings stay"));
        site.msgctl(["status"]).exits(1);
        site.save("catalogs/app.msg", saying(words));
        site.wait_for(&client, "APP_HELLO", words);
    }
    site.save("msgd.toml", good);
    site.msgctl(["reload"]).success();
}

#[test]
fn hup_applies_each_setting() {
    let site = Site::new();
    site.save("one/app.msg", saying("one"));
    site.save("two/app.msg", saying("two"));
    site.save("msgd.toml", "catalogs = ['one']\nwatch = false\nrescan_seconds = 0");
    let (_daemon, client) = (start(&site), site.client());
    let apply = |settings: &str| {
        site.save("msgd.toml", settings);
        site.msgctl(["reload"]).success();
        text(&client, "APP_HELLO")
    };
    assert_eq!(
        apply("catalogs = ['two', 'one']\nwatch = false\nrescan_seconds = 1").unwrap(),
        "two"
    );
    site.save("two/app.msg", saying("rescanned"));
    site.wait_for(&client, "APP_HELLO", "rescanned");
    assert_eq!(apply("catalogs = ['one']\nrescan_seconds = 0").unwrap(), "one");
    site.save("one/app.msg", saying("watched !AS"));
    site.wait_for_state("app", "held");
    assert_eq!(apply("catalogs = ['one']\nheld_changes = 'publish'").unwrap(), "watched !AS");

    let shared = site.region();
    assert_eq!(apply("catalogs = ['one']\nregion = 'file'").unwrap(), "watched !AS");
    assert!(site.region().starts_with(site.path("run")) && !shared.exists());
    assert_eq!(apply("catalogs = []"), None);
}

#[test]
fn swapping_two_directories_swaps_which_one_overrides() {
    let site = Site::new();
    site.save("one/app.msg", saying("one"));
    site.save("two/app.msg", saying("two"));
    site.save("msgd.toml", "catalogs = ['one', 'two']");
    let (_daemon, client) = (start(&site), site.client());
    assert_eq!(text(&client, "APP_HELLO").unwrap(), "one");
    site.save("msgd.toml", "catalogs = ['two', 'one']");
    site.msgctl(["reload"]).success();
    assert_eq!(text(&client, "APP_HELLO").unwrap(), "two");
}

#[test]
fn paths_start_at_the_file_and_the_command_line_wins() {
    let site = Site::new();
    site.save("etc/msgd.toml", "catalogs = ['own']\nruntime_dir = '../run'\nstate_dir = 'kept'");
    site.save("etc/own/app.msg", saying("the file's"));
    site.save("catalogs/app.msg", saying("the command line's"));
    for (more, expected) in
        [(&[][..], "the file's"), (&["--catalogs", "catalogs"], "the command line's")]
    {
        let mut command = site.command(built("msgd"));
        command.args(["--config", "etc/msgd.toml"]).args(more).env("MSGD_RUNTIME_DIR", "unused");
        Daemon::start(&site, command).end(msgd_tests::Signal::SIGTERM);
        assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), expected);
        assert!(site.path("etc/kept/manifest.json").exists());
    }
}
