//! Publishes edits and kills the daemon while Rust and C programs check every text that they read.

mod reader;
mod text;

use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{fs, thread};

use clap::Parser;
use fastrand::Rng;
use msgd_client::Client;
use msgd_tests::{Daemon, Process, Run, Signal, Site, built, project_dir, tool, wait_until};

use reader::Reader;
use text::{FACILITIES, MESSAGES, code, source, text};

/// How much a process may grow after it has warmed up, in KiB.
const GROWTH: u64 = 512;

/// Publishes edits and kills the daemon while Rust and C programs check every text that they read
///
/// All the kills are in the first half, so that one daemon lives long enough to show a leak.
#[derive(Parser)]
struct Arguments {
    /// How many edits to publish
    #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u64).range(100..))]
    publishes: u64,
    /// How often to kill the daemon during an edit; it is also killed while it starts
    #[arg(long, default_value_t = 200, value_parser = clap::value_parser!(u64).range(1..))]
    kills: u64,
    /// Chooses the edits and the moments of the kills
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[arg(long, hide = true)]
    reader: bool,
}

struct Soak {
    readers: Vec<Reader>,
    client: Client,
    /// Of each catalog.
    generations: Vec<u64>,
    random: Rng,
    site: Site,
}

impl Soak {
    fn start(seed: u64) -> (Self, Daemon) {
        let site = Site::new();
        site.save("msgd.toml", "region_spare_kib = 32\nrescan_seconds = 0\n");
        FACILITIES.for_each(|facility| _ = site.save(&path(facility), source(facility, 0)));
        let daemon = site.start();
        // Not `current_exe`: building the other programs may have replaced that file.
        let (own, in_c) = (built("soak"), compile_reader(&site));
        let pair = |_| {
            let in_rust = Reader::start("Rust", site.command(&own).arg("--reader"));
            [in_rust, Reader::start("C", &mut site.command(&in_c))]
        };
        let (readers, client) = ((0..2).flat_map(pair).collect(), site.client());
        let generations = vec![0; FACILITIES.len()];
        (Self { readers, client, generations, random: Rng::with_seed(seed), site }, daemon)
    }

    /// Saves one catalog in one of the ways that editors do, and returns its facility.
    fn save(&mut self, generation: u64) -> u32 {
        let facility = self.random.u32(FACILITIES);
        let (name, content) = (path(facility), source(facility, generation));
        let file = self.site.path(&name);
        match self.random.u8(..3) {
            0 => _ = self.site.save(&name, content),
            1 => fs::write(file, content).expect("a save"),
            _ => (fs::rename(&file, file.with_extension("msg~")))
                .and_then(|()| fs::write(file, content))
                .expect("a save"),
        }
        self.generations[(facility - FACILITIES.start) as usize] = generation;
        facility
    }

    fn wait_for(&self, facility: u32, generation: u64) {
        let code = code(facility, MESSAGES.start);
        let expected = text(code, generation, "!UL");
        loop {
            let seen = self.client.version();
            if self.client.pin().text(code) == Some(&expected) {
                return;
            }
            let next = self.client.wait(seen, Some(Duration::from_secs(60)));
            assert!(next.is_some(), "edit {generation} was not published");
        }
    }

    /// Kills the daemon at some point of its work, and returns the next one and the kills made.
    fn kill(&mut self, daemon: Daemon, typical: Duration) -> (Daemon, u64) {
        thread::sleep(typical.mul_f64(1.5 * self.random.f64()));
        // It may be stopped anywhere, and no reader may wait for it.
        daemon.freeze();
        self.readers.iter_mut().for_each(|reader| _ = reader.ask());
        daemon.end(Signal::SIGKILL);
        let early = self.random.u8(..4) == 0;
        if early {
            let starting = Daemon::spawn(&self.site, self.site.daemon_command());
            thread::sleep(Duration::from_micros(self.random.u64(..40_000)));
            starting.end(Signal::SIGKILL);
        }
        (self.site.start(), 1 + u64::from(early))
    }

    fn wait_for_readers(&mut self) {
        let sum: u64 = self.generations.iter().sum();
        for reader in &mut self.readers {
            wait_until("a reader has the last edit", || reader.ask() == sum);
        }
    }

    /// The memory of the daemon and of each reader.
    fn measure(&mut self, daemon: &Daemon) -> Vec<(&'static str, u64)> {
        self.wait_for_readers();
        wait_until("one region is left", || self.site.regions().len() == 1);
        let readers = self.readers.iter().map(|reader| (reader.language, reader.process()));
        let measure = |(name, process): (_, Process)| {
            wait_until(&format!("{name} maps one region"), || process.regions() == 1);
            (name, process.memory())
        };
        [("msgd", Process(daemon.pid()))].into_iter().chain(readers).map(measure).collect()
    }
}

fn path(facility: u32) -> String {
    format!("catalogs/f{facility}.msg")
}

fn compile_reader(site: &Site) -> PathBuf {
    let (source, program) = (site.save("reader.c", include_str!("reader.c")), site.path("reader"));
    let mut cc = tool("cc");
    cc.args(["-std=gnu11", "-O2", "-Wall", "-Wextra", "-Werror", "-I"]);
    cc.arg(project_dir().join("client/c/include")).arg(source).arg(built("libmsgd.a"));
    cc.args(["-Wl,--gc-sections,--strip-debug", "-o"]).arg(&program).run().success();
    program
}

fn main() {
    let Arguments { publishes, kills: planned, seed, reader } = Arguments::parse();
    if reader {
        return reader::read();
    }
    let (mut soak, mut daemon) = Soak::start(seed);
    let (start, mut typical) = (Instant::now(), Duration::from_millis(1));
    let (mut region, mut regions, mut largest) = (PathBuf::new(), 0, 0);
    let (mut interrupted, mut kills, mut warm) = (0, 0, Vec::new());
    for generation in 1..=publishes {
        let (began, facility) = (Instant::now(), soak.save(generation));
        if interrupted < planned.min(2 * planned * generation / publishes) {
            let (next, count) = soak.kill(daemon, typical);
            (daemon, interrupted, kills) = (next, interrupted + 1, kills + count);
            soak.wait_for(facility, generation);
            soak.wait_for_readers();
        } else {
            soak.wait_for(facility, generation);
            typical = (7 * typical + began.elapsed()) / 8;
        }
        if soak.site.region() != region {
            (region, regions) = (soak.site.region(), regions + 1);
            largest = largest.max(fs::metadata(&region).map_or(0, |file| file.len()));
        }
        if generation == publishes * 6 / 10 {
            warm = soak.measure(&daemon);
        }
        if generation % (publishes / 10) == 0 {
            eprintln!("{generation} publishes, {kills} kills, {:.0?}", start.elapsed());
        }
    }
    let last = soak.measure(&daemon);
    let lookups: u64 = soak.readers.iter().map(|reader| reader.lookups).sum();
    println!("{publishes} publishes and {kills} kills in {:.0?}", start.elapsed());
    println!("{regions} regions, the largest of {} KiB", largest.div_ceil(1024));
    println!("{lookups} lookups: none torn, wrong, missing or older");
    for ((name, warm), (_, last)) in warm.into_iter().zip(last) {
        println!("{name}: {warm} KiB after 60% of the publishes, {last} KiB at the end");
        assert!(last <= warm + GROWTH, "its memory is not flat");
    }
}
