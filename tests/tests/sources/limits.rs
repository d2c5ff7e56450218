//! Past a limit, the refusal is quick and small, and names the limit.

use std::fs::File;

use super::*;

const MIB: usize = 1 << 20;

/// Each source is refused with these words, in an output that a person can read.
#[track_caller]
fn assert_named(code: i32, cases: &[(String, &str)]) {
    let site = Site::new();
    for (source, words) in cases {
        site.save("x.msg", source);
        let Outcome { code: found, err, .. } = capped(&site, 128, 10, "check x.msg");
        assert!(found == Some(code) && err.contains(words), "{words}: {found:?} {}", start(&err));
        assert!(err.contains("x.msg") && err.len() < 200_000, "{words}: {} bytes", err.len());
    }
}

fn in_every_format(text: &str) -> [String; 4] {
    [
        format!("{FACILITY}M <{text}>\n"),
        format!("$SET 1\n1 {text}\n"),
        group("g", "en_US", &group_message("m", 1, text)),
        format!("$set 1\n1 {text}\n"),
    ]
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let site = Site::new();
    for size in [256 * MIB + 1, 1 << 40] {
        File::create(site.path("x.msg")).unwrap().set_len(size as u64).unwrap();
        for command in ["check", "list", "expand", "symbols --as c", "compile", "gencat x.cat"] {
            let outcome = capped(&site, 128, 10, &format!("{command} x.msg")).exits(1);
            assert!(outcome.err.contains("limit of 256 MiB"), "{command}: {}", outcome.err);
        }
    }
}

#[test]
fn a_stream_that_never_ends_is_refused() {
    let outcome = capped(&Site::new(), 768, 20, "list /dev/zero").exits(1);
    assert!(outcome.err.contains("limit of 256 MiB"), "{}", outcome.err);
}

#[test]
fn a_text_of_one_mebibyte_is_taken_and_a_longer_one_refused() {
    assert_named(1, &in_every_format(&"x".repeat(MIB + 1)).map(|it| (it, "limit of 1 MiB")));
    let site = Site::new();
    for source in in_every_format(&"x".repeat(MIB)) {
        site.save("x.msg", source);
        assert!(capped(&site, 128, 10, "list --json x.msg").success().contains(&"x".repeat(MIB)));
    }
}

#[test]
fn too_many_directives_or_arguments_are_refused() {
    let [openvms, ..] = in_every_format(&"!!".repeat(65_536));
    let [_, mpe, ..] = in_every_format(&"~~".repeat(65_536));
    let [_, _, stdl, xopen] = in_every_format(&"%%".repeat(65_536));
    assert_named(1, &[openvms, mpe, stdl, xopen].map(|it| (it, "limit of 65,535 directives")));
    assert_named(
        1,
        &[
            (format!("1 {}\n", "%d".repeat(256)), "limit of 255 arguments"),
            ("$SET 1\n1 ! ! ! ! ! !\n".to_owned(), "more than five parameter"),
        ],
    );
}

/// OpenVMS compiles any text, so these are warnings, and the directive prints as written.
#[test]
fn an_fao_directive_past_a_limit_is_named() {
    let text = |text: &str| format!("{FACILITY}M \"{text}\"\n");
    assert_named(
        0,
        &[
            (text("!65536UL"), "limit of 65,535"),
            (text("!99999999999999999999(UL)"), "limit of 65,535"),
            (text("!256(UL)"), "limit of 255 arguments"),
            (text(&"!9<".repeat(100_000)), "fields do not nest"),
        ],
    );
}

#[test]
fn deep_expressions_long_names_and_large_numbers_are_refused() {
    let long = "N".repeat(MIB);
    let in_group = |name, value| group("g", "en_US", &group_message(name, value, ""));
    assert_named(
        1,
        &[
            (format!(".LITERAL A={}1\n", "(".repeat(MIB)), "limit of 64"),
            (format!(".LITERAL A={}1\n", "-".repeat(MIB)), "limit of 64"),
            (format!("{FACILITY}{long} <>\n"), "limit of 255"),
            (format!("{FACILITY}M <> /ID={long}\n"), "limit of 255"),
            (format!(".FACILITY {long},1\n"), "limit of 255"),
            (format!(".LITERAL {long}\n"), "limit of 255"),
            (in_group(&long, 1), "limit of 255"),
            (format!("$set 1\n{long} text\n"), "limit of 255"),
            (format!("$set {long}\n"), "limit of 250"),
            (".FACILITY F,2048\n".to_owned(), "from 1 to 2047"),
            (format!("{FACILITY}.BASE 4095\nA <>\nB <>\n"), "last is 4095"),
            ("$SET 256\n".to_owned(), "from 1 to 255"),
            ("$SET 1\n32767 X\n".to_owned(), "from 1 to 32766"),
            (in_group("m", 1 << 31), "from 1 to 2147483647"),
            ("$set 2147483648\n".to_owned(), "limit of 2147483647"),
            (format!("{} text\n", "9".repeat(MIB)), "limit of 2147483647"),
        ],
    );
}

#[test]
fn too_many_groups_or_spellings_of_one_name_are_refused() {
    let groups = repeated(10_001, |n| group(&format!("g{n}"), "en_US", ""));
    let names = repeated(100_000, |n| format!("{} text\n", spelling(n)));
    assert_named(1, &[(groups, "limit of 10,000"), (format!("$set 1\n{names}"), "limit of 64")]);
}

#[test]
fn only_the_first_hundred_of_a_million_errors_are_shown() {
    let sources = [FACILITY, "$SET 1\n", "MESSAGE GROUP g LANGUAGE \"en_US\";\n", "$set 1\n"];
    let sources = sources.map(|start| start.to_owned() + &"?;\n".repeat(1_000_000));
    assert_named(1, &sources.map(|it| (it, "only the first 100 errors are shown")));
}

#[test]
fn a_small_cat_file_whose_rows_share_one_long_text_is_refused() {
    let site = Site::new();
    let rows = (1..=1000).flat_map(|number| [2, number, 0]);
    let words = [0x9604_08DE, 1, 1000].into_iter().chain(rows.clone()).chain(rows);
    let bytes: Vec<u8> =
        words.flat_map(u32::to_le_bytes).chain(vec![b'x'; MIB]).chain([0]).collect();
    site.save("x.cat", bytes);
    assert!(
        capped(&site, 128, 10, "expand x.cat").exits(1).err.contains("sound glibc `.cat` file")
    );
}

#[test]
fn widths_and_repeats_cannot_make_more_than_four_mebibytes() {
    let site = Site::new();
    site.save("wide.msg", format!("1 {}\n", "%1$65535d%2$.65535f".repeat(10_000)));
    site.save("star.msg", "1 %*d %.*f\n");
    for (arguments, length) in [
        (format!("fao {}", "!65535*x".repeat(10_000)), 4 * MIB),
        (format!("fao {}", "!65535(/)".repeat(10_000)), MIB),
        (format!("fao !0<{}!>", "!65535(_)".repeat(10_000)), 0),
        ("fao !#*x 2000000000".to_owned(), 65_535),
        ("get --file wide.msg 1.1 7 0.5".to_owned(), 4 * MIB),
        ("get --file star.msg 1.1 2000000000 7 2000000000 0.5".to_owned(), 65_535 + 1 + 202),
    ] {
        let out = capped(&site, 128, 10, &arguments).success();
        assert_eq!(out.len(), length + 1, "{}", start(&arguments));
    }
}
