//! Generated sources give the same texts through glibc as through msgd. The generator keeps clear
//! of the places where `docs/xopen.md` says that the two differ.

use std::fmt::Write;
use std::fs;

use msgd_tests::{Run, Site, tool};

use crate::program::{Program, asker};

const SEEDS: u64 = 60;
/// The generator's numbers, and the ones that it leaves to names, stay below these.
const SETS: u64 = 14;
const NUMBERS: u64 = 30;

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (z ^ z >> 31) % limit
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len() as u64) as usize]
    }
}

fn text(random: &mut Random, quote: &str) -> String {
    const PIECES: [&str; 30] = [
        "word", "7", " ", "  ", "\t", "$", "$set 3", "#", "'", "\"", "%s", "%2$d", "%%", "50%.",
        "é", "語", "\\n", "\\t", "\\v", "\\b", "\\r", "\\f", "\\\\", "\\q", "\\101", "\\7-",
        "\\33[", "\\400", "\\\n", "\\\n  ",
    ];
    let pieces = (0..random.below(8)).map(|_| match random.pick(&PIECES) {
        piece if !quote.is_empty() => piece.replace(quote, &format!("\\{quote}")),
        piece => piece.to_owned(),
    });
    let text: String = pieces.collect();
    if random.below(3) > 0 { format!("{quote}{text}{quote}") } else { text }
}

fn source(seed: u64) -> String {
    let random = &mut Random(seed);
    let (mut out, mut quote) = ("$ format=xopen\n$ codeset=UTF-8\n".to_owned(), "");
    let (mut set, mut highest, mut used, mut named) = (1, 0, Vec::new(), Vec::new());
    for line in 0..5 + random.below(40) {
        let blank = random.pick(&[" ", " ", "\t"]);
        let _ = match random.below(12) {
            0 => {
                // glibc forgets the name of a set that is opened again by number.
                let number = 1 + random.below(8);
                if named.contains(&number) {
                    continue;
                }
                set = number;
                highest = highest.max(set);
                writeln!(out, "$set{blank}{set}{}", random.pick(&["", " a comment"]))
            }
            1 if highest + 1 < SETS => {
                (set, highest) = (highest + 1, highest + 1);
                named.push(set);
                writeln!(out, "$set Group{line}_")
            }
            2 => {
                quote = random.pick(&["", "\"", "'", "#"]);
                writeln!(out, "$quote {quote}")
            }
            3 => writeln!(out, "{}", random.pick(&["", "  ", "$ a \"comment", "$\t1 not a text"])),
            4 => writeln!(out, "Name{line}{blank}{}", text(random, quote)),
            _ => match (set, 1 + random.below(20)) {
                id if used.contains(&id) => Ok(()),
                id => {
                    used.push(id);
                    writeln!(
                        out,
                        "{}{}{blank}{}",
                        random.pick(&["", "", "0"]),
                        id.1,
                        text(random, quote)
                    )
                }
            },
        };
    }
    out
}

fn texts(program: &mut Program, name: &str) -> Vec<String> {
    assert_eq!(program.ask(&format!("open 1 {name}")), "ok", "{name}");
    let ids = (1..SETS).flat_map(|set| (1..NUMBERS).map(move |number| (set, number)));
    let texts = ids.map(|(set, n)| format!("{set}.{n} {}", program.ask(&format!("get {set} {n}"))));
    let texts = texts.filter(|text| !text.ends_with("ENOMSG")).collect();
    assert_eq!(program.ask("close"), "ok");
    texts
}

#[test]
fn gencat_catgets_and_expand_agree_with_glibc_on_generated_sources() {
    let site = Site::new();
    for seed in 0..SEEDS {
        site.save(&format!("catalogs/s{seed}.msg"), source(seed));
    }
    let _daemon = site.start();
    let mut glibc = Program::start(asker(&site, "C.UTF-8").env_remove("LD_PRELOAD"));
    let mut served = Program::start(&mut asker(&site, "C.UTF-8"));
    let definitions = |name| {
        let header = fs::read_to_string(site.path(name)).unwrap();
        let mut lines: Vec<_> =
            header.lines().filter(|l| !l.is_empty()).map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let mut compared = 0;
    for seed in 0..SEEDS {
        let (file, source) = (format!("catalogs/s{seed}.msg"), source(seed));
        let mut gencat = site.command(tool("gencat").get_program());
        gencat.args(["--new", "-H", "theirs.h", "theirs.cat", &file]).run().success();
        let expected = texts(&mut glibc, "./theirs.cat");
        assert_eq!(texts(&mut served, &format!("s{seed}")), expected, "served:\n{source}");

        site.msgctl(["gencat", "--new", "-H", "ours.h", "ours.cat", &file]).success();
        assert_eq!(texts(&mut glibc, "./ours.cat"), expected, "gencat:\n{source}");
        assert_eq!(definitions("ours.h"), definitions("theirs.h"), "header:\n{source}");

        site.msgctl(["expand", "-o", "again.msg", "theirs.cat"]).success();
        let mut gencat = site.command(tool("gencat").get_program());
        gencat.args(["--new", "again.cat", "again.msg"]).run().success();
        assert_eq!(texts(&mut glibc, "./again.cat"), expected, "expand:\n{source}");
        compared += expected.len() as u64;
    }
    assert!(compared > 8 * SEEDS, "only {compared} texts were compared");
}
