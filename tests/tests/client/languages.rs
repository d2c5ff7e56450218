//! Translations and site overrides.

use std::{fs, thread};

use msgd_client::{Client, Key, Languages, args};
use msgd_tests::Site;

use crate::facility;

fn answer(client: &Client, key: Key<'_>) -> String {
    let message = client.get(key).expect("a message");
    format!("{}: {}", message.language(), message.text())
}

#[test]
fn each_message_falls_back_on_its_own_and_says_which_language_answered() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("A", 1, "ONE <one>\nTWO <two>\nTHREE <three>"));
    site.save("catalogs/pt/a.msg", facility("A", 1, "TWO <dois>\nONE <um>"));
    site.save("catalogs/pt_BR/LC_MESSAGES/a.msg", facility("A", 1, "TWO <dois, né>"));
    site.save("catalogs/es/a.msg", facility("A", 1, "THREE <tres>"));
    let _daemon = site.start();
    for (languages, expected) in [
        ("pt_BR.UTF-8", ["pt: um", "pt_BR: dois, né", "C: three"]),
        ("pt_PT:es", ["pt: um", "pt: dois", "es: tres"]),
        ("fr", ["C: one", "C: two", "C: three"]),
    ] {
        let client = site.options().language(languages).open().unwrap();
        // The second round is answered from what the first has learnt.
        for _ in 0..2 {
            assert_eq!(
                [0x0801_800A, 0x0801_8012, 0x0801_801A].map(|it| answer(&client, it.into())),
                expected
            );
            assert_eq!(
                ["A_ONE", "A_TWO", "A_THREE"].map(|it| answer(&client, it.into())),
                expected
            );
        }
    }
}

#[test]
fn a_translation_may_reorder_arguments_but_one_that_disagrees_is_left_out_alone() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("A", 1, "SENT <!UL for !AS>\nLOST <lost !AS>"));
    site.save("catalogs/de/a.msg", facility("A", 1, "SENT <für !+!AS: !2(-)!UL>\nLOST <!UL weg>"));
    let daemon = site.start();
    let client = site.options().language("de").open().unwrap();
    assert_eq!(client.format("A_SENT", args![3, "Ulm"]), "%A-E-SENT, für Ulm: 3");
    assert_eq!(client.format("A_LOST", args!["it"]), "%A-E-LOST, lost it");
    daemon.wait_for_log("de/a.msg:4: A_LOST is left out");
}

/// Saves `text` as the only message of a catalog in each format, for one language directory.
fn save_in_every_format(site: &Site, directory: &str, language: &str, text: &str) {
    site.save(&format!("{directory}/vms.msg"), facility("V", 1, &format!("M <{text}>")));
    site.save(&format!("{directory}/hp.mpe"), format!("$SET 2\n7 {text}\n"));
    site.save(&format!("{directory}/posix.msg"), format!("$set 2\n7 {text}\n"));
    let group = format!("MESSAGE GROUP g\nLANGUAGE IS \"{language}\";\n");
    let group = format!(
        "{group}m VALUE IS 7 CLASS IS NO-OUTPUT-ERROR TEXT IS \"{text}\";\nEND MESSAGE GROUP;\n"
    );
    site.save(&format!("{directory}/g.stdl"), group);
}

const KEYS: [(&str, Key<'_>); 4] = [
    ("vms", Key::Code(msgd_client::Code(0x0801_800A))),
    ("hp", Key::Number(msgd_client::format::Id::in_set(2, 7))),
    ("posix", Key::Number(msgd_client::format::Id::in_set(2, 7))),
    ("g", Key::Symbol(b"m")),
];

#[test]
fn fault_15_eight_threads_in_eight_languages_show_no_cross_talk() {
    let site = Site::new();
    let words = [
        ("ja_JP", "在庫なし"),
        ("de_DE", "ausverkauft"),
        ("fr_FR", "épuisé"),
        ("es_ES", "agotado"),
        ("ru_RU", "распродано"),
        ("it_IT", "esaurito"),
        ("nl_NL", "uitverkocht"),
        ("pl_PL", "wyprzedane"),
    ];
    save_in_every_format(&site, "catalogs", "en_US", "sold out");
    for (language, word) in words {
        save_in_every_format(&site, &format!("catalogs/{language}"), language, word);
    }
    let _daemon = site.start();
    let shared = KEYS.map(|(name, _)| site.options().catalog(name).open().unwrap());
    thread::scope(|scope| {
        for (language, word) in words {
            let (site, shared) = (&site, &shared);
            scope.spawn(move || {
                let languages: Languages = language.parse().unwrap();
                let own = KEYS.map(|(name, _)| {
                    site.options().catalog(name).language(language).open().unwrap()
                });
                for at in (0..4).cycle().take(4000) {
                    let key = KEYS[at].1;
                    assert_eq!(own[at].pin().text(key), Some(word));
                    assert_eq!(shared[at].pin().speaking(&languages).text(key), Some(word));
                    assert_eq!(shared[at].pin().text(key), Some("sold out"));
                }
            });
        }
    });
}

#[test]
fn an_edited_translation_and_an_override_that_comes_and_goes_reach_running_clients() {
    let site = Site::new();
    save_in_every_format(&site, "catalogs", "en_US", "sold out");
    save_in_every_format(&site, "catalogs/ja_JP", "ja_JP", "在庫なし");
    let _daemon = site.start();
    let clients = ["C", "ja_JP"].map(|language| {
        KEYS.map(|(name, _)| site.options().catalog(name).language(language).open().unwrap())
    });
    let wait_for = |texts: [&str; 2]| {
        for (clients, text) in clients.iter().zip(texts) {
            clients
                .iter()
                .zip(KEYS)
                .for_each(|(client, (_, key))| site.wait_for(client, key, text));
        }
    };
    wait_for(["sold out", "在庫なし"]);
    save_in_every_format(&site, "catalogs/ja_JP", "ja_JP", "売り切れ");
    wait_for(["sold out", "売り切れ"]);
    save_in_every_format(&site, "overrides", "en_US", "ask at the desk");
    wait_for(["ask at the desk", "売り切れ"]);
    for entry in fs::read_dir(site.path("overrides")).unwrap() {
        fs::remove_file(entry.unwrap().path()).unwrap();
    }
    wait_for(["sold out", "売り切れ"]);
}

#[test]
fn a_partial_override_keeps_the_codes_of_its_base() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("A", 1, "ONE <one>\nTWO <two>"));
    site.save("overrides/A.MSG", facility("A", 1, "TWO <our two>/WARNING"));
    let _daemon = site.start();
    let client = site.client();
    assert_eq!(client.format(0x0801_800A, args![]), "%A-E-ONE, one");
    assert_eq!(client.format("A_TWO", args![]), "%A-E-TWO, our two");
    assert_eq!(client.code("A_TWO"), Some(0x0801_8012.into()));
}

#[test]
fn an_mpe_override_may_be_in_any_order_though_its_base_may_not() {
    let site = Site::new();
    let descending = "$SET 2\n7 OUR SEVEN\n$SET 1\n5 OUR FIVE\n1 OUR ONE\n";
    site.save("catalogs/hp.mpe", "$SET 1\n1 ONE\n5 FIVE\n$SET 2\n7 SEVEN\n");
    site.save("overrides/hp.mpe", descending);
    site.msgctl(["check", "overrides", "catalogs"]).success();
    site.msgctl(["check", "overrides"]).exits(1);
    let _daemon = site.start();
    let client = site.options().catalog("hp").open().unwrap();
    let texts = [(1, 1), (1, 5), (2, 7)].map(|key| client.format(key, args![]));
    assert_eq!(texts, ["OUR ONE", "OUR FIVE", "OUR SEVEN"]);
}
