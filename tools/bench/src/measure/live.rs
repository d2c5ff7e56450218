//! What no peer does: edits that reach running programs.

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use msgd_tests::Site;

use super::SOURCE;
use super::rust::{Contender, cpu_time, lines};
use crate::figures::Samples;
use crate::messages::{Catalog, EDITED_FACILITY, Facilities, Message, generate};

const EDITS: usize = 101;
const ROUNDS: usize = 9;
const ROUND: Duration = Duration::from_millis(500);
const BETWEEN_PUBLISHES: Duration = Duration::from_millis(10);

/// Gives versions of a source that differ in the message `EDITED_TEXT`.
fn version(catalog: &Catalog, text: &str) -> String {
    format!("{}.FACILITY EDITED,{EDITED_FACILITY}\nTEXT <{text}> /ERROR\n", catalog.source)
}

/// From the start of writing a file of `size` messages to a waiting client's reading it.
pub fn edits(site: &Site, size: usize, samples: &mut Samples) -> Result<()> {
    let client = site.client();
    let catalog = generate(size, Facilities { first: EDITED_FACILITY - 1, size });
    for edit in 0..=EDITS {
        let (text, mut seen) = (format!("edit {edit}"), client.version());
        let source = version(&catalog, &text);
        let start = Instant::now();
        site.save("catalogs/edited.msg", source);
        while client.pin().text("EDITED_TEXT") != Some(&text) {
            seen =
                client.wait(seen, Some(Duration::from_secs(60))).context("the edit never came")?;
        }
        // The first adds the catalog.
        if edit > 0 {
            samples.add("edit", start.elapsed().as_nanos() as f64);
        }
        thread::sleep(Duration::from_millis(30));
    }
    Ok(())
}

/// Processor time for a whole line, in threads that share a client, while the very catalog that
/// they read is published again and again.
pub fn readers(samples: &mut Samples) -> Result<()> {
    let (site, catalog) = (Site::new(), generate(2000, Facilities { first: 1, size: 2000 }));
    let save = |edit: usize| site.save(SOURCE, version(&catalog, &edit.to_string()));
    save(0);
    let _daemon = site.start();
    let (client, mut edit) = (site.client(), 0);
    let mut contenders = [(); 2].map(|()| lines(&client, &catalog, Message::code));
    let mut round = |name: &str, threads: usize, publishes: bool| {
        let (start, before) = (Instant::now(), client.version().0);
        thread::scope(|scope| {
            let readers = contenders[..threads].iter_mut();
            let readers: Vec<_> = readers.map(|it| scope.spawn(move || read(it, start))).collect();
            let mut next = start;
            while publishes && next < start + ROUND {
                thread::sleep(next.saturating_duration_since(Instant::now()));
                (edit, next) = (edit + 1, next + BETWEEN_PUBLISHES);
                save(edit);
            }
            for reader in readers {
                samples.add(name, reader.join().expect("every line is right"));
            }
        });
        // A late publish must not fall into the next round.
        site.wait_for(&client, "EDITED_TEXT", &edit.to_string());
        let count = client.version().0 - before;
        ensure!(publishes == (count > 0), "{name} saw {count} publishes");
        if publishes {
            samples.add("publishes_per_second", count as f64 / ROUND.as_secs_f64());
        }
        Ok(())
    };
    for _ in 0..ROUNDS {
        round("one_reader", 1, false)?;
        round("two_readers", 2, false)?;
        round("two_readers_publishing", 2, true)?;
    }
    Ok(())
}

/// Nanoseconds of processor time for each line.
fn read(lines: &mut Contender, start: Instant) -> f64 {
    let (used, mut count) = (cpu_time(), 0);
    while count == 0 || start.elapsed() < ROUND {
        lines.pass();
        count += lines.calls;
    }
    (cpu_time() - used).as_nanos() as f64 / count as f64
}
