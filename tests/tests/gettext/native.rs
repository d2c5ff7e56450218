//! The calls by msgid from Rust and C. Python's are in `client/python/tests`.

use std::fs;

use msgd_client::{Languages, Msgid, Supplement};
use msgd_tests::{Run, Site, built, project_dir};

use crate::{SLAVIC, compile, edit, po};

const OPEN: Msgid<'_> = Msgid::new("Shop", "Open");

fn shop() -> Site {
    let site = Site::new();
    site.save("catalogs/Shop.po", po("", &[("Open", "We are open")]));
    site.save(
        "catalogs/de/Shop.po",
        po("", &[("Open", "Offen"), ("menu|Open", "Öffnen"), ("|Open", "Auf")]),
    );
    site.save(
        "catalogs/ru/Shop.po",
        po(SLAVIC, &[("%d file/%d files", "%d файл/%d файла/%d файлов")]),
    );
    site.save("catalogs/zh_Hant/LC_MESSAGES/Shop.po", po("", &[("Open", "開")]));
    site
}

#[test]
fn the_language_belongs_to_the_handle_or_to_the_call() {
    let site = shop();
    let _daemon = site.start();
    let client = site.options().language("de_AT").open().unwrap();
    assert_eq!(
        [OPEN, OPEN.context("menu"), OPEN.context("")].map(|it| client.translate(it)),
        ["Offen", "Öffnen", "Auf"]
    );
    assert_eq!(client.pin().translation(Msgid::new("shop", "Open")), None);
    assert_eq!(client.pin().translation(Msgid::new("Shop", "open")), None);
    let files = |count| Msgid::new("Shop", "%d file").plural("%d files", count);
    assert_eq!([1, 2].map(|count| client.translate(files(count))), ["%d file", "%d files"]);
    std::thread::scope(|scope| {
        for (list, msgid, text) in [
            ("ru", files(21), "%d файл"),
            ("ru", files(u64::MAX), "%d файлов"),
            ("ru:de", OPEN, "Offen"),
            ("zh_TW", OPEN, "開"),
            ("fr", OPEN, "We are open"),
            // The original is English, so whoever likes that better gets it.
            ("en_US:de", OPEN, "We are open"),
            ("en:de", OPEN.context("menu"), "Open"),
            ("de:en", OPEN, "Offen"),
        ] {
            let (client, languages) = (&client, list.parse::<Languages>().unwrap());
            scope.spawn(move || {
                (0..1000).for_each(|_| {
                    assert_eq!(client.pin().speaking(&languages).translate(msgid), text, "{list}")
                })
            });
        }
    });
    edit(&site, "overrides/de/Shop.po", po("", &[("Open", "Geöffnet")]));
    assert_eq!([OPEN, OPEN.context("menu")].map(|it| client.translate(it)), ["Geöffnet", "Öffnen"]);
}

#[test]
fn a_c_program_gets_the_same() {
    let site = shop();
    let _daemon = site.start();
    let [include, library] =
        [project_dir().join("client/c/include"), built("")].map(|it| it.display().to_string());
    compile("native.c", &site.path("native"), &["-I", &include, "-L", &library, "-lmsgd"]);
    site.command(site.path("native")).env("LD_LIBRARY_PATH", library).run().success();
}

/// The sample must never be made again.
#[test]
fn a_compiled_file_of_version_1_is_read_with_no_daemon_and_by_one() {
    let (site, sample) = (Site::new(), project_dir().join("tests/samples/gettext-1/Shop.msgc"));
    let check = |options: msgd_client::Options| {
        let client = options.language("ru").open().unwrap();
        let files =
            |count| client.translate(Msgid::new("Shop", "%d file").plural("%d files", count));
        assert_eq!([1, 3, 111].map(files), ["%d файл", "%d файла", "%d файлов"]);
        assert_eq!(client.translate(OPEN.context("menu")), "Открыть");
    };
    check(site.options().supplement(Supplement::open(&sample).unwrap()));
    site.save("catalogs/Shop.msgc", fs::read(sample).unwrap());
    let _daemon = site.start();
    check(site.options());
}
