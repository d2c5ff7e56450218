//! What no peer does: edits that reach running programs.

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use msgd_client::Client;
use msgd_tests::Site;

use crate::figures::Figures;
use crate::lookups::{Keys, cpu_time};
use crate::messages::Messages;

pub const EDITED: usize = 2000;
const EDITS: usize = 101;
const ROUNDS: usize = 9;
const ROUND: Duration = Duration::from_millis(500);
const BETWEEN_PUBLISHES: Duration = Duration::from_millis(10);

/// From the start of writing a file to a waiting client's reading it, beside `others` messages.
pub fn edits(site: &Site, others: usize, figures: &mut Figures) -> Result<()> {
    let (client, source) = (site.client(), Messages::new("E", 2000, EDITED, EDITED).openvms());
    for edit in 0..=EDITS {
        let (text, mut seen) = (format!("edit {edit}"), client.version());
        let source = format!("{source}EDITED <{text}>\n");
        let start = Instant::now();
        site.save("catalogs/edited.msg", source);
        while client.pin().text("E2000_EDITED") != Some(&text) {
            seen =
                client.wait(seen, Some(Duration::from_secs(60))).context("the edit never came")?;
        }
        // The first adds the catalog.
        if edit > 0 {
            figures.add("edit", others, start.elapsed().as_nanos() as f64);
        }
        thread::sleep(Duration::from_millis(30));
    }
    Ok(())
}

/// Whole lines for each second of processor time, by threads that share a client, while the very
/// catalog that they read is published again and again.
pub fn readers(figures: &mut Figures) -> Result<()> {
    let (site, messages) = (Site::new(), Messages::new("B", 1, EDITED, EDITED));
    let source = messages.openvms();
    let save = |edit: usize| site.save("catalogs/bench.msg", format!("{source}EDITED <{edit}>\n"));
    save(0);
    let _daemon = site.start();
    let (client, keys, mut edit) = (site.client(), Keys::new(&messages), 0);
    let mut round = |name: &str, threads: usize, publishes: bool| {
        let (start, before) = (Instant::now(), client.version().0);
        thread::scope(|scope| {
            let readers: Vec<_> =
                (0..threads).map(|_| scope.spawn(|| read(&client, &keys, start))).collect();
            let mut next = start;
            while publishes && next < start + ROUND {
                thread::sleep(next.saturating_duration_since(Instant::now()));
                (edit, next) = (edit + 1, next + BETWEEN_PUBLISHES);
                save(edit);
            }
            for reader in readers {
                figures.add(name, EDITED, reader.join().expect("every line is right"));
            }
        });
        let rate = (client.version().0 - before) as f64 / ROUND.as_secs_f64();
        ensure!(publishes == (rate > 1.0 / ROUND.as_secs_f64() * 2.0), "{rate} publishes a second");
        figures.add(&format!("{name}_rate"), EDITED, rate);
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
fn read(client: &Client, keys: &Keys, start: Instant) -> f64 {
    let (used, mut lines) = (cpu_time(), 0.0);
    while start.elapsed() < ROUND {
        keys.line(client);
        lines += keys.count();
    }
    (cpu_time() - used).as_nanos() as f64 / lines
}
