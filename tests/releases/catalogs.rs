//! Every kind of catalog that the daemon serves, with questions and their right answers.
//!
//! To cover a new format or a new way to name a language, add a [`Kind`] to [`KINDS`].

use std::collections::BTreeSet;
use std::ffi::OsStr;

use msgd_compiler::Candidate;
use msgd_tests::{Run, Site, tool};

use crate::installation::{Installation, today};
use crate::kept::flag_values;

/// In a text, `@@` stands for the number of the edition, so that an edit can change every answer.
pub struct Kind {
    /// The first release whose daemon serves it: its place in `commits`, counting from 1.
    since: usize,
    /// The served name.
    pub catalog: &'static str,
    /// As `--format` takes it.
    format: &'static str,
    /// Each path and its source, the base first. For a `.msgc` or a `.mo`, the source is compiled.
    pub files: &'static [(&'static str, &'static str)],
    /// A language, a key as `msgctl get` takes it, and the line for the arguments `Ada` and 3.
    questions: &'static [(&'static str, &'static str, &'static str)],
}

const KINDS: &[Kind] = &[
    Kind {
        since: 1,
        catalog: "orders",
        format: "openvms",
        files: &[
            (
                "catalogs/orders.msg",
                ".FACILITY ORDERS,42 /PREFIX=ORD_\n.SEVERITY ERROR\n\
                 LATE <!AS waits for !UL order!%S (@@)> /FAO=2\n\
                 SHUT <!AS finds gate !UL shut (@@)> /FAO=2\n\
                 PAID <!5AS paid !XB (@@)> /FAO=2 /SUCCESS\n",
            ),
            (
                "catalogs/de/orders.msg",
                ".FACILITY ORDERS,42 /PREFIX=ORD_\n\
                 LATE <!+!UL Aufträge für !2(-)!AS (@@)> /FAO=2 /ERROR\n",
            ),
            (
                "catalogs/pt_BR/LC_MESSAGES/orders.msg",
                ".FACILITY ORDERS,42 /PREFIX=ORD_\nLATE <!AS espera !UL (@@)> /FAO=2 /ERROR\n",
            ),
            (
                "overrides/orders.msg",
                ".FACILITY ORDERS,42 /PREFIX=ORD_\nSHUT <!AS, avoid gate !UL (@@)> /FAO=2 /ERROR\n",
            ),
            (
                "overrides/de/orders.msg",
                ".FACILITY ORDERS,42 /PREFIX=ORD_\nPAID <!AS zahlte !UL (@@)> /FAO=2 /SUCCESS\n",
            ),
        ],
        questions: &[
            ("C", "ORD_LATE", "%ORDERS-E-LATE, Ada waits for 3 orders (@@)"),
            ("C", "0x082A8019", "%ORDERS-S-PAID, Ada   paid 03 (@@)"),
            ("C", "ORD_SHUT", "%ORDERS-E-SHUT, Ada, avoid gate 3 (@@)"),
            ("de_AT", "0x082A800A", "%ORDERS-E-LATE, 3 Aufträge für Ada (@@)"),
            ("de", "ORD_SHUT", "%ORDERS-E-SHUT, Ada, avoid gate 3 (@@)"),
            ("de", "ORD_PAID", "%ORDERS-S-PAID, Ada zahlte 3 (@@)"),
            ("pt_BR", "ORD_LATE", "%ORDERS-E-LATE, Ada espera 3 (@@)"),
        ],
    },
    Kind {
        since: 1,
        catalog: "apcat",
        format: "mpe",
        files: &[
            ("catalogs/APCAT000.mpe", "$SET 2\n1 ! IS AT TERMINAL ! (@@)\n2 ! OWES ! (@@)\n"),
            ("catalogs/APCAT008.mpe", "$SET 2\n1 TERMINAL !2 GEHÖRT !1 (@@)\n"),
            ("overrides/APCAT000.mpe", "$SET 2\n2 !2 IS DUE FROM !1 (@@)\n"),
        ],
        questions: &[
            ("C", "2.1", "Ada IS AT TERMINAL 3 (@@)"),
            ("de", "2.1", "TERMINAL 3 GEHÖRT Ada (@@)"),
            ("de", "2.2", "3 IS DUE FROM Ada (@@)"),
        ],
    },
    Kind {
        since: 1,
        catalog: "stock",
        format: "stdl",
        files: &[
            (
                "catalogs/stock.stdl",
                r#"MESSAGE GROUP stock LANGUAGE IS "en_US";
                     UUID "5d1e7c44-90ab-4c3d-8e2f-0a1b2c3d4e5f";
                     took VALUE IS 1 CLASS IS INVALID-INPUT-ERROR TEXT IS "%1 took %2 (@@)";
                     left VALUE IS 2 CLASS IS NO-OUTPUT-ERROR TEXT IS "%1 left %2 (@@)";
                   END MESSAGE GROUP;
                   MESSAGE GROUP stock LANGUAGE IS "ja_JP";
                     UUID "5d1e7c44-90ab-4c3d-8e2f-0a1b2c3d4e5f";
                     took VALUE IS 1 CLASS IS INVALID-INPUT-ERROR TEXT IS "%2個は%1へ (@@)";
                   END MESSAGE GROUP;"#,
            ),
            (
                "overrides/stock.stdl",
                r#"MESSAGE GROUP stock LANGUAGE IS "en_US";
                     UUID "5d1e7c44-90ab-4c3d-8e2f-0a1b2c3d4e5f";
                     left VALUE IS 2 CLASS IS NO-OUTPUT-ERROR TEXT IS "%2 remain for %1 (@@)";
                   END MESSAGE GROUP;"#,
            ),
        ],
        questions: &[
            ("en_US", "took", "Ada took 3 (@@)"),
            ("en_US", "left", "3 remain for Ada (@@)"),
            ("ja_JP", "took", "3個はAdaへ (@@)"),
        ],
    },
    Kind {
        since: 1,
        catalog: "shell",
        format: "xopen",
        files: &[
            (
                "catalogs/shell.msg",
                "$set 1\n1 %s runs %d jobs (@@)\n2 %s quit with %d (@@)\n\
                 $set 70000\n900000 %-5s has ticket %03d (@@)\n",
            ),
            ("catalogs/fr/shell.m", "$set 1\n1 %2$d tâches pour %1$s (@@)\n"),
            ("overrides/shell.msg", "$set 1\n2 %s has gone, status %d (@@)\n"),
        ],
        questions: &[
            ("C", "1.1", "Ada runs 3 jobs (@@)"),
            ("C", "70000.900000", "Ada   has ticket 003 (@@)"),
            ("fr_CA", "1.1", "3 tâches pour Ada (@@)"),
            ("fr", "1.2", "Ada has gone, status 3 (@@)"),
        ],
    },
    Kind {
        since: 1,
        catalog: "yard",
        format: "openvms",
        files: &[
            (
                "catalogs/yard.msgc",
                ".FACILITY YARD,43\nBAY <!AS is in bay !UL (@@)> /FAO=2 /INFO\n",
            ),
            ("catalogs/de/yard.msg", ".FACILITY YARD,43\nBAY <!AS am Tor !UL (@@)> /FAO=2 /INFO\n"),
        ],
        questions: &[
            ("C", "0x082B800B", "%YARD-I-BAY, Ada is in bay 3 (@@)"),
            ("de", "YARD_BAY", "%YARD-I-BAY, Ada am Tor 3 (@@)"),
        ],
    },
    // Names that have equivalents now. Each is still found by its own.
    Kind {
        since: 1,
        catalog: "kiosk",
        format: "xopen",
        files: &[
            ("catalogs/kiosk.msg", "$set 1\n1 %s speaks base for %d (@@)\n"),
            ("catalogs/no_NO/kiosk.msg", "$set 1\n1 %s speaks no_NO for %d (@@)\n"),
            ("catalogs/nb_NO/kiosk.msg", "$set 1\n1 %s speaks nb_NO for %d (@@)\n"),
            ("catalogs/iw_IL/kiosk.msg", "$set 1\n1 %s speaks iw_IL for %d (@@)\n"),
            ("catalogs/zh/kiosk.msg", "$set 1\n1 %s speaks zh for %d (@@)\n"),
            ("catalogs/zh_TW/kiosk.msg", "$set 1\n1 %s speaks zh_TW for %d (@@)\n"),
            ("catalogs/zh_HK/kiosk.msg", "$set 1\n1 %s speaks zh_HK for %d (@@)\n"),
            ("catalogs/sr/kiosk.msg", "$set 1\n1 %s speaks sr for %d (@@)\n"),
            ("catalogs/sr@latin/kiosk.msg", "$set 1\n1 %s speaks sr@latin for %d (@@)\n"),
            ("catalogs/sr@Latn/kiosk.msg", "$set 1\n1 %s speaks sr@Latn for %d (@@)\n"),
            ("catalogs/sr_RS@ijekavian/kiosk.msg", "$set 1\n1 %s speaks ijekavian for %d (@@)\n"),
            ("catalogs/ks_IN@devanagari/kiosk.msg", "$set 1\n1 %s speaks devanagari for %d (@@)\n"),
            ("catalogs/es-419/kiosk.msg", "$set 1\n1 %s speaks es-419 for %d (@@)\n"),
            ("catalogs/fil_PH/kiosk.msg", "$set 1\n1 %s speaks fil_PH for %d (@@)\n"),
            ("catalogs/de_DE@euro/kiosk.msg", "$set 1\n1 %s speaks euro for %d (@@)\n"),
            ("catalogs/de_DE.UTF-8/kiosk.msg", "$set 1\n1 %s speaks de_DE for %d (@@)\n"),
            ("catalogs/JAPANESE/kiosk.msg", "$set 1\n1 %s speaks JAPANESE for %d (@@)\n"),
        ],
        questions: &[
            ("no_NO", "1.1", "Ada speaks no_NO for 3 (@@)"),
            ("nb_NO", "1.1", "Ada speaks nb_NO for 3 (@@)"),
            ("iw_IL", "1.1", "Ada speaks iw_IL for 3 (@@)"),
            ("zh_CN", "1.1", "Ada speaks zh for 3 (@@)"),
            ("zh_TW", "1.1", "Ada speaks zh_TW for 3 (@@)"),
            ("zh_HK", "1.1", "Ada speaks zh_HK for 3 (@@)"),
            ("sr_ME", "1.1", "Ada speaks sr for 3 (@@)"),
            ("sr_RS@latin", "1.1", "Ada speaks sr@latin for 3 (@@)"),
            ("sr@Latn", "1.1", "Ada speaks sr@Latn for 3 (@@)"),
            ("sr_RS@ijekavian", "1.1", "Ada speaks ijekavian for 3 (@@)"),
            ("ks_IN@devanagari", "1.1", "Ada speaks devanagari for 3 (@@)"),
            ("es-419", "1.1", "Ada speaks es-419 for 3 (@@)"),
            ("fil_PH", "1.1", "Ada speaks fil_PH for 3 (@@)"),
            ("de_DE@euro", "1.1", "Ada speaks euro for 3 (@@)"),
            ("de_DE", "1.1", "Ada speaks de_DE for 3 (@@)"),
            ("de_AT", "1.1", "Ada speaks base for 3 (@@)"),
            ("ja_JP", "1.1", "Ada speaks JAPANESE for 3 (@@)"),
        ],
    },
    // Directories that the first release took for groups, under names that its clients can give.
    Kind {
        since: 2,
        catalog: "portal",
        format: "xopen",
        files: &[
            (
                "catalogs/portal.msg",
                "$ language=en\n$set 1\n1 %s browses base for %d (@@)\n2 %s is waiting for %d (@@)\n3 %I:%M %p (@@)\n",
            ),
            (
                "catalogs/zh-Hans/portal.msg",
                "$set 1\n1 %s browses Hans for %d (@@)\n2 %s is only waiting (@@)\n",
            ),
            ("catalogs/zh-Hant/portal.msg", "$set 1\n1 %s browses Hant for %d (@@)\n"),
            ("catalogs/sr-Latn/portal.msg", "$set 1\n1 %s browses Latn for %d (@@)\n"),
            ("catalogs/sr@ijekavianlatin/portal.msg", "$set 1\n1 %s browses long for %d (@@)\n"),
            ("catalogs/uz-Cyrl/portal.msg", "$set 1\n1 %s browses Cyrl for %d (@@)\n"),
            (
                "catalogs/german/portal.msg",
                "$set 1\n1 %s browses german for %d (@@)\n$ no-c-format\n3 %e.%m. (@@)\n",
            ),
            ("catalogs/fil/portal.msg", "$set 1\n1 %s browses fil for %d (@@)\n"),
            ("catalogs/HR/portal.msg", "$set 1\n1 %s browses HR for %d (@@)\n"),
            ("catalogs/nb/portal.msg", "$set 1\n1 %s browses nb for %d (@@)\n"),
        ],
        questions: &[
            ("zh_CN", "1.1", "Ada browses Hans for 3 (@@)"),
            ("zh_SG", "1.2", "Ada is only waiting (@@)"),
            ("zh_TW", "1.1", "Ada browses Hant for 3 (@@)"),
            ("zh_HK", "1.1", "Ada browses Hant for 3 (@@)"),
            ("zh_TW", "1.2", "Ada is waiting for 3 (@@)"),
            ("sr_RS@latin", "1.1", "Ada browses Latn for 3 (@@)"),
            ("sr_RS", "1.1", "Ada browses base for 3 (@@)"),
            ("uz_UZ@cyrillic", "1.1", "Ada browses Cyrl for 3 (@@)"),
            ("de_DE", "1.1", "Ada browses german for 3 (@@)"),
            ("fil_PH", "1.1", "Ada browses fil for 3 (@@)"),
            ("tl_PH", "1.1", "Ada browses fil for 3 (@@)"),
            ("hr_HR", "1.1", "Ada browses HR for 3 (@@)"),
            ("no_NO", "1.1", "Ada browses nb for 3 (@@)"),
            ("en_US", "1.1", "Ada browses base for 3 (@@)"),
        ],
    },
    Kind {
        since: 2,
        catalog: "ledger",
        format: "openvms",
        files: &[
            (
                "catalogs/en_US.utf8/ledger.msg",
                ".FACILITY LEDGER,44\nDUE <!AS owes !UL (@@)> /INFO\nPAID <!AS paid !UL (@@)> /INFO\n",
            ),
            ("catalogs/de/ledger.msg", ".FACILITY LEDGER,44\nPAID <!AS zahlte (@@)> /INFO\n"),
        ],
        questions: &[
            ("C", "LEDGER_DUE", "%LEDGER-I-DUE, Ada owes 3 (@@)"),
            ("de", "LEDGER_DUE", "%LEDGER-I-DUE, Ada owes 3 (@@)"),
            ("de", "0x082C8013", "%LEDGER-I-PAID, Ada zahlte (@@)"),
            ("en_US:de", "LEDGER_PAID", "%LEDGER-I-PAID, Ada paid 3 (@@)"),
        ],
    },
    // The first release's clients cannot ask for a msgid, and must pass these over.
    Kind {
        since: 2,
        catalog: "till",
        format: "gettext",
        files: &[
            ("catalogs/Till.po", "msgid \"%s pays %d\" msgstr \"%s gives %d (@@)\"\n"),
            (
                "catalogs/de/LC_MESSAGES/Till.mo",
                "msgid \"%s pays %d\" msgstr \"%s zahlt %d (@@)\"\n\
                 msgid \"coin\" msgid_plural \"coins\" msgstr[0] \"Taler\" msgstr[1] \"Geld\"\n",
            ),
        ],
        questions: &[],
    },
    // A domain that has the name and the languages of a catalog which they do read.
    Kind {
        since: 2,
        catalog: "post",
        format: "xopen",
        files: &[
            ("catalogs/post.msg", "$set 1\n1 %s posts %d (@@)\n"),
            ("catalogs/de/post.msg", "$set 1\n1 %s schickt %d (@@)\n"),
            ("overrides/post.po", "msgid \"%s mails %d\" msgstr \"%s sends %d (@@)\"\n"),
            ("overrides/de/post.po", "msgid \"%s mails %d\" msgstr \"%s sendet %d (@@)\"\n"),
            ("overrides/fr/post.po", "msgid \"%s mails %d\" msgstr \"%s envoie %d (@@)\"\n"),
        ],
        questions: &[
            ("C", "1.1", "Ada posts 3 (@@)"),
            ("de", "1.1", "Ada schickt 3 (@@)"),
            ("fr", "1.1", "Ada posts 3 (@@)"),
        ],
    },
];

#[derive(Debug)]
pub struct Question {
    pub catalog: &'static str,
    pub format: &'static str,
    pub language: &'static str,
    pub key: &'static str,
    pub answer: String,
}

/// The kinds that an installation's daemon serves.
pub fn kinds(served_by: &Installation) -> impl Iterator<Item = &'static Kind> {
    KINDS.iter().filter(|kind| kind.since <= served_by.number)
}

/// The questions about those kinds, with an edition's answers.
pub fn questions(served_by: &Installation, edition: u32) -> Vec<Question> {
    let of = |&Kind { catalog, format, questions, .. }| {
        questions.iter().map(move |&(language, key, answer)| {
            let answer = answer.replace("@@", &edition.to_string());
            Question { catalog, format, language, key, answer }
        })
    };
    kinds(served_by).flat_map(of).collect()
}

/// Saves an edition of every kind that an installation serves. Its own `msgctl` compiles.
pub fn deploy(site: &Site, served_by: &Installation, edition: u32) {
    for (path, source) in kinds(served_by).flat_map(|kind| kind.files) {
        let source = source.replace("@@", &edition.to_string());
        if let Some(stem) = path.strip_suffix(".msgc") {
            site.save(&format!("sources/{stem}.msg"), source);
            served_by.msgctl(site, &format!("compile -o {path} sources/{stem}.msg")).success();
        } else if path.ends_with(".mo") {
            site.save("sources/next.po", source);
            tool("msgfmt").current_dir(site.path("sources")).arg("next.po").run().success();
            site.save(path, std::fs::read(site.path("sources/messages.mo")).unwrap());
        } else {
            site.save(path, source);
        }
    }
}

/// Asks an installation's `msgctl get`.
#[track_caller]
pub fn assert_msgctl_answers(site: &Site, installation: &Installation, questions: &[Question]) {
    for Question { catalog, language, key, answer, .. } in questions {
        let call = format!("get --catalog {catalog} --language {language} {key} Ada 3");
        let outcome = installation.msgctl(site, &call);
        let who = format!("`msgctl {call}` of {installation}: {}", outcome.err);
        assert_eq!((outcome.out.trim_end(), outcome.code), (&**answer, Some(0)), "{who}");
    }
}

#[test]
fn there_is_a_catalog_in_every_format_that_msgctl_names() {
    let (site, today) = (Site::new(), today());
    deploy(&site, &today, 1);
    let formats = flag_values(&today, "check", "--format");
    assert!(formats.contains(&"openvms".to_owned()), "the formats were not found: {formats:?}");
    for format in formats {
        let kind = kinds(&today).find(|kind| kind.format == format);
        let kind = kind.unwrap_or_else(|| panic!("add a {format} catalog to KINDS in {}", file!()));
        let mut check = today.program(&site, "msgctl");
        check.args(["check", "--format", &format, kind.files[0].0]).run().success();
    }
}

/// The daemon has no public list of extensions, so this tries each of up to four letters.
#[test]
fn there_is_a_file_with_every_extension_that_the_daemon_reads() {
    let (mut names, mut read) = (vec!["x.".to_owned()], BTreeSet::new());
    for _ in 0..4 {
        let longer = |name| ('a'..='z').map(move |letter| format!("{name}{letter}"));
        names = names.iter().flat_map(longer).collect();
        let sources = names.iter().filter(|name| Candidate::of(OsStr::new(name)).is_some());
        read.extend(sources.map(|name| name[1..].to_owned()));
    }
    assert!(read.contains(".msg"), "the extensions were not found: {read:?}");
    let today = today();
    for extension in read {
        let mut files = kinds(&today).flat_map(|kind| kind.files);
        let is_covered = files.any(|(path, _)| path.ends_with(&extension));
        assert!(is_covered, "add a {extension} file to KINDS in {}", file!());
    }
}
