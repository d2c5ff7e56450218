use msgd_compiler::{Level, Options};
use msgd_format::catalog::Format;

use crate::{assert_reports, compile_as, compiled, texts, texts_of};

#[test]
fn what_glibc_loses_in_silence_draws_a_warning() {
    for (source, line, words, expected) in [
        ("$quote \"\n1    \"a\"\n", 2, "only the blanks", &["1.1=a"][..]),
        ("$quote \"\n1 a \"b\" c\n", 2, "cuts a text short", &["1.1=a \"b\" c"]),
        ("$quote \"\n1 \"a\\\n\" b\n", 3, "closing quote", &["1.1=a"]),
        ("$quote \"\n1 “a”\n", 2, "smart quote", &["1.1=“a”"]),
        ("$quote XY\n1 \"a\"\n", 1, "only `X`", &["1.1=\"a\""]),
        ("$ note\\\n1 a\n", 1, "loses the next line", &["1.1=a"]),
        ("$ 1 old\\\ntext\\\n3 more\n2 a\n", 1, "part of this comment", &["1.2=a"]),
        ("0 a\n1 b\n", 1, "no message 0", &["1.1=b"]),
        ("12x a\n", 1, "joined to the number", &["1.12=a"]),
        ("1 a\\0b\n", 1, "ends this text", &["1.1=a"]),
        ("1 \\x41\n", 1, "not an escape", &["1.1=x41"]),
        ("1 a\\ \n", 1, "does not continue", &["1.1=a "]),
        ("1 a\nSee: b\n", 2, "named `See:`", &["1.1=a", "1.2=b"]),
        ("1 a\nand so on\n", 2, "named `and`", &["1.1=a", "1.2=so on"]),
        ("1 caf\\351\n", 1, "ISO-8859-1 is assumed", &["1.1=café"]),
        ("$set 1 \n1 a \n", 2, "every line ends in blanks", &["1.1=a "]),
        ("1 %n\n", 1, "`%n`", &["1.1=%n"]),
    ] {
        let compiled = compiled(source);
        assert_reports(&compiled, Level::Warning, line, words);
        assert_eq!(texts_of(compiled), expected, "{source}");
    }
}

#[test]
fn what_only_glibc_forbids_is_an_error_under_strict() {
    let strict = Options { strict: true, ..Options::default() };
    for line in ["$len 80", "$Id: x $", "  $set 1", "$Set 1", "1 a"] {
        let source = format!("1 a\n{line}\n");
        assert_eq!(texts_of(compiled(&source)), ["1.1=a"]);
        assert_reports(&compile_as("x.msg", &source, &strict), Level::Error, 2, "");
    }
}

#[test]
fn what_would_give_a_wrong_text_is_an_error() {
    for (line, words) in [
        ("1 b", "already defined, at line 2"),
        ("2 \"b", "never closed"),
        ("2 \"b”", "smart quote"),
        ("2b", "no blank"),
        ("2\u{A0}b c", "non-breaking space"),
        ("$set\u{A0}2", "non-breaking space"),
        ("$quote “", "smart quote"),
        ("$set 0", "no set 0"),
        ("$set -1", "number or name"),
        ("$set", "number or name"),
        ("$sett 2", "did you mean `$set`"),
        ("$delset Nosuch", "no set named"),
        ("$set 2147483648", "limit"),
        ("99999999999999999999 b", "limit"),
        ("# b", "`#`"),
        ("  b", "begins with a blank"),
        ("-b", "not a message"),
        ("2 é \\351", "not a character in UTF-8"),
        ("<<<<<<< ours\n=======", "merge-conflict"),
        (&format!("2 {}", "%d".repeat(256)), "255 arguments"),
        (&format!("2 {}", "x".repeat((1 << 20) + 1)), "1 MiB"),
    ] {
        assert_reports(&compiled(format!("$quote \"\n1 a\n{line}\n")), Level::Error, 3, words);
    }
    assert_reports(&compiled("$set A\nB x\nB y\n"), Level::Error, 3, "already in this set");
    assert_reports(&compiled("$set A\n$set A\n"), Level::Error, 2, "already a set");
    assert_reports(&compiled("$set A\nBC x\n$set AB\nC y\n"), Level::Error, 4, "ABC");
    assert_reports(&compiled("2147483647 x\nNext y\n"), Level::Error, 2, "no number is left");
}

#[test]
fn every_error_is_reported_up_to_the_limit() {
    assert_eq!(compiled("$set 1\n?\n1 a\n?\n").errors().count(), 2);
    assert_eq!(compiled(format!("$set 1\n{}", "?\n".repeat(10_000))).errors().count(), 101);
}

#[test]
fn a_file_that_looks_like_mpe_names_the_remedy() {
    for message in ["1 FILE ! NOT FOUND", "1 in !2 at !1", "1 one &\nand two"] {
        assert_reports(&compiled(format!("$set 1\n{message}\n")), Level::Warning, 2, "format=mpe");
    }
    assert_eq!(texts("$ format=xopen\n1 in !2\n"), ["1.1=in !2"]);
    assert_eq!(texts("1 Attention ! Il pleut !\n2 100%\n3 a\n").len(), 3);
}

#[test]
fn the_format_is_told_by_content() {
    for (source, format) in [
        ("1 <a>\n", Format::XOpen),
        ("$set 1\nName <a>\n", Format::XOpen),
        ("$SET 1\n1 a\n", Format::Mpe),
        ("$ format=xopen\n$SET 1\n1 a\n", Format::XOpen),
        ("$ format=mpe\n$set 1\n1 a\n", Format::Mpe),
        ("1 a\\\n.Title b\\\nMessage group c\n", Format::XOpen),
        ("$set 1\n1 a\\\n$SET 2\n", Format::XOpen),
    ] {
        assert_eq!(
            crate::unit(compiled(source)).block.catalog().format(),
            Some(format),
            "{source}"
        );
    }
}
