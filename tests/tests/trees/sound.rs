//! Translations whose directives differ from their base's, and that do no harm.

use msgd_client::args;
use msgd_tests::{Site, openvms};

use crate::{assert_has, said, served, source};

/// A base's text, a translation, and whether that is served: with no comment, and with one.
const PAIRS: &[(&str, &str, bool, bool)] = &[
    ("at %d:%02d %s", "um %d:%02d", true, true),
    ("%s of %d", "eines", true, true),
    ("%s has %d in %s", "%2$d bei %1$s", true, true),
    ("%s has %d", "hat %2$d", false, false),
    ("%s has %d", "%d", false, false),
    ("no %s", "kein %y", false, false),
    ("%I:%M %p", "%H:%M", true, true),
    ("%A, %B %e", "%A, %e. %B", true, true),
    ("%m/%d/%y", "%e.%m.%Y", true, true),
    ("%I:%M:%S %p", "%p %I:%M:%S", true, true),
    ("%I:%M", "%H:%M:%S", false, false),
    ("%B %e", "%e %s", false, false),
    ("%B %e", "%e%n%B", false, false),
    ("%B %e", "%*e %B", false, false),
    ("%x", "%e.%m.%Y", false, true),
    ("%d", "%e.", false, true),
    ("%ld", "%e %d", false, true),
    ("%d %S", "%S %d", false, false),
    ("%d%M %S", "%S %d", false, false),
    ("%B %e", "%e %w032s", false, false),
    ("%H %s", "%e %H", false, false),
];

#[test]
fn what_cannot_lead_printf_to_a_bad_pointer_is_served() {
    for (marks_base, marks_translation) in [(false, false), (true, false), (false, true)] {
        let site = Site::new();
        let file =
            |is_marked: bool,
             text: fn(&(&'static str, &'static str, bool, bool)) -> &'static str| {
                let mark = if is_marked { "$ no-c-format\n" } else { "" };
                let lines =
                    (1..).zip(PAIRS).map(|(at, pair)| format!("{mark}{at} {}\n", text(pair)));
                "$ format=xopen\n".to_owned() + &lines.collect::<String>()
            };
        site.save("catalogs/app.msg", file(marks_base, |pair| pair.0));
        site.save("catalogs/de/app.msg", file(marks_translation, |pair| pair.1));
        let _daemon = site.start();
        for (at, &(base, translation, plain, marked)) in (1..).zip(PAIRS) {
            let is_served = if marks_base || marks_translation { marked } else { plain };
            let wanted = if is_served { translation } else { base };
            assert_eq!(
                served(&site, "de", at).unwrap(),
                wanted,
                "{marks_base} {marks_translation}"
            );
        }
    }
}

#[test]
fn a_translation_is_judged_by_what_programs_pass_and_not_by_a_shorter_override() {
    let site = Site::new();
    site.save("catalogs/app.msg", source(&["%d of %d in %s", "%d in %s"]));
    site.save("catalogs/de/app.msg", "$set 1\n1 %d von %d\n$ no-c-format\n2 %e\n");
    let _daemon = site.start();
    site.save("overrides/app.msg", source(&["%d items", "%d"]));
    site.msgctl(["reload"]).success();
    assert_eq!([1, 2].map(|it| served(&site, "de", it).unwrap()), ["%d von %d", "%d"]);
}

#[test]
fn the_remedy_names_the_comment_only_where_it_would_help() {
    let site = Site::new();
    site.save("catalogs/app.msg", source(&["%x", "%s", "%T"]));
    site.save("catalogs/de/app.msg", source(&["%e.%m.", "%d", "%H:%M:%S"]));
    let checked = said(&site, "check catalogs", 0);
    assert_eq!(["`$ no-c-format`", "write `%T`"].map(|it| checked.matches(it).count()), [1, 1]);

    site.save("marked.msg", "$set 1\n$ no-c-format\n1 %e.%m.\n2 %d\n$ no-c-format\n3 %s\n");
    assert_has(&said(&site, "check marked.msg", 0), "1.3 has `%s`, so it is checked");
    let expanded = site.msgctl(["expand", "marked.msg"]).out;
    assert_has(&expanded, "$ no-c-format\n1 \"%e.%m.\"\n2 \"%d\"\n3 \"%s\"\n");
    assert_eq!(site.msgctl(["get", "--file", "marked.msg", "1.1"]).out, "%e.%m.\n");
}

#[test]
fn a_text_that_leaves_the_last_arguments_unused_keeps_the_bases_signature_in_every_format() {
    let site = Site::new();
    site.save("catalogs/vms.msg", openvms("V", 1, &[("M", "!AS has !UL of !AD")]));
    site.save("catalogs/de/vms.msg", openvms("V", 1, &[("M", "!AS hat !UL")]));
    site.save("catalogs/hp.mpe", "$SET 1\n1 ! HAS ! OF !\n");
    site.save("catalogs/de/hp.mpe", "$SET 1\n1 ! hat !\n");
    let _daemon = site.start();
    for (catalog, key) in [("vms", msgd_client::Key::Symbol(b"V_M")), ("hp", (1, 1).into())] {
        let [base, german] =
            ["C", "de"].map(|it| site.options().catalog(catalog).language(it).open().unwrap());
        assert!(german.format(key, args!["Ada", 3, "tea"]).ends_with("Ada hat 3"));
        let signature =
            |client: &msgd_client::Client| client.get(key).unwrap().entry().signature().to_string();
        assert_eq!(signature(&german), signature(&base));
    }
    // A served translation may come to leave them unused, but a base may not.
    site.save("catalogs/de/vms.msg", openvms("V", 1, &[("M", "!AS hat")]));
    site.msgctl(["reload"]).success();
    site.save("catalogs/vms.msg", openvms("V", 1, &[("M", "!AS has")]));
    site.wait_for_state("vms", "held");
}
