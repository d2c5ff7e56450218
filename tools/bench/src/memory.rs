//! The memory of the region, the daemon and a client, and the size of the library.

use std::fs;

use anyhow::{Context, Result, ensure};
use msgd_tests::{Daemon, Run, Site, built, tool};

use crate::figures::Figures;
use crate::messages::Messages;

/// A line of `/proc/PID/status`, in bytes.
fn resident(pid: u32, name: &str) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{pid}/status"))?;
    let line = status.lines().find_map(|line| line.strip_prefix(name)).context("no such line")?;
    Ok(1024.0 * line.trim_matches([':', '\t', ' ', 'k', 'B']).parse::<f64>()?)
}

pub fn measure(
    site: &Site,
    daemon: &Daemon,
    messages: &Messages,
    figures: &mut Figures,
) -> Result<()> {
    let size = messages.0.len();
    // So that the daemon has compiled more than once, and has saved its state.
    for comment in ["! edited\n", ""] {
        site.save("catalogs/bench.msg", messages.openvms() + comment);
        site.msgctl(["reload"]).success();
    }
    std::thread::sleep(std::time::Duration::from_secs(2));
    let live = site.status()["region"]["live"].as_f64().context("the region's size")?;
    figures.add("source_bytes", size, fs::metadata(site.path("catalogs/bench.msg"))?.len() as f64);
    figures.add("region_bytes", size, live);
    let own = resident(daemon.pid(), "VmRSS")? - resident(daemon.pid(), "RssShmem")?;
    figures.add("daemon_bytes", size, own);

    let before = resident(std::process::id(), "RssAnon")?;
    let client = site.client();
    ensure!(
        messages
            .0
            .iter()
            .all(|it| client.get(it.code).is_some() && client.get(&it.symbol).is_some())
    );
    figures.add("client_bytes", size, (resident(std::process::id(), "RssAnon")? - before).max(0.0));

    let stripped = site.path("stripped.so");
    tool("strip").arg("-o").arg(&stripped).arg(built("libmsgd.so")).run().success();
    figures.add("library_bytes", 0, fs::metadata(stripped)?.len() as f64);
    Ok(())
}

/// The libraries that `libmsgd.so` needs.
pub fn needed() -> Vec<String> {
    let headers = tool("objdump").arg("-p").arg(built("libmsgd.so")).run().success();
    let names = headers.lines().filter_map(|line| line.trim().strip_prefix("NEEDED"));
    names.map(|name| format!("`{}`", name.trim())).collect()
}
