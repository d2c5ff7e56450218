//! The status in Prometheus's text format.

use std::io::{self, Write};

use msgd::status::{CatalogStatus, State};

use super::Report;

/// A sample's labels and its value.
type Sample = (String, u64);

fn label(name: &str, value: &str) -> String {
    let escaped = value.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n");
    format!("{name}=\"{escaped}\"")
}

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let status = &report.status;
    let mut gauge = |name: &str, help: &str, samples: Vec<Sample>| {
        writeln!(out, "# HELP msgd_{name} {help}\n# TYPE msgd_{name} gauge")?;
        samples.iter().try_for_each(|(labels, value)| match &**labels {
            "" => writeln!(out, "msgd_{name} {value}"),
            _ => writeln!(out, "msgd_{name}{{{labels}}} {value}"),
        })
    };
    let one = |value: u64| vec![(String::new(), value)];
    let each = |value: fn(&CatalogStatus) -> u64| {
        status.catalogs.iter().map(|it| (label("catalog", &it.name), value(it))).collect()
    };

    gauge("up", "Whether the daemon runs.", one(report.alive.into()))?;
    gauge(
        "needs_attention",
        "Whether an operator should look.",
        one(report.needs_attention.into()),
    )?;
    if status.digest.is_empty() {
        return Ok(());
    }
    gauge("build_info", "The daemon's release.", vec![(label("release", &status.release), 1)])?;
    let digest = vec![(label("digest", &status.digest), 1)];
    gauge("content_info", "A digest that is equal on hosts that give the same answers.", digest)?;
    gauge("version", "The version that is served.", one(status.version))?;
    gauge("start_time_seconds", "When the daemon started.", one(status.started))?;
    gauge(
        "problems",
        "Problems that are not about one catalog.",
        one(status.problems.len() as u64),
    )?;
    gauge("region_size_bytes", "How far the region can fill.", one(status.region.size as u64))?;
    gauge(
        "region_used_bytes",
        "The memory that the region takes.",
        one(status.region.used as u64),
    )?;
    gauge("region_live_bytes", "What the current version needs.", one(status.region.live as u64))?;
    gauge("catalog_messages", "The messages served.", each(|it| it.messages as u64))?;
    gauge("catalog_languages", "The languages served.", each(|it| it.languages.len() as u64))?;
    gauge("catalog_warnings", "The warnings about its sources.", each(|it| it.warnings as u64))?;
    gauge(
        "catalog_changed_time_seconds",
        "When what it serves last changed.",
        each(|it| it.changed),
    )?;
    let states = status.catalogs.iter().flat_map(|catalog| {
        State::ALL.map(|state| {
            let labels = [label("catalog", &catalog.name), label("state", &state.to_string())];
            (labels.join(","), u64::from(state == catalog.state))
        })
    });
    gauge("catalog_state", "1 for the state that the catalog is in.", states.collect())
}
