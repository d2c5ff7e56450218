//! Within the limits, time and memory grow in line with the input. At these sizes, work that grew
//! with the square would take many times the cap.

use super::*;

const MANY: usize = 50_000;

/// Runs `msgctl` with memory in proportion to the `input` bytes, and returns all that it said.
#[track_caller]
fn within(site: &Site, input: usize, arguments: &str, code: i32) -> String {
    let outcome = capped(site, 64 + ((100 * input) >> 20), 30, arguments);
    assert_eq!(outcome.code, Some(code), "{arguments}: {}", start(&outcome.err));
    outcome.err + &outcome.out
}

#[track_caller]
fn check(source: impl AsRef<[u8]>, code: i32) -> String {
    let site = Site::new();
    site.save("x.msg", &source);
    within(&site, source.as_ref().len(), "check x.msg", code)
}

/// Takes a source of `count` messages through every command. `source` puts its argument in each
/// text; `directive` is one that takes an argument.
fn through_every_command(count: usize, directive: &str, source: impl Fn(&str) -> String) {
    let site = Site::new();
    let size = source("old").len();
    for (path, text) in [("base", "old"), ("site", "new"), ("base/de", "neu"), ("next", directive)]
    {
        site.save(&format!("{path}/x.msg"), source(text));
    }
    assert_eq!(within(&site, size, "list base/x.msg", 0).matches("old\n").count(), count);
    assert_eq!(within(&site, size, "expand base/x.msg", 0).matches("old").count(), count);
    assert!(within(&site, 3 * size, "check site base", 0).contains("3 files: 0 errors"));
    for (arguments, code, words) in [
        ("check next/x.msg --against base/x.msg", 1, "would take"),
        ("check next/x.msg base/x.msg", 0, "is left out"),
    ] {
        let said = within(&site, 2 * size, arguments, code);
        assert!(said.contains(words), "{}", start(&said));
        assert!(said.len() < 200_000, "{arguments} says {} bytes", said.len());
    }
}

fn openvms(count: usize, per_facility: usize, text: &str) -> String {
    repeated(count, |n| match (n / per_facility + 1, n % per_facility) {
        (number, 0) => format!(".FACILITY F{number},{number}\n.SEVERITY ERROR\nM{n} <{text}>\n"),
        _ => format!("M{n} <{text}>\n"),
    })
}

fn in_sets(word: &str, count: usize, per_set: usize, text: &str) -> String {
    repeated(count, |n| match n % per_set + 1 {
        1 => format!("{word} {}\n1 {text}\n", n / per_set + 1),
        number => format!("{number} {text}\n"),
    })
}

fn stdl(count: usize, step: usize, text: &str) -> String {
    group("x", "en_US", &repeated(count, |n| group_message(&format!("m{n}"), n * step + 1, text)))
}

#[test]
fn many_openvms_messages_in_many_facilities() {
    through_every_command(MANY, "!UL", |text| openvms(MANY, 50, text));
}

#[test]
fn many_mpe_messages() {
    through_every_command(MANY, "!", |text| in_sets("$SET", MANY, 32_766, text));
}

#[test]
fn many_sparse_stdl_messages() {
    through_every_command(MANY, "%1", |text| stdl(MANY, 20_000, text));
}

#[test]
fn many_xopen_sets() {
    through_every_command(MANY, "%d", |text| in_sets("$set", MANY, 1, text));
}

#[test]
fn many_sparse_xopen_messages_in_falling_order() {
    let line = |n, text: &str| format!("{} {text}\n", 1_000_000_000 - n * 9_999);
    through_every_command(MANY, "%d", |text| {
        format!("$set 70000\n{}", repeated(MANY, |n| line(n, text)))
    });
}

#[test]
fn far_numbers_cost_no_more_than_near_ones() {
    let site = Site::new();
    site.save("x.msg", "$set 1\n1 near\n$set 70000\n1 near\n1000000000 far\n");
    for (command, file) in [("compile -o x.msgc x.msg", "x.msgc"), ("gencat x.cat x.msg", "x.cat")]
    {
        within(&site, 0, command, 0);
        assert!(site.path(file).metadata().unwrap().len() < 1000);
        assert!(within(&site, 0, &format!("expand {file}"), 0).contains("1000000000 \"far\""));
    }
    assert_eq!(within(&site, 0, "get --file x.msgc 70000.1000000000", 0), "far\n");
}

#[test]
fn many_groups_with_the_same_names() {
    let message = group_message("same", 1, "text");
    let source = repeated(10_000, |n| group(&format!("g{n}"), "en_US", &message));
    let site = Site::new();
    site.save("old.msg", &source);
    site.save("x.msg", source.replace("text", "words"));
    let said = within(&site, 2 * source.len(), "check x.msg --against old.msg", 0);
    assert!(said.contains("clashes with"), "{}", start(&said));
}

#[test]
fn many_small_translations_of_a_large_group() {
    let letter = |n: usize| char::from(b'A' + (n % 26) as u8);
    let language = |n| format!("{}{}_{}Z", letter(n), letter(n / 26), letter(n / 676));
    let translation = |n| group("x", &language(n), &group_message("m0", 1, "new"));
    assert!(check(stdl(MANY, 1, "old") + &repeated(5_000, translation), 0).contains("1/50000"));
}

#[test]
fn a_million_warnings() {
    for source in [
        FACILITY.to_owned() + &repeated(1000, |n| format!("M{n} <{}>\n", "!?".repeat(1000))),
        "$SET 1\n1 X\n".to_owned() + &"\n".repeat(1_000_000),
        stdl(1000, 1, &"%0".repeat(1000)),
        "$set 1\n1 x\n".to_owned() + &"$?\n".repeat(1_000_000),
    ] {
        let said = check(source, 0);
        assert!(said.contains(" more like the last, at lines ") && said.lines().count() < 100);
    }
}

#[test]
fn long_continuations() {
    for source in [
        format!("{FACILITY}M <> {}\n", "/FAO_COUNT=1 -\n".repeat(MANY)),
        format!(".LITERAL A=1{}\n", "/1-\n".repeat(MANY)),
        format!(".LITERAL {}Z\n", repeated(MANY, |n| format!("L{n},-\n"))),
        format!("$SET 1\n1 {}x\n", "x&\n".repeat(MANY)),
        stdl(1, 1, &"x\" &\n\"".repeat(MANY)),
        format!("$set 1\n1 {}x\n", "\\t\\101\\\n".repeat(MANY)),
        format!("$set 1\n1 x\n{}", "$ comment \\\n".repeat(MANY)),
    ] {
        assert!(check(source, 0).contains("0 errors"));
    }
}

#[test]
fn one_huge_line() {
    let words = ["format=", "$SET ", "<\"", "\\", "%1", "!~", "e\u{301}", "\u{301}\u{323}", "\r "];
    for head in ["", ".FACILITY F,1\n", "$SET 1\n", "MESSAGE GROUP g\n", "$set 1\n"] {
        for word in words {
            check(format!("{head}?{}", word.repeat(MANY)), 1);
        }
    }
}

#[test]
fn bytes_that_are_no_characters() {
    for encoding in ["UTF-8", "EUC-JP", "HP-ROMAN8"] {
        let head = format!("$ codeset={encoding}\n1 ");
        assert!(check([head.as_bytes(), &[0xFF; MANY]].concat(), 1).contains("bytes that are not"));
    }
}

#[test]
fn many_slips_among_many_long_names() {
    let name = |n: usize| format!("{}{n:05}", "N".repeat(200));
    let known = repeated(10_000, |n| format!(".LITERAL {}\n", name(n)));
    let slips = repeated(20, |n| format!(".LITERAL A{n}={}X\n", name(n)));
    assert!(check(known + &slips, 1).contains("is not defined"));
}

#[test]
fn messages_that_keep_being_moved_and_deleted() {
    let moved = repeated(MANY, |n| format!("name{n} x\n{} y\n", 2 * n + 1));
    let deleted = repeated(MANY, |n| format!("$set s{n}\n1 x\n$delset s{n}\n"));
    assert!(check(format!("$quote \"\n$set 1\n{moved}{deleted}"), 0).contains("0 errors"));
}

#[test]
fn a_large_merge_and_a_large_gencat() {
    let site = Site::new();
    let numbered = |source: String| {
        source
            .lines()
            .zip(1..)
            .map(|(line, n)| format!("{line:12}{:08}\n", 100 * n))
            .collect::<String>()
    };
    let size = 20 * MANY;
    for (path, text) in [("x.mpe", "old"), ("changes", "new")] {
        site.save(path, numbered(in_sets("$SET", MANY, 32_766, text)));
    }
    for method in ["", " --by-line"] {
        let merged = within(&site, size, &format!("merge x.mpe changes -c undo{method}"), 0);
        assert_eq!(merged.matches("new").count(), MANY);
    }
    site.save("x.msg", in_sets("$set", MANY, 300, "old"));
    within(&site, size, "gencat x.cat x.msg", 0);
    assert_eq!(within(&site, size, "expand x.cat", 0).matches("old").count(), MANY);
}
