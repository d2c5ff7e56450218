//! What is written for machines: `status.json`, each `--json`, and the Prometheus metrics.

use msgd_tests::{Daemon, Site, openvms};
use serde_json::Value;

use super::assert_kept;
use crate::catalogs::deploy;
use crate::installation::{Installation, site_with};

/// A site with enough wrong that every field has a value.
fn troubled_site(installation: &Installation) -> (Daemon, Site) {
    let site = site_with("");
    deploy(&site, installation, 1);
    site.save("catalogs/gate.msg", openvms("GATE", 1, &[("OPEN", "open"), ("SHUT", "shut")]));
    site.save("catalogs/de/gate.msg", openvms("GATE", 1, &[("OPEN", "!AS"), ("OTHER", "other")]));
    let daemon = installation.start(&site);
    let inserted = [("AJAR", "ajar"), ("OPEN", "open"), ("SHUT", "shut")];
    site.save("catalogs/gate.msg", openvms("GATE", 1, &inserted));
    site.save("catalogs/door.msg", ".FACILITY DOOR,2\nOPEN <never closed\n");
    site.save("msgd.toml", "wrong = 1");
    installation.msgctl(&site, "reload").exits(1);
    (daemon, site)
}

/// The path and the type of each value that is not null.
fn fields(path: &str, value: &Value) -> Vec<String> {
    match value {
        Value::Object(members) => {
            members.iter().flat_map(|(name, it)| fields(&format!("{path}.{name}"), it)).collect()
        }
        Value::Array(items) => {
            items.iter().flat_map(|it| fields(&format!("{path}[]"), it)).collect()
        }
        Value::String(_) => vec![format!("{path}: string")],
        Value::Number(_) => vec![format!("{path}: number")],
        Value::Bool(_) => vec![format!("{path}: boolean")],
        Value::Null => Vec::new(),
    }
}

#[test]
fn no_json_field_has_gone_or_changed_its_type() {
    let samples = [
        "status.json .catalogs[].held: string",
        "status.json .problems[]: string",
        "status --json .alive: boolean",
        "list --json .uuid: string",
        "check --json catalogs .diagnostics[].column: number",
        "check --json catalogs .coverage[].orphaned[]: string",
    ];
    assert_kept(&samples, |it| {
        let (_daemon, site) = troubled_site(it);
        let mut found = fields("status.json ", &site.status_file());
        for call in ["status --json", "list --json", "check --json catalogs"] {
            for line in it.msgctl(&site, call).out.lines() {
                found.extend(fields(&format!("{call} "), &serde_json::from_str(line).unwrap()));
            }
        }
        found
    });
}

#[test]
fn no_prometheus_metric_or_label_has_gone() {
    assert_kept(&["msgd_up gauge", "msgd_up", "msgd_catalog_state{state}"], |it| {
        let (_daemon, site) = troubled_site(it);
        let mut found = Vec::new();
        for line in it.msgctl(&site, "status --prometheus").out.lines() {
            found.extend(line.strip_prefix("# TYPE ").map(str::to_owned));
            if !line.starts_with('#') {
                let (name, rest) = line.split_once(['{', ' ']).expect("a sample");
                let labels = rest.split(',').filter_map(|pair| pair.split_once('='));
                found.extend(labels.map(|(label, _)| format!("{name}{{{label}}}")));
                found.push(name.to_owned());
            }
        }
        found
    });
}
