//! What two catalogs both have, and the digest.

use std::fs;

use msgd_tests::{Site, openvms, saying};

use crate::{RESTARTS, text};

const FIRST: u32 = 0x0801_800A;
const SECOND: u32 = FIRST + 8;

/// Saves a catalog of facility 1, whose every text is its name.
fn save(site: &Site, directory: &str, name: &str, count: usize) {
    let messages = [("A", name), ("B", name)];
    site.save(
        &format!("{directory}/{name}.msg"),
        openvms(&name.to_uppercase(), 1, &messages[..count]),
    );
}

fn digest(site: &Site) -> String {
    site.msgctl(["reload"]);
    site.status()["digest"].as_str().unwrap().to_owned()
}

#[test]
fn a_code_stays_with_the_catalog_that_had_it_first() {
    let site = Site::new();
    save(&site, "catalogs", "zebra", 1);
    let mut daemon = site.start();
    save(&site, "overrides", "ant", 2);
    assert!(site.wait_for_state("ant", "clashing").contains("ant clashes with zebra over 1 code"));
    save(&site, "catalogs", "zebra", 2);
    site.wait_for_state("zebra", "clashing");
    let before = digest(&site);
    for restart in RESTARTS {
        daemon = restart.of(&site, daemon);
        assert_eq!(
            [FIRST, SECOND].map(|code| text(&site.client(), code).unwrap()),
            ["zebra", "ant"]
        );
        for name in ["ant", "zebra"] {
            let named = site.options().catalog(name).open().unwrap();
            assert_eq!([FIRST, SECOND].map(|code| text(&named, code).unwrap()), [name; 2]);
        }
        assert_eq!(digest(&site), before);
    }
    assert!(site.msgctl(["status"]).exits(1).out.contains("facility number"));
    assert!(site.msgctl(["check", "overrides", "catalogs"]).err.contains("clashes with"));

    fs::remove_file(site.path("catalogs/zebra.msg")).unwrap();
    site.wait_for(&site.client(), FIRST, "ant");
    site.wait_for_state("ant", "served");
    save(&site, "catalogs", "zebra", 2);
    site.wait_for_state("zebra", "clashing");
    assert_eq!(text(&site.client(), FIRST).unwrap(), "ant");
}

#[test]
fn a_clash_comes_and_goes_with_one_message_and_leaves_the_others_as_they_were() {
    let site = Site::new();
    site.save("msgd.toml", "held_changes = 'publish'");
    save(&site, "catalogs", "ant", 1);
    save(&site, "catalogs", "zebra", 1);
    let with = |facility, ident| openvms("BEE", facility, &[(ident, "bee")]);
    site.save("catalogs/bee.msg", with(2, "A"));
    site.save("catalogs/cow.msg", with(3, "B"));
    let _daemon = site.start();
    let (zebra, before) = (site.wait_for_state("zebra", "clashing"), digest(&site));

    site.save("catalogs/bee.msg", with(2, "B"));
    assert!(site.wait_for_state("bee", "clashing").contains("with cow over 1 symbol (BEE_B"));
    site.save("catalogs/cow.msg", with(3, "C"));
    site.wait_for_state("bee", "served");
    site.save("catalogs/bee.msg", with(2, "A"));
    site.save("catalogs/cow.msg", with(3, "B"));
    assert_eq!((digest(&site), site.wait_for_state("zebra", "clashing")), (before, zebra));
}

#[test]
fn a_clash_over_a_code_names_the_symbol_that_the_code_has_now() {
    let site = Site::new();
    site.save("msgd.toml", "held_changes = 'publish'");
    save(&site, "catalogs", "ant", 1);
    save(&site, "catalogs", "zebra", 1);
    let _daemon = site.start();
    assert!(site.wait_for_state("zebra", "clashing").contains("(ZEBRA_A, for one)"));

    site.save("catalogs/zebra.msg", openvms("ZEBRA", 1, &[("RENAMED", "zebra")]));
    site.trace();
    let problems = site.wait_for_state("zebra", "clashing");
    assert!(problems.contains("(ZEBRA_RENAMED, for one)"), "{problems}");
}

#[test]
fn on_a_fresh_start_priority_decides_and_then_the_name() {
    for (directory, winner) in [("overrides", "zebra"), ("catalogs", "ant")] {
        let site = Site::new();
        save(&site, directory, "zebra", 1);
        save(&site, "catalogs", "ant", 1);
        let _daemon = site.start();
        assert_eq!(text(&site.client(), FIRST).unwrap(), winner);
    }
}

#[test]
fn a_symbol_a_uuid_or_a_name_stays_with_the_first_too() {
    let group = |name: &str| {
        format!(
            "MESSAGE GROUP {name} LANGUAGE IS \"en_US\";\n\
             {name}-a VALUE IS 1 CLASS IS NO-OUTPUT-ERROR TEXT IS \"x\";\nEND MESSAGE GROUP;\n"
        )
    };
    let site = Site::new();
    site.save("catalogs/z/app.msg", saying("first"));
    site.save("catalogs/zebra.stdl", group("zebra"));
    let mut daemon = site.start();
    site.save("catalogs/a/app.msg", saying("same name"));
    site.save("catalogs/ant.msg", openvms("APP", 2, &[("HELLO", "same symbol")]));
    site.save("catalogs/bee.stdl", group("bee"));
    site.trace();
    for restart in RESTARTS {
        daemon = restart.of(&site, daemon);
        assert!(
            site.wait_for_state("app", "clashing").contains("a/app.msg: the file is not served")
        );
        assert!(site.wait_for_state("ant", "clashing").contains("1 symbol (APP_HELLO"));
        assert!(site.wait_for_state("bee", "clashing").contains("with zebra over the UUID 0000"));
        assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "first");
    }
}

#[test]
fn hosts_that_give_the_same_answers_have_the_same_digest() {
    let other = openvms("OTHER", 2, &[("A", "caf\u{E9}")]);
    let plain = Site::new();
    plain.save("catalogs/app.msg", saying("site"));
    plain.save("catalogs/de/app.msg", saying("deutsch"));
    plain.save("catalogs/other.msg", &other);
    let _daemon = plain.start();

    // Another order, history, layout and encoding, an override, a hold and a broken file.
    let winding = Site::new();
    let _daemon = winding.start();
    let untidy = format!("! Ours.\n{other}").replace('\n', "\r\n");
    winding.save("overrides/x/OTHER.MSG;3", untidy.chars().map(|c| c as u8).collect::<Vec<_>>());
    let mut seen = vec![digest(&winding)];
    for (path, words) in
        [("catalogs", "vendor"), ("catalogs/de/LC_MESSAGES", "deutsch"), ("overrides", "site")]
    {
        winding.save(&format!("{path}/app.msg"), saying(words));
        let digest = digest(&winding);
        assert!(!seen.contains(&digest), "{path} changed the answers and not the digest");
        seen.push(digest);
    }
    winding.save("catalogs/app.msg", saying("held !AS"));
    winding.save("catalogs/broken.msg", ".FACILITY");
    assert_eq!(digest(&winding), digest(&plain));
}

#[test]
fn hosts_with_the_same_files_and_another_winner_have_other_digests() {
    let digests = [["ant", "zebra"], ["zebra", "ant"]].map(|[first, second]| {
        let site = Site::new();
        save(&site, "catalogs", first, 1);
        let _daemon = site.start();
        save(&site, "catalogs", second, 1);
        digest(&site)
    });
    assert_ne!(digests[0], digests[1]);
}
