//! A release's libraries and `msgctl` read and drive today's daemon.

use msgd_tests::{Run, openvms};
use serde_json::Value;

use crate::catalogs::{assert_msgctl_answers, deploy, kinds, questions};
use crate::installation::{configure, releases, site_with, today};
use crate::kept::region_settings;
use crate::reader::Reader;

#[test]
fn released_clients_follow_todays_daemon_through_edits_and_regions() {
    let today = today();
    let settings = region_settings(&today);
    for release in releases() {
        for (setting, other) in settings.iter().zip(settings.iter().cycle().skip(1)) {
            eprintln!("with {setting}");
            let site = site_with(&format!("{setting}\nregion_spare_kib = 4"));
            deploy(&site, &today, 1);
            let _daemon = today.start(&site);
            let mut reader = Reader::start(&site, &release, &release);
            reader.assert_answers(&questions(&today, 1));
            assert_msgctl_answers(&site, &release, &questions(&today, 1));

            let (first_region, mut edition) = (site.region(), 1);
            while edition == 1 || site.region() == first_region {
                edition += 1;
                assert!(edition < 100, "the region never filled");
                deploy(&site, &today, edition);
                reader.wait_for(&questions(&today, edition));
            }
            assert_msgctl_answers(&site, &release, &questions(&today, edition));

            let filled_region = site.region();
            configure(&site, other);
            release.msgctl(&site, "reload").success();
            assert_ne!(site.region().parent(), filled_region.parent());
            deploy(&site, &today, edition + 1);
            reader.wait_for(&questions(&today, edition + 1));
        }
    }
}

#[test]
fn the_domains_that_released_clients_pass_over_are_served() {
    let (site, today) = (site_with(""), today());
    deploy(&site, &today, 1);
    let _daemon = today.start(&site);
    for (msgid, text) in
        [("%s pays %d", "%s zahlt %d (1)\n"), ("%s mails %d", "%s sendet %d (1)\n")]
    {
        let mut get = today.program(&site, "msgctl");
        assert_eq!(get.args(["get", "--language", "de", "--msgid", msgid]).run().success(), text);
    }
}

#[test]
fn released_msgctl_lists_all_that_it_listed_from_its_own_daemon() {
    for release in releases() {
        let [before, now] = [&release, &today()].map(|server| {
            let site = site_with("");
            deploy(&site, server, 1);
            let _daemon = server.start(&site);
            release.msgctl(&site, "list").success();
            release.msgctl(&site, "list --json").success()
        });
        assert!(before.contains("!AS waits for !UL order!%S (1)"), "{before}");
        for line in before.lines() {
            assert!(now.lines().any(|it| it == line), "{line} is not among:\n{now}");
        }
    }
}

#[test]
fn released_msgctl_traces_each_line_to_its_catalog() {
    let (site, today) = (site_with(""), today());
    deploy(&site, &today, 1);
    let _daemon = today.start(&site);
    for release in releases() {
        for question in questions(&today, 1) {
            let mut search = release.program(&site, "msgctl");
            let outcome = search.args(["search", &question.answer]).run();
            let found = outcome.out + &outcome.err;
            let names = |line: &str| line.split_whitespace().eq(["catalog", question.catalog]);
            assert!(found.lines().any(names), "{question:?}:\n{found}");
            assert!(found.contains(&*site.path("").to_string_lossy()), "no source:\n{found}");
        }
    }
}

#[test]
fn released_msgctl_reports_reloads_and_accepts() {
    let today = today();
    for release in releases() {
        // Only a reload finds an edit.
        let site = site_with("watch = false\nrescan_seconds = 0");
        deploy(&site, &today, 1);
        site.save("catalogs/gate.msg", openvms("GATE", 1, &[("OPEN", "open")]));
        site.save("catalogs/door.msg", openvms("DOOR", 2, &[("OPEN", "open")]));
        let daemon = today.start(&site);
        let state_of = |name: &str| {
            let status = release.msgctl(&site, "status --json").out;
            let status: Value = serde_json::from_str(&status).unwrap();
            assert_eq!((&status["alive"], &status["pid"]), (&true.into(), &daemon.pid().into()));
            let mut catalogs = status["catalogs"].as_array().unwrap().iter();
            catalogs.find(|it| it["name"] == name).expect(name)["state"].clone()
        };
        release.msgctl(&site, "status").success();
        kinds(&today).for_each(|kind| assert_eq!(state_of(kind.catalog), "served"));

        deploy(&site, &today, 2);
        assert!(release.msgctl(&site, "reload").success().contains("is now served"));
        assert_msgctl_answers(&site, &release, &questions(&today, 2));

        site.save("catalogs/gate.msg", openvms("GATE", 1, &[("SHUT", "shut"), ("OPEN", "open")]));
        site.save("catalogs/door.msg", ".FACILITY");
        site.save("catalogs/rival.msg", openvms("RIVAL", 42, &[("A", "takes a code of orders")]));
        release.msgctl(&site, "reload").exits(1);
        assert_eq!(["gate", "door", "rival"].map(state_of), ["held", "broken", "clashing"]);
        assert!(release.msgctl(&site, "status").exits(1).out.contains("gate is held"));
        let metrics = release.msgctl(&site, "status --prometheus").out;
        assert!(metrics.contains(r#"msgd_catalog_state{catalog="gate",state="held"} 1"#));

        assert_eq!(release.msgctl(&site, "get 0x0801800A").success(), "%GATE-E-OPEN, open\n");
        assert!(release.msgctl(&site, "accept gate").success().starts_with("gate: accepted"));
        assert_eq!(release.msgctl(&site, "get 0x0801800A").success(), "%GATE-E-SHUT, shut\n");
    }
}

/// As when the package has been upgraded and the daemon has yet to restart.
#[test]
fn todays_clients_follow_a_released_daemon() {
    let today = today();
    for release in releases() {
        let site = site_with("");
        deploy(&site, &release, 1);
        let _daemon = release.start(&site);
        let mut reader = Reader::start(&site, &release, &today);
        reader.assert_answers(&questions(&release, 1));
        deploy(&site, &release, 2);
        reader.wait_for(&questions(&release, 2));
        today.msgctl(&site, "reload").success();
        today.msgctl(&site, "status").success();
        assert_msgctl_answers(&site, &today, &questions(&release, 2));
    }
}
