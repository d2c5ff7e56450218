//! Measures msgd beside its peers. `docs/performance.md` has the method and the results.

mod chart;
mod compiling;
mod figures;
mod live;
mod lookups;
mod memory;
mod messages;
mod report;

use std::fs;

use anyhow::{Context, Result};
use clap::Parser;
use msgd_tests::{Site, project_dir};

use figures::Figures;
use messages::Messages;

/// Measures msgd beside its peers, and prints the results as Markdown
#[derive(Parser)]
struct Arguments {
    /// The numbers of messages
    #[arg(long, value_delimiter = ',', default_value = "2000,20000,200000,1000000")]
    sizes: Vec<usize>,
    /// The messages in each set or facility
    #[arg(long, default_value = "1000", value_parser = clap::value_parser!(u16).range(1..4096))]
    per_set: u16,
    /// Measure only these [default: all]
    #[arg(long, value_delimiter = ',')]
    only: Vec<Work>,
    /// Put the results and the chart into docs/performance.md
    #[arg(long, conflicts_with_all = ["sizes", "per_set", "only"])]
    update_docs: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Work {
    Compiling,
    Lookups,
    Edits,
    Readers,
    Memory,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let wants = |work| arguments.only.is_empty() || arguments.only.contains(&work);
    let mut figures = Figures::default();
    for &size in &arguments.sizes {
        eprintln!("{size} messages");
        let (site, messages) = (Site::new(), Messages::new("B", 1, size, arguments.per_set.into()));
        site.save("catalogs/bench.msg", messages.openvms());
        if wants(Work::Compiling) || wants(Work::Lookups) {
            compiling::measure(&site, &messages, wants(Work::Compiling), &mut figures)?;
        }
        let daemon = site.start();
        if wants(Work::Memory) {
            memory::measure(&site, &daemon, &messages, &mut figures)?;
        }
        if wants(Work::Lookups) {
            lookups::measure(&site, &messages, &mut figures)?;
        }
        if wants(Work::Edits) {
            live::edits(&site, size, &mut figures)?;
        }
    }
    if wants(Work::Edits) {
        let site = Site::new();
        let _daemon = site.start();
        live::edits(&site, 0, &mut figures)?;
    }
    if wants(Work::Readers) {
        live::readers(&mut figures)?;
    }

    let results = report::markdown(&figures, &arguments.sizes)?;
    print!("{results}");
    if arguments.update_docs {
        const MARK: &str = "<!-- measured -->\n";
        let path = project_dir().join("docs/performance.md");
        let page = fs::read_to_string(&path)?;
        let (start, end) =
            page.find(MARK).zip(page.rfind(MARK)).context("the page has no marks")?;
        fs::write(&path, [&page[..start], MARK, &results, &page[end..]].concat())?;
        fs::write(path.with_extension("svg"), chart::svg(&figures)?)?;
    }
    Ok(())
}
