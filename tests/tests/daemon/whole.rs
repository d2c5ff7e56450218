//! A base, its translations and its overrides change together.

use std::fs;

use msgd_tests::Site;

use crate::RESTARTS;
use crate::formats::{Format, in_every_format};

/// A base's texts and its translation's.
type Release = [&'static [&'static str]; 2];

const OLD: Release = [&["saved", "deleted {}"], &["saved de", "deleted de {}"]];
const INSERTED: Release =
    [&["sent", "saved", "deleted {}"], &["sent de", "saved de", "deleted de {}"]];
const OTHER_ARGUMENTS: Release = [&["saved {}", "deleted {}"], &["saved de {}", "deleted de {}"]];

in_every_format!(
    a_deployment_is_held_whole_and_accepted_whole_whichever_file_lands_first,
    a_layer_keeps_the_messages_that_a_held_base_would_remove,
    a_layer_that_is_deleted_with_a_held_change_goes_with_it,
    a_layer_that_was_written_for_a_held_base_is_taken_back_if_it_landed_first,
    rewording_in_a_layer_goes_out_beside_a_held_change_of_another_message,
    check_against_finds_a_translation_that_would_be_held,
);

fn land(format: Format, site: &Site, root: &str, file: usize, texts: &[&str]) {
    let (directory, language) = [("", "en_US"), ("de_DE/", "de_DE")][file];
    site.save(&format!("{root}/{directory}{}", format.file()), format.source_in(language, texts));
}

fn serving(format: Format, release: Release) -> (Site, msgd_tests::Daemon) {
    let site = Site::new();
    (0..2).for_each(|file| land(format, &site, "catalogs", file, release[file]));
    let daemon = site.start();
    (site, daemon)
}

fn served(format: Format, site: &Site) -> [Vec<String>; 2] {
    ["C", "de_DE"].map(|language| format.served_in(site, language))
}

fn a_deployment_is_held_whole_and_accepted_whole_whichever_file_lands_first(format: Format) {
    for new in [INSERTED, OTHER_ARGUMENTS] {
        for order in [[0, 1], [1, 0]] {
            let (site, mut daemon) = serving(format, OLD);
            for file in order {
                land(format, &site, "catalogs", file, new[file]);
                site.trace();
                assert_eq!(served(format, &site), OLD, "{new:?} in the order {order:?}");
            }
            for restart in RESTARTS {
                daemon = restart.of(&site, daemon);
                assert_eq!(site.catalog("app")["state"], "held");
                assert_eq!(served(format, &site), OLD, "{new:?} after {restart:?}");
            }
            let version = site.client().version().0;
            site.msgctl(["accept"]).success();
            assert_eq!(served(format, &site), new);
            assert_eq!(site.client().version().0, version + 1);
        }
    }
}

fn a_layer_keeps_the_messages_that_a_held_base_would_remove(format: Format) {
    let (site, _daemon) = serving(format, OLD);
    (0..2).for_each(|file| land(format, &site, "catalogs", file, &OLD[file][..1]));
    let said = site.msgctl(["reload"]).exits(1).err;
    assert!(said.contains(&format!("de_DE/{}: the file waits", format.file())), "{said}");
    assert_eq!(served(format, &site), OLD);
}

fn a_layer_that_is_deleted_with_a_held_change_goes_with_it(format: Format) {
    let (site, _daemon) = serving(format, OLD);
    format.save(&site, INSERTED[0]);
    fs::remove_dir_all(site.path("catalogs/de_DE")).unwrap();
    msgd_tests::wait_until("its grace is over", || {
        site.catalog("app")["problems"].to_string().contains("the file has gone")
    });
    assert_eq!(served(format, &site), OLD);
    site.msgctl(["accept"]).success();
    assert_eq!(served(format, &site), [INSERTED[0]; 2]);
}

fn a_layer_that_was_written_for_a_held_base_is_taken_back_if_it_landed_first(format: Format) {
    let removed: Release = [&["saved"], &["saved de"]];
    let reworded: Release =
        [&["saved", "sent {}", "deleted {}"], &["saved de", "sent de {}", "gone de {}"]];
    // In some formats a message's symbol is its first word.
    let is_numbered = matches!(format, Format::Mpe | Format::XOpen);
    for new in [Some(removed), is_numbered.then_some(reworded)].into_iter().flatten() {
        for restart in [None].into_iter().chain(RESTARTS.map(Some)) {
            let (site, daemon) = serving(format, OLD);
            land(format, &site, "catalogs", 1, new[1]);
            site.msgctl(["reload"]).success();
            let _daemon = restart.into_iter().fold(daemon, |daemon, it| it.of(&site, daemon));
            land(format, &site, "catalogs", 0, new[0]);
            let said = site.msgctl(["reload"]).exits(1).err;
            assert!(said.contains("the file waits") && !said.contains("has not changed"), "{said}");
            assert_eq!(served(format, &site), OLD, "{new:?} after {restart:?}");
            site.msgctl(["accept"]).success();
            assert_eq!(served(format, &site), new);
        }
    }
}

fn rewording_in_a_layer_goes_out_beside_a_held_change_of_another_message(format: Format) {
    let (site, _daemon) = serving(format, OLD);
    format.save(&site, &["saved", "sent", "deleted {}"]);
    land(format, &site, "catalogs", 1, &["saved de better", "deleted de {}"]);
    land(format, &site, "overrides", 0, &["saved here"]);
    site.msgctl(["reload"]).exits(1);
    let expected = [["saved here", "deleted {}"], ["saved de better", "deleted de {}"]];
    assert_eq!(served(format, &site), expected);
}

fn check_against_finds_a_translation_that_would_be_held(format: Format) {
    let site = Site::new();
    for root in ["deployed", "catalogs"] {
        (0..2).for_each(|file| land(format, &site, root, file, OLD[file]));
    }
    let check = || site.msgctl(["check", "--against", "deployed", "catalogs"]);
    check().success();
    land(format, &site, "catalogs", 1, OTHER_ARGUMENTS[1]);
    assert!(check().exits(1).err.contains("would be left out"));
}

#[test]
fn a_translation_whose_texts_have_moved_is_held_with_its_file_and_line() {
    for format in [Format::Mpe, Format::XOpen] {
        let (site, _daemon) = serving(format, OLD);
        land(format, &site, "catalogs", 1, INSERTED[1]);
        let problems = site.wait_for_state("app", "held");
        let expected = format!("de_DE/{}:3: 1.1 would move from number 1 to 2", format.file());
        assert!(problems.contains(&expected), "{problems}");
        // The base is not to blame, so its own rewording goes out where no number is in doubt.
        format.save(&site, &["saved", "deleted {}", "", "extra"]);
        site.wait_for(&site.options().catalog("app").open().unwrap(), (1, 4), "extra");
        assert_eq!(site.catalog("app")["state"], "held");
    }
}

#[test]
fn new_text_at_a_number_in_doubt_waits_even_if_no_text_has_moved() {
    let format = Format::XOpen;
    let (site, _daemon) = serving(format, [&["saved", "deleted"], &["saved de", "deleted de"]]);
    format.save(&site, &["sent", "saved", "deleted"]);
    land(format, &site, "catalogs", 1, &["sent de", "saved de anew", "deleted de anew"]);
    site.save("catalogs/fr/app.msg", format.source(&["sent fr", "saved fr", "deleted fr"]));
    site.msgctl(["reload"]).exits(1);
    assert_eq!(format.served_in(&site, "de_DE"), ["saved de", "deleted de"]);
    assert_eq!(format.served_in(&site, "fr"), ["saved", "deleted"]);
    site.msgctl(["accept"]).success();
    assert_eq!(format.served_in(&site, "fr"), ["sent fr", "saved fr", "deleted fr"]);
}

#[test]
fn a_translation_that_accepting_would_put_out_of_step_is_named() {
    let (site, _daemon) = serving(Format::XOpen, OLD);
    Format::XOpen.save(&site, INSERTED[0]);
    let problems = site.wait_for_state("app", "held");
    assert!(problems.contains("de_DE/app.msg: the file goes by number and has not changed"));
    land(Format::XOpen, &site, "catalogs", 1, INSERTED[1]);
    assert!(!site.msgctl(["reload"]).exits(1).err.contains("has not changed"));
}

#[test]
fn a_new_language_for_a_held_base_waits_whichever_lands_first_and_also_if_that_base_goes_away() {
    let (format, old) = (Format::XOpen, &["saved", "deleted"]);
    let files = [
        ("catalogs/app.msg", ["sent", "saved", "deleted"]),
        ("catalogs/fr/app.msg", ["sent fr", "saved fr", "deleted fr"]),
    ];
    for order in [[0, 1], [1, 0]] {
        let (site, mut daemon) = serving(format, [old, &["", "", "", "", "spare de"]]);
        for (path, texts) in order.map(|file| files[file]) {
            site.save(path, format.source(&texts));
            site.trace();
        }
        // The tracer can be published just before the translation is taken back.
        site.msgctl(["reload"]).exits(1);
        assert_eq!(format.served_in(&site, "fr"), old);
        // The remedy that the status gives.
        let mended = ["saved", "deleted", "sent"];
        format.save(&site, &mended);
        for restart in RESTARTS {
            let said = site.msgctl(["reload"]).exits(1).err;
            assert!(said.contains("fr/app.msg: the file seems to be written for a"), "{said}");
            assert_eq!(format.served_in(&site, "fr")[..2], *old);
            daemon = restart.of(&site, daemon);
        }
        let french = ["saved fr", "deleted fr", "sent fr"];
        site.save(files[1].0, format.source(&french));
        site.msgctl(["reload"]).success();
        assert_eq!(format.served_in(&site, "fr"), french);
    }
}

#[test]
fn rewording_that_went_out_before_a_base_was_held_stays() {
    let (format, better) = (Format::XOpen, ["saved de better", "deleted de {}"]);
    let (site, _daemon) = serving(format, OLD);
    land(format, &site, "catalogs", 1, &better);
    site.msgctl(["reload"]).success();
    format.save(&site, INSERTED[0]);
    site.msgctl(["reload"]).exits(1);
    assert_eq!(format.served_in(&site, "de_DE"), better);
}

#[test]
fn a_translation_that_an_accept_left_behind_is_named_until_it_catches_up() {
    let (format, warning) = (Format::XOpen, "de_DE/app.msg: the file goes by number");
    let (site, daemon) = serving(format, OLD);
    format.save(&site, INSERTED[0]);
    site.wait_for_state("app", "held");
    assert!(site.msgctl(["accept"]).exits(0).err.contains(warning));
    let _daemon = RESTARTS[1].of(&site, daemon);
    assert!(site.msgctl(["status"]).out.contains(warning));
    land(format, &site, "catalogs", 1, INSERTED[1]);
    assert_eq!(site.msgctl(["reload"]).exits(0).err, "");
    assert_eq!(served(format, &site), INSERTED);
}

#[test]
fn a_held_translation_is_not_accepted_while_its_base_is_broken() {
    let format = Format::XOpen;
    let (site, _daemon) = serving(format, OLD);
    format.spoil(&site, INSERTED[0]);
    land(format, &site, "catalogs", 1, INSERTED[1]);
    assert!(site.msgctl(["reload"]).exits(1).err.contains("once the base is mended"));
    assert!(site.msgctl(["accept"]).exits(1).err.contains("app has a broken base"));
    assert_eq!(served(format, &site), OLD);
    format.save(&site, INSERTED[0]);
    site.msgctl(["reload"]).exits(1);
    site.msgctl(["accept"]).success();
    assert_eq!(served(format, &site), INSERTED);
}

#[test]
fn the_status_says_so_if_nothing_is_served_while_a_change_is_held() {
    let format = Format::XOpen;
    let (site, _daemon) = serving(format, OLD);
    fs::remove_file(site.path("catalogs/app.msg")).unwrap();
    site.wait_for_state("app", "held");
    (0..2).for_each(|file| land(format, &site, "catalogs", file, INSERTED[file]));
    assert!(site.msgctl(["reload"]).exits(1).err.contains("nothing of this catalog is served"));
    format.save(&site, OLD[0]);
    site.msgctl(["reload"]).exits(1);
    assert_eq!(served(format, &site), [OLD[0]; 2]);
}

#[test]
fn a_message_that_a_translation_drops_falls_back_at_once() {
    let (site, _daemon) = serving(Format::XOpen, OLD);
    land(Format::XOpen, &site, "catalogs", 1, &["", "deleted de {}"]);
    site.msgctl(["reload"]).success();
    assert_eq!(Format::XOpen.served_in(&site, "de_DE"), ["saved", "deleted de {}"]);
}

#[test]
fn a_broken_first_base_does_not_withdraw_a_translation_that_stood_alone() {
    let site = Site::new();
    land(Format::XOpen, &site, "catalogs", 1, OLD[1]);
    let _daemon = site.start();
    Format::XOpen.spoil(&site, OLD[0]);
    site.wait_for_state("app", "broken");
    assert_eq!(Format::XOpen.served_in(&site, "de_DE"), OLD[1]);
}
