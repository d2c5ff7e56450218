use crate::{compile, entries, said, section};

#[derive(Debug, PartialEq)]
enum Fate {
    Served,
    /// Python's programs alone pass it over.
    NotPython,
    LeftOut,
}
use Fate::{LeftOut, NotPython, Served};

#[track_caller]
fn fate(header: &str, flags: &str, entry: &str) -> Fate {
    let compiled = compile(format!(
        "msgid \"\" msgstr \"{header}\"\n#, {flags}\n{entry}\nmsgid \"z\" msgstr \"Z\"\n"
    ));
    assert!(entries(&compiled).contains(&"z=Z".to_owned()));
    let entry = section(&compiled).entries().find(|it| it.key() != b"z");
    assert_eq!(entry.is_none(), said(&compiled).contains("is left out"), "{}", said(&compiled));
    entry.map_or(
        LeftOut,
        |it| if it.forms().any(|it| it.breaks_python) { NotPython } else { Served },
    )
}

#[test]
fn a_text_must_take_its_msgids_arguments() {
    for (flags, msgid, text, expected) in [
        ("c-format", "%s has %d", "%2$i in %1$-8s, %1$s: %m", Served),
        ("c-format", "%s has %d", "%d in %s", LeftOut),
        ("c-format", "%s has %d", "%s has %ld", LeftOut),
        ("c-format", "%s has %d", "%s", LeftOut),
        ("c-format", "%s has %d", "%.0s%d", Served),
        ("c-format", "%s has %d", "%2$d", LeftOut),
        ("c-format", "%s has %d", "%2$d %s", LeftOut),
        ("c-format", "%d%%", "%d %", LeftOut),
        ("c-format", "%d", "%d%n", LeftOut),
        ("c-format", "%.8s", "%s", LeftOut),
        ("possible-c-format", "%s", "nothing", LeftOut),
        ("python-format", "%(a)s %(b)d", "%(b)i %(a)r %(a)s %%", Served),
        ("python-format", "%(a)s %(b)d", "%(a)s", LeftOut),
        ("python-format", "%(a)s", "%(b)s", LeftOut),
        ("python-format", "%(a)s", "%(a)d", LeftOut),
        ("python-format", "%(a)s", "%(a)", LeftOut),
        ("python-format", "%(a)s", "%s", LeftOut),
        ("python-format", "%s %d", "%2$d %1$s", LeftOut),
        ("python-format", "%*d", "%d", LeftOut),
        ("python-brace-format", "{a} {b:.1f}", "{b:.1f} {a!r} {{x}}", Served),
        ("python-brace-format", "{} {}", "{1} {0}", Served),
        ("python-brace-format", "{} {}", "{} {} {}", LeftOut),
        ("python-brace-format", "{a}", "{a.secret}", LeftOut),
        ("python-brace-format", "{a}", "{a:d}", LeftOut),
        ("python-brace-format", "{a}", "{a", LeftOut),
        ("php-format", "%s %d", "%2$d %1$'*10s %s", Served),
        ("php-format", "%s %d", "%s %s", LeftOut),
        ("php-format", "%s %d", "%s %d %3$s", LeftOut),
        ("php-format", "%s", "%s 5%!", LeftOut),
        ("no-c-format", "half", "50% sind fertig", Served),
        ("no-c-format", "%x", "%d.%m.%Y", Served),
        ("no-c-format", "half", "%s", LeftOut),
        ("kde-format", "%1 of %2", "%2s %1", Served),
        ("kde-format", "%1 of %2", "%2 %1 %s", LeftOut),
        // With no flag, the msgid tells.
        ("", "gone", "%s is gone", LeftOut),
        ("", "sure", "100% sicher", LeftOut),
        ("", "%s: gone", "%d: weg", LeftOut),
        ("", "%s: gone", "weg", NotPython),
        ("", "%s %d", "%2$d %1$s", NotPython),
        ("", "Sale", "20% Rabatt", NotPython),
        ("", "100% sure", "100 % sicher", Served),
        ("", "%b %e %H:%M", "%e. %b %H:%M", Served),
        ("", "%a %b %e", "%A, %e. %B", Served),
        ("", "%b %e %H:%M", "%s", LeftOut),
        ("", "%P: %s", "%P: %s %s", LeftOut),
        ("", "%1 of %2", "%1s av %2", Served),
        ("", "%(a)s %(b)d", "%(b)s", Served),
        ("", "%(a)s", "%(c)s", LeftOut),
        ("", "%r", "%r %r", NotPython),
        ("", "got %r of %d", "%r", NotPython),
        ("", "got %r of %s", "%r", LeftOut),
        // A program's own printf, or one that is given a stray `%`.
        ("", "%F%P: bad `%s'", "%F%P: %s ist falsch", Served),
        ("", "%F%P: bad `%s'", "%F%P: bad %pA", LeftOut),
        ("", "%P: %s at %d", "%P: %d in %s", LeftOut),
        ("c-format", "%F%P: bad %s", "%F%P: %d %s", LeftOut),
        ("c-format", "%pB: %pA", "%pA: %pB", LeftOut),
        ("c-format", "%pB: %pA", "%2$pA: %1$pB", Served),
        ("c-format", "%d: 5% of %s", "%s", LeftOut),
        ("c-format", "%d: 5% of %s", "%d: 5 % von %s", Served),
        ("", "%s: 100%", "%d %s", LeftOut),
        ("", "Done 100%", "%1s %d", LeftOut),
        ("no-c-format", "Ready", "%5n", LeftOut),
        ("no-python-format", "%d of %s", "%s of %d", LeftOut),
        ("no-python-format", "Sale", "20% Rabatt", Served),
        ("c-format", "%s%n", "%s: %n", LeftOut),
        ("", "open {file}", "{Datei} öffnen", NotPython),
        ("", "{start|stop}", "{an|aus}", Served),
    ] {
        assert_eq!(
            fate("", flags, &format!("msgid \"{msgid}\" msgstr \"{text}\"")),
            expected,
            "{flags}: {msgid} as {text}"
        );
    }
}

#[test]
fn a_form_for_few_counts_may_say_the_number_in_words() {
    const GERMAN: &str = "nplurals=2; plural=n != 1";
    const RUSSIAN: &str = "nplurals=2; plural=n%10 != 1 || n%100 == 11";
    for (rule, flags, [msgid, plural], first, expected) in [
        (GERMAN, "c-format", ["%d file", "%d files"], "one", Served),
        (RUSSIAN, "c-format", ["%d file", "%d files"], "one", LeftOut),
        (RUSSIAN, "c-format, range: 1..10", ["%d file", "%d files"], "one", Served),
        (RUSSIAN, "c-format", ["one file", "%d files"], "%d", Served),
        (GERMAN, "c-format", ["%d in %s", "%d in %s"], "one in %s", LeftOut),
        (GERMAN, "c-format", ["%s is late", "they are late"], "%s", Served),
        (RUSSIAN, "c-format", ["%s is late", "they are late"], "%s", LeftOut),
        (GERMAN, "python-format", ["%(n)d in %(d)s", "%(n)d in %(d)s"], "one in %(d)s", Served),
        (GERMAN, "python-format", ["%d file", "%d files"], "one", LeftOut),
        (GERMAN, "php-format", ["%d in %s", "%d in %s"], "one in %2$s", Served),
    ] {
        let entry = format!(
            "msgid \"{msgid}\" msgid_plural \"{plural}\" msgstr[0] \"{first}\" msgstr[1] \"{plural}\""
        );
        assert_eq!(fate(rule, flags, &entry), expected, "{rule}, {flags}: {entry}");
    }
}

#[test]
fn bounded_strings_are_compared_up_to_the_limit_on_arguments() {
    for (count, expected) in [(255, Served), (15_000, LeftOut)] {
        let entry = format!("msgid \"{0}\" msgstr \"{0}!\"", "%.8s".repeat(count));
        assert_eq!(fate("", "c-format", &entry), expected);
    }
}
