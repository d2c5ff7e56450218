//! Reads a real catalog, by way of `msgctl`.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use msgd_tests::{Run, Site, built};
use serde::Deserialize;

use super::parse::parse;
use super::{Catalog, Format, Message, Place};

/// A line of `msgctl list --json`. What a format lacks is empty.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Listed {
    catalog: String,
    language: String,
    symbol: String,
    text: String,
    code: Option<u32>,
    facility: String,
    ident: String,
    set: u32,
    number: u32,
    uuid: Option<String>,
}

/// A code without this bit has the text of a system message.
const FACILITY_SPECIFIC: u32 = 0x8000;

pub fn read(path: &Path) -> Result<Catalog> {
    // Expanded, it is UTF-8 and names its format, so neither depends on the file's name any more.
    let source = output(Command::new(built("msgctl")).arg("expand").arg(path))?;
    let site = Site::new();
    let copy = site.save("bench.msg", &source);
    let json = output(site.command(built("msgctl")).args(["list", "--json"]).arg(copy))?;
    let all = json.lines().map(serde_json::from_str).collect::<Result<Vec<Listed>, _>>()?;

    // Only ACMSxp has several catalogs or languages in a file. This is its rule for the base.
    let first = all.first().with_context(|| format!("{} has no messages", path.display()))?;
    let languages = all.iter().filter(|it| it.catalog == first.catalog).map(|it| &it.language);
    let base = languages.min_by_key(|&it| (it != "en_US", !it.starts_with("en"), it)).cloned();
    let format = match (first.code, &first.uuid) {
        (Some(_), _) => Format::OpenVms,
        (_, Some(uuid)) => Format::Acmsxp { uuid: uuid.clone() },
        _ if source.starts_with("$ format=mpe") => Format::Mpe,
        _ => Format::XOpen,
    };

    let (name, mut messages, mut left_out) = (first.catalog.clone(), Vec::new(), BTreeMap::new());
    for listed in all {
        let message = if listed.catalog != name || Some(&listed.language) != base.as_ref() {
            Err("in another message group or language")
        } else {
            message(&format, listed, messages.len())
        };
        match message {
            Ok(message) => messages.push(message),
            Err(reason) => *left_out.entry(reason).or_default() += 1,
        }
    }
    ensure!(!messages.is_empty(), "every message of {} is left out: {left_out:?}", path.display());
    Ok(Catalog { name, format, source, messages, left_out })
}

fn message(format: &Format, listed: Listed, index: usize) -> Result<Message, &'static str> {
    let Listed { symbol, text: raw, code, facility, ident, set, number, .. } = listed;
    let place = match code {
        Some(code) if code & FACILITY_SPECIFIC == 0 => return Err("with a shared code"),
        Some(code) => Place::Facility { code, facility, ident },
        None => Place::Set { set, number },
    };
    let text = parse(format, &raw)?;
    Ok(Message { place, symbol, raw, arguments: text.arguments(index), text })
}

fn output(msgctl: &mut Command) -> Result<String> {
    let outcome = msgctl.run();
    ensure!(outcome.code == Some(0), "msgctl cannot read the catalog:\n{}", outcome.err.trim_end());
    Ok(outcome.out)
}
