//! The subcommands, flags and flag values of `msgd` and `msgctl`.

use msgd_tests::{Run, Site};

use super::assert_kept;
use crate::catalogs::deploy;
use crate::installation::{Installation, releases, site_with, today};

/// One flag in `-h`.
struct Flag {
    /// Such as `-o` and `--output`.
    names: Vec<String>,
    takes_value: bool,
    values: Vec<String>,
}

/// The help of a program, or of a program and a subcommand.
fn help(installation: &Installation, command: &str) -> String {
    let (site, mut words) = (Site::new(), command.split(' '));
    installation.program(&site, words.next().unwrap()).args(words).arg("-h").run().success()
}

fn flags(help: &str) -> Vec<Flag> {
    let starts = |line: &str| line.starts_with("  -") || line.starts_with("      --");
    let lines: Vec<_> = help.lines().collect();
    let entries = lines.chunk_by(|_, next| !starts(next)).filter(|entry| starts(entry[0]));
    let flag = |entry: &[&str]| {
        let usage = entry[0].trim().split("  ").next().unwrap();
        let names = usage.split([' ', ',', '[', '=']).filter(|word| word.starts_with('-'));
        let text = entry.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
        let listed = text.split_once("[possible values: ").and_then(|it| it.1.split(']').next());
        let values = listed.into_iter().flat_map(|list| list.split(", "));
        Flag {
            names: names.map(str::to_owned).collect(),
            takes_value: usage.contains('<'),
            values: values.map(str::to_owned).collect(),
        }
    };
    entries.map(flag).collect()
}

/// The values that the help of one of `msgctl`'s subcommands lists for a flag.
pub fn flag_values(installation: &Installation, subcommand: &str, name: &str) -> Vec<String> {
    let mut flags = flags(&help(installation, &format!("msgctl {subcommand}"))).into_iter();
    flags.find(|flag| flag.names.iter().any(|it| it == name)).expect(name).values
}

/// Every way to call `command` that its help shows.
fn calls(installation: &Installation, command: &str) -> Vec<String> {
    let (help, mut found) = (help(installation, command), vec![command.to_owned()]);
    for Flag { names, takes_value, values } in flags(&help) {
        for name in names {
            found.push(format!("{command} {name}{}", if takes_value { " VALUE" } else { "" }));
            found.extend(values.iter().map(|value| format!("{command} {name} {value}")));
        }
    }
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.map_while(|line| line.strip_prefix("  ")?.split(' ').next());
    for subcommand in listed.filter(|name| !["", "help"].contains(name)) {
        found.extend(calls(installation, &format!("{command} {subcommand}")));
    }
    found
}

#[test]
fn no_subcommand_flag_or_listed_value_has_gone() {
    let samples = [
        "msgd --quiet",
        "msgctl reload",
        "msgctl compile -o VALUE",
        "msgctl get --into latin-1",
        "msgctl symbols --as basic",
    ];
    assert_kept(&samples, |it| [calls(it, "msgd"), calls(it, "msgctl")].concat());
}

/// Values and forms of key that no help lists one by one.
const CALLS: &[&str] = &[
    "get --fields facility,severity,identification,text ORD_LATE Ada 3",
    "get --fields ident,text ORD_LATE Ada 3",
    "get --fields /NOFACILITY/NOSEV/NOID/TEXT ORD_LATE Ada 3",
    "get --fields all ORD_LATE Ada 3",
    "get --fields none ORD_LATE Ada 3",
    "get --raw ORDERS-E-LATE",
    "get --raw %X082A800A",
    "get --raw 137003018",
    "get --language es:pt-BR ORD_LATE Ada 3",
    "get --in stock --language ENGLISH --source application --into latin1 1 Ada 3",
    "get --in stock --language ENGLISH --source 1 --into iso-latin-1 1 Ada 3",
    "get --in 5d1e7c44-90ab-4c3d-8e2f-0a1b2c3d4e5f --language JAPANESE --into utf8 1 Ada 3",
    "get --source system --language ENGLISH 9",
    "get --file accents.msg --encoding WINDOWS-1252 1.1",
    "get --file accents.msg --encoding DEC-MCS 1.1",
    "get --file accents.msg --encoding HP-ROMAN8 1.1",
    "get --file accents.msg --encoding KOI8-R 1.1",
    "set-message orders/NOFACILITY/NOSEVERITY/NOIDENTIFICATION/TEXT",
    "set-message /DELETE",
];

#[test]
fn unlisted_values_mean_what_they_meant() {
    for release in releases() {
        let [then, now] = [&release, &today()].map(|installation| {
            let site = site_with("");
            deploy(&site, installation, 1);
            site.save("accents.msg", b"$set 1\n1 x \xD7\xE9\n");
            let _daemon = installation.start(&site);
            let answer = |call: &&str| {
                let outcome = installation.msgctl(&site, call);
                assert_eq!(outcome.code, Some(0), "`{call}` of {installation}: {}", outcome.err);
                outcome.out
            };
            CALLS.iter().map(answer).collect::<Vec<_>>()
        });
        for (call, (then, now)) in CALLS.iter().zip(then.iter().zip(&now)) {
            assert_eq!(now, then, "msgctl {call}");
        }
    }
}
