//! What the preloaded gettext answers.

use msgd_tests::{Program, Site};

use crate::{
    GERMAN, LATIN1, RUSSIAN, SLAVIC, asker, asker_command, assert_answers, edit, po, save_mo,
};

const TWO: &str = "nplurals=2; plural=n != 1;";

fn shop() -> Site {
    let site = Site::new();
    let installed =
        [("a", "installed a"), ("b", "installed b"), ("one/many", "installed 1/installed n")];
    save_mo(&site, "installed/de/LC_MESSAGES/shop.mo", &po(TWO, &installed));
    site.save(
        "catalogs/de/shop.po",
        po(TWO, &[("a", "served a"), ("same", "same"), ("menu|a", "Menü")]),
    );
    let reworded = ["a", "b", "c"].map(|msgid| (msgid, "reworded"));
    site.save("catalogs/shop.po", po("", &reworded));
    site
}

#[test]
fn the_order_is_served_then_installed_then_reworded_then_the_callers_own_pointer() {
    let site = shop();
    let _daemon = site.start();
    assert_answers(
        &mut asker(&site, GERMAN),
        &[
            ("get,a", "served a"),
            ("get,b", "installed b"),
            ("get,c", "reworded"),
            ("get,d", "=d"),
            ("get,A", "=A"),
            ("get,same", "same"),
            ("get,menu\x04a", "Menü"),
            ("get,\x04a", "=\x04a"),
            ("count,one,many,2", "installed n"),
            ("count,d,ds,1", "=d"),
            ("count,d,ds,0", "=ds"),
            ("in,a,Shop", "=a"),
            ("in,a,", "=a"),
            ("null,,unused", "NULL"),
            ("every,a", &["served a"; 8].join(" ")),
            ("dlerror", "kept"),
        ],
    );
}

#[test]
fn a_rewording_applies_in_the_c_locales_unless_lc_all_asks_for_c() {
    let site = shop();
    let _daemon = site.start();
    for (lang, all, answer) in [
        ("C", "", "reworded"),
        ("POSIX", "", "reworded"),
        ("C.UTF-8", "", "reworded"),
        ("C", "C.UTF-8", "reworded"),
        ("xx_XX", "", "reworded"),
        (RUSSIAN, "", "reworded"),
        (GERMAN, "C", "=a"),
        (GERMAN, "POSIX", "=a"),
    ] {
        let mut program = Program::start(asker_command(&site, lang).env("LC_ALL", all));
        assert_answers(&mut program, &[("get,a", answer), ("get,", "=")]);
    }
    assert_answers(
        &mut asker(&site, "C"),
        &[("get,a", "reworded"), ("setenv,LC_ALL,C", ""), ("get,a", "=a")],
    );
}

#[test]
fn with_no_daemon_or_for_another_domain_every_answer_is_glibcs() {
    let site = shop();
    std::fs::remove_dir_all(site.path("catalogs/de")).unwrap();
    std::fs::rename(site.path("catalogs/shop.po"), site.path("catalogs/other.po")).unwrap();
    save_mo(&site, "installed/ru/LC_MESSAGES/shop.mo", &po(SLAVIC, &[("one/many", "один//много")]));
    let lines = [
        "get,a",
        "get,c",
        "get,",
        "count,one,many,2",
        "count,c,cs,2",
        "in,a,shop,2",
        "in,a,shop,6",
        "in,a,shop,99",
        "null",
    ];
    let answers = |is_preloaded: bool| {
        [GERMAN, RUSSIAN, "C", "C.UTF-8"].map(|locale| {
            let mut command = asker_command(&site, locale);
            let mut program = Program::start(if is_preloaded {
                &mut command
            } else {
                command.env_remove("LD_PRELOAD")
            });
            lines.map(|line| program.ask(line))
        })
    };
    let theirs = answers(false);
    assert_eq!((&*theirs[0][0], &*theirs[1][3]), ("installed a", ""));
    assert_eq!(answers(true), theirs);
    let _daemon = site.start();
    assert_eq!(answers(true), theirs);
}

#[test]
fn language_is_read_as_glibc_reads_it() {
    let site = Site::new();
    for language in ["de", "de_AT", "pt_BR", "sr", "sr@latin", "no", "zh_TW", "ca@valencia", "en"] {
        let source = po("", &[("a", language), (language, "only here")]);
        for tree in ["catalogs", "reference"] {
            save_mo(&site, &format!("{tree}/{language}/LC_MESSAGES/shop.mo"), &source);
        }
    }
    let _daemon = site.start();
    let mut translated = 0;
    for locale in [GERMAN, "C", "C.UTF-8"] {
        for wish in [
            "",
            "de_AT",
            "de_CH",
            "de_AT.UTF-8@euro",
            "de-AT",
            "DE",
            "de_at",
            "pt",
            "pt_BR:de",
            "nb:sr",
            "zh_HK",
            "sr_RS@latin",
            "sr@ijekavian",
            "ca_ES@valencia",
            "fr:C:de",
            "POSIX:de",
            "::en:de",
            "C.UTF-8:de",
            "xx:../de",
            "german",
        ] {
            let mut ours = Program::start(asker_command(&site, locale).env("LANGUAGE", wish));
            let mut reference = asker_command(&site, locale);
            let mut theirs = Program::start(
                reference
                    .arg(site.path("reference"))
                    .env_remove("LD_PRELOAD")
                    .env("LANGUAGE", wish),
            );
            for line in ["get,a", "get,de", "get,sr", "get,"] {
                let answer = theirs.ask(line);
                assert_eq!(ours.ask(line), answer, "{line} with {locale} and {wish}");
                translated += usize::from(!answer.starts_with('='));
            }
        }
    }
    assert!(translated > 30, "{translated}");
}

#[test]
fn a_served_text_in_the_second_language_does_not_hide_an_installed_one_in_the_first() {
    let site = shop();
    let french = [("0", "zéro"), ("a", "installé"), ("same thing", "pareil"), ("z", "zède")];
    save_mo(&site, "installed/fr/LC_MESSAGES/shop.mo", &po("", &french));
    let _daemon = site.start();
    let mut program = Program::start(asker_command(&site, GERMAN).env("LANGUAGE", "fr_CA:de"));
    assert_answers(
        &mut program,
        &[("get,a", "installé"), ("get,same", "same"), ("get,menu\x04a", "Menü")],
    );
    save_mo(&site, "installed/ru/LC_MESSAGES/shop.mo", &po("", &[("z", "я")]));
    let mut program = Program::start(asker_command(&site, GERMAN).env("LANGUAGE", "ru:de"));
    assert_answers(&mut program, &[("get,a", "served a")]);
}

#[test]
fn each_change_of_a_setting_shows_in_the_next_lookup() {
    let site = shop();
    site.save("catalogs/ru/shop.po", po("", &[("a", "а"), ("c", "це"), ("new", "новое")]));
    site.save("catalogs/de/LC_TIME/shop.po", po("", &[("a", "Zeit")]));
    site.save("catalogs/de/Till.po", po("", &[("a", "Kasse")]));
    let _daemon = site.start();
    assert_answers(
        &mut asker(&site, GERMAN),
        &[
            ("get,a", "served a"),
            ("uselocale,ru_RU.UTF-8", ""),
            ("get,a", "а"),
            ("uselocale,de_DE.UTF-8", ""),
            ("get,a", "served a"),
            ("uselocale,C", ""),
            ("get,a", "reworded"),
            ("uselocale,", ""),
            ("in,a,shop,2", "Zeit"),
            ("in,a,shop,4", "=a"),
            ("setlocale,ru_RU.UTF-8,5", ""),
            ("get,a", "а"),
            ("in,a,shop,2", "Zeit"),
            ("setlocale,C,2", ""),
            ("in,a,shop,2", "=a"),
            ("setlocale,de_DE.UTF-8", ""),
            ("textdomain,Till", "Till"),
            ("get,a", "Kasse"),
            ("in,a,shop", "served a"),
            ("textdomain,", "messages"),
            ("get,a", "=a"),
            ("bypass,Till", ""),
            ("get,a", "Kasse"),
            ("textdomain,shop", "shop"),
            // As in glibc, only a translation that has been found waits for the count of changes.
            ("get,c", "reworded"),
            ("setenv,LANGUAGE,ru", ""),
            ("get,c", "це"),
            ("get,new", "новое"),
            ("raise", ""),
            ("get,a", "а"),
            ("raise", ""),
            ("get,new", "новое"),
            ("setenv,LANGUAGE,de", ""),
            ("get,a", "served a"),
        ],
    );
}

#[test]
fn a_served_text_in_another_script_does_not_hide_an_installed_one() {
    let site = Site::new();
    save_mo(&site, "installed/sr@latin/LC_MESSAGES/shop.mo", &po("", &[("a", "da")]));
    site.save("catalogs/sr/shop.po", po("", &[("a", "да"), ("b", "не")]));
    let _daemon = site.start();
    let mut program = Program::start(asker_command(&site, GERMAN).env("LANGUAGE", "sr_RS@latin"));
    assert_answers(&mut program, &[("get,a", "da"), ("get,b", "не")]);
}

#[test]
fn a_language_that_had_nothing_served_gets_what_comes_later() {
    let site = Site::new();
    site.save("catalogs/ru/shop.po", po("", &[("a", "да")]));
    let _daemon = site.start();
    let mut program = asker(&site, GERMAN);
    assert_answers(&mut program, &[("get,a", "=a"), ("setenv,LANGUAGE,ru", ""), ("get,a", "да")]);
    assert_answers(&mut program, &[("setenv,LANGUAGE,de", ""), ("raise", ""), ("get,a", "=a")]);
    assert_answers(&mut program, &[("noplural,a", "NULL")]);
    edit(&site, "catalogs/de/shop.po", po("", &[("a", "ja")]));
    assert_answers(&mut program, &[("get,a", "ja")]);
}

#[test]
fn a_relative_binding_follows_the_working_directory() {
    let site = shop();
    let _daemon = site.start();
    let mut program =
        Program::start(asker_command(&site, GERMAN).arg("installed").current_dir("/"));
    let chdir = format!("chdir,{}", site.path("").display());
    assert_answers(&mut program, &[("get,b", "reworded"), (&chdir, ""), ("get,b", "installed b")]);
}

#[test]
fn a_text_comes_in_the_bound_codeset_or_else_the_locales() {
    let site = Site::new();
    site.save("catalogs/de/shop.po", po("", &[("a", "Größe €"), ("b", "b"), ("wide", "５０％s")]));
    let _daemon = site.start();
    let mut program = asker(&site, LATIN1);
    assert_eq!(program.ask_bytes("get,a"), b"Gr\xF6\xDFe EUR");
    // Transliteration would make a conversion of it.
    assert_eq!(program.ask("get,wide"), "=wide");
    assert_answers(
        &mut program,
        &[
            ("codeset,utf8", "utf8"),
            ("get,a", "Größe €"),
            ("codeset,ASCII", "ASCII"),
            ("get,a", "Groesse EUR"),
            ("setlocale,C,0", ""),
            ("get,a", "Gr?sse EUR"),
            ("codeset,NO-SUCH", "NO-SUCH"),
            ("get,b", "=b"),
        ],
    );
    let mut program =
        Program::start(asker_command(&site, GERMAN).env("OUTPUT_CHARSET", "ISO-8859-15"));
    assert_eq!(program.ask_bytes("get,a"), b"Gr\xF6\xDFe \xA4");
}

#[test]
fn each_file_has_its_own_plural_rule_and_an_empty_form_is_never_shown() {
    let site = Site::new();
    let installed = [("day/days", "день/дня/дней"), ("gap/gaps", "один//много")];
    save_mo(&site, "installed/ru/LC_MESSAGES/shop.mo", &po(SLAVIC, &installed));
    site.save(
        "catalogs/ru/shop.po",
        po(SLAVIC, &[("file/files", "файл/файла/файлов"), ("day/days", "сутки//суток")]),
    );
    site.save(
        "overrides/ru/shop.po",
        po("nplurals=2; plural=n%1000 == 0;", &[("key/keys", "ключи/тысячи")]),
    );
    let _daemon = site.start();
    assert_answers(
        &mut asker(&site, RUSSIAN),
        &[
            ("count,file,files,21", "файл"),
            ("count,file,files,1011", "файлов"),
            ("count,file,files,18446744073709551604", "файла"),
            ("get,file", "файл"),
            ("count,key,keys,100", "ключи"),
            ("count,key,keys,2000", "тысячи"),
            ("count,day,days,5", "суток"),
            ("count,day,days,2", "дня"),
            ("count,day,days,1", "сутки"),
            ("count,gap,gaps,2", "=gaps"),
        ],
    );
}

#[test]
fn a_form_that_takes_a_string_needs_the_programs_own_plural() {
    let site = Site::new();
    site.save("catalogs/shop.po", po("", &[("a file/%s files", "one document/%s documents")]));
    let _daemon = site.start();
    assert_answers(
        &mut asker(&site, "C"),
        &[
            ("count,a file,%s files,2", "%s documents"),
            ("count,a file,%d files,1", "one document"),
            ("count,a file,%d files,2", "=%d files"),
        ],
    );
}

#[test]
fn entries_come_and_go_at_once_however_long_their_msgids() {
    let site = Site::new();
    let _daemon = site.start();
    let (mut program, long) = (asker(&site, "C"), "x".repeat(7358));
    let get_long = format!("get,{long}");
    assert_answers(&mut program, &[("get,a", "=a")]);
    edit(&site, "catalogs/shop.po", po("", &[("a", "first"), (&long, "long")]));
    assert_answers(&mut program, &[("get,a", "first"), (&get_long, "long")]);
    edit(&site, "overrides/shop.po", po("", &[("a", "second")]));
    assert_answers(&mut program, &[("get,a", "second"), (&get_long, "long")]);
    edit(&site, "overrides/shop.po", po("", &[("b", "third")]));
    assert_answers(&mut program, &[("get,a", "first"), ("get,b", "third")]);
    edit(&site, "catalogs/shop.po", po("", &[]));
    assert_answers(&mut program, &[("get,a", "=a")]);
}
