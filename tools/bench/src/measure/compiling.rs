//! Builds each contender's file, and times the whole process.

use std::fs;
use std::process::Stdio;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use msgd_tests::{Run, Site, built};

use super::SOURCE;
use crate::figures::Samples;
use crate::messages::{Catalog, Format, Message, peers};

const ROUNDS: usize = 15;
/// A contender that has used this much time takes no more turns.
const ENOUGH: Duration = Duration::from_secs(4);

const GETTEXT: &str = "en_US/LC_MESSAGES/bench.mo";

/// A name, the file that is made, and the command that makes it.
type Compiler<'a> = (&'a str, &'a str, Vec<&'a str>);

/// Saves the peers' sources, and gives their compilers.
fn peers(site: &Site, catalog: &Catalog) -> Vec<Compiler<'static>> {
    site.save("texts.msg", peers::gencat(catalog, |_, it| it.text.printf()));
    site.save("en_US/LC_MESSAGES/bench.po", peers::gettext(catalog));
    site.save("cdb.txt", peers::cdb(catalog));
    let mut compilers = vec![
        ("msgfmt", GETTEXT, vec!["msgfmt", "-o", GETTEXT, "en_US/LC_MESSAGES/bench.po"]),
        ("cdb", "bench.cdb", vec!["cdb", "-c", "bench.cdb", "cdb.txt"]),
    ];
    if catalog.is_small() {
        compilers.push(("gencat", "texts.cat", vec!["gencat", "texts.cat", "texts.msg"]));
        if let Some(source) = peers::icu(catalog) {
            site.save("root.txt", source);
            let words = vec!["genrb", "--quiet", "--encoding", "UTF-8", "root.txt"];
            compilers.push(("genrb", "root.res", words));
        }
    }
    compilers
}

/// Builds the files that the peers look messages up in.
pub fn build_peers(site: &Site, catalog: &Catalog) {
    for (_, _, words) in peers(site, catalog) {
        site.command(words[0]).args(&words[1..]).run().success();
    }
    let gencat = |output: &str, text: fn(usize, &Message) -> String| {
        let source = site.save("formats.msg", peers::gencat(catalog, text));
        site.command("gencat").arg(output).arg(source).run().success();
    };
    if catalog.is_small() {
        let header = fs::read(site.path("texts.cat")).expect("gencat has made it");
        assert_eq!(header[8..12], 1_u32.to_ne_bytes(), "collisions keep catgets from its best");
        gencat("lines.cat", |_, it| it.whole().printf());
        gencat("braces.cat", |_, it| it.whole().braces());
        gencat("half.cat", peers::half_translated);
        if catalog.format == Format::OpenVms {
            gencat("alone.cat", |_, it| it.text.alone().printf());
        }
    }
}

pub fn measure(site: &Site, catalog: &Catalog, samples: &mut Samples) -> Result<()> {
    let msgctl = built("msgctl").display().to_string();
    let mut compilers = vec![
        ("msgc", "bench.msgc", vec![&msgctl, "compile", "-o", "bench.msgc", SOURCE]),
        ("msgctl_gencat", "own.cat", vec![&msgctl, "gencat", "own.cat", "texts.msg"]),
    ];
    if catalog.format == Format::OpenVms {
        compilers.push(("object", "bench.o", vec![&msgctl, "compile", "-o", "bench.o", SOURCE]));
    }
    compilers.extend(peers(site, catalog));

    let mut used = vec![Duration::ZERO; compilers.len()];
    for _ in 0..ROUNDS {
        for ((name, output, words), used) in compilers.iter().zip(&mut used) {
            if *used >= ENOUGH {
                continue;
            }
            // gencat would merge into it.
            let last = fs::read(site.path(output)).ok();
            let _ = fs::remove_file(site.path(output));
            let mut command = site.command(words[0]);
            command.args(&words[1..]).stdin(Stdio::null()).stderr(Stdio::null());
            let start = Instant::now();
            let status = command.status()?;
            let time = start.elapsed();
            ensure!(status.success(), "{words:?} failed");
            let made = fs::read(site.path(output))?;
            ensure!(last.is_none_or(|last| last == made), "{words:?} made another file this time");
            samples.add(&format!("compile_{name}"), time.as_nanos() as f64);
            *used += time;
        }
    }
    Ok(())
}
