//! The character sets that paths name, and those that are guessed.

use msgd_iconv::Converter;
use msgd_tests::Site;

use crate::{assert_has, said, served, source};

fn encoded(text: &str, encoding: &str) -> Vec<u8> {
    let mut out = Vec::new();
    Converter::new("UTF-8", encoding)
        .unwrap()
        .convert(source(&[text]).as_bytes(), &mut out)
        .unwrap();
    out
}

/// A path, what the file is in, a text, and whether it takes a guess.
const FILES: &[(&str, &str, &str, bool)] = &[
    ("ja_JP.dt-eucJP/msg/@.msg", "EUC-JP", "表示", false),
    ("ja_JP.IBM-eucJP/@.msg", "EUC-JP", "表示", false),
    ("ja_JP.deckanji/@.msg", "EUC-JP", "表示", false),
    ("japanese.euc/@.msg", "EUC-JP", "表示", false),
    ("ja_JP.PCK/@.msg", "SHIFT_JIS", "表示", false),
    ("ja_JP.IBM-943/@.msg", "SHIFT_JIS", "表示", false),
    ("ko_KR.dt-eucKR/@.msg", "EUC-KR", "열기", false),
    ("ko.euc/@.msg", "EUC-KR", "열기", false),
    ("zh_CN.dt-eucCN/@.msg", "GB2312", "打开", false),
    ("zh_CN.hp15CN/@.msg", "GB2312", "打开", false),
    ("zh_TW.dt-eucTW/@.msg", "EUC-TW", "開啟", false),
    ("zh_Hant.big5/@.msg", "BIG5", "許功", false),
    ("fr_FR.8859-15/@.msg", "ISO-8859-15", "œuf à 5 €", false),
    ("fr_FR.DIS_8859-15/@.msg", "ISO-8859-15", "œuf à 5 €", false),
    ("pl_PL.iso88592/@.msg", "ISO-8859-2", "źródło", false),
    ("de_DE.roman8/@.msg", "HP-ROMAN8", "Größe", false),
    ("de_DE.IBM-850/@.msg", "CP850", "Größe", false),
    ("ru_RU.ANSI1251/@.msg", "CP1251", "открыть", false),
    ("de_DE@euro/@.msg", "ISO-8859-15", "5 €", false),
    ("de_DE@euro/@.msg", "UTF-8", "5 €", false),
    ("de_DE@euro/@.msg", "CP1252", "5 €", true),
    ("ru_RU.KOI8-R/deep/down/@.msg", "KOI8-R", "открыть", false),
    ("russian/@.msg", "KOI8-R", "открыть", true),
    ("zh-Hant/@.msg", "BIG5", "開啟", true),
    ("zh_TW/@.msg", "EUC-TW", "開啟乂", true),
    ("sr@latin/@.msg", "ISO-8859-2", "čvor", true),
    ("ja/@.msg", "EUC-JP", "ﾌｧｲﾙを開く", true),
    ("ja/@.msg", "SHIFT_JIS", "ファイルを開く", true),
    ("de/@.msg", "ISO-8859-1", "\u{81}Größe", true),
    ("pl/@.msg", "ISO-8859-2", "\u{81}źródło", true),
];

#[test]
fn a_file_is_read_alike_in_its_tree_and_alone() {
    let site = Site::new();
    let path = |at: usize| format!("catalogs/{}", FILES[at].0.replace("/@", &format!("/t{at}")));
    for (at, (_, encoding, text, _)) in FILES.iter().enumerate() {
        site.save(&format!("catalogs/t{at}.msg"), source(&["base"]));
        site.save(&path(at), encoded(text, encoding));
    }
    let _daemon = site.start();
    for (at, &(file, _, text, is_guess)) in FILES.iter().enumerate() {
        let language = file.split('/').next().unwrap();
        let in_tree = said(&site, &format!("get --catalog t{at} --language {language} 1.1"), 0);
        let alone = site.msgctl(["get", "--file", &path(at), "1.1"]);
        assert_eq!([in_tree.trim_end(), alone.out.trim_end()], [text; 2], "{file}");
        assert_eq!(alone.err.contains("assumed to be"), is_guess, "{file}: {}", alone.err);
    }
}

#[test]
fn a_locale_as_the_files_name_counts_if_the_content_bears_it_out() {
    let site = Site::new();
    for (name, encoding, text) in [
        ("ru_RU.KOI8-R.msg", "KOI8-R", "открыть"),
        ("ru_RU.CP866.msg", "CP866", "открыть"),
        ("ja_JP.SJIS.msg", "SHIFT_JIS", "表示"),
        ("ko_KR.msg", "EUC-KR", "열기"),
        ("uk_UA.KOI8-U.msg", "UTF-8", "відкрити"),
        ("de_DE.UTF-8.msg", "ISO-8859-1", "Größe"),
        ("russian/app.msg", "KOI8-R", "открыть"),
        ("hr.msg", "ISO-8859-1", "crème"),
        ("it.850.msg", "ISO-8859-1", "crème"),
    ] {
        site.save(name, encoded(text, encoding));
        assert_eq!(site.msgctl(["get", "--file", name, "1.1"]).out.trim_end(), text, "{name}");
    }
}

#[test]
fn an_error_says_where_the_name_came_from_and_a_comment_settles_it() {
    let site = Site::new();
    let bytes = encoded("Größe", "ISO-8859-1");
    for (directory, cause) in [
        (
            "de_DE.house",
            "the encoding `house`, which the directory `de_DE.house` names, is not known",
        ),
        ("de_DE.UTF-8", "bytes that are not UTF-8, which the directory `de_DE.UTF-8` names"),
    ] {
        let path = format!("{directory}/msg/app.msg");
        site.save(&path, &bytes);
        let error = said(&site, &format!("list {path}"), 1);
        assert_has(&error, cause);
        assert_has(&error, "`codeset=NAME` settles it");
        site.save(&path, [b"$ codeset=8859-1\n", &bytes[..]].concat());
        assert_has(&said(&site, &format!("list {path}"), 0), "Größe");
    }
    site.save("app.msg", [b"$ codeset=house\n", &bytes[..]].concat());
    assert_has(&said(&site, "list app.msg", 1), "which the file's `codeset=` names");
    assert_has(&said(&site, "list --encoding flat app.msg", 1), "`flat`, which `--encoding` names");
}

#[test]
fn one_translation_in_several_encodings_is_no_clash_until_they_differ() {
    let site = Site::new();
    site.save("catalogs/app.msg", source(&["1 to 9"]));
    for (directory, encoding) in [("UTF-8", "UTF-8"), ("eucJP", "EUC-JP"), ("PCK", "SHIFT_JIS")] {
        site.save(&format!("catalogs/ja_JP.{directory}/app.msg"), encoded("一〜九", encoding));
    }
    for encoding in ["UTF-8", "ISO8859-1"] {
        site.save(&format!("catalogs/nl_NL.{encoding}/app.msg"), source(&["1 tot 9"]));
    }
    let _daemon = site.start();
    said(&site, "status", 0);
    assert_has(&said(&site, "check catalogs", 0), "0 errors, 0 warnings");
    let before = served(&site, "ja_JP", 1);
    site.save("catalogs/ja_JP.eucJP/app.msg", encoded("一〜八", "EUC-JP"));
    assert_has(&site.wait_for_state("app", "clashing"), "has the same name and is in ja_JP too");
    assert_eq!(served(&site, "ja_JP", 1), before);
}
