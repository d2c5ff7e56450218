//! Which directory answers for which name.

use msgd_client::Languages;
use msgd_tests::{Run, Site, built};

use crate::{assert_has, said, source};

/// A tree's language directories; the users who get the first of them; and those who get the base.
const TREES: &[(&str, &str, &str)] = &[
    // Locale names, in any letter case.
    (
        "de",
        "de DE de_AT de-at de_CH.UTF-8 de_DE@euro german Deutsch de-Latn-DE de-CH-1996",
        "C posix nl dsb",
    ),
    ("pt_BR", "pt_BR pt-br PT_BR.utf8 pt", "pt_PT portuguese es"),
    ("PT-br pt", "pt_BR", "es"),
    ("ja_JP.eucJP", "ja_JP ja japanese JAPANESE ja-Jpan-JP ja-JP-u-ca-japanese", "ko"),
    ("en_GB", "en_GB en-GB-oxendict en-GB-x-private", "en en_US"),
    ("de_DE@euro", "de_DE@euro de_DE de_DE.UTF-8 de_DE@euro.UTF-8", "de_AT"),
    // glibc's aliases.
    ("german", "german de_DE de", "fr"),
    ("norwegian", "nb_NO no_NO no", "nn"),
    // Scripts.
    (
        "zh-Hans",
        "zh_CN zh zh-Hans zh_Hans_CN zh_SG ZH-HANS cmn",
        "zh_TW zh_HK zh-Hant zh-Hant-CN ja",
    ),
    (
        "zh-Hant",
        "zh_TW zh_HK zh_MO zh-Hant zh-Hant-CN cmn_TW zh-CHT",
        "zh zh_CN zh-Hans zh-Hans-HK",
    ),
    ("zh_TW", "zh_TW.Big5 zh_HK zh-Hant zh-Hant-TW", "zh zh_CN"),
    ("zh_HK zh_TW zh-Hant", "zh_HK zh-Hant-HK", "zh_CN"),
    ("zh-Hant zh_TW", "zh_HK zh-Hant", "zh_CN"),
    ("zh_CN zh_SG", "zh_CN zh-Hans zh zh_MY", "zh_TW"),
    ("zh.Big5", "zh_TW zh-cmn-Hant", "zh_CN"),
    ("zh_Hans_CN", "zh_CN zh-Hans zh", "zh_TW"),
    ("zh", "zh_CN zh-Hans", "zh_TW zh_HK zh-Hant"),
    (
        "sr-Latn",
        "sr@latin sr_RS@latin sr@Latn sr-Latn-RS sr@ijekavianlatin",
        "sr sr_RS sr_ME sr-Cyrl",
    ),
    ("sr@latin sr@Latn", "sr@latin sr-Latn sr_RS.UTF-8@latin", "sr"),
    ("sr_RS@latin", "sr-Latn-RS sr-Latn", "sr_RS"),
    ("sr", "sr_RS sr_ME sr-Cyrl sr-Cyrl-BA sr@ijekavian", "sr@latin sr-Latn sr@ijekavianlatin"),
    ("uz@cyrillic", "uz-Cyrl uz_UZ@cyrillic", "uz uz_UZ"),
    ("pa", "pa_IN pa-Guru", "pa_PK pa-Arab"),
    // Numeric regions.
    ("es-419 es", "es-419 es_419 es_MX es-AR", "pt"),
    ("es es-419", "es es_ES spanish", "pt"),
    // Three letters, and older codes.
    ("fil", "fil fil_PH FIL tl tl_PH", "fi"),
    ("ast", "ast ast_ES.UTF-8", "as es"),
    ("HR", "hr hr_HR croatian", "sr"),
    ("nb", "nb no no_NO bokmal", "nn nynorsk"),
    ("no", "no nb nb_NO", "nn"),
    ("no_NO nb_NO", "no_NO", "nn_NO"),
    ("nb_NO no_NO", "nb_NO", "nn_NO"),
    ("iw", "he he_IL iw_IL", "yi"),
    // Modifiers and variants, also those that are too long to be stored as they are.
    (
        "sr@ijekavianlatin sr@ijekavian",
        "sr@ijekavianlatin sr_RS@ijekavianlatin sr-Latn-ijekavsk",
        "sr sr@latin",
    ),
    ("sr@ijekavian sr@ijekavianlatin", "sr@ijekavian sr-ijekavsk", "sr"),
    ("ca@valencia", "ca_ES@valencia ca-ES-valencia", "ca"),
    (
        "de@averylongmodifierone",
        "de@AVeryLongModifierOne de_AT@averylongmodifierone",
        "de@averylongmodifiertwo",
    ),
    ("de@twelveletter", "de@twelveletter de_AT@twelveletter", "de_AT"),
    ("mai@devanagari", "mai_IN@devanagari mai", "mai-Tirh"),
];

#[test]
fn each_name_finds_its_directory_and_no_other() {
    let site = Site::new();
    for (at, (directories, ..)) in TREES.iter().enumerate() {
        for directory in directories.split(' ').chain(["."]) {
            site.save(&format!("catalogs/{directory}/t{at}.msg"), source(&[directory]));
        }
    }
    let _daemon = site.start();
    site.msgctl(["status"]).success();
    said(&site, "check --strict catalogs", 0);
    for (at, (directories, users, others)) in TREES.iter().enumerate() {
        let (catalog, first) = (format!("t{at}"), directories.split(' ').next().unwrap());
        let shared = site.options().catalog(&catalog).open().unwrap();
        let users = users.split(' ').map(|user| (user, first));
        for (user, wanted) in users.chain(others.split(' ').map(|other| (other, "."))) {
            let own = site.options().catalog(&catalog).language(user).open().unwrap();
            let languages: Languages = user.parse().unwrap();
            let mut get = site.command(built("msgctl"));
            get.env("LC_ALL", user).args(["get", "--catalog", &catalog, "1.1"]);
            let answers = [
                own.pin().text((1, 1)).unwrap().to_owned(),
                shared.pin().speaking(&languages).text((1, 1)).unwrap().to_owned(),
                get.run().success().trim_end().to_owned(),
            ];
            assert_eq!(answers, [wanted; 3], "{user} among {directories}");
        }
    }
}

#[test]
fn a_malformed_name_is_refused() {
    let site = Site::new();
    for name in [
        "d",
        "germany",
        "de/x",
        "de_AT_",
        "de--AT",
        "my_test",
        "not-a-language",
        "de-u",
        "de;q=1",
        "*",
    ] {
        assert!(site.options().language(name).open().is_err(), "{name}");
        assert_has(&site.msgctl(["get", "--language", name, "1"]).exits(2).err, "not a language");
    }
}

#[test]
fn a_browsers_header_is_taken_as_it_came() {
    let site = Site::new();
    site.save("catalogs/app.msg", format!("$ language=en\n{}", source(&["en"])));
    for directory in ["de_DE.UTF-8", "fr", "zh-Hans"] {
        site.save(&format!("catalogs/{directory}/app.msg"), source(&[directory]));
    }
    let _daemon = site.start();
    let client = site.options().catalog("app").open().unwrap();
    for (header, wanted) in [
        ("de,en-US;q=0.7,en;q=0.3", "de_DE.UTF-8"),
        ("de-AT", "de_DE.UTF-8"),
        ("en-GB,en;q=0.9,de;q=0.8", "en"),
        ("de;q=0.5, fr ; Q=0.501", "fr"),
        ("fr;q=0, de;q=0.001", "de_DE.UTF-8"),
        ("*, C, ../x, i-klingon, é, de;q=high, ,fr;q=.1", "fr"),
        ("zh-CN,zh;q=0.9,fr;q=0.8", "zh-Hans"),
        ("zh-TW,zh;q=0.9,fr;q=0.8", "fr"),
        ("zh-TW,zh-CN;q=0.9,fr;q=0.8", "zh-Hans"),
        (
            "aa;q=.1,ab;q=.1,af;q=.1,ak;q=.1,am;q=.1,an;q=.1,ar;q=.1,as;q=.1,av;q=.1,ay;q=.1,az;q=.1,ba;q=.1,fr",
            "fr",
        ),
        ("", "en"),
    ] {
        let languages = Languages::accepting(header);
        assert_eq!(client.pin().speaking(&languages).text((1, 1)), Some(wanted), "{header}");
        let got = site.msgctl(["get", "--catalog", "app", "--accept-language", header, "1.1"]);
        assert_eq!(got.success().trim_end(), wanted, "{header}");
    }
}

#[test]
fn lists_that_differ_only_in_what_they_name_are_not_remembered_as_one() {
    let site = Site::new();
    site.save("catalogs/app.msg", source(&["base"]));
    site.save("catalogs/de_DE/app.msg", source(&["deutsch"]));
    let _daemon = site.start();
    let client = site.options().catalog("app").open().unwrap();
    for (list, wanted) in [("de_AT", "base"), ("de_AT:de", "deutsch"), ("de_AT", "base")] {
        let languages = list.parse().unwrap();
        assert_eq!(client.pin().speaking(&languages).text((1, 1)), Some(wanted));
    }
}

#[test]
fn list_and_expand_take_an_equivalent_name_and_show_each_language_once() {
    let site = Site::new();
    site.save("catalogs/app.msg", format!("$ language=en\n{}", source(&["open"])));
    site.save("catalogs/zh-Hant/app.msg", source(&["開啟"]));
    let _daemon = site.start();
    assert_eq!(said(&site, "list", 0), "app  C  1.1    open\napp  zh_Hant  1.1    開啟\n");
    for language in ["zh-Hant", "zh_TW", "zh_Hant_SG"] {
        assert_eq!(
            said(&site, &format!("list --language {language}"), 0),
            "app  zh_Hant  1.1    開啟\n"
        );
        assert_has(&said(&site, &format!("expand --language {language} app"), 0), "1 \"開啟\"");
    }
    assert_eq!(said(&site, "list --language zh_CN", 0), "");
    assert_has(&said(&site, "search 開啟", 0), "zh-Hant/app.msg:2 (zh_Hant)");
}
