use crate::{assert_has, dock};

#[test]
fn a_line_from_a_log_leads_to_the_file_and_line() {
    let site = dock();
    let _daemon = site.start();
    for line in [
        "Mar  3 10:01:02 host app[7]: %DOCK-E-LATE, the Ida May is 14 hours late",
        "The Ida May is 1 hour   late",
        "-DOCK-E-LATE, an older wording",
        "%NONAME-E-NOMSG, Message number 08058012",
        "dock_late",
        "app[7]: signalled DOCK_LATE twice",
        "app[7]: failed, status = %X08058012",
        "0x08058012",
    ] {
        let found = site.msgctl(["search", line]).success();
        assert!(found.starts_with("%DOCK-E-LATE, !AS is !SL hour!%S late\n"), "{line}: {found}");
        assert_has(&found, "0x08058012 (134578194): facility 5, message 2, severity error");
        assert!(found.ends_with("catalogs/dock.msg:4 (C)\n"), "{line}: {found}");
    }
    assert_has(&site.msgctl(["search", "nothing like it"]).exits(1).err, "no served message");
    assert_has(&site.msgctl(["search", "%RMS-E-FNF, file not found"]).success(), "built in");
}

#[test]
fn translations_and_overrides_are_shown_with_the_base() {
    let site = dock();
    site.save("overrides/dock.msg", ".FACILITY DOCK,5\n\nSHUT <come back later>/ERROR\n");
    let _daemon = site.start();
    let found = site.msgctl(["search", "Tor", "ist"]).success();
    assert_has(&found, "languages  C de\n");
    assert_has(&found, "catalogs/dock.msg:5 (C)\n");
    assert_has(&found, "catalogs/de/dock.msg:2 (de)\n");
    assert_has(&found, "overrides/dock.msg:3 (C, an override)\n");
}

#[test]
fn one_line_of_a_text_or_a_line_cut_short_is_enough() {
    let site = dock();
    site.save(
        "catalogs/hp.mpe",
        "$SET 3\n4 THE BERTH IS CLOSED UNTIL !.%\nNOTHING WAS UNLOADED AT THE QUAY\n",
    );
    let _daemon = site.start();
    for line in ["app: THE BERTH IS CLOSED UNTIL MAY.", "app: NOTHING WAS UNLOADED AT T", "3.4"] {
        assert_has(&site.msgctl(["search", line]).success(), "catalogs/hp.mpe:2 (C)");
    }
}

#[test]
fn a_symbol_or_a_code_finds_every_catalog_that_has_it_in_any_letter_case() {
    let site = dock();
    site.save("catalogs/pier.msg", ".FACILITY PIER,5\n.SEVERITY ERROR\nONE <one>\nTWO <two>\n");
    site.save("catalogs/quay.msg", "$set Dock_\nFull the tide\nFuller the moon\n");
    site.save("catalogs/de/quay.msg", "$set 1\n9 nur deutsch\n");
    site.save("catalogs/words.msg", "$set 1\n1 see DOCK_FULL and NO_SUCH\n");
    let _daemon = site.start();
    let catalogs = |line: &str| {
        let found = site.msgctl(["search", line]).success();
        let names = found.lines().filter_map(|line| line.strip_prefix("  catalog"));
        names.map(str::trim).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(catalogs("dock_full"), "dock quay");
    assert_eq!(catalogs("0x0805800A"), "dock pier");
    assert_eq!(catalogs("1.9"), "quay");
    assert_eq!(catalogs("PIER_ONE and DOCK_FULLER"), "pier quay");
    assert_eq!(catalogs("DOCK_FULL: the tide"), "quay");
    assert_eq!(catalogs("NO_SUCH"), "words");
}

#[test]
fn letter_case_and_white_space_do_not_count_in_any_alphabet() {
    let site = dock();
    site.save("catalogs/quay.msg", "$set 1\n1 Über  den\\tKai\n2 Along the Quay\n");
    let _daemon = site.start();
    for (line, number) in [
        ("app: üBER den kai", 1),
        ("über\u{A0}den   KAI", 1),
        (" ALONG the quay ", 2),
        ("along  the quay", 2),
        ("along\tthe quay", 2),
    ] {
        assert_has(&site.msgctl(["search", line]).success(), &format!("quay.msg:{}", number + 1));
    }
}
