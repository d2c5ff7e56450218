//! What the daemon makes of gettext's files.

use std::fs;

use msgd_client::Msgid;
use msgd_tests::{Signal, Site, wait_until};

use crate::{edit, po, save_mo};

fn text(site: &Site, domain: &str, language: &str, msgid: &str) -> String {
    site.options().language(language).open().unwrap().translate(Msgid::new(domain, msgid))
}

#[test]
fn a_template_beside_a_file_gives_its_domain_and_is_no_source() {
    let site = Site::new();
    site.save("catalogs/app/po/de.po", po("", &[("a", "de")]));
    let _daemon = site.start();
    assert_eq!(text(&site, "app", "de", "a"), "de");
    site.save("catalogs/app/po/Shop.pot", "not even a template");
    wait_until("the domain is the template's", || text(&site, "Shop", "de", "a") == "de");
    assert_eq!(text(&site, "app", "de", "a"), "a");
    fs::remove_file(site.path("catalogs/app/po/Shop.pot")).unwrap();
    wait_until("the domain is the directory's", || text(&site, "app", "de", "a") == "de");
    site.msgctl(["reload"]).success();
}

#[test]
fn a_source_hides_the_file_that_was_made_of_it_and_applications_share_a_domain() {
    let site = Site::new();
    save_mo(
        &site,
        "catalogs/blog/de/LC_MESSAGES/django.mo",
        &po("", &[("a", "old"), ("gone", "old")]),
    );
    site.save("catalogs/blog/de/LC_MESSAGES/django.po", po("", &[("a", "blog")]));
    save_mo(
        &site,
        "catalogs/shop/de/LC_MESSAGES/django.mo",
        &po("", &[("a", "shop"), ("b", "shop")]),
    );
    let _daemon = site.start();
    assert_eq!(
        ["a", "b", "gone"].map(|it| text(&site, "django", "de", it)),
        ["blog", "shop", "gone"]
    );
    let checked = site.msgctl(["check", "catalogs"]).exits(0).err;
    assert!(
        checked.contains("blog/de/LC_MESSAGES/django.po has another text for `a`, and comes first"),
        "{checked}"
    );
}

#[test]
fn a_catalog_in_another_format_may_have_the_same_name() {
    let site = Site::new();
    site.save("catalogs/shop.msg", "$set 1\n1 one %s\n");
    site.save("catalogs/de/shop.msg", "$set 1\n1 eins %s\n");
    site.save("catalogs/de/shop.po", po("", &[("a", "klein")]));
    site.save("catalogs/de/SHOP.po", po("", &[("a", "GROSS")]));
    let _daemon = site.start();
    let numbered =
        || site.msgctl(["get", "--raw", "--language", "de", "--catalog", "shop", "1.1"]).success();
    assert_eq!(
        [numbered(), text(&site, "shop", "de", "a"), text(&site, "SHOP", "de", "a")],
        ["eins %s\n", "klein", "GROSS"]
    );

    site.save("catalogs/shop.msg", "$set 1\n1 one %d\n");
    site.wait_for_state("shop", "held");
    edit(&site, "catalogs/de/shop.po", po("", &[("a", "neu")]));
    assert_eq!([numbered(), text(&site, "shop", "de", "a")], ["eins %s\n", "neu"]);
}

#[test]
fn the_last_good_version_outlasts_an_error_a_restart_and_a_reboot() {
    let site = Site::new();
    site.save("catalogs/x/po/de.po", po("", &[("a", "gut")]));
    // It is compiled in a process of its own.
    let long = "x".repeat(600_000);
    save_mo(&site, "catalogs/fr/LC_MESSAGES/x.mo", &po("", &[("a", "bon"), (&long, &long)]));
    let daemon = site.start();
    let mo = fs::read(site.path("catalogs/fr/LC_MESSAGES/x.mo")).unwrap();
    site.save("catalogs/fr/LC_MESSAGES/x.mo", &mo[..mo.len() - 100]);
    edit(&site, "catalogs/x/po/de.po", "msgid \"a\"\nmsgstr \"offen\n");
    let problems = site.wait_for_state("x", "broken");
    assert!(
        problems.contains("de.po:2: the string is not closed") && problems.contains("cut short"),
        "{problems}"
    );
    daemon.end(Signal::SIGKILL);
    site.start().end(Signal::SIGTERM);
    site.reboot();
    let _daemon = site.start();
    assert_eq!(["de", "fr"].map(|it| text(&site, "x", it, "a")), ["gut", "bon"]);
    assert_eq!(site.catalog("x")["languages"], serde_json::json!(["de", "fr"]));

    fs::remove_file(site.path("catalogs/x/po/de.po")).unwrap();
    wait_until("the file is withdrawn", || text(&site, "x", "de", "a") == "a");
}
