//! Measures msgd beside its peers. `docs/performance.md` has the method and the results.

mod figures;
mod measure;
mod messages;
mod report;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Parser;
use clap::builder::RangedU64ValueParser;
use msgd_tests::Site;

use figures::{Figures, Samples, Subject};
use measure::native::Native;
use measure::{SOURCE, compiling, files, gettext, live, memory, python, rust};
use messages::{Catalog, EDITED_FACILITY, Facilities, generate, peers, with_rare_directives};
use report::Page;

const SIZES: [usize; 4] = [2000, 20_000, 200_000, 1_000_000];

/// Measures msgd beside its peers, and prints the results as Markdown
#[derive(Parser)]
#[command(bin_name = "tools/bench/run")]
struct Arguments {
    /// A real catalog, in any format that msgd reads. Without --sizes or --update-docs, nothing is
    /// generated
    #[arg(group = "subject")]
    catalog: Option<PathBuf>,
    /// The numbers of generated messages [default: 2000,20000,200000,1000000]
    #[arg(long, value_delimiter = ',', value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    sizes: Vec<usize>,
    /// The generated messages in each facility
    #[arg(long, default_value = "1000", value_parser = clap::value_parser!(u16).range(1..4096))]
    per_set: u16,
    /// Measure only these [default: all]
    #[arg(long, value_delimiter = ',')]
    only: Vec<Work>,
    /// The timed rounds of each lookup. Beyond 50,000 messages there are at most 3
    #[arg(long, default_value = "41", value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Also print every contender's median, spread, best and worst
    #[arg(long)]
    details: bool,
    /// Put the results and the chart into docs/performance.md
    #[arg(long, requires = "subject", conflicts_with_all = ["per_set", "only"])]
    update_docs: bool,
    /// Measure the drop-in gettext beside glibc's, and nothing else
    #[arg(long, group = "subject", conflicts_with_all = ["sizes", "per_set", "only"])]
    gettext: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Work {
    /// The same as c,rust,python
    Lookups,
    /// Lookups through libmsgd.so and the drop-in
    C,
    /// Lookups from Rust
    Rust,
    /// Lookups from Python
    Python,
    /// Compiling
    Compiling,
    /// An edit beside each number of generated messages
    Edits,
    /// The memory of the region, the daemon and a client
    Memory,
    /// Two readers, while their catalog is published again and again
    Readers,
    /// An edit and a search, beside 45 source files and beside 9,000
    Files,
}

impl Arguments {
    fn wants(&self, work: Work) -> bool {
        let is_lookup = matches!(work, Work::C | Work::Rust | Work::Python);
        self.only.is_empty()
            || self.only.contains(&work)
            || is_lookup && self.only.contains(&Work::Lookups)
    }

    /// Whether it wants work that brings its own generated messages.
    fn wants_generated(&self, work: Work) -> bool {
        self.only.contains(&work) || self.wants(work) && !self.sizes.is_empty()
    }
}

fn main() -> Result<()> {
    let mut arguments = Arguments::parse();
    if arguments.gettext {
        return drop_in_gettext(&arguments);
    }
    if arguments.sizes.is_empty() && (arguments.catalog.is_none() || arguments.update_docs) {
        arguments.sizes = SIZES.to_vec();
    }
    let facilities = Facilities { first: 1, size: arguments.per_set.into() };
    let most = (EDITED_FACILITY - 2) * facilities.size;
    ensure!(arguments.sizes.iter().all(|&it| it <= most), "this --per-set allows {most} messages");
    let real = match &arguments.catalog {
        Some(path) => Some((path.as_path(), messages::read(path)?)),
        None => None,
    };
    let real = real.as_ref().map(|(path, catalog)| (*path, catalog));
    let page =
        real.filter(|_| arguments.update_docs).map(|it| Page::crediting(it.0)).transpose()?;

    let (native, mut figures) = (Native::new(), Figures::default());
    let mut step = |subject: Subject, measure: &dyn Fn(&mut Samples) -> Result<()>| {
        eprint!("{}: ", report::title(subject));
        let start = Instant::now();
        measure(figures.of(subject)).inspect(|()| eprintln!("{:.0?}", start.elapsed()))
    };
    if let Some((_, catalog)) = real {
        step(Subject::Real, &|samples| measure(&arguments, &native, catalog, false, samples))?;
    }
    for &size in &arguments.sizes {
        step(Subject::Generated(size), &|samples| {
            let edits = arguments.wants(Work::Edits);
            measure(&arguments, &native, &generate(size, facilities), edits, samples)
        })?;
    }
    if arguments.wants(Work::C) && !arguments.sizes.is_empty() {
        step(Subject::Rare, &|samples| rare_directives(&arguments, &native, samples))?;
    }
    if arguments.wants_generated(Work::Readers) {
        step(Subject::Readers, &live::readers)?;
    }
    if arguments.wants_generated(Work::Files) {
        for count in [files::FEW, files::MANY] {
            step(Subject::Files(count), &|samples| files::measure(count, samples))?;
        }
    }

    let results = report::markdown(&figures, real, arguments.rounds)?;
    print!("{results}");
    if arguments.details {
        print!("{}", report::details(&figures));
    }
    page.map_or(Ok(()), |page| page.update(&results, &figures))
}

fn drop_in_gettext(arguments: &Arguments) -> Result<()> {
    let mut figures = Figures::default();
    gettext::measure(arguments.rounds.into(), figures.of(Subject::Gettext))?;
    let results = report::of_gettext(&figures)?;
    print!("{results}");
    if arguments.details {
        print!("{}", report::details(&figures));
    }
    if arguments.update_docs { Page::update_gettext(&results) } else { Ok(()) }
}

/// Serves one catalog, and measures what is wanted of it.
fn measure(
    arguments: &Arguments,
    native: &Native,
    catalog: &Catalog,
    edits: bool,
    samples: &mut Samples,
) -> Result<()> {
    let wants = |work| arguments.wants(work);
    let wants_python = wants(Work::Python) && catalog.is_small();
    let rounds = usize::from(arguments.rounds).min(if catalog.is_small() { usize::MAX } else { 3 });
    let site = site(catalog);
    if wants(Work::C) || wants_python {
        compiling::build_peers(&site, catalog);
    }
    if wants(Work::Compiling) {
        compiling::measure(&site, catalog, samples)?;
    }
    let daemon = site.start();
    if wants(Work::Memory) {
        memory::measure(&site, &daemon, catalog, samples)?;
        native.memory(&site, catalog, samples)?;
    }
    if edits {
        live::edits(&site, 2000, samples)?;
    }
    if wants(Work::Rust) {
        rust::measure(&site, catalog, rounds, samples)?;
    }
    if wants_python {
        python::measure(&site, catalog, rounds, samples)?;
    }
    // It comes last, because it has the daemon serve more.
    if wants(Work::C) {
        native.race(&site, catalog, rounds, &[], samples)?;
    }
    Ok(())
}

fn rare_directives(arguments: &Arguments, native: &Native, samples: &mut Samples) -> Result<()> {
    let catalog = with_rare_directives(2000, Facilities { first: 1, size: 1000 });
    let site = site(&catalog);
    compiling::build_peers(&site, &catalog);
    let _daemon = site.start();
    native.race(&site, &catalog, arguments.rounds.into(), &["line", "snprintf"], samples)
}

/// A site with the catalog's source, and the table that the timing programs read.
fn site(catalog: &Catalog) -> Site {
    let site = Site::new();
    site.save(SOURCE, &catalog.source);
    site.save("messages", peers::table(catalog));
    site
}
