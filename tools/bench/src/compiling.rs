//! Builds each contender's file, and times the whole process.

use std::fs;
use std::process::Stdio;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use msgd_tests::{Site, built};

use crate::figures::Figures;
use crate::messages::Messages;

/// A peer that takes longer is left out at that size, and at larger ones.
const LIMIT_SECONDS: u32 = 60;
const ROUNDS: usize = 15;
/// A contender that has used this much time takes no more turns.
const ENOUGH: Duration = Duration::from_secs(6);

pub const GETTEXT: &str = "en_US/LC_MESSAGES/bench.mo";

pub fn measure(
    site: &Site,
    messages: &Messages,
    is_timed: bool,
    figures: &mut Figures,
) -> Result<()> {
    site.save("texts.msg", messages.gencat(false));
    site.save("lines.msg", messages.gencat(true));
    site.save("en_US/LC_MESSAGES/bench.po", messages.gettext());
    site.save("root.txt", messages.icu());
    site.save("cdb.txt", messages.cdb());
    let msgctl = built("msgctl").display().to_string();
    let contenders: [(&str, &str, &[&str]); 8] = [
        ("msgc", "bench.msgc", &[&msgctl, "compile", "-o", "bench.msgc", "catalogs/bench.msg"]),
        ("object", "bench.o", &[&msgctl, "compile", "-o", "bench.o", "catalogs/bench.msg"]),
        ("msgctl_gencat", "own.cat", &[&msgctl, "gencat", "own.cat", "texts.msg"]),
        ("msgfmt", GETTEXT, &["msgfmt", "-o", GETTEXT, "en_US/LC_MESSAGES/bench.po"]),
        ("gencat", "texts.cat", &["gencat", "texts.cat", "texts.msg"]),
        ("gencat", "lines.cat", &["gencat", "lines.cat", "lines.msg"]),
        ("genrb", "root.res", &["genrb", "--quiet", "root.txt"]),
        ("cdb", "bench.cdb", &["cdb", "-c", "bench.cdb", "cdb.txt"]),
    ];

    // The first turn is under a time limit, and only shows who can build this size.
    let mut able = Vec::new();
    for (name, output, words) in contenders {
        let too_slow = format!("too_slow_{name}");
        if figures.median(&too_slow, 0).is_some() {
            continue;
        }
        let status = site.command("timeout").arg(LIMIT_SECONDS.to_string()).args(words).status()?;
        if status.code() == Some(124) {
            eprintln!("{name} cannot build {} messages in {LIMIT_SECONDS} s", messages.0.len());
            figures.add(&too_slow, 0, 1.0);
            let _ = fs::remove_file(site.path(output));
        } else {
            ensure!(status.success(), "{words:?} failed");
            able.extend((is_timed && output != "lines.cat").then_some((
                name,
                output,
                words,
                Duration::ZERO,
            )));
        }
    }
    for _ in 0..ROUNDS {
        for (name, output, words, used) in able.iter_mut().filter(|it| it.3 < ENOUGH) {
            let first = fs::read(site.path(&output))?;
            fs::remove_file(site.path(&output))?;
            let mut command = site.command(words[0]);
            let start = Instant::now();
            let status = command.args(&words[1..]).stdin(Stdio::null()).status()?;
            let time = start.elapsed();
            ensure!(status.success() && fs::read(site.path(&output))? == first, "{words:?} failed");
            figures.add(&format!("compile_{name}"), messages.0.len(), time.as_nanos() as f64);
            *used += time;
        }
    }
    Ok(())
}
